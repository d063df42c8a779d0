package shift

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/spread"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Report says how new samples differ from the training samples.
type Report struct {
	// CaseMix is γ: how far the mean outcome seems to have moved, in its training SDs. Above 0
	// means higher values, more of class 1, or more events. For several classes it is γ's length.
	CaseMix    float64
	Views      []ViewReport
	Covariates []Units
}

// ViewReport says how one view has moved. It is zero if no sample has the view.
type ViewReport struct {
	Samples int
	// Shifted is set if the view has moved by more than sampling and case mix explain.
	Shifted bool
	// Features is the root mean square of the technical shift of a feature's mean, in training SDs.
	Features float64
	// Spread is the median ratio of a feature's SD to its SD in training. It is 1 for a single sample.
	Spread float64
	// Score is how far the mean of the view's score has moved, for whatever reason, in that
	// score's training SDs. For several classes it is that of the class that moved most.
	Score float64
	Units Units
	// Odd lists the selected features that have other units, in a view that as a whole has not.
	Odd []FeatureUnits
}

// FeatureUnits is a guess at the units of one column.
type FeatureUnits struct {
	Column int
	Units
}

// IsShifted reports whether any view has shifted, or any covariate has other units. A nil report has not.
func (r *Report) IsShifted() bool {
	if r == nil {
		return false
	}
	shifted := false
	for _, view := range r.Views {
		shifted = shifted || view.Shifted
	}
	for _, units := range r.Covariates {
		shifted = shifted || units.Kind != SameUnits
	}
	return shifted
}

// A view has shifted if one of its figures is both beyond chance and large enough to matter.
const (
	// beyondChance is a ratio of mean squares. It is far above a test's critical value,
	// since features move together and samples can come from the same subject.
	beyondChance = 4
	// The least moves that matter, of the features' means and of the score in training SDs, and of their spread as a ratio.
	leastMove, leastScoreMove, leastSpread = 0.2, 0.5, 1.5
	// Fewer samples than leastCohort may just be unusual patients, so only other units count for them.
	leastCohort = 3
)

// Diagnose compares new samples with the reference. The views are as for Align, and each
// predictor reads its view's columns. Covariates may be nil if the model has none.
func (r *Reference) Diagnose(views []*engine.Matrix, covariates *engine.Matrix, predictors []engine.ViewFit) *Report {
	all := colset.Sequence(views[0].Rows())
	comparisons := r.compare(views, all)
	gamma := caseMix(comparisons)
	report := &Report{CaseMix: vec.Norm(gamma), Views: make([]ViewReport, len(views))}
	if len(gamma) == 1 {
		report.CaseMix = gamma[0]
	}
	for v, c := range comparisons {
		if len(c.rows) > 0 {
			report.Views[v] = c.diagnose(views[v], gamma, predictors[v])
		}
	}
	for j := range covariates.Cols() {
		report.Covariates = append(report.Covariates, findUnits(*r.Covariates, covariates, []int{j}, all))
	}
	return report
}

func (c *comparison) diagnose(m *engine.Matrix, gamma []float64, predictor engine.ViewFit) ViewReport {
	observed, sampling := c.unexplained(gamma)
	report := ViewReport{Samples: len(c.rows), Features: math.Sqrt(max(observed-sampling, 0)), Units: findUnits(c.Features, m, c.typical, c.rows)}
	_, report.Spread = c.spreads()
	meansMoved := observed > c.chance()*sampling && report.Features > leastMove
	spreadChanged := c.spreadChanged(report.Spread)
	for _, j := range predictor.Support() {
		// In a feature that is nearly always at its floor, a few values can look like any units.
		const heavyTailed = 10
		if _, typical := slices.BinarySearch(c.typical, j); typical || report.Units.Kind != SameUnits || c.Features.Kurtosis[j] > heavyTailed {
			continue
		}
		if units := findUnits(c.Features, m, []int{j}, c.rows); units.Kind != SameUnits {
			report.Odd = append(report.Odd, FeatureUnits{j, units})
		}
	}
	report.Shifted = meansMoved || spreadChanged || report.Units.Kind != SameUnits || report.Odd != nil

	score := featureScore(predictor, m)
	for column, part := range predictor.ByColumn() {
		trained := c.Score.at(column)
		if trained.SD == 0 {
			continue
		}
		now := spread.Of(score.Column(column), c.rows)
		move := (now.Mean - trained.Mean) / trained.SD
		if math.Abs(move) > math.Abs(report.Score) {
			report.Score = move
		}
		// A few features that have moved are lost among the rest, but not in the score.
		technical := move
		for _, term := range part.Selected {
			j := term.Column
			technical -= term.Value * c.Features.SD[j] * (c.delta[j] - c.rest(j, gamma)) / trained.SD
		}
		chance := spread.Outlying * math.Sqrt(1/float64(now.Count)+1/float64(trained.Count))
		report.Shifted = report.Shifted || min(math.Abs(move), math.Abs(technical)) > max(leastScoreMove, chance)
	}
	if len(c.rows) < leastCohort {
		report.Shifted = report.Units.Kind != SameUnits
	}
	return report
}

// chance is the ratio of mean squares that counts as beyond chance. It is higher for a view
// of few features, up to Outlying² for one.
func (c *comparison) chance() float64 {
	return beyondChance + (spread.Outlying*spread.Outlying-beyondChance)/float64(max(len(c.typical), 1))
}

func (c *comparison) spreadChanged(ratio float64) bool {
	var variances []float64
	for j, m := range c.moments {
		if r := spread.Compare(m, c.Features.at(j)); r.Variance > 0 {
			variances = append(variances, r.Variance)
		}
	}
	change := math.Abs(math.Log(ratio))
	return len(c.rows) >= MinSamples && change > math.Log(leastSpread) && change*change > c.chance()*spread.Median(variances)
}
