//go:build !(amd64 || arm64) || purego

package kernel

// With useVectors false, vectorPart is 0 and none of these is called.
var useVectors = false

const noAssembly = "kernel: no assembly in this build"

func dotVector(x, y *float64, n int) float64                       { panic(noAssembly) }
func axpyVector(dst, x *float64, n int, alpha float64)             { panic(noAssembly) }
func addPairVector(dst, x, y *float64, n int, alpha, beta float64) { panic(noAssembly) }

func summariseVector(x, weights *float64, n int, shift float64, sums *[5]float64) { panic(noAssembly) }

func summariseWholeVector(x, weights *float64, n int, shift float64, sums *[5]float64) {
	panic(noAssembly)
}

func quantiseWholeVector(dst *int8, x *float64, n int, centre, scale float64, sums *[2]float64) {
	panic(noAssembly)
}

func quantiseVector(dst *int8, x *float64, n int, centre, scale float64, sums *[2]float64) {
	panic(noAssembly)
}

func byteDotsVector(dst *float64, cols int, matrix *int8, stride int, r *int16, n int) {
	panic(noAssembly)
}

func addColumnsVector(dst []float64, columns [][]float64, factors []float64, stride int) {
	panic(noAssembly)
}

func gramBandVector(dst *[band][]float64, a *[band][]float64, b [][]float64) { panic(noAssembly) }

func addSinglesVector(dst *float32, columns *[4]*float32, n int, factors *[4]float32) {
	panic(noAssembly)
}

func singleDotsVector(y *float32, columns *[4]*float32, n int, dots *[4]float32) { panic(noAssembly) }

func decayVector(x *float64, n int, table *[19][4]float64) { panic(noAssembly) }

func addProductVector(dst, x, y *float64, n int, keep, alpha float64) { panic(noAssembly) }

func skipVector(top, bottom, load *float64, n int, pull, spread, bar float64) int { panic(noAssembly) }

func centeredDotsVector(dst []float64, columns [][]float64, means, y []float64) { panic(noAssembly) }
