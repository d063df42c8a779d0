package validate

import (
	"context"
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
	loss       float64
	incomplete bool // some samples lack a view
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
	found := calibration{slopes: beta[:len(parts)], shift: make([]float64, c.outcome.Columns()), loss: c.likelihood(loss), incomplete: c.data.Absent != nil}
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
//
// Usually the blend can do it all. But it would scale the covariates too, and
// would not scale a sample that has only one view. In those studies each view's own
// score is calibrated instead, and the blend is their mean.
func (c calibration) apply(fit *engine.Fit, base baseline) (*engine.Fit, engine.Blend) {
	total, intercepts := floats.Sum(c.slopes), slices.Clone(c.shift)
	for column, b := range base {
		intercepts[column] += (1 - total) * b.Intercept
	}
	if len(base[0].Covariates) == 0 && !c.incomplete {
		return fit, engine.NewBlend(intercepts, c.slopes)
	}
	adjusted, predictors := *fit, fit.Predictors()
	for v, predictor := range predictors {
		columns := slices.Clone(predictor.ByColumn())
		for k, own := range columns {
			columns[k].Intercept = total*own.Intercept + intercepts[k]
			columns[k].Selected, columns[k].Covariates = scaledBy(own.Selected, total), scaledBy(own.Covariates, total)
			for j, b := range base[k].Covariates {
				sum := &columns[k].Covariates[j]
				sum.Value += (1 - total) * b.Value
				sum.Scaled = sum.Value * sum.SD
			}
		}
		predictors[v] = engine.JoinColumns(columns)
		predictors[v].Next = predictor.Next
	}
	adjusted.SetPredictors(predictors)
	if total == 0 {
		return &adjusted, fit.Blend()
	}
	return &adjusted, engine.NewBlend(nil, floats.ScaleTo(make([]float64, len(c.slopes)), 1/total, c.slopes))
}

// model calibrates a fit to all the rows. Its objective is that of the coefficients
// which it ends with, since a saved model knows its own data by that.
func (c calibration) model(fit *engine.Fit, design *engine.Design, base baseline) (*engine.Fit, engine.Blend) {
	const rounding = 1e-11
	fit, blend := c.apply(steadied(fit, design), base)
	objective, err := engine.NewFitter(design).Objective(context.Background(), fit.Settings, fit.Predictors()) // too quick to need cancelling
	if err == nil && math.Abs(objective-fit.Objective) > rounding*fit.Objective {
		fit.Objective = objective
	}
	return fit, blend
}

func scaledBy(coefficients []engine.Coefficient, factor float64) []engine.Coefficient {
	scaled := slices.Clone(coefficients)
	for k := range scaled {
		scaled[k].Value *= factor
		scaled[k].Scaled *= factor
	}
	return scaled
}
