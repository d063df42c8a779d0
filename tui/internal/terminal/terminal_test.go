package terminal

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

func typed(text string) tea.KeyMsg { return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text)} }
func alt(text string) tea.KeyMsg {
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Alt: true}
}

func TestKeyFilter(t *testing.T) {
	escape, bell := tea.KeyMsg{Type: tea.KeyEsc}, tea.KeyMsg{Type: tea.KeyCtrlG}
	for want, keys := range map[string][]tea.KeyMsg{
		"[l l l]":     {typed("lll")},
		"[[0.5]]":     {{Type: tea.KeyRunes, Runes: []rune("0.5"), Paste: true}},
		"[q]":         {alt("["), typed("<32;39;17Mq")},
		"[w]":         {alt("["), typed("<32;3"), typed("9;17M"), typed("w")},
		"[esc u]":     {escape, typed("[<32;39;17Mu")},
		"[a b]":       {typed("a<0;1;2mb")},
		"[{false} x]": {alt("]"), typed("11;rgb:ffff/ffff/dddd"), alt(`\`), typed("x")},
		"[{true}]":    {alt("]"), typed("11;rgb:00"), typed("00/2b2b/3636"), bell},
		"[q up]":      {alt("]"), typed("q"), {Type: tea.KeyUp}},
	} {
		var f keyFilter
		var got []tea.Msg
		for _, key := range keys {
			got = append(got, f.filter(key)...)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%v gave %v, want %v", keys, got, want)
		}
	}
}

func TestGuessDark(t *testing.T) {
	for colours, want := range map[string]bool{"": true, "15;0": true, "0;15": false, "0;default;7": false, "7;default": true} {
		if guessDark(colours) != want {
			t.Errorf("COLORFGBG=%q: dark is %v", colours, !want)
		}
	}
}

func TestPainterWritesOnlyChangedLinesAndOnlyOnTheAlternateScreen(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "terminal"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	p := &painter{terminal: file}
	paint := func(lines ...string) { p.paint(frame{lines: lines, width: 3, height: 2, number: 2}) }
	paint("too", "soon")
	io.WriteString(p, ansi.SetModeAltScreenSaveCursor)
	paint("a", "long")
	io.WriteString(p, ansi.CursorHomePosition+" ")
	paint("b", "long")
	p.paint(frame{lines: []string{"old"}, width: 3, height: 2, number: 1})
	io.WriteString(p, ansi.ResetModeAltScreenSaveCursor)
	paint("too", "late")

	top := ansi.CursorPosition(1, 1)
	want := ansi.SetModeAltScreenSaveCursor + top + "a  " + ansi.CursorPosition(1, 2) + "lon" + top + "b  " + ansi.ResetModeAltScreenSaveCursor
	if got, _ := os.ReadFile(file.Name()); string(got) != want {
		t.Errorf("it wrote %q, want %q", got, want)
	}
}
