package label

import (
	"cmp"
	"fmt"
	"maps"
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
	spellings := map[string]int{}
	for _, text := range texts {
		spellings[text]++
	}
	byKey, keys := map[string]Class{}, map[string]string{}
	for spelling, n := range spellings {
		key := Key(spelling)
		found := byKey[key]
		// Ties go to lower case, which sorts last.
		if found.Count == 0 || cmp.Or(cmp.Compare(n, spellings[found.Label]), cmp.Compare(spelling, found.Label)) > 0 {
			found.Label = spelling
		}
		found.Count += n
		byKey[key], keys[spelling] = found, key
	}
	rank := map[string]int{}
	for k, level := range levels {
		rank[level] = k
	}
	// A measurement has as many classes as samples, so each is parsed only once.
	values := make(map[string]float64, len(byKey))
	for key, found := range byKey {
		values[found.Label] = sortValue(key)
	}
	v.Classes = slices.SortedFunc(maps.Values(byKey), func(a, b Class) int {
		return cmp.Or(cmp.Compare(rank[a.Label], rank[b.Label]), cmp.Compare(values[a.Label], values[b.Label]), cmp.Compare(keys[a.Label], keys[b.Label]))
	})
	order := map[string]int{}
	for k, found := range v.Classes {
		order[keys[found.Label]] = k
	}
	for _, text := range texts {
		v.Of = append(v.Of, order[keys[text]])
	}
	return v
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
