// Package screentest runs one screen without the explorer's shell.
package screentest

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// Host holds a screen, and a worker that answers it. It records actions, and takes none.
type Host struct {
	Screen screen.Screen
	State  screen.State
	Size   screen.Area   // that of an 80 × 24 terminal at first
	Action screen.Action // the answer to the last key

	t      testing.TB
	worker *worker.Worker
}

// New shows a screen, and waits for all that it asks for.
func New(t testing.TB, shown screen.Screen, st *study.Study, settings engine.Settings) *Host {
	t.Helper()
	design, err := engine.NewDesign(t.Context(), st.Data)
	if err == nil {
		settings, err = settings.Resolve(st.Data)
	}
	if err != nil {
		t.Fatal(err)
	}
	h := &Host{Screen: shown, Size: screen.Area{Width: 80, Height: 21}, t: t, worker: worker.Start(t.Context(), design, worker.Options{})}
	t.Cleanup(h.worker.Close)
	h.State.Opened = &screen.Opened{Analysis: screen.Analysis{Options: st.Options}, Study: st, Design: design}
	h.State.Settings, h.State.Latest = settings, &worker.Snapshot{}
	h.State.Procedure.LearnBlend, h.State.Command = true, func() []string { return []string{"gpna"} }
	return h.Send(screen.Shown{})
}

// Send gives the screen a message, and waits for all that it then asks for.
func (h *Host) Send(msg tea.Msg) *Host {
	h.t.Helper()
	h.Action = h.Screen.Update(h.State, msg, h.Size)
	for range 2 { // what a screen asks for may depend on the fit
		h.State.Procedure.Settings = h.State.Settings
		h.Screen.Update(h.State, screen.Changed{}, h.Size)
		r := h.State.Request()
		h.State.AskMeasured(&r)
		h.Screen.Ask(h.State, &r)
		id := h.worker.Submit(r)
		for now := range h.worker.Snapshots() {
			if now.Crash != nil {
				h.t.Fatal(now.Crash)
			}
			if activity, _ := now.Pending(); now.ID == id && activity == "" {
				h.State.Latest, h.State.Shown = now, now.Fit
				break
			}
		}
	}
	h.Screen.Update(h.State, screen.Changed{}, h.Size)
	return h
}

// Press sends keys, which are named and set apart by spaces.
func (h *Host) Press(names string) *Host {
	h.t.Helper()
	for name := range strings.FieldsSeq(names) {
		h.Send(Key(name))
	}
	return h
}

// Key is the message of a key, such as "a", "enter" or "space".
func Key(name string) tea.KeyMsg {
	if name == "space" {
		return tea.KeyMsg{Type: tea.KeySpace, Runes: []rune{' '}}
	}
	for k := tea.KeyF20; k <= tea.KeyBackspace; k++ {
		if len(name) > 1 && k != tea.KeyRunes && k.String() == name {
			return tea.KeyMsg{Type: k}
		}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
}

// View draws the screen without colour, and checks its size.
func (h *Host) View() string {
	h.t.Helper()
	frame := h.Screen.View(h.State, themes.Plain(false), h.Size)
	if frame != layout.Fit(frame, h.Size.Width, h.Size.Height) {
		h.t.Fatalf("this is not %d × %d:\n%s", h.Size.Width, h.Size.Height, frame)
	}
	return frame
}

// Shows fails the test unless each text is on the screen.
func (h *Host) Shows(texts ...string) *Host {
	h.t.Helper()
	for _, text := range texts {
		if frame := h.View(); !strings.Contains(frame, text) {
			h.t.Fatalf("%q is not in:\n%s", text, frame)
		}
	}
	return h
}
