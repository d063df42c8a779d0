// Package label compares the names and values that people write. It holds the
// one rule by which every flag matches a value.
package label

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
)

// Fold is the same for texts that differ only in letter case or Unicode form.
func Fold(id string) string { return strings.ToLower(norm.NFKC.String(id)) }

// PlainName undoes the difference between a name and what R makes of it: a dot
// for each other sign, and an X before a leading digit or sign.
func PlainName(id string) string {
	id = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '.'
	}, Fold(id))
	if len(id) > 1 && id[0] == 'x' && (id[1] == '.' || id[1]-'0' <= 9) {
		return id[1:]
	}
	return id
}

// Key is the same for every spelling of a label: any letter case, any
// run of spaces, a full stop at the end, and 1.0 for 1.
func Key(label string) string {
	key := strings.Join(strings.Fields(Fold(label)), " ")
	if x, ok := Number(key); ok {
		return strconv.FormatFloat(x+0, 'g', -1, 64) // adding 0 turns −0 into 0
	}
	return cmp.Or(strings.TrimSuffix(key, "."), key)
}

var plainNumber = pattern.New(`^[-+]?(\d{1,15}([.,]\d*)?|[.,]\d+)([eE][-+]\d+)?$`)

// Number returns the number that a label spells, with either decimal mark.
func Number(label string) (float64, bool) {
	label = strings.Replace(label, "−", "-", 1)
	if !plainNumber.MatchString(label) {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Replace(label, ",", ".", 1), 64)
	return x, err == nil
}

// Compare puts numbers first and by value, and then text.
func Compare(a, b string) int {
	return cmp.Or(cmp.Compare(sortValue(a), sortValue(b)), cmp.Compare(a, b))
}

// sortValue puts text after every number.
func sortValue(label string) float64 {
	if x, numeric := Number(label); numeric {
		return x
	}
	return math.Inf(1)
}

// codedLabel is cBioPortal's way with a class, as in 1:DECEASED.
var codedLabel = pattern.New(`^([01]) ?: ?(.+)$`)

// Find returns the place of a label among others, in any spelling, or −1.
// DECEASED and 1 both find 1:DECEASED.
func Find(labels []string, label string) int {
	key := Key(table.Clean(label))
	if k := slices.IndexFunc(labels, func(l string) bool { return Key(l) == key }); k >= 0 {
		return k
	}
	return slices.IndexFunc(labels, func(l string) bool {
		parts := codedLabel.FindStringSubmatch(l)
		return parts != nil && (parts[1] == key || Key(parts[2]) == key)
	})
}

// SetOf returns a test for the given names, spelt exactly.
func SetOf(names []string) func(string) bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return func(name string) bool { return set[name] }
}
