package slider

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Ladder is a track of the values at which a setting matters. A typed value may be any that its Scale allows.
type Ladder struct {
	Rungs List
	Scale
}

// Step implements Scale. From a value between two rungs, the first step goes to one of those.
func (l Ladder) Step(value float64, steps int, coarse bool) float64 {
	last := l.Rungs[len(l.Rungs)-1]
	switch {
	case steps > 0 && value >= last, steps < 0 && value <= l.Rungs[0]:
		return value
	case steps > 0 && !slices.Contains(l.Rungs, value) && !coarse:
		steps--
	case steps < 0 && value > last && !coarse:
		steps++
	}
	return l.Rungs.Step(value, steps, coarse)
}

// Position implements Scale.
func (l Ladder) Position(value float64) float64 { return l.Rungs.Position(value) }

// At implements Scale.
func (l Ladder) At(position float64) float64 { return l.Rungs.At(position) }

// Penalty is 0, and then 1, 2 and 5 times each power of ten in a range: three steps make a tenfold change.
func Penalty(least, most float64) Ladder {
	rungs := List{0}
	for power := int(math.Floor(math.Log10(max(least, 1e-12)))); math.Pow10(power) <= min(most, 1e12); power++ {
		for _, digit := range []int{1, 2, 5} {
			value, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digit, power), 64) // exactly as it would be typed
			if least <= value && value <= most {
				rungs = append(rungs, value)
			}
		}
	}
	return Ladder{rungs, Log{Min: 1e-4, Max: 100, Zero: true}}
}
