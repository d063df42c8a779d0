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

// IsPedigree tells whether a column of this name, in a PLINK file, holds family or sex rather than a phenotype.
func (t *Table) IsPedigree(name string) bool { return t.plink && slices.Contains(pedigreeNames, name) }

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
		settlePedigree(t, kind+t.Format, end)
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

// settlePedigree marks a table whose features follow its PHENOTYPE column.
func settlePedigree(t *Table, format string, phenotype int) {
	t.settleLayout(format, Rows, [2]int{1, phenotype + 1})
	t.plink = true
	if t.blank(Columns, phenotype, plinkMissing); t.CodesCases(phenotype) {
		t.blank(Columns, phenotype, 0)
	}
}

// Alleles are those of a variant whose genotypes are counts of one of them.
type Alleles struct {
	Counted string `json:"counted"`
	Other   string `json:"other"`
}

// Alleles returns those of the variant in row or column k, whichever holds
// features. They are empty unless the table is from a .bed, .traw or VCF file.
func (t *Table) Alleles(k int) Alleles {
	if k >= len(t.alleles) {
		return Alleles{}
	}
	return t.alleles[k]
}
