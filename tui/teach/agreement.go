package teach

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func agreementLesson() Lesson {
	return Lesson{
		Name: "agreement", Title: "Agreement", Summary: "What c does to the predictions and the features",
		text: "Each view predicts y from two features, and c is the price of their disagreeing. The shared features " +
			"measure the same things in X and in Z. Each view's own features are stronger, but the other cannot see them.",
		question: "As c rises, which features win? Does agreeing mean predicting better?",
		label:    "c", meaning: "agreement",
		load: staged(lesson.Agreement, agreementAnswer, drawAgreement),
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
		reach, limit = max(reach, largest(other.Scores)), max(limit, largest(other.Coefficients))
	}
	scatter := plot.Chart{
		X: plot.Axis{Label: "Xθ₁"},
		Series: []plot.Series{
			c.diagonal("", -reach, reach),
			{X: at.Scores[engine.X], Y: at.Scores[engine.Z], Kind: plot.Scatter, Style: c.theme.Accent, Marker: c.theme.Glyphs.Gradient},
		},
	}
	widths := layout.Split(c.width, 1, 1)
	return picture{
		layout.Row(
			layout.Box{Title: "The predictions: Zθ₂ against Xθ₁"}.Around(c.theme, widths[0], c.height, scatter.Render),
			layout.Box{Title: "The coefficients"}.Render(c.theme, widths[1], c.height, coefficients(c.theme, at, limit, widths[1]-2, c.height-2))),
		c.figures("correlation of the predictions r =", twoPlaces(at.Correlation), "held-out RMSE", twoPlaces(at.HeldOut)),
	}
}

func largest(views [2][]float64) (size float64) {
	for _, value := range slices.Concat(views[:]...) {
		size = max(size, math.Abs(value))
	}
	return size
}

// coefficients gives each feature as thick a bar as the height allows.
func coefficients(theme *themes.Theme, at lesson.Agreed, limit float64, width, height int) string {
	const nameWidth, figureWidth = 11, 7
	slot := max(height/(2*len(at.Sources)), 1)
	var lines []string
	for _, v := range engine.Views() {
		if v == engine.Z && height > 2*slot*len(at.Sources) {
			lines = append(lines, "")
		}
		for j, value := range at.Coefficients[v] {
			name, figure := theme.Faint, ""
			if value != 0 {
				name, figure = theme.View[v], theme.Strong.Render(fmt.Sprintf("%+.2f ", value))
			}
			bar := plot.SignedBar(theme, value, limit, width-nameWidth-figureWidth)
			lines = append(lines, layout.Pad(name.Render(fmt.Sprintf(" %v%d %s", v, j+1, at.Sources[j])), nameWidth)+bar+layout.PadLeft(figure, figureWidth))
			for row := 1; row < slot; row++ {
				if row == slot-1 {
					bar = plot.SignedBar(theme, 0, limit, width-nameWidth-figureWidth)
				}
				lines = append(lines, layout.Spaces(nameWidth)+bar)
			}
		}
	}
	return layout.Repeat("\n", (height-len(lines))/2) + strings.Join(lines, "\n")
}
