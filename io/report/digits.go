package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
)

// absent stands for a number that is not defined.
const absent = "–"

// Digits formats a number with the given significant digits, keeping trailing
// zeros. Only very large and very small numbers get an exponent.
func Digits(value float64, digits int) string {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return absent
	case math.IsInf(value, 0):
		return strings.TrimPrefix(fmt.Sprint(value), "+")
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e7:
		return strconv.FormatFloat(value, 'e', digits-1, 64)
	}
	// The exponent after rounding, so that 0.99996 does not gain a digit.
	_, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return strconv.FormatFloat(value, 'f', max(digits-1-power, 0), 64)
}

func signed(value float64, digits int) string {
	if value > 0 {
		return "+" + Digits(value, digits)
	}
	return Digits(value, digits)
}

func decimals(value float64) string {
	if !finite(value) {
		return absent
	}
	return fmt.Sprintf("%.3f", value)
}

func percent(share float64) string {
	if !finite(share) {
		return absent
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func setting(p engine.Param) string { return fmt.Sprintf("%.4g", p.Value) }
