package report

import (
	"gonum.org/v1/plot"

	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/io/report/figure"
)

// Figure overlays the methods' convergence curves, by iteration and by time.
func (c Comparison) Figure() *figure.Figure {
	panels := []*plot.Plot{
		figure.NewPlot("Convergence by iteration", "iteration", compare.CurveLabel),
		figure.NewPlot("Convergence by time", "seconds", compare.CurveLabel),
	}
	f := &figure.Figure{Panels: [][]*plot.Plot{panels}, Width: 680, Height: 290}
	for k, r := range c.Results {
		steps, seconds, losses := r.Iterates()
		look, y := figure.Nth(k), figure.Log10(losses)
		for panel, x := range [][]float64{figure.Log10(steps), figure.Log10(seconds)} {
			last := max(len(x)-1, 0)
			panels[panel].Add(look.Line(x, y), look.Points(x[last:], y[last:]))
		}
		f.AddKey(r.Name, look.Line(nil, nil), look.Points(nil, nil))
	}
	for _, p := range panels {
		p.X.Tick.Marker, p.Y.Tick.Marker = figure.PowerTicks(), figure.PowerTicks()
		figure.Frame(p)
	}
	return f
}
