package sas

import (
	"bytes"
	"cmp"
	"math"
	"strings"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// IsDataSet tells whether a file starts as a .sas7bdat file does.
func IsDataSet(start []byte) bool {
	return len(start) >= 16 && string(start[12:16]) == "\xc2\xea\x81\x60"
}

// The bits of a page's type.
const (
	deletionsPage = 0x80
	dataPage      = 0x100
	mixedPage     = 0x200 // subheaders, and then rows
	kindOfPage    = 0xf00
	indexPage     = 0x9000
)

// How a subheader is stored.
const (
	plainSubheader     = 0
	truncatedSubheader = 1
	compressedRow      = 4
	deletedRow         = 5
)

// The signatures of subheaders.
const (
	rowSizeSignature    = 0xf7f7f7f7
	columnSizeSignature = 0xf6f6f6f6
	countsSignature     = 0xfffffc00
	formatSignature     = 0xfffffbfe
	leastColumnPart     = 0xfffffff8
	attributesSignature = 0xfffffffc
	textSignature       = 0xfffffffd
	namesSignature      = 0xffffffff
)

type dataSetFile struct {
	*pagedFile
	rowSize, mixedRows, columns int
	// promised and seen count the deleted rows too.
	promised, deleted, seen int
	rows                    [][]byte
	compressed              []int // the rows that are
	variables               []variable
	// Names and formats are references into texts, some of which may come last in the file.
	texts, names, formats [][]byte
}

// ParseDataSet reads a whole .sas7bdat file.
func ParseDataSet(content []byte, reserve frame.Reserve) (*DataSet, error) {
	f := &dataSetFile{pagedFile: openPages(content)}
	for _, page := range f.pages {
		f.readPage(page)
	}
	if f.seen != f.promised && len(f.rows) != f.promised-f.deleted {
		f.Fail("it has %d of its %d rows", f.seen, f.promised)
	}
	f.nameVariables()
	if f.Err == nil {
		f.Err = f.expandRows(reserve)
	}
	if f.Err != nil {
		return nil, f.Err
	}
	d := &DataSet{Frame: frame.Frame{Format: "SAS data set", Rows: len(f.rows), Undecoded: frame.Undecodable(f.encoding)}, variables: f.variables}
	// A short number has lost its last bytes. Every missing value is a NaN.
	number := func(field []byte) float64 { return math.Float64frombits(f.Bits(field) << (64 - 8*len(field))) }
	d.addColumns(func(i int) []byte { return f.rows[i] }, number, f.decode)
	return d, nil
}

func (f *dataSetFile) readPage(page []byte) {
	kind, blocks, subheaders := f.UintAt(page, 4*f.word, 2), f.UintAt(page, 4*f.word+2, 2), f.UintAt(page, 4*f.word+4, 2)
	at := 4*f.word + 8
	switch {
	case kind&indexPage != 0:
		return
	case kind&kindOfPage == dataPage:
		f.readRows(page, kind, at, blocks, blocks)
		return
	}
	for k := 0; k < subheaders && f.Err == nil; k++ {
		offset, length := f.UintAt(page, at, f.word), f.UintAt(page, at+f.word, f.word)
		if stored := f.UintAt(page, at+2*f.word, 1); length != 0 && stored != truncatedSubheader {
			f.readSubheader(f.Slice(page, offset, length), stored, f.UintAt(page, at+2*f.word+1, 1) != 0)
		}
		at += 3 * f.word
	}
	if kind&kindOfPage != mixedPage {
		return
	}
	// Rows are aligned to 8 bytes, except by Stat/Transfer, which claims this release.
	if gap := string(f.Slice(page, at, at%8)); !strings.HasPrefix(f.release, "9.0000M0") || gap == "\x00\x00\x00\x00" || gap == "    " {
		at += len(gap)
	}
	f.readRows(page, kind, at, f.mixedRows, blocks-subheaders)
}

// readRows takes up to count rows from page[at:]. After the room for the page's
// blocks, a bit for each may tell that it was deleted.
func (f *dataSetFile) readRows(page []byte, kind, at, count, blocks int) {
	if f.rowSize <= 0 || f.rowSize > len(page) {
		f.Fail("its rows have %d bytes", f.rowSize)
	}
	deletions := at + blocks*f.rowSize + f.UintAt(page, 3*f.word, 4)
	for k := 0; k < count && f.seen < f.promised && f.Err == nil; k++ {
		if f.seen++; kind&deletionsPage == 0 || f.UintAt(page, deletions+k/8, 1)&(0x80>>(k%8)) == 0 {
			f.rows = append(f.rows, f.Slice(page, at+k*f.rowSize, f.rowSize))
		}
	}
}

func (f *dataSetFile) readSubheader(data []byte, stored int, mayBeRow bool) {
	switch stored {
	case compressedRow:
		f.compressed, f.rows, f.seen = append(f.compressed, len(f.rows)), append(f.rows, data), f.seen+1
		return
	case deletedRow:
		f.seen++
		return
	case plainSubheader:
	default:
		f.Fail("%w", frame.Unsupported{What: "a SAS data set whose rows have been moved in place", Advice: "copy it with a DATA step"})
	}
	if mayBeRow && f.isPlainRow(data) {
		f.rows, f.seen = append(f.rows, data), f.seen+1
		return
	}
	word := func(k int) int { return f.UintAt(data, k*f.word, f.word) }
	// Lists of columns have a head and a tail around their entries.
	entries := func(size int, add func(entry []byte)) {
		for at := f.word + 8; at+size+f.word+4 <= len(data); at += size {
			add(data[at:][:size])
		}
	}
	switch f.signatureOf(data) {
	case rowSizeSignature:
		if f.rowSize != 0 {
			f.Fail("it gives the size of its rows twice")
		}
		f.rowSize, f.promised, f.deleted, f.mixedRows = word(5), word(6), word(7), word(15)
	case columnSizeSignature:
		f.columns = word(1)
	case textSignature:
		f.texts = append(f.texts, f.Slice(data, f.word, len(data)-f.word))
	case namesSignature:
		entries(8, func(entry []byte) { f.names = append(f.names, entry) })
	case attributesSignature:
		entries(f.word+8, func(entry []byte) {
			f.variables = append(f.variables, variable{offset: f.UintAt(entry, 0, f.word), width: f.UintAt(entry, f.word, 4), text: entry[f.word+6] == 2})
		})
	case formatSignature:
		f.formats = append(f.formats, f.Slice(data, 3*f.word+22, 6))
	}
}

// isPlainRow tells a row that compression would not shorten, and is stored as it
// is. It may start with any bytes, even those of a subheader's signature.
func (f *dataSetFile) isPlainRow(data []byte) bool {
	if len(data) != f.rowSize || len(f.variables) < max(f.columns, 1) {
		return false
	}
	if len(data) < f.word+2 {
		return true
	}
	// Formats are counted. Other subheaders come before them, or give their own length.
	switch signature := f.signatureOf(data); {
	case signature == formatSignature:
		return len(f.formats) >= f.columns
	case signature == countsSignature || signature >= leastColumnPart:
		return len(f.formats) > 0 && f.UintAt(data, f.word, 2) != len(data)-2*f.word-4
	}
	return true
}

func (f *dataSetFile) signatureOf(data []byte) int {
	signature := f.UintAt(data, 0, 4)
	if f.BigEndian && f.word == 8 && (signature == 0 || signature == math.MaxUint32) {
		return f.UintAt(data, 4, 4)
	}
	return signature
}

func (f *dataSetFile) nameVariables() {
	if f.columns <= 0 || min(len(f.variables), len(f.names)) < f.columns || len(f.texts) == 0 {
		f.Fail("its columns are not all described")
		return
	}
	text := func(reference []byte) string {
		k, length := f.UintAt(reference, 0, 2), f.UintAt(reference, 4, 2)
		if length == 0 {
			return ""
		}
		const longest = 256
		if k >= len(f.texts) || length > longest {
			f.Fail("a column's name is missing")
			return ""
		}
		return f.decode(f.Slice(f.texts[k], f.UintAt(reference, 2, 2), length))
	}
	f.variables = f.variables[:f.columns]
	for k := range f.variables {
		v := &f.variables[k]
		if v.name = text(f.names[k]); k < len(f.formats) {
			v.format = formatName(text(f.formats[k]))
		}
		if !v.fits(f.rowSize) {
			f.Fail("variable %q lies outside its row", v.name)
		}
	}
}

func (f *dataSetFile) expandRows(reserve frame.Reserve) error {
	if len(f.compressed) == 0 {
		return nil
	}
	expand := expandRuns
	if bytes.Contains(f.texts[0][:min(len(f.texts[0]), 64)], []byte("SASYZCR2")) {
		expand = expandRoss
	}
	if f.rowSize > math.MaxInt32 {
		f.Fail("its rows have %d bytes", f.rowSize)
	}
	if err := cmp.Or(f.Err, reserve(int64(len(f.compressed))*int64(f.rowSize))); err != nil {
		return err
	}
	for _, i := range f.compressed {
		if len(f.rows[i]) == f.rowSize {
			continue
		}
		c := frame.Cursor{Data: f.rows[i], BigEndian: true}
		if f.rows[i] = expand(&c, make([]byte, 0, f.rowSize)); c.Err != nil || len(f.rows[i]) != f.rowSize {
			f.Fail("row %d does not expand to its size", i+1)
			break
		}
	}
	return f.Err
}
