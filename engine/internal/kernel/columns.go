package kernel

import "runtime"

// A tile of 4 × 3 products fills AVX2's 16 registers: 12 sums and 4 loads.
const band, tileCols = 4, 3

// panelValues is how many values of b stay in a core's own cache while a streams past.
const panelValues = 24 << 10

// checkLengths makes for the assembly the check that Go would.
func checkLengths[T any](columns [][]T, n int) {
	for _, column := range columns {
		_ = column[:n]
	}
}

// AddColumns adds Σ factors[k·stride]·columns[k] to dst. It rounds as Axpy would, column by column.
func AddColumns(dst []float64, columns [][]float64, factors []float64, stride int) {
	if !useVectors {
		for k, column := range columns {
			Axpy(dst, factors[k*stride], column)
		}
		return
	}
	checkLengths(columns, len(dst))
	// A processor fetches ahead in only so many long columns at once.
	const long, streams = 256, 8
	together := len(columns)
	if len(dst) > long {
		together = streams
	}
	for lo := 0; lo < len(columns); lo += together {
		hi := min(lo+together, len(columns))
		addColumnsVector(dst, columns[lo:hi], factors[lo*stride:(hi-1)*stride+1], stride)
	}
}

// Dots stores columns[k]·y in dst[k].
func Dots(dst []float64, columns [][]float64, y []float64) {
	checkLengths(columns, len(y))
	if dst = dst[:len(columns)]; useVectors {
		dotsVector(dst, columns, y)
	} else {
		dotsPortable(dst, columns, y)
	}
}

func dotsPortable(dst []float64, columns [][]float64, y []float64) {
	for k, column := range columns {
		dst[k] = Dot(y, column)
	}
}

// CenteredDots stores Σ (x − means[k])·y in dst[k], for x in columns[k]. It leaves out the terms where x is NaN.
func CenteredDots(dst []float64, columns [][]float64, means, y []float64) {
	checkLengths(columns, len(y))
	if dst, means = dst[:len(columns)], means[:len(columns)]; useVectors {
		centeredDotsVector(dst, columns, means, y)
		return
	}
	for k, column := range columns {
		dst[k] = centeredDotPortable(column[:len(y)], means[k], y)
	}
}

// Gram stores a[i]·b[j] in dst[i*stride+j]. All the columns have one length.
func Gram(dst []float64, stride int, a, b [][]float64) {
	if len(a) == 1 || !useVectors { // for one, a tile would do the work four times over
		for i, x := range a {
			Dots(dst[i*stride:], b, x)
		}
		return
	}
	inBands(dst, stride, a, b, func(rows, a [band][]float64, b [][]float64) { gramBandVector(&rows, &a, b) })
}

// HasSingleGram reports whether this processor can run SingleGram.
func HasSingleGram() bool { return useVectors && runtime.GOARCH == "amd64" }

// SingleGram is Gram on columns from NewSingle. It takes half the time, and is good to about six digits.
func SingleGram(dst []float64, stride int, a, b [][]float32) {
	if len(a) > 0 && len(a[0])%(2*lanes) != 0 || !HasSingleGram() {
		panic("kernel: bad shape or processor for SingleGram")
	}
	if len(a) == 1 {
		checkLengths(b, len(a[0]))
		singleRowVector(dst[:len(b)], b, a[0])
		return
	}
	inBands(dst, stride, a, b, func(rows [band][]float64, a [band][]float32, b [][]float32) { singleBandVector(&rows, &a, b) })
}

// inBands divides a Gram matrix among calls of multiply, which fills in a band of rows.
func inBands[T any](dst []float64, stride int, a, b [][]T, multiply func(rows [band][]float64, a [band][]T, b [][]T)) {
	if len(a) == 0 {
		return
	}
	n, panel := len(a[0]), len(b)
	checkLengths(b, n)
	if len(a) > band && n*panel > panelValues {
		panel = max(1, panelValues/n/tileCols) * tileCols
	}
	for lo := 0; lo < len(b); lo += panel {
		hi := min(lo+panel, len(b))
		for first := 0; first < len(a); first += band {
			// A band at the edge repeats its last column, so every entry is summed alike.
			var rows [band][]float64
			var columns [band][]T
			for k := range band {
				i := min(first+k, len(a)-1)
				rows[k], columns[k] = dst[i*stride+lo:i*stride+hi], a[i][:n]
			}
			multiply(rows, columns, b[lo:hi])
		}
	}
}

// EliminateReach is how far past its width Eliminate may read and write a row.
const EliminateReach = 4*lanes - 1

// Eliminate is one step of the factorisation UᵀD⁻¹U, in a matrix of rows of the given stride.
// With j = len(inverse), it takes Σ matrix[k][j]·inverse[k]·(row k) from row j, over the rows k before it.
// That is done from column j up to width. The few entries on either side become arbitrary.
func Eliminate(matrix []float64, stride, width int, inverse []float64) {
	if matrix = matrix[:(len(inverse)+1)*stride]; width+EliminateReach > stride || len(inverse) >= width {
		panic("kernel: bad shape for Eliminate")
	}
	if useVectors {
		eliminateVector(matrix, stride, width, inverse)
	} else {
		eliminatePortable(matrix, stride, width, inverse)
	}
}

func eliminatePortable(matrix []float64, stride, width int, inverse []float64) {
	j := len(inverse)
	row := matrix[j*stride:][j:width]
	for k, scale := range inverse {
		earlier := matrix[k*stride+j:]
		Axpy(row, -earlier[0]*scale, earlier)
	}
}
