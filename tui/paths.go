package tui

import (
	"cmp"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// agreementAxis is logarithmic, with c = 0 at its left end.
func agreementAxis(values []float64) plot.Axis {
	axis := plot.Axis{Label: "c", Log: true}
	if k := slices.IndexFunc(values, func(c float64) bool { return c > 0 }); k > 0 {
		axis.Label, axis.Include = "c, from 0", []float64{values[k] / 3}
	}
	return axis
}

// agreementCurve draws the held-out skill over c, at the sliders' other settings.
func agreementCurve(s state, theme *themes.Theme, box area) string {
	frame, found := layout.Box{Title: "Skill over c"}, agreementJob.Result(s.now())
	if found == nil {
		return box.message(theme, frame, s.whyMissing(theme, agreementJob.Job))
	}
	var c, skill, low, high []float64
	for k, r := range found.results {
		if r != nil {
			c, skill = append(c, agreementValues[k]), append(skill, r.skill.Value)
			low, high = append(low, r.skill.Value-r.skill.SE), append(high, r.skill.Value+r.skill.SE)
		}
	}
	chart := plot.Chart{X: agreementAxis(agreementValues)}
	if box.height >= 10 {
		frame.Footer = "± one standard error"
		chart.Series = []plot.Series{{X: c, Y: low, Style: theme.Faint}, {X: c, Y: high, Style: theme.Faint}}
	}
	chart.Series = append(chart.Series, plot.Series{X: c, Y: skill, Style: theme.Accent},
		plot.Series{X: c, Y: skill, Style: theme.Accent, Kind: plot.Scatter, Marker: theme.Glyphs.Gradient})
	return box.chart(theme, frame, chart)
}

// coefficientPaths draws each view's effects along an axis, through the fit on screen. Where
// not every view has room, it starts from the given one.
func coefficientPaths(s state, theme *themes.Theme, size area, axis validate.Axis, first int) string {
	const leastWidth = 24
	views := viewsInUse(s.settings)
	count := min(len(views), max(size.width/leastWidth, 1))
	if count == len(views) {
		first = 0
	}
	var blocks []string
	for k, box := range size.columns(count) {
		v := views[(first+k)%len(views)]
		frame := layout.Box{Title: theme.OfView(v).Render(s.viewName(v)) + theme.Title.Render(" path over "+axis.String()), Note: "own effect per SD"}
		if !frame.NoteFits(box.width) {
			frame.Note, frame.FooterNote = "", frame.Note
		}
		if k == count-1 && count < len(views) {
			frame.Footer = keys.nextView.Help().Key + ": other views"
		}
		if path := s.now().Path; path != nil && path.Axis == axis {
			blocks = append(blocks, box.chart(theme, frame, pathChart(s.study, theme, path, v, box)))
		} else {
			blocks = append(blocks, box.message(theme, frame, s.whyMissing(theme, worker.Path)))
		}
	}
	return layout.Row(blocks...)
}

// pathChart colours the features that matter most at the sliders' setting, and greys the others.
func pathChart(st *study.Study, theme *themes.Theme, path *validate.Path, v engine.View, box area) plot.Chart {
	const mostLines = 60
	positions := path.Positions(v)
	chart := plot.Chart{X: plot.Axis{Label: "s" + subscript(v), Integer: true}, Legend: box.height >= 12,
		Rules: []plot.Rule{{Value: positions[path.Here], Vertical: true, Style: theme.Muted}}}
	if path.Axis == validate.OverAgreement {
		chart.X = agreementAxis(positions)
	}
	lines := slices.Clone(path.View(v))
	slices.SortStableFunc(lines, func(a, b validate.Line) int {
		return cmp.Compare(math.Abs(b.Effect[path.Here]), math.Abs(a.Effect[path.Here]))
	})
	coloured := min(max(box.width/14, 3), 8)
	for k, line := range slices.Backward(lines[:min(len(lines), mostLines)]) {
		series := plot.Series{X: positions, Y: line.Effect, Style: theme.Faint}
		if k < coloured && line.Effect[path.Here] != 0 {
			var marker string
			if series.Style, marker = theme.Series(k); chart.Legend {
				series.Name, series.Marker = layout.Truncate(theme, st.View(v).Features[line.Column], 18), marker
			}
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}
