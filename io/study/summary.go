package study

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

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
	// Classes counts the 0s and then the 1s, or the censored times and the events.
	Classes []ClassCount `json:"classes,omitempty"`
	// Spread describes a measurement, a count or a time.
	Spread *Spread `json:"spread,omitempty"`
	// Strata counts the samples of each baseline hazard.
	Strata []ClassCount `json:"strata,omitempty"`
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

// summarise measures the data, and warns of what it finds.
func (s *Study) summarise() {
	s.Summary.Samples = len(s.Samples)
	if s.Summary.Dropped == nil {
		s.Summary.Dropped = []Dropped{}
	}
	var views sync.WaitGroup
	for _, v := range engine.Views() {
		views.Go(func() { s.Summary.Views[v].measure(s.Views[v], s.Data.Views[v]) })
	}
	views.Wait()
	s.Warnings = slices.Clip(s.Warnings)
	for _, v := range engine.Views() {
		s.Warnings = append(s.Warnings, s.Summary.Views[v].warnings(v)...)
	}
	s.Summary.Outcome.measure(s)
}

func (v *ViewSummary) measure(view View, m *engine.Matrix) {
	v.Name, v.Features = view.Name, m.Cols()
	v.Constant, v.Empty = []string{}, []string{}
	v.Min, v.Max = math.Inf(1), math.Inf(-1)
	for j, name := range view.Features {
		low, high, missing := columnRange(m.Column(j))
		switch {
		case missing == m.Rows():
			v.Empty = append(v.Empty, name)
			continue
		case low == high:
			v.Constant = append(v.Constant, name)
		case missing > 0:
			v.Missing += missing
			v.Incomplete++
		}
		v.Min, v.Max = min(v.Min, low), max(v.Max, high)
	}
	if v.Min > v.Max {
		v.Min, v.Max = 0, 0
	}
}

func columnRange(column []float64) (low, high float64, missing int) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range column {
		if x >= low && x <= high {
			continue
		}
		if math.IsNaN(x) {
			missing++
			continue
		}
		low, high = min(low, x), max(high, x)
	}
	return low, high, missing
}

func (v *ViewSummary) warnings(view engine.View) []string {
	var warnings []string
	if v.Missing > 0 {
		warnings = append(warnings, fmt.Sprintf("%v has %s in %s; each is filled with its feature's mean over the training rows",
			view, words.Count(v.Missing, "missing value"), words.Count(v.Incomplete, "feature")))
	}
	if len(v.Constant) > 0 {
		warnings = append(warnings, fmt.Sprintf("%v: set aside %s: %s", view, words.Count(len(v.Constant), "constant feature"), words.Some(v.Constant)))
	}
	if len(v.Empty) > 0 {
		warnings = append(warnings, fmt.Sprintf("%v: set aside %s: %s", view, words.Count(len(v.Empty), "empty feature"), words.Some(v.Empty)))
	}
	return warnings
}

func (o *OutcomeSummary) measure(s *Study) {
	outcome := s.Data.Outcome
	o.Name, o.Family = s.Response, outcome.Family
	strata := outcome.Strata()
	if strata != nil {
		o.Classes = []ClassCount{{Label: s.Classes[0]}, {Label: s.Classes[1]}}
		for _, class := range strata {
			o.Classes[class].Count++
		}
	}
	if strata == nil || outcome.Event != nil {
		o.Spread = spreadOf(outcome.Y)
	}
}

func spreadOf(values []float64) *Spread {
	sorted := slices.Sorted(slices.Values(values))
	n := len(sorted)
	spread := &Spread{Min: sorted[0], Median: (sorted[(n-1)/2] + sorted[n/2]) / 2, Max: sorted[n-1], Mean: sorted[0]}
	if n > 1 {
		spread.Mean, spread.SD = stat.MeanStdDev(sorted, nil)
	}
	return spread
}
