package worker

import (
	"fmt"
	"maps"
	"slices"
)

// Definition describes a job with a result of type T. Its address is the job's
// identity: keep one in a variable, and Ask for it in each request that needs it.
type Definition[T any] struct {
	// Activity says what the job is doing, such as "finding signals".
	Activity string
	// Key names all of a request that the result depends on, apart from the job's
	// input. Nil means the model: the settings and the blend.
	Key func(Request) string
	// Resumable makes the job wait, when it is no longer wanted, instead of being
	// cancelled. It waits inside Run.Progress.
	Resumable bool
	// Urgent puts the job straight after HeldOut. Any other comes just before Stability.
	Urgent bool
	// First puts it straight after Fit instead, for a screen that is empty without it.
	First bool
	// Do computes the result, which must then never change.
	Do func(*Run) (T, error)

	// store also puts a built-in job's result, or the zero T, in its field of a snapshot.
	store func(*Snapshot, T)
}

// InputOnly is the Key of a job that depends on nothing but the design and its input.
func InputOnly(Request) string { return "" }

// Ask adds the job to a request, after those asked for already. Input, which may
// be nil, is for Run.Input. It is a plain value: two that print alike are the same.
func (d *Definition[T]) Ask(r *Request, input any) {
	others := slices.DeleteFunc(slices.Clone(r.asked), func(a asking) bool { return a.job == job(d) })
	r.asked = append(others, asking{d, input})
}

// Result returns the job's result so far, or the zero T if there is none. A
// result stays when the job is no longer asked for, until its Key changes.
func (d *Definition[T]) Result(s *Snapshot) T {
	result, _ := s.results[d].(T)
	return result
}

// Status returns how far the job has come.
func (d *Definition[T]) Status(s *Snapshot) Status { return s.statuses[d] }

// After is the result of a more urgent job of the run's request, or else why there is none.
func (d *Definition[T]) After(r *Run) (T, error) {
	now, err := r.after(d)
	return d.Result(now), err
}

// job is a *Definition of any type.
type job interface {
	activity() string
	resumable() bool
	// follows is the built-in job that it comes straight after.
	follows() Job
	// key names the job and all that its result depends on.
	key(r Request, input any) string
	do(*Run) (any, error)
	// put stores a result in a snapshot. Nil removes it.
	put(s *Snapshot, result any)
}

// asking is a job that a request wants.
type asking struct {
	job   job
	input any
}

func (d *Definition[T]) activity() string       { return d.Activity }
func (d *Definition[T]) resumable() bool        { return d.Resumable }
func (d *Definition[T]) do(r *Run) (any, error) { return d.Do(r) }

func (d *Definition[T]) follows() Job {
	switch {
	case d.First:
		return Fit
	case d.Urgent:
		return HeldOut
	}
	return Stability - 1
}

func (d *Definition[T]) key(r Request, input any) string {
	key := d.Key
	if key == nil {
		key = modelKey
	}
	return fmt.Sprintf("%p %s %v", d, key(r), input)
}

func (d *Definition[T]) put(s *Snapshot, result any) {
	s.results = with(s.results, job(d), result)
	if d.store != nil {
		typed, _ := result.(T)
		d.store(s, typed)
	}
}

// with returns a copy of a map with one value changed, since snapshots and requests share theirs.
func with[K comparable, V any](values map[K]V, key K, value V) map[K]V {
	changed := map[K]V{}
	maps.Copy(changed, values)
	changed[key] = value
	return changed
}
