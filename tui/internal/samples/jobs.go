package samples

import (
	"cmp"
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/tui/internal/screen"
)

const (
	// Each view gets components enough to tell a swapped tube, and the first few are shown.
	components, shownComponents = 10, 4
	// tabledComponents of each view have a column in the confounder table.
	tabledComponents = 2
)

var placing = &worker.Definition[[]*samples.Components]{
	Activity: "placing the samples", Key: worker.InputOnly, First: true,
	Do: func(r *worker.Run) ([]*samples.Components, error) {
		return samples.ProjectViews(r.Context(), r.Design(), components, samples.MostVariable, func(done, total int) {
			r.Progress(validate.Progress{Done: done, Total: total})
		})
	},
}

var counting = &worker.Definition[[]float64]{
	Activity: "counting missing values", Key: worker.InputOnly, Urgent: true,
	Do: func(r *worker.Run) ([]float64, error) { return samples.Missing(r.Context(), r.Design().Data()) },
}

// assessment is what the model on screen makes of each sample.
type assessment struct {
	*samples.Agreement
	held      *samples.HeldOut // nil if the model could not be validated
	influence []float64
	terms     []effects.Term
	score     []float64 // of the fit to all the samples
}

// features are the model's, the largest effect first.
func (a *assessment) features() (list []*worker.Feature) {
	for _, term := range a.terms {
		if term.Role != effects.Covariate {
			list = append(list, &worker.Feature{View: term.View, Column: term.Column})
		}
	}
	return list
}

var assessing = &worker.Definition[*assessment]{
	Activity: "assessing the samples", Urgent: true,
	Do: func(r *worker.Run) (*assessment, error) {
		views, err := placing.After(r)
		if err != nil {
			return nil, err
		}
		a, data := &assessment{}, r.Design().Data()
		if now, err := r.After(worker.HeldOut); err == nil && now.HeldOut != nil {
			a.held = samples.Judge(data, now.HeldOut)
		}
		now, err := r.After(worker.Fit)
		if err != nil {
			return nil, err
		}
		a.Agreement, a.influence = samples.Compare(data, views, a.held), samples.Influence(r.Design(), now.Fit.Fit)
		a.terms, a.score = effects.Of(data, now.Fit.Fit, now.Fit.Combination).Terms(), now.Fit.Score
		return a, nil
	},
}

// tableInput is the part of the state that the confounder table depends on.
type tableInput struct {
	opened *screen.Opened
	chosen *worker.Feature
}

func (in tableInput) String() string { return fmt.Sprint(in.chosen) }

// table is the confounder table, with what each of its other targets is.
type table struct {
	rows    []samples.Confounding
	targets []target
}

// target is a view's component, or with a component of −1 a feature of it.
type target struct {
	name      string
	view      engine.View
	component int
}

var tabulating = &worker.Definition[*table]{
	Activity: "comparing the columns", Urgent: true,
	Do: func(r *worker.Run) (*table, error) {
		views, err := placing.After(r)
		if err != nil {
			return nil, err
		}
		var score []float64
		in, data, t := r.Input().(tableInput), r.Design().Data(), &table{}
		if a, err := assessing.After(r); err == nil {
			if a.held != nil {
				score = a.held.Score
			}
			in.chosen = cmp.Or(append([]*worker.Feature{in.chosen}, a.features()...)...)
		}
		var others []samples.Target
		add := func(to target, values []float64) {
			t.targets, others = append(t.targets, to), append(others, samples.NumberTarget(to.name, values, data.Samples()))
		}
		if f := in.chosen; f != nil {
			add(target{in.opened.FeatureName(*f), f.View, -1}, data.View(f.View).Column(f.Column))
		}
		for v, view := range views {
			for k, values := range view.Scores[:min(len(view.Scores), tabledComponents)] {
				add(target{fmt.Sprint("PC", k+1), engine.View(v), k}, values)
			}
		}
		t.rows = samples.Confounders(data, in.opened.Study.Variables(), score, others)
		return t, nil
	},
}

// results is the state with what the jobs have found of it. Each is nil until it arrives.
type results struct {
	screen.State
	views   []*samples.Components
	missing []float64
	model   *assessment
	table   *table
}

func resultsOf(s screen.State) results {
	return results{s, placing.Result(s.Latest), counting.Result(s.Latest), assessing.Result(s.Now()), tabulating.Result(s.Now())}
}

func (r results) held() *samples.HeldOut {
	if r.model == nil {
		return nil
	}
	return r.model.held
}
