package plot

import (
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Plane is a square of the plane, with its axes crossing at the origin. It looks
// square when drawn twice as many cells wide as high.
type Plane struct {
	Low, High float64 // of both coordinates
	Names     [2]string
	Axes      themes.Style
	// Shaded, unless nil, picks the cells that get the Style and Marker of Shade, where nothing else is drawn.
	Shaded func(x, y float64) bool
	Shade  Series
	// Under is drawn before the axes, and Over after them.
	Under, Over []Series
}

// At returns the point at the middle of a cell of a Render of that size.
func (p Plane) At(column, row, width, height int) (x, y float64) {
	span := p.High - p.Low
	return p.Low + span*(float64(column)+0.5)/float64(width), p.High - span*(float64(row)+0.5)/float64(height)
}

// Render returns exactly width by height cells.
func (p Plane) Render(theme *themes.Theme, width, height int) string {
	if width <= 0 || height <= 0 {
		return ""
	}
	area, side := newCanvas(width, height, theme.ASCII), newScale(Axis{Min: p.Low, Max: p.High})
	side.settle()
	area.use(p.Shade.Style)
	for at := range width * height {
		if p.Shaded != nil && p.Shaded(p.At(at%width, at/width, width, height)) {
			area.write(at%width, at/width, p.Shade.Marker)
		}
	}
	draw := func(list []Series) {
		for _, s := range list {
			points := s.points(side, side)
			s.drawDots(area, points)
			s.drawMarkers(area, points, 0)
		}
	}
	draw(p.Under)
	p.drawAxes(area, theme, side.position(0))
	draw(p.Over)
	return strings.Join(area.lines(), "\n")
}

func (p Plane) drawAxes(area *canvas, theme *themes.Theme, origin float64) {
	column, row := area.locate(point{origin, origin})
	column, row = column/dotsAcross, row/dotsDown
	area.use(p.Axes)
	for k := range area.rows {
		area.write(column, k, theme.Glyphs.Vertical)
	}
	area.write(0, row, layout.Repeat(theme.Glyphs.Horizontal, area.columns))
	area.write(column, row, "+")
	across, up := theme.Spell(p.Names[0]), theme.Spell(p.Names[1])
	area.write(area.columns-layout.Width(across), row, across)
	area.write(column, 0, up)
}
