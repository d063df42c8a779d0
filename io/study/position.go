package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// pairByPosition joins sheets of which some have no IDs. links joins any that have.
func (r *roster) pairByPosition(sheets []*sheet, links []*link) error {
	var named, nameless []*sheet
	for _, s := range sheets {
		if s.ids == nil {
			s.ids = s.ownIDs()
		}
		// One table needs no IDs, so text that merely looks like them must not fail it.
		if len(sheets) == 1 && s.ids != nil && s.id == "" && !s.ids.isHeader() && !table.NamesIDs(s.ids.name) && s.ids.checkRepeats() != nil {
			s.ids = nil
		}
		if s.ids == nil {
			nameless = append(nameless, s)
		} else {
			named = append(named, s)
		}
	}
	if len(named) > len(links)+1 {
		return strangersError(sheets)
	}
	if err := checkPositions(sheets, named, nameless, links); err != nil {
		return err
	}
	source := slices.Concat(named, nameless)[0]
	for k := range source.samples() {
		found := sample{id: source.sampleID(k), at: [3]int{-1, -1, -1}}
		for _, s := range sheets {
			for _, role := range s.roles {
				found.at[role] = s.samples()[k]
			}
		}
		r.samples = append(r.samples, found)
	}
	if len(sheets) == 1 {
		r.rules = append(r.rules, "being in one table")
		return nil
	}
	var paths []string
	for _, s := range nameless {
		paths = append(paths, fmt.Sprintf("%s (in %vs)", s.path, s.along))
	}
	r.rules = append(r.rules, "position")
	r.warnf("samples were paired by position, since there are no IDs in %s; check that all the files list them in the same order", strings.Join(paths, ", "))
	return nil
}

// checkPositions reports why pairing by position would be a guess.
func checkPositions(sheets, named, nameless []*sheet, links []*link) error {
	for _, s := range named {
		if err := s.ids.checkRepeats(); err != nil {
			return err
		}
	}
	for _, s := range nameless {
		for _, other := range sheets {
			if len(other.samples()) != len(s.samples()) {
				return countError(s, other)
			}
		}
		for _, l := range links {
			if l.shared() != len(s.samples()) || slices.ContainsFunc(l.pairs, func(p [2]int) bool { return p[0] != p[1] }) {
				return fmt.Errorf("%s has no sample IDs, and cannot be paired by position, since %s and %s list their samples differently; add a column of IDs to it",
					s.path, l.from.sheet.path, l.to.sheet.path)
			}
		}
		if len(named) > 0 && s.id == "" && s.along == table.Rows && s.isRowNumbers(0) && isShuffledCount(named[0].ids.texts) {
			return fmt.Errorf("the first column of %s counts its rows, but %s has the same numbers as IDs in another order; match on them with %s 1, or pair by position with %[3]s %s",
				s.path, named[0].path, s.flag("id"), NoID)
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

func countError(nameless, other *sheet) error {
	advice := "add a column of IDs to it"
	for _, pair := range [][2]*sheet{{other, nameless}, {nameless, other}} {
		if s := pair[0]; len(s.axes) > 1 && len(s.entries[s.along.Other()]) == len(pair[1].samples()) {
			advice = fmt.Sprintf("if the samples of %s are its %vs, give %s %[2]vs", s.path, s.along.Other(), s.flag("samples"))
		}
	}
	return fmt.Errorf("%s has no sample IDs that the other files share, and cannot be paired by position: it has %s, and %s has %s; %s",
		nameless.path, words.Count(len(nameless.samples()), nameless.along.String()), other.path, words.Count(len(other.samples()), other.along.String()), advice)
}
