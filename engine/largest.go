package engine

import (
	"math"

	"github.com/gpna/gpna/engine/internal/colset"
)

// Largest returns the indices of the s values of greatest magnitude, ascending:
// what hard thresholding keeps. Ties go to the lower index, and NaN comes last.
// It selects with a heap of s numbers, and sorts nothing.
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
func nthLargest(values []float64, n int) (threshold float64, ties int) {
	heap := make([]float64, n) // its least is at 0
	for i := n - 1; i >= 0; i-- {
		siftDown(heap, i, magnitude(values[i]))
	}
	least := heap[0]
	for _, value := range values[n:] {
		if value > least || value < -least {
			siftDown(heap, 0, math.Abs(value))
			least = heap[0]
		}
	}
	for _, size := range heap {
		if size == heap[0] {
			ties++
		}
	}
	return heap[0], ties
}

// siftDown puts a value at position i, or as far below it as the heap's order needs.
func siftDown(heap []float64, i int, value float64) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1] < heap[child] {
			child++
		}
		if value <= heap[child] {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = value
}

// coarse drops the last 20 bits of a magnitude. Copies of a column in different
// units then tie, where rounding error would have chosen between them.
func coarse(value float64) float64 {
	const dropped = 1 << 20
	return math.Float64frombits((math.Float64bits(math.Abs(value)) + dropped/2) &^ (dropped - 1))
}
