package worker

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/gpna/gpna/engine"
)

// task is the state of one job that has ever been wanted.
type task struct {
	input  any    // as last asked for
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
			w.halt(func(job) bool { return true })
			return
		}
	}
}

// wanted lists a request's jobs, the most urgent first.
func (w *Worker) wanted(r Request) (wanted []asking) {
	var further []asking
	for _, number := range r.Also {
		if number >= jobCount {
			further = append(further, asking{w.jobs.of(number), r.Inputs[number]})
		}
	}
	further = append(further, r.asked...)
	for number := range jobCount {
		if number == Fit || number == HeldOut || number == Stability || slices.Contains(r.Also, number) {
			wanted = append(wanted, asking{job: w.jobs[number]})
		}
		for _, a := range further {
			if a.job.follows() == number {
				wanted = append(wanted, a)
			}
		}
	}
	return wanted
}

func (w *Worker) accept(ctx context.Context, r submission) {
	var queue []job
	for _, a := range w.wanted(r.Request) {
		if w.tasks[a.job] == nil {
			w.tasks[a.job] = &task{}
		}
		w.tasks[a.job].input = a.input
		if !r.Paused {
			queue = append(queue, a.job)
		}
	}
	keys := map[job]string{}
	for j, t := range w.tasks {
		keys[j] = j.key(r.Request, t.input)
	}
	outdated := func(j job) bool { return keys[j] != w.tasks[j].key }
	// Waiting for the old tasks means that none can write to the new snapshot.
	w.halt(func(j job) bool { return outdated(j) || !slices.Contains(queue, j) && !j.resumable() })

	var statuses map[job]Status
	w.publish(func(s *Snapshot) {
		s.ID, s.Request, s.queue = r.id, r.Request, queue
		for j, t := range w.tasks {
			if !outdated(j) {
				continue
			}
			t.key = keys[j]
			result, known := w.results.get(t.key)
			s.setStatus(j, Status{Finished: known})
			j.put(s, result)
		}
		statuses = s.statuses
	})
	for _, j := range queue {
		if t := w.tasks[j]; t.done == nil && !statuses[j].Finished {
			ctx, cancel := context.WithCancel(ctx)
			t.cancel, t.done = cancel, make(chan struct{})
			go w.run(&Run{worker: w, ctx: ctx, job: j, input: t.input, request: r.Request}, t.key, t.done)
		}
	}
}

// halt cancels the chosen tasks together, and waits for them all.
func (w *Worker) halt(chosen func(job) bool) {
	var halting []*task
	for j, t := range w.tasks {
		if t.done != nil && chosen(j) {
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
func (w *Worker) run(r *Run, key string, done chan<- struct{}) {
	defer close(done)
	defer func() {
		if cause := recover(); cause != nil {
			crash := fmt.Errorf("%v\n\n%s", cause, debug.Stack())
			w.publish(func(s *Snapshot) { s.Crash = crash })
		}
	}()
	if r.waitUntilUrgent(); r.ctx.Err() != nil {
		return
	}
	result, err := r.job.do(r)
	if err != nil && r.ctx.Err() != nil {
		return
	}
	w.publish(func(s *Snapshot) {
		if s.setStatus(r.job, Status{Finished: true, Err: err}); err != nil {
			return
		}
		r.job.put(s, result)
		if r.job != w.jobs[Fit] { // fits have a cache of their own
			w.results.put(key, result, 1)
		}
	})
}

func settingsKey(r Request) string { return problemKey(r.Settings) }

func fitKey(r Request) string { return fmt.Sprint(settingsKey(r), r.NoExchanges) }

func modelKey(r Request) string {
	key := fmt.Sprint(fitKey(r), r.Blend, r.LearnBlend, r.Judged != nil)
	if p := r.Procedure; p != nil {
		key += fmt.Sprint(problemKey(p.Settings), p.Choose, p.Goal, p.Rule, p.Informed)
	}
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
