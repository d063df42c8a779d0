// Package spss reads SPSS system files, .sav and .zsav, as the GNU PSPP Developers Guide describes them.
package spss

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// Is tells whether a file starts as a system file does.
func Is(start []byte) bool {
	return bytes.HasPrefix(start, []byte("$FL2@")) || bytes.HasPrefix(start, []byte("$FL3@"))
}

type file struct {
	frame.Cursor
	reserve frame.Reserve
	// cases is −1 if the file does not say.
	cases, compression  int
	bias, systemMissing float64
	encoding            string
	decode              frame.Decoder
	variables           []*variable
	slots               []*variable // nil where a string goes on
	data                []byte      // the cases, uncompressed
}

// Parse reads a whole file.
func Parse(content []byte, reserve frame.Reserve) (*frame.Frame, error) {
	f := &file{Cursor: frame.Cursor{Data: content}, reserve: reserve}
	f.Bytes(64)
	layout := f.Int(4)
	f.BigEndian = layout != 2 && layout != 3
	f.Bytes(4) // the size of a case, which some writers get wrong
	f.compression = f.Int(4)
	weight := f.Int(4) - 1
	f.cases, f.bias = f.Int(4), f.Float(f.Bytes(8))
	f.Bytes(84)
	if f.readDictionary(); len(f.variables) == 0 {
		f.Fail("it has no variables")
	}
	if f.Err == nil {
		f.readCases()
	}
	result := &frame.Frame{Format: "SPSS", Rows: f.cases, Undecoded: frame.Undecodable(f.encoding)}
	for rest := f.variables; len(rest) > 0 && f.Err == nil; {
		parts := rest[:min(1+rest[0].segments, len(rest))]
		for _, v := range parts {
			if v.offset+v.width > slotSize*len(f.slots) {
				f.Fail("variable %q is wider than its room", v.name)
			}
		}
		result.Columns, rest = append(result.Columns, f.column(parts)), rest[len(parts):]
	}
	if f.Err != nil {
		return nil, f.Err
	}
	if weight >= 0 && weight < len(f.slots) && f.slots[weight] != nil {
		result.Warnings = []string{fmt.Sprintf("SPSS weights its cases by %s; that counts here only if it is given to --weights", f.decode(f.slots[weight].name))}
	}
	return result, nil
}

// column makes one column from a variable and any that continue it.
func (f *file) column(parts []*variable) frame.Column {
	v := parts[0]
	column, value := frame.Column{Name: f.decode(v.name)}, f.valuesOf(v)
	for _, l := range v.labels {
		if code := value(l.code); code.Text != "" || !math.IsNaN(code.Number) {
			column.Labels = append(column.Labels, frame.Label{Code: code, Text: f.decode(l.text)})
		}
	}
	column.Read = func(dst []frame.Value) error {
		var field []byte
		for i := range dst {
			field = field[:0]
			for _, part := range parts {
				field = append(field, f.data[i*slotSize*len(f.slots)+part.offset:][:max(part.width, slotSize)]...)
			}
			if v.width > 0 && v.width < slotSize {
				field = field[:v.width]
			}
			dst[i] = value(field)
		}
		return nil
	}
	return column
}

// valuesOf returns the function that reads a variable's fields.
func (f *file) valuesOf(v *variable) func(field []byte) frame.Value {
	if v.width > 0 {
		var codes []string
		for _, code := range v.missing {
			codes = append(codes, f.decode(code))
		}
		return func(field []byte) frame.Value {
			if text := f.decode(field); !slices.Contains(codes, text) {
				return frame.Text(text)
			}
			return frame.Missing
		}
	}
	var codes []float64
	for _, code := range v.missing {
		codes = append(codes, f.Float(code))
	}
	clock := clockOf(v.format)
	return func(field []byte) frame.Value {
		x := f.Float(field)
		if x == f.systemMissing || slices.Contains(codes, x) || v.ranged && x >= codes[0] && x <= codes[1] {
			return frame.Missing
		}
		return clock.Value(x)
	}
}

// clockOf tells dates by their format. Durations stay numbers.
func clockOf(format int) frame.Clock {
	const gregorian = -141428 * frame.Day // 14 October 1582
	switch format {
	case 20, 23, 24, 28, 29, 30, 38, 39: // DATE, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE
		return frame.Clock{Epoch: gregorian, Unit: 1}
	case 22, 41: // DATETIME, YMDHMS
		return frame.Clock{Epoch: gregorian, Unit: 1, WithTime: true}
	}
	return frame.Clock{}
}
