package study

import (
	"cmp"
	"fmt"

	"github.com/gpna/gpna/io/table"
)

// idList is a row or a column that could hold a sheet's sample IDs.
type idList struct {
	sheet *sheet
	along table.Axis
	// index is the list's own place across the axis.
	index int
	name  string
	// texts has an ID, or "", for each of the sheet's entries along the axis.
	texts []string
	// weak lists could as well be values, or the names of features. They count
	// only if most of them match.
	weak bool
	// rowNumbers is set if the list may only be old row numbers.
	rowNumbers bool
	// rank orders a sheet's lists by how much their names promise; lower is better.
	rank int

	// These are caches.
	keys map[*rule][]string
	thin *idList
}

func (l *idList) isHeader() bool { return l.along == table.Columns && l.index == 0 }

func (l *idList) where() string {
	switch {
	case l.isHeader():
		return "the header"
	case l.name == "":
		return fmt.Sprintf("the row names (column %d)", l.index+1)
	}
	return fmt.Sprintf("%v %q", l.along.Other(), l.name)
}

// cell returns the place of the kth ID.
func (l *idList) cell(k int) table.Cell { return l.along.At(l.sheet.entries[l.along][k], l.index) }

func (s *sheet) newList(along table.Axis, index int, name string) *idList {
	l := &idList{sheet: s, along: along, index: index, name: name, texts: make([]string, len(s.entries[along]))}
	for k := range l.texts {
		if text := s.Text(l.cell(k)); text != "NA" {
			l.texts[k] = text
		}
	}
	return l
}

func (l *idList) keysBy(r *rule) []string {
	if r == exact {
		return l.texts
	}
	if l.keys[r] == nil {
		keys := make([]string, len(l.texts))
		for k, id := range l.texts {
			keys[k] = r.key(id)
		}
		if l.keys == nil {
			l.keys = map[*rule][]string{}
		}
		l.keys[r] = keys
	}
	return l.keys[r]
}

// indexBy maps each key to its first entry, and lists the entries that repeat a key.
func (l *idList) indexBy(r *rule) (first map[string]int, repeats []int) {
	first = make(map[string]int, len(l.texts))
	for k, key := range l.keysBy(r) {
		if _, seen := first[key]; seen {
			repeats = append(repeats, k)
		} else if key != "" {
			first[key] = k
		}
	}
	return first, repeats
}

// repeatError says that two entries of a list are one sample under a rule.
func (l *idList) repeatError(r *rule, first, second int) error {
	s := l.sheet
	if l.texts[first] == l.texts[second] {
		return fmt.Errorf("%s lists sample %s twice (%s, and %s); remove or rename one, or choose other IDs with %s",
			s.path, l.texts[first], s.Place(l.cell(first)), s.Place(l.cell(second)), s.flag("id"))
	}
	advice := cmp.Or(sampleTypeAdvice(l.texts[first], l.texts[second]), "remove one, or give all the files IDs that tell them apart")
	return fmt.Errorf("%s has %s and %s, which would merge into one sample when matched by %s; %s", s.path, l.texts[first], l.texts[second], r.name, advice)
}

// checkRepeats reports a sample that a list has twice.
func (l *idList) checkRepeats() error {
	if first, repeats := l.indexBy(exact); len(repeats) > 0 {
		return l.repeatError(exact, first[l.texts[repeats[0]]], repeats[0])
	}
	return nil
}

// thinned returns a list with an even sample of the IDs, or the list itself if it is short.
func (l *idList) thinned() *idList {
	const most = 1000
	if len(l.texts) <= 2*most {
		return l
	}
	if l.thin == nil {
		l.thin = &idList{sheet: l.sheet, along: l.along, index: l.index}
		for k := range most {
			l.thin.texts = append(l.thin.texts, l.texts[k*(len(l.texts)/most)])
		}
	}
	return l.thin
}
