// Package baseline holds the seven methods that the paper compares GPNA with.
//
// Each gets the problem that GPNA gets, as far as its model allows: the same
// scaling, intercept, covariates, sample weights, pinned and excluded features,
// and s₁ + s₂ features in all. Their constants are stated for an outcome of
// unit spread, and follow the outcome's own.
package baseline

import (
	"context"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/twoview"
)

// Method is one of the seven.
type Method struct {
	Name  string // the paper's, such as "GraSP"
	Title string // such as "gradient support pursuit"

	families []engine.Family
	search   search // nil for SCoRe
}

// Methods lists the methods in the order of the paper's tables.
func Methods() []Method {
	linear, logistic := []engine.Family{engine.Linear}, []engine.Family{engine.Logistic}
	return []Method{
		{"SCoRe", "lasso collaborative regression", slices.Concat(linear, logistic), nil},
		{"IIHT", "improved iterative hard thresholding", engine.Families(), iiht},
		{"GraSP", "gradient support pursuit", engine.Families(), grasp},
		{"GPGN", "greedy projected gradient-Newton", logistic, gpgn},
		{"NTGP", "Newton greedy pursuit", logistic, ntgp},
		{"SP", "subspace pursuit", linear, subspacePursuit},
		{"LNA", "Lagrange-Newton algorithm", linear, lna},
	}
}

// Merged reports whether the method fits X and Z side by side, as one view.
func (m Method) Merged() bool { return m.search != nil }

// Unsuited says why the method does not apply to an outcome, or "" if it does.
func (m Method) Unsuited(o engine.Outcome) string {
	switch {
	case !slices.Contains(m.families, o.Family):
		return fmt.Sprintf("not a method for a %s outcome", o.Family)
	case !m.Merged() && o.Offset != nil:
		return "its model has no offset"
	}
	return ""
}

// Cycled is why GraSP stops when it returns to an earlier iterate.
const Cycled engine.Stop = "cycled"

// Fit is a method's answer.
type Fit struct {
	// Views are the two halves of the predictor. A merged method's half is its
	// whole predictor with the other view's scaled features at zero.
	Views      [2]engine.ViewFit
	Iterations int
	Stop       engine.Stop

	whole func(halves [2][]float64, data *engine.Data) []float64
}

// Scores returns each half's score and the whole predictor's, for every sample
// of data. The whole is on the family's own scale, such as the log odds.
func (f *Fit) Scores(data *engine.Data) (halves [2][]float64, whole []float64) {
	for _, v := range engine.EachView(2) {
		halves[v] = f.Views[v].Score(data.Views[v], data.Covariates)
	}
	return halves, f.whole(halves, data)
}

// Fit runs the method on a design's rows. Of the settings, it ignores the
// solver, tolerance and iteration limit; a merged method also ignores a, b and
// c, and SCoRe the ridge.
//
// observe, unless nil, gets the whole predictor's mean training loss at the
// start and after each iteration.
func (m Method) Fit(ctx context.Context, d *engine.Design, s engine.Settings, observe func(loss float64)) (*Fit, error) {
	if reason := m.Unsuited(d.Data().Outcome); reason != "" {
		return nil, fmt.Errorf("cannot run %s: %s", m.Name, reason)
	}
	if err := twoview.Check(m.Name, d.Data(), s); err != nil {
		return nil, err
	}
	s, err := s.Resolve(d.Data())
	if err != nil {
		return nil, err
	}
	a, err := newColumns(ctx, d, s)
	if err != nil {
		return nil, err
	}
	iterations := -1
	record := func(loss float64) {
		iterations++
		if observe != nil {
			observe(loss)
		}
	}
	var fit *Fit
	if m.Merged() {
		fit, err = fitMerged(ctx, a, s, m.search, record)
	} else {
		fit, err = fitLasso(ctx, a, s, record)
	}
	if err != nil {
		return nil, err
	}
	fit.Iterations = iterations
	return fit, nil
}
