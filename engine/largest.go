package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
)

// Largest returns the indices of the s values of greatest magnitude, ascending:
// what hard thresholding keeps. Ties go to the lower index, and NaN comes last.
// It selects in linear time, and sorts nothing.
func Largest(values []float64, s int) []int {
	if s >= len(values) {
		return colset.Sequence(len(values))
	}
	if s <= 0 {
		return nil
	}
	threshold, ties := nthLargest(values, s)
	kept := make([]int, 0, s)
	for i, value := range values {
		if value < threshold && value > -threshold { // as nearly all are
			continue
		}
		if size := magnitude(value); size > threshold {
			kept = append(kept, i)
		} else if size == threshold && ties > 0 {
			kept, ties = append(kept, i), ties-1
		}
	}
	return kept
}

func magnitude(value float64) float64 {
	if math.IsNaN(value) {
		return -1
	}
	return math.Abs(value)
}

// nthLargest returns the n-th greatest magnitude, and how many of the n greatest equal it.
// It gathers those that beat the n-th so far, and cuts them back to n when they have doubled.
func nthLargest(values []float64, n int) (threshold float64, ties int) {
	var few [256]float64 // on the stack
	size := min(2*n+32, len(values))
	leaders := slices.Grow(few[:0], size)[:size]
	for i := range leaders {
		leaders[i] = magnitude(values[i])
	}
	threshold, count := bringForward(leaders, n), n
	for _, value := range values[len(leaders):] {
		if value > threshold || value < -threshold {
			leaders[count] = math.Abs(value)
			if count++; count == len(leaders) {
				threshold, count = bringForward(leaders, n), n
			}
		}
	}
	if count > n {
		threshold = bringForward(leaders[:count], n)
	}
	for _, size := range leaders[:n] {
		if size == threshold {
			ties++
		}
	}
	return threshold, ties
}

// bringForward is quickselect. It moves the n greatest sizes to the front, and returns the least of them.
func bringForward(sizes []float64, n int) float64 {
	for {
		a, b, c := sizes[len(sizes)/4], sizes[len(sizes)/2], sizes[3*len(sizes)/4]
		pivot := max(min(a, b), min(max(a, b), c))
		above := partition(sizes, pivot)
		if above >= n {
			sizes = sizes[:above]
			continue
		}
		if above == 0 { // the pivot is the greatest, so take its ties
			if above = partition(sizes, math.Nextafter(pivot, math.Inf(-1))); above >= n {
				return pivot
			}
		}
		sizes, n = sizes[above:], n-above
	}
}

// partition moves the sizes above a bar to the front, and counts them. It swaps
// whether or not there is need, which costs less than a branch that cannot be foreseen.
func partition(sizes []float64, bar float64) (above int) {
	for i, size := range sizes {
		sizes[i], sizes[above] = sizes[above], size
		step := 0
		if size > bar {
			step = 1
		}
		above += step
	}
	return above
}

// coarse drops the last 20 bits of a magnitude. Copies of a column in different
// units then tie, where rounding error would have chosen between them.
func coarse(value float64) float64 {
	const dropped = 1 << 20
	return math.Float64frombits((math.Float64bits(math.Abs(value)) + dropped/2) &^ (dropped - 1))
}
