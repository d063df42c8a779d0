// Package pattern is regular expressions that cost little until they are likely to match.
//
// The readers know a hundred patterns, and try many on every name in a file. Nearly all
// of them fail, so a pattern first looks for a word that any match must hold.
package pattern

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Pattern has the methods of regexp.Regexp that go by the same names. Goroutines may share it.
type Pattern struct {
	// Regexp compiles the expression when it is first called.
	Regexp func() *regexp.Regexp
	words  func() []string
}

// declared holds the one Pattern of each expression.
var declared sync.Map

// New panics only once the Pattern is used, if the expression is not valid.
func New(expression string) *Pattern {
	if known, ok := declared.Load(expression); ok {
		return known.(*Pattern)
	}
	p := &Pattern{
		Regexp: sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) }),
		words: sync.OnceValue(func() []string {
			tree, err := syntax.Parse(expression, syntax.Perl)
			if err != nil {
				panic(err)
			}
			words, _ := neededWords(tree)
			return words
		}),
	}
	known, _ := declared.LoadOrStore(expression, p)
	return known.(*Pattern)
}

// mayMatch is false only for a text that cannot.
func (p *Pattern) mayMatch(text string) bool {
	var buffer [64]byte
	if len(text) > len(buffer) {
		return true
	}
	for i, c := range []byte(text) {
		switch {
		case c > unicode.MaxASCII: // some such letters fold to plain ones
			return true
		case 'A' <= c && c <= 'Z':
			c += 'a' - 'A'
		}
		buffer[i] = c
	}
	lower := string(buffer[:len(text)])
	return slices.ContainsFunc(p.words(), func(word string) bool { return strings.Contains(lower, word) })
}

// MatchString reports whether the text holds a match.
func (p *Pattern) MatchString(text string) bool {
	return p.mayMatch(text) && p.Regexp().MatchString(text)
}

// FindStringSubmatch returns the first match and its groups, or nil.
func (p *Pattern) FindStringSubmatch(text string) []string {
	if !p.mayMatch(text) {
		return nil
	}
	return p.Regexp().FindStringSubmatch(text)
}

// FindStringIndex returns where the first match starts and ends, or nil.
func (p *Pattern) FindStringIndex(text string) []int {
	if !p.mayMatch(text) {
		return nil
	}
	return p.Regexp().FindStringIndex(text)
}

// ReplaceAllString replaces every match.
func (p *Pattern) ReplaceAllString(text, replacement string) string {
	if !p.mayMatch(text) {
		return text
	}
	return p.Regexp().ReplaceAllString(text, replacement)
}
