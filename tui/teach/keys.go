package teach

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
)

// keys drives both Update and the help.
var keys = struct {
	adjust, coarse, enter, answer, reset  key.Binding
	choose, open                          key.Binding
	next, number, back, theme, help, quit key.Binding
}{
	adjust: key.NewBinding(key.WithKeys("left", "right", "h", "l"), key.WithHelp("←→", "adjust")),
	coarse: key.NewBinding(key.WithKeys("shift+left", "shift+right", "H", "L", "ctrl+left", "ctrl+right"), key.WithHelp("shift+←→", "big step")),
	enter:  key.NewBinding(key.WithKeys(append(strings.Split("0123456789.", ""), "enter")...), key.WithHelp("0-9", "type a value")),
	answer: key.NewBinding(key.WithKeys(" ", "a"), key.WithHelp("space", "answer")),
	reset:  key.NewBinding(key.WithKeys("r"), key.WithHelp("r", "reset")),

	choose: key.NewBinding(key.WithKeys("up", "down", "k", "j"), key.WithHelp("↑↓", "choose")),
	open:   key.NewBinding(key.WithKeys("enter", " ", "right", "l", "tab", "pgdown"), key.WithHelp("enter", "open")),

	// A presenter's remote control sends the page keys.
	next:   key.NewBinding(key.WithKeys("tab", "shift+tab", "pgdown", "pgup"), key.WithHelp("tab", "lessons")),
	number: key.NewBinding(key.WithKeys("1", "2", "3", "4", "5", "6", "7"), key.WithHelp("1-7", "open by number")),
	back:   key.NewBinding(key.WithKeys("esc"), key.WithHelp("esc", "menu")),
	theme:  key.NewBinding(key.WithKeys("t"), key.WithHelp("t", "theme")),
	help:   key.NewBinding(key.WithKeys("?", "f1"), key.WithHelp("?", "help")),
	quit:   key.NewBinding(key.WithKeys("q"), key.WithHelp("q", "quit")),
}

func lessonKeys() []key.Binding {
	return []key.Binding{keys.adjust, keys.answer, keys.next, keys.back, keys.theme, keys.reset, keys.enter, keys.coarse}
}

func menuKeys() []key.Binding { return []key.Binding{keys.choose, keys.open, keys.number, keys.theme} }

func lastKeys() []key.Binding { return []key.Binding{keys.help, keys.quit} }
