package sampleid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/decorated"
	"github.com/gpna/gpna/io/study/internal/label"
)

// Affixes finds what must come off names, and perhaps off the instrument files
// that they are, for them to be among ids.
func Affixes(names, ids []string) []decorated.Affix {
	known := map[string]bool{}
	for _, id := range ids {
		known[fileStem(id)] = true
	}
	isID := func(text string) bool { return known[label.PlainName(text)] }
	return decorated.Discover(runNames(names), isID)
}

func runNames(names []string) []string {
	runs := make([]string, len(names))
	for k, name := range names {
		runs[k] = decorated.RunName(name)
	}
	return runs
}

// Without returns the rule that takes off the first of the affixes that fits.
func Without(affixes ...decorated.Affix) *Rule {
	var globs []string
	for _, affix := range affixes {
		globs = append(globs, fmt.Sprintf("%q", affix))
	}
	return &Rule{"the ID in " + strings.Join(globs, " and "), func(id string) string {
		for _, affix := range affixes {
			if inner, ok := affix.Strip(decorated.RunName(id)); ok {
				return label.PlainName(inner)
			}
		}
		return fileStem(id)
	}}
}

// WithoutOwnAffixes lists rules for two lists that are both decorated, as S1_rna
// and S1_protein are. Bare numbers are never left: case_1 is not control_1.
func WithoutOwnAffixes(a, b []string) (rules []*Rule) {
	ours, theirs := decorated.Shared(runNames(a)), decorated.Shared(runNames(b))
	for _, pair := range [][2]decorated.Affix{
		{{Suffix: ours.Suffix}, {Suffix: theirs.Suffix}},
		{{Prefix: ours.Prefix}, {Suffix: theirs.Suffix}},
		{{Suffix: ours.Suffix}, {Prefix: theirs.Prefix}},
		{ours, theirs},
	} {
		if slices.Contains(pair[:], decorated.Affix{}) {
			continue
		}
		if len(pair[1].String()) > len(pair[0].String()) { // one may hold the other
			pair[0], pair[1] = pair[1], pair[0]
		}
		rule := Without(pair[:]...)
		if !slices.ContainsFunc(a, func(id string) bool { return id != "" && strings.Trim(rule.Key(id), "0123456789.") == "" }) {
			rules = append(rules, rule)
		}
	}
	return rules
}
