// Package byoutcome draws values against the outcome, in the way that suits its family.
package byoutcome

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// FeaturePlot fills a box with one feature against the outcome: Kaplan–Meier curves for
// survival, a line for each subject whose outcome changes, box plots for classes, or else a scatter.
func FeaturePlot(s screen.State, theme *themes.Theme, box screen.Area, f worker.Feature) string {
	data := s.Design.Data()
	o, values := data.Outcome, data.View(f.View).Column(f.Column)
	frame := layout.Box{Title: "Against " + s.Study.Response}
	if o.Family.IsSurvival() {
		groups, by := Split(values, 3)
		frame.Title = "Kaplan–Meier, by " + by
		return KaplanMeier(theme, box, frame, o, data.Weights, groups)
	}
	y, classes := screen.KnownOutcomes(o), s.ClassNames()
	if lines := subjectLines(theme, s.Scheme.Groups, y, values); lines != nil {
		chart := plot.Chart{Series: lines, X: plot.Axis{Label: s.Study.Response, Integer: classes != nil}, Y: plot.Axis{Label: "value"}, Legend: true}
		for class, name := range classes {
			chart.Series = append(chart.Series, plot.Series{Name: name, Marker: strconv.Itoa(class), Style: theme.Muted})
		}
		frame.Footer = "a line for each " + cmp.Or(s.Scheme.Columns.Group, "group")
		return box.Chart(theme, frame, chart)
	}
	if classes == nil {
		chart := plot.Chart{Series: screen.ByClass(s.Opened, theme, values, y, box), X: plot.Axis{Label: "value"}, Y: plot.Axis{Label: s.Study.Response}}
		return box.Chart(theme, frame, chart)
	}
	boxes := plot.Boxes{Groups: make([]plot.Series, len(classes)), X: plot.Axis{Label: "value"}}
	for class, name := range classes {
		boxes.Groups[class].Name = name
		boxes.Groups[class].Style, _ = theme.Series(class)
	}
	for i, class := range y {
		if !math.IsNaN(class) {
			boxes.Groups[int(class)].Y = append(boxes.Groups[int(class)].Y, values[i])
		}
	}
	frame.Footer = theme.Glyphs.Block + " median  " + theme.Glyphs.Shade + " middle half"
	return frame.Around(theme, box.Width, box.Height, boxes.Render)
}

// subjectLines joins each subject's samples in the order of their outcomes. It is nil unless some subject's outcome changes.
func subjectLines(theme *themes.Theme, groups []string, y, values []float64) (lines []plot.Series) {
	place, changes := map[string]int{}, false
	var subjects [][]int
	for i, group := range groups {
		if math.IsNaN(y[i] + values[i]) {
			continue
		}
		if _, seen := place[group]; !seen {
			place[group], subjects = len(subjects), append(subjects, nil)
		}
		subjects[place[group]] = append(subjects[place[group]], i)
	}
	for k, rows := range subjects {
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(y[a], y[b]) })
		changes = changes || y[rows[0]] != y[rows[len(rows)-1]]
		style, _ := theme.Series(k)
		lines = append(lines, plot.Series{X: engine.Pick(y, rows), Y: engine.Pick(values, rows), Style: style})
	}
	if !changes {
		return nil
	}
	return lines
}

// Group is some samples under a name.
type Group struct {
	Name string
	Rows []int
}

// Split divides samples by their values, lowest first, and says by what: each
// level if there are at most four, or else 2 or 3 equal parts. Equal values
// stay together, so there can be fewer parts. A sample whose value is NaN is in none.
func Split(values []float64, parts int) (groups []Group, by string) {
	const mostLevels = 4
	sorted := slices.Sorted(slices.Values(screen.WithoutNaN(values)))
	tops := slices.Compact(slices.Clone(sorted))
	names := make([]string, len(tops))
	if by = "level"; len(tops) > mostLevels {
		tops = nil
		for k := 1; k <= parts; k++ {
			top := sorted[(k*len(sorted)-1)/parts]
			if first, _ := slices.BinarySearch(sorted, top); k == 1 && top == sorted[len(sorted)-1] {
				tops = append(tops, sorted[first-1]) // most values are the highest
			}
			tops = append(tops, top)
		}
		tops = slices.Compact(tops)
		names, by = [][]string{2: {"low", "high"}, 3: {"low", "middle", "high"}}[len(tops)], "value"
		if len(tops) == parts {
			by = [...]string{2: "half", 3: "third"}[parts]
		}
	}
	for k, top := range tops {
		groups = append(groups, Group{Name: cmp.Or(names[k], strconv.FormatFloat(top, 'g', 4, 64))})
	}
	for i, value := range values {
		if k, _ := slices.BinarySearch(tops, value); !math.IsNaN(value) {
			groups[k].Rows = append(groups[k].Rows, i)
		}
	}
	return groups, by
}
