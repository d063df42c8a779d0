package match

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/study/internal/sheet"
)

// link pairs the entries of two lists.
type link struct {
	from, to *sheet.IDList
	rule     *sampleid.Rule
	// pairs holds an entry of from and the entry of to that it matches: the
	// first of each, where several have one key.
	pairs [][2]int
	// repeats is set if several entries of a list have a key that the other list
	// has, and merges if their IDs differ.
	repeats, merges bool
}

// linkBy matches two lists by one rule. It indexes the shorter, since the other
// may be a million feature names.
func linkBy(r *sampleid.Rule, from, to *sheet.IDList) *link {
	short, long, side := from, to, 0
	if len(to.Texts) < len(from.Texts) {
		short, long, side = to, from, 1
	}
	l := &link{from: from, to: to, rule: r}
	index, repeats := short.IndexBy(r)
	partner := map[int]int{}
	for k, key := range long.KeysBy(r) {
		i, found := index[key]
		if !found {
			continue
		}
		if earlier, taken := partner[i]; taken {
			l.repeats, l.merges = true, l.merges || long.Texts[earlier] != long.Texts[k]
			continue
		}
		var pair [2]int
		pair[side], pair[1-side], partner[i] = i, k, k
		l.pairs = append(l.pairs, pair)
	}
	for _, k := range repeats {
		first := index[short.KeysBy(r)[k]]
		if _, used := partner[first]; used {
			l.repeats, l.merges = true, l.merges || short.Texts[first] != short.Texts[k]
		}
	}
	slices.SortFunc(l.pairs, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	return l
}

func (l *link) shared() int {
	if l == nil {
		return 0
	}
	return len(l.pairs)
}

func (l *link) weak() bool { return l.from.Weak || l.to.Weak }

// linkLists matches two lists by the rule that pairs the most samples, and by
// the strictest of any that tie. It returns nil if they have too little in common.
func linkLists(from, to *sheet.IDList) *link {
	if from.IsHeader() && to.IsHeader() && from.Weak && to.Weak {
		return nil // two tables with the same features
	}
	short, long := from, to
	if len(to.Texts) < len(from.Texts) {
		short, long = to, from
	}
	best := linkBy(sampleid.Exact, from, to)
	for _, r := range sampleid.RulesFor(from.Texts, to.Texts)[1:] {
		// Loose rules are slow on feature names, so a few of those are tried first.
		if best.shared() == len(short.Texts) || long.Thinned() != long && linkBy(r, short, long.Thinned()).shared() == 0 {
			continue
		}
		// A few more pairs are not worth a rule that cannot be used.
		if l := linkBy(r, from, to); l.shared() > best.shared() && (!l.merges || 10*best.shared() < 9*l.shared()) {
			best = l
		}
	}
	if best.shared() == 0 || best.weak() && (best.shared() < min(3, len(long.Texts)) || 5*best.shared() < 4*len(short.Texts)) {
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
	if l.from.RowNumbers || l.to.RowNumbers {
		weight /= 5
	} else if l.weak() {
		weight /= 4
	}
	if l.rule != sampleid.Exact || l.repeats {
		weight *= 0.9
	}
	return weight
}

// compareLinks orders links, the best first.
func compareLinks(a, b *link) int {
	return cmp.Or(
		cmp.Compare(b.weight(), a.weight()),
		compareBools(a.repeats, b.repeats),
		compareBools(a.rule != sampleid.Exact, b.rule != sampleid.Exact),
		cmp.Compare(a.from.Rank+a.to.Rank, b.from.Rank+b.to.Rank))
}

// bestLink finds the IDs of a sheet that best match any of the given lists. It
// returns nil if none do, and an error if two readings fit about equally well.
func bestLink(lists []*sheet.IDList, s *sheet.Sheet) (*link, error) {
	var links []*link
	for _, from := range lists {
		for _, along := range s.Axes {
			for _, to := range s.Candidates[along] {
				if l := linkLists(from, to); l != nil {
					links = append(links, l)
				}
			}
		}
	}
	if len(links) == 0 {
		var err error
		if links, err = decoratedLinks(lists, s); len(links) == 0 {
			return nil, err
		}
	}
	// Features X1, X2 and so on match samples 1, 2 and so on, but only loosely.
	if k := slices.IndexFunc(links, func(l *link) bool {
		return l.rule == sampleid.Exact && 5*l.shared() >= 4*len(l.to.Texts) && l.shared() > 2
	}); k >= 0 {
		along := links[k].to.Along
		links = slices.DeleteFunc(links, func(l *link) bool { return l.rule != sampleid.Exact && l.to.Along != along })
	}
	best := slices.MinFunc(links, compareLinks)
	for _, rival := range links {
		switch crosses := rival.to.Along != best.to.Along; {
		case crosses && 2*rival.shared() > best.shared() && !(rival.weak() && !best.weak()):
			return nil, orientationError(s)
		case !crosses && compareLinks(best, rival) == 0 && !slices.Equal(best.pairs, rival.pairs):
			a, b := best.to, rival.to
			if a == b {
				a, b = best.from, rival.from
			}
			return nil, fmt.Errorf("%s: the sample IDs could be %s or %s, which pair the samples differently; choose with %s",
				a.Sheet.Path, a.Where(), b.Where(), a.Sheet.Flag("id", ""))
		}
	}
	return best, nil
}

func orientationError(s *sheet.Sheet) error {
	return fmt.Errorf("%s: both its rows and its columns have names that another file has too; say which are the samples with %s or %s",
		s.Path, s.Flag("samples", "rows"), s.Flag("samples", "columns"))
}
