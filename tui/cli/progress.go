package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/report"
)

// A terminal gets one line, redrawn. A log gets whole lines, and few of them.
const (
	terminalDelay, terminalInterval = 200 * time.Millisecond, 100 * time.Millisecond
	logDelay, logInterval           = 2 * time.Second, 15 * time.Second
)

// statusWriter is standard error, with room for one line of progress that
// anything else written to it wipes first. Goroutines may share it.
type statusWriter struct {
	out io.Writer
	// columns returns the terminal's width. It is nil if out is not a terminal.
	columns func() int

	mu    sync.Mutex
	shown int // the width of the progress line on screen
}

func newStatusWriter(out io.Writer) *statusWriter {
	w := &statusWriter{out: out}
	if file, ok := out.(*os.File); ok && term.IsTerminal(file.Fd()) {
		w.columns = func() int {
			if width, _, err := term.GetSize(file.Fd()); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return w
}

func (w *statusWriter) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.shown > 0 {
		// Spaces, unlike an escape sequence, work on every terminal.
		fmt.Fprint(w.out, "\r", strings.Repeat(" ", w.shown), "\r")
		w.shown = 0
	}
	if len(p) == 0 {
		return 0, nil
	}
	return w.out.Write(p)
}

func (w *statusWriter) show(line string) {
	if w.columns == nil {
		fmt.Fprintln(w, line)
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	line = ansi.Truncate(line, w.columns()-1, "")
	width := ansi.StringWidth(line)
	fmt.Fprint(w.out, "\r", line, strings.Repeat(" ", max(w.shown-width, 0)))
	w.shown = width
}

// progress tells the user about a wait, once it is long enough to notice.
// Goroutines may share it.
type progress struct {
	// stop wipes the progress line. Call it before printing results; calling it again does nothing.
	stop func()

	mu          sync.Mutex
	label       string
	done, total int
}

// startProgress begins a wait with a label such as "Tuning".
func (a *app) startProgress(label string) *progress {
	delay, interval := terminalDelay, terminalInterval
	if a.stderr.columns == nil {
		delay, interval = logDelay, logInterval
	}
	p := &progress{label: label}
	start, stopping := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait := delay; ; wait = interval {
			select {
			case <-time.After(wait):
				a.stderr.show(p.line(time.Since(start)))
			case <-stopping:
				a.stderr.Write(nil)
				return
			}
		}
	})
	p.stop = sync.OnceFunc(func() {
		close(stopping)
		drawing.Wait()
	})
	return p
}

// set records how much of the work is done. A total of 0 means that it is unknown.
func (p *progress) set(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done, p.total = done, total
}

// follow shows a validation job's progress.
func (p *progress) follow(at validate.Progress) { p.set(at.Done, at.Total) }

// step is set with a new label, for a job of several stages.
func (p *progress) step(label string, done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.label, p.done, p.total = label, done, total
}

func (p *progress) line(elapsed time.Duration) string {
	const barWidth = 20
	p.mu.Lock()
	defer p.mu.Unlock()
	label, clock := report.Printable(p.label), elapsed.Round(100*time.Millisecond).Seconds()
	if p.total <= 0 {
		return fmt.Sprintf("%s  %.1f s", label, clock)
	}
	share := min(max(float64(p.done)/float64(p.total), 0), 1)
	return fmt.Sprintf("%s [%-*s] %3d%%  %.1f s", label, barWidth, strings.Repeat("=", int(share*barWidth)), int(100*share), clock)
}
