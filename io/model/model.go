// Package model saves a fit as readable JSON, reopens it on its study, and
// predicts new samples with it.
package model

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// Model is a saved fit. Features are kept by name, so it outlasts a change of
// their order or of the files' format.
type Model struct{ file file }

// Of records a model of a study, with the procedure that made it.
func Of(st *study.Study, made *validate.Model) *Model {
	f := saveFit(st, made.Fit, made.Procedure.Scheme.Seed)
	f.Version, f.Procedure = newestVersion, saveProcedure(st, made.Procedure)
	f.Training = summarise(st, made.Fit, f.Study)
	for _, w := range made.Fit.Cautions {
		f.Solution.Cautions = append(f.Solution.Cautions, fitCaution{w.Kind, w.View, w.Count, w.Limit})
	}
	return &Model{f}
}

func saveFit(st *study.Study, fit *engine.Fit, seed uint64) file {
	combined := fit.Blend()
	f := file{
		header:   header{Format: formatName},
		Samples:  len(st.Samples),
		Seed:     seed,
		Settings: saveSettings(fit.Settings),
		Study:    saveRecipe(st, fit),
		Blend:    saveBlend(combined, fit.NumViews(), len(st.Recipe.ClassNames), fit.HasLearnedBlend()),
		Hazard:   saveHazard(st.Data, fit, combined, len(st.Recipe.Strata.Levels)),
		Solution: solution{fit.Objective, fit.Stop, fit.Initial, fit.Tolerance, fit.Warm, fit.Warnings, nil, make([]iteration, len(fit.Trace))},
	}
	for _, v := range engine.EachView(fit.NumViews()) {
		labels, settings := st.View(v), fit.Settings.View(v)
		saved := saveView(fit.View(v), labels.Features, st.Covariates)
		saved.Name, saved.Pinned, saved.Excluded = labels.Name, namesAt(settings.Pinned, labels.Features), namesAt(settings.Excluded, labels.Features)
		f.Views = append(f.Views, saved)
	}
	for k, it := range fit.Trace {
		f.Solution.Trace[k] = iteration{it.Kind.String(), it.Objective, it.Alpha, it.Gradient}
	}
	return f
}

// Recipe says how the training tables were prepared.
func (m *Model) Recipe() study.Recipe { return m.file.Study }

// Seed is the seed of the run that saved the model.
func (m *Model) Seed() uint64 { return m.file.Seed }

// Views gives each view's name and its selected features.
func (m *Model) Views() []study.View {
	views := make([]study.View, len(m.file.Views))
	for v, view := range m.file.Views {
		views[v] = study.View{Name: view.Name, Features: termNames(view.Selected), Extra: m.file.Training.others(v)}
	}
	return views
}

// Blend is how the model combines its views.
func (m *Model) Blend() engine.Blend { return m.file.Blend.restore() }

// CohortOptions reads new samples for the model, from a file for each view and
// perhaps an outcome table. An empty path stands for a view that was not measured.
func (m *Model) CohortOptions(views []string, outcome string) study.CohortOptions {
	sources := make([]study.CohortSource, len(m.file.Views))
	for v, view := range m.Views() {
		sources[v] = study.CohortSource{Name: view.Name, Features: view.Features, Extra: view.Extra}
		if v < len(views) {
			sources[v].Path = views[v]
		}
	}
	o := study.CohortOptions{Outcome: study.Source{Path: outcome}, Recipe: m.file.Study}
	o.SetViews(sources)
	return o
}
