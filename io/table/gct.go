package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/internal/pattern"
)

var (
	gctVersion = pattern.New(`^"?#(1\.[23])"?[\s,;"]*$`)
	gctSizes   = pattern.New(`\d{1,9}`)
	// gctOwnName is a column that the format puts before the samples.
	gctOwnName = pattern.New(`(?i)^(id|name|description)$`)
)

// findGCT reads the top of a GCT file: its version, its sizes and its header.
// Version 1.2 gives the numbers of features and samples, and has one column of
// descriptions. Version 1.3 also gives the numbers of annotation columns and rows.
func findGCT(h *head, t *Table) (layout, error) {
	d := h.reader.dialect
	h.records = slices.DeleteFunc(h.records, func(r record) bool { return d.isBlank(h.bytes(r)) })
	if len(h.records) < 3 {
		return layout{}, errors.New("it is a GCT file that is cut off before its header")
	}
	version := string(gctVersion.Regexp().FindSubmatch(h.bytes(h.records[0]))[1])
	sizes, given := []int{0, 0, 1, 0}, 2
	if version == "1.3" {
		given = 4
	}
	words := gctSizes.Regexp().FindAllString(string(h.bytes(h.records[1])), 5)
	if len(words) != given {
		return layout{}, fmt.Errorf("line %d should hold the %d sizes of a GCT %s file", h.records[1].line, given, version)
	}
	for k, word := range words {
		sizes[k], _ = strconv.Atoi(word) // it is a few digits
	}
	features, samples := sizes[0], sizes[1]
	t.settleLayout("GCT "+version, Columns, [2]int{1 + sizes[3], 1 + sizes[2]})

	l := layout{dialect: d, cols: t.Leading[Columns] + samples, header: d.rawFields(h.bytes(h.records[2])), headerLine: h.records[2].line}
	l.trimHeader()
	if len(l.header) != l.cols {
		return layout{}, fmt.Errorf("line %d promises %d samples, but the header has %d; correct one of them",
			h.records[1].line, samples, max(len(l.header)-t.Leading[Columns], 0))
	}
	l.check = func(t *Table) error {
		if h.reader.unfinished { // the sizes cannot show a cut in the last field
			t.Warnings = append(t.Warnings, "its last line has no line end; if it is cut off, its last value is wrong")
		}
		return finishGCT(t, features)
	}
	h.skip(3)
	return l, nil
}

// finishGCT checks that the table is laid out as its sizes say, since they
// alone tell annotations from values.
func finishGCT(t *Table, features int) error {
	if found := t.Len(Rows) - t.Leading[Rows]; found != features {
		return fmt.Errorf("its second line promises %d features, but it has %d; if it is not cut off, correct that line", features, found)
	}
	for j := t.Leading[Columns]; j < t.Len(Columns); j++ {
		if name := t.Text(Cell{0, j}); gctOwnName.MatchString(name) || holdsOnlyText(t, j) {
			return fmt.Errorf("column %d, %q, describes the features, but by its second line it is a sample; put the names and descriptions first, or delete the first two lines",
				j+1, Shorten(name))
		}
	}
	const cmapMissing = -666 // as cmapPy writes a missing annotation
	for i := 1; i < t.Leading[Rows]; i++ {
		t.blank(Rows, i, cmapMissing)
	}
	return nil
}

// holdsOnlyText tells whether a column has several features, and text for each.
func holdsOnlyText(t *Table, j int) bool {
	for i := t.Leading[Rows]; i < t.Len(Rows); i++ {
		if !t.IsText(Cell{i, j}) {
			return false
		}
	}
	return t.Len(Rows)-t.Leading[Rows] > 1
}
