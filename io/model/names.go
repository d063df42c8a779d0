package model

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// nameIndex gives each name's column.
type nameIndex map[string]int

func indexNames(names []string) nameIndex {
	index := make(nameIndex, len(names))
	for j, name := range names {
		index[name] = j
	}
	return index
}

func (index nameIndex) absent(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { _, found := index[name]; return found })
}

// columns skips the names that are absent.
func (index nameIndex) columns(names []string) (columns []int) {
	for _, name := range names {
		if j, found := index[name]; found {
			columns = append(columns, j)
		}
	}
	return columns
}

// place puts one part of each term at its name's column.
func (index nameIndex) place(terms []term, part func(term) classTerm) (coefficients []engine.Coefficient) {
	for _, t := range terms {
		coefficients = append(coefficients, engine.Coefficient{
			Column: index[t.Name], Value: part(t).Coefficient, Scaled: part(t).Scaled, Mean: t.Mean, SD: t.SD, Low: t.Limits[0], High: t.Limits[1],
		})
	}
	slices.SortFunc(coefficients, func(a, b engine.Coefficient) int { return a.Column - b.Column })
	return coefficients
}

func listNames(names []string) string { return cmp.Or(words.UpTo(20, names), "none") }

func namesAt(columns []int, names []string) (picked []string) {
	for _, j := range columns {
		picked = append(picked, names[j])
	}
	return picked
}
