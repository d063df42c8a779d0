package report

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/words"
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

func (p *Page) heldOutFigure() *pageFigure {
	if p.HeldOut == nil {
		return nil
	}
	f := newPageFigure("held-out", "")
	switch metrics.PlotOf(p.Fit.Fit.Family) {
	case metrics.ROCPlot:
		p.addROC(f)
	case metrics.ClassesPlot:
		p.addClassCurves(f)
	case metrics.SurvivalPlot:
		p.addKaplanMeier(f)
	case metrics.ObservedPlot:
		p.addObserved(f)
	}
	p.addSplits(f)
	return f
}

func (p *Page) addROC(f *pageFigure) {
	outcome, weights := p.heldOutSamples()
	views := p.views()
	panel := figure.NewPlot("ROC, held out", "false positive rate", "true positive rate")
	addDiagonal(panel, []float64{0}, []float64{1})
	for k, score := range scoreRows(views, outOfFoldViews(p.HeldOut), p.HeldOut.OutOfFold.Combined) {
		roc := metrics.ROC(outcome, weights, score)
		line := figure.Nth(k).Line(roc.X, roc.Y)
		panel.Add(line)
		f.AddKey(shortLabel(views.scoreNames()[k]), line)
	}
	f.add(panel)
	f.caption = "Left: ROC curves of the held-out scores, with all the splits pooled."
}

func (p *Page) addClassCurves(f *pageFigure) {
	classes := heldOutClassification(p.Study, p.HeldOut)
	panel := figure.NewPlot("ROC of each class, held out", "false positive rate", "true positive rate")
	addDiagonal(panel, []float64{0}, []float64{1})
	for class, curve := range classes.curves {
		line := figure.Nth(class).Line(curve.ROC.X, curve.ROC.Y)
		panel.Add(line)
		f.AddKey(fmt.Sprintf("%s, AUC %s", shortLabel(classes.names[class]), decimals(curve.AUC)), line)
	}
	f.add(panel)
	f.caption = "Left: each class against all the others, by its held-out probability, with all the splits pooled."
}

func (p *Page) addKaplanMeier(f *pageFigure) {
	outcome, weights := p.heldOutSamples()
	panel := figure.NewPlot("Kaplan–Meier, by held-out risk", shortLabel(p.Study.Recipe.Time), "share without the event")
	for k, group := range metrics.RiskGroups(outcome, weights, p.HeldOut.OutOfFold.Combined) {
		// These looks differ from those of the views, on the right.
		look := figure.Nth(4 + k)
		look.Shape = draw.PlusGlyph{}
		line := look.Line(group.Survival.X, group.Survival.Y)
		panel.Add(line, look.Points(group.Censored.X, group.Censored.Y))
		f.AddKey(fmt.Sprintf("%s: %s in %d", group.Label, words.Count(group.Events, "event"), group.Samples), line)
	}
	panel.Y.Min = 0
	f.add(panel)
	f.caption = "Left: Kaplan–Meier curves, with the samples grouped by a combined score from fits that never saw them. A cross marks a censored time."
}

func (p *Page) addObserved(f *pageFigure) {
	outcome, _ := p.heldOutSamples()
	predicted := metrics.Predictions(outcome, p.HeldOut.OutOfFold.Combined)
	for i := range predicted {
		if !outcome.Known(i) {
			predicted[i] = math.NaN()
		}
	}
	panel := figure.NewPlot("Observed against predicted, held out", "combined prediction", shortLabel(p.Study.Response))
	addDiagonal(panel, predicted, outcome.Y)
	panel.Add(figure.Nth(2).Points(predicted, outcome.Y))
	f.add(panel)
	f.caption = "Left: each outcome against its prediction from fits that never saw it."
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
	f.caption += " Right: a mark for each split, and a line for all of them together."
}
