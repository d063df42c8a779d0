package study

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// readViews makes the two matrices.
func (s *Study) readViews(ctx context.Context, views [2]*features, r *roster) error {
	for _, group := range bySheet(views) {
		if err := takeFeatures(ctx, group, r.places(role(group[0].view)), s.Samples, r); err != nil {
			return err
		}
	}
	for v, f := range views {
		source := s.Options.Views[v]
		if source.Transform == "" && looksLikeCounts(f.columns) {
			r.warnf("%v looks like raw counts; consider --%s-transform %s or %s", f.view, role(v).prefix(), LogCPM, Log2)
		}
		err := source.Transform.apply(f, s.Samples)
		if err != nil {
			return err
		}
		if s.Data.Views[v], err = engine.NewMatrix(len(s.Samples), f.columns); err != nil {
			return err
		}
		s.Views[v] = View{Name: viewName(source), Features: namesOf(f.variables)}
		s.Recipe.Views[v] = ViewRecipe{Columns: source.Columns, Transform: source.Transform}
		if source.Transform == LogCPM {
			s.Recipe.Views[v].Totalled = len(f.columns)
		}
		summary := &s.Summary.Views[v]
		summary.Transform, summary.Table.Annotations = source.Transform, append(summary.Table.Annotations, f.annotations...)
		f.warn(s.Samples, r)
		if j := slices.IndexFunc(f.columns, func(column []float64) bool { return copiesOutcome(column, s.Data.Outcome.Y) }); j >= 0 {
			r.warnf("%v: %s has the same values as the outcome; if it is a copy, remove it from %s", f.view, f.variables[j].name, f.sheet.path)
		}
	}
	if x, z := views[engine.X], views[engine.Z]; x.sheet == z.sheet {
		if shared := slices.DeleteFunc(slices.Clone(s.Views[engine.Z].Features), not(setOf(s.Views[engine.X].Features))); len(shared) > 0 {
			r.warnf("X and Z have %s of %s in common, so they agree by construction: %s", words.Count(len(shared), "feature"), x.sheet.path, words.Some(shared))
		}
	}
	return nil
}

// copiesOutcome tells whether a feature is the outcome under another name,
// perhaps coded 1/2 for 0/1. Among a few samples that can be chance.
func copiesOutcome(column, y []float64) bool {
	const leastSamples = 20
	shift := column[0] - y[0]
	return len(y) >= leastSamples && (shift == 0 || shift == 1) && slices.EqualFunc(column, y, func(x, y float64) bool { return x == y+shift })
}

func setOf(names []string) func(string) bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return func(name string) bool { return set[name] }
}

func not[T any](test func(T) bool) func(T) bool { return func(x T) bool { return !test(x) } }

// warn tells of made-up names, totals and samples without values.
func (f *features) warn(ids []string, r *roster) {
	if renamed := f.sheet.renamed; len(renamed) > 0 {
		if renamed = slices.DeleteFunc(namesOf(f.variables), not(setOf(renamed))); len(renamed) > 0 {
			r.warnf("%v: numbered %s that had a blank or repeated name: %s", f.view, words.Count(len(renamed), "feature"), words.UpTo(4, renamed))
		}
	}
	if k := slices.IndexFunc(f.annotations, totalName.MatchString); k >= 0 {
		r.warnf("%v: left out %s, which seems to sum up the other features", f.view, f.annotations[k])
	}
	var blank []string
	for i, id := range ids {
		if f.isBlank(i) {
			blank = append(blank, id)
		}
	}
	if len(blank) > 0 {
		r.warnf("%v has no values at all for %s: %s", f.view, words.Count(len(blank), "sample"), words.Some(blank))
	}
}

func (f *features) isBlank(i int) bool {
	return !slices.ContainsFunc(f.columns, func(column []float64) bool { return !math.IsNaN(column[i]) })
}
