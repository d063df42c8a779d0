package resample

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// tail is the chance that a 95% interval leaves on each side.
const tail = 0.025

// defined returns the finite replicates, or nil if over a tenth are not.
func defined(replicates []float64) []float64 {
	finite := slices.DeleteFunc(slices.Clone(replicates), func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	if len(finite) < 2 || 10*len(finite) < 9*len(replicates) {
		return nil
	}
	return finite
}

// variance is NaN where too few replicates define the statistic.
func (p *Plan) variance(replicates []float64) float64 {
	values := defined(replicates)
	if values == nil || p.Units < 2 {
		return math.NaN()
	}
	// Sums in order keep the last digits the same in every run.
	var sum, squares float64
	for _, value := range values {
		sum, squares = sum+(value-values[0]), squares+(value-values[0])*(value-values[0])
	}
	count := float64(len(values))
	squares = max(squares-sum*sum/count, 0)
	if p.blockOf != nil {
		return squares * (count - 1) / count
	}
	// A bootstrap's variance is short by a factor of (units − 1)/units.
	return squares / (count - 1) * float64(p.Units) / float64(p.Units-1)
}

func (p *Plan) standardError(d Draws) float64 {
	ofSamples := p.variance(d.Replicates)
	return math.Sqrt(ofSamples + p.overlap.variance(ofSamples, p.variance(minus(d.Replicates, d.Swapped))))
}

// critical is Student's quantile, which matters where there are few groups.
func (p *Plan) critical() float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(max(min(p.Units, p.Replicates)-1, 1))}.Quantile(1 - tail)
}

// Interval suits a statistic that can take any value. It is by percentiles
// where a bootstrap has enough replicates, and otherwise symmetric.
func (p *Plan) Interval(d Draws) (low, high float64) {
	if values := defined(d.Replicates); p.Replicates >= enoughForTails && values != nil && p.Units > 1 {
		slices.Sort(values)
		// The percentiles are widened as Student's quantile widens the normal one.
		wider := distuv.UnitNormal.CDF(-p.critical() * math.Sqrt(float64(p.Units)/float64(p.Units-1)))
		return stat.Quantile(wider, stat.Empirical, values, nil), stat.Quantile(1-wider, stat.Empirical, values, nil)
	}
	margin := p.critical() * p.standardError(d)
	return d.Value - margin, d.Value + margin
}

// PositiveInterval suits a loss, whose spread grows with it. It is symmetric on the log scale.
func (p *Plan) PositiveInterval(d Draws) (low, high float64) {
	if d.Value <= 0 {
		return p.Interval(d)
	}
	factor := math.Exp(p.critical() * p.standardError(d) / d.Value)
	return d.Value / factor, d.Value * factor
}

// AtMostOneInterval suits a statistic such as R², which is 1 less a ratio of losses.
func (p *Plan) AtMostOneInterval(d Draws) (low, high float64) {
	if d.Value >= 1 {
		return p.Interval(d)
	}
	d.Value = 1 - d.Value // the replicates' spread stays the same
	low, high = p.PositiveInterval(d)
	return 1 - high, 1 - low
}

// ShareInterval suits a statistic from 0 to 1. It is Wilson's interval for the
// number of trials that would give the same standard error. A share that has
// none, as when it is exactly 0 or 1, takes the given trials instead.
func (p *Plan) ShareInterval(d Draws, trials float64) (low, high float64) {
	const rounding = 1e-12
	share := min(max(d.Value, 0), 1)
	if variance, se := share*(1-share), p.standardError(d); variance > rounding && !(se < rounding) {
		trials = variance / (se * se)
	}
	a := p.critical() * p.critical() / trials
	centre, margin := share+a/2, math.Sqrt(a*share*(1-share)+a*a/4)
	return min(max((centre-margin)/(1+a), 0), share), max(min((centre+margin)/(1+a), 1), share)
}
