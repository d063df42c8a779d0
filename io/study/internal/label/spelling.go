package label

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gpna/gpna/io/internal/pattern"
)

// Respellings returns the pairs of labels that may be one level spelt two ways.
func (classes Classes) Respellings() (pairs [][2]string) {
	const mostLevels = 200 // beyond which some labels are alike by chance
	if len(classes) > mostLevels {
		return nil
	}
	keys := make([]string, len(classes))
	for k, c := range classes {
		keys[k] = Key(c.Label)
	}
	for k, a := range classes {
		for l, b := range classes[:k] {
			// A slip of the hand is rare beside the right spelling.
			rare := 4*min(a.Count, b.Count) <= max(a.Count, b.Count)
			x, y := keys[k], keys[l]
			if joined(x) == joined(y) || synonyms(x, y) || shortens(x, y) || shortens(y, x) || rare && mistyped(x, y) {
				pairs = append(pairs, [2]string{b.Label, a.Label})
			}
		}
	}
	return pairs
}

var (
	// A separator has a letter on one side: the signs of ER-, -1 and 1-2 mean something.
	afterLetter  = pattern.New(`(\pL)[-_. ]+([\pL\d])`)
	beforeLetter = pattern.New(`(\d)[-_. ]+(\pL)`)
	// A code, such as a stage or a genotype, is not a word to be shortened.
	code = pattern.New(`^([ivx]+[abc]?|[acgt]+)$`)
)

func joined(key string) string {
	return beforeLetter.ReplaceAllString(afterLetter.ReplaceAllString(key, "$1$2"), "$1$2")
}

var sameMeaning = [][]string{
	{"y", "yes", "true"}, {"n", "no", "false"}, {"m", "male", "man"}, {"f", "female", "woman"},
	{"+", "pos", "positive"}, {"-", "neg", "negative"}, {"ctrl", "ctl", "control"}, {"wt", "wildtype"},
}

func synonyms(a, b string) bool {
	return slices.ContainsFunc(sameMeaning, func(set []string) bool { return slices.Contains(set, joined(a)) && slices.Contains(set, joined(b)) })
}

// shortens tells whether a label is a word's initial, or its first three letters or more.
func shortens(short, word string) bool {
	letters, all := len([]rune(short)), len([]rune(word))
	isWord := !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) }) && !code.MatchString(word)
	return isWord && strings.HasPrefix(word, short) && (letters == 1 || letters >= 3) && all >= max(letters+2, 4)
}

// mistyped tells whether two labels differ by one letter, or by two that changed
// places, inside a long word. The ends of a word tell real levels apart, as in LumA or atypical.
func mistyped(a, b string) bool {
	const shortestWord = 4
	x, y := []rune(a), []rune(b)
	before, after := 0, 0
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		if before++; !unicode.IsLetter(x[0]) {
			before = 0
		}
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		if after++; !unicode.IsLetter(x[len(x)-1]) {
			after = 0
		}
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	if before == 0 || slices.ContainsFunc(slices.Concat(x, y), func(r rune) bool { return !unicode.IsLetter(r) }) {
		return false
	}
	if len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0] {
		return before+after+2 >= shortestWord
	}
	return after > 0 && before+after >= shortestWord && max(len(x), len(y)) == 1
}
