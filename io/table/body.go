package table

import (
	"bytes"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/gpna/gpna/io/table/internal/memory"
	"github.com/gpna/gpna/io/words"
)

// mostParsers is as many goroutines as one reader can keep busy.
const mostParsers = 8

// largeFile is about the size of text whose numbers fill half a band of tiles.
const largeFile = 16 << 20

// body reads a table's rows on several cores. Each goroutine in turn takes the
// next chunk and reserves its rows, then parses it while others take theirs.
type body struct {
	layout
	table  *Table
	budget *memory.Budget
	// textColumns lists, ascending, the columns whose spelling is kept.
	textColumns []int
	chunkSize   int

	mu         sync.Mutex
	reader     *recordReader
	terminated bool
	notes      []int // the lines of prose that were skipped
	legacy     string
	// err is the error that comes first in the file, found in chunk errChunk.
	err      error
	errChunk int
}

// readBody reads the rest of the text into t. size is the text's length, or 0.
func (r *Reader) readBody(ctx context.Context, h *head, l layout, t *Table, size int64) error {
	b := &body{layout: l, table: t, budget: r.budget, reader: h.reader, chunkSize: chunkSize}
	mostRows := maxEntries
	if h.reader.ended {
		mostRows = 1 + len(l.annotations) + len(h.records)
	}
	switch {
	case h.holdsSmallNumbers(l.cols):
		t.cells = newByteGrid(l.cols, mostRows)
	case !h.reader.ended && l.cols > 0 && l.cols <= mostTall:
		t.cells = newTallGrid(l.cols)
	default:
		t.cells = newGrid(l.cols, mostRows)
	}
	t.cells.floats.large = size >= largeFile
	if n := int64(len(h.records)); n > 0 && !h.reader.ended {
		perRecord := int64(h.records[n-1].end-h.records[0].start)/n + 1
		b.chunkSize = max(chunkSize, int(perRecord+perRecord/8))
		// Rows may well grow longer, so refuse now only what is far too large.
		if err := r.budget.Fits(size / perRecord / 2 * t.cells.rowBytes()); err != nil {
			return err
		}
	}
	if err := b.addHeader(r.options.TextColumns); err != nil {
		return err
	}
	h.reader.unread(&h.chunk, 0)

	var parsers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), mostParsers, 1+mostRows/1000) {
		parsers.Go(func() { b.work(ctx) })
	}
	parsers.Wait()
	switch {
	case b.err != nil:
		return b.err
	case b.terminator != "" && !b.terminated:
		return fmt.Errorf("it is cut off before %s; download it again", b.terminator)
	}
	if b.legacy != "" {
		t.Format += ", Windows-1252"
		t.Warnings = append(t.Warnings, fmt.Sprintf("not UTF-8, so read as Windows-1252; if %q looks wrong, save it as UTF-8", Shorten(b.legacy)))
	}
	if len(b.notes) > 0 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("skipped %s of notes among the rows, from line %d", words.Count(len(b.notes), "line"), b.notes[0]))
	}
	return nil
}

// holdsSmallNumbers tells whether the head's cells, apart from a few names, nearly all fit in a byte.
func (h *head) holdsSmallNumbers(cols int) bool {
	const leastColumns, names, enough = 32, 8, 1 << 16
	small, others := 0, 0
	for _, r := range h.records {
		if cols < leastColumns || small+others > enough {
			break
		}
		line := h.bytes(r)
		for j, at := 0, 0; at <= len(line); j++ {
			var field []byte
			if field, at = h.reader.dialect.field(line, at); j < names {
				continue
			}
			if isSmallNumber(field) {
				small++
			} else if others++; others > cols+small/16 {
				return false
			}
		}
	}
	return small > 16*others
}

// isSmallNumber accepts missing values too, and 2.0, as pandas writes 2 beside them.
func isSmallNumber(field []byte) bool {
	digits := bytes.TrimSuffix(bytes.TrimPrefix(field, []byte("-")), []byte(".0"))
	return len(digits) <= 2 && len(bytes.Trim(digits, "0123456789")) == 0 || string(field) == "NA"
}

// addHeader stores the rows that the layout holds, and picks the text columns.
func (b *body) addHeader(named []string) error {
	t := b.table
	rows := append([][]string{b.header}, b.annotations...)
	if err := t.cells.grow(len(rows), b.budget); err != nil {
		return err
	}
	pool := textPool{texts: make([]string, 0, b.cols)}
	cells := make([]float64, b.cols)
	for i, row := range rows {
		for j, text := range row {
			cells[j] = pool.add(text)
		}
		pool.bytes += t.cells.setRow(i, cells)
		t.lines = append(t.lines, b.headerLine)
	}
	t.texts, b.legacy = [][]string{pool.texts}, pool.legacy
	for j := range b.cols {
		name := t.Text(Cell{0, j})
		if j == 0 || AtEdge(j, b.cols) && NamesIDs(name) || slices.ContainsFunc(named, func(n string) bool { return strings.EqualFold(n, name) }) {
			b.textColumns = append(b.textColumns, j)
		}
	}
	return b.budget.Take(pool.bytes)
}

func (b *body) work(ctx context.Context) {
	p := rowParser{dialect: b.dialect, mark: b.table.style.mark, textColumns: b.textColumns}
	if b.table.style.storedPoints {
		p.mark = '.'
	} else if p.mark == 0 || p.mark == byte(b.dialect) {
		p.mark = '0' // no digit is taken for a mark
	}
	var c chunk
	for {
		cells, number, ok := b.take(ctx, &c)
		if !ok {
			return
		}
		p.pool = textPool{number: number, texts: make([]string, 0, len(c.records)*len(b.textColumns))}
		var err error
		for k := 0; k < len(c.records) && err == nil; k++ {
			err = p.parseInto(&cells, cells.rows-len(c.records)+k, &c, c.records[k])
		}
		if err == nil {
			err = b.budget.Take(p.pool.bytes)
		}
		b.mu.Lock()
		b.table.texts[number] = p.pool.texts
		if p.pool.legacy != "" && (b.legacy == "" || p.pool.legacy < b.legacy) {
			b.legacy = p.pool.legacy
		}
		b.fail(number, err)
		b.mu.Unlock()
	}
}

func (b *body) fail(chunk int, err error) {
	if err != nil && (b.err == nil || chunk < b.errChunk) {
		b.err, b.errChunk = err, chunk
	}
}

// take fills c with the next rows. They are the last rows of the grid that it returns.
func (b *body) take(ctx context.Context, c *chunk) (cells grid, number int, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	t := b.table
	number = len(t.texts)
	if b.fail(number, ctx.Err()); b.err != nil {
		return grid{}, 0, false
	}
	if b.fail(number, b.reader.next(c, b.chunkSize)); b.err != nil || len(c.records) == 0 {
		return grid{}, 0, false
	}
	c.records = slices.DeleteFunc(c.records, func(r record) bool { return !b.isRow(c.bytes(r), r.line) })
	if cap(t.lines)-len(t.lines) < len(c.records) { // append grows a long slice in many small steps
		t.lines = slices.Grow(t.lines, len(t.lines)+len(c.records))
	}
	for _, r := range c.records {
		t.lines = append(t.lines, r.line)
	}
	t.texts = append(t.texts, nil)
	b.fail(number, t.cells.grow(len(c.records), b.budget))
	return *t.cells, number, b.err == nil
}

// isRow is false for blank records, comments and notes.
func (b *body) isRow(text []byte, line int) bool {
	d := b.dialect
	switch {
	case b.terminated || d.isBlank(text):
		return false
	case b.terminator != "" && bytes.HasPrefix(bytes.TrimPrefix(text, []byte(`"`)), []byte(b.terminator)):
		b.terminated = true
		return false
	case isComment(text):
		// A name may start with #, so a full row is a row.
		_, second := d.field(text, 0)
		return d.count(text) == b.cols && second < len(text) && !d.isBlank(text[second:]) && !bytes.HasPrefix(text, []byte("# "))
	case b.cols > 1 && d != ' ' && bytes.IndexByte(text, byte(d)) < 0 && bytes.Count(text, []byte(" ")) >= 2 && !bytes.ContainsAny(text, "\t;"):
		b.notes = append(b.notes, line)
		return false
	}
	return true
}
