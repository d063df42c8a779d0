package study

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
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

// selectVariables returns the variables that patterns pick, in file order, or
// all if there are no patterns. flag names the patterns in an error.
func (s *sheet) selectVariables(patterns []string, flag string) ([]variable, error) {
	all := s.variables()
	if len(patterns) == 0 {
		return all, nil
	}
	exact := make(map[string]int, len(all))
	for k, v := range all {
		exact[v.name] = k
	}
	find := func(name string) int {
		if k, ok := exact[name]; ok && name != "" {
			return k
		}
		return lookup(all, name)
	}
	picked := make([]bool, len(all))
	for _, pattern := range patterns {
		pattern = strings.TrimSpace(pattern)
		var matches []int
		if k, ok := exact[pattern]; ok && pattern != "" {
			matches = []int{k}
		} else if glob := globOf(pattern); glob != nil {
			matches = slices.DeleteFunc(span(0, len(all)), func(k int) bool { return !glob.MatchString(all[k].name) })
		} else if first, last, ok := findRange(pattern, find); ok {
			matches = span(min(first, last), max(first, last)+1)
		} else if k := find(pattern); k >= 0 {
			matches = []int{k}
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("%s has no %v that matches %q in %s; it has %s", s.path, s.along.Other(), pattern, flag, ends(namesOf(all)))
		}
		for _, k := range matches {
			picked[k] = true
		}
	}
	var selected []variable
	for k, v := range all {
		if picked[k] {
			selected = append(selected, v)
		}
	}
	return selected, nil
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

// mentions tests whether options mention a variable's name.
func mentions(o Options) func(name string) bool {
	names := slices.Concat(o.outcomeNames(), o.Labels)
	var globs []*regexp.Regexp
	for _, pattern := range slices.Concat(o.Views[0].Columns, o.Views[1].Columns) {
		if glob := globOf(pattern); glob != nil && pattern != "*" {
			globs = append(globs, glob)
		}
		names = append(names, strings.Split(pattern, "..")...)
	}
	named := nameSet(names)
	return func(name string) bool {
		return named(name) || slices.ContainsFunc(globs, func(glob *regexp.Regexp) bool { return glob.MatchString(name) })
	}
}

// outcomeNames lists the columns of the outcome table that a fit reads as values.
func (o Options) outcomeNames() []string {
	subset, _ := subsetParts(o.Subset)
	return append([]string{o.Response, o.Time, o.Event, o.Offset, o.Weights, subset}, o.Adjust...)
}
