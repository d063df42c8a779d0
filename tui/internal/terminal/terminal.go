// Package terminal runs a full-screen bubbletea model, and spares it the ways
// in which terminals misbehave.
package terminal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/term"
	"github.com/muesli/termenv"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/noquery"
)

func init() { noquery.Restore() }

// ErrAbsent says that there is no terminal to draw on.
var ErrAbsent = errors.New("standard output is not a terminal")

// ErrDumb says that the terminal cannot move its cursor.
var ErrDumb = errors.New("TERM is dumb, so this terminal cannot draw a full screen: use another, or set TERM to its real kind, such as xterm-256color")

// Check returns ErrAbsent or ErrDumb unless out is a terminal that can be drawn on.
func Check(out io.Writer) error {
	file, ok := out.(*os.File)
	if !ok || !term.IsTerminal(file.Fd()) {
		return ErrAbsent
	}
	if os.Getenv("TERM") == "dumb" {
		return ErrDumb
	}
	return nil
}

// Run shows the model that build returns, until it quits, Ctrl-C is pressed or
// ctx ends. Run fills in look's Profile and LightBackground, and passes the theme
// to build, which is not called if the run ends before the background is known.
// If the terminal tells it too late for that, the model gets a ThemeMsg.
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
	colours := os.Getenv("COLORFGBG")
	look.LightBackground, look.UnknownBackground = !guessDark(colours), colours == ""
	screen, stopPainting := startPainter(out.(*os.File))
	defer stopPainting()
	options := []tea.ProgramOption{tea.WithOutput(screen), tea.WithFPS(1), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithoutSignalHandler()}
	input := &promptInput{File: os.Stdin}
	if term.IsTerminal(input.Fd()) { // otherwise bubbletea opens the terminal itself
		options = append(options, tea.WithInput(input))
	}
	h := &host{screen: screen, look: look, build: build}
	program := tea.NewProgram(h, options...)
	h.quit = program.Quit
	input.wake = func() { program.Send(wakeMsg{}) }
	defer context.AfterFunc(ctx, program.Quit)()
	job, stopWatching := watchJob(program.Send)
	defer stopWatching()
	h.job = job
	_, err := program.Run()
	switch {
	case h.crash != nil:
		return h.crash
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return fmt.Errorf("the terminal failed: %w", err)
	}
	return nil
}
