package metrics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
)

// Fold is the scores of a fit that saw only some of the samples.
type Fold struct {
	Train, Test []int     // rows of the outcome
	Score       []float64 // one for every sample of the outcome, training rows included
}

// Estimate is held-out performance by every measure of a family.
type Estimate struct {
	// Pooled is over all the held-out samples together. AUC and C compare only
	// samples of the same fold, unless no fold has a pair to compare.
	Pooled Values
	// Spread is the standard deviation between folds. Of a single fold, it is
	// the jackknife standard error over its held-out samples.
	Spread Values
	Folds  []Values
}

// HeldOut judges each fold on its test rows.
//
// The partial likelihood is that of Verweij and van Houwelingen: what the test
// rows add to the likelihood of the training rows. It is defined even for a
// fold of one sample.
func HeldOut(o engine.Outcome, weights []float64, folds []Fold) Estimate {
	return NewFoldLoss(o, weights, folds).HeldOut(folds)
}

// HeldOut is the function of that name, for folds with the rows that were prepared.
func (l *FoldLoss) HeldOut(folds []Fold) Estimate {
	all := l.all
	tests := make([]samples, len(folds))
	for k, fold := range folds {
		tests[k] = all.scoredBy(fold).subset(fold.Test)
	}
	all.centre = meanOutcome(tests)

	e := Estimate{Folds: make([]Values, len(folds))}
	for _, m := range tableOf(all.Family).measures {
		var pooled tally
		each := make([]float64, len(folds))
		for k, fold := range folds {
			var t tally
			if m == l.measure {
				t = l.tally(l.folds[k], fold.Score)
			} else {
				t = m.heldOut(all, fold)
			}
			pooled, each[k] = pooled.plus(t), m.value(t)
			e.Folds[k] = append(e.Folds[k], Value{m.Measure, each[k]})
		}
		if pooled.count == 0 || m.poolsSamples {
			pooled = m.tally(joined(all, folds))
		}
		spread := deviation(each)
		if len(folds) == 1 {
			spread = m.jackknife(all, folds[0])
		}
		e.Pooled = append(e.Pooled, Value{m.Measure, m.value(pooled)})
		e.Spread = append(e.Spread, Value{m.Measure, spread})
	}
	return e
}

// Caveats lists what a reader must know about estimates from the same folds.
func Caveats(family engine.Family, estimates ...Estimate) (caveats []string) {
	headline, loss := Headline(family), Loss(family)
	rankedAcrossFolds := func(e Estimate) bool {
		defined := func(values Values) bool { return !math.IsNaN(values.Of(headline)) }
		return defined(e.Pooled) && !slices.ContainsFunc(e.Folds, defined)
	}
	if slices.ContainsFunc(estimates, rankedAcrossFolds) {
		caveats = append(caveats, "no split has a pair of samples to compare, so "+headline.Label+
			" ranks the scores of different fits, which biases it downwards: hold out more samples at a time")
	}
	if slices.ContainsFunc(estimates, func(e Estimate) bool { return math.IsInf(e.Pooled.Of(loss), 1) }) {
		caveats = append(caveats, "a held-out "+loss.Label+" overflows: look for a sample with extreme values, or transform the features")
	}
	return caveats
}

func (s samples) scoredBy(fold Fold) samples {
	s.score = fold.Score
	return s
}

func (d *definition) heldOut(all samples, fold Fold) tally {
	all = all.scoredBy(fold)
	if !d.coupled {
		return d.tally(all.subset(fold.Test))
	}
	whole, train := d.tally(all.subset(slices.Concat(fold.Train, fold.Test))), d.tally(all.subset(fold.Train))
	return tally{whole.sum - train.sum, total(engine.Pick(all.weights, all.usable(fold.Test)))}
}

// joined puts every fold's held-out samples in one set.
func joined(all samples, folds []Fold) samples {
	var rows []int
	columns := make([][]float64, all.Columns())
	for _, fold := range folds {
		test := all.scoredBy(fold).usable(fold.Test)
		rows = append(rows, test...)
		for c := range columns {
			columns[c] = append(columns[c], engine.Pick(fold.Score[c*len(all.Y):], test)...)
		}
	}
	set := all.subset(rows)
	set.score = slices.Concat(columns...)
	return set
}

// jackknife leaves out each of up to 50 interleaved groups of the test rows, or of their matched sets, in turn.
func (d *definition) jackknife(all samples, fold Fold) float64 {
	fold.Test = all.scoredBy(fold).usable(fold.Test)
	unit, units := allRows(len(fold.Test)), len(fold.Test)
	if all.Family.IsMatched() {
		sets := all.subset(fold.Test).byBaseline()
		for set, places := range sets {
			for _, k := range places {
				unit[k] = set
			}
		}
		units = len(sets)
	}
	groups := min(units, 50)
	values := make([]float64, groups)
	for g := range values {
		rest := Fold{Train: fold.Train, Score: fold.Score}
		for k, i := range fold.Test {
			if unit[k]%groups != g {
				rest.Test = append(rest.Test, i)
			}
		}
		values[g] = d.value(d.heldOut(all, rest))
	}
	return deviation(values) * float64(groups-1) / math.Sqrt(float64(groups))
}

// deviation is the standard deviation of the values that are defined.
func deviation(values []float64) float64 {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) < 2 {
		return math.NaN()
	}
	mean := total(values) / float64(len(values))
	sd := math.Sqrt(stat.MomentAbout(2, values, mean, nil) * float64(len(values)) / float64(len(values)-1))
	if sd < 1e-13*math.Abs(mean) { // equal but for rounding
		return 0
	}
	return sd
}
