package terminal

import (
	"fmt"
	"io"
	"runtime/debug"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// patience is how long the first frame waits for a terminal that answers nothing.
const patience = 250 * time.Millisecond

type (
	// answeredMsg ends the wait for the terminal's background colour.
	answeredMsg struct{}
	// continuedMsg says that the process had been stopped.
	continuedMsg struct{}
	// resumedMsg says that the terminal has been taken back.
	resumedMsg struct{}
)

// host stands between bubbletea and the real model.
type host struct {
	screen *painter
	size   tea.WindowSizeMsg
	look   themes.Options
	build  func(*themes.Theme) tea.Model
	keys   keyFilter
	quit   func()
	crash  error // a panic of the model's

	model     tea.Model
	early     []tea.Msg // what arrived before the model was built
	last      tea.Msg
	suspended bool // by Ctrl-Z, which takes the terminal back by itself
}

// Init asks for the background colour, and then a question that nearly every
// terminal answers, so that silence on the first costs no wait.
func (h *host) Init() tea.Cmd {
	_, _ = io.WriteString(h.screen, ansi.RequestBackgroundColor+ansi.RequestPrimaryDeviceAttributes)
	return tea.Tick(patience, func(time.Time) tea.Msg { return answeredMsg{} })
}

// rescue turns a panic into an orderly exit, and an error to print after it.
// Bubbletea's own recovery closes the input while it is still being read.
func (h *host) rescue() {
	if cause := recover(); cause != nil {
		h.crash = fmt.Errorf("%w; please report it: %v\n\n%s", tea.ErrProgramPanic, cause, debug.Stack())
		go h.quit()
	}
}

func (h *host) Update(msg tea.Msg) (self tea.Model, _ tea.Cmd) {
	self = h
	if h.crash != nil {
		return h, nil
	}
	defer h.rescue()
	h.last = msg
	switch msg := msg.(type) {
	case wakeMsg:
		return h, nil
	case tea.KeyMsg:
		var cmds []tea.Cmd
		for _, single := range h.keys.filter(msg) {
			cmds = append(cmds, h.handle(single))
		}
		return h, tea.Batch(cmds...)
	}
	return h, h.handle(msg)
}

func (h *host) handle(msg tea.Msg) tea.Cmd {
	if isDeviceAttributes(msg) {
		return h.start()
	}
	switch msg := msg.(type) {
	case backgroundMsg:
		h.look.LightBackground = !msg.dark
		return h.start()
	case answeredMsg:
		return h.start()
	case continuedMsg:
		if h.suspended {
			h.suspended = false
			return nil
		}
		return releasing(func() {})
	case resumedMsg:
		return tea.EnableMouseCellMotion // which bubbletea does not restore
	case tea.WindowSizeMsg:
		if msg.Width == 0 || msg.Height == 0 { // a serial line, or a bare pty
			msg = tea.WindowSizeMsg{Width: 80, Height: 24}
		}
		h.size = msg
		h.screen.forget() // shrinking and growing again can wipe part of it
		return h.forward(msg)
	case tea.KeyMsg:
		switch msg.Type {
		case tea.KeyCtrlC:
			return tea.Quit
		case tea.KeyCtrlZ:
			h.suspended = true
			return suspend()
		case tea.KeyCtrlL:
			return tea.ClearScreen
		}
	}
	return h.forward(msg)
}

func (h *host) start() tea.Cmd {
	if h.model != nil {
		return nil
	}
	theme, _ := themes.New(h.look) // Run has checked the name
	h.model = h.build(theme)
	cmds := []tea.Cmd{h.model.Init()}
	for _, msg := range h.early {
		cmds = append(cmds, h.forward(msg))
	}
	h.early = nil
	return tea.Batch(cmds...)
}

func (h *host) forward(msg tea.Msg) (cmd tea.Cmd) {
	if h.model == nil {
		h.early = append(h.early, msg)
		return nil
	}
	h.model, cmd = h.model.Update(msg)
	return cmd
}

// View hands the model's frame to the painter, and so leaves bubbletea nothing to draw.
func (h *host) View() string {
	defer h.rescue()
	answer := false
	switch h.last.(type) {
	case wakeMsg:
		return ""
	case tea.KeyMsg, tea.MouseMsg:
		answer = true
	}
	if h.model != nil && h.crash == nil {
		h.screen.show(frame{lines: layout.Lines(h.model.View()), width: h.size.Width, height: h.size.Height}, answer)
	}
	return ""
}

// releasing gives the terminal back while action runs, then sets it up afresh.
func releasing(action func()) tea.Cmd {
	return tea.Exec(interlude(action), func(error) tea.Msg { return resumedMsg{} })
}

// interlude is a function as a tea.ExecCommand.
type interlude func()

func (f interlude) Run() error        { f(); return nil }
func (interlude) SetStdin(io.Reader)  {}
func (interlude) SetStdout(io.Writer) {}
func (interlude) SetStderr(io.Writer) {}
