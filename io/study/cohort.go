package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// CohortOptions says which new samples to read, for which model.
type CohortOptions struct {
	// Views are the new X and Z. One of them may have no path.
	Views [2]Source
	// Outcome holds the covariates and the offset, if the model has any, and
	// perhaps the outcomes. Otherwise it may have no path.
	Outcome Source

	Recipe Recipe
	// Features names the features that the model needs from each view.
	Features [2][]string

	Decimal  string // as in Options
	Progress func(Progress)
}

// Cohort is new samples, prepared as a model's training samples were.
type Cohort struct {
	// Samples has every sample that is in either view.
	Samples []string
	// Has tells which samples each view holds.
	Has [2][]bool
	// Views has a column for each of CohortOptions.Features, in that order and
	// transformed. Whatever is missing or absent is NaN. Neither is nil.
	Views [2]*engine.Matrix
	// Absent names the needed features that a view's file lacks. Whether that
	// is an error is for the caller to say.
	Absent [2][]string

	// Covariates has the columns of Study.Covariates, and Offset the offsets.
	// Each is nil if the model has none. Samples that lack one are dropped.
	Covariates *engine.Matrix
	Offset     []float64

	// Known lists the rows whose outcome was given, ascending. Outcome and
	// Weights have one entry for each of those rows. Weights may be nil.
	Known   []int
	Outcome engine.Outcome
	Weights []float64

	Warnings []string
}

// LoadCohort reads new samples in any format, orientation and feature order.
func LoadCohort(ctx context.Context, o CohortOptions) (*Cohort, error) {
	c := &Cohort{}
	var tables [2]*plain
	for v, source := range o.Views {
		tables[v] = &plain{}
		if source.Path != "" {
			t, err := readPlain(source.Path)
			if err != nil {
				return nil, err
			}
			tables[v] = t
			for _, id := range t.ids {
				if !slices.Contains(c.Samples, id) {
					c.Samples = append(c.Samples, id)
				}
			}
		}
	}
	for v, t := range tables {
		for _, id := range c.Samples {
			c.Has[v] = append(c.Has[v], t.rows[id] != nil)
		}
		var columns [][]float64
		for _, name := range o.Features[v] {
			column := slices.Repeat([]float64{math.NaN()}, len(c.Samples))
			if j := slices.Index(t.names, name); j >= 0 {
				column = t.numbers(j, c.Samples)
			} else if o.Views[v].Path != "" {
				c.Absent[v] = append(c.Absent[v], name)
			}
			columns = append(columns, column)
		}
		var err error
		if c.Views[v], err = engine.NewMatrix(len(c.Samples), columns); err != nil {
			return nil, fmt.Errorf("%s: %w", o.Views[v].Path, err)
		}
	}
	return c, ctx.Err()
}
