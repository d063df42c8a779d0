// Package parallel shares a loop between the cores. Chunks are cut by cost,
// never by the number of cores, so results are equal at any thread count.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// chunkCost is some tens of microseconds of work: enough to pay for waking a
// core, and little enough for a cancelled loop to end at once.
const chunkCost = 1 << 17

// yieldEvery is how many chunks pass before a waiting goroutine, such as a user
// interface, gets a core. Go itself would make it wait 10 ms.
const yieldEvery = 8

// borrowed counts the cores that helpers are using, besides their callers' own.
// It keeps loops within loops from starting more goroutines than can run.
var borrowed atomic.Int64

func borrowCore() bool {
	if borrowed.Add(1) < int64(min(runtime.GOMAXPROCS(0), runtime.NumCPU())) {
		return true
	}
	borrowed.Add(-1)
	return false
}

// For calls body on consecutive ranges that cover [0, n). One index costs about
// cost multiplications. It returns early, with the context's error, if that is
// cancelled. A panic in body is raised again in the caller's goroutine.
func For(ctx context.Context, n, cost int, body func(lo, hi int)) error {
	grain := max(1, chunkCost/max(1, cost))
	if n <= grain {
		body(0, n)
		return ctx.Err()
	}
	var next atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			lo := int(next.Add(int64(grain))) - grain
			if lo >= n {
				return
			}
			body(lo, min(lo+grain, n))
			if lo/grain%yieldEvery == yieldEvery-1 {
				yield()
			}
		}
	}
	var helpers sync.WaitGroup
	var failure atomic.Pointer[string]
	for chunks := (n + grain - 1) / grain; chunks > 1 && borrowCore(); chunks-- {
		helpers.Go(func() {
			defer func() {
				borrowed.Add(-1)
				if r := recover(); r != nil {
					failure.Store(new(fmt.Sprintf("%v\n%s", r, debug.Stack())))
				}
			}()
			work()
		})
	}
	work()
	borrowed.Add(-1) // a helper's own inner loops may have this core meanwhile
	helpers.Wait()
	borrowed.Add(1)
	if message := failure.Load(); message != nil {
		panic(*message)
	}
	return ctx.Err()
}

// Stopped reports whether the context is cancelled. A long serial loop calls it
// at each turn, and so also lets a waiting goroutine have the core.
func Stopped(ctx context.Context) bool {
	yield()
	return ctx.Err() != nil
}

func yield() {
	runtime.Gosched()
	// With more processors than cores, whoever is waiting is in the system's queue, not Go's.
	if runtime.GOMAXPROCS(0) > runtime.NumCPU() {
		yieldThread()
	}
}

// Each calls body for every index in [0, n), for loops too short to need cancelling.
func Each(n, cost int, body func(i int)) {
	_ = For(context.Background(), n, cost, func(lo, hi int) { // the background context never fails
		for i := lo; i < hi; i++ {
			body(i)
		}
	})
}
