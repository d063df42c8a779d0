package screen

import (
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
}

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
	k.Short, k.Long = short, long
	return k
}

// The keys of the screens. Each means one thing everywhere, so a screen takes its keys from
// here, at most MostKeys at a time. The shell has tab, 1 to 6, u, b, w, e, t, ? and q.
var (
	Choose   = Key{"↑↓", "choose", "choose a line; page up and down, home and end go further", []string{"up", "down", "k", "j"}}
	Adjust   = Key{"←→", "adjust", "lower or raise it; with shift, by a big step", []string{"left", "right", "h", "l"}}
	Enter    = Key{"enter", "open", "act on what is chosen", []string{"enter"}}
	Back     = Key{"esc", "back", "go back", []string{"esc"}}
	NextPart = Key{"[ ]", "part", "the part before, or the next", []string{"[", "]"}}
	Find     = Key{"/", "find", "find by name", []string{"/"}}
	Sort     = Key{"s", "sort", "sort in another order", []string{"s"}}
	Pin      = Key{"p", "pin", "pin it in the model, or free it", []string{"p"}}
	LeaveOut = Key{"d", "leave out", "leave it out, or bring it back", []string{"d", "delete"}}
	Colour   = Key{"c", "colour", "colour by something else", []string{"c"}}
	Vary     = Key{"v", "vary", "show another of the same kind", []string{"v"}}
	More     = Key{"m", "more", "show or do more", []string{"m"}}
	Auto     = Key{"a", "auto", "back to the automatic value", []string{"a"}}
	Play     = Key{"space", "play", "play or stop", []string{" "}}
	Restart  = Key{"r", "again", "start again", []string{"r"}}
	Fix      = Key{"f", "fix", "apply the remedy", []string{"f"}}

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
