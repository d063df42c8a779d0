package kernel

import (
	"math"
	"slices"
)

// These are the passes over the samples that the losses, and the sampler's weights, are made of.

// Multiply stores x·y in dst, entry by entry.
func Multiply(dst, x, y []float64) {
	if x, y = x[:len(dst)], y[:len(dst)]; useVectors {
		multiplyVector(dst, x, y)
	} else {
		multiplyPortable(dst, x, y)
	}
}

func multiplyPortable[T float32 | float64](dst, x, y []T) {
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// RunningSums stores in dst[i] the total plus Σ x·y up to i, and returns the whole sum. dst may be x.
func RunningSums(dst, x, y []float64, total float64) float64 {
	if x, y = x[:len(dst)], y[:len(dst)]; useVectors {
		return runningSumsVector(dst, x, y, total)
	}
	return runningSumsPortable(dst, x, y, total)
}

func runningSumsPortable(dst, x, y []float64, total float64) float64 {
	for i := range dst {
		total += x[i] * y[i]
		dst[i] = total
	}
	return total
}

// RunningSumsBack is RunningSums from the end back to i.
func RunningSumsBack(dst, x, y []float64, total float64) float64 {
	if x, y = x[:len(dst)], y[:len(dst)]; useVectors {
		return runningSumsBackVector(dst, x, y, total)
	}
	return runningSumsBackPortable(dst, x, y, total)
}

func runningSumsBackPortable(dst, x, y []float64, total float64) float64 {
	for i := range slices.Backward(dst) {
		total += x[i] * y[i]
		dst[i] = total
	}
	return total
}

// Shrink takes r = ridge/(max(size, 0) + ridge) for each size. It stores √r in roots and
// multiplies x by r. It returns the greatest x, or 0.
func Shrink(x, roots, sizes []float64, ridge float64) float64 {
	if roots, sizes = roots[:len(x)], sizes[:len(x)]; useVectors {
		return shrinkVector(x, roots, sizes, ridge)
	}
	return shrinkPortable(x, roots, sizes, ridge)
}

func shrinkPortable(x, roots, sizes []float64, ridge float64) (greatest float64) {
	for i, size := range sizes {
		r := ridge / (max(size, 0) + ridge)
		if x[i], roots[i] = x[i]*r, math.Sqrt(r); x[i] > greatest {
			greatest = x[i]
		}
	}
	return greatest
}

// SubtractPeaks takes from each row its greatest score, which becomes 0. The columns of n rows lie end to end.
func SubtractPeaks(scores []float64, n int) {
	if n == 0 || len(scores) < n {
		return
	}
	if scores = scores[:len(scores)/n*n]; useVectors {
		subtractPeaksVector(scores, n)
	} else {
		subtractPeaksPortable(scores, n)
	}
}

func subtractPeaksPortable(scores []float64, n int) {
	for i := range n {
		peak := scores[i]
		for at := i + n; at < len(scores); at += n {
			peak = max(peak, scores[at])
		}
		for at := i; at < len(scores); at += n {
			if scores[at] == peak { // even an infinite one
				scores[at] = 0
			} else {
				scores[at] -= peak
			}
		}
	}
}

// Normalise scales each row of odds, whose greatest is 1, to a sum of 1. It stores in rests the
// sum of the row's other odds, with all its digits. The columns are as long as rests, and lie end to end.
func Normalise(odds, rests []float64) {
	n := len(rests)
	if n == 0 || len(odds) < n {
		return
	}
	if odds = odds[:len(odds)/n*n]; useVectors {
		normaliseVector(odds, rests)
	} else {
		normalisePortable(odds, rests)
	}
}

func normalisePortable(odds, rests []float64) {
	for i := range rests {
		others, ties := 0.0, -1.0
		for at := i; at < len(odds); at += len(rests) {
			whole := math.Floor(odds[at])
			others, ties = others+(odds[at]-whole), ties+whole
		}
		rests[i] = others + ties
		share := 1 / (1 + rests[i])
		for at := i; at < len(odds); at += len(rests) {
			odds[at] *= share
		}
	}
}

// Logistic takes scores t and their odds, e^−|t|. With p = 1/(1 + e⁻ᵗ), it stores
// weight·p in chances and weight·p(1 − p) in variances.
func Logistic(chances, variances, scores, odds, weights []float64) {
	n := len(chances)
	if variances, scores, odds, weights = variances[:n], scores[:n], odds[:n], weights[:n]; useVectors {
		logisticVector(chances, variances, scores, odds, weights)
	} else {
		logisticPortable(chances, variances, scores, odds, weights)
	}
}

func logisticPortable(chances, variances, scores, odds, weights []float64) {
	for i, w := range weights {
		likelier := 1 / (1 + odds[i])
		// The sign is hard to foresee, so it is an index and not a branch.
		both := [2]float64{likelier, odds[i] * likelier}
		chances[i], variances[i] = w*both[math.Float64bits(scores[i])>>63], w*both[0]*both[1]
	}
}

// SumLog1p returns Σ weight·log(1 + x), for finite x of 0 or more. Tiny terms keep their digits.
func SumLog1p(weights, x []float64) float64 {
	if x = x[:len(weights)]; useVectors {
		return sumLog1pVector(weights, x)
	}
	return sumLog1pPortable(weights, x)
}

// sumLog1pPortable takes one logarithm for each run of equal weights, whose excess is Π(1 + x) − 1.
func sumLog1pPortable(weights, x []float64) (sum float64) {
	var weight, excess float64
	for i, w := range weights {
		if w != weight || excess > 1e100 {
			sum, weight, excess = sum+weight*math.Log1p(excess), w, 0
		}
		excess = excess*(1+x[i]) + x[i]
	}
	return sum + weight*math.Log1p(excess)
}
