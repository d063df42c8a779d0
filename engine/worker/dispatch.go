package worker

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// task is the goroutine of one job.
type task struct {
	key    string // what the job's part of the snapshot is about
	cancel context.CancelFunc
	done   chan struct{} // nil if there is no goroutine
}

// dispatch keeps the tasks in line with the latest request.
func (w *Worker) dispatch(ctx context.Context) {
	defer close(w.snapshots)
	for {
		select {
		case r := <-w.requests:
			w.accept(ctx, r)
		case <-ctx.Done():
			w.halt(func(Job) bool { return true })
			return
		}
	}
}

func (w *Worker) accept(ctx context.Context, r numbered) {
	var keys [jobCount]string
	for job := range jobCount {
		keys[job] = r.key(job)
	}
	outdated := func(job Job) bool { return keys[job] != w.tasks[job].key }
	// Waiting for the old tasks means that none can write to the new snapshot.
	w.halt(func(job Job) bool { return outdated(job) || !r.wants(job) && !jobs[job].resumable })

	var finished [jobCount]bool
	w.publish(func(s *Snapshot) {
		s.ID, s.Request = r.id, r.Request
		for job := range jobCount {
			if outdated(job) {
				w.tasks[job].key, s.Jobs[job] = keys[job], Status{}
				jobs[job].clear(s)
				if restore, ok := w.results.recall(keys[job]); ok {
					restore(s)
				}
			}
			finished[job] = s.Jobs[job].Finished
		}
	})
	for job := range jobCount {
		if t := &w.tasks[job]; r.wants(job) && t.done == nil && !finished[job] {
			ctx, cancel := context.WithCancel(ctx)
			t.cancel, t.done = cancel, make(chan struct{})
			go w.run(ctx, job, r.Request, t.done)
		}
	}
}

// halt cancels the chosen tasks together, and waits for them all.
func (w *Worker) halt(chosen func(Job) bool) {
	var halting []*task
	for job := range jobCount {
		if t := &w.tasks[job]; t.done != nil && chosen(job) {
			t.cancel()
			halting = append(halting, t)
		}
	}
	for _, t := range halting {
		<-t.done
		t.done = nil
	}
}

// run does a job in its turn, and publishes how it ended.
func (w *Worker) run(ctx context.Context, job Job, r Request, done chan<- struct{}) {
	defer close(done)
	defer func() {
		if cause := recover(); cause != nil {
			crash := fmt.Errorf("%v\n\n%s", cause, debug.Stack())
			w.publish(func(s *Snapshot) { s.Crash = crash })
		}
	}()
	t := &turn{Worker: w, ctx: ctx, job: job, request: r}
	if t.wait(); ctx.Err() != nil {
		return
	}
	store, err := jobs[job].do(t)
	if err != nil && ctx.Err() != nil {
		return
	}
	finish := func(s *Snapshot) {
		if s.Jobs[job] = (Status{Finished: true, Err: err}); err == nil {
			store(s)
		}
	}
	w.publish(func(s *Snapshot) {
		if finish(s); err == nil && job != Fit { // fits have a memory of their own
			w.results.keep(r.key(job), finish, 1)
		}
	})
}

// turn is one job at work.
type turn struct {
	*Worker
	ctx     context.Context
	job     Job
	request Request
}

// wait blocks until the job is the most urgent, and returns the snapshot of that
// moment. Jobs wait again whenever they report progress, so a long one makes
// way for a slider without losing what it has done.
func (t *turn) wait() Snapshot {
	return t.await(t.ctx, func(s *Snapshot) bool {
		urgent, waiting := s.Waiting()
		return waiting && urgent == t.job
	})
}

// progress reports how far the job has come, and makes way for more urgent ones.
func (t *turn) progress(p validate.Progress) {
	if t.due() {
		t.publish(func(s *Snapshot) { s.Jobs[t.job].Progress = p })
	}
	t.wait()
}

// key names all that a job's result depends on.
func (r Request) key(job Job) string {
	problem := problemKey(r.Settings)
	switch job {
	case Fit, HeldOut:
		return fmt.Sprint(job, problem, r.Blend)
	case Correlate:
		return fmt.Sprint(job, r.Feature)
	case Explain:
		return fmt.Sprint(job, problem, r.Solver)
	case Path:
		return fmt.Sprint(job, problem, r.Axis)
	case Tune, Nest:
		return fmt.Sprint(job, problemKey(searched(r.Settings)))
	}
	return fmt.Sprint(job, problem)
}

// problemKey is the same for settings that are Equal.
func problemKey(s engine.Settings) string {
	for _, p := range []*engine.Param{&s.Weight[engine.X], &s.Weight[engine.Z], &s.Agreement, &s.Ridge} {
		p.Manual = false
	}
	return fmt.Sprintf(" %v ", s)
}
