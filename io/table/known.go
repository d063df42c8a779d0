package table

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/known"
)

// recognise marks a table whose header tells its format.
func recognise(t *Table) {
	const telling = 8
	var names []string
	for j := range min(t.Len(Columns), telling) {
		names = append(names, strings.TrimPrefix(t.Text(Cell{0, j}), "#"))
	}
	for _, l := range known.Layouts {
		if n := len(l.Leading); n > 0 && n <= len(names) && slices.EqualFunc(names[:n], l.Leading, strings.EqualFold) {
			t.settleLayout(l.Name+", "+t.Format, Columns, [2]int{1, n})
			return
		}
	}
	recognisePLINK(t, names)
}

// settleLayout records what a format says of its table.
func (t *Table) settleLayout(format string, samples Axis, leading [2]int) {
	t.Format, t.Leading = format, leading
	t.Header, t.HeaderKnown = true, true
	t.Samples, t.SamplesKnown = samples, true
}
