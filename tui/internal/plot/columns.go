package plot

import (
	"math"
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Columns is a few upright bars, large enough to read across a room.
type Columns struct {
	Values []float64
	Ghosts []float64 // nil, or one for each value: shaded where its bar does not cover it
	Labels []string  // nil, or one to go under each bar
	// Low ≤ 0 ≤ High are the values that reach the bottom and the top.
	Low, High float64
	Threshold float64 // dashed on both sides of the axis, if above 0
}

// Render returns exactly width by height cells.
func (c Columns) Render(theme *themes.Theme, width, height int) string {
	rows := height - 1 // the axis
	if c.Labels != nil {
		rows--
	}
	if len(c.Values) == 0 || width < len(c.Values) || rows < 1 || !(c.Low <= 0 && 0 <= c.High && c.Low < c.High && c.High-c.Low <= largest) {
		return layout.Fit("", width, height)
	}
	// Both sides share a unit, so that equal magnitudes have equal bars.
	above := int(math.Round(float64(rows) * c.High / (c.High - c.Low)))
	unit := 0.0
	if above > 0 {
		unit = c.High / float64(above)
	}
	if above < rows {
		unit = max(unit, -c.Low/float64(rows-above))
	}

	slot := width / len(c.Values)
	var lines []string
	for level := above; level >= above-rows; level-- {
		lines = append(lines, layout.Center(c.line(theme, level, unit, slot), width))
	}
	if c.Labels != nil {
		var labels strings.Builder
		for _, label := range c.Labels {
			labels.WriteString(layout.Center(label, slot))
		}
		lines = append(lines, layout.Center(labels.String(), width))
	}
	return strings.Join(lines, "\n")
}

// line draws the row that is level rows above the axis.
func (c Columns) line(theme *themes.Theme, level int, unit float64, slot int) string {
	if level == 0 {
		return theme.Border.Render(layout.Repeat(theme.Glyphs.Horizontal, slot*len(c.Values)))
	}
	sign, out, tip := 1.0, level, theme.Glyphs.LowerHalf
	if level < 0 {
		sign, out, tip = -1, -level, theme.Glyphs.UpperHalf
	}
	// halves is how much of this row a bar fills: 0 or less, 1, or 2 or more.
	halves := func(value float64) int {
		const tallest = 1 << 16
		return barLength(sign*value/unit/tallest, tallest, 2) - 2*(out-1)
	}
	background := func(cells int) string {
		if at := halves(sign * c.Threshold); at == 1 || at == 2 {
			return theme.Warning.Render(layout.Repeat(theme.Glyphs.Dashed, cells))
		}
		return layout.Spaces(cells)
	}
	thickness := slot - slot/3
	var line strings.Builder
	for k, value := range c.Values {
		bar := background(thickness)
		switch filled := halves(value); {
		case filled >= 2:
			bar = theme.Signed(value).Render(layout.Repeat(theme.Glyphs.Block, thickness))
		case filled == 1:
			bar = theme.Signed(value).Render(layout.Repeat(tip, thickness))
		case c.Ghosts != nil && halves(c.Ghosts[k]) >= 1:
			bar = theme.Faint.Render(layout.Repeat(theme.Glyphs.Shade, thickness))
		}
		line.WriteString(background((slot-thickness)/2) + bar + background((slot-thickness+1)/2))
	}
	return line.String()
}
