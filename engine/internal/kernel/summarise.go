package kernel

import (
	"math"
	"slices"
)

// Sums describes d = x − shift over the rows where x is not NaN and the weight is positive.
type Sums struct {
	Weight, Sum, Squares float64 // Σw, Σw·d and Σw·d²
	Low, High            float64 // the range of d, widened to hold 0
}

// Summarise returns the Sums of a column. A shift that is one of its values
// keeps the variance from cancelling, and makes a constant column exactly 0.
func Summarise(x []float64, shift float64, weights []float64) (sums Sums) {
	weights = weights[:len(x)]
	k := vectorPart(len(x), lanes)
	if k > 0 {
		var s [5]float64
		summariseVector(&x[0], &weights[0], k, shift, &s)
		sums = Sums{s[0], s[1], s[2], s[3], s[4]}
	}
	summarisePortable(&sums, x[k:], shift, weights[k:])
	return sums
}

// Weights is the weights of a Summarise that is run on many columns.
type Weights struct {
	values []float64
	total  float64 // summed as Summarise sums them
}

// NewWeights does not copy the values.
func NewWeights(values []float64) Weights {
	return Weights{values, Summarise(make([]float64, len(values)), 0, values).Weight}
}

// SummariseWhole is Summarise in half the time, for a column with no NaN. It reports
// false for any other, and where it would be no quicker. Its sums are the same
// to the last bit, but its range may take in rows of weight 0.
func SummariseWhole(x []float64, shift float64, w Weights) (sums Sums, ok bool) {
	k := vectorPart(len(x), lanes)
	if k == 0 {
		return sums, false
	}
	var s [5]float64
	summariseWholeVector(&x[0], &w.values[:len(x)][0], k, shift, &s)
	sums = Sums{0, s[1], s[2], s[3], s[4]}
	summarisePortable(&sums, x[k:], shift, w.values[k:])
	sums.Weight = w.total
	return sums, !math.IsNaN(sums.Sum) && !slices.ContainsFunc(x[k:], math.IsNaN)
}

// Quantise stores (x − centre)·scale in dst, rounded, with 0 for NaN. It returns
// the sum of squared rounding errors and the number of NaNs. A value outside
// ±127 is stored as an arbitrary one. It is quicker if x is known to be whole, with no NaN.
func Quantise(dst []int8, x []float64, centre, scale float64, whole bool) (squaredError float64, missing int) {
	dst = dst[:len(x)]
	k := vectorPart(len(x), 2*lanes)
	var s [2]float64
	if k > 0 && whole {
		quantiseWholeVector(&dst[0], &x[0], k, centre, scale, &s)
		s[1] = float64(k)
	} else if k > 0 {
		quantiseVector(&dst[0], &x[0], k, centre, scale, &s)
	}
	squaredError, missing = quantisePortable(dst[k:], x[k:], centre, scale)
	return squaredError + s[0], missing + k - int(s[1])
}
