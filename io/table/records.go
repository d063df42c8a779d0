package table

import (
	"bytes"
	"io"
	"slices"
)

// record is one line of a chunk, or several if a quoted field spans them.
type record struct {
	start, end int // end is at the line end
	line       int // in the file, from 1
}

// chunk is whole records. Its text has slack bytes after the last of them.
type chunk struct {
	text    []byte
	records []record
}

func (c *chunk) bytes(r record) []byte { return c.text[r.start:r.end] }

// recordReader cuts text into chunks, at any kind of line end outside quotes.
type recordReader struct {
	from    io.Reader
	dialect dialect
	pending []byte // read, but in no chunk yet
	line    int    // lines before pending
	ended   bool   // from has no more
	// unfinished is set if the last line had no line end.
	unfinished bool
}

const chunkSize = 256 << 10

// noBreakSpace stands for spaces in text that was copied from a web page.
var noBreakSpace = []byte("\u00a0")

// next fills c with about size bytes of records, reusing its memory. It gives at
// least one record, unless the text is at its end.
func (r *recordReader) next(c *chunk, size int) error {
	text := append(c.text[:0], r.pending...)
	c.records = c.records[:0]
	used := 0
	for {
		if len(text) >= maxLine {
			return errLongLine
		}
		var err error
		if text, err = r.fill(text, size); err != nil {
			return err
		}
		if r.dialect == ' ' && bytes.Contains(text, noBreakSpace) {
			text = bytes.ReplaceAll(text, noBreakSpace, []byte("  "))
		}
		if used = r.split(c, text); used > 0 || r.ended || r.line > maxEntries {
			break
		}
		size = min(2*len(text), maxLine)
	}
	if r.line > maxEntries {
		return tooMany("lines")
	}
	r.pending = append(r.pending[:0], text[used:]...)
	c.text = slices.Grow(text, slack)[:len(text)+slack]
	return nil
}

// fill reads until text has size bytes. The last line gets a line end.
func (r *recordReader) fill(text []byte, size int) ([]byte, error) {
	for len(text) < size && !r.ended {
		if cap(text)-len(text) <= slack {
			// A small file should not pay for a large buffer.
			text = slices.Grow(text, min(max(8*len(text), 4096), size-len(text))+slack)
		}
		n, err := r.from.Read(text[len(text):min(cap(text)-slack, size)])
		text = text[:len(text)+n]
		if r.ended = err == io.EOF; err != nil && !r.ended {
			return nil, err
		}
	}
	if last := len(text) - 1; r.ended && last >= 0 && text[last] != '\n' && text[last] != '\r' {
		text, r.unfinished = append(text, '\n'), true
	}
	return text, nil
}

// unread puts back a chunk's records from the kth on. It must be the latest chunk.
func (r *recordReader) unread(c *chunk, k int) {
	if k < len(c.records) {
		r.pending = c.text[c.records[k].start : len(c.text)-slack]
		r.line = c.records[k].line - 1
		*c = chunk{}
	}
}

// split finds the whole records in text, and returns the bytes that they cover.
func (r *recordReader) split(c *chunk, text []byte) (used int) {
	feed, carriage, quote := finder{text, '\n', -1}, finder{text, '\r', -1}, finder{text, '"', -1}
	spanned := 0 // line ends inside the current record's quotes
	for at := 0; r.line <= maxEntries; {
		end := min(feed.from(at), carriage.from(at))
		if end == len(text) || end == len(text)-1 && text[end] == '\r' && !r.ended {
			return used
		}
		if open := quote.from(at); open < end {
			at = open + 1
			if !r.dialect.startsField(text[used:open]) {
				continue
			}
			closing, more := r.dialect.closingQuote(text, open)
			if more && !r.ended {
				return used
			}
			if closing > end {
				spanned += bytes.Count(text[open:closing], []byte{'\n'})
			}
			at = max(at, closing+1)
			continue
		}
		c.records = append(c.records, record{used, end, r.line + 1})
		r.line, spanned = r.line+1+spanned, 0
		if at = end + 1; text[end] == '\r' && at < len(text) && text[at] == '\n' {
			at++
		}
		used = at
	}
	return used
}

// finder remembers where a byte next occurs, so that text is searched once.
type finder struct {
	text  []byte
	b     byte
	found int
}

// from returns the first place at or after at, or the text's length.
func (f *finder) from(at int) int {
	if f.found < at {
		f.found = len(f.text)
		if k := bytes.IndexByte(f.text[at:], f.b); k >= 0 {
			f.found = at + k
		}
	}
	return f.found
}
