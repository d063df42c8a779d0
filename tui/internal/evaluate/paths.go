package evaluate

import (
	"cmp"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// agreementAxis is logarithmic, with c = 0 at its left end.
func agreementAxis(values []float64) plot.Axis {
	axis := plot.Axis{Label: "c", Log: true}
	if k := slices.IndexFunc(values, func(c float64) bool { return c > 0 }); k > 0 {
		axis.Label, axis.Include = "c, from 0", []float64{values[k] / 3}
	}
	return axis
}

// pathsPart traces each view's own coefficients as its size, or c, changes.
type pathsPart struct {
	axis  validate.Axis
	first int // the leftmost view, counting round and round
}

func (*pathsPart) Keys(s screen.State) (keys []screen.Key) {
	if s.Study.NumViews() > 1 {
		keys = append(keys, screen.Vary.Saying("over s or c", "trace the coefficients over the size, or over c"))
	}
	if s.Study.NumViews() > 2 {
		keys = append(keys, screen.More.Saying("other views", "show the paths of other views"))
	}
	return keys
}

func (*pathsPart) Terms(screen.State) []screen.Term {
	return []screen.Term{{Name: "path", Meaning: "A feature's effect on its own view's score, per standard deviation. The dashed line is where the sliders stand."}}
}

func (p *pathsPart) Ask(_ screen.State, r *worker.Request) {
	r.Also, r.Axis = append(r.Also, worker.Path), p.axis
}

func (p *pathsPart) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	if (p.axis == validate.OverAgreement) != screen.Vary.Is(msg) && s.Study.NumViews() > 1 {
		p.axis = validate.OverAgreement
	} else {
		p.axis = validate.OverSize
	}
	if screen.More.Is(msg) {
		p.first++
	}
	return nil
}

func (p *pathsPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	return coefficientPaths(s, theme, size, p.axis, p.first)
}

// coefficientPaths draws each view's effects along an axis, through the fit on screen. Where
// not every view has room, it starts from the given one.
func coefficientPaths(s screen.State, theme *themes.Theme, size screen.Area, axis validate.Axis, first int) string {
	const leastWidth = 36
	views := screen.ViewsInUse(s.Settings)
	count := min(len(views), max(size.Width/leastWidth, 1))
	if count == len(views) {
		first = 0
	}
	var blocks []string
	for k, box := range size.Columns(count) {
		v := views[(first+k)%len(views)]
		frame := layout.Box{Title: theme.OfView(v).Render(s.ViewName(v)) + theme.Title.Render(" path over "+axis.String()), Note: "own effect per SD"}
		if !frame.NoteFits(box.Width) {
			frame.Note, frame.FooterNote = "", frame.Note
		}
		if k == count-1 && count < len(views) {
			frame.Footer = screen.More.Label + ": other views"
		}
		if path := s.Now().Path; path != nil && path.Axis == axis {
			blocks = append(blocks, box.Chart(theme, frame, pathChart(s.Study, theme, path, v, box)))
		} else {
			blocks = append(blocks, box.Message(theme, frame, s.Awaiting(theme, worker.Path)))
		}
	}
	return layout.Row(blocks...)
}

// pathChart colours the features that matter most at the sliders' setting, and greys the others.
func pathChart(st *study.Study, theme *themes.Theme, path *validate.Path, v engine.View, box screen.Area) plot.Chart {
	const mostLines = 60
	positions := path.Positions(v)
	chart := plot.Chart{X: plot.Axis{Label: "s" + screen.Subscript(v), Integer: true}, Legend: box.Height >= 12,
		Rules: []plot.Rule{{Value: positions[path.Here], Vertical: true, Style: theme.Muted}}}
	if path.Axis == validate.OverAgreement {
		chart.X = agreementAxis(positions)
	}
	lines := slices.Clone(path.View(v))
	slices.SortStableFunc(lines, func(a, b validate.Line) int {
		return cmp.Compare(math.Abs(b.Effect[path.Here]), math.Abs(a.Effect[path.Here]))
	})
	coloured := min(max(box.Width/10, 3), 8)
	var names []string
	for _, line := range lines[:min(len(lines), coloured)] {
		names = append(names, theme.Spell(st.View(v).Features[line.Column]))
	}
	names = layout.Names(theme, names, 15)
	for k, line := range slices.Backward(lines[:min(len(lines), mostLines)]) {
		series := plot.Series{X: positions, Y: line.Effect, Style: theme.Faint}
		if k < coloured && line.Effect[path.Here] != 0 {
			var marker string
			if series.Style, marker = theme.Series(k); chart.Legend {
				series.Name, series.Marker = names[k], marker
			}
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}
