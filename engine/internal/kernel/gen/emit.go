package main

import (
	"fmt"

	b "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Predicates of VCMPPD.
const (
	equal   = operand.U8(0x00)
	ordered = operand.U8(0x07)
	greater = operand.U8(0x1e)
)

func function(name, signature string) {
	b.TEXT(name, b.NOSPLIT, signature)
	b.Pragma("noescape")
}

func finish() {
	b.VZEROUPPER()
	b.RET()
}

func word(name string) reg.Register { return b.Load(b.Param(name), b.GP64()) }

func broadcast(name string) reg.VecVirtual {
	address, err := b.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	y := b.YMM()
	b.VBROADCASTSD(address.Addr, y)
	return y
}

// pointers loads the entries of an array of them.
func pointers(name string, count int) []reg.Register {
	array, entries := word(name), make([]reg.Register, count)
	for k := range entries {
		entries[k] = b.GP64()
		b.MOVQ(operand.Mem{Base: array, Disp: 8 * k}, entries[k])
	}
	return entries
}

func registers(count int) []reg.VecVirtual {
	vectors := make([]reg.VecVirtual, count)
	for k := range vectors {
		vectors[k] = b.YMM()
	}
	return vectors
}

func zeros(count int) []reg.VecVirtual {
	vectors := registers(count)
	for _, y := range vectors {
		b.VXORPD(y, y, y)
	}
	return vectors
}

func counter() reg.GPVirtual {
	i := b.GP64()
	b.XORQ(i, i)
	return i
}

// at addresses base[i+ahead], for elements of the given size.
func at(base, i reg.Register, size uint8, ahead int) operand.Mem {
	return operand.Mem{Base: base, Index: i, Scale: size, Disp: ahead * int(size)}
}

// loop repeats body, adding step to i, while a whole step is left before n.
func loop(name string, i, n reg.Register, step int, body func()) {
	last := b.GP64()
	b.LEAQ(operand.Mem{Base: n, Disp: -step}, last)
	b.JMP(operand.LabelRef(name + "_test"))
	b.Label(name)
	body()
	b.ADDQ(operand.U8(step), i)
	b.Label(name + "_test")
	b.CMPQ(i, last)
	b.JLE(operand.LabelRef(name))
}

// unrolled runs body on four vectors at a time, then on one.
func unrolled(n reg.Register, lanes int, body func(i reg.Register, vector int)) {
	i := counter()
	for _, vectors := range []int{4, 1} {
		loop(fmt.Sprint("by", lanes*vectors), i, n, lanes*vectors, func() {
			for vector := range vectors {
				body(i, vector)
			}
		})
	}
}

// reduce folds y's four lanes with op, and returns the register whose lowest lane holds the result.
func reduce(y reg.VecVirtual, op func(...operand.Op)) reg.Register {
	x, other := y.AsX(), b.XMM()
	b.VEXTRACTF128(operand.U8(1), y, other)
	op(other, x, x)
	b.VUNPCKHPD(x, x, other)
	op(other, x, x)
	return x
}

// dropNaN zeroes the lanes of y that are NaN, and returns the mask of the others.
func dropNaN(y reg.VecVirtual) reg.VecVirtual {
	present := b.YMM()
	b.VCMPPD(ordered, y, y, present)
	b.VANDPD(present, y, y)
	return present
}

// The lanes of a register, for float64 and for float32.
const double, single = 4, 8

// sumEach returns the totals of four vectors of float32, side by side.
func sumEach(sums []reg.VecVirtual) reg.Register {
	b.VHADDPS(sums[1], sums[0], sums[0])
	b.VHADDPS(sums[3], sums[2], sums[2])
	b.VHADDPS(sums[2], sums[0], sums[0])
	b.VEXTRACTF128(operand.U8(1), sums[0], sums[1].AsX())
	b.VADDPS(sums[1].AsX(), sums[0].AsX(), sums[0].AsX())
	return sums[0].AsX()
}
