package model

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/table"
)

func saveView(predictor engine.ViewFit, features, covariates []string) view {
	saved := view{
		Features:   len(features),
		Intercept:  predictor.Intercept,
		Selected:   saveTerms(predictor.Selected, features),
		Covariates: saveTerms(predictor.Covariates, covariates),
	}
	for _, class := range predictor.Classes {
		saved.Intercepts = append(saved.Intercepts, class.Intercept)
		addClass(saved.Selected, class.Selected)
		addClass(saved.Covariates, class.Covariates)
	}
	return saved
}

// saveRecipe adds the alleles of the selected variants to the study's recipe.
func saveRecipe(st *study.Study, fit *engine.Fit) study.Recipe {
	recipe, views := st.Recipe, make([]study.ViewRecipe, st.Recipe.NumViews())
	for _, v := range engine.EachView(len(views)) {
		labels := st.View(v)
		if views[v] = recipe.View(v); labels.Alleles == nil {
			continue
		}
		views[v].Alleles = map[string]table.Alleles{}
		for _, c := range fit.View(v).Selected {
			views[v].Alleles[labels.Features[c.Column]] = labels.Alleles[c.Column]
		}
	}
	recipe.SetViews(views)
	return recipe
}

func saveTerms(coefficients []engine.Coefficient, names []string) []term {
	terms := make([]term, len(coefficients))
	for k, c := range coefficients {
		terms[k] = term{Name: names[c.Column], Index: c.Column + 1, Coefficient: c.Value, Scaled: c.Scaled, Mean: c.Mean, SD: c.SD, Limits: [2]float64{c.Low, c.High}}
	}
	return terms
}

func addClass(terms []term, coefficients []engine.Coefficient) {
	for k, c := range coefficients {
		terms[k].Classes = append(terms[k].Classes, classTerm{c.Value, c.Scaled})
	}
}

// predictor puts the view's terms at the columns that have their names. classes
// gives the saved class for each column of the score, and is nil if there is one column.
func (v view) predictor(features, covariates nameIndex, classes []int) engine.ViewFit {
	if classes == nil {
		whole := func(t term) classTerm { return classTerm{t.Coefficient, t.Scaled} }
		return engine.ViewFit{Intercept: v.Intercept, Selected: features.place(v.Selected, whole), Covariates: covariates.place(v.Covariates, whole), Next: -1}
	}
	columns := make([]engine.ViewFit, len(classes))
	for k, class := range classes {
		part := func(t term) classTerm { return t.Classes[class] }
		columns[k] = engine.ViewFit{Intercept: v.Intercepts[class], Selected: features.place(v.Selected, part), Covariates: covariates.place(v.Covariates, part), Next: -1}
	}
	return engine.JoinColumns(columns)
}

func termNames(terms []term) (names []string) {
	for _, t := range terms {
		names = append(names, t.Name)
	}
	return names
}

func saveBlend(b engine.Blend, views, classes int, learned bool) blend {
	saved := blend{Intercept: b.Intercept, X: b.Of(engine.X), Z: b.Of(engine.Z), Learned: learned}
	for _, v := range engine.EachView(views) {
		saved.Weights = append(saved.Weights, b.Of(v))
	}
	for class := range classes {
		saved.Intercepts = append(saved.Intercepts, b.InterceptOf(class))
	}
	return saved
}

func (b blend) restore() engine.Blend {
	return engine.NewBlend(listOr(b.Intercepts, b.Intercept), listOr(b.Weights, b.X, b.Z))
}

// listOr returns format 2's list, or else format 1's keys.
func listOr[T any](list []T, keys ...T) []T {
	if len(list) == 0 {
		return keys
	}
	return list
}
