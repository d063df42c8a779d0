package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine/internal/bigmem"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// sketch is a view at one byte a value. Reading it costs
// an eighth of reading the view, and gives a sure upper bound on each gradient.
// It only chooses which columns to read exactly, so it never changes a result,
// and all the folds can share it.
type sketch interface {
	// draw sketches column j, whose values of any weight lie from low to high. It is known to have no gaps if whole is set.
	draw(j int, column []float64, low, high float64, whole bool)
	// bound stores in dst a number no less than the size of its product with r, for every column of the view.
	bound(ctx context.Context, dst []float64, view *Scaled, r scattered) error
}

// roundedSketch is a rounded copy of a view: x ≈ centre + step·byte.
type roundedSketch struct {
	stride int // the rows, padded
	bytes  []int8
	centre []float64
	notes  []sketchNote
}

// sketchNote is what a bound needs to know of one column.
type sketchNote struct {
	step     float64
	rounding float32 // the norm of the rounding errors, in steps
	gaps     float32 // the square root of the number of missing values
}

const (
	// A view with fewer values or rows than these is as quick to read exactly.
	sketchValues, sketchRows = 1 << 15, 2 * kernel.ByteRows
	byteReach                = 127
)

// newSketch makes room for a view's sketch, centred on its means. It returns nil for a small view.
func newSketch(m moments) sketch {
	rows, columns := m.matrix.Rows(), m.matrix.Cols()
	if rows < sketchRows || rows*columns < sketchValues {
		return nil
	}
	if m.matrix.bytes != nil {
		return &byteSketch{m, make([]byteNote, columns)}
	}
	stride := paddedRows(rows)
	return &roundedSketch{stride, bigmem.Bytes(stride * columns), m.mean, make([]sketchNote, columns)}
}

func paddedRows(rows int) int {
	return (rows + kernel.ByteRows - 1) / kernel.ByteRows * kernel.ByteRows
}

func (s *roundedSketch) draw(j int, column []float64, low, high float64, whole bool) {
	step := max(high-s.centre[j], s.centre[j]-low, 1e-300) / byteReach
	squaredError, missing := kernel.Quantise(s.bytes[j*s.stride:], column, s.centre[j], 1/step, whole)
	s.notes[j] = sketchNote{step, float32(math.Sqrt(squaredError)), float32(math.Sqrt(float64(missing)))}
}

// roundedResidual is a residual in 16 bits: r ≈ unit·values.
type roundedResidual struct {
	values []int16
	unit   float64
	// norm is no less than ‖r‖, and slack no less than the error in a product with numbers up to 1 in size.
	norm, slack float64
}

// Each error is bounded by Cauchy–Schwarz. boundMargin covers floating point.
const boundMargin = 1e-5

func roundResidual(r []float64, stride int) roundedResidual {
	unit := max(floats.Norm(r, math.Inf(1))/math.MaxInt16, 1e-300)
	rounded := make([]int16, stride)
	var squares, lost float64
	for i, value := range r {
		value /= unit
		rounded[i] = int16(math.Round(value))
		squares += value * value
		lost += (value - float64(rounded[i])) * (value - float64(rounded[i]))
	}
	norm := unit * math.Sqrt(squares) * (1 + boundMargin)
	return roundedResidual{rounded, unit, norm, math.Sqrt(float64(stride)) * (unit*math.Sqrt(lost) + boundMargin*norm)}
}

func (s *roundedSketch) bound(ctx context.Context, dst []float64, view *Scaled, r scattered) error {
	rounded := roundResidual(r.values, s.stride)
	unit, norm, ofRounded := rounded.unit, rounded.norm, byteReach*rounded.slack
	return parallel.For(ctx, len(dst), s.stride/4+8, func(lo, hi int) {
		bounds := dst[lo:hi]
		kernel.ByteDots(bounds, s.bytes[lo*s.stride:], rounded.values)
		notes, own := s.notes[lo:hi], s.centre[lo:hi]
		mean, centre, divisor := view.mean[lo:hi], view.centre[lo:hi], view.divisor[lo:hi]
		for j, note := range notes {
			estimate := bounds[j]*unit*note.step + (own[j]-centre[j])*r.sum
			slack := note.step * (float64(note.rounding)*norm + ofRounded)
			if note.gaps > 0 { // the sketch filled them with its own mean, not the fold's
				slack += math.Abs(own[j]-mean[j]) * float64(note.gaps) * norm
			}
			bounds[j] = (math.Abs(estimate)*(1+boundMargin) + slack) / divisor[j]
			if divisor[j] == 0 {
				bounds[j] = 0
			}
		}
	})
}
