// Package sampler draws sparse regressions from their posterior.
//
// A model is a set of features with normal effects of one unknown precision λ.
// The effects are integrated out: exactly for a linear outcome, and by Laplace's
// method on the family's own likelihood otherwise. A chain keeps its model in
// slots, and redraws one slot at a time from a quadratic approximation, which a
// Metropolis test then corrects.
package sampler

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/rank"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Feature is one column of one view.
type Feature struct {
	View   engine.View
	Column int
}

// Problem is a design as the sampler reads it. Only kept changes, and only between stages.
type Problem struct {
	// Features are those that a model may hold. Everything else counts them from 0.
	Features []Feature
	// Pinned are in every model, as covariates are.
	Pinned []Feature
	// Rows are the samples in use, and Incomplete those of them that lack a view in use, as rows of the data.
	Rows, Incomplete []int

	n          int
	views      [engine.MaxViews]*engine.Scaled
	viewSizes  viewCounts // of Features
	modelPrior modelPrior

	outcome engine.Outcome
	weights []float64 // the user's, summing to Kish's effective sample size
	groups  [][]int   // the rows of each group of two or more
	// fixed spans the intercept, the covariates and the pinned features, in orthogonal columns of mean square 1.
	fixed [][]float64
	// contrasts turn a multinomial effect's free coordinates into one for each class. Nil for other families.
	contrasts contrasts
	shares    []float64 // of the classes
	wholeUpTo int       // fewDims, except in tests
	unit      float64   // the outcome was divided by this
	// kept holds every feature's column, for all the chains to read. If it is nil, each pool gathers its own.
	kept [][]float64
	// singles and fixedSingles are kept and fixed again, if they are small and the processor gains by it.
	singles, fixedSingles [][]float32
}

// NewProblem prepares the design's rows that have an outcome. Of the settings,
// it reads the views' omissions, pins and exclusions.
func NewProblem(ctx context.Context, design *engine.Design, settings engine.Settings, groups []string) (*Problem, error) {
	data := design.Data()
	if groups != nil && len(groups) != data.Samples() {
		return nil, fmt.Errorf("%d group labels for %d samples", len(groups), data.Samples())
	}
	rows := slices.DeleteFunc(slices.Clone(design.Rows()), func(i int) bool { return !data.Outcome.Known(i) })
	if data.Outcome.Family.IsSurvival() { // its loss then reads each column where it lies
		rows = rank.LatestFirst(rows, data.Outcome.Y, data.Outcome.Event)
	}
	if !slices.Equal(rows, design.Rows()) {
		subsets, err := design.Subsets(ctx, [][]int{rows})
		if err != nil {
			return nil, err
		}
		design = subsets[0]
	}
	p := &Problem{
		Rows: rows, n: len(rows), outcome: data.Outcome.Subset(rows), unit: 1, wholeUpTo: fewDims,
		weights: effectiveWeights(engine.Pick(data.Weights, rows), len(rows)),
		groups:  repeatedRows(engine.Pick(groups, rows)),
	}
	p.outcome.Unknown = nil
	for _, v := range engine.EachView(data.NumViews()) {
		if err := p.addView(design, v, settings.View(v)); err != nil {
			return nil, err
		}
	}
	if len(p.Features) == 0 {
		return nil, errors.New("no feature is left to test: each is constant, pinned or left out")
	}
	p.modelPrior = newModelPrior(p.viewSizes)
	p.spanFixed(data, rows)
	if p.n < len(p.fixed)+3 {
		return nil, fmt.Errorf("%d samples with an outcome are too few: with these covariates and pins, signals need at least %d", p.n, len(p.fixed)+3)
	}
	if err := p.keepColumns(ctx, widePool); err != nil {
		return nil, err
	}
	if p.quadratic() {
		return p, p.standardiseOutcome()
	}
	if p.outcome.Family.HasColumnPerClass() {
		p.shares = classShares(p.outcome, p.weights)
		p.contrasts = newContrasts(p.shares)
	}
	return p, nil
}

// keepColumns makes one copy of the features where that is small, or about as large as the copies
// of pools of a given size would be: those of the chains and the survey, each at its fullest.
func (p *Problem) keepColumns(ctx context.Context, poolSize int) error {
	const fewValues, pools = 2 << 20, 2 * Chains
	if p.kept != nil || len(p.Features) > pools*poolSize && len(p.Features)*p.n > fewValues {
		return nil
	}
	kept := vec.Blocks(len(p.Features), p.n)
	if len(kept)*p.n <= fewValues && kernel.HasSingleGram() {
		p.singles = make([][]float32, len(kept))
		for _, column := range p.fixed {
			p.fixedSingles = append(p.fixedSingles, kernel.SingleOf(column))
		}
	}
	err := parallel.For(ctx, len(kept), p.n, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			if p.gather(kept[j], j); p.singles != nil {
				p.singles[j] = kernel.SingleOf(kept[j])
			}
		}
	})
	p.kept = kept
	return err
}

// Column returns a feature's standardised values, which the caller must not change.
func (p *Problem) Column(feature int) []float64 {
	if p.kept != nil {
		return p.kept[feature]
	}
	return p.gather(make([]float64, p.n), feature)
}

func (p *Problem) single(feature int) []float32 {
	if p.singles == nil {
		return nil
	}
	return p.singles[feature]
}

func (p *Problem) gather(dst []float64, feature int) []float64 {
	f := p.Features[feature]
	p.views[f.View].Column(dst, f.Column)
	return dst
}

// column returns one of the columns of n values in a score.
func (p *Problem) column(score []float64, c int) []float64 { return score[c*p.n:][:p.n] }

// dims is the number of coordinates of one feature's effect.
func (p *Problem) dims() int { return max(1, len(p.contrasts)) }

// quadratic reports whether the loss equals its quadratic approximation, up to the unknown noise.
func (p *Problem) quadratic() bool { return !p.outcome.Family.HasLogScale() }

func (p *Problem) addView(design *engine.Design, v engine.View, s engine.ViewSettings) error {
	if s.Omitted {
		return nil
	}
	p.views[v] = design.Scaled(v, engine.ScaleStandard)
	untested := make([]bool, p.views[v].Cols())
	for _, j := range slices.Concat(s.Pinned, s.Excluded) {
		if j < 0 || j >= len(untested) {
			return fmt.Errorf("%v has %d features, so feature %d cannot be pinned or left out", v, len(untested), j+1)
		}
		untested[j] = true
	}
	for _, j := range colset.Of(s.Pinned) {
		if slices.Contains(s.Excluded, j) {
			return fmt.Errorf("feature %d of %v is both pinned and left out", j+1, v)
		}
		p.Pinned = append(p.Pinned, Feature{v, j})
	}
	for j := range untested {
		if _, sd := design.Moments(v, j); sd > 0 && !untested[j] {
			p.Features = append(p.Features, Feature{v, j})
			p.viewSizes[v]++
		}
	}
	return nil
}

func (p *Problem) spanFixed(data *engine.Data, rows []int) {
	p.addFixed(vec.Ones(p.n))
	for j := range data.Covariates.Cols() {
		p.addFixed(centred(engine.Pick(data.Covariates.Column(j), rows)))
	}
	for _, f := range p.Pinned {
		column := make([]float64, p.n)
		p.views[f.View].Column(column, f.Column)
		p.addFixed(column)
	}
	// Samples that lack a view get a level of their own, since its features are all at their means there.
	lacking := make([]bool, p.n)
	for v, scaled := range p.views {
		if scaled == nil {
			continue
		}
		absent := make([]float64, p.n)
		for k, i := range rows {
			if !data.Has(engine.View(v), i) {
				absent[k], lacking[k] = 1, true
			}
		}
		p.addFixed(absent)
	}
	for k, lacks := range lacking {
		if lacks {
			p.Incomplete = append(p.Incomplete, rows[k])
		}
	}
	slices.Sort(p.Incomplete)
	if !p.outcome.Family.HasIntercept() {
		p.fixed = p.fixed[1:]
	}
}

// dependent is the share of a column's sum of squares below which what others leave of it is rounding error.
const dependent = 1e-14

// removeFixed takes the fixed columns out of values, and scales the rest to a
// mean square of 1. It returns the divisor, which is 0 if nothing was left.
func (p *Problem) removeFixed(values []float64) float64 {
	before := kernel.Dot(values, values)
	for _, f := range p.fixed {
		kernel.Axpy(values, -kernel.Dot(f, values)/float64(p.n), f)
	}
	after := kernel.Dot(values, values)
	if after <= dependent*before {
		return 0
	}
	size := math.Sqrt(after / float64(p.n))
	floats.Scale(1/size, values)
	return size
}

func (p *Problem) addFixed(column []float64) {
	if p.removeFixed(column) > 0 {
		p.fixed = append(p.fixed, column)
	}
}

// standardiseOutcome changes no probability, and keeps a large mean or offset from swamping the sums.
func (p *Problem) standardiseOutcome() error {
	y := slices.Clone(p.outcome.Y)
	for i, offset := range p.outcome.Offset {
		y[i] -= offset
	}
	if p.unit = p.removeFixed(centred(y)); p.unit == 0 {
		return errors.New("the offset, covariates and pinned features give the outcome exactly, so nothing is left to explain")
	}
	p.outcome.Y, p.outcome.Offset = y, nil
	return nil
}

// centred subtracts the mean in place, and fills gaps with 0.
func centred(values []float64) []float64 {
	mean := stat.Mean(slices.DeleteFunc(slices.Clone(values), math.IsNaN), nil)
	for i, x := range values {
		if values[i] = x - mean; math.IsNaN(x) {
			values[i] = 0
		}
	}
	return values
}

// effect puts a feature's coordinates into the outcome's units, with a value for each class that sum to 0.
func (p *Problem) effect(coordinates []float64) []float64 {
	if p.contrasts == nil {
		return []float64{coordinates[0] * p.unit}
	}
	effect := make([]float64, p.outcome.Classes)
	p.contrasts.expand(effect, coordinates, make([]float64, 1))
	return centred(effect)
}
