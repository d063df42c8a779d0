// Package simulate draws the paper's synthetic studies, Examples 5.1 and 5.3,
// and their counterparts for counts, censored times, several classes, any number
// of views and incomplete samples.
//
// Each row of X is an autoregressive sequence of standard normal values, and
// every other view is X plus its own normal noise, with a standard deviation of
// 0.01. A wider view's extra columns continue the same sequence.
package simulate

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// Result is a study and the truth behind it.
type Result struct {
	Data *engine.Data
	Test *engine.Data // nil unless Options.Holdout asked for it
	// Truth is the first two views' θ, and More the others'. A positive value raises
	// the outcome: the measurement, the chance of a class, the count or the hazard.
	Truth [2]Truth
	More  []Truth
}

// TruthOf returns one view's θ.
func (r *Result) TruthOf(v engine.View) Truth {
	if v <= engine.Z {
		return r.Truth[v]
	}
	return r.More[v-2]
}

// Generate draws a study.
func Generate(ctx context.Context, o Options) (*Result, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	r, truth := &Result{}, o.drawTruth()
	r.More = append(r.More, truth[copy(r.Truth[:], truth):]...)
	var err error
	if r.Data, err = o.draw(ctx, source(o.Seed).part(trainingPart), truth); err != nil {
		return nil, err
	}
	if o.Holdout > 0 {
		o.Samples, o.Absent, o.Unknown = o.Holdout, 0, 0
		if r.Test, err = o.draw(ctx, source(o.Seed).part(testPart), truth); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (o Options) draw(ctx context.Context, from source, truth []Truth) (*engine.Data, error) {
	views, err := o.drawViews(ctx, from)
	if err != nil {
		return nil, err
	}
	scores := make([][]float64, len(views))
	for v, view := range views {
		scores[v] = truth[v].score(view)
	}
	outcome := o.drawOutcome(from.part(outcomePart).random(), scores)
	absent := o.removeParts(views, &outcome)
	matrices := make([]*engine.Matrix, len(views))
	for v, view := range views {
		if matrices[v], err = engine.NewMatrix(o.Samples, view); err != nil {
			return nil, err
		}
	}
	data := engine.NewData(matrices, outcome)
	data.Absent = absent
	return data, nil
}

const (
	viewNoise  = 0.01
	normalCost = 16 // of one normal value, in multiplications
)

// drawViews returns each view's columns.
func (o Options) drawViews(ctx context.Context, from source) ([][][]float64, error) {
	n, views, widest := o.Samples, make([][][]float64, o.NumViews()), engine.X
	for _, v := range engine.EachView(len(views)) {
		views[v] = slices.Collect(slices.Chunk(make([]float64, n*o.View(v).Features), n))
		if len(views[v]) > len(views[widest]) {
			widest = v
		}
	}
	// The sequence is built in place: in X, and then in whatever the widest view
	// has beyond it. So that view gets its noise last.
	sequence := slices.Concat(views[engine.X], views[widest][len(views[engine.X]):])
	if err := o.drawSequence(ctx, from.part(sequencePart), sequence); err != nil {
		return nil, err
	}
	order := engine.EachView(len(views))
	order[widest], order[len(order)-1] = order[len(order)-1], order[widest]
	for _, v := range order {
		noise := from.part(furtherNoisePart).part(int(v))
		switch v {
		case engine.X:
			continue
		case engine.Z:
			noise = from.part(noisePart)
		}
		err := parallel.For(ctx, len(views[v]), n*normalCost, func(lo, hi int) {
			for j := lo; j < hi; j++ {
				random := noise.part(j).random()
				for i, value := range sequence[j] {
					views[v][j][i] = value + viewNoise*random.NormFloat64()
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return views, nil
}

func (o Options) drawSequence(ctx context.Context, from source, sequence [][]float64) error {
	err := parallel.For(ctx, len(sequence), o.Samples*normalCost, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			random := from.part(j).random()
			for i := range sequence[j] {
				sequence[j][i] = random.NormFloat64()
			}
		}
	})
	if err != nil {
		return err
	}
	fresh := math.Sqrt(1 - o.Rho*o.Rho)
	for j := 1; j < len(sequence) && o.Rho > 0 && ctx.Err() == nil; j++ {
		previous, column := sequence[j-1], sequence[j]
		for i, innovation := range column {
			column[i] = o.Rho*previous[i] + fresh*innovation
		}
	}
	return ctx.Err()
}
