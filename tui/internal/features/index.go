package features

import (
	"sort"
	"strings"
)

// Index finds a view's features by part of their names. One search of a single
// string keeps up with typing even when there are a million of them.
type Index struct {
	text   string // the names in lower case, each followed by a newline
	starts []int  // where each name begins, and then the end
}

// NewIndex indexes names that hold no newline.
func NewIndex(names []string) *Index {
	var text strings.Builder
	starts := make([]int, 1, len(names)+1)
	for _, name := range names {
		text.WriteString(strings.ToLower(name))
		text.WriteByte('\n')
		starts = append(starts, text.Len())
	}
	return &Index{text.String(), starts}
}

// has reports whether a column's name holds part, which is in lower case.
func (x *Index) has(column int, part string) bool {
	return strings.Contains(x.text[x.starts[column]:x.starts[column+1]], part)
}

// find returns the first columns, up to limit, for which has holds.
func (x *Index) find(part string, limit int) (columns []int) {
	for from := 0; len(columns) < limit && from < len(x.text); {
		at := strings.Index(x.text[from:], part)
		if at < 0 {
			break
		}
		next := sort.SearchInts(x.starts, from+at+1)
		columns, from = append(columns, next-1), x.starts[next]
	}
	return columns
}
