// Package kernel holds the hot loops. Each has a portable twin, an AVX2/FMA
// version that amd64 chooses at run time, and, but for those in avx2_absent.go,
// a NEON version for arm64. The purego build tag forces the twins, as does
// GODEBUG=cpu.avx2=off on amd64.
//
// A result depends on the values alone, never on their alignment in memory,
// so equal columns tie exactly.
package kernel

import "math"

//go:generate go run -C gen . -out ../avx2_amd64.s -stubs ../avx2_amd64.go -pkg kernel

// lanes is the number of float64 values in an AVX2 register, or two of NEON's.
// Assembly that is given pointers takes whole vectors, and the twin finishes the rest. Given slices, it takes all.
const lanes = 4

// group is how many columns the assembly takes in one sweep over a vector.
const group = 4

// vectorPart returns how many of n values the assembly takes, in groups of size.
func vectorPart(n, size int) int {
	if !useVectors {
		return 0
	}
	return n &^ (size - 1)
}

// Dot returns Σ x·y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	k := vectorPart(len(x), lanes)
	sum := dotPortable(x[k:], y[k:])
	if k > 0 {
		sum += dotVector(&x[0], &y[0], k)
	}
	return sum
}

// Axpy adds alpha·x to dst.
func Axpy(dst []float64, alpha float64, x []float64) {
	x = x[:len(dst)]
	k := vectorPart(len(dst), lanes)
	if k > 0 {
		axpyVector(&dst[0], &x[0], k, alpha)
	}
	if !useVectors {
		axpyPortable(dst, alpha, x)
		return
	}
	for i := k; i < len(dst); i++ { // rounded once, as the assembly's are
		dst[i] = math.FMA(alpha, x[i], dst[i])
	}
}

// AddPair adds alpha·x + beta·y to dst. It rounds as two calls of Axpy would.
func AddPair(dst []float64, alpha float64, x []float64, beta float64, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	k := vectorPart(len(dst), lanes)
	if k > 0 {
		addPairVector(&dst[0], &x[0], &y[0], k, alpha, beta)
	}
	if !useVectors {
		addPairPortable(dst, alpha, x, beta, y)
		return
	}
	for i := k; i < len(dst); i++ {
		dst[i] = math.FMA(beta, y[i], math.FMA(alpha, x[i], dst[i]))
	}
}

// AddProduct replaces dst with keep·dst + alpha·x·y, entry by entry.
func AddProduct(dst []float64, keep, alpha float64, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	k := vectorPart(len(dst), lanes)
	if k > 0 {
		addProductVector(&dst[0], &x[0], &y[0], k, keep, alpha)
	}
	addProductPortable(dst[k:], keep, alpha, x[k:], y[k:])
}

// Ratios is the fractions (Top − Pull·Load)² / (Bottom + Spread·Load²), one for each index.
type Ratios struct {
	Top, Bottom, Load []float64
	Pull, Spread      float64
}

// Skip returns the first index from start on whose fraction may exceed the bar, or len(Load).
func (r *Ratios) Skip(start int, bar float64) int {
	top, bottom, load := r.Top[start:len(r.Load)], r.Bottom[start:len(r.Load)], r.Load[start:]
	k := vectorPart(len(load), lanes)
	if k > 0 {
		k = skipVector(&top[0], &bottom[0], &load[0], k, r.Pull, r.Spread, bar)
	}
	return start + k + skipPortable(top[k:], bottom[k:], load[k:], r.Pull, r.Spread, bar)
}

// ByteRows is the multiple of rows to which ByteDots needs its columns padded.
const ByteRows = 16

// byteRun is the most rows whose products cannot overflow a 32-bit lane.
const byteRun = 4096

// ByteDots stores in dst[j] the product of r with column j of a matrix of
// bytes, whose columns of len(r) rows lie end to end. Bytes that meet a nonzero
// r must be within ±127. The error is below 10⁻⁶·Σ|byte·r|.
func ByteDots(dst []float64, matrix []int8, r []int16) {
	rows := len(r)
	if rows%ByteRows != 0 || len(matrix) < len(dst)*rows {
		panic("kernel: bad shape for ByteDots")
	}
	k := vectorPart(len(dst), lanes)
	clear(dst[:k])
	for lo := 0; lo < rows && k > 0; lo += byteRun {
		byteDotsVector(&dst[0], k, &matrix[lo], rows, &r[lo], min(byteRun, rows-lo))
	}
	if last := len(dst) - lanes; k > 0 && k < len(dst) { // repeating a few columns is quicker than the portable loop
		ByteDots(dst[last:], matrix[last*rows:], r)
		return
	}
	byteDotsPortable(dst[k:], matrix[k*rows:], r)
}
