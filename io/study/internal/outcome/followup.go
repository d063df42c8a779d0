package outcome

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// FollowUp is when each of some samples was under observation.
type FollowUp struct {
	// Exit is NaN for a sample whose only time is infinite. Entry is nil without a column for it.
	Exit, Entry []float64
	// Of the samples with a second time that differs, these list by place those whose second is later, and earlier.
	shortened, lengthened []int
}

// ReadFollowUp reads the times of rows that have an outcome. They count from any origin.
func (c Columns) ReadFollowUp(rows []int) (f FollowUp, err error) {
	read, err := c.clock()
	if err != nil {
		return f, err
	}
	missing := c.Times.tests()
	for i, row := range rows {
		var times []float64
		for k, column := range c.Times {
			if missing[k](row) || isInfinite(column, row) {
				continue
			}
			if time, err := read(column, row); err == nil {
				times = append(times, time)
			} else if times == nil {
				return f, err
			}
		}
		switch {
		case times == nil:
			times = []float64{math.NaN()}
		case slices.Max(times) > times[0]:
			f.shortened = append(f.shortened, i)
		case slices.Min(times) < times[0]:
			f.lengthened = append(f.lengthened, i)
		}
		if f.Exit = append(f.Exit, times[0]); c.Entry.InUse() {
			entry, err := read(c.Entry, row)
			if err != nil {
				return f, err
			}
			f.Entry = append(f.Entry, entry)
		}
	}
	all := slices.Concat(f.Exit, f.Entry)
	tieRounded(all)
	copy(f.Entry, all[copy(f.Exit, all):])
	return f, nil
}

// clock returns what reads a time, as a duration. Dates give days.
func (c Columns) clock() (read func(sheet.Column, int) (float64, error), err error) {
	columns := InUse(append(slices.Clone(c.Times), c.Entry)...)
	dated := c.Origin.InUse() && holdsDates(c.Origin)
	for _, column := range columns {
		switch path, dates := column.Sheet.Path, holdsDates(column); {
		case dates == dated || len(present(column, column.Sheet.Places())) == 0:
		case !c.Origin.InUse():
			return nil, fmt.Errorf("%s: %s holds dates, not durations; name the column of dates from which follow-up counts with --origin", path, column.Name)
		case dates:
			return nil, fmt.Errorf("%s: %s holds dates, and the --origin, %s, does not", path, column.Name, c.Origin.Name)
		default:
			return nil, fmt.Errorf("%s: the --origin, %s, holds dates, and %s does not; if that is a duration already, leave out --origin", path, c.Origin.Name, column.Name)
		}
	}
	if read = numberAt; !c.Origin.InUse() {
		return read, nil
	}
	if dated {
		order := dateOrder(append(columns, c.Origin)...)
		read = func(column sheet.Column, row int) (float64, error) { return dateAt(column, row, order) }
	}
	since := read
	return func(column sheet.Column, row int) (float64, error) {
		start, err := since(c.Origin, row)
		if err != nil {
			return 0, err
		}
		end, err := since(column, row)
		return end - start, err
	}, nil
}

// Impossible is the rows whose times cannot be, for one reason.
type Impossible struct {
	Reason warning.Reason
	Rows   map[int]bool
}

// FindImpossible looks among some rows for a negative or infinite time, and for an exit that is not after the entry.
func (c Columns) FindImpossible(rows []int) ([]Impossible, error) {
	if !c.Event.InUse() {
		return nil, nil
	}
	rows = slices.DeleteFunc(slices.Clone(rows), c.Unknown())
	f, err := c.ReadFollowUp(rows)
	if err != nil {
		return nil, err
	}
	negative := Impossible{warning.ImpossibleTime{Column: c.Times.name(), Origin: c.Origin.Name}, map[int]bool{}}
	empty := Impossible{warning.NeverAtRisk{Column: c.Times.name(), Entry: c.Entry.Name}, map[int]bool{}}
	for i, row := range rows {
		if !(f.Exit[i] >= 0) {
			negative.Rows[row] = true
		} else if f.Entry != nil && f.Entry[i] >= f.Exit[i] {
			empty.Rows[row] = true
		}
	}
	found := []Impossible{negative, empty}
	for _, fault := range found {
		if 2*len(fault.Rows) > len(rows) {
			return nil, fmt.Errorf("%s: most of the samples are ones %v; check which column is which, and their units", c.Event.Sheet.Path, fault.Reason)
		}
	}
	return found, nil
}

func (c Columns) dropImpossible(r *match.Roster) error {
	found, err := c.FindImpossible(r.Rows())
	for _, fault := range found {
		r.Drop(fault.Reason, func(s match.Sample) bool { return fault.Rows[s.Row()] })
	}
	return err
}

// WarnOfTimes tells of times that disagree or look like dates. ids names the samples of f.
func (c Columns) WarnOfTimes(f FollowUp, ids []string) (list warning.List) {
	if len(f.shortened)+len(f.lengthened) > 0 {
		list.Add(warning.TimesDiffer{Columns: c.Times.names(), Shortened: engine.Pick(ids, f.shortened), Lengthened: engine.Pick(ids, f.lengthened), Samples: len(ids)})
	}
	const leastSamples = 10
	if c.Origin.InUse() || c.Entry.InUse() || len(f.Exit) < leastSamples {
		return list
	}
	// Recent decades, as numbers that no follow-up would stay between.
	for _, calendar := range []struct {
		name     string
		from, to float64
	}{{"years", 1950, 2050}, {"a spreadsheet's day numbers", 32874, 54789}, {"seconds since 1970", 6e8, 2.5e9}} {
		if slices.Min(f.Exit) >= calendar.from && slices.Max(f.Exit) <= calendar.to {
			list.Add(warning.MayBeDates{Column: c.Times.name(), Calendar: calendar.name})
		}
	}
	return list
}
