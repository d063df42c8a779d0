// Package spread compares the features' spreads in two sets of samples. Batch
// correction and the alignment of a new cohort rescale by the same rule.
package spread

import (
	"math"
	"slices"
)

// Moments describes the values of a feature that are not missing.
type Moments struct {
	Count    int
	Mean, SD float64
	Kurtosis float64 // the mean fourth power of the z-scores: 3 for a normal, and 0 for a constant
}

// Of measures some rows of a column. A constant gets its exact value as its mean.
func Of(column []float64, rows []int) (m Moments) {
	var first, sum float64
	for _, i := range rows {
		if x := column[i]; !math.IsNaN(x) {
			if m.Count++; m.Count == 1 {
				first = x
			}
			sum += x - first
		}
	}
	if m.Count == 0 {
		return m
	}
	n := float64(m.Count)
	m.Mean = first + sum/n
	var squares, fourths float64
	for _, i := range rows {
		if d := column[i] - m.Mean; !math.IsNaN(d) {
			squares += d * d
		}
	}
	if squares == 0 {
		return m
	}
	perVariance := n / squares
	for _, i := range rows {
		if d := column[i] - m.Mean; !math.IsNaN(d) {
			z2 := d * d * perVariance
			fourths += z2 * z2
		}
	}
	m.SD, m.Kurtosis = math.Sqrt(squares/(n-1)), fourths/n
	return m
}

// Ratio is the log of a feature's SD over a reference's, with its sampling
// variance. The zero value is a feature that cannot be compared.
type Ratio struct{ Log, Variance float64 }

// Compare uses Var(log SD) ≈ (kurtosis − 1)/4n for each side, with the reference's kurtosis.
func Compare(m, reference Moments) Ratio {
	if !(m.SD > 0 && reference.SD > 0) {
		return Ratio{}
	}
	const leastKurtosis = 1.5 // the formula gives 0 for an even split of two values
	perSample := (max(reference.Kurtosis, leastKurtosis) - 1) / 4
	return Ratio{math.Log(m.SD / reference.SD), perSample * (1/float64(m.Count-1) + 1/float64(reference.Count))}
}

const (
	// Outlying is how many SDs from the other features of its view one must lie to be treated on its own.
	Outlying = 4
	// MedianSquare is the median of the square of a standard normal.
	MedianSquare = 0.455
	// slight is the log ratio that a change of case mix can give a whole view.
	slight = 0.2
)

// Shrink returns the factor by which each feature's spread has changed, and that of
// the view. The view's log ratio is the median ℓ, times ℓ²/(ℓ² + slight² + sampling variance).
// A feature's is shrunk towards that by τ²/(τ² + its sampling variance), where τ² is
// what the features differ by beyond sampling.
func Shrink(ratios []Ratio) (factors []float64, view float64) {
	var logs, variances []float64
	for _, r := range ratios {
		if r.Variance > 0 {
			logs, variances = append(logs, r.Log), append(variances, r.Variance)
		}
	}
	middle, sampling := Median(logs), Median(variances)
	common := middle * middle * middle / (middle*middle + slight*slight + sampling)
	for k, l := range logs {
		logs[k] = (l - middle) * (l - middle)
	}
	between := max(Median(logs)/MedianSquare-sampling, 0)
	factors = make([]float64, len(ratios))
	for j, r := range ratios {
		own := r.Log - common
		switch total := between + r.Variance; {
		case r.Variance == 0:
			own = 0
		case own*own < Outlying*Outlying*total:
			own *= between / total
		}
		factors[j] = math.Exp(common + own)
	}
	return factors, math.Exp(middle)
}

// Median sorts its argument. It is 0 for no values.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}
