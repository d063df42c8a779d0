// Package samples is the explorer's Samples screen: who is unusual, and what else explains the picture?
package samples

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// New returns the screen.
func New() screen.Screen {
	f := &focus{}
	f.parts = &screen.Parts{List: []screen.Part{
		mapPart: {Name: "Map", Screen: &mapView{focus: f}},
		{Name: "List", Screen: &listView{focus: f}},
		{Name: "Confounders", Screen: &tableView{focus: f}},
	}}
	return f.parts
}

const mapPart = 0

// focus is what the parts share. It holds samples and columns by name, so it lasts through a change of study.
type focus struct {
	parts  *screen.Parts
	sample string
	plane  plane
	colour string // a column, or "" for the outcome
	// feature is the one for the confounder table, if it was picked here. Its view goes by name too.
	featureView, feature string

	detailed bool // the sample's detail is open
	pager    screen.Pager
}

var (
	openKey  = screen.Enter.Saying("detail", "the sample's clinical values, and what drives its score")
	leaveKey = screen.LeaveOut.Saying("leave out", "leave the sample out and refit; u undoes it")
	findKey  = screen.Find.Saying("", "find a sample by its ID")
)

// Ask implements screen.Screen for every part, so that changing part starts no job.
func (f *focus) Ask(s screen.State, r *worker.Request) {
	placing.Ask(r, nil)
	assessing.Ask(r, nil)
	tabulating.Ask(r, tableInput{s.Opened, f.tabled(s)})
	counting.Ask(r, nil)
}

// tabled returns the feature that was picked here, or else the one under the Fit screen's cursor. It may be nil.
func (f *focus) tabled(s screen.State) *worker.Feature {
	if v := slices.Index(s.Study.ViewNames(), f.featureView); v >= 0 {
		if j := slices.Index(s.Study.View(engine.View(v)).Features, f.feature); j >= 0 {
			return &worker.Feature{View: engine.View(v), Column: j}
		}
	}
	return s.Chosen
}

// row is that of the chosen sample. Until there is one, it is the sample furthest from the rest.
func (f *focus) row(r results) (row int) {
	if row := slices.Index(r.Study.Samples, f.sample); row >= 0 || r.views == nil {
		return max(row, 0)
	}
	most := 0.0
	for i := range r.Study.Samples {
		if _, distance := r.furthest(i); distance > most {
			row, most = i, distance
		}
	}
	return row
}

// updateSample obeys the keys that act on the chosen sample. done is set if the message is spent.
func (f *focus) updateSample(r results, msg tea.Msg, row int) (_ screen.Action, done bool) {
	switch _, shown := msg.(screen.Shown); {
	case shown:
		f.detailed = false
	case leaveKey.Is(msg):
		f.detailed = false
		return screen.Remedy{Action: caution.DropSamples, Names: []string{r.Study.Samples[row]}}, true
	case openKey.Is(msg), f.detailed && screen.Back.Is(msg):
		f.sample, f.detailed, f.pager = r.Study.Samples[row], !f.detailed, screen.Pager{}
		return nil, true
	case f.detailed:
		f.pager.Update(msg)
		return nil, true
	case findKey.Is(msg):
		q := screen.Question{Title: "Which sample?", Text: "Type part of its ID.", Finding: true}
		for i, id := range r.Study.Samples {
			q.Items = append(q.Items, picker.Item{Name: id, Description: r.outcomeOf(i)})
		}
		q.Answer = func(item int) screen.Action {
			f.sample = r.Study.Samples[item]
			return nil
		}
		return q, true
	}
	return nil, false
}

func detailKeys() []screen.Key {
	return []screen.Key{screen.Choose.Saying("scroll", "scroll the sample's detail"), leaveKey, screen.Back}
}

// sideWidth is the width of the detail that a wide terminal shows beside the map and the list.
func sideWidth(size screen.Area) int {
	const roomy, width = 140, 62
	if size.Width < roomy {
		return 0
	}
	return width
}

// withDetail draws a part, with the sample's detail beside it or in its place.
func (f *focus) withDetail(r results, theme *themes.Theme, size screen.Area, row int, draw func(screen.Area) string) string {
	if f.detailed {
		return detail(r, theme, size, row, &f.pager)
	}
	main, side := size.CutLeft(size.Width - sideWidth(size))
	if side.Width == 0 {
		return draw(main)
	}
	return layout.Row(draw(main), detail(r, theme, side, row, &screen.Pager{}))
}
