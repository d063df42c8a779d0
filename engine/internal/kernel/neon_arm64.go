//go:build !purego

package kernel

// Every arm64 processor has NEON.
const useVectors = true

//go:noescape
func dotVector(x *float64, y *float64, n int) float64

//go:noescape
func centeredDotVector(x *float64, y *float64, n int, mean float64) float64

//go:noescape
func axpyVector(dst *float64, x *float64, n int, alpha float64)

//go:noescape
func addPairVector(dst *float64, x *float64, y *float64, n int, alpha float64, beta float64)

//go:noescape
func addColumnsVector(dst *float64, columns *[4]*float64, n int, factors *[4]float64)

//go:noescape
func addSinglesVector(dst *float32, columns *[4]*float32, n int, factors *[4]float32)

//go:noescape
func singleDotsVector(y *float32, columns *[4]*float32, n int, dots *[4]float32)

//go:noescape
func decayVector(x *float64, n int, table *[19][4]float64)

//go:noescape
func addProductVector(dst *float64, x *float64, y *float64, n int, keep float64, alpha float64)

//go:noescape
func skipVector(top *float64, bottom *float64, load *float64, n int, pull float64, spread float64, bar float64) int

//go:noescape
func gramTileVector(columns *[7]*float64, n int, tile *[12]float64)

//go:noescape
func summariseVector(x *float64, weights *float64, n int, shift float64, sums *[5]float64)

//go:noescape
func quantiseVector(dst *int8, x *float64, n int, centre float64, scale float64, sums *[2]float64)

//go:noescape
func summariseWholeVector(x *float64, weights *float64, n int, shift float64, sums *[5]float64)

func quantiseWholeVector(dst *int8, x *float64, n int, centre float64, scale float64, sums *[2]float64) {
	quantiseVector(dst, x, n, centre, scale, sums)
}

//go:noescape
func byteDotsVector(dst *float64, cols int, matrix *int8, stride int, r *int16, n int)
