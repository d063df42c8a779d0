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
	f.decode = frame.NewDecoder(encodingName(f.UintAt(content, 70, 1)))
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

func encodingName(code int) string {
	switch {
	case code >= 29 && code <= 38:
		return fmt.Sprint("iso-8859-", code-28)
	case code >= 60 && code <= 68:
		return fmt.Sprint("windows-", 1250+code-60)
	}
	return map[int]string{39: "windows-874", 40: "iso-8859-15", 118: "big5", 123: "big5", 125: "gbk", 126: "gbk", 134: "euc-jp",
		136: "shift_jis", 138: "shift_jis", 140: "euc-kr", 141: "euc-kr", 205: "gb18030"}[code]
}
