package study

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// column is a variable of the outcome table. Its methods take samples' places there.
type column struct {
	sheet *sheet
	variable
}

func (c column) cell(at int) table.Cell { return c.sheet.along.At(at, c.index) }

func (c column) text(at int) string { return c.sheet.Text(c.cell(at)) }

// factorLevels returns the column's levels if it was an R factor.
func (c column) factorLevels() []string {
	if c.sheet.along != table.Rows {
		return nil
	}
	return c.sheet.Levels[c.index]
}

// isNumeric tells whether the column holds numbers, perhaps with a few slips.
func (c column) isNumeric(places []int) bool {
	numbers, words := 0, 0
	for _, at := range places {
		if x, err := c.sheet.Number(c.cell(at)); c.sheet.IsText(c.cell(at)) || isLogical(c.text(at)) {
			words++
		} else if err != nil || !math.IsNaN(x) {
			numbers++
		}
	}
	return numbers > 0 && words <= max(numbers/4, 1) && words < numbers
}

func isLogical(text string) bool {
	return strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
}

// missing returns a test for the cells that have no value.
func (c column) missing() func(at int) bool {
	places := c.sheet.samples()
	numeric := c.isNumeric(places)
	signs := slices.ContainsFunc(places, func(at int) bool { return c.text(at) == "+" })
	return func(at int) bool {
		if at < 0 {
			return true
		}
		if text := c.text(at); !numeric {
			return table.IsMissing(text) || text == "-" && !signs
		}
		x, err := c.sheet.Number(c.cell(at))
		return err == nil && math.IsNaN(x)
	}
}

func (c column) errorAt(at int, err error) error {
	return fmt.Errorf("%s, %s (%s): %w", c.sheet.path, c.sheet.Place(c.cell(at)), c.name, err)
}

func (c column) numbers(places []int) ([]float64, error) {
	values := make([]float64, len(places))
	for i, at := range places {
		var err error
		if values[i], err = c.sheet.Number(c.cell(at)); err != nil {
			return nil, c.errorAt(at, err)
		}
	}
	return values, nil
}

// class is one of the values of a column.
type class struct {
	// label is its commonest spelling.
	label string
	count int
}

// classKey is the same for every spelling of a label: any letter case, any
// run of spaces, a full stop at the end, and 1.0 for 1.
func classKey(label string) string {
	key := strings.Join(strings.Fields(fold(label)), " ")
	if x, ok := labelNumber(key); ok {
		return strconv.FormatFloat(x+0, 'g', -1, 64) // adding 0 turns −0 into 0
	}
	return cmp.Or(strings.TrimSuffix(key, "."), key)
}

var plainNumber = regexp.MustCompile(`^[-+]?(\d{1,15}([.,]\d*)?|[.,]\d+)([eE][-+]\d+)?$`)

func labelNumber(label string) (float64, bool) {
	label = strings.Replace(label, "−", "-", 1)
	if !plainNumber.MatchString(label) {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Replace(label, ",", ".", 1), 64)
	return x, err == nil
}

// classes lists a column's values in order, and gives each sample's place in that list.
func (c column) classes(places []int) (classes []class, of []int) {
	spellings := map[string]int{}
	for _, at := range places {
		spellings[c.text(at)]++
	}
	byKey, keys := map[string]class{}, map[string]string{}
	for spelling, n := range spellings {
		key := classKey(spelling)
		found := byKey[key]
		// Ties go to lower case, which sorts last.
		if cmp.Or(cmp.Compare(n, spellings[found.label]), cmp.Compare(spelling, found.label)) > 0 {
			found.label = spelling
		}
		found.count += n
		byKey[key], keys[spelling] = found, key
	}
	for _, found := range byKey {
		classes = append(classes, found)
	}
	levels := map[string]int{}
	for k, level := range c.factorLevels() {
		levels[level] = k
	}
	slices.SortFunc(classes, func(a, b class) int {
		return cmp.Or(cmp.Compare(levels[a.label], levels[b.label]), compareLabels(keys[a.label], keys[b.label]))
	})
	order := map[string]int{}
	for k, found := range classes {
		order[keys[found.label]] = k
	}
	for _, at := range places {
		of = append(of, order[keys[c.text(at)]])
	}
	return classes, of
}

// compareLabels puts numbers first and by value, and then text.
func compareLabels(a, b string) int {
	x, aNumeric := labelNumber(a)
	y, bNumeric := labelNumber(b)
	return cmp.Or(compareBools(bNumeric, aNumeric), cmp.Compare(x, y), cmp.Compare(a, b))
}

func labelsOf(classes []class) []string {
	labels := make([]string, len(classes))
	for k, c := range classes {
		labels[k] = c.label
	}
	return labels
}

// tally lists classes with their sizes.
func tally(classes []class) string {
	entries := make([]string, len(classes))
	for k, c := range classes {
		entries[k] = table.Shorten(c.label) + " " + words.Grouped(c.count)
		if _, numeric := labelNumber(c.label); numeric {
			entries[k] = fmt.Sprintf("%s (%s)", c.label, words.Grouped(c.count))
		}
	}
	return words.Some(entries)
}

// findLabel returns the place of a label among others, in any spelling, or −1.
// DECEASED and 1 both find 1:DECEASED.
func findLabel(labels []string, label string) int {
	key := classKey(table.Clean(label))
	if k := slices.IndexFunc(labels, func(l string) bool { return classKey(l) == key }); k >= 0 {
		return k
	}
	return slices.IndexFunc(labels, func(l string) bool {
		parts := codedLabel.FindStringSubmatch(l)
		return parts != nil && (parts[1] == key || classKey(parts[2]) == key)
	})
}
