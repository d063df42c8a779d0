package study

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/words"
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

// record lists dropped samples for the summary.
func (r *roster) record(reason string, ids []string) {
	if len(ids) > 0 {
		r.dropped = append(r.dropped, Dropped{reason, ids})
	}
}

// report records dropped samples, and warns of them.
func (r *roster) report(reason string, ids []string) {
	r.record(reason, ids)
	if len(ids) > 0 {
		r.warnf("dropped %s %s: %s", words.Count(len(ids), "sample"), reason, words.Some(ids))
	}
}

// drop removes the samples that fail a test, and reports them.
func (r *roster) drop(reason string, fails func(sample) bool) { r.report(reason, r.remove(fails)) }

// remove takes out the samples that fail a test, and returns their IDs.
func (r *roster) remove(fails func(sample) bool) (ids []string) {
	r.samples = slices.DeleteFunc(r.samples, func(s sample) bool {
		failed := fails(s)
		if failed {
			ids = append(ids, s.id)
		}
		return failed
	})
	return ids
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
