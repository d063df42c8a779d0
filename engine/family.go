package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// Family is the kind of outcome, and with it the loss ℓ. Each family is one
// file of this package; other packages ask it, rather than switching on it.
type Family string

// The families.
const (
	Linear   Family = "linear"
	Logistic Family = "logistic"
	Poisson  Family = "poisson"
	Cox      Family = "cox"
)

// familyRules is all that the engine knows of a family.
type familyRules struct {
	family Family
	ridge  float64
	ratio  string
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
	// start returns the best constant score, and the size of a typical residual there.
	start   func(o Outcome, weights []float64) (score, unit float64)
	newLoss func(o Outcome, weights []float64) Loss
}

var allFamilies = []*familyRules{&linearRules, &logisticRules, &poissonRules, &coxRules}

// Families lists the families.
func Families() []Family {
	names := make([]Family, len(allFamilies))
	for k, rules := range allFamilies {
		names[k] = rules.family
	}
	return names
}

// rules falls back on the linear family, so that accessors need no error.
func (f Family) rules() (*familyRules, bool) {
	k := slices.IndexFunc(allFamilies, func(r *familyRules) bool { return r.family == f })
	return allFamilies[max(k, 0)], k >= 0
}

func (f Family) mustRules() *familyRules {
	rules, _ := f.rules()
	return rules
}

// Mean turns a score, with any offset added, into a prediction on the
// outcome's scale: a value, a probability, a count or a relative hazard.
func (f Family) Mean(score float64) float64 { return f.mustRules().mean(score) }

// RatioName is what exp(coefficient) is called, such as "odds ratio". It is
// empty where that number means nothing.
func (f Family) RatioName() string { return f.mustRules().ratio }

// HasIntercept is false for a family whose loss ignores a constant. Its
// scores are centred on the training rows instead.
func (f Family) HasIntercept() bool { return !f.mustRules().shiftInvariant }

// Strata gives each sample's class or event status as 0 or 1, for stratified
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

// Loss is ℓ(η; y): a convex function of the samples' scores, summed with their
// weights. It adds the outcome's offset to η itself. Every method costs O(n).
// A Loss holds scratch space, so one goroutine uses it at a time.
type Loss interface {
	// Value returns ℓ(η), or +Inf where that is too large to hold.
	Value(eta []float64) float64
	// Gradient stores ∂ℓ/∂η in dst, and makes η the point that Hessian uses.
	Gradient(dst, eta []float64)
	// Hessian stores (∂²ℓ/∂η²)·column in dst. Applied to each column of a
	// block, it gives the Hessian on that block without an n × n matrix.
	Hessian(dst, column []float64)
}

// NewLoss returns the loss of an outcome whose values its family can take.
// Nil weights are all 1, and a sample of weight 0 has no effect.
func NewLoss(o Outcome, weights []float64) Loss {
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(o.Y))
	}
	if o.Offset == nil {
		o.Offset = make([]float64, len(o.Y))
	}
	return o.Family.mustRules().newLoss(o, weights)
}

// separableLoss is the state of a loss that is a sum over samples, and so has
// a diagonal Hessian.
type separableLoss struct {
	y, offset, weights, curvature []float64
}

func newSeparableLoss(o Outcome, weights []float64) separableLoss {
	return separableLoss{o.Y, o.Offset, weights, make([]float64, len(o.Y))}
}

func (l *separableLoss) Hessian(dst, column []float64) {
	dst = dst[:len(l.curvature)]
	clear(dst)
	kernel.AddProduct(dst, 0, 1, l.curvature, column)
}
