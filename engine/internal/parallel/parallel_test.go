package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestEachIndexIsVisitedOnce(t *testing.T) {
	for _, cost := range []int{0, 1000, chunkCost * 2} {
		visits := make([]int, 1001)
		Each(len(visits), cost, func(i int) { visits[i]++ })
		if slices.Min(visits) != 1 || slices.Max(visits) != 1 {
			t.Errorf("cost %d: visits %v", cost, visits)
		}
	}
}

func TestCancellingEndsTheLoop(t *testing.T) {
	const n = 1 << 20
	ctx, cancel := context.WithCancel(t.Context())
	var chunks atomic.Int64
	err := For(ctx, n, chunkCost, func(int, int) { cancel(); chunks.Add(1) })
	if !errors.Is(err, context.Canceled) || chunks.Load() > 2048 {
		t.Errorf("%v after %d chunks", err, chunks.Load())
	}
}

func TestALoopTakesOnACoreThatComesFree(t *testing.T) {
	cores := int64(min(runtime.GOMAXPROCS(0), runtime.NumCPU()))
	if cores < 2 {
		t.Skip("needs two cores")
	}
	for !borrowed.CompareAndSwap(0, cores) { // a helper that came too late for an earlier loop still has its core
		runtime.Gosched()
	}
	meeting := make(chan struct{})
	Each(3, chunkCost, func(i int) {
		if i == 0 {
			borrowed.Add(-cores)
			return
		}
		select {
		case meeting <- struct{}{}:
		case <-meeting:
		case <-time.After(time.Minute):
			t.Errorf("chunk %d ran alone", i)
		}
	})
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "chunk failed") {
			t.Errorf("recovered %q", got)
		}
	}()
	Each(100, chunkCost, func(int) { panic("chunk failed") })
}

func TestSpinningEndsThoughTheClockStandsStill(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		polls := 0
		if spinUntil(func() bool { polls++; return polls > 10*maxSpins }, helperSpin) {
			t.Errorf("still spinning after %d polls", polls)
		}
	})
}
