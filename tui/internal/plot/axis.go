package plot

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Axis describes one direction of a chart. The zero Axis is linear and spans the data.
type Axis struct {
	// Bare leaves the X axis without its label and numbers.
	Bare  bool
	Label string
	// Log axes draw a value of 0 or less at their low end.
	Log     bool
	Integer bool      // label whole numbers only
	Include []float64 // values to span besides the data, such as 0
	// Min and Max fix the range if Min < Max. What lies outside it is clipped.
	Min, Max float64
}

// scale is an Axis with its range, in logs if the axis is.
type scale struct {
	Axis
	low, high float64
}

func newScale(axis Axis) scale {
	s := scale{Axis: axis, low: math.Inf(1), high: math.Inf(-1)}
	for _, value := range axis.Include {
		s.include(value)
	}
	return s
}

func (s scale) transform(value float64) float64 {
	if s.Log {
		return math.Log10(max(value, 0))
	}
	return value
}

// largest keeps the difference of two ends finite.
const largest = 1e300

func (s *scale) include(value float64) {
	if t := s.transform(value); math.Abs(t) <= largest {
		s.low, s.high = min(s.low, t), max(s.high, t)
	}
}

// settle fixes the range once everything is included, and gives it a length.
func (s *scale) settle() {
	if low, high := s.transform(s.Min), s.transform(s.Max); -largest <= low && low < high && high <= largest {
		s.low, s.high = low, high
	}
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.low > s.high:
		s.low, s.high = 0, 1
	case s.high-s.low > max(1e-9*size, 1/largest):
	case s.Log:
		s.low, s.high = s.low-0.5, s.high+0.5
	case s.Integer || size < 1/largest:
		s.high += max(1, size/10)
	default:
		s.low, s.high = s.low-size/10, s.high+size/10
	}
}

// position returns where a finite value lies: from 0 to 1 if it is in range.
func (s scale) position(value float64) float64 {
	if s.Log && value <= 0 {
		return 0
	}
	const far = 1e6 // clipping stays accurate to well under a dot
	return max(min((s.transform(value)-s.low)/(s.high-s.low), far), -far)
}

// value is the inverse of position.
func (s scale) value(position float64) float64 {
	value := s.low + position*(s.high-s.low)
	if s.Log {
		return math.Pow(10, value)
	}
	return value
}

type tick struct {
	position float64
	label    string
}

// ticks returns about count round values, ascending, and never fewer than two.
func (s scale) ticks(count int) []tick {
	low, high := s.low, s.high
	if s.Log {
		if ticks := s.decadeTicks(count); len(ticks) >= 2 {
			return ticks
		}
		if first, last := math.Ceil(low), math.Floor(high); first < last && max(-first, last) < 300 { // even steps would crowd into the top decade
			return []tick{{s.position(math.Pow(10, first)), fmt.Sprintf("1e%d", int(first))}, {s.position(math.Pow(10, last)), fmt.Sprintf("1e%d", int(last))}}
		}
		low, high = math.Pow(10, max(low, -300)), math.Pow(10, min(high, 300))
	}
	for ; count < 12; count++ {
		step := roundStep((high - low) / float64(count))
		if s.Integer {
			step = max(step, 1)
		}
		var ticks []tick
		for _, value := range multiples(low, high, step) {
			ticks = append(ticks, tick{s.position(value), tickLabel(value, step, max(-low, high))})
		}
		if len(ticks) >= 2 {
			return ticks
		}
	}
	return []tick{{0, Number(low)}, {1, Number(high)}}
}

// decadeTicks returns powers of ten, and twice and five times each if there is room.
func (s scale) decadeTicks(count int) (ticks []tick) {
	decades, mantissas := s.high-s.low, []float64{1}
	if 1 <= decades && 3*decades <= float64(count) {
		mantissas = []float64{1, 2, 5}
	}
	for _, exponent := range multiples(math.Floor(s.low), s.high, math.Ceil(decades/float64(count))) {
		for _, mantissa := range mantissas {
			t := tick{(exponent + math.Log10(mantissa) - s.low) / decades, fmt.Sprintf("%ge%d", mantissa, int(exponent))}
			if s.low > -4 && s.high < 5 || exponent == 0 {
				t.label = strconv.FormatFloat(mantissa*math.Pow10(int(exponent)), 'f', max(-int(exponent), 0), 64)
			}
			if (point{t.position, 0}).inside() {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// roundStep returns the least of 1, 2, 5, 10 and so on that is at least step.
func roundStep(step float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(step)))
	for _, m := range []float64{1, 2, 5} {
		if m*unit >= step*(1-1e-9) {
			return m * unit
		}
	}
	return 10 * unit
}

func multiples(low, high, step float64) (values []float64) {
	const slack, most = 1e-9, 50
	first := math.Ceil(low/step - slack)
	for k := 0.0; k < most && first+k <= high/step+slack; k++ {
		values = append(values, (first+k)*step)
	}
	return values
}

// tickLabel writes a multiple of step with just the digits that tell it from its neighbours.
func tickLabel(value, step, size float64) string {
	last := int(math.Floor(math.Log10(step) + 1e-9))
	switch {
	case size >= 1e-3 && size < 1e6:
		return strconv.FormatFloat(value, 'f', max(-last, 0), 64)
	case value == 0:
		return "0"
	}
	first := int(math.Floor(math.Log10(math.Abs(value)) + 1e-9))
	return scientific(value, max(first-last, 0))
}

// Number writes a value to three significant digits, in at most 8 cells for
// any that is likely. NaN is a dash.
func Number(value float64) string { return Digits(value, 3) }

// Signed is Number with a sign on every value but 0.
func Signed(value float64) string {
	if value > 0 {
		return "+" + Number(value)
	}
	return Number(value)
}

// Digits is Number with a choice of significant digits.
func Digits(value float64, digits int) string {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return "-"
	case math.IsInf(value, 0):
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(value, 'f', 0, 64), "+"))
	case size == 0:
		return "0"
	case size < 1e-3 || size >= 1e6:
		return scientific(value, digits-1)
	}
	// The exponent is read after rounding, so that 0.9996 is 1.00 and not 1.000.
	_, power, _ := strings.Cut(scientific(value, digits-1), "e")
	exponent, _ := strconv.Atoi(power)
	return strconv.FormatFloat(value, 'f', max(digits-1-exponent, 0), 64)
}

// scientific writes 1.5e-7 for Go's 1.5e-07.
func scientific(value float64, decimals int) string {
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(value, 'e', decimals, 64), "e")
	exponent, _ := strconv.Atoi(power)
	return mantissa + "e" + strconv.Itoa(exponent)
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
