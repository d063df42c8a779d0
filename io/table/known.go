package table

import (
	"math"
	"slices"
	"strings"
)

// recognise marks the formats that are plain text with a well-known header.
func recognise(l *layout, t *Table) {
	starts := func(names ...string) bool {
		return len(l.header) >= len(names) && slices.EqualFunc(l.header[:len(names)], names, func(a, b string) bool {
			return strings.EqualFold(strings.TrimPrefix(a, "#"), b)
		})
	}
	is := func(format string, samples Axis, leadingColumns int) {
		t.Format = format + ", " + t.Format
		t.Header, t.HeaderKnown = true, true
		t.Samples, t.SamplesKnown, t.Leading = samples, true, [2]int{1, leadingColumns}
	}
	switch {
	case starts("FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE"):
		is("PLINK .raw", Rows, 6)
		l.check = decodePhenotype
	case starts("IID", "PAT", "MAT", "SEX", "PHENOTYPE"):
		is("PLINK .raw", Rows, 5)
		l.check = decodePhenotype
	case starts("Geneid", "Chr", "Start", "End", "Strand", "Length"):
		is("featureCounts", Columns, 6)
	case starts("Hugo_Symbol", "Entrez_Gene_Id"), starts("Entrez_Gene_Id", "Hugo_Symbol"):
		is("cBioPortal", Columns, 2)
	case starts("Hugo_Symbol"), starts("Entrez_Gene_Id"), starts("Composite.Element.REF"), starts("ENTITY_STABLE_ID"):
		is("cBioPortal", Columns, 1)
	}
}

// decodePhenotype empties the cells that PLINK means as missing: a sex of 0, a
// phenotype of −9, and one of 0 where 1 and 2 are controls and cases.
func decodePhenotype(t *Table) error {
	phenotype := t.Leading[Columns] - 1
	sex, g := phenotype-1, t.cells
	binary, cases := true, false
	for i := 1; i < g.rows; i++ {
		value := g.at(i, phenotype)
		binary = binary && (math.IsNaN(value) || slices.Contains([]float64{-9, 0, 1, 2}, value))
		cases = cases || value == 2
	}
	for i := 1; i < g.rows; i++ {
		if value := g.at(i, phenotype); value == -9 || value == 0 && binary && cases {
			g.set(i, phenotype, emptyCell)
		}
		if g.at(i, sex) == 0 {
			g.set(i, sex, emptyCell)
		}
	}
	return nil
}
