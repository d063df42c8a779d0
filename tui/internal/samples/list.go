package samples

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// measure is a column of the list. Its value is NaN until the jobs have found it.
type measure struct {
	heading, meaning string
	value            func(r results, row int) float64
	write            func(float64) string
}

var measures = []measure{
	{"loss", "how wrong the fits that never saw the sample were about it", func(r results, row int) float64 {
		if r.held() == nil {
			return math.NaN()
		}
		return r.held().Loss[row]
	}, screen.TwoPlaces},
	{"influence", "how far the effects would move without it (Cook's distance)", func(r results, row int) float64 {
		if r.model == nil {
			return math.NaN()
		}
		return r.model.influence[row]
	}, func(distance float64) string {
		if distance >= 1 {
			return plot.Number(distance)
		}
		return fmt.Sprintf("%.4f", distance)
	}},
	{"disagree", "the gap between its views, in all that they share; 1 is usual", func(r results, row int) float64 {
		if r.model == nil {
			return math.NaN()
		}
		return r.model.Disagreement[row]
	}, screen.TwoPlaces},
	{"distance", "from the centre, in the view where it is furthest; 1 is usual", func(r results, row int) float64 {
		if r.views == nil {
			return math.NaN()
		}
		_, distance := r.furthest(row)
		return distance
	}, screen.TwoPlaces},
	{"missing", "its share of missing values, over all the views", func(r results, row int) float64 {
		if r.missing == nil {
			return math.NaN()
		}
		return r.missing[row]
	}, func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }},
}

func (m measure) text(r results, row int) string {
	if value := m.value(r, row); !math.IsNaN(value) {
		return m.write(value)
	}
	return plot.Number(math.NaN())
}

// listView is the samples in order of a measure, the largest first.
type listView struct {
	*focus
	by, top int
	// order is kept until what it was sorted from changes.
	order  []int
	sorted sortKey
}

type sortKey struct {
	opened          *screen.Opened
	model           *assessment
	placed, counted bool
	by              int
}

const measureWidth = 10

var sortKeys = screen.Sort.Saying("sort", "sort by the next column; ← and → and a click on a heading do too")

func (l *listView) Keys(screen.State) []screen.Key {
	if l.detailed {
		return detailKeys()
	}
	return []screen.Key{screen.Choose, sortKeys, openKey, leaveKey, findKey}
}

func (*listView) Terms(screen.State) (terms []screen.Term) {
	for _, m := range measures {
		terms = append(terms, screen.Term{Name: m.heading, Meaning: m.meaning})
	}
	return terms
}

func (l *listView) sort(r results) {
	key := sortKey{r.Opened, r.model, r.views != nil, r.missing != nil, l.by}
	if key == l.sorted {
		return
	}
	values := make([]float64, len(r.Study.Samples))
	l.order, l.sorted = make([]int, len(values)), key
	for i := range values {
		l.order[i], values[i] = i, measures[l.by].value(r, i)
	}
	slices.SortFunc(l.order, func(a, b int) int { return cmp.Or(cmp.Compare(values[b], values[a]), a-b) })
}

// place is that of the chosen sample in the order, or the first if none is chosen.
func (l *listView) place(r results) int {
	l.sort(r)
	return max(slices.Index(l.order, slices.Index(r.Study.Samples, l.sample)), 0)
}

// listMargin is the lines of the box that hold no sample: its borders and the headings.
const listMargin = 3

func (l *listView) Update(s screen.State, msg tea.Msg, size screen.Area) screen.Action {
	r := resultsOf(s)
	place := l.place(r)
	if action, done := l.updateSample(r, msg, l.order[place]); done {
		return action
	}
	size.Width -= sideWidth(size)
	by, next := l.by+screen.Adjust.Direction(msg), place+screen.Scrolled(msg, size.Height-listMargin)
	if sortKeys.Is(msg) {
		by++
	}
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) && size.Holds(mouse) {
		if fromRight := (size.Width - 3 - mouse.X) / measureWidth; mouse.Y == 1 && fromRight < len(measures) {
			by = len(measures) - 1 - max(fromRight, 0)
		} else if mouse.Y > 1 && mouse.Y < size.Height-1 {
			next = l.top + mouse.Y - 2
		}
	}
	if by != l.by {
		l.by, l.sample = (by+len(measures))%len(measures), ""
	} else if next != place {
		l.sample = s.Study.Samples[l.order[min(max(next, 0), len(l.order)-1)]]
	}
	return nil
}

func (l *listView) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	r := resultsOf(s)
	place := l.place(r)
	return l.withDetail(r, theme, size, l.order[place], func(size screen.Area) string {
		room, left := size.Height-listMargin, size.Width-3-len(measures)*measureWidth
		l.top = scrolledTo(l.top, place, room, len(l.order))
		shown := l.order[l.top:min(l.top+room, len(l.order))]
		idWidth := len("sample")
		for _, i := range shown {
			idWidth = min(max(idWidth, layout.Width(theme.Spell(r.Study.Samples[i]))), left*2/3)
		}
		start := func(marks, id, outcome string) string {
			return layout.Cell(theme, marks+layout.Cell(theme, id, idWidth)+"  "+outcome, left)
		}
		heading := start("   ", theme.Muted.Render("sample"), theme.Muted.Render(r.outcomeLabel()))
		for k, m := range measures {
			label := theme.Muted.Render(m.heading)
			if k == l.by {
				label = theme.Accent.Render(theme.Glyphs.Down + m.heading)
			}
			heading += layout.PadLeft(label, measureWidth)
		}
		lines, notes, ids := []string{heading}, r.notes(), engine.Pick(r.Study.Samples, shown)
		for k, id := range ids {
			ids[k] = theme.Spell(id)
		}
		ids = layout.Names(theme, ids, idWidth)
		frame := layout.Box{Title: words.Count(len(l.order), "sample"), Footer: measures[l.by].meaning}
		for k, i := range shown {
			id, pointer, mark, style := r.Study.Samples[i], " ", " ", theme.Text
			if notes[id] != nil {
				mark = theme.Warning.Render(theme.Glyphs.Warning)
			}
			if i == l.order[place] {
				pointer, style = theme.Accent.Render(theme.Glyphs.Pointer), theme.Cursor
				if notes[id] != nil {
					frame.Footer = theme.Warning.Render(notes[id][0])
				}
			}
			line := start(pointer+mark+" ", style.Render(ids[k]), theme.Muted.Render(r.outcomeOf(i)))
			for _, m := range measures {
				line += layout.PadLeft(theme.Text.Render(m.text(r, i)), measureWidth)
			}
			lines = append(lines, line)
		}
		if frame.Note = fmt.Sprintf("%s of %s", words.Grouped(place+1), words.Grouped(len(l.order))); r.model == nil {
			frame.Note = r.WhyMissing(theme, assessing.Activity, assessing.Status(r.Now()))
		}
		return size.Lines(theme, frame, lines)
	})
}

// scrolledTo returns the first line to show, moved as little as keeps the cursor in sight.
func scrolledTo(top, cursor, room, lines int) int {
	return max(min(max(top, cursor-room+1), cursor, lines-room), 0)
}

// notes has the words of every finding about each sample.
func (r results) notes() map[string][]string {
	notes := map[string][]string{}
	for _, f := range append(r.mismatches(), r.outliers()...) {
		for _, id := range f.samples {
			notes[id] = append(notes[id], f.text)
		}
	}
	return notes
}
