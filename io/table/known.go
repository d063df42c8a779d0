package table

import (
	"slices"
	"strings"
)

// headedFormats are plain text with features in rows, under a well-known header.
var headedFormats = []struct {
	name        string
	annotations []string
}{
	{"featureCounts", []string{"Geneid", "Chr", "Start", "End", "Strand", "Length"}},
	{"cBioPortal", []string{"Hugo_Symbol", "Entrez_Gene_Id"}},
	{"cBioPortal", []string{"Entrez_Gene_Id", "Hugo_Symbol"}},
	{"cBioPortal", []string{"Hugo_Symbol"}},
	{"cBioPortal", []string{"Entrez_Gene_Id"}},
	{"cBioPortal", []string{"Composite.Element.REF"}},
	{"cBioPortal", []string{"ENTITY_STABLE_ID"}},
}

// recognise marks a table whose header tells its format.
func recognise(t *Table) {
	const telling = 8
	var names []string
	for j := range min(t.Len(Columns), telling) {
		names = append(names, strings.TrimPrefix(t.Text(Cell{0, j}), "#"))
	}
	for _, format := range headedFormats {
		if n := len(format.annotations); n <= len(names) && slices.EqualFunc(names[:n], format.annotations, strings.EqualFold) {
			t.settleLayout(format.name+", "+t.Format, Columns, [2]int{1, n})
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
