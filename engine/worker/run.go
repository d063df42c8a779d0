package worker

import (
	"cmp"
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// Run is one job at work on one request.
type Run struct {
	worker  *Worker
	ctx     context.Context
	job     job
	input   any
	request Request
}

// Context ends once the result is of no more use.
func (r *Run) Context() context.Context { return r.ctx }

// Design is the worker's.
func (r *Run) Design() *engine.Design { return r.worker.design }

// Request is the one that started the job.
func (r *Run) Request() Request { return r.request }

// Input is what Definition.Ask was given.
func (r *Run) Input() any { return r.input }

// Scheme is that of the worker's Options.
func (r *Run) Scheme() validate.Scheme { return r.worker.scheme }

// Folds returns the folds that all jobs share, and makes them when first asked.
func (r *Run) Folds() (folds *validate.Folds, err error) {
	w := r.worker
	w.foldsMu.Lock()
	defer w.foldsMu.Unlock()
	if w.folds == nil {
		w.folds, err = validate.NewFolds(r.ctx, w.design, w.scheme)
	}
	return w.folds, err
}

// After returns a snapshot with the result of a more urgent job that the
// request wants, or else why there is none.
func (r *Run) After(job Job) (*Snapshot, error) { return r.after(r.worker.jobs.of(job)) }

func (r *Run) after(j job) (*Snapshot, error) {
	now := r.waitUntilUrgent()
	return &now, cmp.Or(r.ctx.Err(), now.statuses[j].Err)
}

// Show publishes the job's result so far, which must be of the job's own type.
func (r *Run) Show(partial any) {
	r.worker.publish(func(s *Snapshot) { r.job.put(s, partial) })
}

// showAt is Show, with the progress behind the result.
func (r *Run) showAt(partial any, p validate.Progress) {
	r.worker.publish(func(s *Snapshot) {
		r.job.put(s, partial)
		s.setStatus(r.job, Status{Progress: p})
	})
}

// Progress reports how far the job has come, and blocks while another is more
// urgent. A long job thus makes way for a slider without losing what it has done.
func (r *Run) Progress(p validate.Progress) {
	if r.worker.due() {
		r.worker.publish(func(s *Snapshot) { s.setStatus(r.job, Status{Progress: p}) })
	}
	r.waitUntilUrgent()
}

// waitUntilUrgent blocks until the job is the most urgent, and returns the snapshot of that moment.
func (r *Run) waitUntilUrgent() Snapshot {
	return r.worker.await(r.ctx, func(s *Snapshot) bool { return s.next() == r.job })
}
