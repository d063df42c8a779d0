package cli

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/gpna/gpna/io/table"
)

// Go lets the heap double between collections. Here nearly all of it is one
// matrix without pointers, which costs a collection almost nothing, so garbage
// is held to a small share of it. Small heaps get a fixed allowance instead.
const (
	garbageAllowance  = 32 << 20
	leastGCPercent    = 5
	greatestGCPercent = 800
)

// memoryError is the cause of a context that was cancelled for want of memory.
type memoryError struct{ free uint64 }

func (e memoryError) Error() string {
	return fmt.Sprintf("this job needs more than the %d MB of memory that is free: use fewer features or samples, or a larger machine", e.free/1e6)
}

// watchHeap returns a context that is cancelled once the job's live data outgrows the memory
// that was free at the start, and so before the system ends the process. After every
// collection it also resets the collector's target, unless GOGC is set.
func watchHeap(parent context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(parent)
	free := uint64(table.AvailableMemory()) / 4 * 5 // input may take four fifths of it
	var collected func(struct{})
	collected = func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		live := sample[0].Value.Uint64()
		if live > free {
			cancel(memoryError{free})
		}
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(gcPercent(live))
		}
		runtime.AddCleanup(new([4]*byte), collected, struct{}{})
	}
	preferHugePages()
	collected(struct{}{})
	return ctx
}

func gcPercent(liveBytes uint64) int {
	return int(min(max(100*garbageAllowance/max(liveBytes, 1), leastGCPercent), greatestGCPercent))
}
