// Package reshape turns the tables that are not yet one matrix into one: long
// tables, and those with blocks of decorated sample names.
package reshape

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gpna/gpna/io/study/internal/decorated"
	"github.com/gpna/gpna/io/study/internal/long"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
)

// Shape is how a table became a matrix. It is zero if it was one.
type Shape struct {
	// Names has a long table's columns, or the column that was chosen to name the features.
	Names long.Names
	// Block is the samples' prefix and suffix, as a glob.
	Block string
}

// View is a view's table, and what is known of it.
type View struct {
	// Source is changed to the matrix.
	sheet.Source
	// Feature and Value name columns, as the user gave them.
	Feature, Value string
	// Columns is the user's selection. A glob that picks a block is changed to
	// the block's own, and Picked lists it too.
	Columns, Picked []string
	// Trained is the shape that a model's training table had.
	Trained Shape

	Shape Shape
	// Intensities is set if the table says that a 0 in it was not measured.
	Intensities bool
}

// Selection returns the patterns that pick features, not blocks.
func (v *View) Selection() []string {
	return slices.DeleteFunc(slices.Clone(v.Columns), func(glob string) bool { return slices.Contains(v.Picked, glob) })
}

// Tables is the tables of a study. A view that was not given has no table.
type Tables struct {
	Views   []View
	Outcome sheet.Source
}

// Join reshapes the tables, and calls join with them. Where only the other
// tables' IDs show that a header is decorated, join says so in its error, and is
// called again.
func (t *Tables) Join(join func(sources [sheet.Roles]sheet.Source) error) error {
	isListed := listedIn(t.Outcome.Table)
	if err := t.change(func(*View) bool { return true }, func(role sheet.Role, v *View, hasOutcome bool) error {
		return v.reshape(role, hasOutcome, isListed)
	}); err != nil {
		return err
	}
	for {
		var sources [sheet.Roles]sheet.Source
		for v, view := range t.Views {
			sources[v] = view.Source
		}
		sources[sheet.Outcome] = t.Outcome
		err := join(sources)
		header, ok := errors.AsType[*match.DecoratedHeader](err)
		if !ok {
			return err
		}
		from := header.Sheet.Table
		if err := t.change(func(v *View) bool { return v.Table == from }, func(role sheet.Role, v *View, _ bool) error {
			var blocks []decorated.Block
			for _, affix := range header.Affixes {
				if b := decorated.BlockOf(from, affix, header.Affixes); len(b.Columns) > 0 {
					blocks = append(blocks, b)
				}
			}
			return v.narrow(role, header.Sheet.LabelColumn(), blocks)
		}); err != nil {
			return err
		}
	}
}

// change applies a step to the chosen views. Those that had one table and take
// the same shape still share one, and so does the outcome.
func (t *Tables) change(chosen func(*View) bool, step func(role sheet.Role, v *View, hasOutcome bool) error) error {
	before, outcome := slices.Clone(t.Views), t.Outcome.Table
	for k := range t.Views {
		v, from := &t.Views[k], before[k].Table
		if from == nil || !chosen(v) {
			continue
		}
		if err := step(sheet.Role(k), v, from == outcome); err != nil {
			return fmt.Errorf("%s: %w", table.Clean(v.Path), err)
		}
		for earlier := range k {
			if before[earlier].Table == from && t.Views[earlier].Shape == v.Shape {
				v.Table = t.Views[earlier].Table
			}
		}
		if t.Outcome.Table == from && v.Table != from {
			if t.Outcome.Table = v.Table; v.Table.SampleTable != nil {
				t.Outcome.Table = v.Table.SampleTable
			}
		}
	}
	return nil
}

// listedIn returns what counts the names that are among the outcome table's values, as sample IDs are.
func listedIn(outcome *table.Table) func(names []string) int {
	values := sync.OnceValue(func() map[string]bool {
		const mostRows, mostColumns = 20_000, 64
		found := map[string]bool{}
		for i := 1; outcome != nil && i < min(outcome.Len(table.Rows), mostRows); i++ {
			for j := range min(outcome.Len(table.Columns), mostColumns) {
				found[outcome.Text(table.Cell{i, j})] = true
			}
		}
		return found
	})
	return func(names []string) int {
		return len(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" || !values()[name] }))
	}
}

func (v *View) reshape(role sheet.Role, hasOutcome bool, listed func([]string) int) error {
	if v.Value == "" && v.ID == "" && !hasOutcome && (v.Along == nil || *v.Along == table.Columns) {
		if report := decorated.Recognise(v.Table); report != nil {
			return v.readReport(role, report, listed)
		}
	}
	if name := cmp.Or(v.Feature, v.Trained.Names.Feature); v.Value == "" && name != "" && slices.ContainsFunc(sheet.Describers(v.Table), sheet.NameSet([]string{name})) {
		v.NamesIn, v.Shape.Names.Feature = name, name
		return nil
	}
	given := long.Names{Sample: v.ID, Feature: v.Feature, Value: v.Value}
	wide, err := long.Widen(v.Table, long.Options{Given: given, Preferred: v.Trained.Names, HasOutcome: hasOutcome,
		Flags: long.Names{Sample: role.Flag("id", ""), Feature: role.Flag("feature", ""), Value: role.Flag("value", "")}})
	switch {
	case wide == nil && err == nil:
		return v.followModel(role)
	case v.Feature == "" && v.Value == "" && !hasOutcome && listed(decorated.Header(v.Table)) > 2:
		return nil // its columns are samples, however its rows repeat
	case err != nil:
		return err
	}
	v.Table, v.ID, v.Shape.Names = wide.Table, "", wide.Names
	return nil
}

// followModel takes the block that a model was trained on, if the table has it.
func (v *View) followModel(role sheet.Role) error {
	affix, ok := decorated.ParseAffix(v.Trained.Block)
	if !ok {
		return nil
	}
	label := sheet.LabelColumnOf(v.Table)
	if b := decorated.BlockOf(v.Table, affix, nil); len(b.Columns) > 0 && label >= 0 && !slices.Contains(b.Columns, label) && v.ID == "" {
		return v.narrow(role, label, []decorated.Block{b})
	}
	return nil
}
