package screen

import (
	"cmp"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/tui/internal/input"
)

// Key is one line of the help: a key, or a pair of opposite keys.
type Key struct {
	Label string // as it is shown
	// Short goes in the key line, unless it is empty, and Long in the help.
	Short, Long string
	Names       []string // as bubbletea calls them
	// defined is the Long that it had before any screen put it in its own words.
	defined string
}

func newKey(label, short, long string, names ...string) Key {
	return Key{Label: label, Short: short, Long: long, Names: names}
}

// Meaning is what the key does wherever it is, in the words of its definition. No two may share a name.
func (k Key) Meaning() string { return cmp.Or(k.defined, k.Long) }

// Is reports whether a message is a press of the key.
func (k Key) Is(msg tea.Msg) bool {
	press, ok := msg.(tea.KeyMsg)
	return ok && slices.Contains(k.Names, press.String())
}

// Direction is −1 for a press of the pair's backward key, +1 for its forward one and 0 for any other message.
func (k Key) Direction(msg tea.Msg) int {
	if !k.Is(msg) {
		return 0
	}
	return input.Direction(msg.(tea.KeyMsg))
}

// Saying returns the key under the words that suit one screen. Its meaning must stay the same.
func (k Key) Saying(short, long string) Key {
	k.Short, k.Long, k.defined = short, long, k.Meaning()
	return k
}

// The keys of the screens. Each means one thing everywhere, so any that two screens
// need is here. No screen has more than 20, with the shell's: tab, 1 to 6, u, b, w, e, t, ? and q.
var (
	Choose    = newKey("↑↓", "choose", "choose a line; page up and down, home and end go further", "up", "down", "k", "j")
	Adjust    = newKey("←→", "adjust", "lower or raise it; with shift, by a big step", "left", "right", "h", "l")
	Enter     = newKey("enter", "open", "act on what is chosen", "enter")
	Back      = newKey("esc", "back", "go back", "esc")
	NextPart  = newKey("[ ]", "part", "the part before, or the next", "[", "]")
	Find      = newKey("/", "find", "find by name", "/")
	Sort      = newKey("s", "sort", "sort in another order", "s")
	Pin       = newKey("p", "pin", "pin it in the model, or free it", "p")
	LeaveOut  = newKey("d", "leave out", "leave it out, or bring it back", "d", "delete")
	Colour    = newKey("c", "colour", "colour by something else", "c")
	Vary      = newKey("v", "vary", "show another of the same kind", "v")
	More      = newKey("m", "more", "show or do more", "m")
	Auto      = newKey("a", "auto", "back to the automatic value", "a")
	Play      = newKey("space", "play", "play or stop", " ")
	Restart   = newKey("r", "again", "start again", "r")
	Fix       = newKey("f", "fix", "apply the remedy", "f")
	KeepModel = newKey("+", "keep model", "keep the model on screen under a name, to compare others with", "+", "=")

	// These go with Adjust and Choose, and need no line of their own.
	Leap = Key{Names: []string{"shift+left", "shift+right", "H", "L", "ctrl+left", "ctrl+right"}}
	page = Key{Names: []string{"pgup", "pgdown"}}
	ends = Key{Names: []string{"home", "end", "g", "G"}}
)

// MostKeys leaves room for the shell's among the 20 that a user is asked to know.
const MostKeys = 11

// Scrolled returns the lines by which a key or the wheel moves down something of which a page is shown.
func Scrolled(msg tea.Msg, pageLines int) int {
	const far = 1 << 30
	if mouse, ok := msg.(tea.MouseMsg); ok {
		return input.Wheel(mouse)
	}
	return Choose.Direction(msg) + pageLines*page.Direction(msg) + far*ends.Direction(msg)
}
