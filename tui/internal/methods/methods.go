// Package methods draws a comparison of methods: their convergence curves on one
// chart, and the table of their errors.
package methods

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// Model is a comparison, and how it is shown.
type Model struct {
	Comparison *compare.Comparison // nil if there is none yet
	Chosen     int                 // of its Results
	ByTime     bool                // the curves run against time, not iterations
	Show       Show
}

// Show is what gets the room on a short screen.
type Show int

// The things to show.
const (
	Both Show = iota // the errors, under the curves
	Curves
	Notes
)

// roomyChart is the height above which the notes get a box of their own.
const roomyChart = 16

// View returns exactly width by height cells.
func (m Model) View(theme *themes.Theme, width, height int) string {
	c := m.Comparison
	if c == nil || len(c.Results) == 0 {
		return layout.Message(theme.Muted.Render("There is no comparison to show yet."), width, height)
	}
	curves := func(height int) string {
		return layout.Box{Title: "Convergence", Note: compare.CurveLabel}.Around(theme, width, height, m.chart(theme).Render)
	}
	if m.Show == Curves {
		return curves(height)
	}
	notes := m.noteLines(theme, width-2)
	notesBox := func(height int) string {
		return layout.Box{Title: "Notes"}.Render(theme, width, height, strings.Join(notes, "\n"))
	}
	rows := table{theme: theme, comparison: c, chosen: m.Chosen}.lines(width - 2)
	box := layout.Box{Title: "Errors (lower is better, * lowest)", Footer: describe(theme, c.Results[m.Chosen])}
	if !c.Finished() {
		box.Note = theme.Accent.Render(fmt.Sprintf("%d of %d fits", c.Done, c.Total))
	} else {
		box.Note = c.Validation
	}
	errors := box.Render(theme, width, len(rows)+2, strings.Join(rows, "\n"))

	spare, below := height-len(rows)-2, ""
	switch {
	case spare-len(notes)-2 >= roomyChart:
		spare, below = spare-len(notes)-2, notesBox(len(notes)+2)
	case m.Show == Notes:
		tall := max(len(notes)+2, spare)
		return layout.Fit(layout.Column(notesBox(min(tall, height)), errors), width, height)
	}
	return layout.Fit(layout.Column(curves(spare), errors, below), width, height)
}

func (m Model) noteLines(theme *themes.Theme, width int) (lines []string) {
	c := m.Comparison
	notes := slices.Clone(c.Notes)
	var names []string
	for k, s := range c.Skipped {
		if names = append(names, s.Name); k+1 == len(c.Skipped) || c.Skipped[k+1].Reason != s.Reason {
			notes, names = append(notes, fmt.Sprintf("Left out: %s (%s).", strings.Join(names, ", "), s.Reason)), nil
		}
	}
	for _, note := range notes {
		bullet := theme.Faint.Render(theme.Glyphs.Gradient)
		for _, line := range layout.Wrap(theme.Muted.Render(note), width-4) {
			lines, bullet = append(lines, " "+bullet+" "+line), " "
		}
	}
	return lines
}

func describe(theme *themes.Theme, r compare.Result) string {
	switch r.State {
	case compare.Waiting:
		return r.Title
	case compare.Failed:
		return theme.Bad.Render(fmt.Sprintf("%s failed: %v", r.Name, r.Err))
	}
	return fmt.Sprintf("%s · %s · %s", r.Title, r.Kind, r.Stop)
}

// chart has a log X axis, because one method takes five iterations and the next five thousand.
func (m Model) chart(theme *themes.Theme) plot.Chart {
	chart := plot.Chart{X: plot.Axis{Label: "iteration (log)", Log: true, Integer: true}, Legend: m.Show == Curves}
	if m.ByTime {
		chart.X = plot.Axis{Label: "milliseconds (log)", Log: true}
	}
	var onTop plot.Series
	for k, r := range m.Comparison.Results {
		s := m.curve(r)
		if s.Style, s.Marker = theme.Series(k); k == m.Chosen {
			onTop = s
			onTop.Style = theme.Strong
			continue
		}
		chart.Series = append(chart.Series, s)
	}
	chart.Series = append(chart.Series, onTop)
	chart.Y.Log = spansDecades(chart.Series)
	return chart
}

// curve leaves out the starting point, which has no place on a log axis.
func (m Model) curve(r compare.Result) (s plot.Series) {
	s.Name = r.Name
	for k, p := range r.Curve {
		x := float64(k)
		if m.ByTime {
			x = p.Elapsed.Seconds() * 1000
		}
		if k > 0 && x > 0 {
			s.X, s.Y = append(s.X, x), append(s.Y, p.Loss)
		}
	}
	return s
}

// spansDecades reports whether the losses are positive, and far enough apart to need a log axis.
func spansDecades(series []plot.Series) bool {
	var all []float64
	for _, s := range series {
		all = append(all, s.Y...)
	}
	return len(all) > 0 && slices.Min(all) >= 0 && slices.Max(all) > 20*slices.Min(all)
}
