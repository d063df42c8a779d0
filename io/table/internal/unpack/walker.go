package unpack

import (
	"bufio"
	"io"
)

// walker passes a stream on while following its structure, so that it can
// change headers, and knows where the stream may end.
type walker struct {
	from *bufio.Reader
	// next reads one header, and sets what follows it.
	next func() error
	// header is passed on first, and then payload bytes as they are.
	header  []byte
	payload int64
	err     error
}

func (w *walker) Read(p []byte) (n int, err error) {
	for len(w.header) == 0 && w.payload == 0 && w.err == nil {
		w.err = w.next()
	}
	switch {
	case w.err != nil:
		return 0, w.err
	case len(w.header) > 0:
		n = copy(p, w.header)
		w.header = w.header[n:]
		return n, nil
	}
	n, err = w.from.Read(p[:min(int64(len(p)), w.payload)])
	w.payload, w.err = w.payload-int64(n), unexpected(err)
	return n, nil
}

// take adds the next n bytes to the header, and returns them.
func (w *walker) take(n int) ([]byte, error) {
	start := len(w.header)
	w.header = append(w.header, make([]byte, n)...)
	_, err := io.ReadFull(w.from, w.header[start:])
	return w.header[start:], unexpected(err)
}

func unexpected(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
