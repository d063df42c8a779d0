package match

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// CheckRepeats reports a sample that a file lists twice, or two that a rule
// merges. Call it after filtering: only the samples that remain count.
func (r *Roster) CheckRepeats() error { return cmp.Or(r.repeats()...) }

// DropRepeats drops the samples that are listed twice and pass a test, such as
// control wells without an outcome.
func (r *Roster) DropRepeats(reason warning.Reason, test func(Sample) bool) {
	repeated := map[Sample]bool{}
	for i, err := range r.repeats() {
		repeated[r.Samples[i]] = err != nil
	}
	r.Drop(reason, func(s Sample) bool { return repeated[s] && test(s) })
}

// repeats says of each sample how it is repeated, or nil.
func (r *Roster) repeats() []error {
	faults := make([]error, len(r.Samples))
	for i, s := range r.Samples {
		faults[i] = s.repeat
	}
	for _, l := range r.links {
		r.findRepeats(faults, l.from, l.rule, l.to.Sheet)
		r.findRepeats(faults, l.to, l.rule, l.from.Sheet)
	}
	for _, s := range r.set.Distinct() {
		if s.IDs != nil {
			r.findRepeats(faults, s.IDs, sampleid.Exact, s)
		}
	}
	return faults
}

// findRepeats marks the samples whose entries in a list differ but have one
// key. It looks at those that are in the other sheet too.
func (r *Roster) findRepeats(faults []error, l *sheet.IDList, rule *sampleid.Rule, other *sheet.Sheet) {
	first := map[string]int{}
	for i, s := range r.Samples {
		if !s.isIn(l.Sheet) || !s.isIn(other) {
			continue
		}
		entry := s.entryIn(l.Sheet)
		key := l.KeysBy(rule)[entry]
		earlier, seen := first[key]
		if !seen {
			first[key] = i
		} else if twin := r.Samples[earlier].entryIn(l.Sheet); key != "" && twin != entry {
			err := l.RepeatError(rule, min(twin, entry), max(twin, entry))
			faults[earlier], faults[i] = cmp.Or(faults[earlier], err), cmp.Or(faults[i], err)
		}
	}
}

// RowGroups lists the rows of each sample that has several, under one ID, in an outcome table that is no view.
func (r *Roster) RowGroups() (groups [][]int) {
	y := r.set[sheet.Outcome]
	if y == nil || y.HoldsView() || y.IDs == nil || !y.IDs.HasRepeats() {
		return nil
	}
	type person struct {
		id string
		at [sheet.Roles]int
	}
	places := map[person]int{}
	for _, s := range r.Samples {
		if s.Row() < 0 {
			continue
		}
		key := person{y.IDs.Texts[s.entryIn(y)], s.At}
		key.at[sheet.Outcome] = 0
		if k, seen := places[key]; seen && key.id != "" {
			groups[k] = append(groups[k], s.Row())
		} else {
			places[key], groups = len(groups), append(groups, []int{s.Row()})
		}
	}
	return slices.DeleteFunc(groups, func(rows []int) bool { return len(rows) < 2 })
}
