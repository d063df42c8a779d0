package features

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// term is a feature that stands for a variable of text. It has that variable's Index.
type term struct {
	sheet.Variable
	values []int8
}

// cellKind is what a cell's text says.
type cellKind int

const (
	missingCell cellKind = iota
	// signCell is "None" or "-": a class among words, and otherwise missing.
	signCell
	numberCell
	belowLimitCell
	wordCell
)

func (f *View) kindAt(v sheet.Variable, at int) cellKind {
	s := f.Sheet
	cell := s.Along.At(at, v.Index)
	if _, below := s.BelowLimit(cell); below {
		return belowLimitCell
	}
	switch x, err := s.Number(cell); {
	case s.IsText(cell):
		return wordCell
	case err != nil || !math.IsNaN(x):
		return numberCell
	case table.IsMissing(s.Text(cell)):
		return missingCell
	}
	return signCell
}

// firstKind is that of a variable's first number or word, in a view that has not been taken.
func (f *View) firstKind(v sheet.Variable) cellKind {
	for _, at := range f.Sheet.Places() {
		if kind := f.kindAt(v, at); kind == numberCell || kind == wordCell {
			return kind
		}
	}
	return missingCell
}

// StartsAsText tells whether a variable's first value is a word.
func (f *View) StartsAsText(v sheet.Variable) bool { return f.firstKind(v) == wordCell }

// IsAllText tells whether no variable starts with a number, and some with a word.
func (f *View) IsAllText() bool {
	return !slices.ContainsFunc(f.Variables, func(v sheet.Variable) bool { return f.firstKind(v) == numberCell }) &&
		slices.ContainsFunc(f.Variables, f.StartsAsText)
}

// textColumn is a variable's cells, for each sample.
type textColumn struct {
	// classes lists its values, and places has each sample's place among them, or −1.
	classes label.Classes
	places  []int
	// count is the number of cells of each kind.
	count [wordCell + 1]int
}

func (f *View) readText(v sheet.Variable, samples []match.Sample) (t textColumn) {
	c, kinds := f.Sheet.ColumnOf(v), map[string]cellKind{}
	var rows, cells []int
	for i, sample := range samples {
		at := sample.At[f.View]
		if at < 0 {
			continue
		}
		kind, seen := kinds[c.Code(at)]
		if !seen {
			kind = f.kindAt(v, at)
			kinds[c.Code(at)] = kind
		}
		if t.count[kind]++; kind != missingCell {
			rows, cells = append(rows, i), append(cells, at)
		}
	}
	if _, signs := kinds["+"]; !signs && kinds["-"] == signCell {
		isDash := func(k int) bool { return c.Code(cells[k]) == "-" }
		kept := slices.DeleteFunc(sheet.Span(0, len(rows)), isDash)
		rows, cells = engine.Pick(rows, kept), engine.Pick(cells, kept)
	}
	values := c.Values(cells)
	t.classes, t.places = values.Classes, slices.Repeat([]int{-1}, len(samples))
	for k, i := range rows {
		t.places[i] = values.Of[k]
	}
	return t
}

// recode gives each sample the value of its class.
func (t textColumn) recode(ofClass []int8) []int8 {
	values := make([]int8, len(t.places))
	for i, k := range t.places {
		if values[i] = engine.MissingByte; k >= 0 {
			values[i] = ofClass[k]
		}
	}
	return values
}

// CodeText makes terms of the variables of text that were asked for by name, or
// of all if the view has no numbers: counts of an allele, or a 0/1 term for each
// level but the first. It returns the levels by the variables' new names. Call it before Take.
func (f *View) CodeText(samples []match.Sample, renaming Renaming) (levelsOf map[string][]string, list warning.List, err error) {
	// A variable with more levels is more likely a note or a spoilt measurement.
	const mostUnasked = 10
	whole := f.IsAllText()
	var unasked []string
	f.Variables = slices.DeleteFunc(f.Variables, func(v sheet.Variable) bool {
		if !whole && !v.Named {
			return false
		}
		t, name := f.readText(v, samples), renaming.Of(v.Name)
		switch count, most := len(t.classes), max(len(samples)/2, 2); {
		case t.count[wordCell] <= t.count[numberCell] || !v.Named && t.count[numberCell] > 0:
			return false
		case f.countAllele(v, name, t, table.Alleles{}):
			return true
		case count > most && v.Named:
			err = cmp.Or(err, fmt.Errorf("%s: %s is text with %s for %s (%s), too many for 0/1 terms; pool them, or take it out of %s", f.Sheet.Path, v.Name,
				words.Count(count, "level"), words.Count(len(samples), "sample"), words.UpTo(3, t.classes.Labels()), sheet.Role(f.View).Flag("columns", "")))
			return false
		case count > min(most, mostUnasked) && !v.Named:
			return false
		case !v.Named:
			unasked = append(unasked, v.Name)
		}
		if levelsOf == nil {
			levelsOf = map[string][]string{}
		}
		levelsOf[name] = orderLevels(t.classes.Labels())
		f.addIndicators(v, name, t, levelsOf[name])
		return true
	})
	if unasked != nil {
		list.Add(warning.TextCoded{View: f.View, Names: unasked})
	}
	return levelsOf, list, err
}

// orderLevels puts an evident control first, as the reference.
func orderLevels(levels []string) []string {
	if len(levels) == 2 {
		if k, grounds := label.CaseOf(levels[0], levels[1]); k == 0 && grounds == label.Evident {
			slices.Reverse(levels)
		}
	}
	return levels
}

// TermNames names the terms of a variable with these levels. Yes and no make one of the variable's own name.
func TermNames(name string, levels []string) (names []string) {
	if len(levels) == 2 && label.IsFlag(levels[0]) && label.IsFlag(levels[1]) && label.SenseOf(levels[0]) < label.SenseOf(levels[1]) {
		return []string{name}
	}
	for _, level := range levels[min(1, len(levels)-1):] { // a single level is a constant term
		names = append(names, name+"="+level)
	}
	return names
}

// addIndicators adds a variable's terms. The samples of a class that is not among the levels are missing in all.
func (f *View) addIndicators(v sheet.Variable, name string, t textColumn, levels []string) (unseen []string) {
	names, places := TermNames(name, levels), make([]int, len(t.classes))
	for k, class := range t.classes {
		if places[k] = label.FindLevel(levels, class); places[k] < 0 {
			unseen = append(unseen, class.Label)
		}
	}
	f.variableOf[v.Index] = name
	for j, name := range names {
		ofClass := make([]int8, len(places))
		for k, place := range places {
			if place < 0 {
				ofClass[k] = engine.MissingByte
			} else if place == j+len(levels)-len(names) {
				ofClass[k] = 1
			}
		}
		f.terms = append(f.terms, term{sheet.Variable{Index: v.Index, Name: name}, t.recode(ofClass)})
	}
	return unseen
}

// CodeAsTrained is CodeText for new samples. names gives the model's name for
// each variable, and gains the terms' names.
func (f *View) CodeAsTrained(samples []match.Sample, names map[string]string, levelsOf map[string][]string, alleles map[string]table.Alleles) (list warning.List) {
	f.Variables = slices.DeleteFunc(f.Variables, func(v sheet.Variable) bool {
		name := names[v.Name]
		levels, trained := levelsOf[name], alleles[name]
		isText := (levels != nil || trained != table.Alleles{}) && f.StartsAsText(v)
		switch {
		case len(levels) == 0:
			return isText && f.countAllele(v, name, f.readText(v, samples), trained)
		case !isText && !f.Sheet.ColumnOf(v).IsFactor() && TermNames(name, levels)[0] == name:
			return false // 0 and 1 for no and yes
		}
		if unseen := f.addIndicators(v, name, f.readText(v, samples), levels); unseen != nil && !f.Optional[v.Index] {
			list.Add(warning.UnseenLevels{Column: v.Name, Unseen: unseen, Known: levels})
		}
		return true
	})
	for _, t := range f.terms {
		names[t.Name] = t.Name
	}
	return list
}

// placeTerms puts the terms among the features that have been taken, in file order.
func (f *View) placeTerms() {
	if f.terms == nil {
		return
	}
	for _, t := range f.terms {
		f.Variables, f.Columns, f.bytes = append(f.Variables, t.Variable), append(f.Columns, nil), append(f.bytes, t.values)
	}
	order := sheet.Span(0, len(f.Variables))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(f.Variables[a].Index, f.Variables[b].Index) })
	f.Variables, f.Columns, f.bytes, f.terms = engine.Pick(f.Variables, order), engine.Pick(f.Columns, order), engine.Pick(f.bytes, order), nil
}
