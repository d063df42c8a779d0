package engine

import (
	"fmt"
	"math"

	"github.com/gpna/gpna/engine/internal/vec"
)

// Teacher is a score τ that is held still, and that a fit should agree with. It is the
// agreement term with one side fixed, and turns every loss in f into
//
//	(1 − Share)·ℓ(η) + Share·(Agreement/2)·Σᵢ wᵢ‖ηᵢ − τᵢ‖².
//
// The sum is over every training sample that τ scores, with an outcome or not.
type Teacher struct {
	// Score is laid out as a view's, for every sample of the data, with NaN for none.
	Score []float64
	// Agreement is c. At the typical ℓ″, a ridge shrinks as much as it would without a teacher.
	Agreement float64
	Share     float64 // from 0 to 1
}

func (t *Teacher) check(data *Data, s Settings) error {
	switch {
	case t == nil:
		return nil
	case s.Solver == Paper:
		return fmt.Errorf("only the %s solver takes a teacher", Refined)
	case len(t.Score) != data.Samples()*data.Outcome.Columns():
		return fmt.Errorf("the teacher has %d scores for %d samples", len(t.Score), data.Samples())
	case !(t.Share >= 0 && t.Share <= 1):
		return fmt.Errorf("the teacher's share is %g, but must be from 0 to 1", t.Share)
	}
	return checkRange("the teacher's c", t.Agreement)
}

// taughtLoss is a Teacher's loss, on the training rows.
type taughtLoss struct {
	own          Loss
	ownShare     float64
	target, pull []float64 // τ, and Share·Agreement·w, for each entry of the score
}

// teach wraps a loss of the problem's rows, which have the given weights.
func (p *problem) teach(t *Teacher, own Loss, weights []float64) Loss {
	l := &taughtLoss{own, 1 - t.Share, PickScores(t.Score, p.design.data.Samples(), p.design.rows), make([]float64, p.n*p.columns)}
	base := p.base()
	if !p.family.family.HasIntercept() { // η is centred, and τ's level means nothing
		base[0] = vec.Mean(l.target, weights)
	}
	for i, target := range l.target {
		if l.target[i] = 0; !math.IsNaN(target) {
			l.target[i], l.pull[i] = target-base[i/p.n], t.Share*t.Agreement*weights[i%p.n]
		}
	}
	return l
}

func (l *taughtLoss) Value(eta []float64) float64 {
	value := 0.0
	if l.ownShare > 0 {
		value = l.ownShare * l.own.Value(eta)
	}
	for i, pull := range l.pull {
		gap := eta[i] - l.target[i]
		value += pull / 2 * gap * gap
	}
	return value
}

func (l *taughtLoss) Gradient(dst, eta []float64) {
	l.own.Gradient(dst, eta)
	for i, pull := range l.pull {
		dst[i] = l.ownShare*dst[i] + pull*(eta[i]-l.target[i])
	}
}

func (l *taughtLoss) Hessian(dst, column []float64) {
	l.own.Hessian(dst, column)
	for i, pull := range l.pull {
		dst[i] = l.ownShare*dst[i] + pull*column[i]
	}
}
