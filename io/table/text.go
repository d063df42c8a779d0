package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/words"
)

// layout is how a text file's records become rows.
type layout struct {
	dialect dialect
	cols    int
	// header is row 0, from headerLine.
	header     []string
	headerLine int
	// annotations are further rows that do not come from the table's own records.
	annotations [][]string
	// terminator starts the record that must end the table, if there is one.
	terminator string
	// factors lists the columns whose numbers are classes.
	factors []int
	// check, if set, tests and completes the table once it has been read.
	check func(*Table) error
}

// trimHeader drops empty names beyond the table's columns.
func (l *layout) trimHeader() {
	for len(l.header) > l.cols && l.header[len(l.header)-1] == "" {
		l.header = l.header[:len(l.header)-1]
	}
}

// head is the start of a text file: enough to find its layout.
type head struct {
	chunk
	reader *recordReader
	ending string // as in textOrigin
}

// read takes the next records, with at least a few that are not comments.
func (h *head) read() error {
	const enough, few, large = 40, 3, 1 << 20
	for size := 64 << 10; ; {
		if err := h.reader.next(&h.chunk, size); err != nil {
			return err
		}
		found := 0
		for _, r := range h.records {
			if line := h.bytes(r); !isComment(line) && !h.reader.dialect.isBlank(line) {
				found++
			}
		}
		if h.reader.ended || found >= enough || found >= few && len(h.text) >= large || size >= maxLine/2 || len(h.records) >= large {
			return nil
		}
		size = 2 * len(h.text)
		h.reader.unread(&h.chunk, 0)
	}
}

// settle cuts the head into records again, now that its separator is known.
func (h *head) settle(d dialect) error {
	size := len(h.text) - slack
	h.reader.dialect = d
	h.reader.unread(&h.chunk, 0)
	return h.reader.next(&h.chunk, size)
}

// refill reads more records if the head has none left. It has none at the text's end.
func (h *head) refill() error {
	if len(h.records) > 0 {
		return nil
	}
	return h.read()
}

// skip drops the first records.
func (h *head) skip(records int) { h.records = h.records[records:] }

var (
	separatorLine = pattern.New(`^"?sep=([\t;,| ])"?[\t;,]*$`)
	errEmpty      = errors.New("it is empty")
)

// textOrigin is what is known of text before it is read.
type textOrigin struct {
	// size is its length, or 0 if that is unknown.
	size int64
	// ending is that of its file's name, which alone tells some PLINK files from other tables.
	ending string
	// sheet is set if it stands for an Excel sheet, and so has tabs and decimal points.
	sheet bool
}

// readText reads delimited text.
func (r *Reader) readText(ctx context.Context, from io.Reader, origin textOrigin) (*Table, error) {
	d := unknownDialect
	if origin.sheet {
		d = '\t'
	}
	h := &head{reader: &recordReader{from: from, dialect: d}, ending: origin.ending}
	if err := h.read(); err != nil {
		return nil, err
	}
	for len(h.records) > 0 && d.isBlank(h.bytes(h.records[0])) {
		h.skip(1)
	}
	if len(h.records) == 0 {
		return nil, errEmpty
	}
	first := h.bytes(h.records[0])
	find := findLayout
	switch named := separatorLine.Regexp().FindSubmatch(first); {
	case named != nil:
		d = dialect(named[1][0])
		h.skip(1)
	case isVCF(first):
		return r.readVCF(ctx, h)
	case adatStart.Regexp().Match(first):
		find, d = findADAT, '\t'
		if k := bytes.IndexAny(first, "\t,;"); k >= 0 {
			d = dialect(first[k])
		}
	case isSeriesMatrix(first):
		find = findSeriesMatrix
	case gctVersion.Regexp().Match(first):
		find = findGCT
	}
	if d == unknownDialect {
		d = findDialect(h)
	}
	if len(h.records) == 0 {
		return nil, errEmpty
	}
	if columns := findMAF(h, d, r.options.TextColumns); columns != nil {
		return r.readMAF(ctx, h, d, columns)
	}
	if err := h.settle(d); err != nil {
		return nil, err
	}
	t := &Table{Format: dialectNames[d]}
	l, err := find(h, t)
	if err != nil {
		return nil, err
	}
	if l.cols > maxEntries {
		return nil, tooMany("columns")
	}
	t.style = styleOf(h.someFields(), byte(d), r.options.Decimal)
	t.style.storedPoints = origin.sheet
	if err := r.readBody(ctx, h, l, t, origin.size); err != nil {
		return nil, err
	}
	if t.style.mark == ',' && !origin.sheet {
		t.Format += ", decimal commas"
	}
	for _, j := range l.factors {
		if j < l.cols {
			t.makeFactor(j)
		}
	}
	if l.check != nil {
		return t, l.check(t)
	}
	if !t.SamplesKnown {
		recognise(t)
	}
	return t, nil
}

// someFields samples the head's cells.
func (h *head) someFields() (fields []string) {
	const enough, perRecord = 4000, 200
	for _, r := range h.records {
		if line := h.bytes(r); !isComment(line) && len(fields) < enough {
			fields = append(fields, h.reader.dialect.split(line, perRecord)...)
		}
	}
	return fields
}

func widthError(line, fields, want int) error {
	return fmt.Errorf("line %d has %s, but the table has %s; look there for a missing or extra separator, or a stray quote",
		line, words.Count(fields, "field"), words.Count(want, "column"))
}
