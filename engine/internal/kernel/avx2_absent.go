//go:build !amd64 || purego

package kernel

// These kernels have assembly only for AVX2, so arm64 takes their twins.

func dotsVector(dst []float64, columns [][]float64, y []float64) { dotsPortable(dst, columns, y) }

func eliminateVector(matrix []float64, stride, width int, inverse []float64) {
	eliminatePortable(matrix, stride, width, inverse)
}

func multiplyVector(dst, x, y []float64)          { multiplyPortable(dst, x, y) }
func subtractPeaksVector(scores []float64, n int) { subtractPeaksPortable(scores, n) }
func normaliseVector(odds, rests []float64)       { normalisePortable(odds, rests) }
func sumLog1pVector(weights, x []float64) float64 { return sumLog1pPortable(weights, x) }

func runningSumsVector(dst, x, y []float64, total float64) float64 {
	return runningSumsPortable(dst, x, y, total)
}

func runningSumsBackVector(dst, x, y []float64, total float64) float64 {
	return runningSumsBackPortable(dst, x, y, total)
}

func shrinkVector(x, roots, sizes []float64, ridge float64) float64 {
	return shrinkPortable(x, roots, sizes, ridge)
}

func logisticVector(chances, variances, scores, odds, weights []float64) {
	logisticPortable(chances, variances, scores, odds, weights)
}

func multiplySinglesVector(dst, x, y []float32)              { multiplyPortable(dst, x, y) }
func narrowVector(dst []float32, x []float64, scale float64) { narrowPortable(dst, x, scale) }

// SingleGram refuses to call these.
func singleRowVector(dst []float64, columns [][]float32, y []float32)          {}
func singleBandVector(dst *[band][]float64, a *[band][]float32, b [][]float32) {}
