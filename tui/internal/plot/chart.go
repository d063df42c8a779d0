// Package plot draws charts and bars as text: in braille and block characters,
// or in ASCII if the theme says so.
package plot

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Kind is how a series joins its points.
type Kind int

// The kinds of series.
const (
	Line    Kind = iota
	Scatter      // not joined
)

// Series is one set of points. It keeps raw values: a log axis takes the logs.
type Series struct {
	Name string // for the legend; a series with no name is left out of it
	// X may be nil, for 0, 1, 2 and so on. A point with a NaN or an infinity is a gap.
	X, Y  []float64
	Kind  Kind
	Style themes.Style
	// Marker is a glyph for every point of a Scatter, or for a few points along a line.
	Marker string
	// Peer scatters, such as classes, never cover each other: a cell that they share gets a mark of its own.
	Peer bool
}

func (s Series) len() int {
	if s.X == nil {
		return len(s.Y)
	}
	return min(len(s.X), len(s.Y))
}

func (s Series) at(k int) (x, y float64) {
	if s.X == nil {
		return float64(k), s.Y[k]
	}
	return s.X[k], s.Y[k]
}

// Rule is a dashed reference line. The axis stretches to show it.
type Rule struct {
	Value    float64
	Vertical bool
	Label    string
	Style    themes.Style
}

// Chart is series on a pair of axes. Later series are drawn over earlier ones,
// so a ghost comes first.
type Chart struct {
	Series []Series
	X, Y   Axis
	Rules  []Rule
	Legend bool // under the chart, if there is room
}

// The least plotting area that is worth its axes, and worth a legend.
const (
	leastColumns        = 4
	leastRows           = 2
	leastRowsWithLegend = 3
	axisRows            = 2
)

// Render returns exactly width by height cells. As they get fewer it drops the
// Y axis's label, then the legend, then the axes.
func (c Chart) Render(theme *themes.Theme, width, height int) string {
	if width <= 0 || height <= 0 {
		return ""
	}
	above, below, rows := c.margins(theme, width, height)
	x, y := c.scales()
	labels, gutter := rowLabels(y, rows)
	columns := width - gutter - 1
	if rows < leastRows || columns < leastColumns {
		return strings.Join(c.draw(theme, x, y, width, height).lines(), "\n")
	}

	lines := above
	for row, line := range c.draw(theme, x, y, columns, rows).lines() {
		edge := theme.Glyphs.Vertical
		if labels[row] != "" {
			edge = theme.Glyphs.TickLeft
		}
		lines = append(lines, layout.PadLeft(theme.Muted.Render(labels[row]), gutter)+theme.Border.Render(edge)+line)
	}
	if c.X.Bare {
		lines = append(lines, layout.Spaces(gutter)+theme.Border.Render(theme.Glyphs.Origin+layout.Repeat(theme.Glyphs.Horizontal, columns)))
	} else {
		lines = append(lines, bottomAxis(theme, x, gutter, columns)...)
	}
	return layout.FitLines(append(lines, below...), width, height)
}

// margins returns the lines above and below the axes, and the rows that they leave for the plot.
func (c Chart) margins(theme *themes.Theme, width, height int) (above, below []string, rows int) {
	below = c.legend(theme, width)
	rows = height - axisRows
	if c.X.Bare {
		rows++
	}
	if rows-len(below) < leastRowsWithLegend {
		below = nil
	}
	rows -= len(below)
	if c.Y.Label != "" && rows > leastRowsWithLegend {
		above, rows = []string{layout.Truncate(theme, theme.Muted.Render(c.Y.Label), width)}, rows-1
	}
	return above, below, rows
}

// XAt returns the value of X at a column of a Render of that size.
func (c Chart) XAt(theme *themes.Theme, column, width, height int) float64 {
	_, _, rows := c.margins(theme, width, height)
	x, y := c.scales()
	_, gutter := rowLabels(y, rows)
	return x.value(float64(column-gutter-1) / float64(max(width-gutter-2, 1)))
}

func (c Chart) scales() (x, y scale) {
	x, y = newScale(c.X), newScale(c.Y)
	for _, s := range c.Series {
		for k := range s.len() {
			if px, py := s.at(k); finite(px) && finite(py) {
				x.include(px)
				y.include(py)
			}
		}
	}
	for _, r := range c.Rules {
		if r.Vertical {
			x.include(r.Value)
		} else {
			y.include(r.Value)
		}
	}
	x.settle()
	y.settle()
	return x, y
}

// legend flows the named series over as many lines as they need.
func (c Chart) legend(theme *themes.Theme, width int) (lines []string) {
	if !c.Legend {
		return nil
	}
	series := c.Series
	if slices.ContainsFunc(series, func(s Series) bool { return s.Peer }) {
		series = append(slices.Clip(series), Series{Name: "mixed", Marker: theme.Glyphs.Mixed})
	}
	for _, s := range series {
		if s.Name == "" {
			continue
		}
		sample := s.Marker
		if sample == "" && s.Kind == Scatter {
			sample = theme.Glyphs.Dot
		} else if sample == "" {
			sample = theme.Glyphs.Horizontal
		}
		entry := " " + s.Style.Render(sample) + " " + theme.Muted.Render(s.Name)
		if last := len(lines) - 1; last >= 0 && layout.Width(lines[last])+1+layout.Width(entry) <= width {
			lines[last] += " " + entry
		} else {
			lines = append(lines, layout.Truncate(theme, entry, width))
		}
	}
	return lines
}

// rowLabels returns the Y axis's label for each row, most of them empty, and the widest's width.
func rowLabels(y scale, rows int) (labels []string, width int) {
	if rows < leastRows {
		return nil, 0
	}
	labels = make([]string, rows)
	for _, t := range y.ticks(min(rows/2, 4+rows/6)) {
		if row := rows - 1 - cellOf(t.position, rows, dotsDown); labels[row] == "" {
			labels[row], width = t.label, max(width, len(t.label))
		}
	}
	return labels, width
}

// bottomAxis returns the X axis, which ends with its label, and the line of numbers under it.
func bottomAxis(theme *themes.Theme, x scale, gutter, columns int) []string {
	glyphs, width := &theme.Glyphs, gutter+1+columns
	title := layout.Truncate(theme, theme.Muted.Render(x.Label), columns-3)
	room := columns
	if title != "" {
		title = " " + title
		room -= layout.Width(title)
	}
	rule, numbers, drawn := glyphs.Origin, "", 0
	for _, t := range x.ticks(max(min(columns/7, 4+columns/20), 2)) {
		column := cellOf(t.position, columns, dotsAcross)
		start := min(max(gutter+1+column-len(t.label)/2, 0), width-len(t.label))
		if start <= len(numbers) && numbers != "" {
			continue
		}
		numbers += layout.Spaces(start-len(numbers)) + t.label
		if drawn <= column && column < room {
			rule += layout.Repeat(glyphs.Horizontal, column-drawn) + glyphs.TickBelow
			drawn = column + 1
		}
	}
	rule += layout.Repeat(glyphs.Horizontal, room-drawn)
	return []string{layout.Spaces(gutter) + theme.Border.Render(rule) + title, theme.Muted.Render(numbers)}
}
