package validate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/metrics"
)

// stack is the held-out rows of some splits, end to end, on which scores are
// calibrated. It is immutable.
type stack struct {
	data      *engine.Data
	intercept bool
	rows      [][]int // by split
	outcome   engine.Outcome
	weights   []float64
	// repeats is how often the average sample appears, in the units of the weights.
	// A loss divided by it is that of the study's own size.
	repeats float64
	samples int       // the distinct ones
	base    []float64 // the no-feature model's scores
}

// priorSpread is the scale of a weak normal prior on the standard deviation of
// each part of a calibrated score, where scores are log ratios. Out-of-fold scores
// can separate the classes of a small study, and the slopes would then grow without end.
const priorSpread = 3

// newStack takes each split's baseline, and leaves out samples with no outcome and any that are barred.
func newStack(data *engine.Data, baseline []metrics.Fold, intercept bool, barred []int) *stack {
	s := &stack{data: data, intercept: intercept, rows: make([][]int, len(baseline))}
	var appearance []int
	seen := make([]int, data.Samples())
	for k, fold := range baseline {
		s.rows[k] = slices.DeleteFunc(colset.Difference(fold.Test, barred), func(i int) bool { return !data.Outcome.Known(i) })
		for _, i := range s.rows[k] {
			appearance = append(appearance, seen[i])
			if seen[i]++; seen[i] == 1 {
				s.samples++
			}
		}
	}
	rows := slices.Concat(s.rows...)
	s.outcome, s.weights = data.Outcome.Subset(rows), engine.Pick(data.Weights, rows)
	if s.outcome.Family == engine.Cox && len(rows) > 0 { // a sample is not at risk beside its own repeats
		for at, stratum := range s.outcome.Baseline {
			appearance[at] += stratum * len(baseline)
		}
		s.outcome.Baseline = appearance
	}
	s.repeats = totalWeight(s.weights, len(rows)) / float64(s.samples)
	s.base = s.gather(func(k int) []float64 { return baseline[k].Score })
	return s
}

func (s *stack) size() int { return len(s.outcome.Y) }

// gather stacks the held-out rows of each split's score.
func (s *stack) gather(score func(split int) []float64) []float64 {
	n, columns := s.data.Samples(), s.outcome.Columns()
	stacked, at := make([]float64, s.size()*columns), 0
	for k, rows := range s.rows {
		own := score(k)
		for c := range columns {
			for r, i := range rows {
				stacked[c*s.size()+at+r] = own[c*n+i]
			}
		}
		at += len(rows)
	}
	return stacked
}

// part returns what a score adds to the baseline's, stacked. It is 0 where the score is missing.
func (s *stack) part(score func(split int) []float64) []float64 {
	part := s.gather(score)
	for i, eta := range part {
		if part[i] = eta - s.base[i]; math.IsNaN(part[i]) {
			part[i] = 0
		}
	}
	return part
}

// calibration turns scores ηⱼ into baseline + shift + Σ slopeⱼ·(ηⱼ − baseline).
// So it undoes a ridge's shrinkage of the features, and leaves the covariates alone.
type calibration struct {
	slopes []float64 // never negative
	shift  []float64 // for each column of the score
	// loss is the negative log likelihood of the held-out samples, each counted once.
	loss float64
}

// calibrator learns calibrations on a stack. One goroutine uses it at a time.
type calibrator struct {
	*stack
	loss       engine.Loss
	intercepts []regress.Term
}

func (s *stack) calibrator() *calibrator {
	c := &calibrator{stack: s, loss: engine.NewLoss(s.outcome, s.weights)}
	if s.intercept {
		c.intercepts = regress.ByClass(vec.Ones(s.size()), s.outcome.Columns())
	}
	return c
}

// learn calibrates some parts. A good start for the slopes only saves time.
func (c *calibrator) learn(parts [][]float64, start []float64) calibration {
	const tolerance = 1e-7
	r := regress.Regression{Loss: c.loss, Offset: c.base, Tolerance: tolerance}
	for _, part := range parts {
		term := regress.Term{Column: part, NonNegative: true}
		if c.outcome.Family.HasLogScale() {
			term.Penalty = c.repeats * c.meanSquare(part) / (priorSpread * priorSpread)
		}
		r.Terms = append(r.Terms, term)
	}
	r.Terms = append(r.Terms, c.intercepts...)
	beta := make([]float64, len(r.Terms))
	copy(beta[:len(parts)], start)
	loss := r.Solve(beta)
	found := calibration{slopes: beta[:len(parts)], shift: make([]float64, c.outcome.Columns()), loss: c.likelihood(loss)}
	if c.intercept {
		found.shift = regress.Centred(beta[len(parts):], c.outcome.Columns())
	}
	return found
}

func (c *calibrator) meanSquare(part []float64) (square float64) {
	for column := range slices.Chunk(part, c.size()) {
		square += meanSquare(column, c.weights)
	}
	return square / float64(c.outcome.Columns())
}

// likelihood turns the stack's loss into a negative log likelihood, up to a constant.
func (s *stack) likelihood(loss float64) float64 {
	switch {
	case math.IsNaN(loss):
		return math.Inf(1)
	case s.outcome.Family.HasLogScale():
		return loss / s.repeats
	}
	return float64(s.samples) / 2 * math.Log(max(loss/s.repeats, math.SmallestNonzeroFloat64)) // the variance is profiled out
}

// apply returns a fit and the blend that together give its calibrated score. The
// calibration has a slope for each view, and base is the baseline of the fit's own rows.
// Only where there are covariates does the fit change.
func (c calibration) apply(fit *engine.Fit, base baseline) (*engine.Fit, engine.Blend) {
	slopes, total := slices.Clone(c.slopes), floats.Sum(c.slopes)
	intercepts := slices.Clone(c.shift)
	if len(base[0].Covariates) == 0 {
		for column, b := range base {
			intercepts[column] += (1 - total) * b.Intercept
		}
		return fit, engine.NewBlend(intercepts, slopes)
	}
	if total == 0 { // some view has to carry the covariates
		first := slices.IndexFunc(engine.EachView(len(slopes)), func(v engine.View) bool { return !fit.Settings.View(v).Omitted })
		slopes[first], total = faintWeight, faintWeight
	}
	adjusted, predictors := *fit, fit.Predictors()
	for v, predictor := range predictors {
		if slopes[v] > 0 {
			predictors[v] = base.addTo(predictor, (1-total)/total)
		}
	}
	adjusted.SetPredictors(predictors)
	return &adjusted, engine.NewBlend(intercepts, slopes)
}

// faintWeight is too small for a view's features to count.
const faintWeight = 1e-6

// addTo returns a predictor plus a multiple of the baseline.
func (b baseline) addTo(predictor engine.ViewFit, multiple float64) engine.ViewFit {
	columns := slices.Clone(predictor.ByColumn())
	for c := range columns {
		columns[c].Intercept += multiple * b[c].Intercept
		columns[c].Covariates = slices.Clone(columns[c].Covariates)
		for j, own := range b[c].Covariates {
			sum := &columns[c].Covariates[j]
			sum.Value += multiple * own.Value
			sum.Scaled = sum.Value * sum.SD
		}
	}
	joined := engine.JoinColumns(columns)
	joined.Next = predictor.Next
	return joined
}
