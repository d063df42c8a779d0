package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/rank"
	"github.com/gpna/gpna/engine/internal/survival"
	"github.com/gpna/gpna/engine/internal/vec"
)

// ranking is sets of predictions that may be compared.
type ranking []rankedSet

// rankedSet is rows from the lowest score up, and where each run of equal scores ends.
type rankedSet struct{ rows, ends []int }

func newRanking(score []float64, sets [][]int) (r ranking) {
	for _, rows := range sets {
		set := rankedSet{rows: slices.Clone(rows)}
		rank.Sort(set.rows, score)
		for k, i := range set.rows {
			if k == len(rows)-1 || score[set.rows[k+1]] != score[i] {
				set.ends = append(set.ends, k+1)
			}
		}
		r = append(r, set)
	}
	return r
}

// runs yields the rows of each score in turn.
func (s rankedSet) runs(yield func(rows []int) bool) {
	from := 0
	for _, to := range s.ends {
		if !yield(s.rows[from:to]) {
			return
		}
		from = to
	}
}

// auc is the share of pairs in which the case has the higher score. Ties count a half.
func (r ranking) auc(cases, controls []float64) float64 {
	var ordered, pairs float64
	for _, set := range r {
		var allCases, below float64
		for rows := range set.runs {
			here, tied := survival.Sum(cases, rows), survival.Sum(controls, rows)
			ordered += here * (below + tied/2)
			allCases, below = allCases+here, below+tied
		}
		pairs += allCases * below
	}
	return ordered / pairs
}

// withinSplits prepares a measure of ranks that compares only predictions of
// one split, since different fits' scores need not be on one scale. If no split
// has a pair, it compares them all.
func (p *Predictions) withinSplits(prepare func(splitOf []int) statistic) statistic {
	if within := prepare(p.Split); !math.IsNaN(within(vec.Ones(len(p.all.Y)))) {
		return within
	}
	return prepare(make([]int, len(p.Split)))
}

// aucOf ranks scores against a status, which weighs each prediction as a case and as a control.
func (p *Predictions) aucOf(score []float64, status func(weights []float64) (cases, controls []float64)) statistic {
	return p.withinSplits(func(splitOf []int) statistic {
		r := newRanking(score, Partition(colset.Sequence(len(score)), func(k int) int { return splitOf[k] }))
		return func(weights []float64) float64 { return r.auc(status(p.weigh(weights))) }
	})
}

func (p *Predictions) auc() statistic { return p.aucOf(p.Eta(), p.classStatus) }

func (p *Predictions) classStatus(weights []float64) (cases, controls []float64) {
	cases, controls = make([]float64, len(weights)), make([]float64, len(weights))
	for k, y := range p.Outcome.Y {
		cases[k], controls[k] = weights[k]*y, weights[k]*(1-y)
	}
	return cases, controls
}

// DeLong returns the 95% interval of a binary outcome's AUC, for independent
// samples of equal weight (DeLong, DeLong and Clarke-Pearson, 1988).
func (p *Predictions) DeLong() (low, high float64) {
	isCase, isControl := p.classStatus(vec.Ones(len(p.Sample)))
	cases, controls := total(isCase), total(isControl)
	// A placement is the share of the other class that a sample is on the right side of.
	var placements [2][]float64
	var casesBelow, controlsBelow float64
	r := newRanking(p.Eta(), [][]int{colset.Sequence(len(p.Sample))})
	for rows := range r[0].runs {
		tiedCases, tiedControls := survival.Sum(isCase, rows), survival.Sum(isControl, rows)
		placement := [2]float64{1 - (casesBelow+tiedCases/2)/cases, (controlsBelow + tiedControls/2) / controls}
		for _, k := range rows {
			class := int(p.Outcome.Y[k])
			placements[class] = append(placements[class], placement[class])
		}
		casesBelow, controlsBelow = casesBelow+tiedCases, controlsBelow+tiedControls
	}
	auc, variance := r.auc(isCase, isControl), 0.0
	for _, values := range placements {
		variance += stat.MomentAbout(2, values, auc, nil) / float64(len(values)-1)
	}
	margin := distuv.UnitNormal.Quantile(0.975) * math.Sqrt(variance)
	return max(auc-margin, 0), min(auc+margin, 1)
}

// concordance is Harrell's C, within each stratum.
func (p *Predictions) concordance() statistic {
	return p.withinSplits(func(splitOf []int) statistic {
		sets, eta := p.comparable(splitOf), p.Eta()
		level, levels, follow := make([]int, len(eta)), make([]int, len(sets)), make([]*survival.Times, len(sets))
		for s, rows := range sets {
			levels[s], follow[s] = survival.Levels(level, eta, rows), survival.Sort(p.Outcome, rows)
		}
		return func(weights []float64) float64 {
			weights = p.weigh(weights)
			var ordered, pairs float64
			for s, times := range follow {
				ownOrdered, ownPairs := times.Concordance(level, levels[s], weights)
				ordered, pairs = ordered+ownOrdered, pairs+ownPairs
			}
			return ordered / pairs
		}
	})
}

// comparable divides the predictions by split and by stratum.
func (p *Predictions) comparable(splitOf []int) [][]int {
	return Partition(colset.Sequence(len(p.Sample)), func(k int) [2]int { return [2]int{splitOf[k], Stratum(p.Outcome, k)} })
}

// matchedAUC compares each case with the controls of its own set.
func (p *Predictions) matchedAUC() statistic {
	r := newRanking(p.Eta(), p.comparable(p.Split))
	return func(weights []float64) float64 { return r.auc(p.classStatus(p.weigh(weights))) }
}
