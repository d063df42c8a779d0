package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// A goroutine waits a while before it gives up its core, since waking a core takes as long
// as many of the solver's loops. A helper waits out the serial work between two of them. A
// caller waits less, as its helpers may have use for the core.
const helperSpin, callerSpin = 400 * time.Microsecond, 100 * time.Microsecond

// maxSpins ends the wait where the clock stands still, as it does under testing/synctest.
const maxSpins = 20_000

var (
	// borrowed counts the cores that helpers are using, besides their callers' own.
	// It keeps loops within loops from starting more goroutines than can run.
	borrowed atomic.Int64
	// lingering counts the helpers that wait for another loop, and have not been promised one.
	lingering atomic.Int64
	offers    = make(chan *loop, runtime.NumCPU())
)

func borrowCore() bool {
	if borrowed.Load()+1 >= int64(runtime.NumCPU()) { // cheap to ask, unlike the rest
		return false
	}
	if borrowed.Add(1) < int64(min(runtime.GOMAXPROCS(0), runtime.NumCPU())) {
		return true
	}
	borrowed.Add(-1)
	return false
}

// claimLingerer takes one off the count, if there is one.
func claimLingerer() bool {
	for count := lingering.Load(); count > 0; count = lingering.Load() {
		if lingering.CompareAndSwap(count, count-1) {
			return true
		}
	}
	return false
}

// enlist puts a borrowed core to work on a loop.
func enlist(l *loop) {
	if claimLingerer() {
		offers <- l
		return
	}
	go func() {
		for ; l != nil; l = nextOffer() {
			l.help()
		}
	}()
}

// help works on the loop, then gives its core back and starts to linger.
func (l *loop) help() {
	l.helping.RLock()
	defer func() {
		if r := recover(); r != nil {
			l.failure.Store(new(fmt.Sprintf("%v\n%s", r, debug.Stack())))
		}
		lingering.Add(1)
		borrowed.Add(-1)
		l.helping.RUnlock()
	}()
	l.work(func(int) {})
}

// nextOffer returns the next loop for a lingering helper, or nil if none comes soon.
func nextOffer() (l *loop) {
	offered := func() bool {
		select {
		case l = <-offers:
		default:
		}
		return l != nil
	}
	if spinUntil(offered, helperSpin) || claimLingerer() {
		return l
	}
	return <-offers // it was claimed just now
}

// spinUntil reports whether a condition came true within a time.
func spinUntil(done func() bool, limit time.Duration) bool {
	if done() {
		return true
	}
	for began, spins := time.Now(), 0; spins < maxSpins && time.Since(began) < limit; spins++ {
		if done() {
			return true
		}
	}
	return false
}
