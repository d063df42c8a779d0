package study

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// codedLabel is cBioPortal's way with a class, as in 1:DECEASED.
var codedLabel = regexp.MustCompile(`^([01]) ?: ?(.+)$`)

var (
	caseWords = strings.Fields(`case cases yes y true t + pos positive tumour tumor tumoral cancer carcinoma malignant
		dead deceased died death event relapse relapsed recurred recurrence progressed progression metastasis metastatic
		disease diseased affected patient sick infected present abnormal responder response treated exposed mutant mutated high`)
	// controlWords outrank caseWords, so that they also negate them: "tumour free", "non-responder".
	controlWords = strings.Fields(`no n false f - neg negative benign alive living survived censored censor non not never without free
		diseasefree progressionfree absent none unaffected uninfected untreated unexposed nonresponder nontumor nontumour noncancer low`)
	// referenceWords name the control even beside "non-small cell" or "low grade".
	referenceWords = strings.Fields(`control controls ctrl ctl normal healthy adjacent placebo vehicle wt wild wildtype`)
)

// leaning is above 0 for a label that evidently names a case, and below 0 for
// a control. Of two controls, the surer is the lower.
func leaning(label string) int {
	label = fold(label)
	if parts := codedLabel.FindStringSubmatch(label); parts != nil {
		return 2*int(parts[1][0]-'0') - 1
	}
	words := strings.FieldsFunc(label, func(r rune) bool { return !unicode.IsLetter(r) })
	// A letter means something only on its own, and a sign only at the end.
	words = append(slices.DeleteFunc(words, func(word string) bool { return len(word) == 1 }), label)
	if strings.HasSuffix(label, "+") || strings.HasSuffix(label, "-") {
		words = []string{label[len(label)-1:]}
	}
	has := func(list []string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(list, word) })
	}
	switch negated := has([]string{"not", "non"}); {
	case has([]string{"dead", "deceased", "died"}) && !negated: // even "dead, tumour free"
		return 1
	case has([]string{"triple"}): // triple-negative is a disease
		return 0
	case has(referenceWords) && !negated:
		return -2
	case has(controlWords):
		return -1
	case has(caseWords):
		return 1
	}
	return 0
}

// caseOf picks which of two classes, in order, counts as 1. evident is false
// if it is merely the last.
func caseOf(first, last string) (k int, evident bool) {
	_, firstNumeric := labelNumber(first)
	_, lastNumeric := labelNumber(last)
	if firstNumeric && lastNumeric {
		if compareLabels(first, last) > 0 { // a factor's levels may be in any order
			return 0, true
		}
		return 1, true
	}
	if leaning(first) > leaning(last) {
		return 0, true
	}
	return 1, leaning(first) < leaning(last)
}
