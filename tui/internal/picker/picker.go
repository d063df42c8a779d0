// Package picker asks for one of a list of things. A search narrows the list.
package picker

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Item is one choice.
type Item struct{ Name, Description string }

var keys = struct{ up, down, page, pick, erase, narrow key.Binding }{
	up:     key.NewBinding(key.WithKeys("up")),
	down:   key.NewBinding(key.WithKeys("down")),
	page:   key.NewBinding(key.WithKeys("pgup", "pgdown")),
	pick:   key.NewBinding(key.WithKeys("enter")),
	erase:  key.NewBinding(key.WithKeys("backspace")),
	narrow: key.NewBinding(key.WithKeys("/")),
}

// Model is a question and its choices.
type Model struct {
	title, text string
	items       []Item

	finding     bool
	filter      []rune
	shown       []int // the items that match
	cursor, top int
	firstLine   int // of the items, in the last View
}

// New returns a picker. The text goes above the choices.
func New(title, text string, items []Item) *Model {
	m := &Model{title: title, text: text, items: items}
	m.narrow(nil)
	return m
}

// Find begins the search.
func (m *Model) Find() { m.finding = true }

// Finding reports whether letters, and escape, go to the filter.
func (m *Model) Finding() bool { return m.finding }

// Update handles a key or the mouse, and returns the item that it picked, if any.
func (m *Model) Update(msg tea.Msg) (item int, picked bool) {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		picked = key.Matches(msg, keys.pick)
		m.press(msg)
	case tea.MouseMsg:
		row := m.top + msg.Y - m.firstLine
		m.move(input.Wheel(msg))
		if input.Clicked(msg) && row >= m.top && row < len(m.shown) {
			m.cursor, picked = row, true
		}
	}
	if !picked || len(m.shown) == 0 {
		return 0, false
	}
	return m.shown[m.cursor], true
}

func (m *Model) press(msg tea.KeyMsg) {
	const page = 10
	switch text := msg.String(); {
	case m.finding && (msg.Type == tea.KeyRunes || msg.Type == tea.KeySpace):
		m.narrow(append(m.filter, slices.DeleteFunc(slices.Clone(msg.Runes), func(r rune) bool { return !unicode.IsPrint(r) })...))
	case m.finding && msg.Type == tea.KeyEsc:
		m.finding = false
		m.narrow(nil)
	case key.Matches(msg, keys.erase) && len(m.filter) > 0:
		m.narrow(m.filter[:len(m.filter)-1])
	case key.Matches(msg, keys.narrow):
		m.finding = true
	case key.Matches(msg, keys.up) || text == "k":
		m.move(-1)
	case key.Matches(msg, keys.down) || text == "j":
		m.move(1)
	case key.Matches(msg, keys.page) && msg.Type == tea.KeyPgUp:
		m.move(-page)
	case key.Matches(msg, keys.page):
		m.move(page)
	case msg.Type == tea.KeyHome:
		m.move(-len(m.shown))
	case msg.Type == tea.KeyEnd:
		m.move(len(m.shown))
	}
}

func (m *Model) move(rows int) { m.cursor = max(min(m.cursor+rows, len(m.shown)-1), 0) }

func (m *Model) narrow(filter []rune) {
	m.filter, m.shown, m.cursor = filter, nil, 0
	part := strings.ToLower(string(filter))
	for k, item := range m.items {
		if strings.Contains(strings.ToLower(item.Name), part) {
			m.shown = append(m.shown, k)
		}
	}
}

// View returns exactly width by height cells.
func (m *Model) View(theme *themes.Theme, width, height int) string {
	lines := []string{""}
	for _, line := range layout.Wrap(theme.Muted.Render(m.text), width-6) {
		lines = append(lines, "  "+line)
	}
	if m.text != "" {
		lines = append(lines[:min(len(lines), max(height/2, 1))], "")
	}
	m.firstLine = 1 + len(lines)
	room := max(height-m.firstLine-1, 1)
	m.top = max(min(m.top, m.cursor, len(m.shown)-room), m.cursor-room+1, 0)

	visible, nameWidth := m.shown[m.top:min(m.top+room, len(m.shown))], 0
	for _, k := range visible {
		nameWidth = min(max(nameWidth, layout.Width(m.items[k].Name)), width/2)
	}
	names := make([]string, len(visible))
	for row, k := range visible {
		names[row] = theme.Spell(m.items[k].Name)
	}
	names = layout.Names(theme, names, nameWidth)
	for row, k := range visible {
		pointer, style := " ", theme.Text
		if m.top+row == m.cursor {
			pointer, style = theme.Accent.Render(theme.Glyphs.Pointer), theme.Cursor
		}
		name := style.Render(" " + layout.Cell(theme, names[row], nameWidth) + " ")
		lines = append(lines, layout.Truncate(theme, " "+pointer+name+" "+theme.Muted.Render(m.items[k].Description), width-3))
	}
	box := layout.Box{Title: m.title, Note: fmt.Sprintf("%d of %d", min(m.cursor+1, len(m.shown)), len(m.shown))}
	if m.finding {
		box.Footer = theme.Accent.Render("/"+string(m.filter)) + theme.Cursor.Render(" ")
	}
	return box.Render(theme, width, height, strings.Join(lines, "\n"))
}
