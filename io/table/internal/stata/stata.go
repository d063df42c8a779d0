// Package stata reads Stata's .dta files, in the formats from 108 (Stata 6) to
// 121 (Stata 18), as Stata's "help dta" describes them.
package stata

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/gpna/gpna/io/table/internal/frame"
	"github.com/gpna/gpna/io/words"
)

const openingTag = "<stata_dta>"

// Is tells whether a file starts as a .dta file does.
func Is(start []byte) bool {
	untagged := len(start) > 3 && start[0] >= 102 && start[0] <= 115 && (start[1] == 1 || start[1] == 2) && start[2] == 1
	return untagged || bytes.HasPrefix(start, []byte(openingTag))
}

// storage is the type of a variable.
type storage int

const (
	fixedText storage = iota
	longText          // strL: a key to text that follows the data
	whole
	floating
	alias // it stands for a variable of another data set, and has no values here
)

type variable struct {
	storage
	width, offset          int
	name, format, labelSet string
}

type file struct {
	frame.Cursor
	release, rows, rowSize int
	variables              []variable
	data                   []byte
	longTexts              map[[2]uint64]string // by variable and observation
	labelSets              map[string][]frame.Label
}

// Up to format 117 the encoding is not recorded, and after that it is UTF-8.
var decode = frame.NewDecoder("utf-8")

// Parse reads a whole file.
func Parse(content []byte) (*frame.Frame, error) {
	f := &file{Cursor: frame.Cursor{Data: content}, longTexts: map[[2]uint64]string{}, labelSets: map[string][]frame.Label{}}
	if f.Skip(openingTag) {
		f.readTagged()
	} else {
		f.readUntagged()
	}
	if f.Err != nil {
		return nil, f.Err
	}
	result := &frame.Frame{Format: fmt.Sprint("Stata, format ", f.release), Rows: f.rows}
	var unlabelled []string
	for _, v := range f.variables {
		if v.storage == alias {
			continue
		}
		labels, found := f.labelSets[v.labelSet]
		if !found && v.labelSet != "" {
			unlabelled = append(unlabelled, v.name)
		}
		result.Columns = append(result.Columns, frame.Column{Name: v.name, Labels: labels, Read: func(dst []frame.Value) error { return f.read(dst, v) }})
	}
	// The labels come last, and nothing marks the end of an untagged file.
	if unlabelled != nil && f.release < firstTagged {
		result.Warnings = []string{"the value labels of " + words.Some(unlabelled) + " are not in it, so it may be cut off; their codes are used"}
	}
	return result, nil
}

func (f *file) read(dst []frame.Value, v variable) error {
	date := dateOf(v.format)
	for i := range dst {
		switch field := f.data[i*f.rowSize+v.offset:][:v.width]; v.storage {
		case fixedText:
			dst[i] = frame.Text(decode(field))
		case longText:
			text, found := f.longText(field)
			if !found {
				return fmt.Errorf("a long string of %s is missing", v.name)
			}
			dst[i] = frame.Text(text)
		case whole:
			dst[i] = date(f.whole(field))
		case floating:
			dst[i] = date(f.floating(field))
		}
	}
	return nil
}

// longText follows a key, which is a variable's number and then an observation's.
func (f *file) longText(field []byte) (text string, found bool) {
	splits := []int{2}
	switch f.release {
	case 117:
		splits = []int{4}
	case 119, 121:
		splits = []int{3, 2} // ReadStat, and so haven, keeps to 2
	}
	for _, split := range splits {
		if text, found = f.longTexts[[2]uint64{f.Bits(field[:split]), f.Bits(field[split:])}]; found {
			break
		}
	}
	return text, found || f.Bits(field) == 0
}

// whole reads an integer. The largest of each size stand for ., and from format 113 for .a to .z as well.
func (f *file) whole(field []byte) float64 {
	x, firstMissing := f.Signed(field), 1<<(8*len(field)-1)-1
	if f.release >= 113 {
		firstMissing -= 26
	}
	if x >= firstMissing {
		return math.NaN()
	}
	return float64(x)
}

func (f *file) floating(field []byte) float64 {
	x, firstMissing := f.Float(field), 0x1p1023
	if len(field) == 4 {
		x, firstMissing = float64(math.Float32frombits(uint32(f.Bits(field)))), 0x1p127
	}
	if x >= firstMissing {
		return math.NaN()
	}
	return x
}

// dateOf returns the function that makes values of a variable's numbers, which are dates if its format says so.
func dateOf(format string) func(float64) frame.Value {
	format = strings.TrimLeft(format, "%-") + "  "
	months := map[string]int{"tm": 1, "tq": 3, "th": 6}[format[:2]]
	switch {
	case format[0] == 'd', format[:2] == "td":
		return frame.Clock{Epoch: frame.Epoch1960, Unit: frame.Day}.Value
	case format[:2] == "tc", format[:2] == "tC":
		return frame.Clock{Epoch: frame.Epoch1960, Unit: 1e-3, WithTime: true}.Value
	case months == 0 && format[:2] != "tw":
		return frame.Clock{}.Value
	}
	return func(periods float64) frame.Value {
		if !(math.Abs(periods) < 1e6) {
			return frame.Missing
		}
		n := int(periods)
		start := time.Date(1960, time.Month(1+n*months), 1, 0, 0, 0, 0, time.UTC)
		if months == 0 { // a year has just 52 weeks
			years := int(math.Floor(periods / 52))
			start = start.AddDate(years, 0, 7*(n-52*years))
		}
		return frame.Text(start.Format(time.DateOnly))
	}
}

// readNames reads a fixed field of text for each variable.
func (f *file) readNames(size int, place func(*variable) *string) {
	for k := range f.variables {
		*place(&f.variables[k]) = decode(f.Bytes(size))
	}
}

func nameOf(v *variable) *string     { return &v.name }
func formatOf(v *variable) *string   { return &v.format }
func labelSetOf(v *variable) *string { return &v.labelSet }

func (f *file) addVariable(kind storage, width int) {
	f.variables = append(f.variables, variable{storage: kind, width: width, offset: f.rowSize})
	f.rowSize += width
}

// readLabelSet reads one named table of value labels.
func (f *file) readLabelSet(nameSize int) {
	length, name := f.Int(4), decode(f.Bytes(nameSize))
	f.Bytes(3)
	c := frame.Cursor{Data: f.Bytes(length), BigEndian: f.BigEndian}
	count, textSize := c.Int(4), c.Int(4)
	offsets, codes, texts := c.Array(count, 4), c.Array(count, 4), c.Bytes(textSize)
	var labels []frame.Label
	for k := 0; k < count && c.Err == nil; k++ {
		const longest = 256 // of the 32,000 bytes that Stata allows
		start := c.UintAt(offsets, 4*k, 4)
		text := c.Slice(texts, start, min(len(texts)-start, longest))
		if code := f.whole(codes[4*k:][:4]); !math.IsNaN(code) {
			labels = append(labels, frame.Label{Code: frame.Value{Number: code}, Text: decode(text)})
		}
	}
	if f.labelSets[name] = labels; c.Err != nil {
		f.Fail("value labels: %w", c.Err)
	}
}
