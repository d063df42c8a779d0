// Package warning has a type for each warning about a study, and their wording.
package warning

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/words"
)

// Warning is something that a user should check. Each type of it holds the
// facts, and String words them.
type Warning = caution.Caution

// List is warnings, in the order in which they arose.
type List []Warning

// Add appends a warning.
func (l *List) Add(w Warning) { *l = append(*l, w) }

// Words puts the warnings into words, each once.
func (l List) Words() (texts []string) {
	for _, w := range l {
		if text := w.String(); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// naming lists samples in brackets, or is empty if there are none.
func naming(ids []string) string {
	if len(ids) == 0 {
		return ""
	}
	return " (" + words.Some(ids) + ")"
}

// FromReader is a guess that a file's reader made.
type FromReader struct{ Path, Text string }

func (w FromReader) String() string {
	return w.Path + ": " + w.Text
}

// NoHeader is a table whose first row is a sample.
type NoHeader struct{ Path string }

func (w NoHeader) String() string {
	return w.Path + " has no header: its first row is read as a sample, and its columns are called V1, V2 and so on"
}

// ClosingRows is the totals or means that end a table.
type ClosingRows struct {
	Path string
	Rows int
}

func (w ClosingRows) String() string {
	return fmt.Sprintf("%s: left out %s of totals or means at its end", w.Path, words.Count(w.Rows, "row"))
}
