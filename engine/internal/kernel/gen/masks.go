package main

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// header is the size of a slice, whose first word points to its values.
const header = 24

func base(name string) reg.Register   { return b.Load(b.Param(name).Base(), b.GP64()) }
func length(name string) reg.Register { return b.Load(b.Param(name).Len(), b.GP64()) }

func copyOf(r reg.Register) reg.Register {
	copied := b.GP64()
	b.MOVQ(r, copied)
	return copied
}

var constants = map[uint64]operand.Mem{}

// bits returns a register with one pattern in every lane.
func bits(pattern uint64) reg.VecVirtual {
	if _, ok := constants[pattern]; !ok {
		constants[pattern] = b.ConstData(fmt.Sprintf("x%016x", pattern), operand.U64(pattern))
	}
	y := b.YMM()
	b.VBROADCASTSD(constants[pattern], y)
	return y
}

// maskReach is how many lanes of the table of masks are set. As many clear ones follow.
const maskReach = 16

var maskTable = func() operand.Mem {
	table := b.GLOBL("masks", b.RODATA|b.NOPTR)
	for k := range 2 * maskReach {
		b.DATA(8*k, operand.I64(int64(k/maskReach-1)))
	}
	return table
}()

// masksFor returns the address of lanes of which the first n − i are set. That is at most maskReach.
func masksFor(i, n reg.Register) operand.Mem {
	address, short := b.GP64(), copyOf(i)
	b.SUBQ(n, short)
	b.LEAQ(maskTable, address)
	b.LEAQ(at(address, short, 8, maskReach), address)
	return operand.Mem{Base: address}
}

// window is the lanes of a vector that lie within a slice. The zero value is all of them.
type window struct{ mask *operand.Mem }

// load gives 0 in the other lanes.
func (w window) load(from operand.Mem) reg.VecVirtual {
	y := b.YMM()
	if w.mask == nil {
		b.VMOVUPD(from, y)
		return y
	}
	b.VMOVUPD(*w.mask, y)
	b.VMASKMOVPD(from, y, y)
	return y
}

func (w window) store(y reg.VecVirtual, to operand.Mem) {
	if w.mask == nil {
		b.VMOVUPD(y, to)
		return
	}
	// A masked store takes some processors longer than a short column does.
	done, half := label("stored"), y.AsX()
	for lane := range double {
		b.CMPQ(w.mask.Offset(8*lane), operand.U8(0))
		b.JE(operand.LabelRef(done))
		if lane == 2 {
			half = b.XMM()
			b.VEXTRACTF128(operand.U8(1), y, half)
		}
		if lane%2 == 0 {
			b.VMOVLPD(half, to.Offset(8*lane))
		} else {
			b.VMOVHPD(half, to.Offset(8*lane))
		}
	}
	b.Label(done)
}

var labels int

// label returns a name that no other has.
func label(name string) string {
	labels++
	return fmt.Sprint(name, labels)
}

// partial runs body on the values from i up to n, if there are any. They are less than a vector.
func partial(i, n reg.Register, body func(window)) {
	done := label("whole")
	b.CMPQ(i, n)
	b.JGE(operand.LabelRef(done))
	mask := masksFor(i, n)
	body(window{&mask})
	b.Label(done)
}

// across runs body on each vector of n values. The last may be partial.
func across(n reg.Register, body func(i reg.Register, w window)) {
	doubles.across(n, body)
}

// until repeats body, which must raise r, while r is below the end.
func until(r reg.Register, end operand.Op, body func()) {
	again, test := label("again"), label("test")
	b.JMP(operand.LabelRef(test))
	b.Label(again)
	body()
	b.Label(test)
	b.CMPQ(r, end)
	b.JLT(operand.LabelRef(again))
}

func returnLowest(y reg.Register) {
	b.VZEROUPPER()
	b.Store(y, b.ReturnIndex(0))
	b.RET()
}
