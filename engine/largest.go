package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/vec"
)

// Largest returns the indices of the s values of greatest magnitude, ascending:
// what hard thresholding keeps. Ties go to the lower index, and NaN comes last.
// It selects in linear time, and sorts nothing.
func Largest(values []float64, s int) []int {
	if s <= 0 && len(values) > 0 {
		return nil
	}
	return appendLargest(make([]int, 0, min(max(s, 0), len(values))+1), values, s)
}

// appendLargest appends what Largest returns. Which values are kept cannot be foreseen,
// so its loops write each one down, and count it or not, where a branch would cost more.
func appendLargest(dst []int, values []float64, s int) []int {
	if s >= len(values) {
		for i := range values {
			dst = append(dst, i)
		}
		return dst
	}
	if s <= 0 {
		return dst
	}
	threshold, ties := nthLargest(values, s)
	count := len(dst)
	dst = slices.Grow(dst, s+1)[:count+s+1]
	for i, value := range values {
		size := magnitude(value)
		if size == threshold && ties > 0 {
			size, ties = size+1, ties-1
		}
		dst[count] = i
		count += oneIf(size > threshold)
	}
	return dst[:count]
}

// appendLargestNonzero is appendLargest without the zeros. dst must be empty.
func appendLargestNonzero(dst []int, values []float64, s int) []int {
	return slices.DeleteFunc(appendLargest(dst, values, s), func(k int) bool { return values[k] == 0 })
}

func oneIf(condition bool) (n int) {
	if condition {
		n = 1
	}
	return n
}

// magnitude ranks as |value| does, with NaN below the rest.
func magnitude(value float64) int64 {
	const infinity = 0x7ff << 52
	size := int64(math.Float64bits(value) &^ (1 << 63))
	if size > infinity {
		size = -1
	}
	return size
}

// nthLargest returns the n-th greatest magnitude, and how many of the n greatest equal it.
// It gathers those that beat the n-th so far, and cuts them back to n when they have tripled.
func nthLargest(values []float64, n int) (threshold int64, ties int) {
	var few [384]int64 // on the stack
	size := min(3*n+32, len(values))
	leaders := slices.Grow(few[:0], size)[:size]
	for i := range leaders {
		leaders[i] = magnitude(values[i])
	}
	threshold = bringForward(leaders, n)
	for rest := values[size:]; len(rest) > 0; {
		count := n
		if count, rest = gatherAbove(leaders, count, rest, threshold); count > n {
			threshold = bringForward(leaders[:count], n)
		}
	}
	for _, size := range leaders[:n] {
		ties += oneIf(size == threshold)
	}
	return threshold, ties
}

// gatherAbove adds the magnitudes above a bar to the first count leaders, until there is no room. It returns what it did not read.
func gatherAbove(leaders []int64, count int, values []float64, bar int64) (int, []float64) {
	for i, value := range values {
		if uint(count) >= uint(len(leaders)) {
			return count, values[i:]
		}
		size := magnitude(value)
		leaders[count] = size
		count += oneIf(size > bar)
	}
	return count, nil
}

// bringForward is quickselect. It moves the n greatest sizes to the front, and returns the least of them.
func bringForward(sizes []int64, n int) int64 {
	for len(sizes) > n {
		a, b, c := sizes[len(sizes)/4], sizes[len(sizes)/2], sizes[3*len(sizes)/4]
		pivot := max(min(a, b), min(max(a, b), c))
		above := partition(sizes, pivot)
		if above >= n {
			sizes = sizes[:above]
			continue
		}
		if above == 0 { // the pivot is the greatest, so take its ties
			if above = partition(sizes, pivot-1); above >= n {
				return pivot
			}
		}
		sizes, n = sizes[above:], n-above
	}
	return slices.Min(sizes)
}

// partition moves the sizes above a bar to the front, and counts them.
func partition(sizes []int64, bar int64) (above int) {
	for i, size := range sizes {
		sizes[i], sizes[above] = sizes[above], size
		above += oneIf(size > bar)
	}
	return above
}

// appendCoarseNorms appends the coarse norm of each run of width values.
func appendCoarseNorms(dst, rows []float64, width int) []float64 {
	from := len(dst)
	dst = slices.Grow(dst, len(rows)/width)[:from+len(rows)/width]
	norms := dst[from:]
	if width == 1 {
		for k, value := range rows[:len(norms)] {
			norms[k] = coarse(value)
		}
		return dst
	}
	for k := range norms {
		norms[k] = coarse(vec.Norm(rows[k*width:][:width]))
	}
	return dst
}

// coarseError is more than the share by which two values can differ, and yet tie once they are coarse.
const coarseError = 1e-9

// coarse drops the last 20 bits of a magnitude. Copies of a column in different
// units then tie, where rounding error would have chosen between them.
func coarse(value float64) float64 {
	const dropped = 1 << 20
	return math.Float64frombits((math.Float64bits(math.Abs(value)) + dropped/2) &^ (dropped - 1))
}
