package figure

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// Frame leaves a margin round a panel's data. It gives an empty or constant axis a range to draw.
func Frame(p *plot.Plot) {
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		if !(axis.Min <= axis.Max) {
			axis.Min, axis.Max = 0, 1
		}
		margin, size := 0.04*(axis.Max-axis.Min), max(math.Abs(axis.Min), math.Abs(axis.Max))
		if size < 1e-200 {
			margin = 1
		} else if margin < 1e-9*size {
			margin = 0.1 * size
		}
		axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	}
}

// Log10 takes logarithms for an axis with PowerTicks. Zeros are then left out
// of a series, where gonum's own log scale would panic.
func Log10(values []float64) []float64 {
	logs := make([]float64, len(values))
	for k, value := range values {
		logs[k] = math.Log10(value)
	}
	return logs
}

// PowerTicks labels an axis of Log10 values with the values themselves.
func PowerTicks() plot.Ticker {
	return plot.TickerFunc(func(low, high float64) []plot.Tick {
		ticks := WholeTicks().Ticks(low, high)
		for k, tick := range ticks {
			ticks[k].Label = fmt.Sprintf("1e%.0f", tick.Value)
			if math.Abs(tick.Value) <= 3 {
				ticks[k].Label = tickLabel(math.Pow(10, tick.Value))
			}
		}
		if len(ticks) < 2 {
			ticks = linearTicks{}.Ticks(math.Pow(10, low), math.Pow(10, high))
			for k := range ticks {
				ticks[k].Value = math.Log10(ticks[k].Value)
			}
		}
		return ticks
	})
}

// WholeTicks labels an axis of counts, such as iterations.
func WholeTicks() plot.Ticker { return linearTicks{leastStep: 1} }

// linearTicks are about five multiples of 1, 2 or 5 times a power of ten.
// gonum's own are as few as two, and print every digit of a tiny number.
type linearTicks struct{ leastStep float64 }

func (t linearTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const most = 7
	rough := (high - low) / most
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*power >= rough {
			step = multiple * power
		}
	}
	step = max(step, t.leastStep)
	for k := range most + 1 {
		if value := (math.Ceil(low/step) + float64(k)) * step; value <= high {
			ticks = append(ticks, plot.Tick{Value: value, Label: tickLabel(value)})
		}
	}
	return ticks
}

func tickLabel(value float64) string {
	// Twelve digits drop the rounding error of a multiple of the step.
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64)
	return strconv.FormatFloat(value, 'g', -1, 64)
}
