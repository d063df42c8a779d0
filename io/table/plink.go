package table

import (
	"math"
	"slices"
	"strings"
)

// pedigreeNames are the columns that may come before PHENOTYPE in a .raw file.
var pedigreeNames = []string{"FID", "IID", "SID", "PAT", "MAT", "SEX"}

// Pedigree returns the columns that PLINK gives to IDs, family, sex and
// phenotype, wherever they have been moved. It is nil without IID and PHENOTYPE.
func (t *Table) Pedigree() (columns []int) {
	found := map[string]bool{}
	for j := range t.Len(Columns) {
		if name := t.Text(Cell{0, j}); name == "PHENOTYPE" || slices.Contains(pedigreeNames, name) {
			columns, found[name] = append(columns, j), true
		}
	}
	if !found["IID"] || !found["PHENOTYPE"] {
		return nil
	}
	return columns
}

// plinkMissing is PLINK's code for a missing phenotype or covariate.
const plinkMissing = -9

// recognisePLINK marks a .raw file from its first names, even one that R has
// given row names or trimmed: its PHENOTYPE must never pass for a feature.
func recognisePLINK(t *Table, names []string) {
	upper := make([]string, len(names))
	for j, name := range names {
		upper[j] = strings.ToUpper(name)
	}
	first := 0
	if !slices.Contains(pedigreeNames, upper[0]) {
		first = 1 // row names
	}
	end := first
	for end < len(upper) && slices.Contains(pedigreeNames, upper[end]) {
		end++
	}
	pedigree := upper[first:end]
	switch {
	case len(pedigree) > 0 && end < len(names) && (names[end] == "PHENOTYPE" || upper[end] == "PHENOTYPE" && slices.Contains(pedigree, "PAT")):
		t.settleLayout("PLINK .raw, "+t.Format, Rows, [2]int{1, end + 1})
		decodePhenotype(t, end)
		if sex := slices.Index(upper[:end], "SEX"); sex >= 0 {
			t.blank(Columns, sex, 0)
		}
	case slices.Contains(pedigree, "FID") && slices.Contains(pedigree, "IID"): // phenotypes or covariates
		for j := end; j < t.Len(Columns); j++ {
			t.blank(Columns, j, plinkMissing)
		}
	}
}

// decodePhenotype empties the cells that PLINK means as missing: −9, and 0
// where 1 and 2 are controls and cases.
func decodePhenotype(t *Table, j int) {
	t.blank(Columns, j, plinkMissing)
	cases := false
	for i := 1; i < t.Len(Rows); i++ {
		value := t.cell(Cell{i, j})
		if !math.IsNaN(value) && value != 0 && value != 1 && value != 2 {
			return
		}
		cases = cases || value == 2
	}
	if cases {
		t.blank(Columns, j, 0)
	}
}
