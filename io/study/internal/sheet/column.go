package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Column is one variable of a joined sheet. Its methods take samples' places
// there. The zero Column is one that is not in use.
type Column struct {
	Sheet *Sheet
	Variable
	// labelled is set if each value is a code with a label, as in SPSS.
	labelled bool
	// zeroIsMissing is set for cases and controls as PLINK codes them.
	zeroIsMissing bool
}

// ColumnOf returns a variable's column.
func (s *Sheet) ColumnOf(v Variable) Column {
	c := Column{Sheet: s, Variable: v, labelled: s.Along == table.Rows && s.FullyLabelled(v.Index)}
	if c.labelled {
		s.cautions = append(s.cautions, c.labelCautions()...)
	}
	return c
}

// labelCautions tells of the labels in use that several codes share, or that seem to mean a missing value.
func (c Column) labelCautions() (list []warning.Warning) {
	used := map[string]bool{}
	for _, at := range c.Sheet.Places() {
		used[c.Code(at)] = true
	}
	labels := slices.DeleteFunc(slices.Clone(c.Sheet.ValueLabels[c.Index]), func(l table.ValueLabel) bool { return !used[l.Code] })
	codes := map[string][]string{}
	for _, l := range labels {
		codes[label.Key(l.Label)] = append(codes[label.Key(l.Label)], l.Code)
	}
	for _, l := range labels {
		if shared := codes[label.Key(l.Label)]; len(shared) > 1 && shared[0] == l.Code {
			list = append(list, SharedLabel{c.Sheet.Path, c.Name, l.Label, shared})
		}
		if table.IsMissing(l.Label) {
			list = append(list, LabelKept{c.Sheet.Path, c.Name, l})
		}
	}
	return list
}

// AsStatus returns the column as it reads when it tells cases from controls.
func (c Column) AsStatus() Column {
	c.zeroIsMissing = c.InUse() && c.Sheet.Along == table.Rows && c.Sheet.CodesCases(c.Index)
	return c
}

// Has tells whether Lookup finds a variable of the sheet.
func (s *Sheet) Has(name string) bool { return name != "" && Lookup(s.Variables(), name) >= 0 }

// Column finds the variable that a flag names.
func (s *Sheet) Column(name, flag string) (Column, error) {
	variables := s.Variables()
	k := Lookup(variables, name)
	if k < 0 && s.NamesSupplied {
		k = slices.IndexFunc(variables, func(v Variable) bool { return strings.EqualFold(name, fmt.Sprint("V", v.Index+1)) })
	}
	if k < 0 {
		return Column{}, fmt.Errorf("%s has no %v %q for %s; it has %s", s.Path, s.Along.Other(), name, flag, cmp.Or(words.UpTo(20, Names(s.OutcomeVariables())), "only IDs"))
	}
	v := variables[k]
	if twin := v.Name + CopyMark + "2"; slices.Contains(s.Renamed, twin) && !s.sameCells(v, variables[Lookup(variables, twin)]) {
		return Column{}, fmt.Errorf("%s has two %vs called %q, which differ; rename one", s.Path, s.Along.Other(), v.Name)
	}
	return s.ColumnOf(v), nil
}

func (s *Sheet) sameCells(a, b Variable) bool {
	return !slices.ContainsFunc(s.Places(), func(k int) bool { return s.Text(s.Along.At(k, a.Index)) != s.Text(s.Along.At(k, b.Index)) })
}

// InUse is false for the zero Column.
func (c Column) InUse() bool { return c.Sheet != nil }

func (c Column) cell(at int) table.Cell {
	own := c.Sheet.Along.At(at, c.Index)
	if other, merged := c.Sheet.StandIns[own]; merged {
		return other
	}
	return own
}

// Code returns a cell as it is stored.
func (c Column) Code(at int) string {
	if at < 0 { // the sample is not in the sheet
		return ""
	}
	return c.Sheet.Text(c.cell(at))
}

// Text returns a cell's label, if the column has them, and otherwise its Code.
func (c Column) Text(at int) string {
	if c.labelled && at >= 0 {
		return c.Sheet.Label(c.cell(at))
	}
	return c.Code(at)
}

// Texts returns the Text of each cell.
func (c Column) Texts(places []int) (texts []string) {
	for _, at := range places {
		texts = append(texts, c.Text(at))
	}
	return texts
}

// levels orders the column's classes, if its file does.
func (c Column) levels() (levels []string) {
	if c.Sheet.Along != table.Rows {
		return nil
	}
	if !c.labelled {
		return c.Sheet.Levels[c.Index]
	}
	for _, l := range c.Sheet.ValueLabels[c.Index] {
		levels = append(levels, l.Label)
	}
	return levels
}

// IsFactor tells whether the file says that the values are classes, even if they are numbers.
func (c Column) IsFactor() bool { return c.levels() != nil }

// IsNumeric tells whether the column holds numbers, perhaps with a few slips.
func (c Column) IsNumeric(places []int) bool {
	numbers, texts := 0, 0
	for _, at := range places {
		if x, err := c.Sheet.Number(c.cell(at)); c.Sheet.IsText(c.cell(at)) || (x == 0 || x == 1) && isLogical(c.Code(at)) {
			texts++
		} else if err != nil || !math.IsNaN(x) {
			numbers++
		}
	}
	return numbers > 0 && texts <= max(numbers/4, 1) && texts < numbers
}

func isLogical(text string) bool {
	return strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
}

// Missing returns a test for the cells that have no value. Nor has the place −1.
func (c Column) Missing() func(at int) bool {
	places := c.Sheet.Places()
	numeric := !c.labelled && c.IsNumeric(places)
	signs := !numeric && slices.ContainsFunc(places, func(at int) bool { return c.Text(at) == "+" })
	return func(at int) bool {
		if at < 0 || c.labelled { // a code is missing only if its file says so, whatever its label
			return at < 0 || c.Code(at) == ""
		}
		if !numeric {
			text := c.Text(at)
			return table.IsMissing(text) || text == "-" && !signs
		}
		x, err := c.Sheet.Number(c.cell(at))
		return err == nil && (math.IsNaN(x) || x == 0 && c.zeroIsMissing)
	}
}

// ErrorAt says where a cell's fault is.
func (c Column) ErrorAt(at int, err error) error {
	return fmt.Errorf("%s, %s (%s): %w", c.Sheet.Path, c.Sheet.Place(c.cell(at)), c.Name, err)
}

// Numbers returns the cells as numbers, or nil if the column is not in use.
func (c Column) Numbers(places []int) ([]float64, error) {
	if !c.InUse() {
		return nil, nil
	}
	values := make([]float64, len(places))
	for i, at := range places {
		var err error
		if values[i], err = c.Sheet.Number(c.cell(at)); err != nil {
			return nil, c.ErrorAt(at, err)
		}
	}
	return values, nil
}

// Values sorts the cells into classes.
func (c Column) Values(places []int) label.Values {
	values := label.Classify(c.Texts(places), c.levels())
	if c.labelled {
		for i, k := range values.Of {
			values.Classes[k].Code = c.Code(places[i])
		}
	}
	return values
}
