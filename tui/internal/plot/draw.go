package plot

import (
	"math"
	"unicode/utf8"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// draw paints the plotting area: reference lines, then curves, then what must stay legible over them.
func (c Chart) draw(theme *themes.Theme, x, y scale, columns, rows int) *canvas {
	area := newCanvas(columns, rows, theme.ASCII)
	for _, r := range c.Rules {
		if column, row, visible := r.locate(area, x, y); visible {
			r.drawLine(area, theme, column, row)
		}
	}
	points := make([][]point, len(c.Series))
	for k, s := range c.Series {
		points[k] = s.points(x, y)
		s.drawDots(area, points[k])
	}
	area.endBackground()
	for k, s := range c.Series {
		s.drawMarkers(area, points[k], k)
	}
	c.settlePeers(theme, area, points)
	for _, r := range c.Rules {
		if column, row, visible := r.locate(area, x, y); visible && r.Label != "" {
			r.drawLabel(area, " "+theme.Spell(r.Label), column, row)
		}
	}
	return area
}

// settlePeers gives each cell to the peer that has most of its points there, and marks one that none has clearly.
func (c Chart) settlePeers(theme *themes.Theme, area *canvas, points [][]point) {
	const clearShare = 0.75
	counts := map[[2]int][]int{} // by cell, and then by series
	for k, s := range c.Series {
		for _, p := range points[k] {
			if !s.Peer || !p.inside() {
				continue
			}
			x, y := area.locate(p)
			at := [2]int{x / dotsAcross, y / dotsDown}
			if counts[at] == nil {
				counts[at] = make([]int, len(c.Series))
			}
			counts[at][k]++
		}
	}
	for at, bySeries := range counts {
		// Shares of each series, so that a rare class is not outvoted everywhere.
		most, total, winner := 0.0, 0.0, Series{}
		for k, count := range bySeries {
			share := float64(count) / float64(max(len(points[k]), 1))
			if total += share; share > most {
				most, winner = share, c.Series[k]
			}
		}
		if most == total {
			continue
		}
		if most < clearShare*total {
			winner = Series{Marker: theme.Glyphs.Mixed}
		}
		area.use(winner.Style)
		area.write(at[0], at[1], winner.Marker)
	}
}

// points returns the series' positions, with NaN for a gap.
func (s Series) points(x, y scale) []point {
	points := make([]point, s.len())
	for k := range points {
		points[k] = point{math.NaN(), math.NaN()}
		if px, py := s.at(k); finite(px) && finite(py) {
			points[k] = point{x.position(px), y.position(py)}
		}
	}
	return points
}

func (s Series) drawDots(area *canvas, points []point) {
	area.use(s.Style)
	for k, p := range points {
		switch {
		case math.IsNaN(p.x):
		case s.Kind == Scatter || k == 0 || math.IsNaN(points[k-1].x):
			area.mark(p, "")
		default:
			area.line(points[k-1], p)
		}
	}
}

// drawMarkers marks a line at its end and at intervals, which are staggered by
// the series' number so that curves that coincide all show.
func (s Series) drawMarkers(area *canvas, points []point, number int) {
	if s.Marker == "" {
		return
	}
	const interval = 0.25
	area.use(s.Style)
	next := interval * float64(1+number%4) / 4
	for k, p := range points {
		last := k == len(points)-1 || math.IsNaN(points[k+1].x)
		if s.Kind == Scatter || last || p.x >= next {
			area.mark(p, s.Marker)
		}
		if p.x >= next {
			next = p.x + interval
		}
	}
}

// locate returns the cell where a rule starts: at the top, or at the left.
func (r Rule) locate(area *canvas, x, y scale) (column, row int, visible bool) {
	if !finite(r.Value) {
		return 0, 0, false
	}
	start := point{0, y.position(r.Value)}
	if r.Vertical {
		start = point{x.position(r.Value), 1}
	}
	column, row = area.locate(start)
	return column / dotsAcross, row / dotsDown, start.inside()
}

func (r Rule) drawLine(area *canvas, theme *themes.Theme, column, row int) {
	area.use(r.Style)
	if !r.Vertical {
		area.write(0, row, layout.Repeat(theme.Glyphs.Dashed, area.columns))
		return
	}
	for row := range area.rows {
		area.write(column, row, theme.Glyphs.DashedVertical)
	}
}

// drawLabel starts at the rule's right end or its top, and moves along it until no marker or label is in the way.
func (r Rule) drawLabel(area *canvas, label string, column, row int) {
	length := utf8.RuneCountInString(label)
	if length >= area.columns || length != layout.Width(label) {
		return
	}
	left, down := 0, 1
	switch {
	case !r.Vertical:
		column, left, down = area.columns-length, 1, 0
		label += " " // off the edge, until the label moves
	case column+length < area.columns:
		column++
	default:
		column, label = column-length, label[1:]+" "
	}
	for ; column >= 0 && row < area.rows; column, row = column-left, row+down {
		if area.onlyBackground(column, row, min(layout.Width(label), area.columns-column)) {
			area.use(r.Style)
			area.write(column, row, label)
			return
		}
	}
}
