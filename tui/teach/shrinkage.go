package teach

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func shrinkageLesson() Lesson {
	return Lesson{
		Name: "shrinkage", Title: "Hard against soft thresholding", Summary: "What shrinkage does to the coefficients",
		text: "Four of these ten features matter. Hard thresholding (GPNA) keeps s and leaves their sizes alone. " +
			"Soft thresholding (the lasso's ℓ₁ penalty) pulls every coefficient towards zero until only s are left.",
		question: "At s = 4 both find the right features. Are their coefficients as good?",
		label:    "s", meaning: "features kept",
		load: staged(lesson.Shrinkage, shrinkageAnswer, drawShrinkage),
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
	bars := plot.Columns{Ghosts: at.Truth}
	for _, other := range sweep.At { // the scale stays still while the slider moves
		all := slices.Concat(other.Truth, other.Hard.Coefficients, other.Soft.Coefficients)
		bars.Low, bars.High = min(bars.Low, slices.Min(all)), max(bars.High, slices.Max(all))
	}
	for j := range at.Truth {
		bars.Labels = append(bars.Labels, c.theme.Muted.Render(strconv.Itoa(j+1)))
	}
	widths := layout.Split(c.width, 1, 1, 0)
	if c.width >= wideLesson {
		widths = layout.Split(c.width, 1, 1, 1)
	}
	panel := func(title string, e lesson.Estimate, width int) string {
		bars.Values = e.Coefficients
		box := layout.Box{Title: title, Note: c.theme.Glyphs.Shade + " truth", Footer: c.figures("held-out RMSE", twoPlaces(e.HeldOut))}
		return box.Around(c.theme, width, c.height, bars.Render)
	}
	return picture{
		layout.Row(panel("Hard: GPNA", at.Hard, widths[0]), panel("Soft: ℓ₁ penalty", at.Soft, widths[1]),
			layout.Box{Title: "Estimate against truth"}.Around(c.theme, widths[2], c.height, againstTruth(c, at, bars.Low, bars.High).Render)),
		c.figures("Real effects keep, of their true size:  hard", percent(at.Hard.Size), "soft", percent(at.Soft.Size)),
	}
}

func againstTruth(c canvas, at lesson.Shrunk, low, high float64) plot.Chart {
	chart := plot.Chart{X: plot.Axis{Label: "true coefficient"}, Legend: true, Series: []plot.Series{c.diagonal("equal", low, high)}}
	for k, e := range []lesson.Estimate{at.Hard, at.Soft} {
		style, marker := c.theme.Series(k)
		chart.Series = append(chart.Series,
			plot.Series{Name: []string{"hard", "soft"}[k], X: at.Truth, Y: e.Coefficients, Kind: plot.Scatter, Style: style, Marker: marker})
	}
	return chart
}

// diagonal is the line on which two quantities are equal.
func (c canvas) diagonal(name string, low, high float64) plot.Series {
	ends := []float64{low, high}
	return plot.Series{Name: name, X: ends, Y: ends, Style: c.theme.Faint}
}
