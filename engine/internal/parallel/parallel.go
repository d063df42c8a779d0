// Package parallel shares a loop between the cores. Chunks are cut by cost,
// never by the number of cores, so results are equal at any thread count.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// chunkCost is some microseconds of work: enough to pay for handing it to a
// helper, and little enough for a cancelled loop to end at once.
const chunkCost = 1 << 15

// yieldEvery is how many chunks pass before a waiting goroutine, such as a user
// interface, gets a core. Go itself would make it wait 10 ms.
const yieldEvery = 32

// For calls body on consecutive ranges that cover [0, n). One index costs about
// cost multiplications. It returns early, with the context's error, if that is
// cancelled. A panic in body is raised again in the caller's goroutine.
func For(ctx context.Context, n, cost int, body func(lo, hi int)) error {
	grain := max(1, chunkCost/max(1, cost))
	if n <= grain {
		body(0, n)
		return ctx.Err()
	}
	l := &loop{ctx: ctx, n: n, grain: grain, body: body}
	l.work(l.recruit)
	l.awaitHelpers()
	if message := l.failure.Load(); message != nil {
		panic(*message)
	}
	return ctx.Err()
}

// loop is one call of For.
type loop struct {
	ctx      context.Context
	n, grain int
	body     func(lo, hi int)

	recruited int // helpers; only the caller uses it

	next    atomic.Int64
	failure atomic.Pointer[string]
	// Each helper holds a read lock while it works. One that comes late finds
	// no chunk left, so nobody waits for it.
	helping sync.RWMutex
}

// recruit puts idle cores to work on the chunks from the given index on. The caller
// asks before each of its own chunks, since a core may have finished elsewhere meanwhile.
func (l *loop) recruit(from int) {
	for ; from+l.recruited*l.grain < l.n && borrowCore(); l.recruited++ {
		enlist(l)
	}
}

func (l *loop) work(beforeChunk func(next int)) {
	for l.ctx.Err() == nil {
		lo := int(l.next.Add(int64(l.grain))) - l.grain
		if lo >= l.n {
			return
		}
		beforeChunk(lo + l.grain)
		l.body(lo, min(lo+l.grain, l.n))
		if lo/l.grain%yieldEvery == yieldEvery-1 {
			yield()
		}
	}
}

func (l *loop) awaitHelpers() {
	if !spinUntil(l.helping.TryLock, callerSpin) {
		borrowed.Add(-1) // a helper's own inner loops may have this core meanwhile
		l.helping.Lock()
		borrowed.Add(1)
	}
	l.helping.Unlock()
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
	if n <= chunkCost/max(1, cost) {
		for i := range n {
			body(i)
		}
		return
	}
	_ = For(context.Background(), n, cost, func(lo, hi int) { // the background context never fails
		for i := lo; i < hi; i++ {
			body(i)
		}
	})
}
