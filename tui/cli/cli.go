// Package cli is gpna's command line: it starts the explorer, or runs one job and prints.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/io/report"
)

// Exit statuses. A job ended by a signal exits with 128 plus the signal's number.
const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
)

// Main runs the process's command line, and returns its exit status.
func Main() int {
	limitArenas()
	ctx, stop := cancelOnSignal(watchHeap(context.Background()))
	defer stop()
	return run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// app is one run of the program: its streams, and the flags of every command.
type app struct {
	args []string // as typed, without the program's name

	stdin io.Reader
	// stdout takes results. A failed write fails the job, so commands need not check each one.
	stdout *checkedWriter
	// stderr takes progress and warnings.
	stderr *statusWriter

	seed    uint64
	threads int
	json    bool
	helpAll bool

	// started tells a failed job from the mistakes that cobra finds before it.
	started bool
}

// run is Main with its surroundings given.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	a := &app{args: args, stdin: stdin, stdout: &checkedWriter{Writer: stdout, failed: cancel}, stderr: newStatusWriter(stderr)}
	root := newRootCommand(a)
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	cmd, err := root.ExecuteContextC(ctx)
	if a.stdout.err != nil {
		err, a.started = a.stdout.err, true
	}
	return a.finish(ctx, cmd, err)
}

// finish explains a command's error, and chooses the exit status.
func (a *app) finish(ctx context.Context, cmd *cobra.Command, err error) int {
	if err == nil {
		return exitSuccess
	}
	if isClosedPipe(err) {
		return signalError{syscall.SIGPIPE}.exitStatus() // the reader, such as head, has all that it wants
	}
	if received, ok := errors.AsType[signalError](context.Cause(ctx)); ok && (errors.Is(err, context.Canceled) || errors.Is(err, received)) {
		fmt.Fprintln(a.stderr, "gpna: interrupted")
		return received.exitStatus()
	}
	if short, ok := errors.AsType[memoryError](context.Cause(ctx)); ok && errors.Is(err, context.Canceled) {
		err = short
	}
	fmt.Fprintln(a.stderr, "gpna:", report.Printable(err.Error()))
	if _, ok := errors.AsType[usageError](err); ok || !a.started {
		fmt.Fprintf(a.stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}

// asJob wraps a command's action with what comes before every job.
func (a *app) asJob(action func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := checkRepeatedFlags(cmd, a.args); err != nil {
			return err
		}
		a.started = true
		if a.threads > 0 {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(a.threads))
		}
		return action(cmd, args)
	}
}

// usageError is a mistake on the command line, rather than in the data.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// usagef formats an error that exits with the status for bad usage.
func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// warn prints each warning on standard error.
func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(a.stderr, "warning:", report.Printable(warning))
	}
}

// notef prints a line on standard error, such as the name of a file just written.
func (a *app) notef(format string, args ...any) {
	fmt.Fprintln(a.stderr, report.Printable(fmt.Sprintf(format, args...)))
}

// printJSON writes a command's result for --json.
func (a *app) printJSON(result any) error { return report.WriteJSON(a.stdout, result) }

// printable is a result that has a form for people, and one for --json.
type printable interface {
	Text() string
	JSON() any
}

func (a *app) printResult(result printable) error {
	if a.json {
		return a.printJSON(result.JSON())
	}
	_, err := fmt.Fprint(a.stdout, result.Text())
	return err
}

// checkedWriter remembers its first failure, and writes nothing after it.
type checkedWriter struct {
	io.Writer        // the stream itself, for a command that needs the terminal
	failed    func() // ends the job
	err       error
}

func (w *checkedWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		if n, err = w.Writer.Write(p); err != nil {
			w.err = fmt.Errorf("cannot write the results: %w", err)
			w.failed()
		}
	}
	return n, w.err
}
