package match

import (
	"slices"

	"github.com/gpna/gpna/io/study/internal/sampleid"
)

// aliases lists a sample's IDs in all the sheets.
func (r *Roster) aliases(s Sample) []string {
	ids := []string{s.ID}
	for _, in := range r.Sheets() {
		if in.IDs != nil && s.isIn(in) {
			ids = append(ids, in.IDs.Texts[s.entryIn(in)])
		}
	}
	return ids
}

// Knows tells whether a sample is called exactly this.
func (r *Roster) Knows(id string) bool {
	return slices.ContainsFunc(r.Samples, func(s Sample) bool { return s.ID == id })
}

// Named returns a test for the samples that a user names. Each ID is looked for
// as the samples are called, and failing that in every sheet, by the strictest
// rule that finds it. unknown lists those of no sample, kept or dropped.
func (r *Roster) Named(ids []string) (named func(Sample) bool, unknown []string) {
	chosen, known := map[string]bool{}, map[string]bool{}
	var spellings, owners []string
	for _, s := range r.Samples {
		known[s.ID] = true
		for _, alias := range r.aliases(s) {
			spellings, owners = append(spellings, alias), append(owners, s.ID)
		}
	}
	for _, dropped := range r.Dropped {
		for _, id := range dropped.IDs {
			spellings, owners, known[id] = append(spellings, id), append(owners, id), true
		}
	}
	for _, id := range ids {
		found := known[id]
		if found {
			chosen[id] = true
			continue
		}
		for _, rule := range sampleid.RulesFor([]string{id}, r.IDs()) {
			key := rule.Key(id)
			for k, spelling := range spellings {
				if key != "" && rule.Key(spelling) == key {
					chosen[owners[k]], found = true, true
				}
			}
			if found {
				break
			}
		}
		if !found {
			unknown = append(unknown, id)
		}
	}
	return func(s Sample) bool { return chosen[s.ID] }, unknown
}
