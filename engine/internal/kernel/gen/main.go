// Command gen writes the kernels' AVX2/FMA assembly. It is a module of its own,
// so that programs which import the engine do not depend on avo.
package main

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	b.ConstraintExpr("!purego")
	dot()
	axpy()
	addPair()
	addSingles()
	singleDots()
	decay()
	addProduct()
	skip()
	summarise("summariseVector", true)
	summarise("summariseWholeVector", false)
	quantise("quantiseVector", true)
	quantise("quantiseWholeVector", false)
	byteDots()

	addColumns()
	dots("dotsVector", doubles, false)
	dots("centeredDotsVector", doubles, true)
	dots("singleRowVector", singles, false)
	gramBand("gramBandVector", doubles)
	gramBand("singleBandVector", singles)
	narrow()
	multiplySingles()
	eliminate()

	multiply()
	runningSums()
	runningSumsBack()
	shrink()
	subtractPeaks()
	normalise()
	logistic()
	sumLog1p()
	b.Generate()
}

func dot() {
	function("dotVector", "func(x, y *float64, n int) float64")
	x, y, sums := word("x"), word("y"), zeros(4)
	unrolled(word("n"), double, func(i reg.Register, vector int) {
		value := b.YMM()
		b.VMOVUPD(at(x, i, 8, 4*vector), value)
		b.VFMADD231PD(at(y, i, 8, 4*vector), value, sums[vector])
	})
	b.VADDPD(sums[1], sums[0], sums[0])
	b.VADDPD(sums[3], sums[2], sums[2])
	b.VADDPD(sums[2], sums[0], sums[0])
	returnLowest(reduce(sums[0], b.VADDPD))
}

func axpy() {
	function("axpyVector", "func(dst, x *float64, n int, alpha float64)")
	dst, x, alpha := word("dst"), word("x"), broadcast("alpha")
	unrolled(word("n"), double, func(i reg.Register, vector int) {
		value := b.YMM()
		b.VMOVUPD(at(dst, i, 8, 4*vector), value)
		b.VFMADD231PD(at(x, i, 8, 4*vector), alpha, value)
		b.VMOVUPD(value, at(dst, i, 8, 4*vector))
	})
	finish()
}

func addPair() {
	function("addPairVector", "func(dst, x, y *float64, n int, alpha, beta float64)")
	dst, x, y, alpha, beta := word("dst"), word("x"), word("y"), broadcast("alpha"), broadcast("beta")
	unrolled(word("n"), double, func(i reg.Register, vector int) {
		value := b.YMM()
		b.VMOVUPD(at(dst, i, 8, 4*vector), value)
		b.VFMADD231PD(at(x, i, 8, 4*vector), alpha, value)
		b.VFMADD231PD(at(y, i, 8, 4*vector), beta, value)
		b.VMOVUPD(value, at(dst, i, 8, 4*vector))
	})
	finish()
}

// addSingles reads and writes dst once for four columns.
func addSingles() {
	function("addSinglesVector", "func(dst *float32, columns *[4]*float32, n int, factors *[4]float32)")
	dst, columns, list, factors := word("dst"), pointers("columns", 4), word("factors"), registers(4)
	for k, factor := range factors {
		b.VBROADCASTSS(operand.Mem{Base: list, Disp: 4 * k}, factor)
	}
	unrolled(word("n"), single, func(i reg.Register, vector int) {
		value := b.YMM()
		b.VMOVUPD(at(dst, i, 4, 8*vector), value)
		for k, column := range columns {
			b.VFMADD231PS(at(column, i, 4, 8*vector), factors[k], value)
		}
		b.VMOVUPD(value, at(dst, i, 4, 8*vector))
	})
	finish()
}

// singleDots takes four columns, which share each load of y.
func singleDots() {
	function("singleDotsVector", "func(y *float32, columns *[4]*float32, n int, dots *[4]float32)")
	y, columns, sums := word("y"), pointers("columns", 4), zeros(8)
	unrolled(word("n"), single, func(i reg.Register, vector int) {
		value := b.YMM()
		b.VMOVUPS(at(y, i, 4, 8*vector), value)
		for k, column := range columns {
			b.VFMADD231PS(at(column, i, 4, 8*vector), value, sums[k+4*(vector%2)])
		}
	})
	for k := range columns {
		b.VADDPS(sums[4+k], sums[k], sums[k])
	}
	b.VMOVUPS(sumEach(sums), operand.Mem{Base: word("dots")})
	finish()
}

// decay follows the recipe in exp.go, whose table holds each constant in all four lanes.
func decay() {
	function("decayVector", "func(x *float64, n int, table *[19][4]float64)")
	x, table := word("x"), word("table")
	constant := func(k int) operand.Mem { return operand.Mem{Base: table, Disp: 32 * k} }
	const floor, log2e, shifter, ln2High, ln2Low, unscale, series, end = 0, 1, 2, 3, 4, 5, 6, 19
	i, n := counter(), word("n")
	for _, vectors := range []int{4, 1} {
		loop(fmt.Sprint("by", 4*vectors), i, n, 4*vectors, func() {
			// The vectors take each step in turn, as one alone would wait on its last result.
			rest, power, sum := registers(vectors), registers(vectors), registers(vectors)
			for v := range vectors {
				b.VMOVUPD(constant(floor), rest[v])
				b.VMAXPD(at(x, i, 8, 4*v), rest[v], rest[v]) // in this order, a NaN stays
				b.VMOVUPD(constant(shifter), power[v])
				b.VFMADD231PD(constant(log2e), rest[v], power[v])
				b.VSUBPD(constant(shifter), power[v], sum[v])
				b.VFNMADD231PD(constant(ln2High), sum[v], rest[v])
				b.VFNMADD231PD(constant(ln2Low), sum[v], rest[v])
				b.VPSLLQ(operand.U8(52), power[v], power[v])
				b.VMOVUPD(constant(series), sum[v])
			}
			for k := series + 1; k < end; k++ {
				term := b.YMM()
				b.VMOVUPD(constant(k), term)
				for v := range vectors {
					b.VFMADD213PD(term, rest[v], sum[v])
				}
			}
			for v := range vectors {
				b.VFMADD213PD(constant(end-1), rest[v], sum[v])
				b.VMULPD(power[v], sum[v], sum[v])
				b.VMULPD(constant(unscale), sum[v], sum[v])
				b.VMOVUPD(sum[v], at(x, i, 8, 4*v))
			}
		})
	}
	finish()
}

func addProduct() {
	function("addProductVector", "func(dst, x, y *float64, n int, keep, alpha float64)")
	dst, x, y, keep, alpha := word("dst"), word("x"), word("y"), broadcast("keep"), broadcast("alpha")
	unrolled(word("n"), double, func(i reg.Register, vector int) {
		sum, factor := b.YMM(), b.YMM()
		b.VMULPD(at(dst, i, 8, 4*vector), keep, sum)
		b.VMULPD(at(x, i, 8, 4*vector), alpha, factor)
		b.VFMADD231PD(at(y, i, 8, 4*vector), factor, sum)
		b.VMOVUPD(sum, at(dst, i, 8, 4*vector))
	})
	finish()
}

// skip returns the start of the first vector in which some lane passes, or n.
func skip() {
	function("skipVector", "func(top, bottom, load *float64, n int, pull, spread, bar float64) int")
	top, bottom, load := word("top"), word("bottom"), word("load")
	pull, spread, bar, i := broadcast("pull"), broadcast("spread"), broadcast("bar"), counter()
	loop("rows", i, word("n"), 4, func() {
		u, g, d := b.YMM(), b.YMM(), b.YMM()
		b.VMOVUPD(at(load, i, 8, 0), u)
		b.VMOVUPD(at(top, i, 8, 0), g)
		b.VFNMADD231PD(u, pull, g)
		b.VMULPD(g, g, g)
		b.VMULPD(u, spread, d)
		b.VFMADD213PD(at(bottom, i, 8, 0), u, d)
		b.VMULPD(bar, d, d)
		b.VCMPPD(greater, d, g, g)
		b.VTESTPD(g, g)
		b.JNZ(operand.LabelRef("found"))
	})
	b.Label("found")
	b.Store(i, b.ReturnIndex(0))
	finish()
}

// Without gaps, summarise lets a NaN through, takes the range over every row, and leaves Σw at 0.
func summarise(name string, gaps bool) {
	function(name, "func(x, weights *float64, n int, shift float64, sums *[5]float64)")
	x, weights, shift := word("x"), word("weights"), broadcast("shift")
	sums, zero, i := zeros(5), zeros(1)[0], counter()
	loop("rows", i, word("n"), 4, func() {
		b.PREFETCHT0(at(x, i, 8, 96))
		d, w := b.YMM(), b.YMM()
		b.VMOVUPD(at(x, i, 8, 0), d)
		b.VSUBPD(shift, d, d)
		b.VMOVUPD(at(weights, i, 8, 0), w)
		if gaps {
			counted := b.YMM()
			b.VCMPPD(ordered, d, d, counted)
			b.VANDPD(counted, w, w)
			b.VCMPPD(greater, zero, w, counted)
			b.VANDPD(counted, d, d)
			b.VADDPD(w, sums[0], sums[0])
		}
		b.VFMADD231PD(d, w, sums[1])
		b.VMULPD(d, w, w)
		b.VFMADD231PD(d, w, sums[2])
		b.VMINPD(d, sums[3], sums[3])
		b.VMAXPD(d, sums[4], sums[4])
	})
	dst := word("sums")
	for k, op := range []func(...operand.Op){b.VADDPD, b.VADDPD, b.VADDPD, b.VMINPD, b.VMAXPD} {
		b.VMOVSD(reduce(sums[k], op), operand.Mem{Base: dst, Disp: 8 * k})
	}
	finish()
}

// Without gaps, quantise does not look for NaN, and leaves the count of other values at 0.
func quantise(name string, gaps bool) {
	function(name, "func(dst *int8, x *float64, n int, centre, scale float64, sums *[2]float64)")
	dst, x, centre, scale := word("dst"), word("x"), broadcast("centre"), broadcast("scale")
	// Adding this rounds to a whole number, and leaves it in the lowest bits.
	shifter, order, one := b.YMM(), b.XMM(), b.YMM()
	b.VBROADCASTSD(b.ConstData(name+"Shifter", operand.F64(3<<51)), shifter)
	b.VMOVQ(b.ConstData(name+"Order", operand.U64(0x0706030205040100)), order)
	if gaps {
		b.VBROADCASTSD(b.ConstData("one", operand.F64(1)), one)
	}
	squares, present, i, n := zeros(2), zeros(2), counter(), word("n")
	next := b.GP64()
	b.LEAQ(at(x, n, 8, 128), next)
	loop("rows", i, n, 8, func() {
		// This column is in the cache, so the memory is free to fetch what most likely comes next.
		b.PREFETCHT1(at(next, i, 8, 0))
		whole := registers(2)
		for half := range whole {
			d, rounded := b.YMM(), b.YMM()
			b.VMOVUPD(at(x, i, 8, 4*half), d)
			b.VSUBPD(centre, d, d)
			if gaps {
				mask := dropNaN(d)
				b.VANDPD(one, mask, mask)
				b.VADDPD(mask, present[half], present[half])
			}
			b.VMOVAPD(shifter, whole[half])
			b.VFMADD231PD(scale, d, whole[half])
			b.VSUBPD(shifter, whole[half], rounded)
			b.VFMSUB231PD(scale, d, rounded)
			b.VFMADD231PD(rounded, rounded, squares[half])
		}
		// Values 0, 1, 4 and 5 go to the low half and the others to the high, so the bytes must then be put in order.
		low, high := whole[0].AsX(), b.XMM()
		b.VSHUFPS(operand.U8(0x88), whole[1], whole[0], whole[0])
		b.VEXTRACTF128(operand.U8(1), whole[0], high)
		b.VPACKSSDW(high, low, low)
		b.VPACKSSWB(low, low, low)
		b.VPSHUFB(order, low, low)
		b.VMOVQ(low, at(dst, i, 1, 0))
	})
	sums := word("sums")
	for k, pair := range [][]reg.VecVirtual{squares, present} {
		b.VADDPD(pair[1], pair[0], pair[0])
		b.VMOVSD(reduce(pair[0], b.VADDPD), operand.Mem{Base: sums, Disp: 8 * k})
	}
	finish()
}

// byteDots takes four columns at a time, which share each load of r and one horizontal sum.
func byteDots() {
	function("byteDotsVector", "func(dst *float64, cols int, matrix *int8, stride int, r *int16, n int)")
	dst, stride, r, n := word("dst"), word("stride"), word("r"), word("n")
	columns := []reg.Register{word("matrix"), b.GP64(), b.GP64(), b.GP64()}
	j := counter()
	loop("columns", j, word("cols"), 4, func() {
		for k := range 3 {
			b.LEAQ(at(columns[k], stride, 1, 0), columns[k+1])
		}
		next := b.GP64()
		b.LEAQ(at(columns[3], stride, 1, 0), next)
		sums, i := zeros(4), counter()
		loop("rows", i, n, 16, func() {
			// Short columns defeat the hardware's prefetcher, so fetch the next four in step.
			b.PREFETCHT0(operand.Mem{Base: next, Index: i, Scale: 4, Disp: 1024})
			weights := b.YMM()
			b.VMOVDQU(at(r, i, 2, 0), weights)
			for k, column := range columns {
				value := b.YMM()
				b.VPMOVSXBW(at(column, i, 1, 0), value)
				b.VPMADDWD(weights, value, value)
				b.VPADDD(value, sums[k], sums[k])
			}
		})
		for _, sum := range sums {
			b.VCVTDQ2PS(sum, sum)
		}
		b.VCVTPS2PD(sumEach(sums), sums[0])
		b.VADDPD(at(dst, j, 8, 0), sums[0], sums[0])
		b.VMOVUPD(sums[0], at(dst, j, 8, 0))
		b.MOVQ(next, columns[0])
	})
	finish()
}
