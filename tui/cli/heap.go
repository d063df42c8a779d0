package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets the heap double between collections. Here nearly all of it is one
// matrix without pointers, which costs a collection almost nothing, so garbage
// is held to a small share of it. Small heaps get a fixed allowance instead.
const (
	garbageAllowance  = 32 << 20
	leastGCPercent    = 5
	greatestGCPercent = 800
)

// limitHeapGrowth resets the collector's target after every collection, unless GOGC is set.
func limitHeapGrowth() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(gcPercent(live[0].Value.Uint64()))
	runtime.AddCleanup(new([4]*byte), func(struct{}) { limitHeapGrowth() }, struct{}{})
}

func gcPercent(liveBytes uint64) int {
	return int(min(max(100*garbageAllowance/max(liveBytes, 1), leastGCPercent), greatestGCPercent))
}
