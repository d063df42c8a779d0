// Package known describes, as data, the layouts that portals and instruments
// export. A layout is told by its names alone, so it is still known after R or
// a spreadsheet has saved it again, in any format and either way round.
package known

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// Layout is what one kind of export holds beside its measurements.
type Layout struct {
	Name string
	// Signs must each match the name of a row or a column.
	Signs []Pattern

	// Leading starts the header of a matrix with samples in columns, and describes its features.
	Leading []string
	// Header is the label of the line that names the features, among several that
	// describe them. The line of the label Spare names the columns that it leaves blank.
	Header, Spare string
	// Names matches the heading of the column that names the features, which others may come before.
	Names Pattern
	// Long has the names that a long table's columns may have, the best first.
	Long Columns

	// Features matches the names of measurements. Whatever comes before the first
	// or after the last is bookkeeping. A layout without Signs is known by most names matching it.
	Features Pattern
	// Loose is set if measurements may have other names too. Of those, only rows above the first are left out, and the rest get a warning.
	Loose bool
	// Bookkeeping picks further variables that measure nothing of the subject.
	Bookkeeping []Rule
	// LastNote matches the last of the variables that come before the measurements.
	LastNote Pattern
	// Notes picks the rows or columns that stand among the samples, but describe the features.
	Notes []Rule
	// Wells picks the samples that are the laboratory's controls.
	Wells []Rule
}

// Columns names those of a long table.
type Columns struct {
	Sample, Feature, Value []string
	// Unassigned is set if some rows belong to no feature.
	Unassigned bool
}

// Rule picks the rows or columns whose entry in a Field matches Value. Without a Field, it tests their own names.
type Rule struct{ Field, Value Pattern }

// Pattern is a regular expression for a whole name. Letter case is ignored,
// and a space also stands for the _, . or nothing that other programs make of it.
type Pattern string

// Test returns the function that matches names. The empty Pattern matches none.
func (p Pattern) Test() func(name string) bool {
	if p == "" {
		return func(string) bool { return false }
	}
	return pattern.New(`^(?i:` + strings.ReplaceAll(string(p), " ", `[\s._]?`) + `)$`).MatchString
}

// Signed tells whether names hold all of the layout's Signs.
func (l *Layout) Signed(names []string) bool {
	return l.Signs != nil && !slices.ContainsFunc(l.Signs, func(sign Pattern) bool { return !slices.ContainsFunc(names, sign.Test()) })
}

// Fills tells whether several names, and most, are the Features of a layout that has no Signs.
func (l *Layout) Fills(names []string) bool {
	const several = 3
	if l.Signs != nil || l.Features == "" {
		return false
	}
	isFeature, count := l.Features.Test(), 0
	for k, name := range names {
		if isFeature(name) {
			count++
		} else if 2*(k+1-count) >= len(names) {
			return false
		}
	}
	return count >= several
}
