package terminal

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// backgroundMsg is the terminal's answer about its background colour.
type backgroundMsg struct{ dark bool }

// keyFilter mends bubbletea's keys. Fast typing arrives as one message, and
// both a terminal's answers and mouse reports cut in two arrive as if typed.
type keyFilter struct {
	// opener is '[' inside a control sequence, ']' inside an answer, and otherwise 0.
	opener rune
	body   []rune
	// escaped is set after a lone escape, which may have been the start of a sequence.
	escaped bool
}

// longestSequence bounds what is swallowed after Alt-[ or Alt-] is really typed.
const longestSequence = 32

var mouseReport = regexp.MustCompile(`\[?<\d+;\d+;\d+[Mm]`)

// filter returns the single keys in a message, and any answer that it completes.
func (f *keyFilter) filter(key tea.KeyMsg) (msgs []tea.Msg) {
	escaped := f.escaped
	f.escaped = key.Type == tea.KeyEsc
	switch text := key.String(); {
	case text == "alt+[" || text == "alt+]":
		f.opener, f.body = key.Runes[0], nil
		return nil
	case f.opener == ']' && (text == `alt+\` || text == "ctrl+g"):
		f.opener = 0
		if colour, ok := strings.CutPrefix(string(f.body), "11;"); ok {
			return []tea.Msg{backgroundMsg{isDark(colour)}}
		}
		return nil
	case key.Type != tea.KeyRunes || key.Paste || key.Alt:
		f.opener = 0
		return []tea.Msg{key}
	}

	text := string(key.Runes)
	if escaped && len(text) > 1 && text[0] == '[' {
		f.opener, f.body, text = '[', nil, text[1:]
	}
	if f.opener == 0 {
		text = mouseReport.ReplaceAllString(text, "")
	}
	for _, r := range text {
		if !f.swallow(r) {
			msgs = append(msgs, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		}
	}
	return msgs
}

// swallow reports whether r belongs to a sequence.
func (f *keyFilter) swallow(r rune) bool {
	if f.opener == ']' && len(f.body) == 0 && r != '1' {
		f.opener = 0 // not an answer to our question
	}
	if f.opener == 0 {
		return false
	}
	f.body = append(f.body, r)
	if final := f.opener == '[' && r >= '@'; final || len(f.body) > longestSequence {
		f.opener = 0
	}
	return true
}

// isDeviceAttributes recognises the answer ESC [ ? … c, which bubbletea
// delivers as a private type that prints the bytes in decimal.
func isDeviceAttributes(msg tea.Msg) bool {
	sequence, ok := msg.(fmt.Stringer)
	return ok && strings.HasPrefix(sequence.String(), "?CSI[63 ") && strings.HasSuffix(sequence.String(), " 99]?")
}

// isDark judges a colour such as rgb:ffff/ffff/dddd by its luma.
func isDark(colour string) bool {
	parsed := ansi.XParseColor(colour)
	if parsed == nil {
		return true
	}
	r, g, b, _ := parsed.RGBA()
	return 299*r+587*g+114*b < 1000*0x8000
}

// guessDark reads COLORFGBG, which some terminals set to palette numbers such as "0;15".
func guessDark(colours string) bool {
	background, err := strconv.Atoi(colours[strings.LastIndex(colours, ";")+1:])
	return err != nil || (background != 7 && background != 15)
}
