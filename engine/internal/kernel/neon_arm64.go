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
func addFourVector(dst *float64, columns *[4]*float64, n int, factors *[4]float64)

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

func addColumnsVector(dst []float64, columns [][]float64, factors []float64, stride int) {
	done := 0
	for k := vectorPart(len(dst), lanes); k > 0 && done+group <= len(columns); done += group {
		var starts [group]*float64
		var weights [group]float64
		for j := range group {
			column := columns[done+j][:len(dst)]
			starts[j], weights[j] = &column[0], factors[(done+j)*stride]
			axpyPortable(dst[k:], weights[j], column[k:])
		}
		addFourVector(&dst[0], &starts, k, &weights)
	}
	for j := done; j < len(columns); j++ {
		Axpy(dst, factors[j*stride], columns[j])
	}
}

func gramBandVector(dst *[band][]float64, a *[band][]float64, b [][]float64) {
	n := len(a[0])
	k := vectorPart(n, lanes)
	for lo := 0; lo < len(b); lo += tileCols {
		var tile [tileCols * band]float64
		if k > 0 {
			var columns [band + tileCols]*float64
			for i := range band {
				columns[i] = &a[i][0]
			}
			for j := range tileCols {
				columns[band+j] = &b[min(lo+j, len(b)-1)][0]
			}
			gramTileVector(&columns, k, &tile)
		}
		for j, y := range b[lo:min(lo+tileCols, len(b))] {
			for i, x := range a {
				dst[i][lo+j] = tile[j*band+i] + dotPortable(x[k:n], y[k:n])
			}
		}
	}
}

func centeredDotsVector(dst []float64, columns [][]float64, means, y []float64) {
	k := vectorPart(len(y), lanes)
	for j, x := range columns {
		if dst[j] = centeredDotPortable(x[k:len(y)], means[j], y[k:]); k > 0 {
			dst[j] += centeredDotVector(&x[0], &y[0], k, means[j])
		}
	}
}
