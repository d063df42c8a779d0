package tui

import (
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// advice is the one thing most worth saying about the settings on screen. The Data screen lists every warning.
func advice(s state, theme *themes.Theme) string {
	switch {
	case s.now().Status(worker.Fit).Err != nil:
		return s.whyMissing(theme, worker.Fit)
	case s.shown != nil && len(s.shown.Warnings) > 0:
		return fitStyle(s, theme, theme.Warning).Render(theme.Glyphs.Warning + " " + oneLine(s.shown.Warnings[0]))
	}
	return ""
}

var measuringTheme = themes.Plain(false)

// adviceHeight keeps one line even when there is nothing to say, so that the screen holds still.
func adviceHeight(s state, width int) int {
	return max(min(len(layout.Indented(advice(s, measuringTheme), width)), 2), 1)
}

func adviceLines(s state, theme *themes.Theme, box area) string {
	lines := layout.Indented(advice(s, theme), box.width)
	if len(lines) > box.height {
		lines[box.height-1] = layout.Truncate(theme, lines[box.height-1]+lines[box.height], box.width)
	}
	return layout.FitLines(lines, box.width, box.height)
}
