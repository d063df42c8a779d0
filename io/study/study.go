// Package study joins tables into one aligned, checked study.
package study

import "github.com/gpna/gpna/engine"

// Study is two views and an outcome of the same samples, ready to fit.
// Every name in it is free of control characters. It is immutable.
type Study struct {
	Name    string   // short, for a title bar
	Samples []string // one ID for each row of Data
	Views   [2]View
	Data    *engine.Data

	Response string // the outcome's name
	// Classes labels the outcome's 0 and 1, or a censored time and an event.
	// Both are empty for other outcomes.
	Classes [2]string
	// Covariates names the columns of Data.Covariates.
	Covariates []string

	Warnings []string
}

// View is the labels of one matrix of features.
type View struct {
	Name string // such as "methylation"
	// Features has a distinct name for each column, in file order. Constant and
	// empty features keep their place; the engine never selects them.
	Features []string
	// Truth lists the columns that a simulation used, ascending. It is nil for real data.
	Truth []int
}
