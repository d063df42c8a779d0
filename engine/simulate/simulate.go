// Package simulate draws the paper's synthetic studies, Examples 5.1 and 5.3,
// and their counterparts for counts and censored times.
//
// Each row of X is an autoregressive sequence of standard normal values, and Z
// is X plus normal noise with a standard deviation of 0.01. The wider view's
// extra columns continue the same sequence.
package simulate

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// Options describes a study. Equal options give an equal study at any thread count.
type Options struct {
	Family   engine.Family
	Samples  int     // n
	Features [2]int  // p₁ and p₂
	Size     [2]int  // s₁ and s₂, the numbers of true features
	Rho      float64 // the correlation of neighbouring features, in [0, 1)
	Seed     uint64
	// Holdout is a number of further samples, drawn with the same truth for
	// Result.Test. It does not change the study itself.
	Holdout int
}

// Result is a study and the truth behind it.
type Result struct {
	Data *engine.Data
	Test *engine.Data // nil unless Options.Holdout asked for it
	// Truth is each view's θ. A positive value raises the outcome: the
	// measurement, the chance of class 1, the count or the hazard.
	Truth [2]Truth
}

// Truth is the non-zero entries of one view's θ.
type Truth struct {
	Columns []int // ascending
	Values  []float64
}

// Check reports why the options describe no study.
func (o Options) Check() error {
	if _, ok := outcomes[o.Family]; !ok {
		return fmt.Errorf("cannot simulate the family %q: choose from %v", o.Family, engine.Families())
	}
	if o.Samples < 2 || o.Holdout < 0 {
		return fmt.Errorf("n is %d with %d held out, but a study needs at least 2 samples", o.Samples, o.Holdout)
	}
	for _, v := range engine.Views() {
		if o.Size[v] < 1 || o.Size[v] > o.Features[v] {
			return fmt.Errorf("s%d is %d, but must be from 1 to p%[1]d, which is %[3]d", v+1, o.Size[v], o.Features[v])
		}
	}
	if !(o.Rho >= 0 && o.Rho < 1) {
		return fmt.Errorf("rho is %g, but must be at least 0 and below 1", o.Rho)
	}
	return nil
}

// Bytes is about how much memory Generate needs.
func (o Options) Bytes() float64 {
	const perValue, perSample, perFeature = 8, 64, 100
	n, p := float64(o.Samples)+float64(o.Holdout), float64(o.Features[engine.X])+float64(o.Features[engine.Z])
	return perValue*n*p + perSample*n + perFeature*p
}

// Generate draws a study.
func Generate(ctx context.Context, o Options) (*Result, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	r := &Result{Truth: o.drawTruth()}
	var err error
	if r.Data, err = o.draw(ctx, source(o.Seed).part(trainingPart), o.Samples, r.Truth); err != nil {
		return nil, err
	}
	if o.Holdout > 0 {
		if r.Test, err = o.draw(ctx, source(o.Seed).part(testPart), o.Holdout, r.Truth); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (o Options) drawTruth() (truth [2]Truth) {
	random := source(o.Seed).part(truthPart).random()
	squares := 0.0
	for _, v := range engine.Views() {
		truth[v].Columns = slices.Sorted(slices.Values(random.Perm(o.Features[v])[:o.Size[v]]))
		truth[v].Values = make([]float64, o.Size[v])
		for k := range truth[v].Values {
			value := random.NormFloat64()
			truth[v].Values[k], squares = value, squares+value*value
		}
	}
	if spread := outcomes[o.Family].spread; spread > 0 {
		for _, t := range truth {
			for k := range t.Values {
				t.Values[k] *= 2 * spread / math.Sqrt(squares)
			}
		}
	}
	return truth
}

func (o Options) draw(ctx context.Context, from source, n int, truth [2]Truth) (*engine.Data, error) {
	columns, err := o.drawViews(ctx, from, n)
	if err != nil {
		return nil, err
	}
	data := &engine.Data{}
	var scores [2][]float64
	for _, v := range engine.Views() {
		if data.Views[v], err = engine.NewMatrix(n, columns[v]); err != nil {
			return nil, err
		}
		scores[v] = make([]float64, n)
		for k, j := range truth[v].Columns {
			for i, x := range columns[v][j] {
				scores[v][i] += truth[v].Values[k] * x
			}
		}
	}
	data.Outcome.Family = o.Family
	random := from.part(outcomePart).random()
	for i := range n {
		outcomes[o.Family].add(&data.Outcome, random, scores[engine.X][i], scores[engine.Z][i])
	}
	return data, nil
}

const (
	viewNoise  = 0.01
	normalCost = 16 // of one normal value, in multiplications
)

func (o Options) drawViews(ctx context.Context, from source, n int) (columns [2][][]float64, err error) {
	for _, v := range engine.Views() {
		values := make([]float64, n*o.Features[v])
		columns[v] = slices.Collect(slices.Chunk(values, n))
	}
	x, z := columns[engine.X], columns[engine.Z]
	// The sequence is built in place: in X, and then in whatever Z has beyond it.
	sequence := slices.Concat(x, z[min(len(x), len(z)):])
	err = parallel.For(ctx, len(sequence), n*normalCost, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			random := from.part(sequencePart).part(j).random()
			for i := range sequence[j] {
				sequence[j][i] = random.NormFloat64()
			}
		}
	})
	if err != nil {
		return columns, err
	}
	fresh := math.Sqrt(1 - o.Rho*o.Rho)
	for j := 1; j < len(sequence) && o.Rho > 0 && ctx.Err() == nil; j++ {
		previous, column := sequence[j-1], sequence[j]
		for i, innovation := range column {
			column[i] = o.Rho*previous[i] + fresh*innovation
		}
	}
	return columns, parallel.For(ctx, len(z), n*normalCost, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			random := from.part(noisePart).part(j).random()
			for i, value := range sequence[j] {
				z[j][i] = value + viewNoise*random.NormFloat64()
			}
		}
	})
}

// source is a seed that splits into independent ones, so that each column has
// its own stream whichever core draws it.
type source uint64

const (
	truthPart = iota
	trainingPart
	testPart
	sequencePart
	noisePart
	outcomePart
)

func (s source) part(k int) source { return source(mix(mix(uint64(s)) + uint64(k))) }

func (s source) random() *rand.Rand { return rand.New(rand.NewPCG(uint64(s), mix(uint64(s)))) }

// mix is the output function of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
