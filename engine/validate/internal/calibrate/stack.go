package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/perview"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

// Stack is the held-out rows of some splits, end to end, on which scores are
// calibrated. It is immutable.
type Stack struct {
	data      *engine.Data
	intercept bool
	rows      [][]int // by split
	outcome   engine.Outcome
	weights   []float64
	// repeats is how often the average sample appears, in the units of the weights.
	// A loss divided by it is that of the study's own size.
	repeats float64
	Samples int       // the distinct ones
	base    []float64 // the no-feature model's scores
}

// NewStack takes each split's Baseline, and leaves out samples with no outcome and any that are barred.
func NewStack(data *engine.Data, baseline []metrics.Fold, intercept bool, barred []int) *Stack {
	s := &Stack{data: data, intercept: intercept, rows: make([][]int, len(baseline))}
	var appearance []int
	seen := make([]int, data.Samples())
	for k, fold := range baseline {
		s.rows[k] = slices.DeleteFunc(colset.Difference(fold.Test, barred), func(i int) bool { return !data.Outcome.Known(i) })
		for _, i := range s.rows[k] {
			appearance = append(appearance, seen[i])
			if seen[i]++; seen[i] == 1 {
				s.Samples++
			}
		}
	}
	rows := slices.Concat(s.rows...)
	s.outcome, s.weights = data.Outcome.Subset(rows), engine.Pick(data.Weights, rows)
	if !s.outcome.Family.HasIntercept() && len(rows) > 0 { // a sample is not at risk beside its own repeats
		for at, stratum := range s.outcome.Baseline {
			appearance[at] += stratum * len(baseline)
		}
		s.outcome.Baseline = appearance
	}
	s.repeats = vec.TotalWeight(s.weights, len(rows)) / float64(s.Samples)
	s.base = s.gather(func(k int) []float64 { return baseline[k].Score })
	return s
}

func (s *Stack) size() int { return len(s.outcome.Y) }

// gather stacks the held-out rows of each split's score.
func (s *Stack) gather(score func(split int) []float64) []float64 {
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
func (s *Stack) part(score func(split int) []float64) []float64 {
	part := s.gather(score)
	for i, eta := range part {
		if part[i] = eta - s.base[i]; math.IsNaN(part[i]) {
			part[i] = 0
		}
	}
	return part
}

// Calibrator learns calibrations on a stack. One goroutine uses it at a time.
type Calibrator struct {
	*Stack
	loss       engine.Loss
	intercepts []regress.Term
}

// Calibrator returns a new one for the stack.
func (s *Stack) Calibrator() *Calibrator {
	c := &Calibrator{Stack: s, loss: engine.NewLoss(s.outcome, s.weights)}
	if s.intercept {
		c.intercepts = regress.ByClass(vec.Ones(s.size()), s.outcome.Columns())
	}
	return c
}

// learn calibrates some parts. A good start for the slopes only saves time.
func (c *Calibrator) learn(parts [][]float64, start []float64) Calibration {
	r := regress.Regression{Loss: c.loss, Offset: c.base, Tolerance: constants.CalibrationTol}
	for _, part := range parts {
		term := regress.Term{Column: part, NonNegative: true}
		if c.outcome.Family.HasLogScale() {
			term.Penalty = c.repeats * c.meanSquare(part) / (constants.PriorSpread * constants.PriorSpread)
		}
		r.Terms = append(r.Terms, term)
	}
	r.Terms = append(r.Terms, c.intercepts...)
	beta := make([]float64, len(r.Terms))
	copy(beta[:len(parts)], start)
	loss := r.Solve(beta)
	found := Calibration{Slopes: beta[:len(parts)], shift: make([]float64, c.outcome.Columns()), Misfit: c.likelihood(loss), incomplete: c.data.Absent != nil}
	if c.intercept {
		found.shift = regress.Centred(beta[len(parts):], c.outcome.Columns())
	}
	return found
}

func (c *Calibrator) meanSquare(part []float64) (square float64) {
	for column := range slices.Chunk(part, c.size()) {
		square += vec.MeanSquare(column, c.weights)
	}
	return square / float64(c.outcome.Columns())
}

// likelihood turns the stack's loss into a negative log likelihood, up to a constant.
func (s *Stack) likelihood(loss float64) float64 {
	switch {
	case math.IsNaN(loss):
		return math.Inf(1)
	case s.outcome.Family.HasLogScale():
		return loss / s.repeats
	}
	return float64(s.Samples) / 2 * math.Log(max(loss/s.repeats, math.SmallestNonzeroFloat64)) // the variance is profiled out
}

// Blend calibrates the views of fits like the given one. Views that were fitted
// as one regression stay in proportion, and otherwise each has a slope of its own.
func (c *Calibrator) Blend(like *engine.Fit, scores [][][]float64) Calibration {
	weights := perview.Make(like.NumViews(), like.Blend().Of)
	if like.Settings.Joint < 1 {
		parts := vec.Blocks(len(weights), len(c.base))
		for v, weight := range weights {
			if weight > 0 {
				parts[v] = c.part(func(k int) []float64 { return scores[k][v] })
			}
		}
		clearRounding(parts)
		found := c.learn(parts, weights)
		if !found.incomplete || floats.Sum(found.Slopes) == 0 {
			return found
		}
		// Samples that lack views get the mean of the rest, which needs a slope of its own.
		floats.ScaleTo(weights, 1/floats.Sum(found.Slopes), found.Slopes)
	}
	mean := engine.NewBlend(nil, weights)
	found := c.learn([][]float64{c.part(func(k int) []float64 { return mean.Apply(scores[k], c.outcome.Columns()) })}, []float64{1})
	found.Slopes = floats.ScaleTo(weights, found.Slopes[0], weights)
	return found
}

// clearRounding zeroes a part that is only rounding beside the others, as is that of a view with no features. Its slope would be arbitrary.
func clearRounding(parts [][]float64) {
	const rounding = 1e-8
	norms := perview.Make(len(parts), func(v int) float64 { return vec.Norm(parts[v]) })
	for v, norm := range norms {
		if norm < rounding*slices.Max(norms) {
			clear(parts[v])
		}
	}
}

// Null returns the misfit of the no-feature model, once it too is calibrated.
func (c *Calibrator) Null() float64 {
	return c.learn([][]float64{make([]float64, len(c.base))}, nil).Misfit
}

// Scaled returns the calibration of fits like the given one whose slope is already known.
func (c *Calibrator) Scaled(like *engine.Fit, scores [][][]float64, slope float64) Calibration {
	blend := like.Blend()
	score := c.part(func(k int) []float64 { return blend.Apply(scores[k], c.outcome.Columns()) })
	floats.AddScaledTo(score, c.base, slope, score)
	return Calibration{
		Slopes: perview.Make(like.NumViews(), func(v engine.View) float64 { return slope * blend.Of(v) }),
		shift:  make([]float64, c.outcome.Columns()), Misfit: c.likelihood(c.loss.Value(score)), incomplete: c.data.Absent != nil,
	}
}
