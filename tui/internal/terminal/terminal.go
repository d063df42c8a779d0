// Package terminal runs a full-screen bubbletea model, and spares it the ways
// in which terminals misbehave.
package terminal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/muesli/termenv"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/noquery"
)

func init() { noquery.Restore() }

// ErrAbsent says that there is no terminal to draw on.
var ErrAbsent = errors.New("standard output is not a terminal")

// Check returns ErrAbsent unless out is a terminal.
func Check(out io.Writer) error {
	file, ok := out.(*os.File)
	if !ok || !term.IsTerminal(file.Fd()) {
		return ErrAbsent
	}
	return nil
}

// patience is how long the first frame waits for a terminal that answers nothing.
const patience = 250 * time.Millisecond

// Run shows the model that build returns, until it quits, Ctrl-C is pressed or
// ctx ends. Run fills in look's Profile and LightBackground, and passes the theme
// to build, which is not called if the run ends before the background is known.
//
// The model gets one key in each message, except for pasted text. Run handles
// Ctrl-C and Ctrl-Z itself, and restores the terminal even after a panic.
func Run(ctx context.Context, out io.Writer, look themes.Options, build func(*themes.Theme) tea.Model) error {
	defer spareProcessors()()
	if err := Check(out); err != nil {
		return err
	}
	if _, err := themes.New(look); err != nil {
		return err
	}
	// Under NO_COLOR the theme drops the colours, and still needs bold and reverse.
	look.Profile = min(termenv.NewOutput(out, termenv.WithTTY(true)).ColorProfile(), termenv.ANSI)
	look.LightBackground = !guessDark(os.Getenv("COLORFGBG"))
	screen, stopPainting := startPainter(out.(*os.File))
	defer stopPainting()
	options := []tea.ProgramOption{tea.WithOutput(screen), tea.WithFPS(1), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithoutSignalHandler()}
	input := &promptInput{File: os.Stdin}
	if term.IsTerminal(input.Fd()) { // otherwise bubbletea opens the terminal itself
		options = append(options, tea.WithInput(input))
	}
	program := tea.NewProgram(&host{screen: screen, look: look, build: build}, options...)
	input.wake = func() { program.Send(wakeMsg{}) }
	defer context.AfterFunc(ctx, program.Quit)()
	defer onContinue(func() { program.Send(continuedMsg{}) })()
	_, err := program.Run()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return fmt.Errorf("the terminal failed: %w", err)
	}
	return nil
}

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

func (h *host) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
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
	answer := false
	switch h.last.(type) {
	case wakeMsg:
		return ""
	case tea.KeyMsg, tea.MouseMsg:
		answer = true
	}
	if h.model != nil {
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
