package table

import "fmt"

// The limits on input. The machine's memory usually comes first.
const (
	// maxEntries bounds a table's rows, its columns and a file's lines.
	maxEntries = 10_000_000
	// maxLine bounds one line of text, in bytes.
	maxLine = 256 << 20
	// maxQuoted bounds one quoted field. A quote that is not closed by then is plain text.
	maxQuoted = 1 << 20
	// A compressed file may expand to freeExpansion bytes, and after that to
	// maxExpansion times its size.
	freeExpansion = 128 << 20
	maxExpansion  = 200
	// maxWorkbook bounds an Excel file's unzipped size, in bytes.
	maxWorkbook = 2 << 30
)

var (
	errLongLine  = fmt.Errorf("a line is longer than the limit of %d MB; is this a table?", maxLine>>20)
	errExpansion = fmt.Errorf("it expands to over %d times its size, which is past the limit; if it is real data, decompress it first", maxExpansion)
)

func tooMany(what string) error {
	return fmt.Errorf("it has more than the limit of %d million %s", maxEntries/1_000_000, what)
}
