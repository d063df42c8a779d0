package plot

import (
	"math"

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
	half, style := (width-1)/2, theme.Signed(value)
	left := layout.PadLeft(style.Render(leftwards(theme, -value/limit, half)), half)
	return layout.Pad(left+theme.Border.Render(theme.Glyphs.Vertical)+Bar(theme, style, value/limit, half), width)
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
