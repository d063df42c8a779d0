package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/io/study"
)

// term is a selected feature or a covariate, with all that is shown about it.
type term struct {
	effects.Term
	name, unit string
	stability  stability
	// own is its coefficient in one view's own score, and ownByClass the same for each column of that score.
	own        engine.Coefficient
	ownByClass []engine.Coefficient
}

// termSet is the terms of a fit's combined score.
type termSet struct {
	effects.Table
	fit Fit
}

func (f Fit) terms() termSet { return termSet{effects.Of(f.Study.Data, f.Fit, f.blend()), f} }

// selected returns a view's features in file order.
func (s termSet) selected(v engine.View) []term {
	return s.describe(s.Views[v], v, func(p engine.ViewFit) []engine.Coefficient { return p.Selected })
}

// covariates returns the covariates, with their coefficients in one view. Their effects are of all the views together.
func (s termSet) covariates(v engine.View) []term {
	return s.describe(s.Covariates, v, func(p engine.ViewFit) []engine.Coefficient { return p.Covariates })
}

func (s termSet) describe(all []effects.Term, v engine.View, part func(engine.ViewFit) []engine.Coefficient) (terms []term) {
	st, predictor := s.fit.Study, s.fit.Fit.View(v)
	for k, own := range part(predictor) {
		t := term{Term: all[k], name: termName(st, all[k]), unit: DescribeUnit(st, all[k]), stability: unmeasured, own: own}
		if t.Role != effects.Covariate {
			t.stability = s.fit.stabilityOf(v, t.Column)
		}
		for _, class := range predictor.ByColumn() {
			t.ownByClass = append(t.ownByClass, part(class)[k])
		}
		terms = append(terms, t)
	}
	return terms
}

// ranked returns a view's features, the largest effect per SD first. It goes by the
// view's own score, which keeps the order even where the blend gives the view no weight.
func (s termSet) ranked(v engine.View) []term {
	terms := s.selected(v)
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(math.Abs(b.own.Value*b.SD), math.Abs(a.own.Value*a.SD)) })
	return terms
}

func termName(st *study.Study, t effects.Term) string {
	if t.Role == effects.Covariate {
		return st.Covariates[t.Column]
	}
	return st.View(t.View).Features[t.Column]
}

// DescribeUnit says what change a term's effect is for: "per SD (1.27)", "per 1", "1 vs 0" or "male vs female".
func DescribeUnit(st *study.Study, t effects.Term) string {
	switch t.Unit {
	case effects.PerSD:
		return "per SD (" + Digits(t.Step, 3) + ")"
	case effects.PerOne:
		return "per 1"
	}
	if t.Role == effects.Covariate {
		for _, covariate := range st.Recipe.Covariates {
			for _, level := range covariate.Levels {
				if st.Covariates[t.Column] == covariate.Name+"="+level {
					return level + " vs " + covariate.Levels[0]
				}
			}
		}
	}
	return fmt.Sprintf("%.4g vs %.4g", t.Centre+t.Step, t.Centre)
}
