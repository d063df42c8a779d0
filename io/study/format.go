package study

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// rounded writes four significant digits, or all the digits of a whole part.
func rounded(x float64) string {
	if size := math.Abs(x); size >= 1000 && size < 1e12 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// ends lists the first two names and the last.
func ends(names []string) string {
	if len(names) <= 3 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s, %s, ..., %s", names[0], names[1], names[len(names)-1])
}
