package table

import (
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
		kind := "PLINK .raw, "
		if end+1 == t.Len(Columns) {
			kind = "PLINK samples, "
		}
		t.settleLayout(kind+t.Format, Rows, [2]int{1, end + 1})
		t.plink = true
		if t.blank(Columns, end, plinkMissing); t.CodesCases(end) {
			t.blank(Columns, end, 0)
		}
	case slices.Contains(pedigree, "IID") && (first == 0 || slices.Contains(pedigree, "FID")):
		decodeSampleFile(t, end)
	default:
		return
	}
	// SEX is 1 or 2, or else unknown. A column of 0 and 1 that is merely called so has another coding.
	if sex := slices.Index(upper[:end], "SEX"); sex >= 0 {
		if t.blank(Columns, sex, plinkMissing); t.SamplesKnown || t.CodesCases(sex) {
			t.blank(Columns, sex, 0)
		}
	}
}
