package validate

import "sync"

// Progress is the share of a job that is done. Total does not change during a job.
type Progress struct{ Done, Total int }

// counter reports Progress from several goroutines.
type counter struct {
	mu sync.Mutex
	Progress
	report func(Progress) // may be nil
}

func newCounter(total int, report func(Progress)) *counter {
	c := &counter{Progress: Progress{Total: total}, report: report}
	c.add(0)
	return c
}

func (c *counter) add(fits int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.Done += fits
	if c.report != nil {
		c.report(c.Progress)
	}
}
