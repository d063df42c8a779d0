package screen

import (
	"cmp"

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
	// Default is shown while nothing is typed, and is then the Text.
	Default string
}

// NewPrompt starts with some text.
func NewPrompt(text, hint string) *Prompt {
	input := textinput.New()
	input.CharLimit = 512
	input.Cursor.SetMode(cursor.CursorStatic) // blinking would keep an idle explorer awake
	input.KeyMap.Paste.SetEnabled(false)      // the terminal pastes; this would run a program
	input.Focus()
	input.SetValue(text)
	return &Prompt{input: input, Hint: hint}
}

// Text is what has been typed.
func (p *Prompt) Text() string { return cmp.Or(p.input.Value(), p.Default) }

// Edit obeys a key.
func (p *Prompt) Edit(msg tea.KeyMsg) {
	p.input, _ = p.input.Update(msg) // a static cursor has no commands
	if text := p.input.Value(); text != report.Printable(text) {
		p.input.SetValue(report.Printable(text))
	}
}

// View returns the text with its cursor, losing its start if it is wider than width.
func (p *Prompt) View(theme *themes.Theme, width int) string {
	text, at, style := []rune(p.Text()+" "), p.input.Position(), theme.Strong
	if p.input.Value() == "" {
		style = theme.Muted
	}
	before := string(text[:at])
	before = ansi.TruncateLeft(before, layout.Width(before)+2-width, "")
	return theme.Strong.Render(before) + theme.Cursor.Render(string(text[at])) + style.Render(string(text[at+1:]))
}
