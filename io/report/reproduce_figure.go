package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/reproduce"
	"github.com/gpna/gpna/io/report/figure"
)

// Figure plots a table's figures against the paper's, or redraws one of its figures.
func (r Reproduction) Figure() *figure.Figure {
	f := &figure.Figure{}
	training, ccv, test, testCCV, seconds := r.quantities()
	var panels []*plot.Plot
	switch r.Layout {
	case reproduce.Table:
		shown := []quantity{training, ccv}
		if r.NeedsStudy() {
			shown = append(shown, test, testCCV)
		}
		for _, q := range shown {
			panels = append(panels, r.againstPaper(q))
		}
		for k, m := range r.Methods {
			if _, printed := training.of(r.rowsOf(m)); slices.ContainsFunc(printed, finite) {
				f.AddKey(m.Name, figure.Nth(k).Points(nil, nil))
			}
		}
		f.AddKey("equal to the paper", figure.Guide().Line(nil, nil))
	case reproduce.OverSizes:
		for _, m := range r.Methods {
			for _, q := range []quantity{training, ccv, test, seconds} {
				panels = append(panels, sizeMap(m.Name+": "+q.title, r.rowsOf(m), q))
			}
		}
	default:
		for _, q := range []quantity{training, ccv, test, seconds} {
			panels = append(panels, r.overWeight(q))
		}
		for k, m := range r.Methods {
			f.AddKey(m.Name, figure.Nth(k).Line(nil, nil), figure.Nth(k).Points(nil, nil))
		}
	}
	f.Panels = slices.Collect(slices.Chunk(panels, 2))
	f.Width, f.Height = 640, 270*vg.Length(len(f.Panels))
	return f
}

// againstPaper has a point for each method in each cell. Its axes are
// logarithmic if one method would otherwise flatten the rest.
func (r Reproduction) againstPaper(q quantity) *plot.Plot {
	const wideRange = 30
	p := figure.NewPlot(q.title, "printed in the paper", "measured here")
	var all []float64
	ours, printed := q.of(r.Rows)
	for k := range ours {
		if finite(printed[k]) {
			all = append(all, ours[k], printed[k])
		}
	}
	if len(all) == 0 {
		p.Title.Text += ": the paper has none for this method"
		figure.Frame(p)
		return p
	}
	scale, origin := slices.Clone[[]float64], 0.0
	if low := slices.Min(all); low > 0 && slices.Max(all) > wideRange*low {
		scale, p.X.Tick.Marker, p.Y.Tick.Marker = figure.Log10, figure.PowerTicks(), figure.PowerTicks()
		origin = math.Inf(1)
	}
	for k, m := range r.Methods {
		ours, printed := q.of(r.rowsOf(m))
		p.Add(figure.Nth(k).Points(scale(printed), scale(ours)))
	}
	diagonal := []float64{min(origin, p.X.Min), p.X.Max}
	p.Add(figure.Guide().Line(diagonal, diagonal))
	figure.Frame(p)
	return p
}

// overWeight has a curve over b or c for each method.
func (r Reproduction) overWeight(q quantity) *plot.Plot {
	label, weight := "b, with a = 1 and c = 0.01", func(c reproduce.Cell) float64 { return c.B }
	if r.Layout == reproduce.OverC {
		label, weight = "c, with a = b = 1", func(c reproduce.Cell) float64 { return c.C }
	}
	p := figure.NewPlot(q.title, label, "")
	for k, m := range r.Methods {
		rows := r.rowsOf(m)
		var weights []float64
		for _, row := range rows {
			weights = append(weights, weight(row.Cell))
		}
		x := figure.Log10(weights)
		y, _ := q.of(rows)
		p.Add(figure.Nth(k).Line(x, y), figure.Nth(k).Points(x, y))
	}
	// From zero, so that noise does not look like a trend.
	p.X.Tick.Marker, p.Y.Min = figure.PowerTicks(), 0
	figure.Frame(p)
	return p
}

// sizeMap has a tile for each pair of sizes, with its value, shaded from white at zero.
func sizeMap(title string, rows []reproduce.Row, q quantity) *plot.Plot {
	p := figure.NewPlot(title, "s1", "s2")
	if len(rows) == 0 {
		figure.Frame(p)
		return p
	}
	var sizes []int
	for _, row := range rows {
		sizes = append(sizes, row.Size[:]...)
	}
	sizes = slices.Compact(slices.Sorted(slices.Values(sizes)))
	var ticks plot.ConstantTicks
	for k, size := range sizes {
		ticks = append(ticks, plot.Tick{Value: float64(k), Label: fmt.Sprint(size)})
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = ticks, ticks

	values, _ := q.of(rows)
	labels := &plotter.Labels{}
	style := p.X.Tick.Label
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	for k, row := range rows {
		x, y := float64(slices.Index(sizes, row.Size[engine.X])), float64(slices.Index(sizes, row.Size[engine.Z]))
		corners := plotter.XYs{{X: x - 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y - 0.5}, {X: x + 0.5, Y: y + 0.5}, {X: x - 0.5, Y: y + 0.5}}
		p.Add(&plotter.Polygon{
			XYs: []plotter.XYs{corners}, Color: tint(values[k] / max(slices.Max(values), 1e-300)),
			LineStyle: draw.LineStyle{Color: color.White, Width: 1},
		})
		labels.XYs, labels.Labels = append(labels.XYs, plotter.XY{X: x, Y: y}), append(labels.Labels, decimals(values[k]))
		labels.TextStyle = append(labels.TextStyle, style)
	}
	p.Add(labels)
	return p
}

// tint runs from white at 0 to a blue at 1 on which dark text is still legible.
func tint(share float64) color.Color {
	mix := func(full uint8) uint8 { return uint8(255 - share*float64(255-full)) }
	return color.NRGBA{mix(0x4a), mix(0xa3), mix(0xdc), 0xff}
}
