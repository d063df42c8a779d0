package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// variable is a row or a column that crosses the samples.
type variable struct {
	index int
	// name is distinct among its sheet's variables.
	name string
	kind variableKind
}

type variableKind uint8

const (
	valueVariable variableKind = iota
	// describingVariable is a sample annotation: a possible outcome, but no feature.
	describingVariable
	// idVariable is IDs, row numbers or a total.
	idVariable
)

// copyMark starts the number of a repeated name's later copies, and of a blank name.
const copyMark = "#"

// variables lists a joined sheet's variables.
func (s *sheet) variables() []variable {
	if s.listed != nil {
		return s.listed
	}
	across, first, nameAt := s.along.Other(), 0, -1
	if s.along == table.Columns {
		nameAt = s.labelColumn()
		if s.header {
			first = 1
		}
	} else if s.header {
		nameAt = 0
	}
	var pedigree []int
	if s.along == table.Rows && s.holdsView() {
		pedigree = s.Pedigree()
	}
	total := s.Len(across)
	s.listed = make([]variable, 0, total)
	for index := first; index < total; index++ {
		v := variable{index: index}
		if nameAt >= 0 {
			v.name = s.Text(s.along.At(nameAt, index))
		}
		if v.name == "" && s.along == table.Columns && s.Leading[table.Columns] > 1 && table.NamesIDs(s.heading(1)) {
			v.name = s.Text(table.Cell{index, 1}) // cBioPortal has genes with a number, but no symbol
		}
		if v.name == "" && s.isSpare(across, index) {
			continue
		}
		if v.kind = s.kindOf(v, total); v.kind == valueVariable && slices.Contains(pedigree, index) {
			v.kind = describingVariable
		}
		s.listed = append(s.listed, v)
	}
	s.renamed = nameVariables(s.listed, !s.header && s.along == table.Rows)
	return s.listed
}

func (s *sheet) kindOf(v variable, total int) variableKind {
	switch edge := table.AtEdge(v.index, total); {
	case s.ids != nil && v.index == s.ids.index:
		return idVariable
	case s.along == table.Rows && edge && (table.NamesIDs(v.name) || s.isRowNumbers(v.index)):
		return idVariable
	case s.along == table.Rows && (v.index == 0 && s.holdsView() && s.leadsWithLabels() || s.isOldRowNumbers(v.index)):
		return idVariable
	case v.index < s.Leading[s.along.Other()]:
		return describingVariable
	case edge && counterName.MatchString(v.name), v.index == total-1 && s.holdsView() && totalName.MatchString(v.name):
		return idVariable
	}
	return valueVariable
}

// leadsWithLabels tells whether the first column, though not used as IDs, is
// row names or a count of the rows.
func (s *sheet) leadsWithLabels() bool {
	rowNames := s.Len(table.Columns) > 1 && s.heading(0) == "" && s.heading(1) != "" && s.profileOf(table.Rows, s.samples(), 0).serial()
	return rowNames || len(s.samples()) > 5 && s.countsRows(0)
}

// isOldRowNumbers tells whether a column, just before the IDs, is row numbers
// that a sort or a filter has left out of step.
func (s *sheet) isOldRowNumbers(j int) bool {
	return s.ids != nil && j == s.ids.index-1 && s.couldNumberRows(j)
}

// nameVariables makes the names distinct, and returns the new ones. Where no
// value has a name they become V1, V2 and so on, as in R: in a table without a
// header the IDs count too, so that V3 is the file's third column.
func nameVariables(variables []variable, headerless bool) (renamed []string) {
	anonymous := !slices.ContainsFunc(variables, func(v variable) bool { return v.kind == valueVariable && v.name != "" })
	copies := make(map[string]int, len(variables))
	var pending []*variable
	for k := range variables {
		v := &variables[k]
		if v.name == "" && v.kind == idVariable {
			continue
		}
		if v.name == "" || copies[v.name] > 0 {
			pending = append(pending, v)
		} else {
			copies[v.name] = 1
		}
	}
	for _, v := range pending {
		own, stem := v.name, v.name+copyMark
		if own == "" && anonymous {
			stem = "V"
			if headerless {
				copies[own] = v.index
			}
		} else if own == "" {
			stem = "unnamed" + copyMark
		}
		for v.name == "" || copies[v.name] > 0 {
			copies[own]++
			v.name = stem + strconv.Itoa(copies[own])
		}
		copies[v.name] = 1
		if stem != "V" && v.kind == valueVariable {
			renamed = append(renamed, v.name)
		}
	}
	return renamed
}

func namesOf(variables []variable) []string {
	names := make([]string, 0, len(variables))
	for _, v := range variables {
		if v.name != "" {
			names = append(names, v.name)
		}
	}
	return names
}

// lookup finds a name among variables: exactly, or else as the only one that
// differs in case or as R would change it. It returns −1 if there is none.
func lookup(variables []variable, name string) int {
	name = table.Clean(name)
	if k := slices.IndexFunc(variables, func(v variable) bool { return v.name == name }); k >= 0 || name == "" {
		return k
	}
	key, found := plainName(name), -1
	for k, v := range variables {
		if plainName(v.name) == key {
			if found >= 0 {
				return -1
			}
			found = k
		}
	}
	return found
}

// column finds the variable that a flag names.
func (s *sheet) column(name, flag string) (column, error) {
	variables := s.variables()
	k := lookup(variables, name)
	if k < 0 {
		return column{}, fmt.Errorf("%s has no %v %q for %s; it has %s", s.path, s.along.Other(), name, flag, cmp.Or(words.UpTo(20, namesOf(s.outcomeVariables())), "only IDs"))
	}
	v := variables[k]
	if twin := v.name + copyMark + "2"; slices.Contains(s.renamed, twin) && !s.sameCells(v, variables[lookup(variables, twin)]) {
		return column{}, fmt.Errorf("%s has two %vs called %q, which differ; rename one", s.path, s.along.Other(), v.name)
	}
	return column{s, v}, nil
}

func (s *sheet) sameCells(a, b variable) bool {
	return !slices.ContainsFunc(s.samples(), func(k int) bool { return s.Text(s.along.At(k, a.index)) != s.Text(s.along.At(k, b.index)) })
}

// outcomeVariables lists the variables that could be the outcome.
func (s *sheet) outcomeVariables() []variable {
	want := valueVariable
	if slices.ContainsFunc(s.variables(), func(v variable) bool { return v.kind == describingVariable }) {
		want = describingVariable
	}
	return slices.DeleteFunc(slices.Clone(s.variables()), func(v variable) bool { return v.kind != want })
}

// orientByNames settles which way the samples run from where the wanted
// variables' names are, if they are along just one edge.
func (s *sheet) orientByNames(wanted func(name string) bool) {
	if len(s.axes) == 1 {
		return
	}
	var found [2]int
	for j := range s.Len(table.Columns) {
		if wanted(s.Text(table.Cell{0, j})) {
			found[table.Rows]++
		}
	}
	for i, label := 0, s.labelColumn(); i < s.Len(table.Rows) && label >= 0; i++ {
		if wanted(s.Text(table.Cell{i, label})) {
			found[table.Columns]++
		}
	}
	for _, along := range s.axes {
		if found[along] > 2*found[along.Other()] {
			// Numbers can be names too, if enough of them are.
			s.axes, s.header = []table.Axis{along}, s.header || along == table.Rows
		}
	}
}

// nameSet tests names as lookup does.
func nameSet(names []string) func(string) bool {
	keys := map[string]bool{}
	for _, name := range names {
		keys[plainName(strings.TrimSpace(name))] = name != ""
	}
	return func(name string) bool { return keys[plainName(name)] }
}
