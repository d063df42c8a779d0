package table

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"regexp"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// rawReader counts and checksums a file's own bytes.
type rawReader struct {
	ctx      context.Context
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

var bzip2Signature = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// decompress takes off compression. Browsers sometimes add a second layer.
func (s *source) decompress() error {
	const mostLayers = 3
	for range mostLayers {
		var name string
		var content io.Reader
		var err error
		switch start := s.signature(); {
		case bytes.HasPrefix(start, []byte("\x1f\x8b")):
			name = "gzip"
			content, err = gzip.NewReader(s.Reader)
		case bzip2Signature.Match(start):
			name, content = "bzip2", bzip2.NewReader(s.Reader)
		case bytes.HasPrefix(start, []byte("\xfd7zXZ\x00")):
			name = "xz"
			content, err = xz.NewReader(s.Reader)
		case bytes.HasPrefix(start, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(start, []byte("\x50\x2a\x4d\x18")):
			var decoder *zstd.Decoder
			if decoder, err = zstd.NewReader(s.Reader, zstd.WithDecoderConcurrency(1)); err == nil {
				s.closers = append(s.closers, decoder.Close)
			}
			name, content = "zstd", decoder
		default:
			return nil
		}
		if err != nil {
			return damaged(name, err)
		}
		s.unwrap(name, &expander{name: name, from: content, raw: s.raw})
	}
	return nil
}

func damaged(format string, err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, errExpansion) {
		return err
	}
	return fmt.Errorf("its %s data is cut off or damaged (%v); download or save it again", format, err)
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
