package label

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Class is one of the values of a column.
type Class struct {
	// Label is its commonest spelling.
	Label string
	// Code is the value that stands for it in a labelled column, or "".
	Code  string
	Count int
}

// Classes lists a column's values, in order.
type Classes []Class

// Values is a column of samples, sorted into classes.
type Values struct {
	Classes Classes
	// Of gives each sample's place in Classes.
	Of []int
}

// Classify gathers the spellings of each value. The classes follow the order of
// levels, if there are any, and otherwise that of Compare.
func Classify(texts, levels []string) (v Values) {
	// A measurement has as many classes as samples, so each is looked up and parsed only once.
	spellings, spellingOf := Enumerate(texts)
	counts, keys := make([]int, len(spellings)), make([]string, len(spellings))
	for _, s := range spellingOf {
		counts[s]++
	}
	for s, spelling := range spellings {
		keys[s] = Key(spelling)
	}
	keys, keyOf := Enumerate(keys)
	classes, commonest := make(Classes, len(keys)), make([]int, len(keys))
	for s, k := range keyOf {
		// Ties go to lower case, which sorts last.
		if cmp.Or(cmp.Compare(counts[s], commonest[k]), cmp.Compare(spellings[s], classes[k].Label)) > 0 {
			classes[k].Label, commonest[k] = spellings[s], counts[s]
		}
		classes[k].Count += counts[s]
	}
	placeOf := make([]int, len(keys))
	v = Values{slices.Grow(v.Classes, len(keys)), slices.Grow(v.Of, len(texts))}
	for place, k := range orderOf(classes, keys, levels) {
		v.Classes, placeOf[k] = append(v.Classes, classes[k]), place
	}
	for _, s := range spellingOf {
		v.Of = append(v.Of, placeOf[keyOf[s]])
	}
	return v
}

// Enumerate returns the distinct texts, and the place of each text among those.
func Enumerate(texts []string) (distinct []string, places []int) {
	known, places := map[string]int{}, make([]int, len(texts))
	for i, text := range texts {
		place, seen := known[text]
		if !seen {
			place, known[text], distinct = len(distinct), len(distinct), append(distinct, text)
		}
		places[i] = place
	}
	return distinct, places
}

// orderOf lists the classes by level, then by value, and then by key.
func orderOf(classes Classes, keys, levels []string) []int {
	rankOf := map[string]int{}
	for rank, level := range levels {
		rankOf[level] = rank
	}
	order, ranks, values := make([]int, len(keys)), make([]int, len(keys)), make([]float64, len(keys))
	for k, key := range keys {
		order[k], ranks[k], values[k] = k, rankOf[classes[k].Label], sortValue(key)
	}
	slices.SortFunc(order, func(a, b int) int {
		if c := cmp.Or(cmp.Compare(ranks[a], ranks[b]), cmp.Compare(values[a], values[b])); c != 0 {
			return c
		}
		return cmp.Compare(keys[a], keys[b])
	})
	return order
}

// Texts gives each sample the label of its class.
func (v Values) Texts() (texts []string) {
	for _, k := range v.Of {
		texts = append(texts, v.Classes[k].Label)
	}
	return texts
}

// Labels lists the classes' labels.
func (classes Classes) Labels() []string {
	labels := make([]string, len(classes))
	for k, c := range classes {
		labels[k] = c.Label
	}
	return labels
}

// Find returns the place of the class that a user means, by its label in any
// spelling or else by its code, or −1.
func (classes Classes) Find(text string) int {
	if k := Find(classes.Labels(), text); k >= 0 {
		return k
	}
	return slices.IndexFunc(classes, func(c Class) bool { return c.Code != "" && Key(c.Code) == Key(text) })
}

// String lists the classes with their sizes.
func (classes Classes) String() string {
	entries := make([]string, len(classes))
	for k, c := range classes {
		entries[k] = table.Shorten(c.Label) + " " + words.Grouped(c.Count)
		if _, numeric := Number(c.Label); numeric {
			entries[k] = fmt.Sprintf("%s (%s)", c.Label, words.Grouped(c.Count))
		}
	}
	return cmp.Or(words.Some(entries), "no values")
}

// FindLevel returns the place of a class among known levels, or −1. The levels
// may be the codes of a file that had no labels.
func FindLevel(levels []string, class Class) int {
	if k := Find(levels, class.Label); k >= 0 || class.Code == "" {
		return k
	}
	return Find(levels, class.Code)
}
