package engine

import "slices"

// Family is the kind of outcome, and with it the loss ℓ. Each family is one
// file of this package; other packages ask it, rather than switching on it.
type Family string

// The families.
const (
	Linear   Family = "linear"
	Logistic Family = "logistic"
	Poisson  Family = "poisson"
	Cox      Family = "cox"
	// Multinomial is several classes, whose score has a column for each.
	Multinomial Family = "multinomial"
	// Matched is conditional logistic regression: a binary outcome, compared only within
	// the matched sets of Outcome.Baseline. Its scores give odds ratios, but no chances.
	Matched Family = "clogit"
)

// familyRules is all that the engine knows of a family.
type familyRules struct {
	family Family
	ridge  float64
	ratio  string
	// logRatios scores are logarithms, so their size means the same in every study.
	logRatios bool
	// binary outcomes are one of two classes, and counts are whole numbers from 0.
	binary, counts bool
	// survival outcomes are times with an event mark, and matched ones are cases and controls in sets.
	survival, matched bool
	// columnPerClass scores have a column for each class.
	columnPerClass bool
	// shiftInvariant losses ignore a constant added to every score.
	shiftInvariant bool
	// quadratic losses equal their second-order model.
	quadratic bool
	// curvatureBound is the supremum of ℓ″, or 0 if there is none.
	curvatureBound float64
	// unbounded says why coefficients can run away when there is no ridge.
	unbounded string
	mean      func(score float64) float64
	// stratum groups samples that folds should share out evenly. It may be nil.
	stratum func(o Outcome, row int) int
	check   func(o Outcome) error
	// start returns the best constant for each column of the score, and the size of a typical residual there.
	start   func(o Outcome, weights []float64) (score []float64, unit float64)
	newLoss func(o Outcome, weights []float64) Loss
}

var allFamilies = []*familyRules{&linearRules, &logisticRules, &poissonRules, &coxRules, &multinomialRules, &matchedRules}

// Families lists the families whose score is a single column: all but Multinomial.
func Families() []Family {
	return slices.DeleteFunc(AllFamilies(), func(f Family) bool { return f.mustRules().columnPerClass })
}

// AllFamilies lists every family that an outcome alone can have. Matched also needs its sets.
func AllFamilies() (names []Family) {
	for _, rules := range allFamilies {
		if !rules.matched {
			names = append(names, rules.family)
		}
	}
	return names
}

// IsKnown reports whether f is one of AllFamilies, or Matched.
func (f Family) IsKnown() bool {
	_, known := f.rules()
	return known
}

// rules gives an unknown family those of the linear one, so that accessors need no
// error. Outcome.Check refuses it before any fit.
func (f Family) rules() (*familyRules, bool) {
	k := slices.IndexFunc(allFamilies, func(r *familyRules) bool { return r.family == f })
	return allFamilies[max(k, 0)], k >= 0
}

func (f Family) mustRules() *familyRules {
	rules, _ := f.rules()
	return rules
}

// Mean turns a score, with any offset added, into a prediction on the
// outcome's scale: a value, a probability, a count, or a relative hazard or odds.
// It is NaN for several classes, whose scores need [Softmax].
func (f Family) Mean(score float64) float64 { return f.mustRules().mean(score) }

// RatioName is what exp(coefficient) is called, such as "odds ratio". It is
// empty where that number means nothing.
func (f Family) RatioName() string { return f.mustRules().ratio }

// HasLogScale reports whether scores are log odds, log rates or log hazards,
// and so do not depend on the outcome's units.
func (f Family) HasLogScale() bool { return f.mustRules().logRatios }

// HasIntercept is false for a family whose loss ignores a constant. Its
// scores are centred on the training rows instead.
func (f Family) HasIntercept() bool { return !f.mustRules().shiftInvariant }

// IsSurvival reports whether the outcome is a follow-up time with an event mark.
func (f Family) IsSurvival() bool { return f.mustRules().survival }

// IsMatched reports whether the outcome is 1 for a case and 0 for a control, within matched
// sets. Its scores predict no class, so IsBinary and HasClasses are false for it.
func (f Family) IsMatched() bool { return f.mustRules().matched }

// IsBinary reports whether the outcome is one of two classes, with a score of one column.
func (f Family) IsBinary() bool { return f.mustRules().binary }

// HasColumnPerClass reports whether the score has a column for each of several classes.
func (f Family) HasColumnPerClass() bool { return f.mustRules().columnPerClass }

// HasClasses reports whether the outcome is a class, of two or more.
func (f Family) HasClasses() bool { return f.IsBinary() || f.HasColumnPerClass() }

// IsCount reports whether the outcome is a count.
func (f Family) IsCount() bool { return f.mustRules().counts }

// Strata gives each sample's class or event status from 0, for stratified
// folds. It is nil for a family that has no such groups.
func (o Outcome) Strata() []int {
	stratum := o.Family.mustRules().stratum
	if stratum == nil {
		return nil
	}
	strata := make([]int, len(o.Y))
	for i := range strata {
		strata[i] = stratum(o, i)
	}
	return strata
}
