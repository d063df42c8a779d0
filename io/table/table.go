// Package table turns a file's bytes into a grid of cells, whatever its format.
// It does not decide which way the samples run, unless the format does.
package table

import (
	"fmt"
	"math"
	"strconv"
)

// Axis is one of a table's two directions.
type Axis int

// The axes.
const (
	Rows Axis = iota
	Columns
)

// Other returns the axis that crosses this one.
func (a Axis) Other() Axis { return 1 - a }

// String returns "row" or "column".
func (a Axis) String() string { return [2]string{"row", "column"}[a] }

// Table is a rectangle of numbers and text. Row 0 is the header, if there is
// one. No text in it has control characters, or spaces at its ends.
type Table struct {
	// Format describes the file, such as "tab-separated text, gzip".
	Format string
	// Header is false if row 0 looks like data. Unless HeaderKnown is set, that
	// is a guess, which sample IDs may overrule.
	Header, HeaderKnown bool
	// NamesSupplied is set if the file has no header, and row 0 is its format's names for the columns.
	NamesSupplied bool
	// Samples is the axis along which the format lists samples, if SamplesKnown is set.
	Samples      Axis
	SamplesKnown bool
	// Leading counts the first rows and the first columns that the format gives
	// to names and annotations. It is zero where the format does not say.
	Leading [2]int
	// NameColumn is the leading column that names the rows, if there are leading columns.
	NameColumn int
	// Levels holds the levels of each column that was an R factor.
	Levels map[int][]string
	// ValueLabels holds the labels of each labelled column, in the order of
	// their codes. The cells keep the codes.
	ValueLabels map[int][]ValueLabel
	// SampleTable describes the samples, if this is the assay of a Bioconductor
	// experiment that was asked for as a whole.
	SampleTable *Table
	// AbsentIsZero is set if the format lists only the features that some sample has, as MAF does.
	AbsentIsZero bool
	// Warnings tell of any guess that a user should check.
	Warnings []string

	cells *grid
	// major is the axis whose entries are the rows of cells.
	major Axis
	texts [][]string // see textCell
	lines []int      // each row's line in the file; nil if it has no lines
	style numberStyle
	// firstColumn is the number of column 0 in a file without lines.
	firstColumn int
	alleles     []Alleles // by feature
	plink       bool      // it follows PLINK's codes

	origin      func(Cell) string         // Place, for a table that was gathered from another
	labelOfCode map[int]map[string]string // ValueLabels, for look-up
}

// A cell is a float64. An empty cell is a NaN, and so is text: the NaN's spare
// bits then say where the text is in Table.texts. That keeps a matrix at 8
// bytes a cell, wherever its labels turn out to be.
const (
	textTag   = 0x7ffc << 48
	indexBits = 26
)

var emptyCell = math.NaN()

func textCell(pool, index int) float64 {
	return math.Float64frombits(textTag | uint64(pool)<<indexBits | uint64(index))
}

func (t *Table) textOf(cell float64) (text string, ok bool) {
	bits := math.Float64bits(cell)
	if bits&textTag != textTag || bits>>63 != 0 {
		return "", false
	}
	bits &^= textTag
	return t.texts[bits>>indexBits][bits&(1<<indexBits-1)], true
}

// Len returns the number of rows or columns.
func (t *Table) Len(a Axis) int {
	if a == t.major {
		return t.cells.rows
	}
	return t.cells.cols
}

// Cell is a place in a table: its row and its column, from 0. An Axis indexes it.
type Cell [2]int

// At returns the place of entry k along an axis, and entry across along the other.
func (a Axis) At(k, across int) (c Cell) {
	c[a], c[a.Other()] = k, across
	return c
}

func (t *Table) cell(c Cell) float64 { return t.cells.at(c[t.major], c[t.major.Other()]) }

func (t *Table) setCell(c Cell, cell float64) { t.cells.set(c[t.major], c[t.major.Other()], cell) }

// blank empties the cells of one row or column that hold a code for a missing value.
func (t *Table) blank(a Axis, k int, code float64) {
	for across := 1; across < t.Len(a.Other()); across++ {
		if x, _ := t.Number(a.At(k, across)); x == code { // x is NaN with an error
			t.setCell(a.At(k, across), emptyCell)
		}
	}
}

// rename sets the name of column j.
func (t *Table) rename(j int, name string) {
	t.texts = append(t.texts, []string{name})
	c := Cell{0, j}
	t.cells.set(c[t.major], c[t.major.Other()], textCell(len(t.texts)-1, 0))
}

// Text returns a cell as text, which is "" for an empty one.
func (t *Table) Text(c Cell) string {
	cell := t.cell(c)
	if math.IsNaN(cell) {
		text, _ := t.textOf(cell)
		return text
	}
	return formatNumber(cell)
}

func formatNumber(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e18 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Number returns a cell as a number, which is NaN for a missing value. The
// error says what else the cell holds, but not where.
func (t *Table) Number(c Cell) (float64, error) { return t.number(t.cell(c)) }

func (t *Table) number(cell float64) (float64, error) {
	if text, ok := t.textOf(cell); ok {
		return t.style.parse(text)
	}
	return cell, nil
}

// IsText tells whether a cell holds neither a number nor a missing value.
func (t *Table) IsText(c Cell) bool {
	text, ok := t.textOf(t.cell(c))
	return ok && kindOf(text) == wordKind
}

// Place says where a cell is in its file, for an error.
func (t *Table) Place(c Cell) string {
	if t.origin != nil {
		return t.origin(c)
	}
	if t.lines == nil {
		// The names in row 0 and column 0 are not part of an R object.
		return fmt.Sprintf("row %d, column %d", c[Rows], c[Columns]+t.firstColumn)
	}
	return fmt.Sprintf("line %d, column %d", t.lines[c[Rows]], c[Columns]+1)
}
