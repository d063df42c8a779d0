package teach

import (
	"fmt"
	"strconv"

	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func newtonLesson() Lesson {
	return Lesson{
		Name: "newton", Title: "Why Newton", Summary: "Iterative hard thresholding races GPNA",
		text: "Three methods race to the same minimum of one logistic problem. Plain iterative hard thresholding (IHT) " +
			"takes fixed gradient steps, and IIHT searches for their length. GPNA adds Newton steps once the support settles.",
		question: "As the true features grow more correlated, who slows down, and why?",
		label:    "correlation ρ",
		load:     staged(lesson.Newton, newtonAnswer, drawNewton),
	}
}

func iterations(curve []float64) int { return len(curve) - 1 }

func newtonAnswer(sweep lesson.Sweep[lesson.Race]) string {
	first, last := sweep.At[0], sweep.At[len(sweep.At)-1]
	return fmt.Sprintf("The gradient methods. Correlation makes f a narrow valley, and IHT goes from %d iterations to %d. "+
		"Newton's step allows for the curvature, and about doubles the correct digits each time: GPNA takes %d, then %d.",
		iterations(first.Plain), iterations(last.Plain), iterations(first.GPNA), iterations(last.GPNA))
}

func drawNewton(c canvas, sweep lesson.Sweep[lesson.Race], k int) picture {
	r := sweep.At[k]
	chart := plot.Chart{
		X:      plot.Axis{Label: "iteration", Integer: true},
		Y:      plot.Axis{Log: true, Min: lesson.FinishLine, Max: 1},
		Legend: true,
	}
	for j, curve := range [][]float64{r.GPNA, r.Plain, r.IIHT} {
		series := plot.Series{Name: []string{"GPNA", "plain IHT", "IIHT"}[j], Y: atLeast(curve, lesson.FinishLine)}
		series.Style, series.Marker = c.theme.Series(j)
		chart.Series = append(chart.Series, series)
	}
	// GPNA goes on top, and its markers are its Newton steps.
	gpna := chart.Series[0]
	newton := plot.Series{Name: "GPNA's Newton steps", Kind: plot.Scatter, Style: gpna.Style, Marker: gpna.Marker}
	for _, at := range r.Newton {
		newton.X, newton.Y = append(newton.X, float64(at)), append(newton.Y, gpna.Y[at])
	}
	gpna.Marker = ""
	chart.Series = append(chart.Series[1:], gpna, newton)

	count := func(curve []float64) string { return strconv.Itoa(iterations(curve)) }
	return picture{
		layout.Box{Title: "How far f is above its minimum (log)"}.Around(c.theme, c.width, c.height, chart.Render),
		c.figures(fmt.Sprintf("Iterations to reach %s:  plain IHT", plot.Digits(lesson.FinishLine, 1)), count(r.Plain),
			"IIHT", count(r.IIHT), "GPNA", count(r.GPNA)),
	}
}

// atLeast stops a curve at the finish line, which a Newton step can overshoot by many digits.
func atLeast(curve []float64, floor float64) []float64 {
	raised := make([]float64, len(curve))
	for k, value := range curve {
		raised[k] = max(value, floor)
	}
	return raised
}
