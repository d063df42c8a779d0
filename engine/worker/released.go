package worker

import "slices"

// numbered holds the jobs of Define, whose callers know them by number. Nothing else adds to it.
var numbered []job

// Defined is a job that Define has numbered.
//
// Deprecated: use a *Definition, which has the same methods.
type Defined[T any] struct{ Job Job }

// Define gives a job a number. Call it only to initialise a package's variable.
//
// Deprecated: keep the Definition's address, and use its methods.
func Define[T any](d Definition[T]) Defined[T] {
	numbered = append(numbered, &d)
	return Defined[T]{jobCount + Job(len(numbered)-1)}
}

// Ask adds the job to a request. Input, which may be nil, is a plain value for Run.Input.
func (d Defined[T]) Ask(r *Request, input any) {
	r.Also, r.Inputs = append(slices.Clip(r.Also), d.Job), with(r.Inputs, d.Job, input)
}

// Result returns the job's result in a snapshot, or the zero T if there is none.
func (d Defined[T]) Result(s *Snapshot) T {
	result, _ := s.results[s.jobs.of(d.Job)].(T)
	return result
}

// Waiting returns the most urgent job that is wanted and not yet finished, which
// is −1 if it has no number. There is none once the worker is idle.
//
// Deprecated: use Pending, which knows every job.
func (s *Snapshot) Waiting() (job Job, waiting bool) {
	next := s.next()
	if next == nil {
		return 0, false
	}
	return Job(slices.Index(slices.Concat(s.jobs[:], numbered), next)), true
}
