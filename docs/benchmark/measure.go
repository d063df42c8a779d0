package main

import (
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"time"
)

// seconds is a time. NaN means that it could not be measured.
type seconds float64

func since(start time.Time) seconds { return seconds(time.Since(start).Seconds()) }

func (s seconds) String() string {
	switch {
	case math.IsNaN(float64(s)):
		return "not run"
	case s >= 1:
		return fmt.Sprintf("%.2f s", float64(s))
	case s >= 0.01:
		return fmt.Sprintf("%.0f ms", 1e3*float64(s))
	default:
		return fmt.Sprintf("%.1f ms", 1e3*float64(s))
	}
}

// against words a time beside the ratio of two times.
func (s seconds) against(ratio seconds, format string) string {
	if math.IsNaN(float64(ratio)) {
		return s.String()
	}
	return fmt.Sprintf("%v, "+format, s, float64(ratio))
}

func median(times []seconds) seconds {
	slices.Sort(times)
	return times[len(times)/2]
}

// repeat runs a job as often as the benchmark asks, taking turns with any peer.
func (b *bench) repeat(job func() error) error {
	for range b.runs {
		if b.peer != nil {
			if err := b.peer.run(); err != nil {
				return err
			}
		}
		if err := job(); err != nil {
			return err
		}
	}
	return nil
}

// time returns a job's median time. Each run has to get its memory from the system, as a new process would.
func (b *bench) time(job func() error) (seconds, error) {
	var times []seconds
	err := b.repeat(func() error {
		debug.FreeOSMemory()
		start := time.Now()
		err := job()
		times = append(times, since(start))
		return err
	})
	if err != nil {
		return 0, err
	}
	return median(times), nil
}

// table has a column for each workload, and gains rows in the order in which they are first set.
type table struct {
	header []string
	rows   [][]string
}

func (t *table) column(name string) { t.header = append(t.header, name) }

// set fills one row of the latest column.
func (t *table) set(row string, value any) {
	k := slices.IndexFunc(t.rows, func(cells []string) bool { return cells[0] == row })
	if k < 0 {
		k, t.rows = len(t.rows), append(t.rows, []string{row})
	}
	t.rows[k] = append(t.rows[k], fmt.Sprint(value))
}

func (t *table) print() {
	if len(t.rows) == 0 {
		return
	}
	fmt.Printf("\n| | %s |\n|%s\n", strings.Join(t.header, " | "), strings.Repeat(" --- |", len(t.header)+1))
	for _, cells := range t.rows {
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	}
}
