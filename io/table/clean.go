package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/gpna/gpna/io/internal/pattern"
)

var colourCode = pattern.New("\x1b\\[[0-9;]*m")

// Clean makes text safe to show and to compare. Bytes that are not UTF-8 are
// read as Windows-1252, accents are composed, every kind of space becomes a
// plain one, the ends are trimmed, and control characters become U+FFFD.
func Clean(text string) string {
	if isPlain(text) {
		return strings.Trim(text, " ")
	}
	text = colourCode.ReplaceAllString(text, "")
	var clean strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		text = text[size:]
		switch {
		case r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f': // invisible, and left by copying
		case r == 0 || unicode.IsSpace(r):
			clean.WriteByte(' ')
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control):
			clean.WriteRune(unicode.ReplacementChar)
		default:
			clean.WriteRune(r)
		}
	}
	return norm.NFC.String(strings.Trim(clean.String(), " "))
}

// isPlain tells whether text is printable ASCII.
func isPlain(text string) bool {
	for i := range len(text) {
		if text[i]-' ' > '~'-' ' {
			return false
		}
	}
	return true
}

// Shorten cuts text that is too long for a message.
func Shorten(text string) string {
	const longest = 60
	count := 0
	for i := range text {
		if count++; count > longest {
			return text[:i] + "..."
		}
	}
	return text
}
