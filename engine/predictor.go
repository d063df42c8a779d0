package engine

import (
	"math"
	"slices"
)

// ViewFit is one view's predictor.
type ViewFit struct {
	// Intercept is in the data's own units. Where no intercept is fitted, it is
	// the constant that centring the features leaves behind.
	Intercept  float64
	Selected   []Coefficient // by ascending column
	Covariates []Coefficient // one for each covariate, in order
	// Next is the unselected column with the steepest gradient, or −1 if there is none.
	Next int
	// Classes has a predictor for each of several classes, all on the same columns.
	// The coefficients above are then the norms of theirs, and the intercept is 0.
	Classes []ViewFit
}

// Coefficient is one column's part in a predictor.
type Coefficient struct {
	Column int     // counted from 0
	Value  float64 // for one unit of the column as it was given
	Scaled float64 // θ, on the scaled column
	// Mean and SD are of the training rows. Mean fills missing values, and
	// Value·SD is the effect per standard deviation.
	Mean, SD float64
	// Low and High are limits on the column: a value beyond one counts as that
	// limit. Both are 0 if there are none.
	Low, High float64
}

// Limit returns what a value of the column counts as: Mean if it is missing, and otherwise itself within the limits.
func (c Coefficient) Limit(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return c.Mean
	case c.Low == c.High:
		return x
	case x < c.Low:
		return c.Low
	case x > c.High:
		return c.High
	}
	return x
}

// ByColumn returns a predictor for each column of the score: the classes', or else this one.
func (v ViewFit) ByColumn() []ViewFit {
	if v.Classes != nil {
		return v.Classes
	}
	return []ViewFit{v}
}

// JoinColumns is the inverse of ByColumn. The predictors must all have the same columns.
func JoinColumns(predictors []ViewFit) ViewFit {
	if len(predictors) == 1 {
		return predictors[0]
	}
	norms := func(of func(ViewFit) []Coefficient) []Coefficient {
		joined := slices.Clone(of(predictors[0]))
		for _, predictor := range predictors[1:] {
			for k, c := range of(predictor) {
				joined[k].Value, joined[k].Scaled = math.Hypot(joined[k].Value, c.Value), math.Hypot(joined[k].Scaled, c.Scaled)
			}
		}
		return joined
	}
	return ViewFit{
		Selected:   norms(func(v ViewFit) []Coefficient { return v.Selected }),
		Covariates: norms(func(v ViewFit) []Coefficient { return v.Covariates }),
		Next:       -1, Classes: predictors,
	}
}

// Support returns the selected columns, ascending.
func (v ViewFit) Support() []int {
	columns := make([]int, len(v.Selected))
	for k, c := range v.Selected {
		columns[k] = c.Column
	}
	return columns
}

// Score returns η, without any offset, for every row of features.
// Covariates may be nil if the fit has none.
func (v ViewFit) Score(features, covariates *Matrix) []float64 {
	n, predictors := features.Rows(), v.ByColumn()
	score := make([]float64, n*len(predictors))
	for c, predictor := range predictors {
		column := score[c*n:][:n]
		for i := range column {
			column[i] = predictor.Intercept
		}
		addColumns(column, features, predictor.Selected)
		addColumns(column, covariates, predictor.Covariates)
	}
	return score
}

func addColumns(score []float64, m *Matrix, coefficients []Coefficient) {
	for _, c := range coefficients {
		m.WithColumn(c.Column, func(column []float64) {
			score, value, low, high := score[:len(column)], c.Value, c.Low, c.High
			if low == high {
				low, high = math.Inf(-1), math.Inf(1)
			}
			for i, x := range column {
				if !(x >= low && x <= high) {
					x = c.Limit(x)
				}
				score[i] += value * x
			}
		})
	}
}

// ViewScores returns each view's score for every sample of data, held-out ones included.
func (f *Fit) ViewScores(data *Data) [][]float64 {
	data = f.Corrected(data)
	scores := make([][]float64, f.NumViews())
	for v := range scores {
		features := data.View(View(v))
		scores[v] = f.View(View(v)).Score(features, data.Covariates)
		for i := 0; v < len(data.Absent) && i < len(scores[v]); i++ {
			if !data.Has(View(v), i%features.Rows()) {
				scores[v][i] = math.NaN()
			}
		}
	}
	return scores
}
