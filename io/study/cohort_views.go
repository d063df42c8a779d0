package study

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// readViews fills in Views, Has and Absent.
func (c *Cohort) readViews(ctx context.Context, sheets [3]*sheet, o CohortOptions, columns []column, r *roster) error {
	var views [2]*features
	var names [2][]string // the sheet's own name for each wanted feature, or ""
	for _, v := range engine.Views() {
		if sheets[v] == nil {
			continue
		}
		var err error
		if views[v], names[v], err = findFeatures(v, sheets[v], o.Recipe.Views[v], o.Features[v], r); err != nil {
			return err
		}
		if o.Recipe.Views[v].Transform == LogCPM {
			views[v].exclude(columns, r)
		}
	}
	var rows [2][]int // the samples that each view's table holds
	for _, group := range bySheet(views) {
		var places []int
		var ids []string
		for i, s := range r.samples {
			if at := s.at[group[0].view]; at >= 0 {
				places, ids = append(places, at), append(ids, s.id)
				for _, f := range group {
					rows[f.view] = append(rows[f.view], i)
				}
			}
		}
		if len(places) == 0 {
			for _, f := range group {
				f.columns = make([][]float64, len(f.variables))
			}
			continue
		}
		if err := takeFeatures(ctx, group, places, ids, r); err != nil {
			return err
		}
		for _, f := range group {
			recipe := o.Recipe.Views[f.view]
			if err := recipe.Transform.apply(f, ids); err != nil {
				return err
			}
			if recipe.Totalled > 0 && recipe.Totalled != len(f.columns) {
				r.warnf("%v: counts per million are of %s here, but were of %s for the model; give the same features, or the scores will be off",
					f.view, words.Count(len(f.columns), "feature"), words.Grouped(recipe.Totalled))
			}
		}
	}
	for _, v := range engine.Views() {
		if err := c.spread(v, views[v], o.Features[v], names[v], rows[v]); err != nil {
			return err
		}
	}
	return nil
}

// findFeatures picks what must be read of a view: the wanted features, or the
// whole selection if it has to be totalled. names is the sheet's name for each
// wanted one, or "".
func findFeatures(v engine.View, s *sheet, recipe ViewRecipe, wanted []string, r *roster) (f *features, names []string, err error) {
	if recipe.Transform != LogCPM {
		recipe.Columns = nil
	}
	if f, err = chooseFeatures(v, s, recipe.Columns); err != nil {
		return nil, nil, err
	}
	has, isWanted, madeUp := setOf(namesOf(f.variables)), setOf(wanted), setOf(s.renamed)
	var loose map[string][]string
	var respelt, ordered []string
	for _, name := range wanted {
		if !has(name) {
			if loose == nil {
				loose = map[string][]string{}
				for _, found := range f.variables {
					loose[plainName(found.name)] = append(loose[plainName(found.name)], found.name)
				}
			}
			if others := loose[plainName(name)]; len(others) == 1 && !isWanted(others[0]) {
				respelt, name = append(respelt, others[0]+" for "+name), others[0]
			} else {
				name = ""
			}
		}
		if names = append(names, name); madeUp(name) || madeUp(name+copyMark+"2") {
			ordered = append(ordered, name)
		}
	}
	if len(respelt) > 0 {
		r.warnf("%v: took %s", v, words.Some(respelt))
	}
	if len(ordered) > 0 {
		r.warnf("%v: only their order in the file tells apart features with a blank or repeated name: %s", v, words.Some(ordered))
	}
	if recipe.Transform != LogCPM {
		needed := setOf(names)
		f.variables = slices.DeleteFunc(f.variables, func(found variable) bool { return !needed(found.name) })
	}
	return f, names, nil
}

// spread lays a view's values out over all the cohort's samples. f is nil if
// the view was not given; otherwise its columns hold the given rows.
func (c *Cohort) spread(v engine.View, f *features, wanted, names []string, rows []int) (err error) {
	n := len(c.Samples)
	c.Has[v] = make([]bool, n)
	read := map[string][]float64{}
	if f != nil {
		for k, found := range f.variables {
			read[found.name] = f.columns[k]
		}
		for k, i := range rows {
			c.Has[v][i] = len(f.columns) == 0 || !f.isBlank(k)
		}
	}
	columns := make([][]float64, len(wanted))
	for j, name := range wanted {
		columns[j] = slices.Repeat([]float64{math.NaN()}, n)
		if f == nil {
			continue
		}
		values, found := read[names[j]]
		if !found {
			c.Absent[v] = append(c.Absent[v], name)
		}
		for k, value := range values {
			columns[j][rows[k]] = value
		}
	}
	c.Views[v], err = engine.NewMatrix(n, columns)
	return err
}
