package match

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Align finds the samples that are in every sheet, in the first view's order.
// With incomplete it finds those that are in any view, in the order of the
// first view that has each.
func Align(set sheet.Set, incomplete bool) (*Roster, error) {
	if err := set.Survey(); err != nil {
		return nil, err
	}
	sheets := set.Distinct()
	best, err := bestHub(sheets)
	if err != nil {
		return nil, err
	}
	r := &Roster{set: set}
	for _, l := range best.links {
		r.adopt(l)
	}
	if len(best.loose) > 0 || len(sheets) == 1 {
		err = r.pairByPosition(sheets, best.links)
	} else {
		err = r.pairByID(best, incomplete)
	}
	if err != nil {
		return nil, err
	}
	r.reportSampleTypes()
	r.warnOfMixedTypes()
	return r, nil
}

func (r *Roster) pairByID(h *hub, incomplete bool) error {
	r.enrol(h.centre, nil)
	for k, l := range h.links {
		links := []*link{l}
		if incomplete {
			// Two views may share samples that the centre lacks.
			for _, earlier := range h.links[:k] {
				if side := linkLists(earlier.to, l.to); side != nil {
					r.adopt(side)
					links = append(links, side)
				}
			}
		}
		r.enrol(l.to.Sheet, links)
	}
	sheets := r.set.Distinct()
	if incomplete {
		r.DropViewless()
	} else {
		r.dropIncomplete(h.centre)
	}
	if len(r.Samples) == 0 {
		return strangersError(sheets)
	}
	for i := range r.Samples {
		found := &r.Samples[i]
		role := found.firstRole()
		found.ID = r.set[role].SampleID(r.set[role].EntryAt(found.At[role]))
	}
	slices.SortStableFunc(r.Samples, func(a, b Sample) int {
		return cmp.Or(cmp.Compare(a.firstRole(), b.firstRole()), cmp.Compare(a.At[a.firstRole()], b.At[b.firstRole()]))
	})
	return nil
}

// dropIncomplete drops each sample for the first sheet that lacks it. One that
// the centre lacks was not looked for in the others.
func (r *Roster) dropIncomplete(centre *sheet.Sheet) {
	var usable int
	var lost []string
	sheets := r.Sheets()
	for _, found := range r.Samples {
		if found.Row() < 0 || found.Views() == 0 {
			continue
		}
		if usable++; slices.ContainsFunc(sheets, func(s *sheet.Sheet) bool { return !found.isIn(s) }) {
			lost = append(lost, found.ID)
		}
	}
	for _, s := range sheets {
		r.Drop(warning.NotIn{Path: s.Path}, func(found Sample) bool { return !found.isIn(s) && (s == centre || found.isIn(centre)) })
	}
	if len(lost) >= max(10, usable/10) {
		r.Warnings.Add(warning.ManyIncomplete{IDs: lost})
	}
}

func strangersError(sheets []*sheet.Sheet) error {
	var have, flags []string
	for _, s := range sheets {
		flags = append(flags, s.Flag("id", ""))
		if s.IDs == nil {
			continue
		}
		examples := fmt.Sprintf("%s has %s in %s", s.Path, words.UpTo(3, s.IDs.Texts), s.IDs.Where())
		if header := s.Candidates[table.Columns]; s.Along == table.Rows && len(header) > 0 && !header[0].Weak && len(header[0].Texts) > 3 {
			examples += fmt.Sprintf(", and %s in %s", words.UpTo(3, header[0].Texts), header[0].Where())
		}
		have = append(have, examples)
	}
	return fmt.Errorf("no sample is in all the files: %s. Choose other IDs with one of %s, or give it %q to pair by position",
		strings.Join(have, "; "), strings.Join(flags, ", "), sheet.NoID)
}
