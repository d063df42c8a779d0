package validate

import (
	"errors"
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// Rule is how tuning picks among its candidates.
type Rule string

// The rules.
const (
	RuleMin   Rule = "min" // the least cross-validated loss that the Goal allows
	RuleOneSE Rule = "1se" // the fewest features within one standard error of the frontier's best
)

// Rules lists the rules.
func Rules() []Rule { return []Rule{RuleMin, RuleOneSE} }

func (r Rule) check() error {
	if r != RuleMin && r != RuleOneSE {
		return fmt.Errorf("unknown rule %q: choose from %s, %s", r, RuleMin, RuleOneSE)
	}
	return nil
}

// Goal is the kind of model that tuning looks for. The zero value is the best sparse one.
type Goal struct {
	// MaxFeatures, if above 0, limits the features of all the views together.
	MaxFeatures int
	// Average asks for the best predictions at any size.
	Average bool
	// Suggest asks for a quick, safe choice, of at most 20 features.
	Suggest bool
	// HoldJoint holds t even at 0. Any other t is always held.
	HoldJoint bool
	// Deploy marks the views that the model may use, if not all. The others teach it, as do samples with no outcome.
	Deploy [engine.MaxViews]bool
}

// Deploys reports whether the model is to use only some views.
func (g Goal) Deploys() bool { return g.Deploy != [engine.MaxViews]bool{} }

// Check reports goals that contradict each other.
func (g Goal) Check() error {
	switch {
	case g.MaxFeatures < 0:
		return fmt.Errorf("the most features must be 1 or more, not %d", g.MaxFeatures)
	case g.Average && g.MaxFeatures > 0:
		return errors.New("an average has no limit on its features: ask for either an average or a most")
	case g.Average && g.Suggest:
		return errors.New("a suggestion is one small fit: ask for either a suggestion or an average")
	}
	return nil
}

// TuneOptions adjust Tune. The zero value is the default.
type TuneOptions struct {
	Rule Rule // "" means RuleMin
	// Observe receives a snapshot before the first fit and after each round of fits.
	Observe func(*Tuning)
	Goal    Goal

	along *recipe // if set, only the path of its structure and ridge is searched
}

// Candidate is one setting that tuning has tried.
type Candidate struct {
	Settings engine.Settings // resolved, with a, b, c and λ set by hand
	Blend    engine.Blend    // learned from the out-of-fold scores
	// Loss is the blend's cross-validated loss, and SE its standard error, which
	// is NaN if there is only one split.
	Loss, SE float64

	trial       *trial
	calibration calibrate.Calibration
}

// FrontierPoint is how well a panel of one size predicts. Its slope and ridge were
// chosen on the same folds, so it is a little optimistic.
type FrontierPoint struct {
	Features int
	Loss     float64
	Skill    Skill
	Settings engine.Settings // resolved
	SE       float64         // of Loss, which is what tuning goes by
}

// Tuning is a search for a model, finished or under way.
type Tuning struct {
	Plan
	Progress
	Rule    Rule
	Measure metrics.Measure // of every Loss; lower is better
	// Baseline is the loss of the model with no features.
	Baseline float64

	// Sizes are a heat map's axes, ascending. Grid[i][j] is the candidate with
	// s₁ = Sizes[X][i] and s₂ = Sizes[Z][j], at the best λ for views that are fitted
	// apart, or nil if it has not been tried. A suggestion, or a study that does not
	// have two views, has none.
	Sizes [2][]int
	Grid  [][]*Candidate
	// Curve is the candidates that differ only in c, ascending, at the best sizes
	// and λ for views that are fitted apart.
	Curve []*Candidate
	// Best is the single fit of least loss, and Chosen the model that the goal and the
	// rule ask for. Both are nil until there is a candidate.
	Best, Chosen *Candidate
	Tried        int // the number of candidates

	// Fit is Chosen on all the samples, with Chosen.Blend as its own.
	// It and Score are nil until the search has finished.
	Fit *engine.Fit
	// Score is Chosen's performance on the folds that chose it and its blend, so
	// it is optimistic. Nested gives the honest figure.
	Score *Result
	// Warnings are about the search, and are set along with Fit.
	Warnings []string

	Goal Goal
	// Frontier has a point for each size of panel, ascending.
	Frontier []FrontierPoint
	// Averaged is the number of candidates whose average Fit is. If it is 0, Fit
	// solves its Settings. Otherwise those give its sizes, and the leading candidate's t, c and λ.
	Averaged int
	// Dropped lists the views that tuning left out, because they add nothing.
	Dropped []engine.View
	// MayBeNoise is set if the model does not clearly beat the one with no features.
	MayBeNoise bool
	Cautions   caution.List // what Warnings puts into words

	// Teaching is nil unless the Goal deploys. Its figures are optimistic, as Score's are.
	Teaching *Teaching

	lesson    lesson
	leader    *recipe // of the candidate that was chosen, or that leads the average
	byDefault bool    // no candidate clearly beat the safe one
}

// Finished reports whether this is the last snapshot.
func (t *Tuning) Finished() bool { return t.Fit != nil }

// Reason says in a line why the model was chosen. It is empty until the search has finished.
func (t *Tuning) Reason() string {
	if !t.Finished() {
		return ""
	}
	size := counted(t.Fit.Settings.TotalSize(), "feature")
	if t.Teaching != nil && t.Teaching.Untaught == 0 {
		size = counted(t.Fit.Settings.TotalSize(), "taught feature")
	}
	switch {
	case t.MayBeNoise:
		return size + ", but held out, nothing clearly beat " + baselineName(t.Fit)
	case t.Averaged > 0 && t.Goal.Average:
		return fmt.Sprintf("%s, from an average of %s weighted by held-out loss", size, counted(t.Averaged, "fit"))
	case t.Averaged > 0:
		return fmt.Sprintf("the largest %s of an average of %s", size, counted(t.Averaged, "fit"))
	case t.Rule == RuleOneSE:
		return size + ", the fewest within one standard error of the best"
	case t.byDefault && t.Chosen.Loss-t.Best.Loss > t.Best.SE:
		return fmt.Sprintf("%s with a firm ridge, the safe choice: a setting of %d scored better, but by too little, or too unevenly between folds, to trust", size, t.Best.features())
	case t.byDefault:
		return size + " with a firm ridge: none so small did clearly better"
	}
	return fmt.Sprintf("%s: the least held-out loss of %s", size, counted(t.Tried, "setting"))
}

func (t *Tuning) cautions() caution.List {
	cautions := t.Score.caveats(t.Fit.Family)
	if t.MayBeNoise {
		cautions = append(cautions, mayBeNoise{baselineName(t.Fit)})
	}
	for _, v := range t.Dropped {
		cautions = append(cautions, droppedView(v))
	}
	return cautions
}
