package plot

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Bar returns exactly width cells, with that fraction of them filled from the left.
func Bar(theme *themes.Theme, style themes.Style, fraction float64, width int) string {
	return layout.Pad(style.Render(rightwards(theme, fraction, width)), width)
}

// SignedBar returns exactly width cells with an axis in the middle, and a bar
// to its left or right. A value of ±limit reaches the end.
func SignedBar(theme *themes.Theme, value, limit float64, width int) string {
	return Gauge{Value: value, Limit: limit}.Render(theme, width)
}

// Gauge is a SignedBar that can also show a threshold and a former value.
type Gauge struct {
	Value, Limit float64
	Ghost        float64 // shaded, where the bar does not cover it
	Threshold    float64 // dashed on both sides, if above 0
}

// Render returns exactly width cells.
func (g Gauge) Render(theme *themes.Theme, width int) string {
	half := (width - 1) / 2
	left, right := g.side(theme, -1, half), g.side(theme, 1, half)
	slices.Reverse(left)
	return layout.Pad(strings.Join(left, "")+theme.Border.Render(theme.Glyphs.Vertical)+strings.Join(right, ""), width)
}

// side returns the pieces on one side of the axis, from the axis outwards.
func (g Gauge) side(theme *themes.Theme, sign float64, cells int) []string {
	grow := rightwards
	if sign < 0 {
		grow = leftwards
	}
	bar := grow(theme, sign*g.Value/g.Limit, cells)
	used := utf8.RuneCountInString(bar)
	pieces := []string{theme.Signed(sign).Render(bar)}
	ghost := barLength(sign*g.Ghost/g.Limit, cells, 1)
	fillTo := func(end int) {
		shaded := max(min(ghost, end)-used, 0)
		pieces = append(pieces, theme.Faint.Render(layout.Repeat(theme.Glyphs.Shade, shaded)), layout.Spaces(end-used-shaded))
		used = end
	}
	if at := barLength(g.Threshold/g.Limit, cells, 1); at > used && g.Threshold <= g.Limit {
		fillTo(at - 1)
		pieces = append(pieces, theme.Warning.Render(theme.Glyphs.DashedVertical))
		used++
	}
	fillTo(cells)
	return pieces
}

// barLength returns a bar's length in parts of a cell. Anything above zero shows.
func barLength(fraction float64, cells, parts int) int {
	if !(fraction > 0) || cells <= 0 {
		return 0
	}
	return max(int(math.Round(min(fraction, 1)*float64(cells*parts))), 1)
}

func rightwards(theme *themes.Theme, fraction float64, cells int) string {
	if theme.ASCII {
		return layout.Repeat(theme.Glyphs.Block, barLength(fraction, cells, 1))
	}
	eighths := barLength(fraction, cells, 8)
	return layout.Repeat(theme.Glyphs.Block, eighths/8) + [8]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

// leftwards is coarser, because Unicode has only two blocks that hang on a cell's right side.
func leftwards(theme *themes.Theme, fraction float64, cells int) string {
	if theme.ASCII {
		return rightwards(theme, fraction, cells)
	}
	eighths := barLength(fraction, cells, 8)
	return [8]string{"", "▕", "▕", "▐", "▐", "▐", "█", "█"}[eighths%8] + layout.Repeat(theme.Glyphs.Block, eighths/8)
}
