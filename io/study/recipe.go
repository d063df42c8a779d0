package study

import (
	"cmp"

	"github.com/gpna/gpna/engine"
)

// Recipe records how tables became a study: all that a saved model needs to
// treat new samples in the same way.
type Recipe struct {
	Family engine.Family `json:"family"`
	// Columns of the outcome table. A survival outcome has Time and Event, and no Response.
	Response string `json:"response,omitempty"`
	Time     string `json:"time,omitempty"`
	Event    string `json:"event,omitempty"`
	Offset   string `json:"offset,omitempty"`
	Weights  string `json:"weights,omitempty"`
	// Classes labels 0 and 1, as in Study. Text that was fitted as a number has them too.
	Classes [2]string `json:"classes,omitzero"`
	// Rest lists the classes that were pooled as 0, when there were more than two.
	Rest       []string      `json:"rest,omitempty"`
	Covariates []Covariate   `json:"covariates,omitempty"`
	Views      [2]ViewRecipe `json:"views"`
	// Subset and SampleTypes chose the training samples. They do not bind new ones.
	Subset      string   `json:"subset,omitempty"`
	SampleTypes []string `json:"sample_types,omitempty"`
	// Inputs lists X, Z and the outcome table. It is empty if no file was read.
	Inputs []Input `json:"inputs,omitempty"`
}

// CovariateNames lists the columns that the fit adjusted for. It is nil if there are none.
func (r Recipe) CovariateNames() (names []string) {
	for _, c := range r.Covariates {
		names = append(names, c.Name)
	}
	return names
}

// ViewRecipe is the preprocessing of one view.
type ViewRecipe struct {
	// Columns is the selection of features, over which LogCPM takes its totals.
	Columns   []string  `json:"columns,omitempty"`
	Transform Transform `json:"transform,omitempty"`
	// Totalled is the number of features in LogCPM's totals, or 0.
	Totalled int `json:"totalled,omitempty"`
}

// Covariate is one column of the outcome table that a fit adjusts for.
type Covariate struct {
	Name string `json:"name"`
	// Levels is empty for a number. For text, the first is the reference, and
	// each of the others has a 0/1 column called NAME=LEVEL.
	Levels []string `json:"levels,omitempty"`
}

// Input identifies a file that was read.
type Input struct {
	Path  string `json:"path"`
	Bytes int64  `json:"bytes"`
	// Checksum is "crc32:" and the IEEE checksum of the file's bytes, in hexadecimal.
	Checksum string `json:"checksum"`
}

// completeRecipe records what the study's own fields already say.
func (s *Study) completeRecipe() {
	r := &s.Recipe
	r.Family, r.Classes = s.Data.Outcome.Family, cmp.Or(s.Classes, r.Classes)
	if s.Data.Outcome.Event == nil {
		r.Response = s.Response
	} else if r.Time == "" {
		r.Time, r.Event = "time", "event"
	}
	if r.Covariates == nil {
		for _, name := range s.Covariates {
			r.Covariates = append(r.Covariates, Covariate{Name: name})
		}
	}
}
