// Package teach is the screens of gpna teach: a menu, and short lessons that
// each have a slider, a question and its answer. Package lesson computes what they show.
package teach

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/chrome"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/slider"
	"github.com/gpna/gpna/tui/internal/terminal"
)

// Run takes over the terminal, and opens at a place in Lessons or at Menu.
func Run(ctx context.Context, out io.Writer, look themes.Options, first int) error {
	lessons, stop := context.WithCancel(ctx)
	defer stop()
	return terminal.Run(ctx, out, look, func(theme *themes.Theme) tea.Model { return newModel(lessons, theme, first) })
}

// page is a lesson and what the class has done to it.
type page struct {
	Lesson
	requested bool
	stage     *stage // nil until it has been worked out
	err       error
	slider    slider.Model
	revealed  bool
}

type loadedMsg struct {
	page  int
	stage *stage
	err   error
}

type model struct {
	ctx           context.Context
	theme         *themes.Theme
	width, height int

	pages  []page
	chosen int
	inMenu bool
	help   bool

	dragging bool
	typing   bool
	typed    string
	notice   string // until the next key
}

func newModel(ctx context.Context, theme *themes.Theme, first int) *model {
	m := &model{ctx: ctx, theme: theme, chosen: max(first, 0), inMenu: first == Menu}
	for _, l := range Lessons() {
		m.pages = append(m.pages, page{Lesson: l})
	}
	return m
}

func (m *model) page() *page { return &m.pages[m.chosen] }

func (m *model) Init() tea.Cmd {
	if m.inMenu {
		return nil
	}
	return m.open(m.chosen)
}

// open shows a lesson, and the first time works it out in the background.
func (m *model) open(k int) tea.Cmd {
	m.chosen, m.inMenu, m.dragging = k, false, false
	p := m.page()
	if p.requested {
		return nil
	}
	p.requested = true
	ctx, load := m.ctx, p.load
	return func() tea.Msg {
		stage, err := load(ctx)
		return loadedMsg{k, stage, err}
	}
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case terminal.ThemeMsg:
		m.theme = msg.Replace(m.theme)
	case loadedMsg:
		p := &m.pages[msg.page]
		if p.stage, p.err = msg.stage, msg.err; p.err == nil {
			p.reset()
		}
	case tea.KeyMsg:
		return m, m.press(msg)
	case tea.MouseMsg:
		return m, m.point(msg)
	}
	return m, nil
}

func (p *page) reset() {
	const valueWidth = 5
	p.revealed = false
	p.slider = slider.Model{Label: p.label, Scale: p.stage.values, Value: p.stage.values[p.stage.start], ValueWidth: valueWidth}
}

// sizedSlider has room for its label as the theme spells it.
func (m *model) sizedSlider() slider.Model {
	s := m.page().slider
	s.LabelWidth = layout.Width(m.theme.Spell(s.Label))
	return s
}

func (m *model) tooSmall() bool { return !chrome.Fits(m.width, m.height) }

func (m *model) press(msg tea.KeyMsg) tea.Cmd {
	m.notice = ""
	switch {
	case key.Matches(msg, keys.quit):
		return tea.Quit
	case m.tooSmall():
	case m.typing:
		m.edit(msg)
	case key.Matches(msg, keys.theme):
		m.theme = m.theme.Next()
		m.notice = "Theme: " + m.theme.Name
	case m.help || key.Matches(msg, keys.help):
		m.help = !m.help
	case m.inMenu && key.Matches(msg, keys.number):
		return m.open(int(msg.Runes[0] - '1'))
	case m.inMenu && key.Matches(msg, keys.open):
		return m.open(m.chosen)
	case m.inMenu && key.Matches(msg, keys.choose):
		m.choose(input.Direction(msg))
	case m.inMenu:
	case key.Matches(msg, keys.back):
		m.inMenu = true
	case key.Matches(msg, keys.next):
		return m.open((m.chosen + input.Direction(msg) + len(m.pages)) % len(m.pages))
	case m.page().stage != nil:
		m.play(msg)
	}
	return nil
}

func (m *model) choose(by int) { m.chosen = max(min(m.chosen+by, len(m.pages)-1), 0) }

// play handles the keys of a lesson that is ready.
func (m *model) play(msg tea.KeyMsg) {
	switch p := m.page(); {
	case key.Matches(msg, keys.adjust, keys.coarse):
		p.slider = p.slider.Step(input.Direction(msg), key.Matches(msg, keys.coarse))
	case key.Matches(msg, keys.answer):
		p.revealed = !p.revealed
	case key.Matches(msg, keys.reset):
		p.reset()
	case key.Matches(msg, keys.enter):
		m.typing, m.typed = true, string(msg.Runes)
	}
}

// edit handles a key while a value is being typed.
func (m *model) edit(msg tea.KeyMsg) {
	const longest = 12
	switch text := string(msg.Runes); {
	case msg.Type == tea.KeyEsc, msg.Type == tea.KeyEnter && m.typed == "":
		m.typing = false
	case msg.Type == tea.KeyEnter:
		var err error
		if m.page().slider, err = m.page().slider.Type(m.typed); err != nil {
			m.notice = fmt.Sprintf("Not %s: %v.", m.typed, err)
		}
		m.typing = false
	case msg.Type == tea.KeyBackspace:
		m.typed = m.typed[:max(len(m.typed)-1, 0)]
	case strings.Trim(text, "0123456789.,e-") == "" && len(m.typed+text) <= longest:
		m.typed += text
	}
}

// point handles the mouse.
func (m *model) point(msg tea.MouseMsg) tea.Cmd {
	if msg.Action == tea.MouseActionRelease {
		m.dragging = false
	}
	if m.tooSmall() || m.help || m.typing {
		return nil
	}
	clicked, wheel := input.Clicked(msg), input.Wheel(msg)
	p := m.page()
	if m.inMenu {
		m.choose(wheel)
		if k, onLesson := m.menu().lessonAt(msg.Y); clicked && onLesson {
			return m.open(k)
		}
		return nil
	}
	if p.stage == nil {
		return nil
	}
	rows := m.rows()
	if clicked {
		m.dragging = msg.Y == rows.slider() && m.sizedSlider().OnTrack(msg.X, m.width)
		if msg.Y > rows.slider() && msg.Y < m.height-1 {
			p.revealed = !p.revealed
		}
	}
	if wheel != 0 {
		p.slider = p.slider.Step(-wheel, false)
	} else if m.dragging {
		p.slider = m.sizedSlider().Drag(msg.X, m.width)
	}
	return nil
}
