package evaluate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/tui/internal/screen"
)

// asideResult is a model's performance on the samples set aside.
type asideResult struct {
	of *scoring
	report.Predictions
	judged scored // the samples that have an outcome
	notes  []string
}

var asideJob = &worker.Definition[*asideResult]{Activity: "scoring", Urgent: true, Key: worker.InputOnly, Do: func(r *worker.Run) (*asideResult, error) {
	c := r.Input().(*scoring)
	frozen := model.Of(c.opened.Study, &c.model)
	cohort, err := asideCohort(r.Context(), c.opened, frozen)
	if err != nil {
		return nil, err
	}
	predicted, err := frozen.Predict(cohort, model.PredictOptions{Align: c.align})
	if err != nil {
		return nil, err
	}
	result, groups := &asideResult{of: c, Predictions: report.Predictions{Predictions: predicted}}, cohort.Groups(r.Scheme().Columns.Group)
	if err := result.Evaluate(r.Context(), clinical.Options{Seed: r.Scheme().Seed, Groups: groups}); err != nil {
		return nil, err
	}
	if result.Clinical == nil {
		return nil, errors.New("none of these samples has both an outcome and a prediction; gpna predict scores samples without outcomes")
	}
	result.Clinical.Shifted = predicted.IsShifted()
	result.judged = scored{outcome: cohort.Outcome, weights: cohort.Weights, combined: engine.PickScores(predicted.Score, len(cohort.Samples), cohort.Known)}
	result.notes = slices.Concat(overlaps(c.opened, cohort.Samples, groups), predicted.Warnings, result.Clinical.DescribeDoubts())
	return result, nil
}}

// overlaps warns of samples set aside that are not new to the model: by their IDs, or else by their groups.
func overlaps(o *screen.Opened, ids, groups []string) []string {
	if known := among(ids, o.Study.Samples); len(known) > 0 {
		return []string{fmt.Sprintf("%s here have the IDs of training samples (%s); if they are the same ones, these figures are too good", words.Count(len(known), "sample"), words.UpTo(3, known))}
	}
	if known := among(groups, o.Scheme.Groups); len(known) > 0 {
		return []string{fmt.Sprintf("%s here share a value of %s with training samples, so these figures may be too good; choose the groups before setting samples aside",
			words.Count(len(known), "sample"), o.Scheme.Columns.Group)}
	}
	return nil
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

// among returns the names that are in another list too.
func among(names, others []string) []string {
	set := setOf(others)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !set[name] })
}

// asideCohort reads another cohort's files, or finds the samples that the analysis's own subset keeps out.
func asideCohort(ctx context.Context, o *screen.Opened, frozen *model.Model) (*study.Cohort, error) {
	aside, options := o.Analysis.Aside, o.Analysis.Options
	if aside.Outcome != "" {
		var paths []string
		for _, name := range o.Study.ViewNames() {
			paths = append(paths, aside.Views[name])
		}
		return study.LoadCohort(ctx, frozen.CohortOptions(paths, aside.Outcome))
	}
	options.SetSubsets(slices.DeleteFunc(options.Subsets(), func(condition string) bool { return condition == aside.Subset }))
	views := make([]study.ViewSource, options.NumViews())
	for k := range views { // training has chosen the features, and these samples must not filter them again
		v := engine.View(k)
		if views[k] = options.View(v); views[k].MinPresent > 0 && views[k].Transform == study.CLR {
			views[k].Columns = o.Study.Recipe.View(v).Composition
		}
		views[k].MinPresent = 0
	}
	options.SetViews(views)
	whole, err := o.Join(ctx, options)
	if err != nil {
		return nil, err
	}
	var rows []int
	trained := setOf(o.Study.Samples)
	for i, id := range whole.Samples {
		if !trained[id] {
			rows = append(rows, i)
		}
	}
	return frozen.CohortOf(whole, rows)
}
