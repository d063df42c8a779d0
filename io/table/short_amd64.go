//go:build !purego

package table

import "math"

// scanShort is scanVector for fields of at most shortField bytes, at twice the
// speed. It takes four at a time, and stops before any four that are not all so.
// If the text has no decimal mark, mark must be sep.
//
//go:noescape
func scanShort(dst []float64, text []byte, at, end int, sep, mark byte, shapes *fieldShapes) (n, next int)

// shortField leaves room in a vector for the separator.
const shortField = 15

// fieldShape is how to check and read every field with one length, sign and place of the mark.
type fieldShape struct {
	// Each byte must lie from least to least + span.
	least, span [16]byte
	// digits lists the places of the digits, lined up at the right.
	digits  [16]byte
	divisor float64 // a power of ten, with the sign
	_       [8]byte // to fill a cache line
}

// fieldShapes is indexed by the length, the bytes before the mark or the end, and the number of minus signs.
type fieldShapes [shortField + 1][shortField + 1][2]fieldShape

var shortShapes = func() *fieldShapes {
	shapes := new(fieldShapes)
	for length := range shapes {
		for point := range length + 1 {
			for sign := range 2 {
				shapes[length][point][sign] = newFieldShape(length, point, sign)
			}
		}
	}
	return shapes
}()

func newFieldShape(length, point, sign int) (s fieldShape) {
	const noDigit = 0x80
	for k := range s.span {
		s.span[k], s.digits[k] = math.MaxUint8, noDigit
	}
	for k, to := length-1, len(s.digits)-1; k >= sign; k-- {
		if k != point {
			s.least[k], s.span[k], s.digits[to] = '0', 9, byte(k)
			to--
		}
	}
	switch whole := point - sign; {
	case whole < 1: // a digit is due where the separator is, so nothing passes
		s.least[length], s.span[length] = '0', 9
	case whole > 1: // a leading zero would make it an ID
		s.least[sign], s.span[sign] = '1', 8
	}
	s.divisor = float64(1-2*sign) * math.Pow10(max(length-point-1, 0))
	return s
}
