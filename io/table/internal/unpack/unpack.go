// Package unpack takes the compression off a stream. It adds what the decoders
// lack: it notices every cut that a format can show, and keeps a decoder's
// window within the memory that is free.
package unpack

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table/internal/memory"
)

// Format is a kind of compression.
type Format string

// The formats.
const (
	Gzip  Format = "gzip"
	Bzip2 Format = "bzip2"
	XZ    Format = "xz"
	Zstd  Format = "zstd"
)

var bzip2Signature = pattern.New(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// Detect tells the compression from a stream's first bytes. It returns "" if there is none.
func Detect(start []byte) Format {
	switch {
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		return Gzip
	case bzip2Signature.Regexp().Match(start):
		return Bzip2
	case bytes.HasPrefix(start, []byte(xzMagic)):
		return XZ
	case bytes.HasPrefix(start, []byte(zstdMagic)), isSkippableFrame(start):
		return Zstd
	}
	return ""
}

// Reader is a stream's content.
type Reader struct {
	content io.Reader
	window  window
	release func()
}

// NewReader starts to read compressed data, whose content is known to be no longer than most bytes.
func NewReader(format Format, from *bufio.Reader, most int64, budget *memory.Budget) (*Reader, error) {
	r := &Reader{window: window{budget: budget, most: most}, release: func() {}}
	var err error
	switch format {
	case Gzip:
		r.content, err = gzip.NewReader(requireBGZFEnd(from))
	case Bzip2:
		r.content = bzip2.NewReader(from)
	case XZ:
		r.content, err = xz.NewReader(bufio.NewReader(newXZWalker(from, &r.window)))
	case Zstd:
		var decoder *zstd.Decoder
		decoder, err = zstd.NewReader(newZstdWalker(from, &r.window), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestZstdWindow))
		if err == nil {
			r.content, r.release = decoder, decoder.Close
		}
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Reader) Read(p []byte) (int, error) {
	n, err := r.content.Read(p)
	if err != nil && err != io.EOF && r.window.cramped && !errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("its compression looks further back than there is room for, or it is damaged; decompress it first: %w", r.window.budget.Exceeded())
	}
	return n, err
}

// Close gives back the decoder's memory.
func (r *Reader) Close() {
	r.release()
	r.window.budget.Return(r.window.taken)
}

// window is the memory in which a decoder keeps its latest output. Decoders
// allocate all that a header asks for, up to 2 GB for a file of any size. A
// smaller window gives the same content, or an error if the data looks past it.
type window struct {
	budget      *memory.Budget
	most, taken int64
	// cramped is set if a lack of memory has made the window smaller than the data may need.
	cramped bool
}

// grant returns the size for a window, given the size that a header asks for.
// It is that size, or else a smaller power of two.
func (w *window) grant(asked int64) int64 {
	// A new block's window is made before the last one is collected.
	const least, share = 1 << 20, 4
	room, size := (w.budget.Left()+w.taken)/share, int64(least)
	for size < min(asked, w.most) && 2*size <= room {
		size *= 2
	}
	w.cramped = w.cramped || size < min(asked, w.most)
	size = min(size, asked)
	if size > w.taken && w.budget.Take(size-w.taken) == nil {
		w.taken = size
	}
	return size
}
