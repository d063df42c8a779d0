package rclass

import (
	"fmt"
	"math"
	"time"

	"github.com/gpna/gpna/io/table/internal/rdata"
)

const secondsInDay = 24 * 60 * 60

// TimeSpeller returns what writes a vector's numbers as dates or times of day,
// or nil if they are not such. A difftime is a duration, and so a number.
func TimeSpeller(o *rdata.Object) func(x float64) string {
	format := func(layout string, zone *time.Location, seconds func(x float64) float64) func(float64) string {
		return func(x float64) string {
			if !(math.Abs(seconds(x)) < 1e6*secondsInDay) {
				return ""
			}
			return time.UnixMilli(int64(math.Round(1000 * seconds(x)))).In(zone).Format(layout)
		}
	}
	const dateTime, clock = time.DateTime + ".999", time.TimeOnly + ".999"
	seconds := func(x float64) float64 { return x }
	days := func(x float64) float64 { return x * secondsInDay }
	switch {
	case o.Inherits("POSIXct"):
		// Without a zone of its own it is in UTC, so that every machine reads the same.
		zone, err := time.LoadLocation(o.Attribute("tzone").Text(0))
		if err != nil || zone == time.Local {
			zone = time.UTC
		}
		return format(dateTime, zone, seconds)
	case o.Inherits("nanotime"):
		return format(dateTime, time.UTC, func(x float64) float64 {
			if whole, ok := Integer64(x); ok {
				return float64(whole) / 1e9
			}
			return math.NaN()
		})
	case o.Inherits("chron"):
		return format(dateTime, time.UTC, days)
	case o.Inherits("Date"), o.Inherits("dates"):
		return format(time.DateOnly, time.UTC, days)
	case o.Inherits("hms"), o.Inherits("ITime"):
		return format(clock, time.UTC, seconds)
	case o.Inherits("times"):
		return format(clock, time.UTC, days)
	case o.Inherits("yearmon"), o.Inherits("yearqtr"):
		return func(years float64) string {
			if !(years >= 0 && years < 1e4) {
				return ""
			}
			months := int(math.Round(12 * years))
			return fmt.Sprintf("%04d-%02d", months/12, months%12+1)
		}
	}
	return nil
}

// Integer64 returns the integer that bit64 keeps in a double's bits, unless it is NA.
func Integer64(x float64) (whole int64, ok bool) {
	whole = int64(math.Float64bits(x))
	return whole, whole != math.MinInt64
}

// brokenDownTimes writes a POSIXlt, which is a list of fields, as text.
func brokenDownTimes(o *rdata.Object) *rdata.Object {
	texts := make([]string, min(o.Named("year").Len(), mostRuns))
	fields := []*rdata.Object{o.Named("year"), o.Named("mon"), o.Named("mday"), o.Named("hour"), o.Named("min"), o.Named("sec")}
	for k := range texts {
		var parts []int
		for _, field := range fields {
			if field.IsNumeric() && field.Len() > 0 && math.Abs(field.Number(k%field.Len())) < 1e6 {
				parts = append(parts, int(field.Number(k%field.Len())))
			}
		}
		if len(parts) == len(fields) {
			texts[k] = time.Date(1900+parts[0], time.Month(parts[1]+1), parts[2], parts[3], parts[4], parts[5], 0, time.UTC).Format(time.DateTime)
		}
	}
	return rdata.NewStrings(texts)
}
