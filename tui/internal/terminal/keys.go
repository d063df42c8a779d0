package terminal

import (
	"regexp"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// keyFilter mends bubbletea's keys. Fast typing arrives as one message, and a
// terminal's reply, or any sequence that is cut in pieces, arrives as if typed.
type keyFilter struct {
	// awaiting is whether a reply is still due.
	awaiting bool
	// sequence is the start of one, and held the keys in it that have not been passed on.
	sequence string
	held     []tea.Msg
	// stale is set once the wait for more has run out. Only a reply can then go on.
	stale bool
}

// How long an escape waits for the rest of a sequence before it counts as a key.
const (
	escapeWait = 25 * time.Millisecond
	replyWait  = 300 * time.Millisecond
)

// longestSequence bounds what is swallowed after something that only looked like one.
const longestSequence = 128

var (
	// undecided could still be keys. The others could not, and so wait for their end however long it takes.
	undecided    = regexp.MustCompile(`^\x1b[\[\]]?$`)
	partReply    = regexp.MustCompile(`^\x1b(\[\?[\d;]*|\](11?|11;[[:xdigit:]rgb:/#]*\x1b?))$`)
	partControl  = regexp.MustCompile(`^\x1b\[[0-?]+$`)
	colourReply  = regexp.MustCompile(`^\x1b\]11;(.*)(\a|\x1b\\)$`)
	deviceReply  = regexp.MustCompile(`^\x1b\[\?[\d;]*c$`)
	wholeControl = regexp.MustCompile(`^\x1b\[[0-?]*[@-~]$`)
	strayMouse   = regexp.MustCompile(`\[?<\d+;\d+;\d+[Mm]`)
	arrows       = map[string]tea.KeyType{"\x1b[A": tea.KeyUp, "\x1b[B": tea.KeyDown, "\x1b[C": tea.KeyRight, "\x1b[D": tea.KeyLeft}
)

// filter returns the single keys in a message, and any reply that it completes.
func (f *keyFilter) filter(key tea.KeyMsg) (msgs []tea.Msg) {
	if key.Type != tea.KeyRunes || key.Paste || key.Alt {
		return f.take(key)
	}
	text := string(key.Runes)
	if f.sequence == "" {
		text = strayMouse.ReplaceAllString(text, "")
	}
	for _, r := range text {
		msgs = append(msgs, f.take(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})...)
	}
	return msgs
}

func (f *keyFilter) take(key tea.KeyMsg) []tea.Msg {
	sent := bytesOf(key)
	text := f.sequence + sent
	switch {
	case sent == "" || len(text) > longestSequence:
	case undecided.MatchString(text):
		f.sequence, f.held = text, append(f.held, key)
		return nil
	case partReply.MatchString(text), !f.stale && partControl.MatchString(text):
		f.sequence, f.held = text, nil
		return nil
	case colourReply.MatchString(text):
		return f.finish(backgroundMsg{isDark(colourReply.FindStringSubmatch(text)[1])})
	case deviceReply.MatchString(text):
		return f.finish(answeredMsg{})
	case !f.stale && wholeControl.MatchString(text):
		if arrow, ok := arrows[text]; ok {
			return f.finish(tea.KeyMsg{Type: arrow})
		}
		return f.finish()
	}
	if f.sequence == "" {
		return []tea.Msg{key}
	}
	return append(f.finish(f.held...), f.take(key)...)
}

// finish ends the sequence, with the messages that stand for it.
func (f *keyFilter) finish(msgs ...tea.Msg) []tea.Msg {
	*f = keyFilter{awaiting: f.awaiting}
	return msgs
}

// wait returns how soon to call expire, which is needless unless keys are held.
func (f *keyFilter) wait() (_ time.Duration, needed bool) {
	if f.awaiting {
		return replyWait, len(f.held) > 0
	}
	return escapeWait, len(f.held) > 0
}

// expire passes on the held keys. A reply that is slower still costs those, but not the rest of itself.
func (f *keyFilter) expire() (keys []tea.Msg) {
	if !f.awaiting {
		return f.finish(f.held...)
	}
	keys, f.held, f.stale = f.held, nil, true
	return keys
}

// bytesOf returns what the terminal sent for a key, or "" for one that is in no sequence.
func bytesOf(key tea.KeyMsg) string {
	var text string
	switch {
	case key.Type == tea.KeyRunes && !key.Paste:
		text = string(key.Runes)
	case key.Type == tea.KeyEsc:
		text = "\x1b"
	case key.Type == tea.KeyCtrlG:
		text = "\a"
	default:
		return ""
	}
	if key.Alt {
		return "\x1b" + text
	}
	return text
}
