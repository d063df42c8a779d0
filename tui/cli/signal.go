package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// windDown is how long a cancelled job has to finish its files and restore the
// terminal. It bounds the wait for one that is blocked, as on a silent pipe.
const windDown = 5 * time.Second

// signalError is the cause of a context that a signal cancelled.
type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string   { return e.signal.String() }
func (e signalError) exitStatus() int { return 128 + int(e.signal) }

// cancelOnSignal returns a context that Ctrl-C, SIGTERM or a hang-up cancels.
// A second signal ends the process at once.
func cancelOnSignal(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	// A closed pipe then fails the write, and does not kill a job that has files to save.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // nohup must keep working
			signal.Notify(signals, s)
		}
	}
	stopped := make(chan struct{})
	go func() {
		var received signalError
		select {
		case s := <-signals:
			received.signal, _ = s.(syscall.Signal)
			cancel(received)
		case <-stopped:
			return
		}
		select {
		case <-signals:
		case <-time.After(windDown):
		case <-stopped:
			return
		}
		os.Exit(received.exitStatus())
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(stopped)
		cancel(nil)
	}
}
