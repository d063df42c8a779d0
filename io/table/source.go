package table

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"path/filepath"
	"strings"
	"sync/atomic"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table/internal/frame"
	"github.com/gpna/gpna/io/table/internal/memory"
	"github.com/gpna/gpna/io/table/internal/unpack"
)

// rawReader counts and checksums a file's own bytes.
type rawReader struct {
	ctx      context.Context
	path     string
	from     io.Reader
	progress func(bytes int)
	count    atomic.Int64
	checksum uint32
}

func (r *rawReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.from.Read(p)
	r.checksum = crc32.Update(r.checksum, crc32.IEEETable, p[:n])
	r.count.Add(int64(n))
	if r.progress != nil {
		r.progress(n)
	}
	return n, err
}

// source is a file's content, with its compression and encoding taken off.
type source struct {
	*bufio.Reader
	raw *rawReader
	// size is the content's length in bytes, or 0 if that is not known.
	size int64
	// layers names what was taken off, outermost first.
	layers  []string
	closers []func()
}

// signatureSize is enough of a file to tell its format.
const signatureSize = 512

// signature returns the first bytes. Any error comes again with the next read.
func (s *source) signature() []byte {
	start, err := s.Peek(signatureSize)
	if err != nil && err != io.EOF {
		start = bytes.Clone(start)
		s.Reader = bufio.NewReader(io.MultiReader(bytes.NewReader(start), failingReader{err}))
	}
	return start
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }

func (s *source) unwrap(layer string, content io.Reader) {
	s.Reader, s.size, s.layers = bufio.NewReader(content), 0, append(s.layers, layer)
}

func (s *source) close() {
	for _, release := range s.closers {
		release()
	}
}

// readAll returns the rest of the content, which is charged to the budget until the source is closed.
func (s *source) readAll(budget *memory.Budget) ([]byte, error) {
	var data []byte
	s.closers = append(s.closers, func() { budget.Return(int64(cap(data))) })
	for {
		if len(data) == cap(data) {
			room := max(s.size+1, int64(len(data))*3/2, 4096)
			if err := budget.Take(room); err != nil {
				return nil, err
			}
			budget.Return(int64(cap(data)))
			data = append(make([]byte, 0, room), data...)
		}
		n, err := s.Read(data[len(data):cap(data)])
		if data = data[:len(data)+n]; err == io.EOF {
			return data[:len(data):len(data)], nil
		} else if err != nil {
			return nil, err
		}
	}
}

// reserver lets a parser unpack data, within the limits on memory and expansion, until the source is closed.
func (s *source) reserver(budget *memory.Budget) func(bytes int64) error {
	var held int64
	s.closers = append(s.closers, func() { budget.Return(held) })
	return func(bytes int64) error {
		// A byte can stand for a cell, which is no sign of runaway data.
		if cells := (held + bytes) / bytesInCell; cells > freeExpansion && cells > maxExpansion*s.raw.count.Load() {
			return errExpansion
		}
		err := budget.Take(bytes)
		if err == nil {
			held += bytes
		}
		return err
	}
}

var compressedEndings = pattern.New(`(?i)(\.(b?gz|bz2|xz|zst))+$`)

// name parts the file's path at its ending, such as ".fam", after dropping any for compression.
func (s *source) name() (stem, ending string) {
	path := compressedEndings.ReplaceAllString(s.raw.path, "")
	ending = filepath.Ext(path)
	return strings.TrimSuffix(path, ending), strings.ToLower(ending)
}

// decompress takes off compression. Browsers sometimes add a second layer.
func (s *source) decompress(budget *memory.Budget) error {
	const mostLayers = 3
	longest := int64(math.MaxInt64)
	if s.size > 0 {
		longest = max(freeExpansion, maxExpansion*s.size)
	}
	for range mostLayers {
		format := unpack.Detect(s.signature())
		if format == "" {
			return nil
		}
		content, err := unpack.NewReader(format, s.Reader, longest, budget)
		if err != nil {
			return damaged(string(format), err)
		}
		s.closers = append(s.closers, content.Close)
		s.unwrap(string(format), &expander{name: string(format), from: content, raw: s.raw})
	}
	return nil
}

// damaged explains a parser's error, unless it comes from a limit, an unsupported kind of file or cancelling.
func damaged(format string, err error) error {
	if _, sound := errors.AsType[frame.Unsupported](err); sound || errors.Is(err, context.Canceled) || errors.Is(err, errExpansion) || errors.Is(err, memory.ErrExceeded) {
		return err
	}
	return fmt.Errorf("its %s data is cut off or damaged (%s); download or save it again", format, Clean(err.Error()))
}

// expander explains a decompressor's errors, and stops one that runs away.
type expander struct {
	name  string
	from  io.Reader
	raw   *rawReader
	count int64
}

func (e *expander) Read(p []byte) (int, error) {
	n, err := e.from.Read(p)
	e.count += int64(n)
	switch {
	case e.count > freeExpansion && e.count > maxExpansion*e.raw.count.Load():
		return n, errExpansion
	case err != nil && err != io.EOF:
		return n, damaged(e.name, err)
	case err == nil:
		err = e.raw.ctx.Err()
	}
	return n, err
}

// decode turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark.
func (s *source) decode() {
	start := s.signature()
	has := func(prefix string) bool { return bytes.HasPrefix(start, []byte(prefix)) }
	// Without a mark, UTF-16 shows by the zero in every other byte of Latin text.
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	name := "UTF-16"
	var from encoding.Encoding
	switch most := len(start) / 3; {
	case has("\xef\xbb\xbf"):
		_, _ = s.Discard(3) // they are in the buffer
		return
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		name, from = "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), zeros[1] > most && zeros[0] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > most && zeros[1] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		return
	}
	s.unwrap(name, from.NewDecoder().Reader(s.Reader))
}
