package worker

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/gpna/gpna/engine"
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
	keys := make([]string, len(definitions))
	for _, job := range byUrgency {
		keys[job] = r.key(job)
	}
	outdated := func(job Job) bool { return keys[job] != w.tasks[job].key }
	// Waiting for the old tasks means that none can write to the new snapshot.
	w.halt(func(job Job) bool { return outdated(job) || !r.wants(job) && !definitions[job].resumable })

	finished := make([]bool, len(definitions))
	w.publish(func(s *Snapshot) {
		s.ID, s.Request = r.id, r.Request
		for _, job := range byUrgency {
			if outdated(job) {
				w.tasks[job].key = keys[job]
				s.setStatus(job, Status{})
				definitions[job].clear(s)
				if restore, ok := w.results.get(keys[job]); ok {
					restore(s)
				}
			}
			finished[job] = s.Status(job).Finished
		}
	})
	for _, job := range byUrgency {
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
	for _, job := range byUrgency {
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
	run := &Run{worker: w, ctx: ctx, job: job, request: r}
	if run.waitUntilUrgent(); ctx.Err() != nil {
		return
	}
	store, err := definitions[job].do(run)
	if err != nil && ctx.Err() != nil {
		return
	}
	finish := func(s *Snapshot) {
		if s.setStatus(job, Status{Finished: true, Err: err}); err == nil {
			store(s)
		}
	}
	w.publish(func(s *Snapshot) {
		if finish(s); err == nil && job != Fit { // fits have a cache of their own
			w.results.put(r.key(job), finish, 1)
		}
	})
}

// key names a job and all that its result depends on.
func (r Request) key(job Job) string { return fmt.Sprintf("%d %s", job, definitions[job].key(r)) }

func settingsKey(r Request) string { return problemKey(r.Settings) }

func fitKey(r Request) string { return fmt.Sprint(settingsKey(r), r.NoExchanges) }

func modelKey(r Request) string {
	key := fmt.Sprint(fitKey(r), r.Blend, r.LearnBlend, r.Judged != nil)
	if r.Given != nil {
		key += fmt.Sprint(problemKey(r.Given.Settings), r.Given.Objective)
	}
	return key
}

func searchKey(r Request) string { return problemKey(searched(r.Settings)) }

// problemKey is the same for settings that are Equal.
func problemKey(s engine.Settings) string {
	for _, v := range engine.EachView(s.NumViews()) {
		view := s.View(v)
		view.Weight.Manual = false
		s = s.WithView(v, view)
	}
	s.Agreement.Manual, s.Ridge.Manual = false, false
	return fmt.Sprintf(" %v ", s)
}
