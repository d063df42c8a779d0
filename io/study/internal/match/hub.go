package match

import (
	"cmp"
	"slices"

	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
)

// star links one sheet, read along one axis, to as many others as it can.
type hub struct {
	centre *sheet.Sheet
	along  table.Axis
	links  []*link
	loose  []*sheet.Sheet // those that share no IDs with it
	shared int
}

// fits tells whether the loose sheets could be paired by position.
func (s *hub) fits() bool {
	return !slices.ContainsFunc(s.loose, func(loose *sheet.Sheet) bool { return len(loose.Places()) != len(s.centre.Entries[s.along]) })
}

func compareHubs(a, b *hub) int {
	return cmp.Or(cmp.Compare(len(b.links), len(a.links)), compareBools(b.fits(), a.fits()))
}

// bestHub finds the sheet through which the most others can be matched. The
// outcome table goes first: two views may share their genes, but it has none.
func bestHub(sheets []*sheet.Sheet) (*hub, error) {
	var best *hub
	for _, centre := range slices.Backward(sheets) {
		var hubs []*hub
		var doubt error
		for _, along := range centre.Axes {
			s, err := newHub(centre, along, sheets)
			if doubt = cmp.Or(doubt, err); err == nil {
				hubs = append(hubs, s)
			}
		}
		slices.SortStableFunc(hubs, func(a, b *hub) int { return cmp.Or(compareHubs(a, b), cmp.Compare(b.shared, a.shared)) })
		if doubt != nil && (len(hubs) == 0 || len(hubs[0].loose) > 0) {
			return nil, doubt
		}
		if len(hubs) == 2 && hubs[0].shared > 0 && hubs[0].fits() && compareHubs(hubs[0], hubs[1]) == 0 && 2*hubs[1].shared > hubs[0].shared {
			return nil, orientationError(centre)
		}
		if best == nil || compareHubs(hubs[0], best) < 0 {
			best = hubs[0]
		}
		if len(best.loose) == 0 {
			break
		}
	}
	return best, nil
}

func newHub(centre *sheet.Sheet, along table.Axis, sheets []*sheet.Sheet) (*hub, error) {
	s := &hub{centre: centre, along: along}
	for _, other := range sheets {
		if other == centre {
			continue
		}
		l, err := bestLink(centre.Candidates[along], other)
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
