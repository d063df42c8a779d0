package steps

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

const (
	sentenceLines = 2
	// captionWidth holds the longest formula; a wider screen gives the rest to the curve.
	captionWidth = 80
	leastCurve   = 30
)

// View returns exactly width by height cells.
func (m Model) View(theme *themes.Theme, width, height int) string {
	if m.run.Fit == nil {
		return layout.Message(theme.Muted.Render("There is no fit to step through yet."), width, height)
	}
	f := m.frames()[m.frame]
	panels, words := m.scene(theme)

	lower := 2 + sentenceLines + formulaLines
	curveWidth := min(width-captionWidth, width/2)
	if curveWidth < leastCurve {
		curveWidth = 0
	} else {
		lower = max(lower, height*3/10)
	}
	var boxes [2]string
	for v, w := range layout.Split(width, 1, 1) {
		boxes[v] = barsView{
			panel: panels[v], theme: theme, stage: f.stage, view: engine.View(v), run: m.run,
			standing: float64(m.falling) / fallTicks,
		}.render(w, height-1-lower)
	}
	return layout.Fit(layout.Column(
		layout.Spread(theme, " "+m.stages(theme), m.transport(theme)+" ", width),
		layout.Row(boxes[:]...),
		layout.Row(
			m.captionBox(theme, words, width-curveWidth, lower),
			layout.Box{Title: "Objective"}.Around(theme, curveWidth, lower, m.curve(theme).Render),
		),
	), width, height)
}

// scene returns the bars and the words of the frame on show.
func (m Model) scene(theme *themes.Theme) ([2]panel, caption) {
	n, f := narrator{theme: theme, fit: m.run.Fit}, m.frames()[m.frame]
	if m.atEnd() {
		for _, v := range engine.Views() {
			n.panels[v] = certificatePanel(n.fit, v)
		}
		return n.panels, n.certificate(m.run.Lipschitz)
	}
	n.step = m.run.Steps[m.iteration]
	for _, v := range engine.Views() {
		n.panels[v] = panelOf(n.step, f, v, n.fit.Settings.Pinned[v])
	}
	return n.panels, n.caption(f)
}

// stages names the iteration's stages, with the current one in brackets.
func (m Model) stages(theme *themes.Theme) string {
	frames := m.frames()
	var names []string
	for _, f := range frames {
		names = append(names, f.stage.String())
	}
	names = slices.Compact(names)
	for k, name := range names {
		names[k] = theme.Muted.Render(" " + name + " ")
		if name == frames[m.frame].stage.String() {
			names[k] = theme.Cursor.Render("[" + name + "]")
		}
	}
	return strings.Join(names, theme.Faint.Render(theme.Glyphs.Right))
}

func (m Model) transport(theme *themes.Theme) string {
	speed := fmt.Sprintf(" ×%g", math.Exp2(float64(m.speed)))
	if m.playing {
		return theme.Accent.Render(theme.Glyphs.Play + " playing" + speed)
	}
	return theme.Muted.Render("paused" + speed)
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
		Title: fmt.Sprintf("Iteration %d of %d", m.iteration+1, len(m.run.Steps)),
		Note:  fmt.Sprintf("%s solver · %s", fit.Settings.Solver, fit.Family),
	}
	if m.atEnd() {
		box.Title = fmt.Sprintf("The end: %s at f = %s", fit.Stop, objective(fit.Objective))
	}
	return box.Render(theme, width, height, strings.Join(lines, "\n"))
}

// curve is the whole trace, lit as far as the frame on show.
func (m Model) curve(theme *themes.Theme) plot.Chart {
	values := []float64{m.run.Fit.Initial}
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
