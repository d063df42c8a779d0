package slider

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Scale is the values that a slider can take, and where they lie on its track.
type Scale interface {
	// Step returns the value that lies steps fine or coarse steps from value,
	// stopping at the ends. Negative steps go down.
	Step(value float64, steps int, coarse bool) float64
	// Position returns where value lies, from 0 to 1.
	Position(value float64) float64
	// At returns the value nearest to a position from 0 to 1.
	At(position float64) float64
	// Check says why a typed value is not allowed, or returns nil.
	Check(value float64) error
	Format(value float64) string
}

// Integer is the whole numbers from Min to Max. A fine step is 1. A long range
// lies on the track by its logarithm, so that small sizes stay within the mouse's reach.
type Integer struct{ Min, Max int }

const longestLinearRange = 40

// Step implements Scale. A coarse step goes to the next multiple of 5 in a
// short range; in a long one, of 10 up to 100, of 100 up to 1,000, and so on.
func (s Integer) Step(value float64, steps int, coarse bool) float64 {
	if !coarse {
		return s.clamp(value + float64(steps))
	}
	for ; steps > 0; steps-- {
		stride := s.stride(value)
		value = s.clamp((math.Floor(value/stride) + 1) * stride)
	}
	for ; steps < 0; steps++ {
		stride := s.stride(value - 1)
		value = s.clamp((math.Ceil(value/stride) - 1) * stride)
	}
	return value
}

func (s Integer) stride(value float64) float64 {
	if s.short() {
		return 5
	}
	stride := 10.0
	for stride*10 <= value {
		stride *= 10
	}
	return stride
}

// Position implements Scale.
func (s Integer) Position(value float64) float64 {
	above, span := s.clamp(value)-float64(s.Min), float64(s.Max-s.Min)
	switch {
	case span <= 0:
		return 0
	case s.short():
		return above / span
	}
	return math.Log1p(above) / math.Log1p(span)
}

// At implements Scale.
func (s Integer) At(position float64) float64 {
	span := float64(s.Max - s.Min)
	above := position * span
	if !s.short() {
		above = math.Expm1(position * math.Log1p(span))
	}
	return s.clamp(float64(s.Min) + math.Round(above))
}

// Check implements Scale.
func (s Integer) Check(value float64) error {
	if value != math.Round(value) || value != s.clamp(value) {
		return fmt.Errorf("type a whole number from %d to %d", s.Min, s.Max)
	}
	return nil
}

// Format implements Scale.
func (Integer) Format(value float64) string { return strconv.Itoa(int(value)) }

func (s Integer) short() bool { return s.Max-s.Min <= longestLinearRange }

func (s Integer) clamp(value float64) float64 {
	return max(min(value, float64(s.Max)), float64(s.Min))
}

// Log is the round numbers from Min to Max, ten to a decade, and 0 below them
// if Zero is set. Min must be above 0. A typed value may lie between or beyond them.
type Log struct {
	Min, Max float64
	Zero     bool
}

// rungs returns the values that steps land on, ascending.
func (s Log) rungs(coarse bool) []float64 {
	mantissas := []int{10, 12, 15, 20, 25, 30, 40, 50, 60, 80}
	if coarse {
		mantissas = []int{10}
	}
	var rungs []float64
	if s.Zero {
		rungs = append(rungs, 0)
	}
	rungs = append(rungs, s.Min)
	for exponent := int(math.Floor(math.Log10(s.Min))) - 1; math.Pow10(exponent) < s.Max; exponent++ {
		for _, mantissa := range mantissas {
			// One operation on exact numbers gives the same float as typing the decimal.
			value := float64(mantissa) * math.Pow10(max(exponent, 0)) / math.Pow10(max(-exponent, 0))
			if s.Min < value && value < s.Max {
				rungs = append(rungs, value)
			}
		}
	}
	return append(rungs, s.Max)
}

// Step implements Scale. A coarse step goes to the next power of ten.
func (s Log) Step(value float64, steps int, coarse bool) float64 {
	rungs := s.rungs(coarse)
	next, onRung := slices.BinarySearch(rungs, value)
	if steps > 0 && !onRung {
		next--
	}
	stepped := rungs[max(min(next+steps, len(rungs)-1), 0)]
	if (stepped-value)*float64(steps) <= 0 {
		return value // typed beyond the end, and pushed further
	}
	return stepped
}

// zeroShare is the part of the track between 0 and Min.
func (s Log) zeroShare() float64 {
	if s.Zero {
		return 0.06
	}
	return 0
}

// Position implements Scale.
func (s Log) Position(value float64) float64 {
	if value <= 0 {
		return 0
	}
	along := max(min(math.Log(value/s.Min)/math.Log(s.Max/s.Min), 1), 0)
	return s.zeroShare() + (1-s.zeroShare())*along
}

// At implements Scale.
func (s Log) At(position float64) float64 {
	nearest, least := s.Min, math.Inf(1)
	for _, rung := range s.rungs(false) {
		if distance := math.Abs(s.Position(rung) - position); distance < least {
			nearest, least = rung, distance
		}
	}
	return nearest
}

// Check implements Scale.
func (s Log) Check(value float64) error {
	switch {
	case value > 0 && !math.IsInf(value, 1), value == 0 && s.Zero:
		return nil
	case s.Zero:
		return fmt.Errorf("type 0 or a number above it, such as %s", s.Format(s.At(0.5)))
	}
	return fmt.Errorf("type a number above 0, such as %s", s.Format(s.At(0.5)))
}

// Format implements Scale.
func (Log) Format(value float64) string {
	if value >= 100 && value < 1e6 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}

// List is a few values, ascending and evenly spaced on the track. It must not be empty.
type List []float64

// Step implements Scale. A coarse step is a quarter of the list.
func (s List) Step(value float64, steps int, coarse bool) float64 {
	if coarse {
		steps *= max(len(s)/4, 2)
	}
	return s[max(min(s.Index(value)+steps, len(s)-1), 0)]
}

// Index returns the place of the first value that is at least the given one, or else of the last.
func (s List) Index(value float64) int {
	k, _ := slices.BinarySearch(s, value)
	return min(k, len(s)-1)
}

// Position implements Scale.
func (s List) Position(value float64) float64 {
	return float64(s.Index(value)) / float64(max(len(s)-1, 1))
}

// At implements Scale.
func (s List) At(position float64) float64 { return s[int(math.Round(position*float64(len(s)-1)))] }

// Check implements Scale.
func (s List) Check(value float64) error {
	if slices.Contains(s, value) {
		return nil
	}
	const mostListed = 10
	var words []string
	for _, v := range s {
		words = append(words, s.Format(v))
	}
	if len(words) > mostListed {
		words = []string{words[0], words[1], "…", words[len(words)-1]}
	}
	return fmt.Errorf("type one of %s", strings.Join(words, ", "))
}

// Format implements Scale.
func (List) Format(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
