package figure

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars returns a horizontal bar from 0 to each value, the first at the top. Label them with RowTicks.
func (s Series) Bars(values []float64) plot.Plotter { return bars{s, values} }

// bars scale with their panel, where gonum's have a fixed thickness.
type bars struct {
	Series
	values []float64
}

func (b bars) Plot(c draw.Canvas, p *plot.Plot) {
	const half = 0.33
	x, y := p.Transforms(&c)
	c.SetColor(b.Color)
	for k, value := range b.values {
		row := -float64(k)
		c.Fill(vg.Rectangle{Min: vg.Point{X: x(0), Y: y(row - half)}, Max: vg.Point{X: x(value), Y: y(row + half)}}.Path())
	}
	c.StrokeLine2(draw.LineStyle{Color: muted, Width: 0.5}, x(0), c.Min.Y, x(0), c.Max.Y)
}

func (b bars) DataRange() (left, right, bottom, top float64) {
	for _, value := range b.values {
		left, right = min(left, value), max(right, value)
	}
	return left, right, 0.5 - float64(len(b.values)), 0.5
}

// RowTicks names the rows at heights 0, −1, −2 and so on.
func RowTicks(names []string) plot.Ticker {
	ticks := make(plot.ConstantTicks, len(names))
	for k, name := range names {
		ticks[k] = plot.Tick{Value: -float64(k), Label: name}
	}
	return ticks
}
