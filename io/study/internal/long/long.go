// Package long turns a table with one row for each sample and feature into a
// matrix with the samples in its rows.
package long

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Names holds the names of a long table's three columns.
type Names struct{ Sample, Feature, Value string }

// Options says what is known of a table.
type Options struct {
	// Given are the columns that the user named. A Feature or a Value says that the table is long.
	Given Names
	// Preferred are used if the table has them and none is given, as a model's are for new samples.
	Preferred Names
	// Flags names the flag for each column, for errors.
	Flags Names
	// HasOutcome is set if the table also holds the outcome. Its samples may then
	// repeat for other reasons, so only the columns' names can show that it is long.
	HasOutcome bool
}

// Widened is a long table as a matrix.
type Widened struct {
	// Table has a SampleTable, of the columns with one value for each sample, if HasOutcome was set.
	Table *table.Table
	Names Names
}

// Widen returns nil if the table is not long.
func Widen(t *table.Table, o Options) (*Widened, error) {
	s := &source{Table: t, options: o, keys: map[int]*key{}}
	l, err := s.findLayout()
	if l == nil || err != nil {
		return nil, err
	}
	wide, err := s.pivot(l)
	if err != nil {
		return nil, err
	}
	return &Widened{wide, Names{s.name(l.sample), s.name(l.feature), s.name(l.value)}}, nil
}

// source is a table that may be long.
type source struct {
	*table.Table
	options Options
	keys    map[int]*key // a cache, by column
}

func (s *source) name(j int) string { return s.Text(table.Cell{0, j}) }

// column returns the first column of a name, in any letter case if need be, or −1.
func (s *source) column(name string) int {
	found := -1
	for j := s.Len(table.Columns) - 1; j >= 0 && name != ""; j-- {
		if own := s.name(j); own == name || strings.EqualFold(own, name) && (found < 0 || s.name(found) != name) {
			found = j
		}
	}
	return found
}

func (s *source) list(columns []int) string {
	var names []string
	for _, j := range columns {
		if name := s.name(j); name != "" && !slices.Contains(names, name) {
			names = append(names, table.Shorten(name))
		}
	}
	const mostListed = 24
	return words.UpTo(mostListed, names)
}

func (s *source) allColumns() []int {
	columns := make([]int, s.Len(table.Columns))
	for j := range columns {
		columns[j] = j
	}
	return columns
}

func (s *source) noColumn(name, flag string) error {
	return fmt.Errorf("it has no column %q for %s; it has %s", name, flag, s.list(s.allColumns()))
}

// key is a column as the distinct texts in it.
type key struct {
	// of holds each row's place in first, or −1 for an empty cell and the header.
	of []int32
	// first holds the row in which each text first appears.
	first []int
}

func (s *source) key(j int) *key {
	if s.keys[j] != nil {
		return s.keys[j]
	}
	k := &key{of: make([]int32, s.Len(table.Rows))}
	places := map[string]int32{}
	for i := range k.of {
		text := s.Text(table.Cell{i, j})
		place, seen := places[text]
		if i == 0 || text == "" {
			place = -1
		} else if !seen {
			place = int32(len(k.first))
			places[text], k.first = place, append(k.first, i)
		}
		k.of[i] = place
	}
	s.keys[j] = k
	return k
}

// determines tells whether column j has one value for each of a key's texts.
func (s *source) determines(k *key, j int) bool {
	for i, place := range k.of {
		if place >= 0 && !s.same(i, k.first[place], j) {
			return false
		}
	}
	return true
}

// same tells whether two rows agree in column j.
func (s *source) same(a, b, j int) bool {
	return s.Text(table.Cell{a, j}) == s.Text(table.Cell{b, j})
}
