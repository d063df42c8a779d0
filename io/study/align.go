package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table"
)

// sample is one sample, and its row or column in each role's table, or −1.
type sample struct {
	id string
	at [3]int
}

// roster is the samples that the tables share, and how they were found.
type roster struct {
	samples  []sample
	rules    []string
	dropped  []Dropped
	warnings []string
}

func (r *roster) ids() []string {
	ids := make([]string, len(r.samples))
	for i, s := range r.samples {
		ids[i] = s.id
	}
	return ids
}

// places returns where each sample is in a role's table.
func (r *roster) places(of role) []int {
	places := make([]int, len(r.samples))
	for i, s := range r.samples {
		places[i] = s.at[of]
	}
	return places
}

func (r *roster) warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

func (r *roster) report(reason string, ids []string) {
	if len(ids) > 0 {
		r.dropped = append(r.dropped, Dropped{reason, ids})
		r.warnf("dropped %s %s: %s", count(len(ids), "sample"), reason, some(ids))
	}
}

// drop removes the samples that fail a test, and reports them.
func (r *roster) drop(reason string, fails func(sample) bool) {
	var ids []string
	r.samples = slices.DeleteFunc(r.samples, func(s sample) bool {
		failed := fails(s)
		if failed {
			ids = append(ids, s.id)
		}
		return failed
	})
	r.report(reason, ids)
}

// adopt settles both ends of a link, and records its rule.
func (r *roster) adopt(l *link) error {
	for _, list := range []*idList{l.from, l.to} {
		s := list.sheet
		s.along, s.ids, s.header = list.along, cmp.Or(s.ids, list), s.header || list.isHeader()
	}
	if slices.Contains(r.rules, l.rule.name) {
		return l.merged
	}
	r.rules = append(r.rules, l.rule.name)
	if k := slices.IndexFunc(l.pairs, func(p [2]int) bool { return l.from.texts[p[0]] != l.to.texts[p[1]] }); k >= 0 {
		r.warnf("samples were matched by %s: %s in %s is %s in %s", l.rule.name,
			l.from.texts[l.pairs[k][0]], l.from.sheet.path, l.to.texts[l.pairs[k][1]], l.to.sheet.path)
	}
	return l.merged
}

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

// surveyAll finds each sheet's possible samples and IDs.
func surveyAll(sheets []*sheet) error {
	for _, s := range sheets {
		if err := s.survey(); err != nil {
			return err
		}
	}
	for _, s := range sheets {
		if err := s.discoverHeaderless(sheets); err != nil {
			return err
		}
	}
	return nil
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
		examples := fmt.Sprintf("%s has %s in %s", s.path, upTo(3, s.ids.texts), s.ids.where())
		if header := s.candidates[table.Columns]; s.along == table.Rows && len(header) > 0 && !header[0].weak && len(header[0].texts) > 3 {
			examples += fmt.Sprintf(", and %s in %s", upTo(3, header[0].texts), header[0].where())
		}
		have = append(have, examples)
	}
	return fmt.Errorf("no sample is in all the files: %s. Choose other IDs with --x-id, --z-id or --y-id, or give one of those %q to pair by position",
		strings.Join(have, "; "), NoID)
}
