package screen

import (
	"maps"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Part is a screen within a screen. It has one line fewer.
type Part struct {
	Name string
	Screen
}

// Parts is a screen that shows one part at a time, under a line that names them all.
type Parts struct {
	List    []Part
	Current int
}

func (p *Parts) current() Screen { return p.List[p.Current].Screen }

// Keys implements Screen.
func (p *Parts) Keys(s State) []Key { return append([]Key{NextPart}, p.current().Keys(s)...) }

// Terms implements Screen.
func (p *Parts) Terms(s State) []Term { return p.current().Terms(s) }

// Ask implements Screen.
func (p *Parts) Ask(s State, r *worker.Request) { p.current().Ask(s, r) }

// Update implements Screen.
func (p *Parts) Update(s State, msg tea.Msg, size Area) Action {
	size.Height--
	next := p.Current
	if p.Prompt() == nil {
		next = (next + len(p.List) + NextPart.Direction(msg)) % len(p.List)
	}
	if mouse, ok := msg.(tea.MouseMsg); ok {
		if mouse.Y == 0 && input.Clicked(mouse) {
			next = p.at(mouse.X)
		}
		mouse.Y--
		msg = mouse
	}
	if next != p.Current {
		p.Current, msg = next, Shown{}
	}
	return p.current().Update(s, msg, size)
}

// partMargin is the cells on each side of a name, which hold the brackets of the current one.
const partMargin = 1

// at returns the part whose name is at a column, or else the current one.
func (p *Parts) at(x int) int {
	x--
	for k, part := range p.List {
		if x -= layout.Width(part.Name) + 2*partMargin; x < 0 {
			return k
		}
	}
	return p.Current
}

// View implements Screen.
func (p *Parts) View(s State, theme *themes.Theme, size Area) string {
	names := " "
	for k, part := range p.List {
		if k == p.Current {
			names += theme.Accent.Render("[" + part.Name + "]")
		} else {
			names += theme.Muted.Render(" " + part.Name + " ")
		}
	}
	size.Height--
	return layout.Column(layout.Cell(theme, names, size.Width), p.current().View(s, theme, size))
}

// Prompt implements Prompter.
func (p *Parts) Prompt() *Prompt {
	if part, ok := p.current().(Prompter); ok {
		return part.Prompt()
	}
	return nil
}

// Tags implements Tagger.
func (p *Parts) Tags(s State) map[worker.Feature]Tag {
	tags := map[worker.Feature]Tag{}
	for _, part := range p.List {
		if tagger, ok := part.Screen.(Tagger); ok {
			maps.Copy(tags, tagger.Tags(s))
		}
	}
	return tags
}

// AddTo implements Reporter.
func (p *Parts) AddTo(s State, page *report.Page) {
	for _, part := range p.List {
		if reporter, ok := part.Screen.(Reporter); ok {
			reporter.AddTo(s, page)
		}
	}
}
