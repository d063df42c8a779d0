package validate

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Rule is how tuning picks among its candidates.
type Rule string

// The rules.
const (
	RuleMin   Rule = "min" // the least cross-validated loss
	RuleOneSE Rule = "1se" // the fewest features within one standard error of that
)

// Rules lists the rules.
func Rules() []Rule { return []Rule{RuleMin, RuleOneSE} }

func (r Rule) check() error {
	if r != RuleMin && r != RuleOneSE {
		return fmt.Errorf("unknown rule %q: choose from %s, %s", r, RuleMin, RuleOneSE)
	}
	return nil
}

// TuneOptions adjust Tune. The zero value is the default.
type TuneOptions struct {
	Rule Rule // "" means RuleMin
	// Observe receives a snapshot before the first fit and after each round of fits.
	Observe func(*Tuning)
}

// Candidate is one setting that tuning has tried.
type Candidate struct {
	Settings engine.Settings // resolved, with a, b, c and λ set by hand
	Blend    engine.Blend    // learned from the out-of-fold scores
	// Loss is the blend's cross-validated loss, and SE its standard error, which
	// is NaN if there is only one split.
	Loss, SE float64

	from [2]*trial // where each view's predictors come from
}

// Tuning is a search over s₁, s₂, c and λ, finished or under way.
type Tuning struct {
	Plan
	Progress
	Rule    Rule
	Measure metrics.Measure // of every Loss; lower is better
	// Baseline is the loss of the model with no features.
	Baseline float64

	// Sizes are the heat map's axes, ascending; they lengthen if large sizes do
	// well. Grid[i][j] is the best candidate with s₁ = Sizes[X][i] and
	// s₂ = Sizes[Z][j], or nil if none has been tried.
	Sizes [2][]int
	Grid  [][]*Candidate
	// Curve is the candidates that differ only in c, ascending, at the sizes and
	// λ that were best when c was searched.
	Curve []*Candidate
	// Best has the least loss, and Chosen is the rule's pick. Both are nil until
	// there is a candidate.
	Best, Chosen *Candidate
	Tried        int // the number of candidates

	// Fit is Chosen refitted to all the samples; its views combine by Chosen.Blend.
	// It and Score are nil until the search has finished.
	Fit *engine.Fit
	// Score is Chosen's performance on the folds that chose it and its blend, so
	// it is optimistic. Nested gives the honest figure.
	Score *Result
	// Warnings are about the search, and are set along with Fit.
	Warnings []string
}

// Finished reports whether this is the last snapshot.
func (t *Tuning) Finished() bool { return t.Fit != nil }
