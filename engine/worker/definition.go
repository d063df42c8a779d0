package worker

import (
	"fmt"
	"maps"
	"slices"
)

// definition says how to do a job.
type definition struct {
	activity string
	// key names all that the result depends on.
	key func(Request) string
	// do returns a function that stores the result, and clear removes it.
	do    func(*Run) (func(*Snapshot), error)
	clear func(*Snapshot)
	// A resumable job that is no longer wanted waits to be wanted again. Any other is cancelled.
	resumable bool
}

// Definition describes a job of another package, with a result of type T.
type Definition[T any] struct {
	// Activity says what the job is doing, such as "finding signals".
	Activity string
	// Key names all of a request that the result depends on, apart from the job's
	// input. Nil means the model: the settings and the blend.
	Key func(Request) string
	// Resumable makes the job wait, when it is no longer wanted, instead of being
	// cancelled. It waits inside Run.Progress.
	Resumable bool
	// Urgent puts the job straight after HeldOut.
	Urgent bool
	// Do computes the result, which must then never change.
	Do func(*Run) (T, error)
}

// Defined is a job that Define has added.
type Defined[T any] struct{ Job Job }

// Define adds a job, which unless it is Urgent comes just before Stability.
// Call it only to initialise a package's variable.
func Define[T any](d Definition[T]) Defined[T] {
	job, key := Job(len(definitions)), d.Key
	if key == nil {
		key = modelKey
	}
	definitions = append(definitions, definition{
		activity: d.Activity, resumable: d.Resumable,
		key:   func(r Request) string { return fmt.Sprintf("%s %v", key(r), r.Inputs[job]) },
		clear: func(s *Snapshot) { s.results = with(s.results, job, nil) },
		do: func(r *Run) (func(*Snapshot), error) {
			result, err := d.Do(r)
			return func(s *Snapshot) { s.results = with(s.results, job, any(result)) }, err
		},
	})
	rank := slices.Index(byUrgency, Stability)
	if d.Urgent {
		rank = slices.Index(byUrgency, HeldOut) + 1
	}
	byUrgency = slices.Insert(byUrgency, rank, job)
	return Defined[T]{job}
}

// Ask adds the job to a request. Input, which may be nil, is a plain value for Run.Input.
func (d Defined[T]) Ask(r *Request, input any) {
	r.Also, r.Inputs = append(slices.Clip(r.Also), d.Job), with(r.Inputs, d.Job, input)
}

// Result returns the job's result in a snapshot, or the zero T if there is none.
func (d Defined[T]) Result(s *Snapshot) T {
	result, _ := s.results[d.Job].(T)
	return result
}

// with returns a copy of a map with one value changed, since snapshots and requests share theirs.
func with[V any](values map[Job]V, job Job, value V) map[Job]V {
	changed := map[Job]V{}
	maps.Copy(changed, values)
	changed[job] = value
	return changed
}
