package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/label"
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

// Select returns the variables that patterns pick, in file order, or
// all if there are no patterns. flag names the patterns in an error.
func (s *Sheet) Select(patterns []string, flag string) ([]Variable, error) {
	all := s.Variables()
	if len(patterns) == 0 {
		return all, nil
	}
	byName := make(map[string]int, len(all))
	for k, v := range all {
		byName[v.Name] = k
	}
	find := func(name string) int {
		if k, ok := byName[name]; ok && name != "" {
			return k
		}
		return Lookup(all, name)
	}
	picked, named := make([]bool, len(all)), map[int]bool{}
	for _, pattern := range patterns {
		pattern = strings.TrimSpace(pattern)
		var matches []int
		if k, ok := byName[pattern]; ok && pattern != "" {
			matches, named[k] = []int{k}, true
		} else if glob := globOf(pattern); glob != nil {
			matches = slices.DeleteFunc(Span(0, len(all)), func(k int) bool { return !glob.MatchString(all[k].Name) })
		} else if first, last, ok := findRange(pattern, find); ok {
			matches = Span(min(first, last), max(first, last)+1)
		} else if k := find(pattern); k >= 0 {
			matches, named[k] = []int{k}, true
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("%s has no %v that matches %q in %s; it has %s", s.Path, s.Along.Other(), pattern, flag, Ends(Names(all)))
		}
		for _, k := range matches {
			picked[k] = true
		}
	}
	var selected []Variable
	for k, v := range all {
		if v.Named = named[k]; picked[k] {
			selected = append(selected, v)
		}
	}
	return selected, nil
}

// AskBack makes features of any bookkeeping that has one of the names.
func (s *Sheet) AskBack(names []string) {
	wanted := label.SetOf(names)
	for k, v := range s.Variables() {
		if v.Kind == Bookkeeping && wanted(v.Name) {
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
