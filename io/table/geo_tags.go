package table

import (
	"slices"
	"strings"
)

// taggedFacts splits a cell of characteristics. It returns nil if the cell has no tag.
func taggedFacts(key, cell string) (facts []fact) {
	channel, isCharacteristic := strings.CutPrefix(key, "characteristics")
	if _, tagged := cutTag(cell); !isCharacteristic || !tagged {
		return nil
	}
	for _, part := range splitTags(cell) {
		f, _ := cutTag(part)
		facts = append(facts, fact{f.name + strings.TrimPrefix(channel, "_ch1"), f.value})
	}
	return facts
}

// cutTag splits "tag: value", and failing that "tag:value" or "tag=value".
func cutTag(text string) (f fact, tagged bool) {
	outside := hideBrackets(text)
	for _, mark := range []string{": ", ":", "="} {
		if k := strings.Index(outside, mark); k >= 0 && (mark != "=" || !strings.ContainsAny(outside[:k], "<>")) {
			return fact{strings.TrimSpace(text[:k]), strings.TrimSpace(text[k+1:])}, true
		}
	}
	return fact{}, false
}

// hideBrackets overwrites what pairs of brackets enclose, since within them a
// tag goes on, as in "status [0: alive, 1: dead]: 1".
func hideBrackets(text string) string {
	const deepest = 16
	hidden := []byte(text)
	var open []int
	for i, b := range hidden {
		switch last := len(open) - 1; {
		case (b == '(' || b == '[' || b == '{') && len(open) < deepest:
			open = append(open, i)
		case (b == ')' || b == ']' || b == '}') && last >= 0:
			for k := open[last]; k <= i; k++ {
				hidden[k] = '_'
			}
			open = open[:last]
		}
	}
	return string(hidden)
}

// splitTags parts the several tags that older series put in one cell.
func splitTags(cell string) []string {
	outside, mark := hideBrackets(cell), "="
	if strings.Contains(outside, ":") {
		mark = ": "
	}
	untagged := func(part string) bool {
		_, tagged := cutTag(part)
		return !tagged || !strings.Contains(part, mark)
	}
	for _, separator := range []string{";", ","} {
		parts := strings.Split(strings.TrimSuffix(outside, separator), separator)
		if len(parts) > 1 && !slices.ContainsFunc(parts, untagged) {
			at := 0
			for k, part := range parts {
				parts[k], at = cell[at:at+len(part)], at+len(part)+1
			}
			return parts
		}
	}
	return []string{strings.TrimSuffix(cell, ";")}
}
