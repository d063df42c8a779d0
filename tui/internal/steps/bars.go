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

// barsView draws one view's panel.
type barsView struct {
	panel
	theme *themes.Theme
	stage stage
	view  engine.View
	run   Run
}

const (
	numberWidth = 8
	widestName  = 24
	// roomyCell fits a number beside one of gradientStage's two bars.
	roomyCell = 16
)

func (b barsView) render(width, height int) string {
	inner := width - 2
	first, last := b.window(height - 4) // the border, the heading and the line
	shown := b.rows[first:last]

	nameWidth, limit, steepest := len("feature"), b.threshold, 0.0
	for _, r := range shown {
		limit, steepest = max(limit, math.Abs(r.value), math.Abs(r.ghost)), max(steepest, math.Abs(r.gradient))
	}
	for _, r := range b.rows {
		nameWidth = max(nameWidth, layout.Width(b.name(r)))
	}
	nameWidth = min(nameWidth, widestName, inner*3/10)
	lead := layout.Width(b.marks(row{})) + nameWidth + 1

	lines := []string{layout.Spaces(lead) + b.headings(inner-lead)}
	for k, r := range shown {
		if first+k == b.held() && b.held() > 0 {
			lines = append(lines, b.line(inner))
		}
		name := b.theme.Muted
		if r.held {
			name = b.theme.Text
		}
		lines = append(lines, b.marks(r)+layout.Cell(b.theme, name.Render(b.name(r)), nameWidth)+" "+b.bars(r, limit, steepest, inner-lead))
	}
	box := layout.Box{
		Title:  b.theme.View[b.view].Render(strings.TrimSpace(b.view.String() + " " + b.viewName())),
		Footer: b.tally(),
	}
	if hidden := len(b.rows) - len(shown); first == 0 && hidden > 0 {
		box.Note = fmt.Sprintf("%d more below", hidden)
	} else if first > 0 {
		box.Note = fmt.Sprintf("%d more above", first)
	}
	return box.Render(b.theme, width, height, strings.Join(lines, "\n"))
}

// window returns the rows that fit, around the focus.
func (b barsView) window(room int) (first, last int) {
	if b.held() == 0 || b.held() == len(b.rows) {
		room++ // there is no line
	}
	room = max(min(room, len(b.rows)), 0)
	below := room / 2
	if b.focus+room/4 <= room {
		below = room - b.focus // the whole support fits
	}
	first = max(min(b.focus+below, len(b.rows))-room, 0)
	return first, first + room
}

func (b barsView) viewName() string {
	if name := b.run.ViewNames[b.view]; name != b.view.String() {
		return name
	}
	return ""
}

func (b barsView) name(r row) string {
	if names := b.run.Names[b.view]; r.column < len(names) {
		return b.theme.Spell(names[r.column])
	}
	return fmt.Sprintf("%v%d", b.view, r.column+1)
}

func (b barsView) headings(width int) string {
	style := b.theme.Muted
	if b.stage != gradientStage {
		heading := style.Render(b.heading)
		return layout.Center(heading, max(width-numberWidth-1, layout.Width(heading)))
	}
	half := width / 2
	return layout.Pad(layout.Center(style.Render(b.heading), b.barWidth(half)), half) +
		layout.Center(style.Render("∇f"), b.barWidth(half))
}

// barWidth is what is left of a cell for its bar, once any number has its place.
func (b barsView) barWidth(cell int) int {
	if b.stage == gradientStage && cell < roomyCell {
		return cell
	}
	return cell - numberWidth - 1
}

func (b barsView) bars(r row, limit, steepest float64, width int) string {
	draw := func(gauge plot.Gauge, cell int) string {
		barWidth, style := b.barWidth(cell), b.theme.Text
		if gauge.Value == 0 {
			style = b.theme.Faint
		}
		return layout.Pad(gauge.Render(b.theme, barWidth)+layout.PadLeft(style.Render(plot.Signed(gauge.Value)), numberWidth), cell)
	}
	gauge := plot.Gauge{Value: r.value, Ghost: r.ghost, Limit: limit, Threshold: b.threshold}
	if b.stage == gradientStage {
		return draw(gauge, width/2) + draw(plot.Gauge{Value: r.gradient, Limit: steepest}, width/2)
	}
	return draw(gauge, width)
}

// line parts the features that are held from the rest.
func (b barsView) line(width int) string {
	style, label := b.theme.Faint, " not selected "
	if b.threshold > 0 {
		style, label = b.theme.Warning, " threshold "+plot.Number(b.threshold)+" "
	}
	return style.Render(layout.Repeat(b.theme.Glyphs.Dashed, width-len(label)) + label)
}

// marks says whether a feature enters or leaves, and how it stands with the truth.
func (b barsView) marks(r row) string {
	change := " "
	if r.held && !r.was {
		change = b.theme.Strong.Render("+")
	} else if r.was && !r.held {
		change = b.theme.Strong.Render("-")
	}
	truth := b.run.Truth[b.view]
	if truth == nil {
		return change + " "
	}
	return b.verdict(r.held, slices.Contains(truth, r.column)) + change + " "
}

// tally counts the true, false and missed features, and is the key to their marks.
func (b barsView) tally() string {
	truth := b.run.Truth[b.view]
	if truth == nil {
		return fmt.Sprintf("%d selected", b.held())
	}
	found := 0
	for _, r := range b.rows[:b.held()] {
		if slices.Contains(truth, r.column) {
			found++
		}
	}
	count := func(held, isTrue bool, n int, word string) string {
		return b.verdict(held, isTrue) + b.theme.Muted.Render(fmt.Sprintf(" %d %s", n, word))
	}
	return count(true, true, found, "true  ") + count(true, false, b.held()-found, "false  ") + count(false, true, len(truth)-found, "missed")
}

func (b barsView) verdict(held, isTrue bool) string {
	switch {
	case held && isTrue:
		return b.theme.Good.Render(b.theme.Glyphs.Tick)
	case held:
		return b.theme.Bad.Render(b.theme.Glyphs.Cross)
	case isTrue:
		return b.theme.Warning.Render(b.theme.Glyphs.Missed)
	}
	return " "
}
