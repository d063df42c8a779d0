package screen

import (
	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Prompt is a line being typed. Its owner ends it on enter or escape.
type Prompt struct {
	input textinput.Model
	Hint  string // for the status line
}

// NewPrompt starts with some text.
func NewPrompt(text, hint string) *Prompt {
	input := textinput.New()
	input.CharLimit = 512
	input.Cursor.SetMode(cursor.CursorStatic) // blinking would keep an idle explorer awake
	input.KeyMap.Paste.SetEnabled(false)      // the terminal pastes; this would run a program
	input.Focus()
	input.SetValue(text)
	return &Prompt{input, hint}
}

// Text is what has been typed.
func (p *Prompt) Text() string { return p.input.Value() }

// Edit obeys a key.
func (p *Prompt) Edit(msg tea.KeyMsg) {
	p.input, _ = p.input.Update(msg) // a static cursor has no commands
	if text := p.Text(); text != report.Printable(text) {
		p.input.SetValue(report.Printable(text))
	}
}

// View returns the text with its cursor, losing its start if it is wider than width.
func (p *Prompt) View(theme *themes.Theme, width int) string {
	text, at := []rune(p.Text()+" "), p.input.Position()
	before := string(text[:at])
	before = ansi.TruncateLeft(before, layout.Width(before)+2-width, "")
	return theme.Strong.Render(before) + theme.Cursor.Render(string(text[at])) + theme.Strong.Render(string(text[at+1:]))
}
