// Package match finds the same samples in several sheets.
package match

import (
	"slices"

	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// Sample is one sample, and where it is.
type Sample struct {
	ID string
	// At is its place in each role's table, or −1.
	At [sheet.Roles]int
	// repeat is set if a view has a second entry for it.
	repeat error
}

func newSample(id string) Sample {
	s := Sample{ID: id}
	for role := range s.At {
		s.At[role] = -1
	}
	return s
}

func (s *Sample) place(in *sheet.Sheet, entry int) {
	for _, role := range in.Roles {
		s.At[role] = in.Places()[entry]
	}
}

// PlaceIn returns the sample's place in a sheet, or −1 if none of its roles has the sample.
func (s Sample) PlaceIn(in *sheet.Sheet) int {
	place := -1
	for _, role := range in.Roles {
		place = max(place, s.At[role])
	}
	return place
}

func (s Sample) isIn(in *sheet.Sheet) bool { return s.PlaceIn(in) >= 0 }

func (s Sample) entryIn(in *sheet.Sheet) int { return in.EntryAt(s.PlaceIn(in)) }

func (s Sample) firstRole() int {
	return slices.IndexFunc(s.At[:], func(at int) bool { return at >= 0 })
}

// Row returns the sample's place in the outcome table, or −1.
func (s Sample) Row() int { return s.At[sheet.Outcome] }

// Views counts the views that have the sample.
func (s Sample) Views() (count int) {
	for _, at := range s.At[:sheet.Outcome] {
		if at >= 0 {
			count++
		}
	}
	return count
}

// Roster is the samples of a study, how they were found, and which were left out.
type Roster struct {
	Samples []Sample
	// Rules names the ways in which samples were matched.
	Rules    []string
	Dropped  []Dropped
	Warnings warning.List
	// Merged is set if some sample stands for several rows of the outcome table.
	Merged bool

	set   sheet.Set
	links []*link
}

// Dropped is the samples that were left out for one reason.
type Dropped struct {
	Reason warning.Reason
	IDs    []string
	// Rows has the places of those that are in the outcome table.
	Rows []int
}

// IDs names the samples.
func (r *Roster) IDs() []string {
	ids := make([]string, len(r.Samples))
	for i, s := range r.Samples {
		ids[i] = s.ID
	}
	return ids
}

// Rows returns each sample's place in the outcome table, or −1.
func (r *Roster) Rows() []int {
	rows := make([]int, len(r.Samples))
	for i, s := range r.Samples {
		rows[i] = s.Row()
	}
	return rows
}

// Drop removes the samples that fail a test, and warns of them.
func (r *Roster) Drop(reason warning.Reason, fails func(Sample) bool) {
	r.report(r.remove(reason, fails))
}

// DropViewless drops the samples that no view has.
func (r *Roster) DropViewless() {
	r.Drop(warning.InNoView{}, func(s Sample) bool { return s.Views() == 0 })
}

// Exclude is Drop without the warning, for samples that the user asked to leave out.
func (r *Roster) Exclude(reason warning.Reason, fails func(Sample) bool) {
	if dropped := r.remove(reason, fails); len(dropped.IDs) > 0 {
		r.Dropped = append(r.Dropped, dropped)
	}
}

// Narrow is Exclude for a choice among a view's entries. It records only the
// samples that are left with none.
func (r *Roster) Narrow(reason warning.Reason, fails func(Sample) bool) {
	remains := map[string]bool{}
	for _, s := range r.Samples {
		remains[s.ID] = remains[s.ID] || !fails(s)
	}
	r.Samples = slices.DeleteFunc(r.Samples, func(s Sample) bool { return remains[s.ID] && fails(s) })
	r.Exclude(reason, fails)
}

// Sheets lists the sheets that were matched.
func (r *Roster) Sheets() []*sheet.Sheet { return r.set.Distinct() }

func (r *Roster) report(dropped Dropped) {
	if len(dropped.IDs) > 0 {
		r.Dropped = append(r.Dropped, dropped)
		r.Warnings.Add(warning.Dropped{Reason: dropped.Reason, Samples: dropped.IDs})
	}
}

func (r *Roster) remove(reason warning.Reason, fails func(Sample) bool) Dropped {
	var failed []Sample
	remains := map[string]bool{} // of the IDs that fail
	r.Samples = slices.DeleteFunc(r.Samples, func(s Sample) bool {
		if !fails(s) {
			return false
		}
		failed, remains[s.ID] = append(failed, s), false
		return true
	})
	for _, s := range r.Samples {
		if _, goes := remains[s.ID]; goes && s.Row() >= 0 {
			remains[s.ID] = true
		}
	}
	dropped, named := Dropped{Reason: reason}, map[string]bool{}
	for _, s := range failed {
		if y := r.set[sheet.Outcome]; s.Row() >= 0 {
			dropped.Rows = append(dropped.Rows, s.Row())
			if remains[s.ID] && y.IDs != nil { // only one of the sample's rows goes
				s.ID += " (" + y.Place(y.Along.At(s.Row(), y.IDs.Index)) + ")"
			}
		}
		if !named[s.ID] {
			dropped.IDs, named[s.ID] = append(dropped.IDs, s.ID), true
		}
	}
	return dropped
}
