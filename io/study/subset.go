package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// subsetParts splits COLUMN=VALUE. Both are empty if there is no subset.
func subsetParts(subset string) (name, value string) {
	name, value, _ = strings.Cut(subset, "=")
	return name, value
}

func checkSubset(subset string) error {
	if name, value := subsetParts(subset); subset != "" && (name == "" || value == "") {
		return fmt.Errorf("--subset takes COLUMN=VALUE, such as cohort=train; got %q", subset)
	}
	return nil
}

// keepSubset drops the samples that lack the subset's value in its column. The
// summary names them, but what the user asked for gets no warning.
func (r *roster) keepSubset(c column, subset string) error {
	if !c.inUse() {
		return nil
	}
	missing := c.missing()
	known := slices.DeleteFunc(r.places(outcomeRole), missing)
	classes, of := c.classes(known)
	_, value := subsetParts(subset)
	wanted := findLabel(labelsOf(classes), value)
	if wanted < 0 {
		return fmt.Errorf("%s: no sample has %s = %q for --subset; it has %s", c.sheet.path, c.name, value, cmp.Or(tally(classes), "no values"))
	}
	inside := map[int]bool{}
	for k, at := range known {
		inside[at] = of[k] == wanted
	}
	outside := r.remove(func(s sample) bool { return !inside[s.at[outcomeRole]] })
	r.record(fmt.Sprintf("whose %s is not %s", c.name, classes[wanted].label), outside)
	return nil
}
