package stata

import (
	"strconv"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// firstTagged is the format of Stata 13, which put tags around each part.
const firstTagged = 117

// from returns the size that a field has had since some format, or else its earlier one.
func (f *file) from(release, size, earlier int) int {
	if f.release >= release {
		return size
	}
	return earlier
}

// numericTypes are byte, int, long, float and double.
var numericTypes = [...]variable{{storage: whole, width: 1}, {storage: whole, width: 2}, {storage: whole, width: 4}, {storage: floating, width: 4}, {storage: floating, width: 8}}

func (f *file) addNumeric(k int) { f.addVariable(numericTypes[k].storage, numericTypes[k].width) }

func (f *file) refuseRelease() {
	f.Fail("%w", frame.Unsupported{What: "a Stata file of format " + strconv.Itoa(f.release), Advice: "save it in the format of Stata 6 to 18"})
}

func (f *file) readUntagged() {
	f.release, f.BigEndian = f.Uint(1), f.Uint(1) == 1
	if f.release < 108 {
		f.refuseRelease()
	}
	f.Bytes(2)
	count := f.Uint(2)
	f.rows = f.Uint(4)
	f.Bytes(81 + 18) // the label and the time
	for _, code := range f.Bytes(count) {
		letter, lettered := map[byte]int{'b': 0, 'i': 1, 'l': 2, 'f': 3, 'd': 4}[code]
		switch {
		case f.release >= 111 && code > 250:
			f.addNumeric(int(code - 251))
		case f.release >= 111:
			f.addVariable(fixedText, int(code))
		case lettered:
			f.addNumeric(letter)
		case code > 127:
			f.addVariable(fixedText, int(code-127))
		default:
			f.Fail("unknown type %d", code)
		}
	}
	nameSize := f.from(110, 33, 9)
	f.readNames(nameSize, nameOf)
	f.Array(count+1, 2) // the sort order
	f.readNames(f.from(114, 49, 12), formatOf)
	f.readNames(nameSize, labelSetOf)
	f.Array(count, 81)          // descriptions
	for kind := 1; kind != 0; { // characteristics
		kind = f.Uint(1)
		f.Bytes(f.Int(f.from(110, 4, 2)))
	}
	f.data = f.Array(f.rows, f.rowSize)
	for f.More() {
		f.readLabelSet(nameSize)
	}
}

// within reads the part between a pair of tags.
func (f *file) within(tag string, read func()) {
	f.Expect("<" + tag + ">")
	read()
	f.Expect("</" + tag + ">")
}

func (f *file) readTagged() {
	count, countSize := 0, 2
	f.within("header", func() {
		f.within("release", func() { f.release, _ = strconv.Atoi(string(f.Bytes(3))) })
		switch f.release {
		case 117, 118, 120:
		case 119, 121:
			countSize = 4
		default:
			f.refuseRelease()
		}
		f.within("byteorder", func() { f.BigEndian = string(f.Bytes(3)) == "MSF" })
		f.within("K", func() { count = f.Uint(countSize) })
		f.within("N", func() { f.rows = f.Uint(f.from(118, 8, 4)) })
		f.within("label", func() { f.Bytes(f.Uint(f.from(118, 2, 1))) })
		f.within("timestamp", func() { f.Bytes(f.Uint(1)) })
	})
	nameSize := f.from(118, 129, 33)
	f.within("map", func() { f.Array(14, 8) })
	f.within("variable_types", func() { f.readTypes(count) })
	f.within("varnames", func() { f.readNames(nameSize, nameOf) })
	f.within("sortlist", func() { f.Array(count+1, countSize) })
	f.within("formats", func() { f.readNames(f.from(118, 57, 49), formatOf) })
	f.within("value_label_names", func() { f.readNames(nameSize, labelSetOf) })
	f.within("variable_labels", func() { f.Array(count, f.from(118, 321, 81)) })
	f.within("characteristics", func() {
		for f.Skip("<ch>") {
			f.Bytes(f.Uint(4))
			f.Expect("</ch>")
		}
	})
	f.within("data", func() { f.data = f.Array(f.rows, f.rowSize) })
	f.within("strls", func() {
		for f.Skip("GSO") {
			key := [2]uint64{uint64(f.Uint(4)), uint64(f.Uint(f.from(118, 8, 4)))}
			f.Bytes(1) // binary or not
			f.longTexts[key] = decode(f.Bytes(f.Uint(4)))
		}
	})
	f.within("value_labels", func() {
		for f.Skip("<lbl>") {
			f.readLabelSet(nameSize)
			f.Expect("</lbl>")
		}
	})
	f.Expect("</stata_dta>")
}

func (f *file) readTypes(count int) {
	if count > len(f.Data)/33 { // each needs a name
		f.Fail("it is too short for its %d variables", count)
	}
	for k := 0; k < count && f.Err == nil; k++ {
		switch code := f.Uint(2); {
		case code <= 2045:
			f.addVariable(fixedText, code)
		case code == 32768:
			f.addVariable(longText, 8)
		case code == 65525:
			f.addVariable(alias, 0)
		case code >= 65526 && code <= 65530:
			f.addNumeric(65530 - code)
		default:
			f.Fail("unknown type %d", code)
		}
	}
}
