package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/tui/internal/input"
)

func bind(label, description string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, description))
}

// described returns a binding under other words, for a screen where it does something more particular.
func described(binding key.Binding, description string) key.Binding {
	binding.SetHelp(binding.Help().Key, description)
	return binding
}

// keys drives both Update and the help. One binding holds a pair of opposite keys.
var keys = struct {
	vertical, horizontal, coarse, page, ends, enter, back key.Binding

	number, auto, zero, undo, redo                        key.Binding
	lists, replay, pin, leaveOut, sort, filter            key.Binding
	pair, class, nextView, sizeMap, suggestion, exchanges key.Binding
	cell, heldOut, best, axis, nested, solver             key.Binding

	screen, write, report, open, theme, suspend, help, quit key.Binding
}{
	vertical:   bind("↑↓", "choose", "up", "down", "k", "j"),
	horizontal: bind("←→", "adjust", "left", "right", "h", "l"),
	coarse:     bind("shift+←→", "big step", "shift+left", "shift+right", "H", "L", "ctrl+left", "ctrl+right"),
	page:       bind("pgup/pgdn", "page", "pgup", "pgdown"),
	ends:       bind("home/end", "first, last", "home", "end", "g", "G"),
	enter:      bind("enter", "type", "enter"),
	back:       bind("esc", "back", "esc"),

	number: bind("0-9", "type a value", strings.Split("0123456789.", "")...),
	auto:   bind("a", "auto", "a"),
	zero:   bind("home", "lowest value", "home"),
	undo:   bind("u/U", "undo", "u"),
	redo:   key.NewBinding(key.WithKeys("U", "ctrl+r")),

	lists:    bind("x/z", "features", "x", "z"),
	replay:   bind("r", "replay", "r"),
	pin:      bind("p", "pin", "p"),
	leaveOut: bind("d", "leave out", "d", "delete"),
	sort:     bind("s", "sort", "s"),
	filter:   bind("/", "find", "/"),

	heldOut:    bind("v", "held out or training", "v"),
	pair:       bind("p", "pair", "p"),
	class:      bind("c", "class", "c"),
	nextView:   bind("v", "other views", "v"),
	sizeMap:    bind("m", "map of sizes", "m"),
	suggestion: bind("B", "suggestion", "B"),
	exchanges:  bind("E", "exchanges", "E"),
	cell:       bind("arrows", "cell", "up", "down", "left", "right"),
	best:       bind("b", "best", "b"),
	axis:       bind("c", "path over c or s", "c"),
	nested:     bind("n", "nested estimate", "n"),
	solver:     bind("p", "paper or refined", "p"),

	screen:  bind("tab", "screens", "shift+tab", "tab"),
	write:   bind("w", "write", "w"),
	report:  bind("e", "report", "e"),
	open:    bind("o", "open", "o"),
	theme:   bind("t", "theme", "t"),
	suspend: bind("ctrl+z", "suspend", "ctrl+z"),
	help:    bind("?", "help", "?", "f1"),
	quit:    bind("q", "quit", "q"),
}

// keyIndex returns where a key stands in a binding, or −1.
func keyIndex(msg tea.KeyMsg, binding key.Binding) int {
	return slices.Index(binding.Keys(), msg.String())
}

// direction is −1 for a binding's backward keys, +1 for its forward ones and 0 for any other key.
func direction(msg tea.KeyMsg, binding key.Binding) int {
	if key.Matches(msg, binding) {
		return input.Direction(msg)
	}
	return 0
}

// scrolled returns the lines by which a key or the wheel moves down something of which a page is shown.
func scrolled(msg tea.Msg, page int) int {
	const far = 1 << 30
	switch msg := msg.(type) {
	case tea.KeyMsg:
		return direction(msg, keys.vertical) + page*direction(msg, keys.page) + far*direction(msg, keys.ends)
	case tea.MouseMsg:
		return input.Wheel(msg)
	}
	return 0
}
