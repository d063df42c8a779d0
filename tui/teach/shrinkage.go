package teach

import (
	"fmt"
	"strconv"

	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func shrinkageLesson() Lesson {
	return Lesson{
		Name: "shrinkage", Title: "Hard against soft thresholding", Summary: "What shrinkage does to the coefficients",
		text: "Four of these ten features matter. Hard thresholding (GPNA) keeps s and leaves their sizes alone. " +
			"Soft thresholding (the lasso's L1 penalty) pulls every coefficient towards zero until only s are left.",
		question: "At s = 4 both find the right features. Are their coefficients as good?",
		label:    "features kept s",
		load:     staged(lesson.Shrinkage, shrinkageAnswer, drawShrinkage),
	}
}

func shrinkageAnswer(sweep lesson.Sweep[lesson.Shrunk]) string {
	at := sweep.At[sweep.Start]
	return fmt.Sprintf("No. The penalty that keeps noise out also shrinks the real effects, to %s of their true size "+
		"against %s. Raise s: the shrinkage eases only as false features enter, and then it can even help prediction.",
		percent(at.Soft.Size), percent(at.Hard.Size))
}

// wideLesson is the width from which a lesson has room for a further panel.
const wideLesson = 130

func drawShrinkage(c canvas, sweep lesson.Sweep[lesson.Shrunk], k int) picture {
	at := sweep.At[k]
	limit := 0.0
	for _, other := range sweep.At { // the scale stays still while the slider moves
		limit = max(limit, largest(other.Truth, other.Hard.Coefficients, other.Soft.Coefficients))
	}
	widths := layout.Split(c.width, 1, 1, 0)
	if c.width >= wideLesson {
		widths = layout.Split(c.width, 1, 1, 1)
	}
	panel := func(title string, e lesson.Estimate, width int) string {
		var bars coefficients
		for j, value := range e.Coefficients {
			bars = append(bars, coefficient{strconv.Itoa(j + 1), c.theme.Strong, plot.Gauge{Value: value, Ghost: at.Truth[j], Limit: limit}})
		}
		box := layout.Box{Title: title, Note: c.theme.Glyphs.Shade + " truth", Footer: c.figures("held-out RMSE", twoPlaces(e.HeldOut))}
		return box.Around(c.theme, width, c.height, bars.render)
	}
	return picture{
		layout.Row(panel("Hard: GPNA", at.Hard, widths[0]), panel("Soft: the lasso", at.Soft, widths[1]),
			layout.Box{Title: "Estimate against truth"}.Around(c.theme, widths[2], c.height, againstTruth(c, at, limit).Render)),
		c.figures("Real effects as a share of their true size:  hard", percent(at.Hard.Size), "soft", percent(at.Soft.Size)),
	}
}

func againstTruth(c canvas, at lesson.Shrunk, limit float64) plot.Chart {
	chart := plot.Chart{X: plot.Axis{Label: "true coefficient"}, Legend: true, Series: []plot.Series{c.diagonal("equal", -limit, limit)}}
	for k, e := range []lesson.Estimate{at.Hard, at.Soft} {
		style, marker := c.theme.Series(k)
		chart.Series = append(chart.Series,
			plot.Series{Name: []string{"hard", "soft"}[k], X: at.Truth, Y: e.Coefficients, Kind: plot.Scatter, Style: style, Marker: marker})
	}
	return chart
}
