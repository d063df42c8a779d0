package match

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// pairByPosition joins sheets of which some have no IDs. links joins any that have.
func (r *Roster) pairByPosition(sheets []*sheet.Sheet, links []*link) error {
	var named, nameless []*sheet.Sheet
	for _, s := range sheets {
		if s.IDs == nil {
			s.IDs = s.OwnIDs()
		}
		// One table needs no IDs, so text that merely looks like them must not fail it.
		if len(sheets) == 1 && s.IDs != nil && !s.HasChosenID() && !s.IDs.IsHeader() && !table.NamesIDs(s.IDs.Name) && s.IDs.HasRepeats() {
			s.IDs = nil
		}
		if s.IDs == nil {
			nameless = append(nameless, s)
		} else {
			named = append(named, s)
		}
	}
	if !allLinked(named, links) {
		return strangersError(sheets)
	}
	if err := checkPositions(sheets, named, nameless, links); err != nil {
		return err
	}
	first := slices.Concat(named, nameless)[0]
	for k := range first.Places() {
		found := newSample(first.SampleID(k))
		for _, s := range sheets {
			found.place(s, k)
		}
		r.Samples = append(r.Samples, found)
	}
	if len(sheets) == 1 {
		r.Rules = append(r.Rules, "being in one table")
		return nil
	}
	var w warning.PairedByPosition
	for _, s := range nameless {
		w.Paths, w.Axes = append(w.Paths, s.Path), append(w.Axes, s.Along)
	}
	r.Rules = append(r.Rules, "position")
	r.Warnings.Add(w)
	return nil
}

// allLinked tells whether a chain of links leads from each sheet to every other.
func allLinked(sheets []*sheet.Sheet, links []*link) bool {
	if len(sheets) == 0 {
		return true
	}
	reached := map[*sheet.Sheet]bool{sheets[0]: true}
	for range sheets {
		for _, l := range links {
			if reached[l.from.Sheet] || reached[l.to.Sheet] {
				reached[l.from.Sheet], reached[l.to.Sheet] = true, true
			}
		}
	}
	return len(reached) == len(sheets)
}

// checkPositions reports why pairing by position would be a guess.
func checkPositions(sheets, named, nameless []*sheet.Sheet, links []*link) error {
	for _, s := range nameless {
		for _, other := range sheets {
			if len(other.Places()) != len(s.Places()) {
				return countError(s, other)
			}
		}
		for _, l := range links {
			if keys := l.from.KeysBy(l.rule); slices.Contains(keys, "") || !slices.Equal(keys, l.to.KeysBy(l.rule)) {
				return fmt.Errorf("%s has no sample IDs, and cannot be paired by position, since %s and %s list their samples differently; add a column of IDs to it",
					s.Path, l.from.Sheet.Path, l.to.Sheet.Path)
			}
		}
		if len(named) > 0 && !s.HasChosenID() && s.Along == table.Rows && s.IsRowNumbers(0) && isShuffledCount(named[0].IDs.Texts) {
			return fmt.Errorf("the first column of %s counts its rows, but %s has the same numbers as IDs in another order; match on them with %s, or pair by position with %s",
				s.Path, named[0].Path, s.Flag("id", "1"), s.Flag("id", sheet.NoID))
		}
	}
	return nil
}

// isShuffledCount tells whether IDs count from 0 or 1, but not in order.
func isShuffledCount(ids []string) bool {
	numbers := make([]int, len(ids))
	for k, id := range ids {
		var err error
		if numbers[k], err = strconv.Atoi(id); err != nil || numbers[k] < 0 || numbers[k] > len(ids) {
			return false
		}
	}
	return !slices.IsSorted(numbers)
}

func countError(nameless, other *sheet.Sheet) error {
	advice := "add a column of IDs to it"
	for _, pair := range [][2]*sheet.Sheet{{other, nameless}, {nameless, other}} {
		if s := pair[0]; len(s.Axes) > 1 && len(s.Entries[s.Along.Other()]) == len(pair[1].Places()) {
			advice = fmt.Sprintf("if the samples of %s are its %vs, give %s", s.Path, s.Along.Other(), s.Flag("samples", s.Along.Other().String()+"s"))
		}
	}
	return fmt.Errorf("%s has no sample IDs that the other files share, and cannot be paired by position: it has %s, and %s has %s; %s",
		nameless.Path, words.Count(len(nameless.Places()), nameless.Along.String()), other.Path, words.Count(len(other.Places()), other.Along.String()), advice)
}
