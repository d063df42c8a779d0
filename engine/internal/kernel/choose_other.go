//go:build !amd64 || purego

package kernel

// With useAVX2 false, vectorPart is 0 and none of these is called.
var useAVX2 = false

const noAssembly = "kernel: no assembly in this build"

func dotAVX2(x, y *float64, n int) float64                        { panic(noAssembly) }
func centeredDotAVX2(x, y *float64, n int, mean float64) float64  { panic(noAssembly) }
func axpyAVX2(dst, x *float64, n int, alpha float64)              { panic(noAssembly) }
func gramTileAVX2(columns *[7]*float64, n int, tile *[12]float64) { panic(noAssembly) }

func summariseAVX2(x, weights *float64, n int, shift float64, sums *[5]float64) { panic(noAssembly) }

func quantiseAVX2(dst *int8, x *float64, n int, centre, scale float64, sums *[2]float64) {
	panic(noAssembly)
}

func byteDotsAVX2(dst *float64, cols int, matrix *int8, stride int, r *int16, n int) {
	panic(noAssembly)
}

func addProductAVX2(dst, x, y *float64, n int, keep, alpha float64) { panic(noAssembly) }

func skipAVX2(top, bottom, load *float64, n int, pull, spread, bar float64) int { panic(noAssembly) }
