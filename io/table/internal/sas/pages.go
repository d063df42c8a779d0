package sas

import (
	"fmt"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// pagedFile is a data set or a catalog: a header, and then pages of one size.
type pagedFile struct {
	frame.Cursor
	// word is 4 or 8, the size of an offset. pad is 4 if the writer aligned its numbers to 8 bytes.
	word, pad int
	release   string
	encoding  string
	decode    frame.Decoder
	pages     [][]byte
}

func openPages(content []byte) *pagedFile {
	f := &pagedFile{Cursor: frame.Cursor{Data: content}, word: 4}
	const marked = 0x33
	if f.UintAt(content, 32, 1) == marked {
		f.word = 8
	}
	if f.UintAt(content, 35, 1) == marked {
		f.pad = 4
	}
	f.BigEndian = f.UintAt(content, 37, 1) == 0
	f.encoding = encodingName(f.UintAt(content, 70, 1))
	f.decode = frame.NewDecoder(f.encoding)
	f.Bytes(196 + f.pad)
	headerSize, pageSize, count := f.Uint(4), f.Uint(4), f.Uint(f.word)
	f.Bytes(8)
	f.release = f.decode(f.Bytes(8))
	const leastPage = 512
	if f.Bytes(headerSize - f.At); pageSize < leastPage {
		f.Fail("its pages have %d bytes", pageSize)
	}
	for len(f.pages) < count && f.Err == nil {
		f.pages = append(f.pages, f.Bytes(pageSize))
	}
	return f
}

// codePages gives the Windows number of each of SAS's encodings that has one and follows no rule.
var codePages = map[int]int{
	0: 1252, 20: 65001, 28: 20127, 40: 28605, 41: 437, 42: 850, 43: 852, 44: 857, 45: 858, 46: 862, 47: 864, 48: 865, 49: 866, 50: 869, 51: 874,
	55: 720, 56: 737, 57: 775, 58: 860, 59: 863, 69: 10000, 76: 10017, 118: 950, 123: 950, 125: 54936, 126: 936, 134: 51932, 136: 932, 137: 932,
	138: 932, 140: 51949, 141: 949, 142: 949, 167: 50220, 204: 1252, 205: 54936, 227: 28604, 242: 28603, 246: 10007, 248: 932,
}

func encodingName(code int) string {
	switch {
	case code >= 29 && code <= 39:
		return fmt.Sprint("iso-8859-", code-28)
	case code >= 60 && code <= 68:
		return fmt.Sprint("windows-", 1250+code-60)
	case codePages[code] != 0:
		return frame.CodePage(codePages[code])
	}
	return fmt.Sprint("number ", code, " of SAS's list")
}
