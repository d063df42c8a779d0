// Package memory refuses input that the machine could not hold, before the
// system ends the process for it.
package memory

import (
	"errors"
	"fmt"
	"math"
	"sync/atomic"
)

// Budget is the memory left for reading. Goroutines may share it.
type Budget struct {
	total int64
	used  atomic.Int64
}

// NewBudget allows the given number of bytes.
func NewBudget(bytes int64) *Budget { return &Budget{total: bytes} }

// Available returns the bytes that input may take, which leaves room for a fit.
func Available() int64 {
	if free := systemFree(); free > 0 {
		return free / 5 * 4
	}
	return math.MaxInt64
}

// ErrExceeded matches the error for input that does not fit.
var ErrExceeded = errors.New("use fewer features, or a larger machine")

// Exceeded returns the error for input that does not fit.
func (b *Budget) Exceeded() error {
	return fmt.Errorf("it needs more than the %s of memory that is free for data; %w", size(b.total), ErrExceeded)
}

// Left returns the bytes that have not been taken.
func (b *Budget) Left() int64 { return b.total - b.used.Load() }

// Fits reports an error if that many more bytes are not left.
func (b *Budget) Fits(bytes int64) error {
	if bytes > b.Left() {
		return b.Exceeded()
	}
	return nil
}

// Take spends bytes, if they are left.
func (b *Budget) Take(bytes int64) error {
	err := b.Fits(bytes)
	if err == nil {
		b.used.Add(bytes)
	}
	return err
}

// Return gives back bytes that were taken.
func (b *Budget) Return(bytes int64) { b.used.Add(-bytes) }

func size(bytes int64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", float64(bytes)/1e6)
	}
	return fmt.Sprintf("%.1f GB", float64(bytes)/1e9)
}
