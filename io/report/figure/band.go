package figure

import (
	"slices"

	"gonum.org/v1/plot/plotter"
)

// Band shades between two curves, where both are finite.
func (s Series) Band(x, low, high []float64) *plotter.Polygon {
	s.Color.A = 0x30
	band, upper := &plotter.Polygon{Color: s.Color}, finitePoints(x, high)
	slices.Reverse(upper)
	if outline := append(finitePoints(x, low), upper...); len(outline) > 0 {
		band.XYs = []plotter.XYs{outline}
	}
	return band
}
