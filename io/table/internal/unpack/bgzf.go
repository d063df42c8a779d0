package unpack

import (
	"bufio"
	"errors"
	"io"
)

// bgzfEnd is the empty block with which bgzip ends a file. Each block is a whole
// gzip stream, so only its absence shows a cut between two of them.
const bgzfEnd = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"

// requireBGZFEnd makes a missing last block an error, if bgzip wrote the stream.
func requireBGZFEnd(from *bufio.Reader) io.Reader {
	if start, _ := from.Peek(16); string(start) != bgzfEnd[:16] { // any error comes again
		return from
	}
	return &bgzfReader{from: from}
}

type bgzfReader struct {
	from io.Reader
	last []byte
}

func (r *bgzfReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	r.last = append(r.last, p[max(n-len(bgzfEnd), 0):n]...)
	r.last = r.last[max(len(r.last)-len(bgzfEnd), 0):]
	if err == io.EOF && string(r.last) != bgzfEnd {
		err = errors.New("bgzip's closing block is missing")
	}
	return n, err
}
