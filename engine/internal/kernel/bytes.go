package kernel

import (
	"bytes"
	"math"
	"unsafe"
)

// byteValues maps each byte, taken as unsigned, to its value.
var byteValues = func() (values [256]float64) {
	for b := range values {
		values[b] = float64(int8(b))
	}
	values[0x80] = math.NaN()
	return values
}()

// Widen stores x in dst, with NaN for −128.
func Widen(dst []float64, x []int8) {
	for ; len(x) >= 8 && len(dst) >= 8; dst, x = dst[8:], x[8:] {
		dst[0], dst[1], dst[2], dst[3] = byteValues[uint8(x[0])], byteValues[uint8(x[1])], byteValues[uint8(x[2])], byteValues[uint8(x[3])]
		dst[4], dst[5], dst[6], dst[7] = byteValues[uint8(x[4])], byteValues[uint8(x[5])], byteValues[uint8(x[6])], byteValues[uint8(x[7])]
	}
	for i, b := range x {
		dst[i] = byteValues[uint8(b)]
	}
}

// IndexByte returns the first place of b in x, from a given one on, or −1.
func IndexByte(x []int8, from int, b int8) int {
	unsigned := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), len(x))
	if k := bytes.IndexByte(unsigned[from:], byte(b)); k >= 0 {
		return from + k
	}
	return -1
}

// Same reports whether x and y are equal bit for bit.
func Same(x, y []float64) bool {
	asBytes := func(x []float64) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), 8*len(x)) }
	return bytes.Equal(asBytes(x), asBytes(y))
}
