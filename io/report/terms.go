package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// term is a selected feature or a covariate, with all that is shown about it.
type term struct {
	engine.Coefficient                      // in its view's own score
	columns            []engine.Coefficient // the same for each column of that score
	// effects is what one unit adds to each column of the combined score.
	effects           []float64
	name              string
	pinned, covariate bool
	stability         stability
}

func (t term) perSD() float64 { return t.Value * t.SD }

// effect is what one unit adds to the combined score. For several classes it is the norm over them.
func (t term) effect() float64 {
	effect := t.effects[0]
	for _, other := range t.effects[1:] {
		effect = math.Hypot(effect, other)
	}
	return effect
}

func (t term) effectPerSD() float64 { return t.effect() * t.SD }

func (t term) role() string {
	switch {
	case t.covariate:
		return "covariate"
	case t.pinned:
		return "pinned"
	}
	return "selected"
}

// selected returns a view's features in file order.
func (f Fit) selected(v engine.View) []term {
	predictor, weight := f.Fit.View(v), f.blend().Of(v)
	terms := make([]term, len(predictor.Selected))
	for k, c := range predictor.Selected {
		t := term{Coefficient: c, name: f.Study.View(v).Features[c.Column], pinned: slices.Contains(f.Fit.Settings.View(v).Pinned, c.Column), stability: f.stabilityOf(v, c.Column)}
		for _, column := range predictor.ByColumn() {
			t.columns, t.effects = append(t.columns, column.Selected[k]), append(t.effects, weight*column.Selected[k].Value)
		}
		terms[k] = t
	}
	return terms
}

// ranked returns a view's features, the largest effect first.
func (f Fit) ranked(v engine.View) []term {
	terms := f.selected(v)
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(math.Abs(b.perSD()), math.Abs(a.perSD())) })
	return terms
}

// covariates returns a view's covariates. They are in every view, so their effects are of all the views together.
func (f Fit) covariates(v engine.View) (terms []term) {
	for k, c := range f.Fit.View(v).Covariates {
		t := term{Coefficient: c, name: f.Study.Covariates[c.Column], covariate: true, stability: unmeasured}
		t.effects = f.blended(func(column engine.ViewFit) float64 { return column.Covariates[k].Value })
		for _, column := range f.Fit.View(v).ByColumn() {
			t.columns = append(t.columns, column.Covariates[k])
		}
		terms = append(terms, t)
	}
	return terms
}

// intercepts has one for each column of the combined score.
func (f Fit) intercepts() []float64 {
	intercepts := f.blended(func(column engine.ViewFit) float64 { return column.Intercept })
	for c := range intercepts {
		intercepts[c] += f.blend().InterceptOf(c)
	}
	return intercepts
}

// blended sums a part of every view's predictor by the blend's weights, for each column of the score.
func (f Fit) blended(part func(engine.ViewFit) float64) []float64 {
	sums, blend := make([]float64, f.Study.Data.Outcome.Columns()), f.blend()
	for v, predictor := range f.Fit.Predictors() {
		for c, column := range predictor.ByColumn() {
			sums[c] += blend.Of(engine.View(v)) * part(column)
		}
	}
	return sums
}
