package match

import (
	"slices"

	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// Gather finds every sample that is in any view, and its row of the outcome
// table. Unlike Align it needs no sheet that all the others match.
func Gather(set sheet.Set) (*Roster, error) {
	if err := set.Survey(); err != nil {
		return nil, err
	}
	r, sheets := &Roster{set: set}, set.Distinct()
	links, err := r.linkInTurn(sheets)
	if err != nil {
		return nil, err
	}
	for _, s := range sheets {
		if s.IDs == nil {
			s.IDs = s.OwnIDs()
		}
	}
	if slices.ContainsFunc(sheets, func(s *sheet.Sheet) bool { return s.IDs == nil }) {
		err = r.pairByPosition(sheets, slices.Concat(links...))
	} else {
		err = r.enrolInTurn(sheets, links)
	}
	if err != nil {
		return nil, err
	}
	r.reportSampleTypes()
	return r, nil
}

// linkInTurn returns the links to each sheet from those before it.
func (r *Roster) linkInTurn(sheets []*sheet.Sheet) ([][]*link, error) {
	links := make([][]*link, len(sheets))
	for k, s := range sheets {
		for _, earlier := range sheets[:k] {
			lists := earlier.Candidates[earlier.Along]
			if earlier.IDs == nil {
				lists = slices.Concat(earlier.Candidates[:]...)
			}
			l, err := bestLink(lists, s)
			if err != nil {
				return nil, err
			}
			if l != nil {
				r.adopt(l)
				links[k], s.Axes, earlier.Axes = append(links[k], l), []table.Axis{s.Along}, []table.Axis{earlier.Along}
			}
		}
	}
	return links, nil
}

func (r *Roster) enrolInTurn(sheets []*sheet.Sheet, links [][]*link) error {
	for k, s := range sheets {
		if k > 0 && links[k] == nil {
			if !s.HoldsView() {
				return strangersError(sheets)
			}
			r.Warnings.Add(warning.NoSampleInCommon{Paths: [2]string{sheets[0].Path, s.Path}})
		}
		r.enrol(s, links[k])
	}
	r.Samples = slices.DeleteFunc(r.Samples, func(s Sample) bool { return s.Views() == 0 })
	return nil
}
