package steps

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

const (
	sentenceLines = 2
	// captionWidth holds the longest formula; a wider screen gives the rest to the curve.
	captionWidth = 80
	leastCurve   = 30
)

// CaptionHeight is the least height of the words under the bars.
const CaptionHeight = 2 + sentenceLines + formulaLines

// View returns exactly width by height cells.
func (m Model) View(theme *themes.Theme, width, height int) string {
	const codeWidth, dataWidth, leastBars = 35, 27, 40
	panels, words := m.scene(theme)
	views := m.run.views()

	lower, curveWidth := CaptionHeight, min(width-captionWidth, width/2)
	if curveWidth < leastCurve {
		curveWidth = 0
	} else {
		lower = max(lower, height*3/10)
	}
	upper, room := height-lower, width
	if m.run.Problem != nil {
		room -= dataWidth
	}
	// The pseudocode stands beside the bars if there is room, and otherwise runs along the top.
	var strip, code string
	if room-codeWidth >= leastBars*len(views) {
		room -= codeWidth
		code = layout.Box{Title: m.run.algorithm()}.Render(theme, codeWidth, upper, strings.Join(m.code(theme), "\n"))
	} else {
		strip = m.codeStrip(theme, width)
		upper -= len(layout.Lines(strip))
	}
	var boxes []string
	if m.run.Problem != nil {
		boxes = append(boxes, m.data(theme, dataWidth, upper))
	}
	for k, w := range layout.Split(room, slices.Repeat([]int{1}, len(views))...) {
		boxes = append(boxes, barsView{panels[views[k]], theme, m.now().stage, views[k], m.run}.render(w, upper))
	}
	return layout.Fit(layout.Column(strip, layout.Row(append(boxes, code)...), layout.Row(
		m.captionBox(theme, words, width-curveWidth, lower),
		layout.Box{Title: "Objective"}.Around(theme, curveWidth, lower, m.curve(theme).Render),
	)), width, height)
}

// scene returns the bars and the words of the frame on show.
func (m Model) scene(theme *themes.Theme) ([2]panel, caption) {
	n := narrator{theme: theme, fit: m.run.Fit, views: m.run.views(), method: m.run.Method, bridge: m.onBridge()}
	if m.atEnd() {
		for _, v := range n.views {
			n.panels[v] = certificatePanel(n.fit, v)
		}
		return n.panels, n.certificate(m.run.Lipschitz)
	}
	n.step = m.run.Steps[m.iteration]
	for _, v := range n.views {
		n.panels[v] = panelOf(n.step, m.now(), v, n.fit.Settings.Pinned[v])
	}
	return n.panels, n.caption(m.now())
}

// data shows a tiny problem's X and y, and the residual of the θ from which the iteration starts.
func (m Model) data(theme *themes.Theme, width, height int) string {
	const cell, residualCell = 3, 7
	p := m.run.Problem
	theta := lab.Dense(m.run.Fit.Views[engine.X], len(p.Columns))
	if !m.atEnd() {
		theta = lab.PointOf(m.run.Steps[m.iteration], len(p.Columns)).Theta
	}
	lines := make([]string, 1+len(p.Y))
	add := func(heading string, values []float64, format string, cell int) {
		lines[0] += layout.PadLeft(theme.Muted.Render(heading), cell)
		for i, value := range values {
			// Rounding first, and adding 0, keeps a sign off what is shown as zero.
			text := fmt.Sprintf(format, math.Round(100*value)/100+0)
			lines[i+1] += layout.PadLeft(theme.Text.Render(strings.Replace(text, "-", "−", 1)), cell)
		}
	}
	for j, column := range p.Columns {
		add(fmt.Sprintf("X%d", j+1), column, "%g", cell)
	}
	add("y", p.Y, "%g", cell+1)
	add("r", p.Residual(theta), "%.2f", residualCell-1)
	lines = append(lines, theme.Muted.Render(" r = Xθ − y"), theme.Muted.Render(fmt.Sprintf(" f = ‖r‖²/%d", 2*len(p.Y))))
	return layout.Box{Title: "The data", Footer: fmt.Sprintf("∇f = X'r/%d", len(p.Y))}.Render(theme, width, height, strings.Join(lines, "\n"))
}

func (m Model) captionBox(theme *themes.Theme, words caption, width, height int) string {
	lines := layout.Wrap(theme.Strong.Render(words.sentence), width-4)
	room := height - 2 - formulaLines
	for len(lines) < min(sentenceLines+1, room) { // the formulas keep their place from frame to frame
		lines = append(lines, "")
	}
	lines = append(lines, words.formulas...)
	for k, line := range lines {
		lines[k] = " " + layout.Truncate(theme, line, width-3)
	}
	fit := m.run.Fit
	box := layout.Box{
		Title: fmt.Sprintf("Iteration %d of %d", m.iteration+1, m.run.iterations()),
		Note:  fmt.Sprintf("%s · %s", m.run.algorithm(), fit.Family), Footer: m.run.Note,
	}
	if m.onBridge() {
		box.Title = "Over to the Fit screen's fit"
	}
	if m.atEnd() {
		box.Title = fmt.Sprintf("The end: %s at f = %s", fit.Stop, objective(fit.Objective))
	}
	return box.Render(theme, width, height, strings.Join(lines, "\n"))
}

// curve is the whole trace, lit as far as the frame on show.
func (m Model) curve(theme *themes.Theme) plot.Chart {
	values := []float64{m.run.Fit.Objective}
	if len(m.run.Steps) > 0 {
		values[0] = m.run.Steps[0].Before
	}
	for _, step := range m.run.Steps {
		values = append(values, step.Objective)
	}
	reached := m.iteration
	if !m.atEnd() && m.frame == len(m.frames())-1 {
		reached++
	}
	return plot.Chart{
		X: plot.Axis{Label: "iteration", Integer: true},
		Series: []plot.Series{
			{Y: values, Style: theme.Faint},
			{Y: values[:reached+1], Style: theme.Accent},
			{X: []float64{float64(reached)}, Y: values[reached:], Kind: plot.Scatter, Marker: theme.Glyphs.Knob, Style: theme.Strong},
		},
	}
}
