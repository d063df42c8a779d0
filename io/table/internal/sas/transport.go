package sas

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// A transport file is made of records of this size. Some are headers, which start with a name.
const (
	recordSize   = 80
	headerPrefix = "HEADER RECORD*******"
)

// IsTransport tells whether a file starts as an .xpt file does, in version 5 or 8.
func IsTransport(start []byte) bool { return bytes.HasPrefix(start, []byte(headerPrefix+"LIB")) }

type transport struct{ frame.Cursor }

// ParseTransport reads all the data sets of a file.
func ParseTransport(content []byte) ([]*DataSet, error) {
	t := transport{frame.Cursor{Data: content, BigEndian: true}}
	if t.Array(3, recordSize); len(content)%recordSize != 0 {
		t.Fail("it ends within a record")
	}
	sets := []*DataSet{t.readMember()}
	for t.More() {
		sets = append(sets, t.readMember())
	}
	return sets, t.Err
}

// header reads a header record, and returns the number in the given part of it.
func (t *transport) header(name string, from, to int) int {
	start := t.At
	t.Expect(headerPrefix + name)
	t.Bytes(start + recordSize - t.At)
	number, _ := strconv.Atoi(strings.TrimSpace(string(t.Slice(t.Data, start+from, to-from)))) // 0 is none
	return number
}

// upTo reads the records before the next header of a name, or else all the rest.
func (t *transport) upTo(name string) []byte {
	end := t.At
	for end < len(t.Data) && !bytes.HasPrefix(t.Data[end:], []byte(headerPrefix+name)) {
		end += recordSize
	}
	return t.Bytes(end - t.At)
}

func (t *transport) readMember() *DataSet {
	decode := frame.NewDecoder("") // the format does not say
	version8 := bytes.HasPrefix(t.Data[t.At:], []byte(headerPrefix+"MEMBV8"))
	size := t.header("MEMB", 74, 78)
	t.header("DSC", 0, 0)
	about := t.Array(2, recordSize)
	d := &DataSet{Frame: frame.Frame{Format: "SAS transport"}, Name: decode(t.Slice(about, 8, 8))}
	if version8 {
		d.Name = decode(t.Slice(about, 8, 32))
	}
	count, rowSize := t.header("NAM", 48, 58), 0
	descriptions := t.Array(count, size)
	t.Bytes((recordSize - len(descriptions)%recordSize) % recordSize)
	for k := 0; k < count && t.Err == nil; k++ {
		field := func(at, n int) []byte { return t.Slice(descriptions[k*size:][:size], at, n) }
		v := variable{text: t.Bits(field(0, 2)) == 2, width: int(t.Bits(field(4, 2))), offset: rowSize,
			name: decode(field(8, 8)), format: formatName(decode(field(56, 8)))}
		if long := decode(field(88, 32)); version8 && long != "" {
			v.name = long
		}
		if rowSize += v.width; !v.fits(rowSize) {
			t.Fail("variable %q has a bad width", v.name)
		}
		d.variables = append(d.variables, v)
	}
	t.upTo("OBS") // long labels
	promised := t.header("OBS", 48, 63)
	data := t.upTo("MEMB")
	if d.Rows = t.countRows(data, rowSize); version8 && d.Rows < promised {
		t.Fail("it has %d of its %d rows", d.Rows, promised)
	}
	d.addColumns(func(i int) []byte { return data[i*rowSize:] }, ibmNumber, decode)
	return d
}

// countRows leaves out the spaces that fill the last record.
func (t *transport) countRows(data []byte, rowSize int) int {
	if rowSize == 0 {
		return 0
	}
	isFilling := func(start int) bool {
		return len(data)-start < recordSize && len(bytes.Trim(data[start:], " ")) == 0
	}
	rows := len(data) / rowSize
	if !isFilling(rows * rowSize) {
		t.Fail("it ends within a row")
	}
	for rows > 0 && isFilling((rows-1)*rowSize) {
		rows--
	}
	return rows
}

// ibmNumber reads the first bytes of an IBM hexadecimal float. A missing value,
// ., ._ or .A to .Z, is that character and then zeros.
func ibmNumber(field []byte) float64 {
	var whole [8]byte
	copy(whole[:], field)
	first, fraction := whole[0], binary.BigEndian.Uint64(whole[:])&(1<<56-1)
	if fraction == 0 && (first == '.' || first == '_' || first >= 'A' && first <= 'Z') {
		return math.NaN()
	}
	x := math.Ldexp(float64(fraction), 4*(int(first&0x7f)-64)-56)
	if first&0x80 != 0 {
		return -x
	}
	return x
}
