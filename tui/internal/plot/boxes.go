package plot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Boxes is Tukey's box plots, one under another: a box between the quartiles, whiskers
// to the last values within 1.5 of its lengths, and a dot for each value beyond.
type Boxes struct {
	Groups []Series // each with a Name, a Style and its values in Y
	X      Axis
}

// Render returns exactly width by height cells. Names go above their boxes if there is room, and otherwise beside them.
func (b Boxes) Render(theme *themes.Theme, width, height int) string {
	x, gutter, each := newScale(b.X), 0, min((height-axisRows)/max(len(b.Groups), 1), 3)
	sorted := make([][]float64, len(b.Groups))
	for k, g := range b.Groups {
		sorted[k] = slices.DeleteFunc(slices.Sorted(slices.Values(g.Y)), func(v float64) bool { return !finite(v) })
		for _, v := range sorted[k] {
			x.include(v)
		}
		if each < 2 {
			gutter = min(max(gutter, layout.Width(theme.Spell(g.Name))), width/3)
		}
	}
	x.settle()
	columns := width - gutter - 1
	if columns < leastColumns || height <= axisRows {
		return layout.Fit("", width, height)
	}
	var lines []string
	for k, g := range b.Groups {
		name := g.Style.Render(g.Name)
		if each >= 2 {
			facts := fmt.Sprintf("  n %d", len(sorted[k]))
			if len(sorted[k]) > 0 {
				facts += ", median " + Number(quantile(sorted[k], 0.5))
			}
			lines, name = append(lines, " "+layout.Truncate(theme, name, max(columns-len(facts), columns/2))+theme.Muted.Render(facts)), ""
		}
		lines = append(lines, layout.Cell(theme, name, gutter)+" "+g.Style.Render(boxLine(&theme.Glyphs, x, sorted[k], columns)))
		lines = append(lines, make([]string, max(each-2, 0))...)
	}
	if room := height - axisRows; len(lines) > room {
		lines = append(lines[:room-1], theme.Muted.Render(fmt.Sprintf("and %d more", len(lines)-room+1)))
	}
	return layout.FitLines(append(lines, bottomAxis(theme, x, gutter, columns)...), width, height)
}

func boxLine(glyphs *themes.Glyphs, x scale, sorted []float64, columns int) string {
	if len(sorted) == 0 {
		return ""
	}
	cells := slices.Repeat([]string{" "}, columns)
	fill := func(from, to float64, glyph string) {
		for c := cellOf(x.position(from), columns, dotsAcross); c <= cellOf(x.position(to), columns, dotsAcross); c++ {
			cells[c] = glyph
		}
	}
	lower, median, upper := quantile(sorted, 0.25), quantile(sorted, 0.5), quantile(sorted, 0.75)
	reach, first, last := 1.5*(upper-lower), lower, upper
	for _, v := range sorted {
		if v < lower-reach || v > upper+reach {
			fill(v, v, glyphs.Dot)
		} else {
			first, last = min(first, v), max(last, v)
		}
	}
	fill(first, last, glyphs.Horizontal)
	fill(lower, upper, glyphs.Shade)
	fill(median, median, glyphs.Block)
	return strings.Join(cells, "")
}

// quantile interpolates as R does by default.
func quantile(sorted []float64, share float64) float64 {
	at := share * float64(len(sorted)-1)
	k := int(at)
	return sorted[k] + (at-float64(k))*(sorted[min(k+1, len(sorted)-1)]-sorted[k])
}
