package match

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// adopt settles both ends of a link, and records its rule.
func (r *Roster) adopt(l *link) {
	l.from.Sheet.Settle(l.from)
	l.to.Sheet.Settle(l.to)
	r.links = append(r.links, l)
	if slices.Contains(r.Rules, l.rule.Name) {
		return
	}
	r.Rules = append(r.Rules, l.rule.Name)
	if k := slices.IndexFunc(l.pairs, func(p [2]int) bool { return l.from.Texts[p[0]] != l.to.Texts[p[1]] }); k >= 0 {
		r.Warnings.Add(warning.LooseMatch{
			Rule:  l.rule.Name,
			IDs:   [2]string{l.from.Texts[l.pairs[k][0]], l.to.Texts[l.pairs[k][1]]},
			Paths: [2]string{l.from.Sheet.Path, l.to.Sheet.Path},
		})
	}
}

// enrol gives a sheet's entries to the samples that they are linked to, by the
// first link that finds any. Its other entries become new samples.
func (r *Roster) enrol(s *sheet.Sheet, links []*link) {
	taken := make([]bool, len(s.Places()))
	for _, l := range links {
		entries := make(map[string][]int, len(taken))
		for entry, key := range l.to.KeysBy(l.rule) {
			if key != "" && !(taken[entry] && s.HoldsView()) {
				entries[key] = append(entries[key], entry)
			}
		}
		samples := make([]Sample, 0, len(r.Samples))
		for _, found := range r.Samples {
			var matches []int
			if from := l.from.Sheet; found.isIn(from) && !found.isIn(s) {
				matches = entries[l.from.KeysBy(l.rule)[found.entryIn(from)]]
			}
			for _, entry := range matches {
				taken[entry] = true
			}
			samples = found.appendJoined(samples, l, matches)
		}
		r.Samples = samples
	}
	for entry := range taken {
		if !taken[entry] {
			found := newSample(s.SampleID(entry))
			found.place(s, entry)
			r.Samples = append(r.Samples, found)
		}
	}
}

// appendJoined gives a sample the entries that a link found for it. Several make a
// sample each if a filter may leave just one, and are otherwise a fault.
func (s Sample) appendJoined(samples []Sample, l *link, entries []int) []Sample {
	if len(entries) == 0 {
		return append(samples, s)
	}
	if len(entries) > 1 && !l.to.Sheet.HoldsOutcome() && !l.to.Sheet.Filtered {
		s.repeat, entries = cmp.Or(s.repeat, l.to.RepeatError(l.rule, entries[0], entries[1])), entries[:1]
	}
	for _, entry := range entries {
		s.place(l.to.Sheet, entry)
		samples = append(samples, s)
	}
	return samples
}
