package match

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/study/internal/decorated"
	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/words"
)

// DecoratedHeader is the error for a view whose header has another table's IDs
// inside affixes. Its other columns are then no samples, so the caller should
// keep one block, and match again.
type DecoratedHeader struct {
	Sheet   *sheet.Sheet
	Affixes []decorated.Affix
}

func (e *DecoratedHeader) Error() string {
	return fmt.Sprintf("%s names its samples as %s", e.Sheet.Path, listAffixes(e.Affixes))
}

func listAffixes(affixes []decorated.Affix) string {
	var globs []string
	for _, affix := range affixes {
		globs = append(globs, fmt.Sprintf("%q", affix))
	}
	return words.Some(globs)
}

// decoratedLinks is the last resort for two sheets that share no IDs in any direction.
func decoratedLinks(lists []*sheet.IDList, s *sheet.Sheet) (links []*link, err error) {
	if len(lists) == 0 {
		return nil, nil
	}
	theirs := candidatesOf(s)
	for _, from := range candidatesOf(lists[0].Sheet) {
		if slices.ContainsFunc(theirs, func(to *sheet.IDList) bool { return !slices.Contains(lists, from) && linkLists(from, to) != nil }) {
			return nil, nil
		}
	}
	for _, from := range lists {
		for _, to := range theirs {
			l, err := linkDecorated(from, to)
			if err != nil {
				return nil, err
			}
			if l != nil {
				links = append(links, l)
			}
		}
	}
	return links, nil
}

func candidatesOf(s *sheet.Sheet) (lists []*sheet.IDList) {
	for _, along := range s.Axes {
		lists = append(lists, s.Candidates[along]...)
	}
	return lists
}

// linkDecorated matches two lists by what is left without an affix, if that pairs
// half of one of them. It returns nil if not.
func linkDecorated(from, to *sheet.IDList) (*link, error) {
	const mostSamples = 200_000 // more are features, which would take long
	if from.Weak || to.Weak || max(len(from.Texts), len(to.Texts)) > mostSamples {
		return nil, nil
	}
	enough := func(l *link) bool { return l.shared() >= 2 && 2*l.shared() >= min(len(from.Texts), len(to.Texts)) }
	for _, pair := range [][2]*sheet.IDList{{from, to}, {to, from}} {
		names, s := pair[0], pair[0].Sheet
		affixes := sampleid.Affixes(names.Texts, pair[1].Texts)
		if len(affixes) == 0 || !enough(linkBy(sampleid.Without(affixes...), from, to)) {
			continue
		}
		switch inHeader := names.IsHeader() && s.HoldsView() && s.LabelColumn() >= 0; {
		case inHeader && (len(affixes) > 1 || !s.SamplesKnown):
			return nil, &DecoratedHeader{s, affixes}
		case len(affixes) > 1:
			return nil, fmt.Errorf("%s has the IDs of %s in several forms, %s; keep one, or give both files the IDs in full", s.Path, pair[1].Sheet.Path, listAffixes(affixes))
		}
		return linkBy(sampleid.Without(affixes[0]), from, to), nil
	}
	for _, rule := range sampleid.WithoutOwnAffixes(from.Texts, to.Texts) {
		if l := linkBy(rule, from, to); enough(l) {
			return l, nil
		}
	}
	return nil, nil
}
