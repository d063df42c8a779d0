package teach

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func signalsLesson() Lesson {
	return Lesson{
		Name: "signals", Title: "Selected is not true", Summary: "Why the honest answer can be \"one of these\"",
		text: "Only A1, B1 and C1 affect the outcome. Each has three lookalikes, which correlate with it at ρ and do nothing. " +
			"GPNA must name three features. A signal names a set, with the chance that it holds a true one.",
		question: "Raise ρ. The fit predicts as well as ever. Are its features still right?",
		label:    "correlation ρ",
		load:     staged(lesson.Signals, signalsAnswer, drawSignals),
	}
}

func signalsAnswer(sweep lesson.Sweep[lesson.Doubt]) string {
	last := len(sweep.At) - 1
	at := sweep.At[last]
	return fmt.Sprintf("No. A lookalike predicts as well, so noise picks the winner: at ρ = %g, %s of the selected features are false, over %d studies. "+
		"The signals grow instead, and still hold the truth. More samples would shrink them.",
		sweep.Values[last], percent(at.FalseShare), at.Repeats)
}

func drawSignals(c canvas, sweep lesson.Sweep[lesson.Doubt], k int) picture {
	at, limit := sweep.At[k], 0.0
	for _, other := range sweep.At {
		limit = max(limit, largest(other.Coefficients))
	}
	var selected coefficients
	wrong := 0
	for j, value := range at.Coefficients {
		style, mark := c.theme.Good, c.theme.Glyphs.Tick
		switch {
		case value == 0:
			mark = " "
		case j%at.GroupSize > 0:
			style, mark, wrong = c.theme.Bad, c.theme.Glyphs.Cross, wrong+1
		}
		selected = append(selected, coefficient{lookalikeName(at, j) + " " + mark, style, plot.Gauge{Value: value, Limit: limit}})
	}
	widths := layout.Split(c.width, 1, 1, 0)
	if c.width >= wideLesson {
		widths = layout.Split(c.width, 1, 1, 1)
	}
	shares := plot.Series{X: sweep.Values, Style: c.theme.Bad}
	for position, other := range sweep.At {
		if position <= k || c.revealed {
			shares.Y = append(shares.Y, 100*other.FalseShare)
		}
	}
	chart := plot.Chart{
		X: plot.Axis{Label: "ρ", Include: sweep.Values}, Y: plot.Axis{Min: 0, Max: 100}, Series: []plot.Series{shares},
		Rules: []plot.Rule{{Value: sweep.Values[k], Vertical: true, Style: c.theme.Faint}},
	}
	return picture{
		layout.Row(
			layout.Box{Title: "Selected by GPNA"}.Around(c.theme, widths[0], c.height, selected.render),
			layout.Box{Title: "Signals", Note: "each feature's chance"}.Around(c.theme, widths[1], c.height, signalBars(at).render),
			layout.Box{Title: fmt.Sprintf("False features (%%), in %d studies", at.Repeats)}.Around(c.theme, widths[2], c.height, chart.Render)),
		c.figures("false features", strconv.Itoa(wrong), "held-out RMSE", twoPlaces(at.HeldOut), "with the true features", twoPlaces(at.Ideal)),
	}
}

// lookalikeName is A1 to A4, B1 and so on.
func lookalikeName(at lesson.Doubt, feature int) string {
	return fmt.Sprintf("%c%d", 'A'+feature/at.GroupSize, 1+feature%at.GroupSize)
}

// signalBars draws the members of each signal, level with the coefficients beside them.
type signalBars lesson.Doubt

func (b signalBars) render(theme *themes.Theme, width, height int) string {
	const nameWidth, chanceWidth, setWidth = 4, 6, 16
	slot := max(height/len(b.Coefficients), 1)
	lines := make([]string, slot*len(b.Coefficients))
	for j := range b.Coefficients {
		lines[j*slot] = " " + theme.Faint.Render(lookalikeName(lesson.Doubt(b), j))
	}
	for _, signal := range b.Signals {
		for place, m := range signal.Members {
			style, _ := theme.Series(m.Column / b.GroupSize)
			bar := plot.Bar(theme, style, m.Probability, width-nameWidth-chanceWidth-setWidth)
			line := layout.Pad(" "+style.Render(lookalikeName(lesson.Doubt(b), m.Column)), nameWidth) + bar + layout.PadLeft(theme.Text.Render(report.Chance(m.Probability)), chanceWidth)
			if place == 0 {
				line += layout.PadLeft(theme.Strong.Render(fmt.Sprintf("set of %d %5s ", len(signal.Members), report.Chance(signal.Probability))), setWidth)
			}
			lines[m.Column*slot] = line
			for row := 1; row < slot-1; row++ {
				lines[m.Column*slot+row] = layout.Spaces(nameWidth) + bar
			}
		}
	}
	return layout.Repeat("\n", (height-len(lines)+1)/2) + strings.Join(lines, "\n")
}
