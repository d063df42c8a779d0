// Package data is the screen that says what is being analysed, and changes that.
package data

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// New returns the screen.
func New() screen.Screen {
	return &screen.Parts{List: []screen.Part{
		{Name: "Analysis", Screen: &analysisPart{}},
		{Name: "Warnings", Screen: &warningsPart{}},
		{Name: "Kept models", Screen: &keptPart{}},
		{Name: "Files", Screen: &filesPart{}},
	}}
}

// analysisPart lists all that can be changed, over the first warnings and the outcome's distribution.
type analysisPart struct {
	cursor, top int
	list        screen.Area // of the last view
}

func (*analysisPart) Keys(s screen.State) []screen.Key {
	keys := []screen.Key{screen.Choose, screen.Enter.Saying("change", "change it; the files are not read again"),
		screen.LeaveOut.Saying("remove", "remove it, or bring it back"), screen.KeepModel}
	if list := warnings(s); len(list) > 0 && list[0].fix != nil {
		keys = append(keys, fixKey)
	}
	return keys
}

func (*analysisPart) Terms(s screen.State) (terms []screen.Term) {
	for _, c := range choices(s) {
		terms = append(terms, screen.Term{Name: strings.ToLower(c.label), Meaning: c.meaning})
	}
	return slices.Compact(terms)
}

func (*analysisPart) Ask(screen.State, *worker.Request) {}

func (p *analysisPart) Update(s screen.State, msg tea.Msg, size screen.Area) screen.Action {
	list := choices(s)
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) && p.list.Holds(mouse) && 0 < mouse.Y && mouse.Y < p.list.Height-1 {
		if p.cursor == p.top+mouse.Y-1 {
			msg = tea.KeyMsg{Type: tea.KeyEnter}
		}
		p.cursor = p.top + mouse.Y - 1
	}
	p.cursor = max(min(p.cursor+screen.Scrolled(msg, size.Height/2), len(list)-1), 0)
	switch chosen := list[p.cursor]; {
	case screen.KeepModel.Is(msg):
		return askToKeep(s)
	case fixKey.Is(msg):
		if list := warnings(s); len(list) > 0 {
			return list[0].fix
		}
	case screen.Enter.Is(msg):
		return chosen.change()
	case screen.LeaveOut.Is(msg) && chosen.drop != nil:
		return chosen.drop()
	}
	return screen.WarningsSeen{}
}

func (p *analysisPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	const leastBelow, roomForBoth = 5, 130
	list, doubts := choices(s), warnings(s)
	var below screen.Area
	p.list, below = size.CutTop(min(len(list)+2, size.Height-leastBelow))
	top := p.listView(s, theme, list)
	switch halves := below.Halves(); {
	case len(doubts) == 0:
		return layout.Column(top, distribution(s, theme, below))
	case size.Width >= roomForBoth:
		return layout.Column(top, layout.Row(firstWarnings(theme, halves[0], doubts), distribution(s, theme, halves[1])))
	}
	return layout.Column(top, firstWarnings(theme, below, doubts))
}

// listView explains the chosen line in its footer, or every line if it is wide enough.
func (p *analysisPart) listView(s screen.State, theme *themes.Theme, list []choice) string {
	const labelWidth, meaningWidth, leastValue = 10, 66, 56
	room, valueWidth := p.list.Height-2, p.list.Width-labelWidth-7
	explainsAll := valueWidth-meaningWidth >= leastValue
	p.cursor = min(p.cursor, len(list)-1)
	p.top = max(min(p.top, p.cursor, len(list)-room), p.cursor-room+1, 0)
	var lines []string
	for k := p.top; k < min(p.top+room, len(list)); k++ {
		label := "  " + theme.Muted.Render(layout.Pad(list[k].label, labelWidth))
		if k == p.cursor {
			label = theme.Accent.Render(theme.Glyphs.Pointer) + " " + theme.Cursor.Render(layout.Pad(list[k].label, labelWidth))
		}
		value := theme.Text.Render(screen.OneLine(list[k].value))
		if list[k].value == "" {
			value = theme.Faint.Render("none")
		}
		if explainsAll {
			value = layout.Cell(theme, value, leastValue-2) + "  " + theme.Faint.Render(list[k].meaning)
		}
		lines = append(lines, label+"  "+layout.Truncate(theme, value, valueWidth))
	}
	frame := layout.Box{Title: "What is analysed", Note: words.Count(len(s.Study.Samples), "sample")}
	if !explainsAll {
		frame.Footer = list[p.cursor].meaning
	}
	if more := len(list) - p.top - room; more > 0 {
		frame.FooterNote = fmt.Sprintf("%s %d", theme.Glyphs.Down, more)
	}
	return p.list.Lines(theme, frame, lines)
}
