package frame

import (
	"cmp"
	"fmt"
	"io"
	"math"
)

// Cursor reads binary data. After its first error it gives only zeros and empty slices.
type Cursor struct {
	Data      []byte
	At        int
	BigEndian bool
	Err       error
}

// Fail records an error, unless there is one already.
func (c *Cursor) Fail(format string, args ...any) { c.Err = cmp.Or(c.Err, fmt.Errorf(format, args...)) }

// Slice returns n bytes from a place in data, which need not be the cursor's own.
func (c *Cursor) Slice(data []byte, at, n int) []byte {
	if c.Err == nil && (at < 0 || n < 0 || at > len(data) || n > len(data)-at) {
		c.Err = io.ErrUnexpectedEOF
	}
	if c.Err != nil {
		return nil
	}
	return data[at : at+n : at+n]
}

// Bytes reads n bytes.
func (c *Cursor) Bytes(n int) []byte {
	field := c.Slice(c.Data, c.At, n)
	c.At += len(field)
	return field
}

// Array reads count items, of size bytes each.
func (c *Cursor) Array(count, size int) []byte {
	if count < 0 || size < 0 || size > 0 && count > len(c.Data)/size {
		return c.Bytes(-1)
	}
	return c.Bytes(count * size)
}

// Bits returns a field of up to 8 bytes as an unsigned number.
func (c *Cursor) Bits(field []byte) (bits uint64) {
	for k, b := range field {
		if c.BigEndian {
			bits = bits<<8 | uint64(b)
		} else {
			bits |= uint64(b) << (8 * k)
		}
	}
	return bits
}

// Signed returns a field of up to 8 bytes as a signed number.
func (c *Cursor) Signed(field []byte) int {
	shift := 64 - 8*len(field)
	return int(int64(c.Bits(field)<<shift) >> shift)
}

// Float returns a field of 8 bytes as a number.
func (c *Cursor) Float(field []byte) float64 { return math.Float64frombits(c.Bits(field)) }

// Int reads a signed number of size bytes.
func (c *Cursor) Int(size int) int { return c.Signed(c.Bytes(size)) }

// Uint reads an unsigned number of size bytes.
func (c *Cursor) Uint(size int) int { return int(c.Bits(c.Bytes(size))) }

// UintAt returns an unsigned number of size bytes from a place in data.
func (c *Cursor) UintAt(data []byte, at, size int) int { return int(c.Bits(c.Slice(data, at, size))) }

// Skip reads past text if that comes next, and tells whether it did.
func (c *Cursor) Skip(text string) bool {
	found := c.Err == nil && len(c.Data)-c.At >= len(text) && string(c.Data[c.At:c.At+len(text)]) == text
	if found {
		c.At += len(text)
	}
	return found
}

// Expect reads text that must come next.
func (c *Cursor) Expect(text string) {
	if !c.Skip(text) {
		c.Fail("%s is missing at byte %d", text, c.At)
	}
}

// More tells whether there is more to read, and no error.
func (c *Cursor) More() bool { return c.Err == nil && c.At < len(c.Data) }
