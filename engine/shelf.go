package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// lossShelf keeps one design's losses from fit to fit. Making that of a survival outcome means sorting the samples.
type lossShelf struct{ idle, lent []shelvedLoss }

// shelvedLoss has all that tells one of a design's losses from another.
type shelvedLoss struct {
	Loss
	weights      []float64
	fromConstant bool
}

// lend returns a loss that nothing else is using. The outcome's offset holds the constant, or not.
func (s *lossShelf) lend(o Outcome, weights []float64, fromConstant bool) Loss {
	k := slices.IndexFunc(s.idle, func(l shelvedLoss) bool { return l.fromConstant == fromConstant && kernel.Same(l.weights, weights) })
	if k < 0 {
		s.lent = append(s.lent, shelvedLoss{NewLoss(o, weights), weights, fromConstant})
	} else {
		s.lent = append(s.lent, s.idle[k])
		s.idle = slices.Delete(s.idle, k, k+1)
	}
	return s.lent[len(s.lent)-1].Loss
}

// takeBack ends every loan. It keeps the latest losses, and no more than one fit could need.
func (s *lossShelf) takeBack() {
	all := append(s.lent, s.idle...)
	s.idle, s.lent = slices.Delete(all, min(len(all), MaxViews+1), len(all)), nil
}
