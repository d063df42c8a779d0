package main

import (
	"math"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func number(x float64) reg.VecVirtual { return bits(math.Float64bits(x)) }

func product(w window, x, y, i reg.Register) reg.VecVirtual {
	value := w.load(at(x, i, 8, 0))
	b.VMULPD(w.load(at(y, i, 8, 0)), value, value)
	return value
}

func multiply() {
	function("multiplyVector", "func(dst, x, y []float64)")
	dst, x, y := base("dst"), base("x"), base("y")
	across(length("dst"), func(i reg.Register, w window) { w.store(product(w, x, y, i), at(dst, i, 8, 0)) })
	finish()
}

// runningSums adds within a vector first, so that the total waits on one addition for each vector.
func runningSums() {
	function("runningSumsVector", "func(dst, x, y []float64, total float64) float64")
	dst, x, y, total, zero := base("dst"), base("x"), base("y"), broadcast("total"), zeros(1)[0]
	across(length("dst"), func(i reg.Register, w window) {
		sums, moved, whole := product(w, x, y, i), b.YMM(), b.YMM()
		b.VUNPCKLPD(sums, zero, moved) // 0, a, 0, c
		b.VADDPD(moved, sums, sums)
		b.VUNPCKHPD(sums, sums, whole) // a + b twice, then c + d twice
		b.VPERM2F128(operand.U8(0x01), whole, whole, moved)
		carry(total, sums, whole, moved, zero, 0b1100)
		w.store(sums, at(dst, i, 8, 0))
	})
	returnLowest(total.AsX())
}

func runningSumsBack() {
	function("runningSumsBackVector", "func(dst, x, y []float64, total float64) float64")
	dst, x, y, total, zero := base("dst"), base("x"), base("y"), broadcast("total"), zeros(1)[0]
	i := length("dst")
	step := func(w window) {
		sums, moved, whole := product(w, x, y, i), b.YMM(), b.YMM()
		b.VUNPCKHPD(zero, sums, moved) // b, 0, d, 0
		b.VADDPD(moved, sums, sums)
		b.VUNPCKLPD(sums, sums, whole)
		b.VPERM2F128(operand.U8(0x01), whole, whole, moved)
		carry(total, sums, whole, moved, zero, 0b0011)
		w.store(sums, at(dst, i, 8, 0))
	}
	b.ANDQ(operand.I8(-double), i)
	partial(i, length("dst"), step)
	until(counter(), i, func() {
		b.SUBQ(operand.U8(double), i)
		step(window{})
	})
	returnLowest(total.AsX())
}

// carry takes the sums within each half of a vector, each half's whole, and the other half's.
// It adds the other to the later lanes, and the total to all. Then it brings the total up to date.
func carry(total, sums, whole, other, zero reg.VecVirtual, later operand.U8) {
	b.VADDPD(other, whole, whole)
	b.VBLENDPD(later, other, zero, other)
	b.VADDPD(other, sums, sums)
	b.VADDPD(total, sums, sums)
	b.VADDPD(whole, total, total)
}

func shrink() {
	function("shrinkVector", "func(x, roots, sizes []float64, ridge float64) float64")
	x, roots, sizes, ridge, zero, greatest := base("x"), base("roots"), base("sizes"), broadcast("ridge"), zeros(1)[0], zeros(1)[0]
	across(length("x"), func(i reg.Register, w window) {
		r, value := w.load(at(sizes, i, 8, 0)), w.load(at(x, i, 8, 0))
		b.VMAXPD(r, zero, r)
		b.VADDPD(ridge, r, r)
		b.VDIVPD(r, ridge, r)
		b.VMULPD(r, value, value)
		b.VMAXPD(greatest, value, greatest)
		b.VSQRTPD(r, r)
		w.store(value, at(x, i, 8, 0))
		w.store(r, at(roots, i, 8, 0))
	})
	returnLowest(reduce(greatest, b.VMAXPD))
}

// eachColumn visits the vector at row i of each column of a matrix.
func eachColumn(matrix string, i, rows reg.Register, body func(operand.Mem)) {
	values, place := base(matrix), copyOf(i)
	until(place, length(matrix), func() {
		body(at(values, place, 8, 0))
		b.ADDQ(rows, place)
	})
}

func subtractPeaks() {
	function("subtractPeaksVector", "func(scores []float64, n int)")
	n, lowest := word("n"), number(math.Inf(-1))
	across(n, func(i reg.Register, w window) {
		peak := b.YMM()
		b.VMOVAPD(lowest, peak)
		eachColumn("scores", i, n, func(at operand.Mem) { b.VMAXPD(peak, w.load(at), peak) })
		eachColumn("scores", i, n, func(at operand.Mem) {
			score, isPeak := w.load(at), b.YMM()
			b.VCMPPD(equal, peak, score, isPeak)
			b.VSUBPD(peak, score, score)
			b.VANDNPD(score, isPeak, score)
			w.store(score, at)
		})
	})
	finish()
}

func normalise() {
	function("normaliseVector", "func(odds, rests []float64)")
	rests, n, one := base("rests"), length("rests"), number(1)
	across(n, func(i reg.Register, w window) {
		const down = operand.U8(9)
		others, ones := zeros(1)[0], zeros(1)[0]
		eachColumn("odds", i, n, func(at operand.Mem) {
			odds, whole := w.load(at), b.YMM()
			b.VROUNDPD(down, odds, whole)
			b.VSUBPD(whole, odds, odds)
			b.VADDPD(odds, others, others)
			b.VADDPD(whole, ones, ones)
		})
		b.VSUBPD(one, ones, ones)
		b.VADDPD(ones, others, others)
		w.store(others, at(rests, i, 8, 0))
		b.VADDPD(one, others, others)
		b.VDIVPD(others, one, others)
		eachColumn("odds", i, n, func(at operand.Mem) {
			odds := w.load(at)
			b.VMULPD(others, odds, odds)
			w.store(odds, at)
		})
	})
	finish()
}

func logistic() {
	function("logisticVector", "func(chances, variances, scores, odds, weights []float64)")
	chances, variances, scores, odds, weights, one := base("chances"), base("variances"), base("scores"), base("odds"), base("weights"), number(1)
	across(length("chances"), func(i reg.Register, w window) {
		other, likelier, weight, chance := w.load(at(odds, i, 8, 0)), b.YMM(), w.load(at(weights, i, 8, 0)), b.YMM()
		b.VADDPD(one, other, likelier)
		b.VDIVPD(likelier, one, likelier)
		b.VMULPD(likelier, other, other)
		b.VBLENDVPD(w.load(at(scores, i, 8, 0)), other, likelier, chance)
		b.VMULPD(weight, chance, chance)
		b.VMULPD(weight, likelier, likelier)
		b.VMULPD(other, likelier, likelier)
		w.store(chance, at(chances, i, 8, 0))
		w.store(likelier, at(variances, i, 8, 0))
	})
	finish()
}

// sumLog1p writes 1 + x as 2ᵏ(1 + f), with 1 + f between √½ and √2. For a small x, f is x itself.
// Then log(1 + f) = 2(s + s³/3 + s⁵/5 + …), for s = f/(2 + f).
func sumLog1p() {
	function("sumLog1pVector", "func(weights, x []float64) float64")
	const terms, mantissa = 10, operand.U8(52)
	weights, x, sum := base("weights"), base("x"), zeros(1)[0]
	one, two, small, lowest, whole := number(1), number(2), number(math.Sqrt2-1), number(math.Sqrt2/2), number(1<<52)
	across(length("weights"), func(i reg.Register, w window) {
		value, f, k, t := w.load(at(x, i, 8, 0)), b.YMM(), b.YMM(), b.YMM()
		b.VADDPD(one, value, f)
		b.VPSUBQ(lowest, f, k)
		b.VPSRLQ(mantissa, k, k)
		b.VPSLLQ(mantissa, k, t)
		b.VPSUBQ(t, f, f)
		b.VSUBPD(one, f, f)
		b.VPOR(whole, k, k) // 2⁵² + k
		b.VSUBPD(whole, k, k)
		b.VCMPPD(greater, small, value, t) // false for a NaN, which so stays
		b.VBLENDVPD(t, f, value, f)
		b.VANDPD(t, k, k)
		b.VADDPD(two, f, t)
		b.VDIVPD(t, f, f)
		b.VMULPD(f, f, t)
		series := number(2.0 / (2*terms - 1))
		for power := 2*terms - 3; power > 0; power -= 2 {
			b.VFMADD213PD(number(2/float64(power)), t, series)
		}
		b.VMULPD(f, series, series)
		b.VFMADD231PD(number(math.Ln2), k, series)
		b.VFMADD231PD(w.load(at(weights, i, 8, 0)), series, sum)
	})
	returnLowest(reduce(sum, b.VADDPD))
}
