package sheet

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/table"
)

// Variable is a row or a column that crosses the samples.
type Variable struct {
	Index int
	// Name is distinct among its sheet's variables.
	Name string
	Kind Kind
	// Named is set by Select, if a pattern is the variable's own name.
	Named bool
	// odd is set if its name is unlike those of its table's measurements.
	odd bool
}

// Kind is what a variable may serve as.
type Kind uint8

// The kinds.
const (
	Value Kind = iota
	// Annotation describes the samples: a possible outcome, but no feature.
	Annotation
	// Identifier is IDs, row numbers or a total.
	Identifier
	// Bookkeeping is what a known layout writes beside its measurements. It is a feature only if it is asked for.
	Bookkeeping
)

// CopyMark starts the number of a repeated name's later copies, and of a blank name.
const CopyMark = "#"

// Variables lists a joined sheet's variables.
func (s *Sheet) Variables() []Variable {
	if s.listed != nil {
		return s.listed
	}
	across, first, nameAt := s.Along.Other(), 0, -1
	if s.Along == table.Columns {
		nameAt = s.LabelColumn()
		if s.HasHeader && !s.isHeadedByClasses(nameAt) {
			first = 1
		}
	} else if s.HasHeader {
		nameAt = 0
	}
	if k := s.describerCalled(s.namesIn); k >= 0 {
		nameAt = k
	}
	var pedigree []int
	if s.Along == table.Rows && s.HoldsView() {
		pedigree = s.Pedigree()
	}
	total := s.Len(across)
	s.listed = make([]Variable, 0, total)
	for index := first; index < total; index++ {
		v := Variable{Index: index}
		if nameAt >= 0 {
			v.Name = s.Text(s.Along.At(nameAt, index))
		}
		if s.namesIn != "" && s.Along == table.Rows && (v.Name == "" || index < s.Leading[table.Columns]) {
			v.Name = s.heading(index)
		}
		if v.Name == "" && s.Along == table.Columns && s.Leading[table.Columns] > 1 && table.NamesIDs(s.heading(1)) {
			v.Name = s.Text(table.Cell{index, 1}) // cBioPortal has genes with a number, but no symbol
		}
		if v.Name == "" && index == total-1 && s.Along == table.Columns && totalName.MatchString(s.Text(table.Cell{index, 0})) {
			v.Name = s.Text(table.Cell{index, 0})
		}
		if v.Name == "" && s.isSpare(across, index) {
			continue
		}
		if v.Kind = s.kindOf(v, total); v.Kind == Value && slices.Contains(pedigree, index) {
			v.Kind = Annotation
		}
		s.listed = append(s.listed, v)
	}
	if s.HoldsView() {
		s.markRowsAboveIDs(s.listed)
		s.markBookkeeping(s.listed)
	}
	s.Renamed = nameVariables(s.listed, !s.HasHeader && s.Along == table.Rows)
	return s.listed
}

// describerCalled finds a leading row or column that describes the variables, or returns −1.
func (s *Sheet) describerCalled(name string) int {
	if name == "" {
		return -1
	}
	return slices.IndexFunc(Describers(s.Table), NameSet([]string{name}))
}

// Describers names the rows or columns that a table's format gives to describing its features.
func Describers(t *table.Table) (names []string) {
	for k := 0; t.SamplesKnown && k < t.Leading[t.Samples]; k++ {
		names = append(names, t.Text(t.Samples.At(k, 0)))
	}
	return names
}

func (s *Sheet) kindOf(v Variable, total int) Kind {
	switch edge := table.AtEdge(v.Index, total); {
	case s.isIDs(v):
		return Identifier
	case s.Along == table.Rows && edge && (table.NamesIDs(v.Name) || s.IsRowNumbers(v.Index)):
		return Identifier
	case s.Along == table.Rows && (v.Index == 0 && s.HoldsView() && s.leadsWithLabels() || s.isOldRowNumbers(v.Index)):
		return Identifier
	case v.Index < s.Leading[s.Along.Other()], s.Along == table.Columns && s.HasHeader && v.Index == 0:
		return Annotation
	case v.Index == total-1 && s.HoldsView() && totalName.MatchString(v.Name):
		return Identifier
	}
	return Value
}

// isHeadedByClasses tells whether the header, above samples, is a named row of classes and not IDs, as in LEfSe's input.
func (s *Sheet) isHeadedByClasses(nameAt int) bool {
	p := s.profileOf(table.Columns, s.Places(), 0)
	return s.HoldsOutcome() && (s.IDs == nil || !s.IDs.IsHeader()) && nameAt >= 0 && s.heading(nameAt) != "" && p.distinct > 1 && !p.mostlyDistinct()
}

func (s *Sheet) isIDs(v Variable) bool { return s.IDs != nil && v.Index == s.IDs.Index }

// leadsWithLabels tells whether the first column, though not used as IDs, is
// row names or a count of the rows.
func (s *Sheet) leadsWithLabels() bool {
	rowNames := s.Len(table.Columns) > 1 && s.heading(0) == "" && s.heading(1) != "" && s.profileOf(table.Rows, s.Places(), 0).serial()
	return rowNames || len(s.Places()) > 5 && s.countsRows(0)
}

// isOldRowNumbers tells whether a column, just before the IDs, is row numbers
// that a sort or a filter has left out of step.
func (s *Sheet) isOldRowNumbers(j int) bool {
	return s.IDs != nil && j == s.IDs.Index-1 && s.couldNumberRows(j)
}

// nameVariables makes the names distinct, and returns the new ones. Where no
// value has a name they become V1, V2 and so on, as in R: in a table without a
// header the IDs count too, so that V3 is the file's third column.
func nameVariables(variables []Variable, headerless bool) (renamed []string) {
	anonymous := !slices.ContainsFunc(variables, func(v Variable) bool { return v.Kind == Value && v.Name != "" })
	copies, mayRepeat := map[string]int{}, possibleRepeats(variables)
	var pending []*Variable
	for k := range variables {
		v := &variables[k]
		if v.Name == "" && v.Kind == Identifier {
			continue
		}
		// Of what may be a million names, only those are noted that another has, or could be given.
		if v.Name != "" && !anonymous && !mayRepeat[k] && !strings.Contains(v.Name, CopyMark) {
			continue
		}
		known := len(copies)
		if v.Name != "" {
			copies[v.Name] = 1
		}
		if len(copies) == known {
			pending = append(pending, v)
		}
	}
	for _, v := range pending {
		own, stem := v.Name, v.Name+CopyMark
		if own == "" && anonymous {
			stem = "V"
			if headerless {
				copies[own] = v.Index
			}
		} else if own == "" {
			stem = "unnamed" + CopyMark
		}
		for v.Name == "" || copies[v.Name] > 0 {
			copies[own]++
			v.Name = stem + strconv.Itoa(copies[own])
		}
		copies[v.Name] = 1
		if stem != "V" && v.Kind == Value {
			renamed = append(renamed, v.Name)
		}
	}
	return renamed
}

// possibleRepeats marks every variable whose name is repeated, and few others.
func possibleRepeats(variables []Variable) []bool {
	seed, buckets := maphash.MakeSeed(), make([]uint32, len(variables))
	counts := make([]uint8, 4<<bits.Len(uint(len(variables))))
	for k, v := range variables {
		buckets[k] = uint32(maphash.String(seed, v.Name)) & uint32(len(counts)-1)
	}
	for _, b := range buckets { // in a loop so short, many reads from memory are under way at once
		counts[b] = min(counts[b]+1, 2)
	}
	marks := make([]bool, len(variables))
	for k, b := range buckets {
		marks[k] = counts[b] > 1
	}
	return marks
}

// Names lists the names of those variables that have one.
func Names(variables []Variable) []string {
	names := make([]string, 0, len(variables))
	for _, v := range variables {
		if v.Name != "" {
			names = append(names, v.Name)
		}
	}
	return names
}

// Lookup finds a name among variables: exactly, or else as the only one that
// differs in case or as R would change it. It returns −1 if there is none.
func Lookup(variables []Variable, name string) int {
	name = table.Clean(name)
	if k := slices.IndexFunc(variables, func(v Variable) bool { return v.Name == name }); k >= 0 || name == "" {
		return k
	}
	key, found := label.PlainName(name), -1
	for k, v := range variables {
		if label.PlainName(v.Name) == key {
			if found >= 0 {
				return -1
			}
			found = k
		}
	}
	return found
}

// OutcomeVariables lists the variables that could be the outcome.
func (s *Sheet) OutcomeVariables() []Variable {
	want := Value
	if slices.ContainsFunc(s.Variables(), func(v Variable) bool { return v.Kind == Annotation }) {
		want = Annotation
	}
	return slices.DeleteFunc(slices.Clone(s.Variables()), func(v Variable) bool { return v.Kind != want && v.Kind != Bookkeeping })
}

// OrientByNames settles which way the samples run from where the wanted
// variables' names are, if they are along just one edge.
func (s *Sheet) OrientByNames(wanted func(name string) bool) {
	if len(s.Axes) == 1 {
		return
	}
	var found [2]int
	for j := range s.Len(table.Columns) {
		if wanted(s.Text(table.Cell{0, j})) {
			found[table.Rows]++
		}
	}
	for i, names := 0, s.LabelColumn(); i < s.Len(table.Rows) && names >= 0; i++ {
		if wanted(s.Text(table.Cell{i, names})) {
			found[table.Columns]++
		}
	}
	for _, along := range s.Axes {
		if found[along] > 2*found[along.Other()] {
			// Numbers can be names too, if enough of them are.
			s.Axes, s.HasHeader = []table.Axis{along}, s.HasHeader || along == table.Rows
		}
	}
}

// NameSet tests names as Lookup does.
func NameSet(names []string) func(string) bool {
	keys := map[string]bool{}
	for _, name := range names {
		keys[label.PlainName(strings.TrimSpace(name))] = name != ""
	}
	return func(name string) bool { return keys[label.PlainName(name)] }
}
