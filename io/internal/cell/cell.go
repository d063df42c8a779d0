// Package cell writes names and numbers as cells of a CSV file.
package cell

import (
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

var plainNumber = pattern.New(`^[-+]?[0-9]*\.?[0-9]+$`)

// Text makes a name safe. An apostrophe goes before anything that a spreadsheet would run as a formula.
func Text(name string) string {
	trimmed := strings.TrimSpace(name)
	if strings.IndexAny(trimmed, "=+-@＝＋－＠") == 0 && !plainNumber.MatchString(trimmed) {
		return "'" + name
	}
	return name
}

// Number formats a number so that it reads back exactly. NaN is an empty cell.
func Number(value float64) string {
	if math.IsNaN(value) {
		return ""
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}
