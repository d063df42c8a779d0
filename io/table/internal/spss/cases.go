package spss

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math"
)

// The kinds of compression.
const (
	uncompressed = iota
	bytecode
	zlibBytecode
)

// readCases uncompresses the data, and checks it against the number of cases.
func (f *file) readCases() {
	switch f.compression {
	case uncompressed:
		f.data = f.Data[f.At:]
	case bytecode:
		f.expand(f.Data[f.At:])
	case zlibBytecode:
		f.expand(f.inflate())
	default:
		f.Fail("unknown compression %d", f.compression)
	}
	size := slotSize * len(f.slots)
	switch found := len(f.data) / size; {
	case f.cases > found:
		f.Fail("it has %d of its %d cases", found, f.cases)
	case f.cases < 0 && len(f.data)%size != 0:
		f.Fail("it ends within a case")
	case f.cases < 0:
		f.cases = found
	}
}

// inflate joins the zlib streams that lie between a header and a trailer.
func (f *file) inflate() []byte {
	f.Bytes(8)
	trailer, length := f.Int(8), f.Int(8)
	f.Slice(f.Data, trailer, length)
	blocks := bytes.NewReader(f.Slice(f.Data, f.At, trailer-f.At))
	var codes bytes.Buffer
	for blocks.Len() > 0 && f.Err == nil {
		var block io.Reader
		block, f.Err = zlib.NewReader(blocks)
		const piece = 1 << 20
		for n := int64(piece); n == piece && f.Err == nil; {
			if n, f.Err = codes.ReadFrom(io.LimitReader(block, piece)); f.Err == nil {
				f.Err = f.reserve(2 * n) // the buffer doubles
			}
		}
	}
	return codes.Bytes()
}

// The codes that do not stand for a small number.
const (
	padCode     = 0
	endCode     = 252
	literalCode = 253
	spacesCode  = 254
	missingCode = 255
)

// expand undoes bytecode compression.
func (f *file) expand(codes []byte) {
	slots := 0
	whole := eachSlot(codes, func(byte, []byte) { slots++ })
	if !whole && f.cases < 0 {
		f.Fail("it ends within a case")
	}
	if f.Err == nil {
		f.Err = f.reserve(slotSize * int64(slots))
	}
	if f.Err != nil {
		return
	}
	var order binary.AppendByteOrder = binary.LittleEndian
	if f.BigEndian {
		order = binary.BigEndian
	}
	f.data = make([]byte, 0, slotSize*slots)
	eachSlot(codes, func(code byte, literal []byte) {
		switch code {
		case literalCode:
			f.data = append(f.data, literal...)
		case spacesCode:
			f.data = append(f.data, "        "...)
		case missingCode:
			f.data = order.AppendUint64(f.data, math.Float64bits(f.systemMissing))
		default:
			f.data = order.AppendUint64(f.data, math.Float64bits(float64(code)-f.bias))
		}
	})
}

// eachSlot walks groups of eight codes, each followed by the slots that it could
// not code. It tells whether the last group was whole.
func eachSlot(codes []byte, visit func(code byte, literal []byte)) (whole bool) {
	for len(codes) >= slotSize {
		group := codes[:slotSize]
		codes = codes[slotSize:]
		for _, code := range group {
			switch {
			case code == padCode:
			case code == endCode:
				return true
			case code != literalCode:
				visit(code, nil)
			case len(codes) < slotSize:
				return false
			default:
				visit(code, codes[:slotSize])
				codes = codes[slotSize:]
			}
		}
	}
	return len(codes) == 0
}
