package teach

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func agreementLesson() Lesson {
	return Lesson{
		Name: "agreement", Title: "Agreement", Summary: "What c does to the predictions and the features",
		text: "Each view predicts y from two features, and c is the price of their disagreeing. The shared features " +
			"measure the same things in X and in Z. Each view's own features are stronger, but the other cannot see them.",
		question: "As c rises, which features win? Does agreeing mean predicting better?",
		label:    "agreement c",
		load:     staged(lesson.Agreement, agreementAnswer, drawAgreement),
	}
}

func agreementAnswer(sweep lesson.Sweep[lesson.Agreed]) string {
	first, last := sweep.At[0], sweep.At[len(sweep.At)-1]
	return fmt.Sprintf("The shared ones, and r rises from %.2f to %.2f. But here the held-out error rises too, from %.2f to %.2f: "+
		"what only one view knows is given up. c finds common signal; whether that predicts better is for validation to say.",
		first.Correlation, last.Correlation, first.HeldOut, last.HeldOut)
}

func drawAgreement(c canvas, sweep lesson.Sweep[lesson.Agreed], k int) picture {
	at := sweep.At[k]
	reach, limit := 0.0, 0.0 // the scales stay still while the slider moves
	for _, other := range sweep.At {
		reach, limit = max(reach, largest(other.Scores[:]...)), max(limit, largest(other.Coefficients[:]...))
	}
	scatter := plot.Chart{
		X: plot.Axis{Label: "Xθ₁"},
		Series: []plot.Series{
			c.diagonal("", -reach, reach),
			{X: at.Scores[engine.X], Y: at.Scores[engine.Z], Kind: plot.Scatter, Style: c.theme.Accent, Marker: c.theme.Glyphs.Gradient},
		},
	}
	var bars coefficients
	for _, v := range engine.Views() {
		for j, value := range at.Coefficients[v] {
			name := fmt.Sprintf("%v%d %s", v, j+1, at.Sources[j])
			bars = append(bars, coefficient{name, c.theme.View[v], plot.Gauge{Value: value, Limit: limit}})
		}
	}
	widths := layout.Split(c.width, 1, 1)
	return picture{
		layout.Row(
			layout.Box{Title: "The predictions: Zθ₂ against Xθ₁"}.Around(c.theme, widths[0], c.height, scatter.Render),
			layout.Box{Title: "The coefficients"}.Around(c.theme, widths[1], c.height, bars.render)),
		c.figures("correlation of the predictions r =", twoPlaces(at.Correlation), "held-out RMSE", twoPlaces(at.HeldOut)),
	}
}
