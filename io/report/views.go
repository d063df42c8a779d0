package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/internal/viewname"
	"github.com/gpna/gpna/io/study"
)

// viewSet is a model's views as a reader meets them.
type viewSet struct {
	names []string
	used  []engine.View // those that are not left out
}

// usedViews has the views that any of the fits uses.
func usedViews(st *study.Study, fits ...*engine.Fit) viewSet {
	omitted := func(v engine.View) bool {
		return !slices.ContainsFunc(fits, func(f *engine.Fit) bool { return !f.Settings.View(v).Omitted })
	}
	return viewSet{st.ViewNames(), slices.DeleteFunc(engine.EachView(st.NumViews()), omitted)}
}

func (s viewSet) label(v engine.View) string { return viewname.Of(v, s.names) }

// alone lists the views whose own scores are worth a row beside the combined one.
func (s viewSet) alone() []engine.View {
	if len(s.used) < 2 {
		return nil
	}
	return s.used
}

// describeSharing warns against reading a view's own score as the best that it could do. It is empty where that is fair.
func describeSharing(fits ...*engine.Fit) string {
	shared := func(f *engine.Fit) bool {
		used := slices.DeleteFunc(engine.EachView(f.NumViews()), func(v engine.View) bool { return f.Settings.View(v).Omitted })
		return len(used) > 1 && (f.Settings.Joint > 0 || f.Stop == engine.Averaged)
	}
	if !slices.ContainsFunc(fits, shared) {
		return ""
	}
	return "The views were fitted together, so one alone is only its part of the model."
}

// scoreNames labels the rows of scoreRows.
func (s viewSet) scoreNames() (names []string) {
	for _, v := range s.alone() {
		names = append(names, s.label(v)+" alone")
	}
	return append(names, "combined")
}

// scoreRows lists what belongs to each view that is shown alone, and then to the combined score.
func scoreRows[T any](s viewSet, views []T, combined T) (rows []T) {
	for _, v := range s.alone() {
		rows = append(rows, views[v])
	}
	return append(rows, combined)
}

// agreements leaves out the pairs with a view that is not used.
func (s viewSet) agreements(scores [][]float64, weights []float64, columns int) []metrics.Pair {
	return slices.DeleteFunc(metrics.Agreements(scores, weights, columns), func(p metrics.Pair) bool {
		return !slices.Contains(s.used, p.First) || !slices.Contains(s.used, p.Second)
	})
}

func (s viewSet) pairName(p metrics.Pair) string {
	return s.label(p.First) + " and " + s.label(p.Second)
}

// joinViews writes something of each of count views.
func joinViews(count int, separator string, describe func(engine.View) any) string {
	return strings.Join(eachView(count, func(v engine.View) string { return fmt.Sprint(describe(v)) }), separator)
}

// listInWords joins phrases with commas and a last "and".
func listInWords(phrases []string) string {
	if last := len(phrases) - 1; last > 0 {
		return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
	}
	return strings.Join(phrases, "")
}

// eachView lists something of each of count views.
func eachView[T any](count int, of func(engine.View) T) []T {
	all := make([]T, count)
	for v := range all {
		all[v] = of(engine.View(v))
	}
	return all
}

func viewEstimates(r *validate.Result) []metrics.Estimate { return eachView(r.NumViews(), r.View) }

func outOfFoldViews(r *validate.Result) [][]float64 { return eachView(r.NumViews(), r.OutOfFold.View) }
