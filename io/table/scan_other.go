//go:build !amd64 || purego

package table

func scanNumbers(dst []float64, text []byte, at, end int, sep, mark byte) (n, next int) {
	return scanPortable(dst, text, at, end, sep, mark)
}
