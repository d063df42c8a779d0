package unpack

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/ulikunitz/xz/lzma"
)

const xzMagic = "\xfd7zXZ\x00"

// xzWalker follows the .xz file format: streams of blocks of LZMA2 chunks, each stream with an index.
type xzWalker struct {
	walker
	window    *window
	checkSize int64
	// length counts the bytes of the current block or index, which are padded to fours.
	length int64
	// numbers is how many more the index holds.
	numbers uint64
}

func newXZWalker(from *bufio.Reader, window *window) *xzWalker {
	w := &xzWalker{walker: walker{from: from}, window: window}
	w.next = w.stream
	return w
}

func (w *xzWalker) stream() error {
	start, err := w.from.Peek(1)
	if err != nil {
		return err // the only place for io.EOF
	}
	if start[0] == 0 { // padding between streams
		w.payload = 4
		return nil
	}
	header, err := w.take(12)
	if w.checkSize, w.next = 0, w.block; header[7] > 0 {
		w.checkSize = 4 << ((header[7]&15 - 1) / 3)
	}
	return err
}

func (w *xzWalker) block() error {
	size, err := w.take(1)
	if err != nil {
		return err
	}
	if size[0] == 0 {
		w.length, w.next = 1, w.index
		blocks, err := w.number()
		w.numbers = 2 * blocks
		return err
	}
	if _, err := w.take(4*int(size[0]) + 3); err != nil {
		return err
	}
	w.length, w.next = 0, w.chunk
	return w.limitDictionary(w.header)
}

var errBlockHeader = errors.New("xz: bad block header")

func (w *xzWalker) limitDictionary(header []byte) error {
	fields, sum := header[:len(header)-4], header[len(header)-4:]
	if crc32.ChecksumIEEE(fields) != binary.LittleEndian.Uint32(sum) {
		return errBlockHeader
	}
	filter := fields[2:]
	for _, sizeGiven := range []byte{0x40, 0x80} {
		if fields[1]&sizeGiven != 0 {
			_, n := binary.Uvarint(filter)
			filter = filter[max(n, 0):]
		}
	}
	const lzma2 = 0x21
	if len(filter) < 3 || filter[0] != lzma2 {
		return nil // the decoder refuses other filters
	}
	asked, err := lzma.DecodeDictCap(filter[2])
	if err != nil {
		return errBlockHeader
	}
	filter[2] = lzma.EncodeDictCap(w.window.grant(asked))
	binary.LittleEndian.PutUint32(sum, crc32.ChecksumIEEE(fields))
	return nil
}

func (w *xzWalker) chunk() error {
	control, err := w.take(1)
	if err != nil {
		return err
	}
	if control[0] == 0 {
		w.payload, w.next = -(w.length+1)&3+w.checkSize, w.block
		return nil
	}
	// A compressed chunk gives two sizes, of which the second is its own, and then perhaps new properties.
	sizes, properties := 2, int64(0)
	if control[0] >= 0x80 {
		sizes, properties = 4, int64(control[0]>>6&1)
	}
	header, err := w.take(sizes)
	w.payload = properties + int64(binary.BigEndian.Uint16(header[sizes-2:])) + 1
	w.length += int64(len(w.header)) + w.payload
	return err
}

func (w *xzWalker) index() error {
	if w.numbers > 0 {
		w.numbers--
		_, err := w.number()
		return err
	}
	const checksum, footer = 4, 12
	w.payload, w.next = -w.length&3+checksum+footer, w.stream
	return nil
}

func (w *xzWalker) number() (value uint64, err error) {
	for shift := 0; shift < 63; shift += 7 {
		digit, err := w.take(1)
		if w.length, value = w.length+1, value|uint64(digit[0]&0x7f)<<shift; err != nil || digit[0] < 0x80 {
			return value, err
		}
	}
	return 0, errors.New("xz: bad index")
}
