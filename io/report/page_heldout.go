package report

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/report/figure"
)

// heldOutSamples matches the rows of HeldOut.OutOfFold.
func (p *Page) heldOutSamples() (engine.Outcome, []float64) {
	data, rows := p.Study.Data, p.HeldOut.OutOfFold.Rows
	return data.Outcome.Subset(rows), engine.Pick(data.Weights, rows)
}

// performanceTable puts each held-out measure beside the training one.
func (p *Page) performanceTable(views viewSet) Table {
	family, training := p.Fit.Fit.Family, p.training().scores
	if p.HeldOut == nil {
		return training.table(family, views)
	}
	names, estimates := heldOutEstimates(p.Study, views, p.HeldOut)
	seen := scoreRows(views, training.Views, training.Combined)
	table := Table{Header: []string{""}}
	for _, m := range metrics.Measures(family) {
		table.Header = append(table.Header, m.Label+", held out", "training")
	}
	for k, e := range estimates {
		row := []string{names[k]}
		for _, m := range metrics.Measures(family) {
			trained := ""
			if k < len(seen) {
				trained = Digits(seen[k].Of(m), 3)
			}
			row = append(row, withSpread(e, m), trained)
		}
		table.Add(row...)
	}
	return table
}

func (p *Page) unseen() unseen {
	outcome, weights := p.heldOutSamples()
	return unseen{p.Study.Recipe, "held out", outcome, weights, p.views(), outOfFoldViews(p.HeldOut), p.HeldOut.OutOfFold.Combined}
}

func (p *Page) heldOutFigure() *pageFigure {
	if p.HeldOut == nil {
		return nil
	}
	f := p.unseen().figure("held-out")
	p.addSplits(f)
	return f
}

// addSplits shows the headline measure on every split.
func (p *Page) addSplits(f *pageFigure) {
	m := metrics.Headline(p.Fit.Fit.Family)
	names, estimates := heldOutEstimates(p.Study, p.views(), p.HeldOut)
	panel := figure.NewPlot(m.Label+" on each split", "held-out score", m.Label)
	if len(names) > 4 { // there is no room for names side by side
		panel.X.Label.Text = ""
		panel.X.Tick.Label.Rotation, panel.X.Tick.Label.XAlign, panel.X.Tick.Label.YAlign = math.Pi/6, draw.XRight, draw.YTop
	}
	var ticks plot.ConstantTicks
	for k, e := range estimates {
		look, centre := figure.Nth(k), float64(k)
		if p.Study.ClassNames != nil {
			look = figure.Guide() // the colours stand for classes
		}
		var x, y []float64
		for split, values := range e.Folds {
			x, y = append(x, centre+0.4*((float64(split)+0.5)/float64(len(e.Folds))-0.5)), append(y, values.Of(m))
		}
		look.Dashes = nil
		panel.Add(look.Line([]float64{centre - 0.32, centre + 0.32}, []float64{e.Pooled.Of(m), e.Pooled.Of(m)}), look.Points(x, y))
		ticks = append(ticks, plot.Tick{Value: centre, Label: shortLabel(names[k])})
	}
	panel.X.Tick.Marker, panel.X.Min, panel.X.Max = ticks, -0.4, float64(len(estimates))-0.6
	f.add(panel)
	f.caption += " On the right is a mark for each split, and a line for all of them together."
}
