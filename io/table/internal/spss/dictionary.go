package spss

import (
	"bytes"
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// slotSize is the unit of a case: a number, or eight bytes of a string.
const slotSize = 8

// variable keeps its text as bytes, since the encoding is given only later.
type variable struct {
	name []byte
	// width is 0 for a number. offset is its place in a case.
	width, offset int
	format        int
	labels        []label
	// missing lists the codes for a missing value. If ranged is set, the first two are the ends of a range.
	missing [][]byte
	ranged  bool
	// segments counts the further variables that continue a string of over 255 bytes.
	segments int
}

type label struct{ code, text []byte }

// The types of record in a dictionary.
const (
	variableRecord  = 2
	labelRecord     = 3
	labelledRecord  = 4
	documentRecord  = 6
	extensionRecord = 7
	lastRecord      = 999
)

func (f *file) readDictionary() {
	extensions := map[int][]byte{}
	for f.Err == nil {
		switch kind := f.Int(4); kind {
		case variableRecord:
			f.readVariable()
		case labelRecord:
			f.readLabels()
		case documentRecord:
			f.Array(f.Int(4), 80)
		case extensionRecord:
			subtype, size := f.Int(4), f.Int(4)
			extensions[subtype] = append(extensions[subtype], f.Array(f.Int(4), size)...)
		case lastRecord:
			f.Bytes(4)
			f.applyExtensions(extensions)
			return
		default:
			f.Fail("unknown record type %d", kind)
		}
	}
}

func (f *file) readVariable() {
	v := &variable{width: f.Int(4), offset: slotSize * len(f.slots)}
	described, codes := f.Int(4), f.Int(4)
	v.format, v.ranged = f.Int(4)>>16&0xff, codes < 0
	f.Bytes(4) // the format for writing
	v.name = bytes.TrimRight(f.Bytes(8), " ")
	if described != 0 {
		f.Bytes((f.Int(4) + 3) &^ 3)
	}
	if codes < -3 || codes == -1 || codes > 3 || v.width < -1 || v.width > 255 {
		f.Fail("variable %q has a bad description", v.name)
		return
	}
	for range max(codes, -codes) {
		v.missing = append(v.missing, f.Bytes(slotSize))
	}
	if v.width < 0 { // it continues a string
		f.slots = append(f.slots, nil)
		return
	}
	f.slots, f.variables = append(f.slots, v), append(f.variables, v)
}

func (f *file) readLabels() {
	var labels []label
	for n := f.Int(4); n > 0 && f.Err == nil; n-- {
		code, length := f.Bytes(slotSize), f.Uint(1)
		labels = append(labels, label{code, f.Bytes(length)})
		f.Bytes(-(length + 1) & 7)
	}
	if f.Int(4) != labelledRecord {
		f.Fail("value labels name no variables")
	}
	for n := f.Int(4); n > 0 && f.Err == nil; n-- {
		if k := f.Int(4) - 1; k < 0 || k >= len(f.slots) || f.slots[k] == nil {
			f.Fail("value labels name a variable that is not there")
		} else if v := f.slots[k]; v.labels == nil {
			v.labels = labels
		} else if f.Err == nil {
			f.Err = f.reserve(int64(len(labels)+len(v.labels)) * 48)
			v.labels = append(v.labels[:len(v.labels):len(v.labels)], labels...)
		}
	}
}

// The subtypes of extension record that matter here.
const (
	machineIntegers   = 3
	machineFloats     = 4
	longNames         = 13
	veryLongStrings   = 14
	longCaseCount     = 16
	encodingName      = 20
	longStringLabels  = 21
	longStringMissing = 22
)

func (f *file) applyExtensions(extensions map[int][]byte) {
	f.encoding = string(extensions[encodingName])
	// Codes 2 and 3 claim ASCII, but such files are often in Windows-1252.
	const lastASCIICode = 3
	if record := extensions[machineIntegers]; f.encoding == "" && len(record) >= 32 && f.Signed(record[28:32]) > lastASCIICode {
		f.encoding = frame.CodePage(f.Signed(record[28:32]))
	}
	f.decode, f.systemMissing = frame.NewDecoder(f.encoding), -math.MaxFloat64
	if record := extensions[machineFloats]; len(record) >= 8 {
		f.systemMissing = f.Float(record[:8])
	}
	if record := extensions[longCaseCount]; f.cases < 0 && len(record) >= 16 {
		f.cases = f.Signed(record[8:16])
	}
	// Names are compared as bytes, since a short one may end within a character.
	exact, folded := map[string]*variable{}, map[string]*variable{}
	index := func() {
		for _, v := range f.variables {
			exact[string(v.name)], folded[upperASCII(v.name)] = v, v
		}
	}
	// An entry for no variable is harmless.
	find := func(name []byte) *variable {
		name = bytes.Trim(name, "\x00 ")
		return cmp.Or(exact[string(name)], folded[upperASCII(name)], &variable{})
	}
	index()
	for entry := range bytes.SplitSeq(extensions[veryLongStrings], []byte("\t")) {
		name, digits, _ := bytes.Cut(entry, []byte("="))
		const perSegment = 252
		if width, err := strconv.Atoi(strings.Trim(string(digits), "\x00 ")); err == nil && width > 255 {
			find(name).segments = (width - 1) / perSegment
		}
	}
	for entry := range bytes.SplitSeq(extensions[longNames], []byte("\t")) {
		if short, long, found := bytes.Cut(entry, []byte("=")); found {
			find(short).name = long
		}
	}
	index()
	f.applyLongStrings(extensions[longStringLabels], extensions[longStringMissing], find)
}

func upperASCII(name []byte) string {
	upper := bytes.Clone(name)
	for k, b := range upper {
		if b >= 'a' && b <= 'z' {
			upper[k] -= 'a' - 'A'
		}
	}
	return string(upper)
}

// applyLongStrings reads the labels and missing codes of strings of over 8 bytes.
func (f *file) applyLongStrings(labels, missing []byte, find func(name []byte) *variable) {
	c := frame.Cursor{Data: labels, BigEndian: f.BigEndian}
	counted := func() []byte { return c.Bytes(c.Int(4)) }
	for c.More() {
		v := find(counted())
		c.Bytes(4) // the width
		v.labels = v.labels[:len(v.labels):len(v.labels)]
		for n := c.Int(4); n > 0 && c.Err == nil; n-- {
			v.labels = append(v.labels, label{counted(), counted()})
		}
	}
	for c.Data, c.At = missing, 0; c.More(); {
		v, count, length := find(counted()), c.Uint(1), c.Bytes(4)
		for range count {
			c.Skip(string(length)) // old versions of PSPP repeat it
			v.missing = append(v.missing, c.Bytes(c.Signed(length)))
		}
	}
	if c.Err != nil {
		f.Fail("the labels or missing codes of a long string: %w", c.Err)
	}
}
