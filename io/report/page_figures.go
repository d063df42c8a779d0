package report

import (
	"io"
	"math"
	"slices"

	"github.com/charmbracelet/x/ansi"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/safefile"
)

const figureWidth, panelHeight vg.Length = 600, 240

// pageFigure is a figure with its place on the page.
type pageFigure struct {
	figure.Figure
	name, caption string
}

func newPageFigure(name, caption string) *pageFigure {
	return &pageFigure{figure.Figure{Panels: make([][]*plot.Plot, 1), Width: figureWidth, Height: panelHeight}, name, caption}
}

// add appends a finished panel on the right.
func (f *pageFigure) add(panel *plot.Plot) {
	figure.Frame(panel)
	f.Panels[0] = append(f.Panels[0], panel)
}

// tile lays finished panels out in rows of up to three.
func (f *pageFigure) tile(panels []*plot.Plot) {
	across := min(len(panels), 3)
	for len(panels)%across != 0 {
		panels = append(panels, nil)
	}
	f.Panels = slices.Collect(slices.Chunk(panels, across))
	f.Height = [...]vg.Length{1: 300, 2: 250, 3: 200}[across] * vg.Length(len(f.Panels))
}

// FigureFiles returns each of the page's figures in each format, for safefile.WriteFolder.
func (p *Page) FigureFiles(formats ...figure.Format) (files []safefile.File) {
	for _, s := range p.sections() {
		for _, b := range s.blocks {
			for _, format := range formats {
				if f := b.figure; f != nil {
					files = append(files, safefile.File{Name: f.name + "." + string(format), Fill: func(w io.Writer) error { return f.Write(w, format) }})
				}
			}
		}
	}
	return files
}

// shortLabel keeps a name from squeezing its panel.
func shortLabel(name string) string { return ansi.Truncate(Printable(name), 24, "…") }

func (p *Page) convergenceFigure() *pageFigure {
	fit := p.Fit.Fit
	f := newPageFigure("convergence", "The objective and its gradient at the end of each iteration.")
	f.Height = 200
	if fit.Warm {
		f.caption += " This fit started from an earlier one."
	}
	iterations, objectives, gradients := []float64{0}, []float64{fit.Initial}, []float64{math.NaN()}
	byKind := map[engine.StepKind][]int{}
	for k, it := range fit.Trace {
		iterations, objectives, gradients = append(iterations, float64(k+1)), append(objectives, it.Objective), append(gradients, it.Gradient)
		byKind[it.Kind] = append(byKind[it.Kind], k+1)
	}
	if len(fit.Trace) == 0 {
		gradients[0], byKind[engine.GradientStep] = fit.Certificate.Gradient, []int{0}
	}
	curve := func(title, label string, values []float64, keyed bool) *plot.Plot {
		panel := figure.NewPlot(title, "iteration", label)
		panel.X.Tick.Marker = figure.WholeTicks()
		line := figure.Guide().Line(iterations, values)
		line.Dashes = nil
		panel.Add(line)
		for kind, name := range []string{engine.GradientStep: "gradient step", engine.NewtonStep: "Newton step", engine.ExchangeStep: "exchange"} {
			rows := byKind[engine.StepKind(kind)]
			marks := figure.Nth(kind).Points(engine.Pick(iterations, rows), engine.Pick(values, rows))
			panel.Add(marks)
			if keyed && len(rows) > 0 {
				f.AddKey(name, marks)
			}
		}
		return panel
	}
	f.add(curve("Objective", "f", objectives, true))
	panel := curve("Gradient on the support", "norm", figure.Log10(gradients), false)
	tolerance := figure.Guide().Line([]float64{0, slices.Max(iterations)}, figure.Log10([]float64{fit.Tolerance, fit.Tolerance}))
	panel.Add(tolerance)
	panel.Y.Tick.Marker = figure.PowerTicks()
	f.add(panel)
	f.AddKey("tolerance", tolerance)
	return f
}

// addDiagonal draws y = x across the given values.
func addDiagonal(panel *plot.Plot, x, y []float64) {
	all := slices.DeleteFunc(slices.Concat(x, y), func(value float64) bool { return !finite(value) })
	if len(all) > 0 {
		ends := []float64{slices.Min(all), slices.Max(all)}
		panel.Add(figure.Guide().Line(ends, ends))
	}
}
