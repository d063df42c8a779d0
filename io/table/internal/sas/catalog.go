package sas

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"strings"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// Catalog holds the value labels of each format, by its name in capitals.
type Catalog map[string][]frame.Label

type catalogFile struct {
	*pagedFile
	// unread is how many more bytes the entries can have, which stops any that go round in circles.
	unread int
}

// sized picks the size or place that a field has in a 32-bit or a 64-bit file.
func (f *catalogFile) sized(narrow, wide int) int {
	if f.word == 8 {
		return wide
	}
	return narrow
}

// ParseCatalog reads a whole .sas7bcat file.
func ParseCatalog(content []byte) (Catalog, error) {
	if len(content) < 16 || string(content[12:16]) != "\xc2\xea\x81\x63" {
		return nil, errors.New("it is not a catalog")
	}
	f, catalog := &catalogFile{openPages(content), len(content)}, Catalog{}
	read := map[[2]int]bool{}
	for k, page := range f.pages {
		// The index starts within the second page, and may go on at the start of later ones.
		at := 16
		if k == 1 {
			at = f.sized(856, 1000) + 2*f.pad
		} else if k < 3 {
			continue
		}
		for size := f.sized(212, 284) + f.pad; at+size <= len(page) && f.Err == nil; at += size {
			if !bytes.HasPrefix(page[at:], []byte("XLSR")) {
				at += 8
			}
			if at+size > len(page) || !bytes.HasPrefix(page[at:], []byte("XLSR")) {
				break
			}
			start := [2]int{f.UintAt(page, at+f.word, f.word), f.UintAt(page, at+2*f.word, 2)}
			if page[at+f.sized(50, 74)+f.pad] == 'O' && !read[start] {
				read[start] = true
				f.readFormat(f.follow(start[0], start[1]), catalog)
			}
		}
	}
	return catalog, f.Err
}

// follow joins the pieces of an entry, each of which tells where the next is. Pages count from 1.
func (f *catalogFile) follow(number, at int) (entry []byte) {
	for number > 0 && at > 0 && f.Err == nil {
		if number > len(f.pages) || f.unread < 0 {
			f.Fail("an entry leads nowhere")
			break
		}
		page := f.pages[number-1]
		piece := f.Slice(page, at+4*f.word, f.UintAt(page, at+f.word+2, 2))
		entry, f.unread = append(entry, piece...), f.unread-len(piece)-1
		number, at = f.UintAt(page, at, 4), f.UintAt(page, at+f.word, 2)
	}
	return entry
}

func (f *catalogFile) readFormat(entry []byte, catalog Catalog) {
	at := f.sized(106, 138)
	if len(entry) < at {
		return
	}
	flags, shift := f.UintAt(entry, 2, 2), 0
	if flags&8 != 0 {
		shift, at = 4, at+20
	}
	name := f.decode(entry[8:16])
	if flags&f.sized(0x80, 0x20) != 0 {
		name, at = f.decode(f.Slice(entry, at, 32)), at+32
	}
	counts := f.sized(38, 42) + shift
	room, used := f.UintAt(entry, counts, f.word), f.UintAt(entry, counts+f.word, f.word)
	// The codes come first, each with the number of its label.
	codes := map[int]frame.Value{}
	for k := 0; k < room && used > 0 && f.Err == nil; k++ {
		item := f.Slice(entry, at, 6+f.UintAt(entry, at+2, 2))
		if at += len(item); k < used {
			codes[f.UintAt(item, 10+f.pad, 4)] = f.code(item, strings.HasPrefix(name, "$"))
		}
	}
	var labels []frame.Label
	for k := 0; k < used && f.Err == nil; k++ {
		length := f.UintAt(entry, at+8, 2)
		text := f.Slice(entry, at+10, min(length, len(entry)-at-10))
		if code, ok := codes[k]; ok && (code.Text != "" || !math.IsNaN(code.Number)) {
			labels = append(labels, frame.Label{Code: code, Text: f.decode(text)})
		}
		at += 10 + length + 1
	}
	catalog[strings.ToUpper(name)] = labels
}

func (f *catalogFile) code(item []byte, text bool) frame.Value {
	if text {
		return frame.Text(f.decode(f.Slice(item, len(item)-16, 16)))
	}
	field := f.Slice(item, 22, 8)
	if f.Err != nil {
		return frame.Missing
	}
	// Numbers are stored so that their bytes sort: the sign is flipped, or for a negative one every bit.
	bits := binary.BigEndian.Uint64(field)
	if bits>>63 == 0 {
		return frame.Value{Number: math.Float64frombits(^bits)}
	}
	return frame.Value{Number: math.Float64frombits(bits &^ (1 << 63))}
}
