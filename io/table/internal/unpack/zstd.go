package unpack

import (
	"bufio"
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
)

const (
	zstdMagic = "\x28\xb5\x2f\xfd"
	// largestZstdWindow is that of zstd --long=31.
	largestZstdWindow = 1 << 31
)

func isSkippableFrame(start []byte) bool {
	return len(start) >= 4 && start[0]&0xf0 == 0x50 && string(start[1:4]) == "\x2a\x4d\x18"
}

// zstdWalker follows the frames and blocks of RFC 8878.
type zstdWalker struct {
	walker
	window       *window
	checksumSize int64
}

func newZstdWalker(from *bufio.Reader, window *window) *zstdWalker {
	w := &zstdWalker{walker: walker{from: from}, window: window}
	w.next = w.frame
	return w
}

func (w *zstdWalker) frame() error {
	if _, err := w.from.Peek(1); err != nil {
		return err // the only place for io.EOF
	}
	start, err := w.take(5)
	switch {
	case err != nil:
		return err
	case isSkippableFrame(start):
		_, err := w.take(3)
		w.payload = int64(binary.LittleEndian.Uint32(w.header[4:]))
		return err
	case string(start[:4]) != zstdMagic:
		return errors.New("zstd: other data follows a frame")
	}
	// A frame of a single segment gives no window, and needs one of its content's size.
	const singleSegment = 0x20
	flags := start[4]
	windowField, sizeField := 1, [4]int{0, 2, 4, 8}[flags>>6]
	if flags&singleSegment != 0 {
		windowField, sizeField = 0, max(sizeField, 1)
	}
	fields, err := w.take(windowField + [4]int{0, 1, 2, 4}[flags&3] + sizeField)
	if err != nil {
		return err
	}
	w.checksumSize, w.next = int64(flags&4), w.block
	var content [8]byte
	copy(content[:], fields[len(fields)-sizeField:])
	asked := int64(min(binary.LittleEndian.Uint64(content[:]), 1<<62))
	if windowField > 0 {
		asked = (8 + int64(fields[0]&7)) << (7 + fields[0]>>3)
	}
	if granted := w.window.grant(asked); granted < asked {
		w.header[4] &^= singleSegment
		w.header = slices.Replace(w.header, 5, 5+windowField, byte(bits.TrailingZeros64(uint64(granted))-10)<<3)
	}
	return nil
}

func (w *zstdWalker) block() error {
	header, err := w.take(3)
	const lastBlock, repeatedByte = 1, 1
	w.payload = (int64(header[0]) | int64(header[1])<<8 | int64(header[2])<<16) >> 3
	if header[0]>>1&3 == repeatedByte {
		w.payload = 1
	}
	if header[0]&lastBlock != 0 {
		w.payload, w.next = w.payload+w.checksumSize, w.frame
	}
	return err
}
