package study

import (
	"slices"
)

// gather finds every sample that is in either view, and its row of the outcome table.
func gather(byRole [3]*sheet) (*roster, error) {
	sheets := distinctSheets(byRole)
	if err := surveyAll(sheets); err != nil {
		return nil, err
	}
	r := &roster{}
	links := make([][]*link, len(sheets)) // from earlier sheets to each
	for k, s := range sheets {
		for _, earlier := range sheets[:k] {
			lists := earlier.candidates[earlier.along]
			if earlier.ids == nil {
				lists = slices.Concat(earlier.candidates[:]...)
			}
			l, err := bestLink(lists, s)
			if err == nil && l != nil {
				links[k], err = append(links[k], l), r.adopt(l)
				s.axes = s.axes[slices.Index(s.axes, s.along):][:1]
			}
			if err != nil {
				return nil, err
			}
		}
	}
	for _, s := range sheets {
		if s.ids == nil {
			s.ids = s.ownIDs()
		}
	}
	if slices.ContainsFunc(sheets, func(s *sheet) bool { return s.ids == nil }) {
		return r, r.pairByPosition(sheets, slices.Concat(links...))
	}
	// members holds the sample of each entry of each sheet.
	members := map[*sheet][]int{}
	for k, s := range sheets {
		if k > 0 && links[k] == nil {
			if !s.holdsView() {
				return nil, strangersError(sheets)
			}
			r.warnf("%s and %s have no sample in common, so each prediction is from one view", sheets[0].path, s.path)
		}
		if err := r.enrol(s, links[k], members); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// enrol gives a sheet's entries to the samples that they are linked to. A view's
// other entries become new samples.
func (r *roster) enrol(s *sheet, links []*link, members map[*sheet][]int) error {
	members[s] = slices.Repeat([]int{-1}, len(s.samples()))
	place := func(entry, i int) {
		for _, role := range s.roles {
			r.samples[i].at[role] = s.samples()[entry]
		}
		members[s][entry] = i
	}
	for _, l := range slices.Backward(links) {
		for _, pair := range l.pairs {
			place(pair[1], members[l.from.sheet][pair[0]])
		}
	}
	if !s.holdsView() {
		return nil
	}
	for entry, i := range members[s] {
		if i < 0 {
			r.samples = append(r.samples, sample{s.sampleID(entry), [3]int{-1, -1, -1}})
			place(entry, len(r.samples)-1)
		}
	}
	return s.ids.checkRepeats()
}
