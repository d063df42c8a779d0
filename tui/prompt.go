package tui

import (
	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// prompt is a line being typed. Its owner ends it on enter or escape.
type prompt struct {
	input textinput.Model
	hint  string // for the status line
}

func newPrompt(text, hint string) *prompt {
	input := textinput.New()
	input.CharLimit = 64
	input.Cursor.SetMode(cursor.CursorStatic) // blinking would keep an idle explorer awake
	input.KeyMap.Paste.SetEnabled(false)      // the terminal pastes; this would run a program
	input.Focus()
	input.SetValue(text)
	return &prompt{input, hint}
}

func (p *prompt) text() string { return p.input.Value() }

func (p *prompt) edit(msg tea.KeyMsg) {
	p.input, _ = p.input.Update(msg) // a static cursor has no commands
	if text := p.text(); text != report.Printable(text) {
		p.input.SetValue(report.Printable(text))
	}
}

// view returns the text with its cursor, losing its start if it is wider than width.
func (p *prompt) view(theme *themes.Theme, width int) string {
	text, at := []rune(p.text()+" "), p.input.Position()
	before := string(text[:at])
	before = ansi.TruncateLeft(before, layout.Width(before)+2-width, "")
	return theme.Strong.Render(before) + theme.Cursor.Render(string(text[at])) + theme.Strong.Render(string(text[at+1:]))
}
