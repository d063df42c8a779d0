package terminal

import (
	"os"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/tui/internal/layout"
)

// frameGap is the least time between two frames.
const frameGap = time.Second / 200

// painter draws each frame as soon as there is one, and otherwise sleeps.
// Bubbletea's own renderer polls instead, which keeps an idle program busy and
// holds every key press back for up to a frame.
//
// It is also the output that bubbletea is given. Bubbletea still switches the
// terminal's modes through it, and so tells it when it may draw.
type painter struct {
	terminal *os.File
	frames   chan frame // one slot: a slow terminal skips frames, and holds nothing up

	// Only the event loop touches these.
	shown    int       // frames so far
	answered time.Time // when it last painted one itself

	mu      sync.Mutex
	newest  int    // the number of the last frame painted
	active  bool   // the alternate screen is on
	painted frame  // what is on it
	out     []byte // kept between frames
}

type frame struct {
	lines         []string
	width, height int
	number        int
}

// startPainter returns a painter, and the function that ends it.
func startPainter(terminal *os.File) (p *painter, stop func()) {
	p = &painter{terminal: terminal, frames: make(chan frame, 1)}
	var painting sync.WaitGroup
	painting.Go(func() {
		for f := range p.frames {
			p.paint(f)
			time.Sleep(frameGap)
		}
	})
	return p, func() {
		close(p.frames)
		painting.Wait()
	}
}

// show replaces any frame that is still waiting. One that answers the user is
// painted at once, since a busy program can keep another goroutine waiting for
// a core; the rest of a burst is not.
func (p *painter) show(f frame, answer bool) {
	p.shown++
	if f.number = p.shown; answer && time.Since(p.answered) > frameGap {
		p.paint(f)
		p.answered = time.Now()
		return
	}
	select {
	case <-p.frames:
	default:
	}
	p.frames <- f
}

// paint writes the lines that have changed.
func (p *painter) paint(f frame) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.active || f.number < p.newest {
		return
	}
	p.newest = f.number
	resized := f.width != p.painted.width || f.height != p.painted.height
	p.out = p.out[:0]
	for y := range f.height {
		if resized || f.line(y) != p.painted.line(y) {
			p.out = append(append(p.out, ansi.CursorPosition(1, y+1)...), layout.Pad(f.line(y), f.width)...)
		}
	}
	if p.painted = f; len(p.out) > 0 {
		_, _ = p.terminal.Write(p.out) // a terminal that has gone ends the input too
	}
}

func (f frame) line(y int) string {
	if y < len(f.lines) {
		return f.lines[y]
	}
	return ""
}

// forget makes the next frame be drawn in full.
func (p *painter) forget() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.painted = frame{}
}

// Write passes on what bubbletea writes, except its own empty frames.
func (p *painter) Write(b []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch text := string(b); {
	case text == ansi.SetModeAltScreenSaveCursor || text == ansi.ResetModeAltScreenSaveCursor:
		p.active = text == ansi.SetModeAltScreenSaveCursor
	case text == ansi.EraseEntireScreen:
		p.painted = frame{}
	case strings.HasPrefix(text, ansi.CursorHomePosition):
		return len(b), nil
	}
	return p.terminal.Write(b)
}

// Fd, Read and Close make a painter a terminal in bubbletea's eyes.

func (p *painter) Fd() uintptr                { return p.terminal.Fd() }
func (p *painter) Read(b []byte) (int, error) { return p.terminal.Read(b) }
func (p *painter) Close() error               { return nil }
