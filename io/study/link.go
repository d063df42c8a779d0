package study

import (
	"cmp"
	"fmt"
	"slices"
)

// link pairs the entries of two lists.
type link struct {
	from, to *idList
	rule     *rule
	// pairs holds an entry of from and the entry of to that it matches.
	pairs [][2]int
	// merged, if set, says why the link cannot be used.
	merged error
}

func (l *link) shared() int {
	if l == nil {
		return 0
	}
	return len(l.pairs)
}

func (l *link) weak() bool { return l.from.weak || l.to.weak }

// linkBy matches two lists by one rule. It indexes the shorter, since the other
// may be a million feature names.
func linkBy(r *rule, from, to *idList) *link {
	short, long, side := from, to, 0
	if len(to.texts) < len(from.texts) {
		short, long, side = to, from, 1
	}
	l := &link{from: from, to: to, rule: r}
	index, repeats := short.indexBy(r)
	partner := map[int]int{}
	for k, key := range long.keysBy(r) {
		i, found := index[key]
		if !found {
			continue
		}
		if earlier, taken := partner[i]; !taken {
			var pair [2]int
			pair[side], pair[1-side], partner[i] = i, k, k
			l.pairs = append(l.pairs, pair)
		} else if l.merged == nil {
			l.merged = long.repeatError(r, earlier, k)
		}
	}
	for _, k := range repeats {
		first := index[short.keysBy(r)[k]]
		if _, used := partner[first]; used && l.merged == nil {
			l.merged = short.repeatError(r, first, k)
		}
	}
	slices.SortFunc(l.pairs, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	return l
}

// linkLists matches two lists by the rule that pairs the most samples, and by
// the strictest of any that tie. It returns nil if they have too little in common.
func linkLists(from, to *idList) *link {
	if from.isHeader() && to.isHeader() && from.weak && to.weak {
		return nil // two tables with the same features
	}
	short, long := from, to
	if len(to.texts) < len(from.texts) {
		short, long = to, from
	}
	best := linkBy(exact, from, to)
	for _, r := range rulesFor(from, to)[1:] {
		// Loose rules are slow on feature names, so a few of those are tried first.
		if best.shared() == len(short.texts) || long.thinned() != long && linkBy(r, short, long.thinned()).shared() == 0 {
			continue
		}
		// A few more pairs are not worth a rule that cannot be used.
		if l := linkBy(r, from, to); l.shared() > best.shared() && (l.merged == nil || 10*best.shared() < 9*l.shared()) {
			best = l
		}
	}
	if best.shared() == 0 || best.weak() && (best.shared() < min(3, len(long.texts)) || 5*best.shared() < 4*len(short.texts)) {
		return nil
	}
	return best
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// weight is the number of pairs, marked down for doubt. Numbers can match by
// chance, and a patient's ID should not beat the sample's own by a few pairs.
func (l *link) weight() float64 {
	weight := float64(l.shared())
	if l.from.rowNumbers || l.to.rowNumbers {
		weight /= 5
	} else if l.weak() {
		weight /= 4
	}
	if l.rule != exact || l.merged != nil {
		weight *= 0.9
	}
	return weight
}

// compareLinks orders links, the best first.
func compareLinks(a, b *link) int {
	return cmp.Or(
		cmp.Compare(b.weight(), a.weight()),
		compareBools(a.merged != nil, b.merged != nil),
		compareBools(a.rule != exact, b.rule != exact),
		cmp.Compare(a.from.rank+a.to.rank, b.from.rank+b.to.rank))
}

// bestLink finds the IDs of a sheet that best match any of the given lists. It
// returns nil if none do, and an error if two readings fit about equally well.
func bestLink(lists []*idList, s *sheet) (*link, error) {
	var links []*link
	for _, from := range lists {
		for _, along := range s.axes {
			for _, to := range s.candidates[along] {
				if l := linkLists(from, to); l != nil {
					links = append(links, l)
				}
			}
		}
	}
	if len(links) == 0 {
		return nil, nil
	}
	// Features X1, X2 and so on match samples 1, 2 and so on, but only loosely.
	if k := slices.IndexFunc(links, func(l *link) bool { return l.rule == exact && 5*l.shared() >= 4*len(l.to.texts) && l.shared() > 2 }); k >= 0 {
		along := links[k].to.along
		links = slices.DeleteFunc(links, func(l *link) bool { return l.rule != exact && l.to.along != along })
	}
	best := slices.MinFunc(links, compareLinks)
	for _, rival := range links {
		switch crosses := rival.to.along != best.to.along; {
		case crosses && 2*rival.shared() > best.shared() && !(rival.weak() && !best.weak()):
			return nil, s.orientationError()
		case !crosses && compareLinks(best, rival) == 0 && !slices.Equal(best.pairs, rival.pairs):
			a, b := best.to, rival.to
			if a == b {
				a, b = best.from, rival.from
			}
			return nil, fmt.Errorf("%s: the sample IDs could be %s or %s, which pair the samples differently; choose with %s",
				a.sheet.path, a.where(), b.where(), a.sheet.flag("id"))
		}
	}
	return best, nil
}

func (s *sheet) orientationError() error {
	return fmt.Errorf("%s: both its rows and its columns have names that another file has too; say which are the samples with %s rows or %[2]s columns",
		s.path, s.flag("samples"))
}
