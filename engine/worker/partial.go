package worker

// Show publishes a result while the job is still at work, so that a screen can fill in.
// It must never change afterwards. The job's Status tells it from the final one.
func Show[T any](r *Run, partial T) {
	r.worker.publish(func(s *Snapshot) { s.results = with(s.results, r.job, any(partial)) })
}
