package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// sampleID names the kth sample of a joined sheet.
func (s *sheet) sampleID(k int) string {
	switch {
	case s.ids == nil:
		return strconv.Itoa(k + 1)
	case s.ids.texts[k] == "":
		return fmt.Sprintf("(no ID, %s)", s.Place(s.ids.cell(k)))
	}
	return s.ids.texts[k]
}

// align finds the samples that are in every sheet, in X's order.
func align(byRole [3]*sheet) (*roster, error) {
	sheets := distinctSheets(byRole)
	if err := surveyAll(sheets); err != nil {
		return nil, err
	}
	best, err := bestStar(sheets)
	if err != nil {
		return nil, err
	}
	r := &roster{}
	for _, l := range best.links {
		if err := r.adopt(l); err != nil {
			return nil, err
		}
	}
	if len(best.loose) > 0 || len(sheets) == 1 {
		return r, r.pairByPosition(sheets, best.links)
	}

	// entries holds each sheet's entry for each of the centre's.
	centre := best.centre
	entries := map[*sheet][]int{centre: span(0, len(centre.samples()))}
	for _, l := range best.links {
		entries[l.to.sheet] = slices.Repeat([]int{-1}, len(centre.samples()))
		for _, pair := range l.pairs {
			entries[l.to.sheet][pair[0]] = pair[1]
		}
	}
	absent := map[*sheet][]string{}
	for k := range centre.samples() {
		if lacking := slices.IndexFunc(sheets, func(s *sheet) bool { return entries[s][k] < 0 }); lacking >= 0 {
			absent[sheets[lacking]] = append(absent[sheets[lacking]], centre.sampleID(k))
			continue
		}
		found := sample{id: sheets[0].sampleID(entries[sheets[0]][k])}
		for role, s := range byRole {
			found.at[role] = s.samples()[entries[s][k]]
		}
		r.samples = append(r.samples, found)
	}
	slices.SortFunc(r.samples, func(a, b sample) int { return cmp.Compare(a.at[0], b.at[0]) })
	absent[centre] = unmatched(best.links)
	for _, s := range sheets {
		r.report("not in "+s.path, absent[s])
	}
	if len(r.samples) == 0 {
		return nil, strangersError(sheets)
	}
	return r, nil
}

// unmatched names, once each, the samples that links found no partner for.
func unmatched(links []*link) (ids []string) {
	seen := map[string]bool{}
	for _, l := range links {
		matched := make([]bool, len(l.to.texts))
		for _, pair := range l.pairs {
			matched[pair[1]] = true
		}
		for k := range matched {
			if id := l.to.sheet.sampleID(k); !matched[k] && !seen[id] {
				ids, seen[id] = append(ids, id), true
			}
		}
	}
	return ids
}

func strangersError(sheets []*sheet) error {
	var have []string
	for _, s := range sheets {
		if s.ids == nil {
			continue
		}
		examples := fmt.Sprintf("%s has %s in %s", s.path, words.UpTo(3, s.ids.texts), s.ids.where())
		if header := s.candidates[table.Columns]; s.along == table.Rows && len(header) > 0 && !header[0].weak && len(header[0].texts) > 3 {
			examples += fmt.Sprintf(", and %s in %s", words.UpTo(3, header[0].texts), header[0].where())
		}
		have = append(have, examples)
	}
	return fmt.Errorf("no sample is in all the files: %s. Choose other IDs with --x-id, --z-id or --y-id, or give one of those %q to pair by position",
		strings.Join(have, "; "), NoID)
}
