package tui

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
)

// sweep is the held-out results of settings that differ from the sliders' along one
// or two axes. Each is cross-validated just as the sliders are, so the two always agree.
type sweep struct {
	settings []engine.Settings
	// results has nil for those not yet tried, and for any that cannot be fitted.
	results []*sweepResult
}

type sweepResult struct {
	loss, baseline float64
	skill          validate.Skill
}

func resultOf(family engine.Family, r *validate.Result) *sweepResult {
	loss := metrics.Loss(family)
	return &sweepResult{r.Combined.Pooled.Of(loss), r.Baseline.Pooled.Of(loss), r.Skill}
}

// runSweep tries the smallest settings first, since they are the quickest.
func runSweep(r *worker.Run, settings []engine.Settings, show func(*sweep)) (*sweep, error) {
	folds, err := r.Folds()
	if err != nil {
		return nil, err
	}
	order := make([]int, len(settings))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(settings[a].TotalSize(), settings[b].TotalSize()) })
	data, results := r.Design().Data(), make([]*sweepResult, len(settings))
	for done, k := range order {
		progress := func(validate.Progress) { r.Progress(validate.Progress{Done: done, Total: len(order)}) }
		result, err := folds.CrossValidate(r.Context(), settings[k], validate.Options{LearnBlend: true, Search: r.Request().Search(), Progress: progress})
		if r.Context().Err() != nil {
			return nil, r.Context().Err()
		}
		if err == nil {
			results[k] = resultOf(data.Outcome.Family, result)
			show(&sweep{settings, slices.Clone(results)})
		}
	}
	return &sweep{settings, results}, nil
}

// sweepKey names settings without their automatic values, which follow the sizes.
func sweepKey(s engine.Settings, noExchanges bool) string {
	given := func(p engine.Param) engine.Param {
		if !p.Manual {
			p.Value = 0
		}
		return p
	}
	for _, v := range engine.EachView(s.NumViews()) {
		view := s.View(v)
		view.Weight = given(view.Weight)
		s = s.WithView(v, view)
	}
	s.Agreement = given(s.Agreement)
	return fmt.Sprint(s, noExchanges)
}

// agreementValues are the values of c that are tried at the sliders' other settings.
var agreementValues = []float64{0, 0.01, 0.03, 0.1, 0.3, 1, 3}

func agreementKey(r worker.Request) string {
	r.Settings.Agreement = engine.Param{}
	return sweepKey(r.Settings, r.NoExchanges)
}

var agreementJob = worker.Define(worker.Definition[*sweep]{
	Activity: "trying c",
	Key:      agreementKey,
	Do: func(r *worker.Run) (*sweep, error) {
		settings := make([]engine.Settings, len(agreementValues))
		for k, c := range agreementValues {
			settings[k] = agreementSetting.with(r.Request().Settings, engine.Fixed(c))
		}
		return runSweep(r, settings, func(partial *sweep) { r.Show(partial) })
	},
})

// sizeGrid is the sizes of two views, across and up.
type sizeGrid struct {
	views [2]engine.View
	sizes [2][]int
	// base is the sliders' settings, as sweepKey names them, without those two sizes.
	base string
}

func newSizeGrid(s state, views [2]engine.View) sizeGrid {
	g, base := sizeGrid{views: views}, s.settings
	for axis, v := range views {
		least, most := len(s.settings.View(v).Pinned), s.study.Data.View(v).Cols()
		for _, size := range []int{0, 1, 2, 3, 5, 10, 20, 40} {
			g.sizes[axis] = append(g.sizes[axis], max(min(size, most), least))
		}
		g.sizes[axis], base = slices.Compact(g.sizes[axis]), base.WithSize(v, 1)
	}
	g.base = sweepKey(base, s.noExchanges)
	return g
}

// at returns the settings of a cell.
func (g sizeGrid) at(s engine.Settings, column, row int) engine.Settings {
	return s.WithSize(g.views[0], g.sizes[0][column]).WithSize(g.views[1], g.sizes[1][row])
}

func (g sizeGrid) index(column, row int) int { return column*len(g.sizes[1]) + row }

// gridSweep is a sweep of a grid, in the order of its index.
type gridSweep struct {
	sizeGrid
	*sweep
}

var sizesJob = worker.Define(worker.Definition[*gridSweep]{
	Activity: "mapping the sizes", Resumable: true,
	Key: func(worker.Request) string { return "" }, // the input says it all
	Do: func(r *worker.Run) (*gridSweep, error) {
		g := r.Input().(sizeGrid)
		var settings []engine.Settings
		for column := range g.sizes[0] {
			for row := range g.sizes[1] {
				settings = append(settings, g.at(r.Request().Settings, column, row))
			}
		}
		whole, err := runSweep(r, settings, func(partial *sweep) { r.Show(&gridSweep{g, partial}) })
		return &gridSweep{g, whole}, err
	},
})

// lossOf is NaN for a setting without a result.
func (s *sweep) lossOf(k int) float64 {
	if s.results[k] == nil {
		return math.NaN()
	}
	return s.results[k].loss
}
