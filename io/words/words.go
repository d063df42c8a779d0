// Package words writes counts and lists in the same way for every message.
package words

import (
	"fmt"
	"strconv"
	"strings"
)

// Grouped writes a count with commas between its thousands.
func Grouped(n int) string {
	digits := strconv.Itoa(n)
	for k := len(digits) - 3; k > 0; k -= 3 {
		digits = digits[:k] + "," + digits[k:]
	}
	return digits
}

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(n) + " " + noun
}

// Some lists the first few names, and counts the rest.
func Some(names []string) string { return UpTo(8, names) }

// UpTo lists names, and past a limit counts the rest.
func UpTo(limit int, names []string) string {
	if len(names) <= limit+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(names[:limit], ", "), Grouped(len(names)-limit))
}
