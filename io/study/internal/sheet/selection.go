package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/table"
)

// globOf compiles a pattern with *, ? and [...]. It returns nil for a plain name.
func globOf(pattern string) *regexp.Regexp {
	if !strings.ContainsAny(pattern, "*?[") {
		return nil
	}
	quoted := regexp.QuoteMeta(pattern)
	glob, _ := regexp.Compile("^" + strings.NewReplacer(`\*`, ".*", `\?`, ".", `\[!`, "[^", `\[`, "[", `\]`, "]").Replace(quoted) + "$")
	return glob // a malformed one can still be a name
}

// Select returns the variables that patterns pick, in file order, or all if there
// are none. A pattern that starts with ! takes variables out. flag names the patterns in messages.
//
// Bookkeeping comes back as a Value if it is asked for: by its name, as an end of
// a range, or by a glob that matches no measurement.
func (s *Sheet) Select(patterns []string, flag string) ([]Variable, error) {
	selected := s.Variables()
	if len(patterns) > 0 {
		var err error
		if selected, err = s.pick(patterns, flag); err != nil {
			return nil, err
		}
	}
	left := BookkeepingLeftOut{Path: s.Path, Layout: s.keeper, Flag: flag}
	odd := OddNames{Path: s.Path, Flag: flag}
	for _, v := range selected {
		if v.odd && v.Kind == Value && len(patterns) == 0 && !s.isReserved(v.Name) {
			odd.Names = append(odd.Names, v.Name)
		}
		if v.Kind == Bookkeeping && !s.isReserved(v.Name) {
			left.Names = append(left.Names, v.Name)
		}
	}
	if left.Names != nil {
		s.cautions = append(s.cautions, left)
	}
	if odd.Names != nil {
		s.cautions = append(s.cautions, odd)
	}
	if nested, found := findNesting(selected); found {
		nested.Path, nested.Flag = s.Path, flag
		s.cautions = append(s.cautions, nested)
	}
	return selected, nil
}

func (s *Sheet) pick(patterns []string, flag string) (selected []Variable, err error) {
	all := slices.Clone(s.Variables())
	byName := make(map[string]int, len(all))
	for k, v := range all {
		byName[v.Name] = k
	}
	delete(byName, "")
	picked, removed, picks := make([]bool, len(all)), make([]bool, len(all)), false
	for _, given := range patterns {
		pattern, marks := strings.TrimSpace(given), picked
		_, isName := byName[pattern]
		removes := !isName && strings.HasPrefix(pattern, "!")
		if picks = picks || !removes; removes {
			pattern, marks = pattern[1:], removed
		}
		m := match(all, byName, pattern)
		if len(m.places) == 0 && !removes {
			return nil, fmt.Errorf("%s has no %v that matches %q in %s; it has %s", s.Path, s.Along.Other(), pattern, flag, Ends(Names(all)))
		}
		for _, k := range m.places {
			v := &all[k]
			if marks[k], v.Named = true, v.Named || m.named; m.asksBack && v.Kind == Bookkeeping || m.named && s.canBeFeature(*v) {
				v.Kind = Value
			}
		}
	}
	for k, v := range all {
		if (picked[k] || !picks) && !removed[k] {
			selected = append(selected, v)
		}
	}
	return selected, nil
}

// matches is what one pattern picks.
type matches struct {
	places          []int
	named, asksBack bool
}

func match(all []Variable, byName map[string]int, pattern string) matches {
	find := func(name string) int {
		if k, ok := byName[name]; ok {
			return k
		}
		return Lookup(all, name)
	}
	if k, ok := byName[pattern]; ok {
		return matches{places: []int{k}, named: true}
	}
	if glob := globOf(pattern); glob != nil {
		places := slices.DeleteFunc(Span(0, len(all)), func(k int) bool { return !glob.MatchString(all[k].Name) })
		return matches{places: places, asksBack: !slices.ContainsFunc(places, func(k int) bool { return all[k].Kind == Value })}
	}
	if first, last, ok := findRange(pattern, find); ok {
		return matches{places: Span(min(first, last), max(first, last)+1), asksBack: all[first].Kind == Bookkeeping || all[last].Kind == Bookkeeping}
	}
	if k := find(pattern); k >= 0 {
		return matches{places: []int{k}, named: true}
	}
	return matches{}
}

// canBeFeature tells whether a variable is one if it is asked for by name. PLINK's PHENOTYPE never is.
func (s *Sheet) canBeFeature(v Variable) bool {
	return v.Kind == Bookkeeping || v.Kind == Annotation && !(s.Along == table.Rows && slices.Contains(s.Pedigree(), v.Index))
}

// AskBack makes features of any bookkeeping or annotations that have one of the names.
func (s *Sheet) AskBack(names []string) {
	wanted := label.SetOf(names)
	for k, v := range s.Variables() {
		if v.Kind != Value && wanted(v.Name) && s.canBeFeature(v) {
			s.listed[k].Kind = Value
		}
	}
}

// findRange reads FIRST..LAST. The names may have dots of their own.
func findRange(pattern string, find func(string) int) (first, last int, ok bool) {
	for k := 1; k+2 < len(pattern); k++ {
		if strings.HasPrefix(pattern[k:], "..") {
			if first, last = find(pattern[:k]), find(pattern[k+2:]); first >= 0 && last >= 0 {
				return first, last, true
			}
		}
	}
	return 0, 0, false
}

// Mentions tests whether a variable's name is among some names, or in a selection's patterns.
func Mentions(names, patterns []string) func(name string) bool {
	var globs []*regexp.Regexp
	for _, pattern := range patterns {
		if glob := globOf(pattern); glob != nil && pattern != "*" {
			globs = append(globs, glob)
		}
		names = slices.Concat(names, strings.Split(pattern, ".."))
	}
	named := NameSet(names)
	return func(name string) bool {
		return named(name) || slices.ContainsFunc(globs, func(glob *regexp.Regexp) bool { return glob.MatchString(name) })
	}
}

// Ends lists the first two names and the last.
func Ends(names []string) string {
	if len(names) <= 3 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s, %s, ..., %s", names[0], names[1], names[len(names)-1])
}
