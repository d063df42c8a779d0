package study

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// grouped writes a count with commas between its thousands.
func grouped(n int) string {
	digits := strconv.Itoa(n)
	for k := len(digits) - 3; k > 0; k -= 3 {
		digits = digits[:k] + "," + digits[k:]
	}
	return digits
}

// count writes a number with its noun.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// rounded writes four significant digits, or all the digits of a whole part.
func rounded(x float64) string {
	if size := math.Abs(x); size >= 1000 && size < 1e12 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// some lists the first few names, and counts the rest.
func some(names []string) string { return upTo(8, names) }

func upTo(limit int, names []string) string {
	if len(names) <= limit+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(names[:limit], ", "), grouped(len(names)-limit))
}

// ends lists the first two names and the last.
func ends(names []string) string {
	if len(names) <= 3 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s, %s, ..., %s", names[0], names[1], names[len(names)-1])
}
