package engine

import (
	"context"
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// byteSketch lets a matrix of bytes serve as its own sketch. Its values are
// exact, and its gaps are filled exactly, so only the residual is rounded.
type byteSketch struct {
	moments
	notes []byteNote
}

type byteNote struct {
	// reach is the size of the largest value.
	reach float32
	// gaps lists the missing values of any weight, unless there are too many to be worth the memory.
	gaps     []int32
	unlisted bool
}

func (s *byteSketch) draw(j int, _ []float64, low, high float64, _ bool) {
	const mostListed = 8 // one in this many
	column, note := s.matrix.bytes[j], &s.notes[j]
	note.reach = float32(max(-low, high))
	var found [256]int32
	gaps := found[:0]
	for i := kernel.IndexByte(column, 0, MissingByte); i >= 0; i = kernel.IndexByte(column, i+1, MissingByte) {
		if s.weights[i] > 0 {
			gaps = append(gaps, int32(i))
		}
	}
	if note.unlisted = mostListed*len(gaps) > len(column); !note.unlisted {
		note.gaps = append([]int32(nil), gaps...)
	}
}

// closeGaps sets the gaps in a copy of column j to 0, and returns the sum of r over them.
func (s *byteSketch) closeGaps(column []int8, j int, r []float64) (sum float64) {
	for _, i := range s.notes[j].gaps {
		column[i], sum = 0, sum+r[i]
	}
	for i := 0; s.notes[j].unlisted && i < len(r); i++ {
		if column[i] == MissingByte {
			column[i], sum = 0, sum+r[i]
		}
	}
	return sum
}

func (s *byteSketch) bound(ctx context.Context, dst []float64, view *Scaled, r scattered) error {
	stride := paddedRows(s.matrix.rows)
	rounded := roundResidual(r.values, stride)
	return parallel.For(ctx, len(dst), stride/3+8, func(lo, hi int) {
		// The kernel wants a few columns side by side, and this many stay in the cache.
		const together = 8
		block := make([]int8, together*stride)
		var atGaps [together]float64
		for ; lo < hi; lo += together {
			bounds := dst[lo:min(lo+together, hi)]
			for k := range bounds {
				copy(block[k*stride:], s.matrix.bytes[lo+k])
				atGaps[k] = s.closeGaps(block[k*stride:], lo+k, r.values)
			}
			kernel.ByteDots(bounds, block, rounded.values)
			for k := range bounds {
				j := lo + k
				estimate := bounds[k]*rounded.unit + view.mean[j]*atGaps[k] - view.centre[j]*r.sum
				if bounds[k] = 0; view.divisor[j] != 0 {
					bounds[k] = (math.Abs(estimate)*(1+boundMargin) + float64(s.notes[j].reach)*rounded.slack) / view.divisor[j]
				}
			}
		}
	})
}
