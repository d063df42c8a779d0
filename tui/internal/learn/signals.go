package learn

import (
	"fmt"
	"math"
	"slices"

	lessons "github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// lookalikes shows a fit choosing among correlated features, and a signal declining to.
type lookalikes struct{ swept[lessons.Doubt] }

func newSignals(seed uint64, _ bool) lesson {
	return &lookalikes{swept[lessons.Doubt]{seed: seed, compute: lessons.Seed.Signals, most: 0.999}}
}

func (l *lookalikes) controls(screen.State) []control {
	return []control{l.slider("rho", "correlation ρ")}
}

func (l *lookalikes) text() string {
	at := l.sweep.At[0]
	return fmt.Sprintf("In each group only the first feature affects the outcome. The other %d correlate with it at ρ, and do nothing. "+
		"GPNA must name %d features. A signal names a set, with the chance that at least one of them is true; "+
		"the bars share out the set's evidence among its members.", at.GroupSize-1, len(at.Coefficients)/at.GroupSize)
}

func (l *lookalikes) questions() []lab.Question {
	first, last, rho := l.sweep.At[0], l.sweep.At[l.last()], l.sweep.Values[l.last()]
	return []lab.Question{lab.YesOrNo(
		fmt.Sprintf("At ρ = %g, over %d studies like this one, will most of GPNA's features be the true ones?", rho, last.Repeats), last.FalseShare < 0.5,
		fmt.Sprintf("%s of them are false, against %s at ρ = %g. Yet here the held-out error is %s, and the true features give %s. "+
			"A lookalike predicts as well, so noise picks the winner. A signal names the set instead.",
			percent(last.FalseShare), percent(first.FalseShare), l.sweep.Values[0], twoPlaces(last.HeldOut), twoPlaces(last.Ideal)))}
}

// shares divides 100 among a signal's members, by their chances of an effect. Those
// chances can add up to more than 1, because several members may have one.
func shares(signal signals.Signal) []int {
	total := 0.0
	for _, m := range signal.Members {
		total += m.Probability
	}
	shares, running, given := make([]int, len(signal.Members)), 0.0, 0
	for k, m := range signal.Members {
		running += m.Probability
		shares[k] = int(math.Round(100*running/total)) - given
		given += shares[k]
	}
	return shares
}

func (l *lookalikes) draw(c canvas) picture {
	at, limit := l.sweep.At[l.place()], 0.0
	for _, other := range l.sweep.At {
		limit = max(limit, largest(other.Coefficients))
	}
	var boxes []string
	for group, area := range c.Columns(len(at.Coefficients) / at.GroupSize) {
		boxes = append(boxes, area.Lines(c.theme, layout.Box{Title: fmt.Sprintf("Group %c", 'A'+group)}, groupLines(c, at, group, area.Width-2, limit)))
	}
	return picture{layout.Row(boxes...), []string{c.figures("held-out RMSE", twoPlaces(at.HeldOut), "with the true features", twoPlaces(at.Ideal),
		fmt.Sprintf("false in %d studies", at.Repeats), percent(at.FalseShare))}}
}

// groupLines shows what the fit makes of a group, over what the signals do.
func groupLines(c canvas, at lessons.Doubt, group, width int, limit float64) []string {
	const nameWidth, figureWidth = 6, 6
	theme, barWidth := c.theme, width-nameWidth-figureWidth-1
	thickness := max((c.Height-4)/(2*at.GroupSize)-1, 1)
	row := func(j int, style themes.Style, mark, bar, figure string) []string {
		name := style.Render(fmt.Sprintf(" %c%d %s", 'A'+j/at.GroupSize, 1+j%at.GroupSize, mark))
		lines := []string{layout.Pad(name, nameWidth) + bar + layout.PadLeft(theme.Strong.Render(figure), figureWidth)}
		return append(lines, slices.Repeat([]string{layout.Spaces(nameWidth) + bar}, thickness-1)...)
	}
	lines := []string{theme.Muted.Render(" GPNA's coefficients")}
	for j := group * at.GroupSize; j < (group+1)*at.GroupSize; j++ {
		value := at.Coefficients[j]
		style, mark, figure := theme.Good, theme.Glyphs.Tick, twoPlaces(value)
		if value == 0 {
			style, mark, figure = theme.Faint, "", ""
		} else if j%at.GroupSize > 0 {
			style, mark = theme.Bad, theme.Glyphs.Cross
		}
		lines = append(lines, row(j, style, mark, plot.SignedBar(theme, value, limit, barWidth), figure)...)
	}
	k := slices.IndexFunc(at.Signals, func(s signals.Signal) bool { return s.Members[0].Column/at.GroupSize == group })
	if k < 0 {
		return append(lines, theme.Muted.Render(" No signal"))
	}
	signal, heading := at.Signals[k], " Signal: this one "
	if len(signal.Members) > 1 {
		heading = " Signal: in these "
	}
	lines = append(lines, theme.Muted.Render(heading)+theme.Accent.Render(report.Chance(signal.Probability)))
	for m, share := range shares(signal) {
		bar := plot.Bar(theme, theme.View[0], float64(share)/100, barWidth)
		lines = append(lines, row(signal.Members[m].Column, theme.Text, "", bar, fmt.Sprintf("%d%%", share))...)
	}
	return lines
}
