package study

import "github.com/gpna/gpna/engine"

// Summary describes what was read, for JSON. Study.Sections words it for people.
type Summary struct {
	Samples int `json:"n"`
	// IDRule says how samples were matched. It is empty if no file was read.
	IDRule string `json:"id_rule,omitempty"`
	// Views holds the first two views, and More the rest. Read them through View.
	Views   [2]ViewSummary `json:"views"`
	More    []ViewSummary  `json:"more_views,omitempty"`
	Outcome OutcomeSummary `json:"outcome"`
	Dropped []Dropped      `json:"dropped"`
}

// TableSummary says how one table was read. It is zero if no file was read.
type TableSummary struct {
	Path        string      `json:"path"`
	Format      string      `json:"format"`
	Orientation Orientation `json:"samples_in"`
	IDs         string      `json:"ids"`     // where the sample IDs were found
	Samples     int         `json:"samples"` // before joining
	// Annotations are the columns or rows that are neither samples nor features.
	Annotations []string `json:"annotations,omitempty"`
}

// ViewSummary describes one view, over the samples that were kept.
type ViewSummary struct {
	Name      string       `json:"name"`
	Table     TableSummary `json:"table,omitzero"`
	Features  int          `json:"features"`
	Transform Transform    `json:"transform,omitempty"`
	Min       float64      `json:"min"`
	Max       float64      `json:"max"`
	// Missing counts the cells to be filled, in Incomplete features.
	Missing    int `json:"missing"`
	Incomplete int `json:"incomplete"`
	// Rare and Unlisted count the features that MinPresent and FeaturesIn left out.
	Rare     int `json:"rare,omitempty"`
	Unlisted int `json:"unlisted,omitempty"`
	// Renamed counts the features that Options.Rename changed.
	Renamed int `json:"renamed,omitempty"`
	// BelowLimit counts the cells that Options.BelowLimit filled.
	BelowLimit int `json:"below_limit,omitempty"`
	// Constant and Empty name the features that are set aside.
	Constant []string `json:"constant"`
	Empty    []string `json:"empty"`
	// Absent names the samples that were kept although they lack the view.
	Absent []string `json:"absent,omitempty"`
}

// OutcomeSummary describes the outcome's distribution.
type OutcomeSummary struct {
	Name   string        `json:"name"`
	Table  TableSummary  `json:"table,omitzero"`
	Family engine.Family `json:"family"`
	// Classes counts each class from 0, or the censored times and the events.
	Classes []ClassCount `json:"classes,omitempty"`
	// Spread describes a measurement, a count or a time.
	Spread *Spread `json:"spread,omitempty"`
	// Strata counts the samples of each baseline hazard.
	Strata []ClassCount `json:"strata,omitempty"`
	// Sets is the number of matched sets.
	Sets int `json:"sets,omitempty"`
	// Batches counts the samples of each batch.
	Batches []ClassCount `json:"batches,omitempty"`
	// Unknown names the samples that were kept although they have no outcome.
	Unknown []string `json:"unknown,omitempty"`
}

// ClassCount is the size of one class.
type ClassCount struct {
	Label string `json:"label"`
	Count int    `json:"count"`
}

// Spread summarises numbers.
type Spread struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
}

// Dropped names the samples that were left out for one reason.
type Dropped struct {
	Reason  string   `json:"reason"`
	Samples []string `json:"samples"`
}
