//go:build linux

package terminal

import (
	"bytes"
	"errors"
	"io"
	"os"
	"reflect"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/creack/pty"

	"github.com/gpna/gpna/themes"
)

// brokenModel panics in the method that it names.
type brokenModel string

func (m brokenModel) enter(method string) {
	if string(m) == method {
		panic("this test means to panic")
	}
}

func (m brokenModel) Init() tea.Cmd                       { m.enter("Init"); return func() tea.Msg { return "go" } }
func (m brokenModel) Update(tea.Msg) (tea.Model, tea.Cmd) { m.enter("Update"); return m, nil }
func (m brokenModel) View() string                        { m.enter("View"); return "" }

func TestAPanicRestoresTheTerminal(t *testing.T) {
	for _, method := range []string{"Init", "Update", "View"} {
		t.Run(method, func(t *testing.T) { wantRestored(t, brokenModel(method)) })
	}
}

func wantRestored(t *testing.T, model tea.Model) {
	master, tty, err := pty.Open()
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	defer master.Close()
	t.Setenv("TERM", "xterm")
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = tty
	before, _ := term.GetState(tty.Fd())

	err = Run(t.Context(), tty, themes.Options{}, func(*themes.Theme) tea.Model { return model })
	after, _ := term.GetState(tty.Fd())
	tty.Close()
	written, _ := io.ReadAll(master) // which ends with an error once the other side is closed
	if !errors.Is(err, tea.ErrProgramPanic) || !reflect.DeepEqual(before, after) || !bytes.Contains(written, []byte(ansi.ResetModeAltScreenSaveCursor)) {
		t.Errorf("it returned %v, wrote %q and changed the modes from %v to %v", err, written, before, after)
	}
}
