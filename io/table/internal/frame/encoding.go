package frame

import (
	"bytes"
	"fmt"
	"strconv"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/gpna/gpna/io/internal/pattern"
)

// Decoder turns a fixed field of text into UTF-8, without its padding.
type Decoder func(field []byte) string

// NewDecoder returns the decoder for an encoding. If the name is unknown, the bytes stay as they are.
func NewDecoder(name string) Decoder {
	found := lookUp(name)
	// Files that claim to be in these often are in the other, and the table's reader tells them apart.
	if canonical, _ := htmlindex.Name(found); found == nil || canonical == "utf-8" || canonical == "windows-1252" {
		return func(field []byte) string { return string(trim(field)) }
	}
	decoder := found.NewDecoder()
	return func(field []byte) string {
		text, _ := decoder.Bytes(trim(field)) // bad bytes become U+FFFD
		return string(text)
	}
}

// Undecodable returns the name of an encoding that NewDecoder does not know, and otherwise "".
func Undecodable(name string) string {
	if lookUp(name) != nil {
		return ""
	}
	return name
}

var numbered = pattern.New(`(?i)^(?:cp|ms|ibm|windows)-?(\d{3,5})$`)

func lookUp(name string) encoding.Encoding {
	if digits := numbered.FindStringSubmatch(name); digits != nil {
		number, _ := strconv.Atoi(digits[1])
		name = CodePage(number)
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		found, _ = ianaindex.IANA.Encoding(name) // nil if it is unknown, or has no decoder
	}
	// HTML reads some encodings, such as ISO-2022-KR, as one replacement character.
	if found == encoding.Replacement {
		return nil
	}
	return found
}

// codePages names the Windows code pages that follow no rule.
var codePages = map[int]string{
	708: "iso-8859-6", 858: "IBM00858", 874: "windows-874", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5",
	10000: "macintosh", 10007: "x-mac-cyrillic", 10017: "x-mac-ukrainian", 20127: "us-ascii", 20866: "koi8-r", 20932: "euc-jp", 21866: "koi8-u",
	50220: "iso-2022-jp", 50221: "iso-2022-jp", 50222: "iso-2022-jp", 51932: "euc-jp", 51936: "gbk", 51949: "euc-kr", 54936: "gb18030", 65001: "utf-8",
}

// CodePage names the encoding that has a Windows number.
func CodePage(number int) string {
	switch {
	case codePages[number] != "":
		return codePages[number]
	case number >= 437 && number <= 869:
		return fmt.Sprint("IBM", number)
	case number >= 1250 && number <= 1258:
		return fmt.Sprint("windows-", number)
	case number > 28590 && number <= 28606:
		return fmt.Sprint("iso-8859-", number-28590)
	}
	return fmt.Sprint("code page ", number)
}

func trim(field []byte) []byte {
	field, _, _ = bytes.Cut(field, []byte{0})
	return bytes.TrimRight(field, " ")
}
