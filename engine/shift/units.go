package shift

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/spread"
)

// UnitsKind is how new values seem to be written, beside those of training.
type UnitsKind string

// The kinds of units.
const (
	SameUnits  UnitsKind = ""
	ZScores    UnitsKind = "z-scores" // standardised, where training's were not
	Multiplied UnitsKind = "multiplied"
	Logged     UnitsKind = "logged"   // the logs of values like training's
	Unlogged   UnitsKind = "unlogged" // their logs are like training's values
	OtherUnits UnitsKind = "other"    // far from training's, in none of the ways above
)

// Units is a guess at the units of a view or a covariate.
type Units struct {
	Kind   UnitsKind
	Factor float64 // for Multiplied: a new value over a training value
}

const (
	// FarSDs is the distance from the training mean that only other units explain.
	FarSDs = 10
	// Values are suspect at a misfit above poorFit. A conversion explains them if it
	// leaves a misfit below goodFit, beside sampling error.
	poorFit, goodFit = 1.5, 0.5
	// leastFactor is the least change of scale that counts as other units. From ln to log₂ is 1.44.
	leastFactor = 1.4
	// A view's units are judged on at most unitFeatures.
	unitFeatures = 200
)

// conversion is a guess at the units, with what would turn feature j back.
type conversion struct {
	Units
	undo func(j int, x float64) float64
}

// findUnits tries to undo the usual changes of units, on some columns that all share theirs.
func findUnits(reference Features, m *engine.Matrix, columns, rows []int) Units {
	columns = slices.DeleteFunc(slices.Clone(evenly(columns, unitFeatures)), func(j int) bool {
		return reference.SD[j] == 0 || spread.Of(m.Column(j), rows).Count == 0 || staysIndicator(reference.at(j), m.Column(j))
	})
	misfit := func(undo func(int, float64) float64) float64 { return misfitOf(reference, m, columns, rows, undo) }
	given := misfit(func(_ int, x float64) float64 { return x })
	chance := 1 / math.Sqrt(float64(len(rows)))
	if given < poorFit+2*chance {
		return Units{}
	}
	// One value, or a few of one column, would fit some conversion by luck.
	few := len(columns) < MinSamples
	if few && len(rows) < MinSamples && given < FarSDs {
		return Units{}
	}
	best, least := Units{}, min(goodFit+chance, given/3)
	for _, c := range conversions(reference, m, columns, rows) {
		// One column can differ by a small factor in another population, such as age in a younger one.
		const leastForFew = 5
		if few && c.Kind == Multiplied && max(c.Factor, 1/c.Factor) < leastForFew {
			continue
		}
		const clearLead = 0.8 // the conversions come in order of how likely they are
		if left := misfit(c.undo); left < least {
			best, least = c.Units, clearLead*left
		}
	}
	if best.Kind == SameUnits && given > FarSDs {
		best.Kind = OtherUnits
	}
	return best
}

func conversions(reference Features, m *engine.Matrix, columns, rows []int) []conversion {
	var ratios []float64
	for _, j := range columns {
		now := spread.Of(m.Column(j), rows)
		if size := math.Hypot(now.Mean, now.SD); size > 0 {
			ratios = append(ratios, size/math.Hypot(reference.Mean[j], reference.SD[j]))
		}
	}
	list := []conversion{{Units{Kind: ZScores}, func(j int, x float64) float64 { return reference.Mean[j] + reference.SD[j]*x }}}
	if factor := spread.Median(ratios); factor > 0 && max(factor, 1/factor) > leastFactor {
		list = append(list, conversion{Units{Multiplied, factor}, func(_ int, x float64) float64 { return x / factor }})
	}
	for _, base := range []float64{2, math.E, 10} {
		for _, added := range []float64{0, 1} {
			list = append(list,
				conversion{Units{Kind: Logged}, func(_ int, x float64) float64 { return math.Pow(base, x) - added }},
				conversion{Units{Kind: Unlogged}, func(_ int, x float64) float64 { return math.Log(max(x+added, 0)) / math.Log(base) }})
		}
	}
	return list
}

// misfitOf is the median over the columns of |δ| + |log ratio of SDs|, once the values are
// converted. The spread counts only with MinSamples values.
func misfitOf(reference Features, m *engine.Matrix, columns, rows []int, undo func(int, float64) float64) float64 {
	misfits, converted := make([]float64, len(columns)), make([]float64, m.Rows())
	for k, j := range columns {
		for i, x := range m.Column(j) {
			converted[i] = undo(j, x)
		}
		now := spread.Of(converted, rows)
		misfits[k] = math.Abs(now.Mean-reference.Mean[j]) / reference.SD[j]
		if now.Count >= MinSamples {
			// A rare value that the new samples happen to lack leaves a far smaller SD.
			r := spread.Compare(now, reference.at(j))
			misfits[k] += max(math.Abs(r.Log)-math.Sqrt(r.Variance), 0)
		}
		if math.IsNaN(misfits[k]) || slices.ContainsFunc(converted, func(x float64) bool { return math.IsInf(x, 0) }) {
			misfits[k] = math.MaxFloat32
		}
	}
	return spread.Median(misfits)
}

// staysIndicator reports whether a column holds only 0 and 1, as it did in training,
// where its variance was then mean·(1 − mean). Any share of 1s is in the same units.
func staysIndicator(trained spread.Moments, column []float64) bool {
	n := float64(trained.Count)
	const rounding = 1e-6
	return math.Abs(trained.SD*trained.SD*(n-1)/n-trained.Mean*(1-trained.Mean)) < rounding &&
		!slices.ContainsFunc(column, func(x float64) bool { return x != 0 && x != 1 && !math.IsNaN(x) })
}
