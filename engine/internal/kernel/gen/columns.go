package main

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// precision is what the assembly for float64 and float32 differ in.
type precision struct {
	name          string
	size          uint8
	lanes         int
	add, addTimes func(...operand.Op)
	fold          func([]reg.VecVirtual) reg.VecVirtual // into float64
}

var (
	doubles = precision{"float64", 8, double, b.VADDPD, b.VFMADD231PD, fold}
	singles = precision{"float32", 4, single, b.VADDPS, b.VFMADD231PS, func(s []reg.VecVirtual) reg.VecVirtual {
		b.VCVTPS2PD(sumEach(s), s[0])
		return s[0]
	}}
)

// Singles are padded, and so never end in a partial vector.
func (p precision) partial(i, n reg.Register, body func(window)) {
	if p.lanes == double {
		partial(i, n, body)
	}
}

func (p precision) across(n reg.Register, body func(i reg.Register, w window)) {
	i := counter()
	loop(label("rows"), i, n, p.lanes, func() { body(i, window{}) })
	p.partial(i, n, func(w window) { body(i, w) })
}

func multiplySingles() {
	function("multiplySinglesVector", "func(dst, x, y []float32)")
	dst, x, y := base("dst"), base("x"), base("y")
	unrolled(length("dst"), single, func(i reg.Register, vector int) {
		value := b.YMM()
		b.VMOVUPS(at(x, i, 4, single*vector), value)
		b.VMULPS(at(y, i, 4, single*vector), value, value)
		b.VMOVUPS(value, at(dst, i, 4, single*vector))
	})
	finish()
}

// narrow takes whole vectors.
func narrow() {
	function("narrowVector", "func(dst []float32, x []float64, scale float64)")
	dst, x, scale := base("dst"), base("x"), broadcast("scale")
	unrolled(length("x"), double, func(i reg.Register, vector int) {
		value := b.YMM()
		b.VMULPD(at(x, i, 8, double*vector), scale, value)
		b.VCVTPD2PSY(value, value.AsX())
		b.VMOVUPS(value.AsX(), at(dst, i, 4, double*vector))
	})
	finish()
}

// headers returns where a slice of slices starts and ends.
func headers(name string) (first, end reg.Register) {
	first, end = base(name), length(name)
	b.IMUL3Q(operand.U8(header), end, end)
	b.ADDQ(first, end)
	return first, end
}

// addColumns keeps a stretch of dst in registers while every column is added to it.
func addColumns() {
	function("addColumnsVector", "func(dst []float64, columns [][]float64, factors []float64, stride int)")
	dst, n, stride, i := base("dst"), length("dst"), word("stride"), counter()
	first, end := headers("columns")
	stretch := func(windows []window) {
		var sums []reg.VecVirtual
		for v, w := range windows {
			sums = append(sums, w.load(at(dst, i, 8, double*v)))
		}
		next, factor := copyOf(first), base("factors")
		until(next, end, func() {
			column, scale := b.GP64(), b.YMM()
			b.MOVQ(operand.Mem{Base: next}, column)
			b.VBROADCASTSD(operand.Mem{Base: factor}, scale)
			b.LEAQ(at(column, i, 8, 0), column)
			for v, w := range windows {
				b.VFMADD231PD(w.load(operand.Mem{Base: column, Disp: 32 * v}), scale, sums[v])
			}
			b.LEAQ(at(factor, stride, 8, 0), factor)
			b.ADDQ(operand.U8(header), next)
		})
		for v, w := range windows {
			w.store(sums[v], at(dst, i, 8, double*v))
		}
	}
	for _, vectors := range []int{8, 4, 2} {
		loop(label("stretch"), i, n, double*vectors, func() { stretch(make([]window, vectors)) })
	}
	partial(i, n, func(w window) {
		second := w.mask.Offset(32)
		stretch([]window{w, {&second}})
	})
	finish()
}

// lastOr returns k + ahead, or last if that is less.
func lastOr(k reg.Register, ahead int, last operand.Op) reg.Register {
	index := b.GP64()
	b.LEAQ(operand.Mem{Base: k, Disp: ahead}, index)
	b.CMPQ(index, last)
	b.CMOVQGT(last, index)
	return index
}

// columnAt returns the values of one of a slice of slices.
func columnAt(name string, index reg.Register) reg.Register {
	column := b.GP64()
	b.LEAQ(at(index, index, 2, 0), column)
	b.MOVQ(at(base(name), column, 8, 0), column)
	return column
}

// fold returns the totals of four vectors, side by side.
func fold(s []reg.VecVirtual) reg.VecVirtual {
	b.VHADDPD(s[1], s[0], s[0])
	b.VHADDPD(s[3], s[2], s[2])
	b.VPERM2F128(operand.U8(0x20), s[2], s[0], s[1])
	b.VPERM2F128(operand.U8(0x31), s[2], s[0], s[3])
	b.VADDPD(s[3], s[1], s[1])
	return s[1]
}

// scatter stores each lane of y at its own address.
func scatter(y reg.VecVirtual, address func(lane int) operand.Mem) {
	for lane := 0; lane < double; lane += 2 {
		b.VMOVLPD(y.AsX(), address(lane))
		b.VMOVHPD(y.AsX(), address(lane+1))
		if lane == 0 {
			b.VEXTRACTF128(operand.U8(1), y, y.AsX())
		}
	}
}

// dots takes four columns at a time, which share each load of y, and then the rest singly. All are summed alike.
func dots(name string, p precision, centered bool) {
	if centered {
		function(name, "func(dst []float64, columns [][]float64, means, y []float64)")
	} else {
		function(name, fmt.Sprintf("func(dst []float64, columns [][]%[1]s, y []%[1]s)", p.name))
	}
	y, n, k := base("y"), length("y"), counter()
	for _, count := range []int{4, 1} {
		loop(label("columns"), k, length("dst"), count, func() {
			columns, means, list := make([]reg.Register, count), registers(count), b.GP64()
			b.IMUL3Q(operand.U8(header), k, list)
			b.ADDQ(base("columns"), list)
			for c := range columns {
				columns[c] = b.GP64()
				if b.MOVQ(operand.Mem{Base: list, Disp: header * c}, columns[c]); centered {
					b.VBROADCASTSD(at(base("means"), k, 8, c), means[c])
				}
			}
			sums, i := zeros(8), counter()
			add := func(w window, vector int) {
				factor := w.load(at(y, i, p.size, p.lanes*vector))
				for c, column := range columns {
					value := w.load(at(column, i, p.size, p.lanes*vector))
					if centered {
						b.VSUBPD(means[c], value, value)
						dropNaN(value)
					}
					p.addTimes(value, factor, sums[4*vector+c])
				}
			}
			loop(label("pairs"), i, n, 2*p.lanes, func() { add(window{}, 0); add(window{}, 1) })
			loop(label("odd"), i, n, p.lanes, func() { add(window{}, 0) })
			p.partial(i, n, func(w window) { add(w, 0) })
			for c := range columns {
				p.add(sums[4+c], sums[c], sums[c])
			}
			if totals, dst := p.fold(sums), at(base("dst"), k, 8, 0); count == 1 {
				b.VMOVSD(totals.AsX(), dst)
			} else {
				b.VMOVUPD(totals, dst)
			}
		})
	}
	finish()
}

// gramBand meets four columns of a with three of b at a time. Past the end it repeats the last.
func gramBand(name string, p precision) {
	function(name, fmt.Sprintf("func(dst *[4][]float64, a *[4][]%[1]s, b [][]%[1]s)", p.name))
	list, lefts, n, k := word("a"), make([]reg.Register, 4), b.GP64(), counter()
	for row := range lefts {
		lefts[row] = b.GP64()
		b.MOVQ(operand.Mem{Base: list, Disp: header * row}, lefts[row])
	}
	b.MOVQ(operand.Mem{Base: list, Disp: 8}, n)
	last, count := b.AllocLocal(8), length("b")
	b.DECQ(count)
	b.MOVQ(count, last)
	end, _ := b.Param("b").Len().Resolve()
	until(k, end.Addr, func() {
		rights := make([]reg.Register, 3)
		for col := range rights {
			rights[col] = columnAt("b", lastOr(k, col, last))
		}
		sums := zeros(12)
		p.across(n, func(i reg.Register, w window) {
			var values []reg.VecVirtual
			for _, right := range rights {
				values = append(values, w.load(at(right, i, p.size, 0)))
			}
			for row, left := range lefts {
				factor := w.load(at(left, i, p.size, 0))
				for col, value := range values {
					p.addTimes(factor, value, sums[4*col+row])
				}
			}
		})
		dst := word("dst")
		for col := range rights {
			index := lastOr(k, col, last)
			scatter(p.fold(sums[4*col:]), func(row int) operand.Mem {
				values := b.GP64()
				b.MOVQ(operand.Mem{Base: dst, Disp: header * row}, values)
				return at(values, index, 8, 0)
			})
		}
		b.ADDQ(operand.U8(3), k)
	})
	finish()
}

// eliminate starts at a whole vector, so that it reads the row above just as that was written.
func eliminate() {
	function("eliminateVector", "func(matrix []float64, stride, width int, inverse []float64)")
	stride, inverse, j := word("stride"), base("inverse"), length("inverse")
	i, own := copyOf(j), copyOf(j)
	b.ANDQ(operand.I8(-double), i)
	b.IMULQ(stride, own)
	b.LEAQ(at(base("matrix"), own, 8, 0), own)
	until(i, word("width"), func() {
		sums, row, k := registers(4), base("matrix"), counter()
		for v, sum := range sums {
			b.VMOVUPD(at(own, i, 8, double*v), sum)
		}
		until(k, j, func() {
			factor, scale := b.YMM(), b.YMM()
			b.VBROADCASTSD(at(row, j, 8, 0), factor)
			b.VBROADCASTSD(at(inverse, k, 8, 0), scale)
			b.VMULPD(scale, factor, factor)
			for v, sum := range sums {
				b.VFNMADD231PD(at(row, i, 8, double*v), factor, sum)
			}
			b.LEAQ(at(row, stride, 8, 0), row)
			b.INCQ(k)
		})
		for v, sum := range sums {
			b.VMOVUPD(sum, at(own, i, 8, double*v))
		}
		b.ADDQ(operand.U8(4*double), i)
	})
	finish()
}
