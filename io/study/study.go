// Package study joins tables into one aligned, checked study.
//
// Load does it all. Read and Files.Join are its two halves, for a caller that
// may have to ask which column is the outcome, and Files.JoinCopy lets it try
// several analyses of one reading. LoadCohort reads new samples for
// a saved model.
//
// The work is in internal packages, through which data flows one way: source
// reads the files, sheet lays each table out, match finds the samples, and
// outcome and features turn their cells into numbers. Package cohort takes the
// same steps for new samples.
package study

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// Study is some views and an outcome of the same samples, ready to fit.
// Every name in it is free of control characters. It is immutable.
type Study struct {
	Name    string   // short, for a title bar
	Samples []string // one ID for each row of Data
	// Views holds the first two views. View reaches any.
	Views [2]View
	// More holds the views after the first two.
	//
	// Deprecated: use View and SetViews, which reach every view.
	More []View
	Data *engine.Data

	Response string // the outcome's name
	// Classes labels the outcome's 0 and 1, or a censored time and an event.
	// Both are empty for other outcomes.
	Classes [2]string
	// ClassNames labels the classes 0, 1, 2 and so on of a multinomial outcome.
	ClassNames []string
	// Covariates names the columns of Data.Covariates.
	Covariates []string
	// Labels holds each sample's text in the columns of Options.Labels, by the
	// name that was asked for.
	Labels map[string][]string

	// Columns holds the outcome table, in its own order, but for any features in it.
	Columns []Column

	// Cautions is what a user should check, and Warnings the same in words.
	Cautions caution.List
	Warnings []string

	// Options gives this study again. Its paths are empty if no file was read.
	Options Options
	Recipe  Recipe
	Summary Summary

	groups map[string]label.Values // the classes of Labels, if a file was read
}

// View is the labels of one matrix of features.
type View struct {
	Name string // such as "methylation"
	// Features has a distinct name for each column, in file order. Constant and
	// empty features keep their place; the engine never selects them.
	Features []string
	// Alleles tells which allele each feature counts. It is nil unless the view is from a .bed or a .traw file.
	Alleles []table.Alleles
	// Truth lists the columns that a simulation used, ascending. It is nil for real data.
	Truth []int
	// Extra is as in CohortSource, in a saved model's view.
	Extra []string
}

// New completes a study that was built in memory. It checks the data against
// the labels, and fills in Summary, Recipe and any further Warnings. Set
// Recipe.Time and Recipe.Event beforehand to name a survival outcome's columns.
func New(s Study) (*Study, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	views := slices.Concat(s.Views[:], s.More)[:s.NumViews()]
	for v, name := range numberRepeats(s.ViewNames()) {
		if views[v].Name != "" {
			views[v].Name = name
		}
	}
	s.SetViews(views)
	if s.Columns == nil {
		s.Columns = s.ownColumns()
	}
	given, texts := s.Cautions, s.Warnings
	s.Cautions, s.Warnings = nil, nil
	s.warn(warning.List(given))
	for _, text := range texts {
		s.warn(warning.List{caution.Text(text)})
	}
	s.completeRecipe()
	s.summarise()
	return &s, nil
}

// warn records the warnings that do not repeat an earlier one.
func (s *Study) warn(list warning.List) {
	s.Cautions, s.Warnings = record(s.Cautions, s.Warnings, list)
}

func record(cautions caution.List, texts []string, list warning.List) (caution.List, []string) {
	for _, w := range list {
		if text := w.String(); !slices.Contains(texts, text) {
			cautions, texts = append(cautions, w), append(texts, text)
		}
	}
	return cautions, texts
}
