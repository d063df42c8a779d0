package fit

import (
	"math"

	"github.com/gpna/gpna/tui/internal/slider"
)

// sizeScale goes up by ones and then by about a tenth, as far as there are samples to support.
func sizeScale(least, features, samples int) slider.Ladder {
	const byOnes = 30
	most, rungs := min(features, max(samples, byOnes, least)), slider.List{}
	for size, step := least, 1; size < most; size += step - size%step {
		rungs = append(rungs, float64(size))
		if size >= byOnes {
			step = int(math.Pow10(int(math.Log10(float64(size))))) / 2
		}
	}
	return slider.Ladder{Rungs: append(rungs, float64(most)), Scale: slider.Integer{Min: least, Max: features}}
}

// onOff is the scale of a switch.
type onOff struct{ slider.List }

func (onOff) Format(value float64) string { return [...]string{"off", "on"}[int(value)] }

func switchSlider(on bool) slider.Model {
	m := slider.Model{Scale: onOff{slider.List{0, 1}}}
	if on {
		m.Value = 1
	}
	return m
}
