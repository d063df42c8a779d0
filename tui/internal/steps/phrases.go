package steps

import (
	"fmt"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/plot"
)

func (n narrator) linef(format string, args ...any) string {
	return n.theme.Text.Render(fmt.Sprintf(format, args...))
}

func (n narrator) notef(format string, args ...any) string {
	return n.theme.Muted.Render(fmt.Sprintf(format, args...))
}

// check is a line that starts with a tick or a cross.
func (n narrator) check(passed bool, format string, args ...any) string {
	mark := n.theme.Bad.Render(n.theme.Glyphs.Cross)
	if passed {
		mark = n.theme.Good.Render(n.theme.Glyphs.Tick)
	}
	return mark + " " + n.linef(format, args...)
}

// part is half of a condition, and whether it holds.
func (n narrator) part(holds bool, format string, args ...any) string {
	if holds {
		return n.linef(format+": ", args...) + n.theme.Good.Render("yes")
	}
	return n.notef(format+": no", args...)
}

// eachView returns a line for each view on show.
func (n narrator) eachView(text func(engine.View, panel) string) (lines []string) {
	for _, v := range n.views {
		lines = append(lines, n.theme.View[v].Render(v.String()+": ")+n.theme.Text.Render(text(v, n.panels[v])))
	}
	return lines
}

// stepped is the formula of a method's gradient step.
func stepped(method lab.Method) string {
	if method == lab.Refined {
		return "θ − (α/h)∇f"
	}
	return "θ − α∇f"
}

func subscript(v engine.View) string { return [2]string{"₁", "₂"}[v] }

func traffic(p panel) string {
	entered, left := p.changes()
	if entered+left == 0 {
		return "the same features as before"
	}
	return fmt.Sprintf("%d in, %d out", entered, left)
}

const objectiveDigits = 4

func objective(f float64) string { return plot.Digits(f, objectiveDigits) }

// stepSize writes 0.5 as it is, not as 0.500.
func stepSize(alpha float64) string {
	if alpha < 1e-4 {
		return plot.Digits(alpha, 2)
	}
	return strconv.FormatFloat(alpha, 'g', 3, 64)
}

// apart writes two objectives with enough digits to tell them apart.
func apart(a, b float64) (string, string) {
	const most = 17
	digits := objectiveDigits
	for a != b && digits < most && plot.Digits(a, digits) == plot.Digits(b, digits) {
		digits++
	}
	return plot.Digits(a, digits), plot.Digits(b, digits)
}

// atMost writes a descent test with the sign that is true.
func atMost(value, bound float64) string {
	left, right := apart(value, bound)
	if value <= bound {
		return left + " ≤ " + right
	}
	return left + " > " + right
}
