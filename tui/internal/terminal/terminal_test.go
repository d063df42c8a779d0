package terminal

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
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
		"[l l l]":      {typed("lll")},
		"[[0.5]]":      {{Type: tea.KeyRunes, Runes: []rune("0.5"), Paste: true}},
		"[q]":          {alt("["), typed("<32;39;17Mq")},
		"[w]":          {alt("["), typed("<32;3"), typed("9;17M"), typed("w")},
		"[u]":          {escape, typed("[<32;39;17Mu")},
		"[a b]":        {typed("a<0;1;2mb")},
		"[{false} x]":  {alt("]"), typed("11;rgb:ffff/ffff/dddd"), alt(`\`), typed("x")},
		"[{true}]":     {alt("]"), typed("11;rgb:00"), typed("00/2b2b/3636"), bell},
		"[up esc q]":   {escape, typed("["), typed("A"), escape, typed("q")},
		"[alt+] q up]": {alt("]"), typed("q"), {Type: tea.KeyUp}},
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

// keysOf returns the keys that bubbletea makes of one read of a reply.
func keysOf(piece string) (keys []tea.KeyMsg) {
	for _, part := range regexp.MustCompile(`\x1b[^\x1b]?|\a|[^\x1b\a]+`).FindAllString(piece, -1) {
		switch {
		case part == "\x1b":
			keys = append(keys, tea.KeyMsg{Type: tea.KeyEsc})
		case part == "\a":
			keys = append(keys, tea.KeyMsg{Type: tea.KeyCtrlG})
		case part[0] == '\x1b':
			keys = append(keys, alt(part[1:]))
		default:
			keys = append(keys, typed(part))
		}
	}
	return keys
}

func TestAReplyIsNeverTakenForKeysWhereverItIsCut(t *testing.T) {
	for _, end := range []string{"\a", "\x1b\\"} {
		reply := "\x1b]11;rgb:fefe/ffff/dddd" + end + "\x1b[?62;4;22c"
		for first := range len(reply) {
			for second := first; second < len(reply); second++ {
				f := keyFilter{awaiting: true}
				var got []tea.Msg
				for _, piece := range []string{reply[:first], reply[first:second], reply[second:], "q"} {
					for _, key := range keysOf(piece) {
						got = append(got, f.filter(key)...)
					}
				}
				if want := []tea.Msg{backgroundMsg{false}, answeredMsg{}, typed("q")}; !reflect.DeepEqual(got, want) {
					t.Fatalf("cut at %d and %d, it gave %v", first, second, got)
				}
			}
		}
	}
}

func TestAnEscapeThatWaitedInVainIsAKey(t *testing.T) {
	for _, c := range []struct {
		awaiting    bool
		after, want string
	}{
		{false, "[A", "[esc [ A]"},
		{true, "[A", "[esc [ A]"},
		{true, "]11;rgb:0/0/0\aq", "[esc {true} q]"},
	} {
		f := keyFilter{awaiting: c.awaiting}
		got := append(f.filter(tea.KeyMsg{Type: tea.KeyEsc}), f.expire()...)
		for _, key := range keysOf(c.after) {
			got = append(got, f.filter(key)...)
		}
		if fmt.Sprint(got) != c.want {
			t.Errorf("%+v gave %v", c, got)
		}
	}
}

func TestNeedsASCII(t *testing.T) {
	for environment, want := range map[string]bool{
		"": false, "LANG=en_GB.UTF-8": false, "LC_CTYPE=UTF-8 LANG=C": false, "LANG=C.utf8 TERM=vte-256color": false,
		"LANG=C": true, "LC_ALL=POSIX LANG=C.UTF-8": true, "LANG=de_DE.ISO-8859-1": true, "TERM=linux LANG=C.UTF-8": true, "TERM=vt220": true,
	} {
		for _, setting := range strings.Fields("TERM= LANG= LC_ALL= LC_CTYPE= " + environment) {
			name, value, _ := strings.Cut(setting, "=")
			t.Setenv(name, value)
		}
		if NeedsASCII() != want {
			t.Errorf("with %q, it is %v", environment, !want)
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
