package steps

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
)

// statement is a line of pseudocode, and the stages at which it is the current one.
type statement struct {
	text   string
	stages []stage
}

func pseudocode(method lab.Method) []statement {
	code := []statement{
		{"take ∇f(θ)", []stage{gradientStage}},
		{"w ← " + stepped(method), []stage{moveStage}},
		{"u ← Π(w)", []stage{cutStage}},
	}
	if method == lab.Plain {
		return append(code, statement{"θ ← u, until ∇f ≈ 0", []stage{certificateStage}})
	}
	code = append(code,
		statement{"halve α till f falls", []stage{trialStage}},
		statement{"if settled:", []stage{conditionsStage}},
		statement{"θ ← u − H⁻¹∇f", []stage{newtonStage}},
	)
	if method == lab.Refined {
		return append(code, statement{"exchange", []stage{proposalStage, exchangeStage}}, statement{"stop", []stage{certificateStage}})
	}
	code[len(code)-1].text += ", else u"
	return append(code, statement{"until ∇f ≈ 0", []stage{certificateStage}})
}

// code returns the pseudocode's lines, with the current one marked.
func (m Model) code(theme *themes.Theme) (lines []string) {
	for k, s := range pseudocode(m.run.Method) {
		line := theme.Faint.Render(fmt.Sprintf(" %d ", k+1)) + theme.Muted.Render(s.text+" ")
		if slices.Contains(s.stages, m.now().stage) && !m.onBridge() {
			line = theme.Cursor.Render(fmt.Sprintf("%s%d %s ", theme.Glyphs.Pointer, k+1, s.text))
		}
		lines = append(lines, line)
	}
	return lines
}

// codeStrip runs the pseudocode along as few lines as will hold it.
func (m Model) codeStrip(theme *themes.Theme, width int) string {
	lines := []string{""}
	for _, s := range m.code(theme) {
		if layout.Width(lines[len(lines)-1]+s) > width {
			lines = append(lines, "")
		}
		lines[len(lines)-1] += s
	}
	return layout.FitLines(lines, width, len(lines))
}
