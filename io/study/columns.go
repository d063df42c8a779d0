package study

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/outcome"
	"github.com/gpna/gpna/io/study/internal/sheet"
)

// Use is what a study does with a column of the outcome table.
type Use int

// The uses. A column with several has the first.
const (
	Unused Use = iota
	AsID
	AsOutcome // the response, an event, or a time with its origin and entry
	AsCovariate
	AsStrata
	AsBatch
	AsOffset
	AsWeights
	AsLabel // one of Options.Labels
)

// Column is a column of the outcome table, with a value for each sample of the study.
type Column struct {
	Name string
	Use  Use
	// Numbers has NaN for a missing value. It is nil for text and factors.
	Numbers []float64
	// Level gives each sample's place in Levels, or −1 for a missing value. Text
	// and factors have them, and so do whole numbers, which may be codes.
	Levels []string
	Level  []int
}

// Text writes a sample's value, or "" if it is missing.
func (c Column) Text(sample int) string {
	switch {
	case c.Level != nil && c.Level[sample] >= 0:
		return c.Levels[c.Level[sample]]
	case c.Level != nil || math.IsNaN(c.Numbers[sample]):
		return ""
	}
	return strconv.FormatFloat(c.Numbers[sample], 'g', -1, 64)
}

// Column finds one of Columns by its name, as a flag does.
func (s *Study) Column(name string) (Column, bool) {
	variables := make([]sheet.Variable, len(s.Columns))
	for k, c := range s.Columns {
		variables[k].Name = c.Name
	}
	if k := sheet.Lookup(variables, name); k >= 0 {
		return s.Columns[k], true
	}
	return Column{}, false
}

// LeavingOut returns the subset that leaves out the samples with these IDs.
func (s *Study) LeavingOut(ids ...string) string {
	name, list := outcome.SampleName, strings.Join(ids, ",")
	if c, found := s.Column(name); found && c.Use != AsID {
		name = outcome.OnlySampleName
	}
	if slices.ContainsFunc(slices.Concat(s.Samples, ids), func(id string) bool { return strings.ContainsAny(id, `,"`) }) {
		quoted := make([]string, len(ids))
		for k, id := range ids {
			quoted[k] = `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
		}
		list = strings.Join(quoted, ",")
	}
	return name + string(label.IsNot) + list
}

// readColumns reads the outcome table's columns that are no features, while the sheet is whole.
func readColumns(y *sheet.Sheet, used outcome.Columns, views []*features.View, rows []int) (columns []Column) {
	// A table with more spare columns than this has features that were not selected.
	const mostUnused = 1000
	uses, isFeature := usesOf(y, used), map[int]bool{}
	for _, view := range views {
		if view.Sheet != y {
			continue
		}
		allText := view.IsAllText()
		for _, v := range view.Variables {
			isFeature[v.Index] = allText || v.Named || !view.StartsAsText(v)
		}
	}
	for _, v := range y.Variables() {
		if uses[v.Index] == Unused && (isFeature[v.Index] || len(columns) >= mostUnused) || v.Name == "" {
			continue
		}
		from := used.AsUsed(y.ColumnOf(v))
		if c, filled := readColumn(from, uses[v.Index], used.Lacking(from), rows); filled {
			columns = append(columns, c)
		}
	}
	return columns
}

func usesOf(y *sheet.Sheet, c outcome.Columns) map[int]Use {
	uses := map[int]Use{}
	byUse := [][]sheet.Column{AsOutcome: append(c.Own(), c.Origin, c.Entry), AsCovariate: c.Covariates, AsStrata: {c.Strata}, AsBatch: {c.Batch},
		AsOffset: {c.Offset}, AsWeights: {c.Weights}, AsLabel: c.Labels}
	for use, columns := range slices.Backward(byUse) {
		for _, column := range outcome.InUse(columns...) {
			uses[column.Index] = Use(use)
		}
	}
	if y.IDs != nil {
		uses[y.IDs.Index] = AsID
	}
	return uses
}

// readColumn takes a slip among numbers as missing, since no fit depends on it.
func readColumn(from sheet.Column, use Use, missing func(row int) bool, rows []int) (c Column, filled bool) {
	known := slices.DeleteFunc(sheet.Span(0, len(rows)), func(i int) bool { return missing(rows[i]) })
	c, cells := Column{Name: from.Name, Use: use}, engine.Pick(rows, known)
	if use != AsID && !from.IsFactor() && from.IsNumeric(cells) {
		c.Numbers = slices.Repeat([]float64{math.NaN()}, len(rows))
		for _, i := range known {
			if x, err := from.Numbers(rows[i : i+1]); err == nil {
				c.Numbers[i] = x[0]
			}
		}
	}
	if slices.ContainsFunc(c.Numbers, func(x float64) bool { return x != math.Trunc(x) && !math.IsNaN(x) }) {
		return c, true
	}
	var places []int
	if use == AsID { // whose spelling counts
		c.Levels, places = label.Enumerate(from.Texts(cells))
	} else {
		values := from.Values(cells)
		c.Levels, places = values.Classes.Labels(), values.Of
	}
	c.Level = slices.Repeat([]int{-1}, len(rows))
	for k, i := range known {
		c.Level[i] = places[k]
	}
	return c, len(known) > 0
}

// ownColumns lists the covariates and labels of a study that was built in memory.
func (s *Study) ownColumns() (columns []Column) {
	for j, name := range s.Covariates {
		columns = append(columns, Column{Name: name, Use: AsCovariate, Numbers: s.Data.Covariates.Column(j)})
	}
	for _, name := range slices.Sorted(maps.Keys(s.Labels)) {
		values := s.valuesOf(name)
		columns = append(columns, Column{Name: name, Use: AsLabel, Levels: values.Classes.Labels(), Level: values.Of})
	}
	return columns
}
