package outcome

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/words"
)

// Times is the columns of a follow-up time. A sample's first value counts.
type Times []sheet.Column

func (t Times) names() (names []string) {
	for _, c := range t {
		names = append(names, c.Name)
	}
	return names
}

func (t Times) name() string { return strings.Join(t.names(), " or ") }

// list writes the columns as --time takes them.
func (t Times) list() string {
	if len(t) == 1 {
		return t[0].Name
	}
	return label.JoinList(t.names())
}

// isInfinite matches what R's max and min give for a sample without visits.
func isInfinite(c sheet.Column, row int) bool {
	text := strings.ToLower(strings.TrimLeft(c.Text(row), "+-−"))
	return text == "inf" || text == "infinity" || text == "∞"
}

// Missing returns a test for the rows that have no time.
func (t Times) Missing() func(row int) bool { return t.tests().all }

// rowTests has a test for each of several columns.
type rowTests []func(row int) bool

func (t Times) tests() (missing rowTests) {
	for _, c := range t {
		missing = append(missing, c.Missing())
	}
	return missing
}

func (tests rowTests) all(row int) bool {
	return !slices.ContainsFunc(tests, func(test func(int) bool) bool { return !test(row) })
}

func (tests rowTests) any(row int) bool {
	return slices.ContainsFunc(tests, func(test func(int) bool) bool { return test(row) })
}

// tieRounded gives times that differ only by rounding the least of their values.
// Cox's loss reads only their order, so 0.1 + 0.2 must not come after 0.3.
func tieRounded(times []float64) {
	const (
		relative = 1.5e-8 // the root of the machine's precision
		nearZero = 1e-12  // of the median, for a difference of dates that should be 0
	)
	sorted := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(times))), math.IsNaN)
	tied := map[float64]float64{}
	for k, time := range sorted {
		tied[time] = time
		if k > 0 && sorted[k-1] >= 0 && time-tied[sorted[k-1]] <= relative*time+nearZero*sorted[len(sorted)/2] {
			tied[time] = tied[sorted[k-1]]
		}
	}
	for i, time := range times {
		if !math.IsNaN(time) {
			times[i] = tied[time]
		}
	}
}

// CheckFollowUp reports a survival outcome whose empty cells stand for one of
// its classes. Without those samples, the rest would tell nothing true.
func (c Columns) CheckFollowUp(rows []int) error {
	if !c.Event.InUse() {
		return nil
	}
	noTime, noEvent := c.Times.Missing(), c.Event.Missing()
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return row < 0 })
	marked := slices.DeleteFunc(slices.Clone(rows), noEvent)
	values := c.Event.Values(marked)
	unmarked := len(slices.DeleteFunc(rows, func(row int) bool { return noTime(row) || !noEvent(row) }))
	if len(values.Classes) == 1 && unmarked >= max(2, len(marked)/10) {
		return fmt.Errorf("%s: %s is %s or empty, so the %s without it would be dropped; if they are censored, or are the events, give them a value",
			c.Event.Sheet.Path, c.Event.Name, values.Classes[0].Label, words.Count(unmarked, "sample"))
	}
	lost, allLost := make([]int, len(values.Classes)), 0
	for i, row := range marked {
		if noTime(row) {
			lost[values.Of[i]]++
			allLost++
		}
	}
	for k, class := range values.Classes {
		nearlyAll, others := lost[k] >= 2 && 10*lost[k] >= 9*class.Count, len(marked)-class.Count
		// Beside several other classes, "lost to follow-up" may truly have no time.
		if nearlyAll && 2*(allLost-lost[k]) < others && (len(values.Classes) == 2 || 5*class.Count > len(marked)) {
			return fmt.Errorf("%s: %s is missing for %s of the %s with %s = %s, and a fit needs both the events and the censored samples; "+
				"if another column has their times, give both: --time %s,COLUMN",
				c.Event.Sheet.Path, c.Times.name(), words.Grouped(lost[k]), words.Count(class.Count, "sample"), c.Event.Name, class.Label, c.Times.list())
		}
	}
	return nil
}
