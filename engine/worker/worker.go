// Package worker does the explorer's computing in the background.
//
// Requests go in through a one-slot channel, where a newer one replaces an
// unread one. Each cancels whatever work it makes useless, and leaves the rest
// running. Snapshots come back through another one-slot channel. Neither side
// ever waits for the other.
package worker

import (
	"context"
	"sync"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// Options adjust a Worker. The zero value is the default.
type Options struct {
	// Scheme gives the folds. Its Seed and Groups also serve for stability.
	Scheme validate.Scheme
	// Start is a fit of the design for the first request to start from.
	Start *engine.Fit
	// Exact makes Start the answer for its own settings, as it stands.
	Exact bool
}

// Worker answers requests about one design. One goroutine at a time may call Submit.
type Worker struct {
	design *engine.Design
	scheme validate.Scheme

	submitted uint64
	requests  chan submission
	snapshots chan *Snapshot
	stop      context.CancelFunc

	jobs  *builtIns
	tasks map[job]*task // the dispatcher's alone
	// Only the Fit task touches these, and there is one at a time.
	fitter *engine.Fitter
	latest *engine.Fit // the next warm start
	fits   *cache[stagedFit]

	foldsMu sync.Mutex
	folds   *validate.Folds

	mu      sync.Mutex
	current Snapshot
	changed *sync.Cond // of current, or of a task's context
	// learned is the latest result of HeldOut that has a blend, and learnedFor its settings.
	learned    *validate.Result
	learnedFor engine.Settings
	published  time.Time
	results    *cache[any] // of finished jobs
}

type submission struct {
	Request
	id uint64
}

// Start begins a worker, which runs until ctx ends or it is closed.
func Start(ctx context.Context, design *engine.Design, o Options) *Worker {
	ctx, stop := context.WithCancel(ctx)
	w := &Worker{
		design: design, scheme: o.Scheme, stop: stop, jobs: newBuiltIns(), tasks: map[job]*task{},
		requests: make(chan submission, 1), snapshots: make(chan *Snapshot, 1),
		fitter: engine.NewFitter(design), latest: o.Start,
		fits: newCache[stagedFit](fitBytes), results: newCache[any](resultCount),
	}
	w.changed, w.current.jobs = sync.NewCond(&w.mu), w.jobs
	if o.Exact {
		w.remember(Request{Settings: o.Start.Settings}, stagedFit{fit: o.Start, stage: Settled})
	}
	go w.dispatch(ctx)
	return w
}

// Submit replaces all earlier requests, and returns the ID that its snapshots will have.
func (w *Worker) Submit(r Request) uint64 {
	w.submitted++
	replace(w.requests, submission{r, w.submitted})
	return w.submitted
}

// Snapshots delivers each result at once, and progress about 30 times a second.
// A snapshot that has not been read is replaced by the next. The channel is
// closed once the worker and all its jobs have ended.
func (w *Worker) Snapshots() <-chan *Snapshot { return w.snapshots }

// Close ends the worker, and waits for its jobs to notice.
func (w *Worker) Close() {
	w.stop()
	for range w.snapshots {
	}
}

// replace puts value in a one-slot channel that has no other sender.
func replace[T any](slot chan T, value T) {
	select {
	case <-slot:
	default:
	}
	slot <- value
}

const progressInterval = time.Second / 30

// publish changes the current snapshot, and sends a copy.
func (w *Worker) publish(change func(*Snapshot)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	change(&w.current)
	if now := &w.current; now.HeldOut != nil && now.Request.LearnBlend {
		w.learned, w.learnedFor = now.HeldOut, now.Request.Settings
	}
	w.published = time.Now()
	replace(w.snapshots, new(w.current))
	w.changed.Broadcast()
}

// due reports whether it is time to publish progress again.
func (w *Worker) due() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return time.Since(w.published) >= progressInterval
}

// await blocks until ready holds or ctx ends, and returns the snapshot of that moment.
func (w *Worker) await(ctx context.Context, ready func(*Snapshot) bool) Snapshot {
	defer context.AfterFunc(ctx, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.changed.Broadcast()
	})()
	w.mu.Lock()
	defer w.mu.Unlock()
	for ctx.Err() == nil && !ready(&w.current) {
		w.changed.Wait()
	}
	return w.current
}
