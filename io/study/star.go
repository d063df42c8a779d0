package study

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/io/table"
)

// star links one sheet, read along one axis, to as many others as it can.
type star struct {
	centre *sheet
	along  table.Axis
	links  []*link
	loose  []*sheet // those that share no IDs with it
	shared int
}

// fits tells whether the loose sheets could be paired by position.
func (s *star) fits() bool {
	return !slices.ContainsFunc(s.loose, func(loose *sheet) bool { return len(loose.samples()) != len(s.centre.entries[s.along]) })
}

func compareStars(a, b *star) int {
	return cmp.Or(cmp.Compare(len(b.links), len(a.links)), compareBools(b.fits(), a.fits()))
}

// bestStar finds the sheet through which the most others can be matched. The
// outcome table goes first: two views may share their genes, but it has none.
func bestStar(sheets []*sheet) (*star, error) {
	var best *star
	for _, centre := range slices.Backward(sheets) {
		var stars []*star
		var doubt error
		for _, along := range centre.axes {
			s, err := newStar(centre, along, sheets)
			if doubt = cmp.Or(doubt, err); err == nil {
				stars = append(stars, s)
			}
		}
		slices.SortStableFunc(stars, func(a, b *star) int { return cmp.Or(compareStars(a, b), cmp.Compare(b.shared, a.shared)) })
		if doubt != nil && (len(stars) == 0 || len(stars[0].loose) > 0) {
			return nil, doubt
		}
		if len(stars) == 2 && stars[0].shared > 0 && stars[0].fits() && compareStars(stars[0], stars[1]) == 0 && 2*stars[1].shared > stars[0].shared {
			return nil, centre.orientationError()
		}
		if best == nil || compareStars(stars[0], best) < 0 {
			best = stars[0]
		}
		if len(best.loose) == 0 {
			break
		}
	}
	return best, nil
}

func newStar(centre *sheet, along table.Axis, sheets []*sheet) (*star, error) {
	s := &star{centre: centre, along: along}
	for _, other := range sheets {
		if other == centre {
			continue
		}
		l, err := bestLink(centre.candidates[along], other)
		if err != nil {
			return nil, err
		}
		if s.shared += l.shared(); l != nil {
			s.links = append(s.links, l)
		} else {
			s.loose = append(s.loose, other)
		}
	}
	return s, nil
}
