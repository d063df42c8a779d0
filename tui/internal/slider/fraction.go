package slider

import (
	"errors"
	"math"
	"strconv"
)

// Fraction is the numbers from 0 to 1, in twentieths. A typed value may lie between them.
type Fraction struct{}

const fractionSteps = 20

// Step implements Scale. A coarse step goes to the next quarter.
func (Fraction) Step(value float64, steps int, coarse bool) float64 {
	parts := float64(fractionSteps)
	if coarse {
		parts = 4
	}
	const rounding = 1e-9
	from := math.Floor(value*parts + rounding)
	if steps < 0 {
		from = math.Ceil(value*parts - rounding)
	}
	return max(min((from+float64(steps))/parts, 1), 0)
}

// Position implements Scale.
func (Fraction) Position(value float64) float64 { return value }

// At implements Scale.
func (Fraction) At(position float64) float64 {
	return math.Round(position*fractionSteps) / fractionSteps
}

// Check implements Scale.
func (Fraction) Check(value float64) error {
	if value >= 0 && value <= 1 {
		return nil
	}
	return errors.New("type a number from 0 to 1")
}

// Format implements Scale.
func (Fraction) Format(value float64) string { return strconv.FormatFloat(value, 'g', 3, 64) }
