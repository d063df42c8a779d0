package study

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// features is one view on its way from a sheet to a matrix.
type features struct {
	view      engine.View
	sheet     *sheet
	variables []variable
	// annotations names the selected variables that turned out to be no features.
	annotations []string
	columns     [][]float64
}

// chooseFeatures applies a view's selection, and sets annotations apart.
func chooseFeatures(v engine.View, s *sheet, patterns []string) (*features, error) {
	selected, err := s.selectVariables(patterns, "--"+role(v).prefix()+"-columns")
	if err != nil {
		return nil, err
	}
	f := &features{view: v, sheet: s, variables: make([]variable, 0, len(selected))}
	for _, found := range selected {
		if found.kind == valueVariable {
			f.variables = append(f.variables, found)
		} else if found.name != "" && (s.ids == nil || found.index != s.ids.index) {
			f.annotations = append(f.annotations, found.name)
		}
	}
	return f, nil
}

// exclude takes out the columns that the outcome table supplies. In another
// file, a namesake goes only if it holds the same values: a gene's expression
// may well predict its protein.
func (f *features) exclude(columns []column, r *roster) {
	for _, c := range columns {
		k := slices.IndexFunc(f.variables, func(v variable) bool {
			return v.name == c.name || c.sheet != f.sheet && strings.EqualFold(v.name, c.name)
		})
		if k < 0 {
			continue
		}
		own := column{f.sheet, f.variables[k]}
		if c.sheet != f.sheet && slices.ContainsFunc(r.samples, func(s sample) bool {
			return s.at[f.view] >= 0 && s.at[outcomeRole] >= 0 && classKey(own.text(s.at[f.view])) != classKey(c.text(s.at[outcomeRole]))
		}) {
			continue
		}
		if f.variables = slices.Delete(f.variables, k, k+1); c.sheet != f.sheet {
			r.warnf("%v: left out %s, which is a copy of that column of %s", f.view, own.name, c.sheet.path)
		}
	}
}

func (f *features) emptyError() error {
	s := f.sheet
	if s.Leading[table.Rows] == s.Len(table.Rows) {
		return fmt.Errorf("%s describes its samples, but has no values; give it as the outcome table, and its supplementary matrix as %v", s.path, f.view)
	}
	return fmt.Errorf("%s has no features for %v: it holds only IDs, annotations or the outcome", s.path, f.view)
}

// takeFeatures moves views' numbers out of their one sheet, which is then spent.
// Variables that are all text become annotations.
func takeFeatures(ctx context.Context, views []*features, places []int, ids []string, r *roster) error {
	s := views[0].sheet
	var indices []int
	for _, f := range views {
		for _, v := range f.variables {
			indices = append(indices, v.index)
		}
	}
	columns, faults, err := s.Take(ctx, s.along, places, indices)
	if err != nil {
		return err
	}
	start := 0
	for _, f := range views {
		end := start + len(f.variables)
		f.columns = columns[start:end:end]
		own := map[int]table.Fault{}
		for k, fault := range faults {
			if k >= start && k < end {
				own[k-start] = fault
			}
		}
		if err := f.settle(own, places, ids, r); err != nil {
			return err
		}
		start = end
	}
	return nil
}

// settle deals with the features that hold text.
func (f *features) settle(faults map[int]table.Fault, places []int, ids []string, r *roster) error {
	s := f.sheet
	var texts []string
	for _, k := range slices.Sorted(maps.Keys(faults)) {
		fault, name := faults[k], f.variables[k].name
		// One sample cannot show that a whole column is text.
		if !fault.AllText || len(faults) == len(f.variables) || len(places) < 2 {
			return fmt.Errorf("%s, %s (%s, sample %s): %w", s.path, s.Place(fault.Cell), name, ids[slices.Index(places, fault.Cell[s.along])], fault.Err)
		}
		texts = append(texts, name)
	}
	if len(texts) == 0 {
		return nil
	}
	r.warnf("%v: left out %s of text: %s", f.view, words.Count(len(texts), s.along.Other().String()), words.Some(texts))
	f.annotations = append(f.annotations, texts...)
	kept := 0
	for k := range f.variables {
		if _, text := faults[k]; !text {
			f.variables[kept], f.columns[kept], kept = f.variables[k], f.columns[k], kept+1
		}
	}
	f.variables, f.columns = f.variables[:kept], f.columns[:kept]
	return nil
}

// bySheet groups views that come from the same table.
func bySheet(views [2]*features) (groups [][]*features) {
	if views[0] != nil && views[1] != nil && views[0].sheet == views[1].sheet {
		return [][]*features{views[:]}
	}
	for _, f := range views {
		if f != nil {
			groups = append(groups, []*features{f})
		}
	}
	return groups
}
