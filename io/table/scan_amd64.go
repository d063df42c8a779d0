//go:build !purego

package table

import "golang.org/x/sys/cpu"

var hasVectorScan = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// scanVector is scanPortable for the commonest fields: no exponent, at most 16
// digits, and ended by sep. It reads from lookBehind bytes before at.
//
//go:noescape
func scanVector(dst []float64, text []byte, at, end int, sep, mark byte, tens *[23]float64) (n, next int)

const lookBehind = 17

// scanNumbers is scanPortable, with vector instructions wherever they serve.
func scanNumbers(dst []float64, text []byte, at, end int, sep, mark byte) (n, next int) {
	if !hasVectorScan {
		return scanPortable(dst, text, at, end, sep, mark)
	}
	_ = text[end+slack-1]
	shortMark := mark
	if mark == '0' {
		shortMark = sep
	}
	for tryShort := true; n < len(dst); {
		if tryShort {
			parsed, next := scanShort(dst[n:], text, at, end, sep, shortMark, shortShapes)
			n, at, tryShort = n+parsed, next, parsed > 0
		}
		// After a long number the next is probably long too, so trying again can wait.
		run := 8
		if at >= lookBehind {
			parsed, next := scanVector(dst[n:], text, at, end, sep, mark, &exactTens)
			if n, at, tryShort = n+parsed, next, tryShort || parsed >= run; parsed > 0 {
				run = 1
			}
		}
		parsed, next := scanPortable(dst[n:min(n+run, len(dst))], text, at, end, sep, mark)
		if n, at = n+parsed, next; parsed < run {
			break
		}
	}
	return n, at
}
