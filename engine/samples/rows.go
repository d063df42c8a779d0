package samples

import (
	"math"
	"slices"
)

func isNumber(x float64) bool { return !math.IsNaN(x) }

func unknown(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

func rowsWhere(n int, test func(i int) bool) (rows []int) {
	for i := range n {
		if test(i) {
			rows = append(rows, i)
		}
	}
	return rows
}

// scatter undoes engine.PickScores, with NaN for the other rows.
func scatter(values []float64, rows []int, n int) []float64 {
	if len(rows) == 0 {
		return unknown(n)
	}
	all := unknown(n * len(values) / len(rows))
	for k, x := range values {
		all[k/len(rows)*n+rows[k%len(rows)]] = x
	}
	return all
}

// median passes over NaN, and is NaN if nothing is left.
func median(values []float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(sorted) == 0 {
		return math.NaN()
	}
	slices.Sort(sorted)
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
