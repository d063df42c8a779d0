package table

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/words"
)

// famNames are the columns of a .fam file, which has no header.
var famNames = []string{"FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE"}

// plinkHeader returns names for the columns of a PLINK file that has no header,
// or nil if the lines are not such a file. ending is that of the file's name.
func plinkHeader(d dialect, lines []headLine, cols int, ending string) []string {
	if d != ' ' && d != '\t' || cols < 3 || lines[0].width != cols || slices.ContainsFunc(lines[0].fields, NamesIDs) {
		return nil
	}
	isPedigree := func(l headLine) bool {
		return slices.Contains([]string{"0", "1", "2", "-9", "NA"}, l.field(4)) && kindOf(l.field(5)) != wordKind
	}
	founders := func(l headLine) bool { return l.field(2) == "0" && l.field(3) == "0" }
	named := func(l headLine) bool { return kindOf(l.field(1)) == wordKind }
	// FID is often a copy of IID, or 0.
	paired := every(lines, func(l headLine) bool { return l.field(0) == l.field(1) || l.field(0) == "0" && named(l) }) &&
		(every(lines, named) || distinctIn(lines, 1) && !slices.ContainsFunc(lines, func(l headLine) bool { return isFraction(l.field(1)) }))
	coded := distinctIn(lines, 1) && every(lines, named) && slices.ContainsFunc(lines, func(l headLine) bool { return slices.Contains(l.from(2), "-9") })
	switch {
	case standsOut(headLine{fields: append([]string{"", ""}, lines[0].from(2)...)}, lines[1:]) && ending != ".fam":
		return nil // it has a header of some other kind
	case cols == len(famNames) && every(lines, isPedigree) && (ending == ".fam" || ending == ".psam" || (paired || coded) && slices.ContainsFunc(lines, founders)):
		return slices.Clone(famNames)
	case paired || coded || slices.Contains([]string{".fam", ".pheno", ".phen", ".phe", ".cov", ".covar"}, ending):
		names := []string{"FID", "IID"}
		for j := 2; j < cols; j++ {
			names = append(names, fmt.Sprint("V", j+1))
		}
		return names
	}
	return nil
}

func distinctIn(lines []headLine, j int) bool {
	seen := map[string]bool{}
	for _, line := range lines {
		seen[line.field(j)] = true
	}
	return len(seen) == len(lines)
}

// decodeSampleFile empties the cells that a phenotype, covariate or .psam file
// means as missing. Its columns of IDs and family end before column first.
func decodeSampleFile(t *Table, first int) {
	t.Format, t.plink = "PLINK samples, "+t.Format, true
	coded, near := make([]bool, t.Len(Columns)), make([]bool, t.Len(Columns))
	cells := make([]float64, t.cells.cols)
	for k := range t.cells.rows {
		t.cells.row(cells, k)
		for across, cell := range cells {
			c := t.major.At(k, across)
			if cell > plinkMissing+1 || c[Rows] == 0 || c[Columns] < first {
				continue
			}
			text, _ := t.textOf(cell)
			if x, _ := t.number(cell); x == plinkMissing || text == "NONE" { // x is NaN with an error
				t.setCell(c, emptyCell)
				coded[c[Columns]] = true
			} else if math.Abs(x-plinkMissing) <= 1 {
				near[c[Columns]] = true
			}
		}
	}
	var doubtful []string
	for j := range coded {
		if coded[j] && near[j] {
			doubtful = append(doubtful, t.Text(Cell{0, j}))
		}
	}
	if doubtful != nil {
		t.Warnings = append(t.Warnings, fmt.Sprintf("-9 is read as missing, as PLINK reads it, though other values of %s lie close to it; if it is a measurement, rename the IID column",
			words.Some(doubtful)))
	}
}

// CodesCases tells whether a column of a PLINK file holds cases as 2 and
// controls as 1, and no other value but 0. As an outcome, its 0 then means
// missing. As a covariate it does not.
func (t *Table) CodesCases(j int) bool {
	cases := false
	for i := 1; i < t.Len(Rows) && t.plink; i++ {
		x, err := t.Number(Cell{i, j})
		if err != nil || !math.IsNaN(x) && x != 0 && x != 1 && x != 2 {
			return false
		}
		cases = cases || x == 2
	}
	return cases
}

// trawNames start the header of a .traw file, whose other columns are samples.
var trawNames = []string{"CHR", "SNP", "(C)M", "POS", "COUNTED", "ALT"}

// settleTraw marks a .traw file. It names its samples FID_IID, and either part
// may hold an underscore, so each likely reading of the IIDs becomes a row.
func settleTraw(l *layout, t *Table) {
	first := len(trawNames)
	if len(l.header) <= first || !slices.Equal(l.header[:first], trawNames) {
		return
	}
	for _, skipped := range []func(parts int) int{
		func(parts int) int { return parts / 2 }, // FID is a copy of IID
		func(parts int) int { return min(parts-1, 1) },
		func(parts int) int { return parts - 1 },
	} {
		row := make([]string, first, len(l.header))
		for _, name := range l.header[first:] {
			parts := strings.Split(name, "_")
			row = append(row, strings.Join(parts[skipped(len(parts)):], "_"))
		}
		repeats := func(other []string) bool { return slices.Equal(other[first:], row[first:]) }
		if distinct(row[first:]) && !repeats(l.header) && !slices.ContainsFunc(l.annotations, repeats) {
			row[0], row[1] = "IID", "IID"
			l.annotations = append(l.annotations, row)
		}
	}
	t.settleLayout("PLINK .traw, "+t.Format, Columns, [2]int{1 + len(l.annotations), first})
	t.NameColumn = 1
	l.check = func(t *Table) error {
		t.alleles = make([]Alleles, t.Len(Rows))
		for i := t.Leading[Rows]; i < len(t.alleles); i++ {
			t.alleles[i] = Alleles{t.Text(Cell{i, first - 2}), t.Text(Cell{i, first - 1})}
		}
		return nil
	}
}
