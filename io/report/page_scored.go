package report

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/plot/vg/draw"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// unseen is the scores of samples that their model never saw: held out, or of a new cohort.
type unseen struct {
	recipe   study.Recipe
	where    string // for titles, such as "held out"
	outcome  engine.Outcome
	weights  []float64
	views    viewSet
	byView   [][]float64
	combined []float64
}

func (u unseen) classes() *Classification {
	return classify(u.recipe, u.outcome, u.weights, u.combined)
}

// figure has the one panel that suits the family.
func (u unseen) figure(name string) *pageFigure {
	f := newPageFigure(name, "")
	switch metrics.PlotOf(u.recipe.Family) {
	case metrics.ROCPlot:
		u.addROC(f)
	case metrics.ClassesPlot:
		u.addClassCurves(f)
	case metrics.SurvivalPlot:
		u.addKaplanMeier(f)
	case metrics.ObservedPlot:
		u.addObserved(f)
	}
	return f
}

func (u unseen) addROC(f *pageFigure) {
	panel := figure.NewPlot("ROC, "+u.where, "false positive rate", "true positive rate")
	addDiagonal(panel, []float64{0}, []float64{1})
	for k, score := range scoreRows(u.views, u.byView, u.combined) {
		roc := metrics.ROC(u.outcome, u.weights, score)
		line := figure.Nth(k).Line(roc.X, roc.Y)
		panel.Add(line)
		f.AddKey(shortLabel(u.views.scoreNames()[k]), line)
	}
	f.add(panel)
	f.caption = "ROC curves of scores from fits that never saw the samples."
}

func (u unseen) addClassCurves(f *pageFigure) {
	classes := u.classes()
	panel := figure.NewPlot("ROC of each class, "+u.where, "false positive rate", "true positive rate")
	addDiagonal(panel, []float64{0}, []float64{1})
	for class, curve := range classes.curves {
		line := figure.Nth(class).Line(curve.ROC.X, curve.ROC.Y)
		panel.Add(line)
		f.AddKey(fmt.Sprintf("%s, AUC %s", shortLabel(classes.names[class]), decimals(curve.AUC)), line)
	}
	f.add(panel)
	f.caption = "Each class against all the others, by its probability from fits that never saw the samples."
}

func (u unseen) addKaplanMeier(f *pageFigure) {
	panel := figure.NewPlot("Kaplan–Meier by risk, "+u.where, shortLabel(u.recipe.Time), "share without the event")
	for k, group := range metrics.RiskGroups(u.outcome, u.weights, u.combined) {
		// These looks differ from those of the views, which may be beside them.
		look := figure.Nth(4 + k)
		look.Shape = draw.PlusGlyph{}
		line := look.Line(group.Survival.X, group.Survival.Y)
		panel.Add(line, look.Points(group.Censored.X, group.Censored.Y))
		f.AddKey(fmt.Sprintf("%s: %s in %d", group.Label, words.Count(group.Events, "event"), group.Samples), line)
	}
	panel.Y.Min = 0
	f.add(panel)
	f.caption = "Kaplan–Meier curves, with the samples grouped by a combined score from fits that never saw them. A cross marks a censored time."
}

func (u unseen) addObserved(f *pageFigure) {
	predicted := metrics.Predictions(u.outcome, u.combined)
	for i := range predicted {
		if !u.outcome.Known(i) {
			predicted[i] = math.NaN()
		}
	}
	panel := figure.NewPlot("Observed against predicted, "+u.where, "combined prediction", shortLabel(cmp.Or(u.recipe.Response, "outcome")))
	addDiagonal(panel, predicted, u.outcome.Y)
	panel.Add(figure.Nth(2).Points(predicted, u.outcome.Y))
	f.add(panel)
	f.caption = "Each outcome against its prediction from fits that never saw it."
}
