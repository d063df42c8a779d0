package plot

import "github.com/gpna/gpna/themes"

// Frame tells where a chart of some size puts its values.
type Frame struct {
	x, y                     scale
	left, top, columns, rows int
}

// Frame is that of a Render of the same size.
func (c Chart) Frame(theme *themes.Theme, width, height int) Frame {
	above, _, rows := c.margins(theme, width, height)
	x, y := c.scales()
	_, gutter := rowLabels(y, rows)
	if columns := width - gutter - 1; rows >= leastRows && columns >= leastColumns {
		return Frame{x, y, gutter + 1, len(above), columns, rows}
	}
	return Frame{x, y, 0, 0, max(width, 1), max(height, 1)}
}

// Cell returns the column and the row of a point.
func (f Frame) Cell(x, y float64) (column, row int) {
	return f.left + cellOf(f.x.position(x), f.columns, dotsAcross), f.top + f.rows - 1 - cellOf(f.y.position(y), f.rows, dotsDown)
}

// Ticks returns the values that the X axis marks.
func (f Frame) Ticks() (values []float64) {
	for _, t := range f.x.ticks(max(min(f.columns/7, 4+f.columns/20), 2)) {
		values = append(values, f.x.value(t.position))
	}
	return values
}
