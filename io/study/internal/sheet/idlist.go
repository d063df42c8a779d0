package sheet

import (
	"cmp"
	"fmt"

	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/table"
)

// IDList is a row or a column that could hold a sheet's sample IDs.
type IDList struct {
	Sheet *Sheet
	Along table.Axis
	// Index is the list's own place across the axis.
	Index int
	Name  string
	// Texts has an ID, or "", for each of the sheet's entries along the axis.
	Texts []string
	// Weak lists could as well be values, or the names of features. They count
	// only if most of them match.
	Weak bool
	// RowNumbers is set if the list may only be old row numbers.
	RowNumbers bool
	// Rank orders a sheet's lists by how much their names promise; lower is better.
	Rank int

	// These are caches.
	keys map[*sampleid.Rule][]string
	thin *IDList
}

// HasRepeats tells whether the list has an ID twice.
func (l *IDList) HasRepeats() bool {
	_, repeats := l.IndexBy(sampleid.Exact)
	return len(repeats) > 0
}

// IsHeader tells whether the list is the table's first row.
func (l *IDList) IsHeader() bool { return l.Along == table.Columns && l.Index == 0 }

// Where says which row or column the list is.
func (l *IDList) Where() string {
	switch {
	case l.IsHeader():
		return "the header"
	case l.Name == "":
		return fmt.Sprintf("the row names (column %d)", l.Index+1)
	}
	return fmt.Sprintf("%v %q", l.Along.Other(), l.Name)
}

// cell returns the place of the kth ID.
func (l *IDList) cell(k int) table.Cell { return l.Along.At(l.Sheet.Entries[l.Along][k], l.Index) }

func (s *Sheet) newList(along table.Axis, index int, name string) *IDList {
	l := &IDList{Sheet: s, Along: along, Index: index, Name: name, Texts: make([]string, len(s.Entries[along]))}
	for k := range l.Texts {
		if text := s.Text(l.cell(k)); text != "NA" {
			l.Texts[k] = text
		}
	}
	return l
}

// KeysBy returns the key of each ID under a rule.
func (l *IDList) KeysBy(r *sampleid.Rule) []string {
	if r == sampleid.Exact {
		return l.Texts
	}
	if l.keys[r] == nil {
		keys := make([]string, len(l.Texts))
		for k, id := range l.Texts {
			keys[k] = r.Key(id)
		}
		if l.keys == nil {
			l.keys = map[*sampleid.Rule][]string{}
		}
		l.keys[r] = keys
	}
	return l.keys[r]
}

// IndexBy maps each key to its first entry, and lists the entries that repeat a key.
func (l *IDList) IndexBy(r *sampleid.Rule) (first map[string]int, repeats []int) {
	first = make(map[string]int, len(l.Texts))
	for k, key := range l.KeysBy(r) {
		if _, seen := first[key]; seen {
			repeats = append(repeats, k)
		} else if key != "" {
			first[key] = k
		}
	}
	return first, repeats
}

// RepeatError says that two entries of a list are one sample under a rule.
func (l *IDList) RepeatError(r *sampleid.Rule, first, second int) error {
	s := l.Sheet
	if l.Texts[first] == l.Texts[second] {
		return fmt.Errorf("%s lists sample %s twice (%s, and %s); remove or rename one, keep one with --subset if a column tells them apart, or choose other IDs with %s",
			s.Path, l.Texts[first], s.Place(l.cell(first)), s.Place(l.cell(second)), s.Flag("id", ""))
	}
	advice := cmp.Or(sampleid.SampleTypeAdvice(l.Texts[first], l.Texts[second]), "remove one, or give all the files IDs that tell them apart")
	return fmt.Errorf("%s has %s and %s, which would merge into one sample when matched by %s; %s", s.Path, l.Texts[first], l.Texts[second], r.Name, advice)
}

// Thinned returns a list with an even sample of the IDs, or the list itself if it is short.
func (l *IDList) Thinned() *IDList {
	const most = 1000
	if len(l.Texts) <= 2*most {
		return l
	}
	if l.thin == nil {
		l.thin = &IDList{Sheet: l.Sheet, Along: l.Along, Index: l.Index}
		for k := range most {
			l.thin.Texts = append(l.thin.Texts, l.Texts[k*(len(l.Texts)/most)])
		}
	}
	return l.thin
}
