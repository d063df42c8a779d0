package outcome

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// chance is how often samples that are lost at random get a warning of bias.
const chance = 0.01

// WarnOfBias tells of each loss of samples that depends on their outcome,
// unless the user asked for it. kept has the rows that remain and have an outcome.
func (c Columns) WarnOfBias(kept []int, losses []match.Dropped, measured bool) (list warning.List) {
	column := cmp.Or(c.Event, c.Response)
	missing := column.Missing()
	for _, loss := range losses {
		lost := slices.DeleteFunc(slices.Clone(loss.Rows), missing)
		if warning.WasAsked(loss.Reason) || len(lost) == 0 || len(kept) == 0 {
			continue
		}
		rows := slices.Concat(lost, kept)
		if !measured {
			if w, uneven := unevenClass(column.Values(rows), len(lost)); uneven {
				w.Reason, w.Column, w.Samples = loss.Reason, column.Name, loss.IDs
				list.Add(w)
			}
		} else if values, err := column.Numbers(rows); err == nil {
			if z := rankShift(values, len(lost)); math.Erfc(math.Abs(z)/math.Sqrt2) < chance {
				list.Add(warning.ValuesDropped{Reason: loss.Reason, Column: column.Name, Higher: z > 0, Samples: loss.IDs})
			}
		}
	}
	return list
}

// unevenClass finds the class that is commonest among the first samples beyond
// chance, by Fisher's exact test with Bonferroni's correction.
func unevenClass(values label.Values, first int) (worst warning.ClassDropped, found bool) {
	lost, n := make([]int, len(values.Classes)), len(values.Of)
	for _, k := range values.Of[:first] {
		lost[k]++
	}
	logChoose := func(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }
	least := chance / float64(len(values.Classes))
	for k, class := range values.Classes {
		tail := 0.0
		for drawn := lost[k]; drawn <= min(first, class.Count); drawn++ {
			tail += math.Exp(logChoose(class.Count, drawn) + logChoose(n-class.Count, first-drawn) - logChoose(n, first))
		}
		if tail < least {
			least, found = tail, true
			worst = warning.ClassDropped{Class: class.Label, Lost: lost[k], Size: class.Count, OthersLost: first - lost[k], Others: n - class.Count}
		}
	}
	return worst, found
}

// rankShift is Wilcoxon's rank sum of the first values, in standard deviations from its mean.
func rankShift(values []float64, first int) float64 {
	sorted, n := slices.Sorted(slices.Values(values)), float64(len(values))
	var sum, squares float64
	for i, x := range values {
		low, _ := slices.BinarySearch(sorted, x)
		high, _ := slices.BinarySearch(sorted, math.Nextafter(x, math.Inf(1)))
		centred := (float64(low+high) - n) / 2
		if squares += centred * centred; i < first {
			sum += centred
		}
	}
	return sum / math.Sqrt(squares*float64(first)*(n-float64(first))/(n*(n-1)))
}

// missingCode finds a value such as −999 that lies further from a column's
// other values than they do from each other.
func missingCode(c sheet.Column, rows []int) (code float64, found bool) {
	values, err := c.Numbers(rows)
	if err != nil || c.IsFactor() {
		return 0, false
	}
	for _, code := range []float64{-9, -99, -999, -9999, 99, 999, 9999} {
		others := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x == code })
		if len(others) == len(values) || len(others) == 0 {
			continue
		}
		if low, high := slices.Min(others), slices.Max(others); low < high && max(low-code, code-high) > high-low {
			return code, true
		}
	}
	return 0, false
}
