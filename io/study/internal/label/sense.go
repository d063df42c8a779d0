package label

import (
	"slices"
	"strings"
	"unicode"
)

// Sense is what a label says of its samples. Of two labels, the greater is the case.
type Sense int

// The senses.
const (
	// Reference is a control even beside "non-small cell" or "low grade".
	Reference Sense = iota - 3
	Control
	// Negated is "non-" something that is neither a case nor a control.
	Negated
	Neutral
	Case
)

var (
	deathWords = strings.Fields(`dead deceased died`)
	caseWords  = strings.Fields(`case cases yes y true t + pos positive tumour tumor tumoral cancer carcinoma malignant
		death fatal expired event events relapse relapsed recurred recurrence recurrent progressed progression progressor metastasis metastatic
		disease diseased affected patient sick infected present abnormal responder responders response treated exposed mutant mutated high`)
	// controlWords outrank caseWords: "tumour free", "low grade cancer".
	controlWords = strings.Fields(`n false f - neg negative benign alive living survived survive surviving survivor survivors survival
		censored censor lost free diseasefree progressionfree absent none low`)
	referenceWords = strings.Fields(`control controls ctrl ctl normal healthy adjacent placebo vehicle wt wild wildtype`)
	negations      = strings.Fields(`no non not never without`)
	fillers        = strings.Fields(`an evidence of sign signs yet in`)
	flagWords      = strings.Fields(`yes no y n true false t f`)
)

func senseOfWord(word string) Sense {
	switch {
	case slices.Contains(referenceWords, word):
		return Reference
	case slices.Contains(controlWords, word):
		return Control
	case slices.Contains(caseWords, word), slices.Contains(deathWords, word):
		return Case
	}
	return Neutral
}

// opposite is the sense of "not" before a word of this sense.
func (s Sense) opposite() Sense {
	switch s {
	case Case:
		return Control
	case Neutral:
		return Negated
	}
	return Case
}

// wordsOf splits a label, and spells out a negation that is part of a word, as in "uncensored".
func wordsOf(label string) (list []string) {
	// A letter means something only on its own, and a sign only at the end.
	if len(label) == 1 || strings.HasSuffix(label, "+") || strings.HasSuffix(label, "-") {
		return []string{label[len(label)-1:]}
	}
	for _, word := range strings.FieldsFunc(label, func(r rune) bool { return !unicode.IsLetter(r) }) {
		for _, prefix := range []string{"non", "un", "not"} {
			if rest, found := strings.CutPrefix(word, prefix); found && len(rest) > 1 && senseOfWord(rest) != Neutral {
				list, word = append(list, "not"), rest
			}
		}
		if len(word) > 1 && !slices.Contains(fillers, word) {
			list = append(list, word)
		}
	}
	return list
}

// SenseOf reads a label. A negation turns the next word over, so that
// "non-responder" is a control, but "non-survivor" a case.
func SenseOf(label string) Sense {
	label = Fold(label)
	if parts := codedLabel.FindStringSubmatch(label); parts != nil {
		return map[string]Sense{"0": Control, "1": Case}[parts[1]]
	}
	var senses []Sense
	list := wordsOf(label)
	for k := 0; k < len(list); k++ {
		switch word := list[k]; {
		case slices.Contains(deathWords, word): // even "dead, tumour free"
			return Case
		case word == "triple": // triple-negative is a disease
			return Neutral
		case !slices.Contains(negations, word):
			senses = append(senses, senseOfWord(word))
		case k == len(list)-1:
			senses = append(senses, Control)
		default:
			if k++; k+1 < len(list) && list[k+1] == "free" {
				k++
			}
			senses = append(senses, senseOfWord(list[k]).opposite())
		}
	}
	if senses = slices.DeleteFunc(senses, func(s Sense) bool { return s == Neutral }); len(senses) == 0 {
		return Neutral
	}
	return slices.Min(senses)
}

// Grounds is why one of two classes counts as 1.
type Grounds int

// The grounds. All but the first are guesses.
const (
	Evident Grounds = iota
	OtherIsNegated
	LastInOrder
)

// CaseOf picks which of two classes, in order, counts as 1.
func CaseOf(first, last string) (k int, grounds Grounds) {
	_, firstNumeric := Number(first)
	_, lastNumeric := Number(last)
	if firstNumeric && lastNumeric {
		if Compare(first, last) > 0 { // a factor's levels may be in any order
			return 0, Evident
		}
		return 1, Evident
	}
	a, b := SenseOf(first), SenseOf(last)
	if a <= b {
		k = 1
	}
	switch {
	case a == b:
		return k, LastInOrder
	case min(a, b) == Negated && max(a, b) == Neutral:
		return k, OtherIsNegated
	}
	return k, Evident
}

// IsFlag tells whether a label, such as 1 or yes, takes its meaning from its column's name.
func IsFlag(label string) bool {
	_, numeric := Number(label)
	return numeric || slices.Contains(flagWords, Key(label))
}
