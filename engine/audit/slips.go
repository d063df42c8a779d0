package audit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
)

// Extremes returns the rows of up to three measurements, counts or times that
// lie far from all the others. The tail of a skewed outcome is not extreme, so
// an outcome that is never negative must stand out on a log scale too.
func Extremes(o engine.Outcome) []int {
	const (
		most, fewest = 3, 15
		// An extreme value is this many of the others' SDs from their mean,
		sds, logSDs = 8, 5
		// and this many times as far from the median as any of them.
		gap = 2.5
	)
	rows := knownRows(o)
	if o.Family.HasClasses() || len(rows) < fewest {
		return nil
	}
	centre := median(engine.Pick(o.Y, rows))
	away := func(i int) float64 { return math.Abs(o.Y[i] - centre) }
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(away(b), away(a)) })
	y := engine.Pick(o.Y, rows)
	logs := logScale(o.Subset(rows))
	for count := most; count > 0; count-- {
		if away(rows[count-1]) > gap*away(rows[count]) && standOut(y, count, sds) && (logs == nil || standOut(logs, count, logSDs)) {
			return slices.Sorted(slices.Values(rows[:count]))
		}
	}
	return nil
}

// standOut tells whether the first few values are all some SDs from the rest, which must vary.
func standOut(values []float64, few int, sds float64) bool {
	mean, sd := stat.MeanStdDev(values[few:], nil)
	return sd > 0 && !slices.ContainsFunc(values[:few], func(x float64) bool { return math.Abs(x-mean) < sds*sd })
}

// logScale returns log(y + a quarter of the median), less the
// offset of a count. The shift keeps values near 0 from widening the scale. It is nil if any y is negative.
func logScale(o engine.Outcome) []float64 {
	y := o.Y
	if slices.Min(y) < 0 {
		return nil
	}
	shift := median(y) / 4
	if o.Family.IsCount() || shift == 0 {
		shift = max(shift, 1)
	}
	logs := make([]float64, len(y))
	for i, value := range y {
		logs[i] = math.Log(value + shift)
	}
	if o.Family.IsCount() && o.Offset != nil && !UnloggedOffset(o) {
		floats.Sub(logs, o.Offset)
	}
	return logs
}

// UnloggedOffset tells whether the offset of a count looks like an exposure
// itself: it is never negative, and its log fits the counts far better.
func UnloggedOffset(o engine.Outcome) bool {
	// The deviance must fall by this many times the dispersion, and to this share.
	const clearly, share = 20, 0.8
	if !o.Family.IsCount() || o.Offset == nil {
		return false
	}
	o = o.Subset(knownRows(o))
	top := slices.Max(o.Offset)
	if slices.Min(o.Offset) < 0 || top == 0 {
		return false
	}
	asGiven := make([]float64, len(o.Y))
	for i, offset := range o.Offset {
		asGiven[i] = math.Exp(offset - top)
	}
	given, logged := rateDeviance(o.Y, asGiven), rateDeviance(o.Y, o.Offset)
	dispersion := max(logged/float64(len(o.Y)), 1)
	return logged < share*given && given-logged > clearly*dispersion
}

// rateDeviance is 2 Σ y log(y/μ), for means μ that are one rate times each exposure.
func rateDeviance(y, exposure []float64) (deviance float64) {
	rate := floats.Sum(y) / floats.Sum(exposure)
	for i, count := range y {
		if count > 0 {
			deviance += 2 * count * math.Log(count/max(rate*exposure[i], 1/engine.MaxMagnitude))
		}
	}
	return deviance
}
