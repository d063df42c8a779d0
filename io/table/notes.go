package table

import (
	"math"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

const limitName = `(l?lod|l?loq|ldl|mdl|dl|ql|rl|lor|(the )?(detection|quantifi?(c|t)ation) limit|limit of (detection|quantifi?(c|t)ation))`

var (
	// belowNote is what laboratories write for a value that was too small to measure.
	belowNote = pattern.New(`(?i)^((<=?|≤|below|under) ?` + limitName + `|b\.?(d\.?l|l\.?d|l\.?q|q\.?l|loq|lod)\.?|l?lo[dq]|n\.?d\.?|not detected|non-?detect(ed)?|undetect(ed|able)|oor ?<|< ?(min|0))$`)
	aboveNote = pattern.New(`(?i)^((>=?|≥|above) ?(u?loq|ulod|max|\d[\d.,]*)|aloq|alq|oor ?>)$`)
	// genotypeCall is two bases, Illumina's A and B, or an insertion and a deletion.
	genotypeCall = pattern.New(`^([ACGT]|B|[DI])[/|:_ ]?([ACGT]|B|[DI])$`)
	noCall       = pattern.New(`^([-0N?.][/|:_ ]?[-0N?.]|NC|(?i:no ?call|undetermined))$`)
)

// BelowLimit tells whether a cell says that its value is below a detection
// limit, as "< LOD" and "<0.5" do. The limit is NaN if the cell does not state it.
func (t *Table) BelowLimit(c Cell) (limit float64, ok bool) {
	text, _ := t.textOf(t.cell(c))
	return t.style.belowLimit(text)
}

func (s numberStyle) belowLimit(text string) (limit float64, ok bool) {
	if text == "" || belowNote.MatchString(text) {
		return math.NaN(), text != ""
	}
	stated := strings.TrimLeft(text, "<=≤ ")
	if strings.HasPrefix(text, "<") || strings.HasPrefix(text, "≤") {
		if _, _, number := spelling(stated); number {
			limit, err := s.parse(stated)
			return limit, err == nil
		}
	}
	return math.NaN(), false
}

// SetNumber replaces a cell by a number, or empties it for NaN.
func (t *Table) SetNumber(c Cell, x float64) {
	if math.IsNaN(x) {
		x = emptyCell
	}
	t.setCell(c, x)
}

// Genotype returns the alleles of a call such as AG or A/G. They are empty for a failed call, such as -- or NN.
func Genotype(text string) (first, second string, ok bool) {
	if alleles := genotypeCall.FindStringSubmatch(text); alleles != nil {
		return alleles[1], alleles[2], true
	}
	return "", "", noCall.MatchString(text)
}
