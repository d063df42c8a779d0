package pattern

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
)

// mostWords bounds the words that joining may make. Beyond it they cost more than they save.
const mostWords = 24

// neededWords returns words in lower case, of which every match in plain ASCII holds one.
// With whole, every match is one of them. The empty word is what is known of any expression.
func neededWords(tree *syntax.Regexp) (words []string, whole bool) {
	switch tree.Op {
	case syntax.OpLiteral:
		if !slices.ContainsFunc(tree.Rune, func(r rune) bool { return r > unicode.MaxASCII }) {
			return []string{strings.ToLower(string(tree.Rune))}, true
		}
	case syntax.OpCapture:
		return neededWords(tree.Sub[0])
	case syntax.OpPlus:
		words, _ = neededWords(tree.Sub[0])
		return words, false
	case syntax.OpAlternate:
		whole = true
		for _, branch := range tree.Sub {
			own, ownWhole := neededWords(branch)
			words, whole = append(words, own...), whole && ownWhole
		}
		return words, whole
	case syntax.OpConcat:
		return wordsOfSequence(tree.Sub)
	}
	return []string{""}, false
}

// wordsOfSequence joins the words of neighbouring parts, and keeps the longest, which are rarest.
func wordsOfSequence(parts []*syntax.Regexp) (best []string, whole bool) {
	run := []string{""}
	best, whole = run, true
	for _, part := range parts {
		own, ownWhole := neededWords(part)
		joins := ownWhole && len(run)*len(own) <= mostWords
		if joins {
			own = joined(run, own)
		}
		if shortest(own) > shortest(best) {
			best = own
		}
		if run, whole = own, whole && joins; !ownWhole {
			run = []string{""}
		}
	}
	return best, whole
}

func joined(firsts, seconds []string) (words []string) {
	for _, first := range firsts {
		for _, second := range seconds {
			words = append(words, first+second)
		}
	}
	return words
}

func shortest(words []string) int {
	return len(slices.MinFunc(words, func(a, b string) int { return len(a) - len(b) }))
}
