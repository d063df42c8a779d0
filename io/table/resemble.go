package table

import (
	"slices"
	"strings"
)

// columnBelow describes a column under some line: how many numbers and words it
// has, and how often each word occurs.
func columnBelow(body []headLine, j int) (numbers, words int, counts map[string]int) {
	counts = map[string]int{}
	for _, line := range body {
		switch field := line.field(j); kindOf(field) {
		case numberKind:
			numbers++
		case wordKind:
			words++
			counts[strings.ToLower(field)]++
		}
	}
	return numbers, words, counts
}

// standsOut tells whether one of a line's words is unlike its column.
func standsOut(line headLine, body []headLine) bool {
	for j, field := range line.fields {
		numbers, words, counts := columnBelow(body, j)
		if kindOf(field) == wordKind && (numbers > words || 2*len(counts) < words && counts[strings.ToLower(field)] == 0) {
			return true
		}
	}
	return false
}

// looksLikeData tells whether a line is a row like those under it.
func looksLikeData(line headLine, body []headLine, cols int) bool {
	switch {
	case slices.ContainsFunc(line.fields, NamesIDs), countsUp(line.fields[min(1, len(line.fields)-1):]), numbersSamples(line, body):
		return false
	case cols > 1 && (hasBlankCorner(line, body) || namesNumberedIDs(line, body)):
		return false
	}
	shift := max(cols-line.width, 0)
	alike := false
	for j, field := range line.fields {
		numbers, words, counts := columnBelow(body, j+shift)
		switch kindOf(field) {
		case numberKind:
			alike = alike || numbers > 0 || len(body) == 0
		case wordKind:
			if numbers > words {
				return false
			}
			alike = alike || counts[strings.ToLower(field)] > 0
		}
	}
	return alike
}

func every(lines []headLine, test func(headLine) bool) bool {
	return !slices.ContainsFunc(lines, func(l headLine) bool { return !test(l) })
}

// hasBlankCorner tells whether a line alone has no name in the first column.
func hasBlankCorner(line headLine, body []headLine) bool {
	return line.field(0) == "" && line.field(1) != "" && every(body, func(l headLine) bool { return l.field(0) != "" })
}

// numbersSamples tells whether a line is numeric IDs above measurements.
func numbersSamples(line headLine, body []headLine) bool {
	whole := line.whole()
	if whole < 3 || whole != len(line.fields)-1 || len(body) == 0 {
		return false
	}
	return every(body, func(l headLine) bool { return 2*l.whole() <= whole }) && slices.ContainsFunc(body[0].fields[1:], isFraction)
}

// namesNumberedIDs tells whether a line of words starts without a digit, above IDs that all have one.
func namesNumberedIDs(line headLine, body []headLine) bool {
	hasDigit := func(l headLine) bool { return strings.ContainsAny(l.field(0), "0123456789") }
	return len(body) > 0 && kindOf(line.field(0)) == wordKind && !hasDigit(line) && !line.hasNumber() && every(body, hasDigit)
}

func isFraction(field string) bool {
	return strings.ContainsAny(field, ".,") && kindOf(field) == numberKind
}

// countsUp tells whether fields are numbers that rise too steadily to be data,
// as column numbers, wavelengths and sorted gene IDs do.
func countsUp(fields []string) bool {
	var previous float64
	consecutive := true
	for k, field := range fields {
		value, err := numberStyle{mark: '.'}.parse(field)
		if err != nil || k > 0 && !(value > previous) {
			return false
		}
		consecutive = consecutive && (k == 0 || value == previous+1)
		previous = value
	}
	return len(fields) >= 10 || consecutive && len(fields) >= 4
}
