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
	// answeredMsg says that the terminal has answered the last of the questions.
	answeredMsg struct{}
	// silentMsg ends the wait for those answers.
	silentMsg struct{}
	// expiredMsg ends the wait for more of a sequence, unless another key has come since.
	expiredMsg struct{ keysSeen int }
	// stopMsg says that something outside asks the process to stop.
	stopMsg struct{}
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
	job    jobControl
	quit   func()
	crash  error // a panic of the model's

	keys     keyFilter
	keysSeen int

	model     tea.Model
	theme     *themes.Theme // the one that the model was given
	early     []tea.Msg     // what arrived before the model was built
	last      tea.Msg
	suspended bool // by this program, which takes the terminal back by itself
}

// Init asks for the background colour, and then a question that nearly every
// terminal answers, so that silence on the first costs no wait.
func (h *host) Init() tea.Cmd {
	_, _ = io.WriteString(h.screen, ansi.RequestBackgroundColor+ansi.RequestPrimaryDeviceAttributes)
	h.keys.awaiting = true
	return tea.Tick(patience, func(time.Time) tea.Msg { return silentMsg{} })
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
		h.keysSeen++
		cmd := h.handleEach(h.keys.filter(msg))
		if wait, needed := h.keys.wait(); needed {
			expired := expiredMsg{h.keysSeen}
			cmd = tea.Batch(cmd, tea.Tick(wait, func(time.Time) tea.Msg { return expired }))
		}
		return h, cmd
	case expiredMsg:
		if msg.keysSeen != h.keysSeen {
			return h, nil
		}
		return h, h.handleEach(h.keys.expire())
	}
	return h, h.handle(msg)
}

func (h *host) handleEach(msgs []tea.Msg) tea.Cmd {
	var cmds []tea.Cmd
	for _, msg := range msgs {
		cmds = append(cmds, h.handle(msg))
	}
	return tea.Batch(cmds...)
}

func (h *host) handle(msg tea.Msg) tea.Cmd {
	if isDeviceAttributes(msg) {
		msg = answeredMsg{}
	}
	switch msg := msg.(type) {
	case backgroundMsg:
		return h.setBackground(!msg.dark)
	case answeredMsg:
		h.keys.awaiting = false
		return h.start()
	case silentMsg:
		return h.start()
	case stopMsg:
		return h.suspend()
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
			return h.suspend()
		case tea.KeyCtrlL:
			return tea.ClearScreen
		}
	}
	return h.forward(msg)
}

func (h *host) suspend() tea.Cmd {
	h.suspended = h.job.canResume()
	return h.job.suspend()
}

func (h *host) setBackground(light bool) tea.Cmd {
	changed := h.look.LightBackground != light || h.look.UnknownBackground && h.look.Name == themes.Projector
	h.look.LightBackground, h.look.UnknownBackground = light, false
	if h.model == nil || !changed {
		return h.start()
	}
	guessed := h.theme
	h.theme, _ = themes.New(h.look)
	return h.forward(ThemeMsg{guessed, h.theme})
}

func (h *host) start() tea.Cmd {
	if h.model != nil {
		return nil
	}
	h.theme, _ = themes.New(h.look) // Run has checked the name
	h.model = h.build(h.theme)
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
