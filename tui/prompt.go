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

// prompt is a line being typed. It takes every key until enter or escape.
type prompt struct {
	input textinput.Model
	// changed, which may be nil, follows the typing. Escape gives it "".
	changed func(text string)
	// entered ends the prompt, unless it returns an error.
	entered func(text string) error
	hint    string // for the status line
}

func newPrompt(text, hint string, changed func(string), entered func(string) error) *prompt {
	input := textinput.New()
	input.CharLimit = 64
	input.Cursor.SetMode(cursor.CursorStatic) // blinking would keep an idle explorer awake
	input.KeyMap.Paste.SetEnabled(false)      // the terminal pastes; this would run a program
	input.Focus()
	input.SetValue(text)
	return &prompt{input, changed, entered, hint}
}

// press gives a key to the prompt.
func (s *session) press(msg tea.KeyMsg) {
	p := s.prompt
	switch msg.Type {
	case tea.KeyEnter:
		if err := p.entered(p.input.Value()); err != nil {
			s.fail(err)
			return
		}
		s.prompt = nil
	case tea.KeyEsc:
		p.input.Reset()
		s.prompt = nil
	default:
		p.input, _ = p.input.Update(msg) // a static cursor has no commands
		if text := p.input.Value(); text != report.Printable(text) {
			p.input.SetValue(report.Printable(text))
		}
	}
	if p.changed != nil {
		p.changed(p.input.Value())
	}
}

// view returns the text with its cursor, losing its start if it is wider than width.
func (p *prompt) view(theme *themes.Theme, width int) string {
	text, at := []rune(p.input.Value()+" "), p.input.Position()
	before := string(text[:at])
	before = ansi.TruncateLeft(before, layout.Width(before)+2-width, "")
	return theme.Strong.Render(before) + theme.Cursor.Render(string(text[at])) + theme.Strong.Render(string(text[at+1:]))
}
