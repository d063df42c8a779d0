package tui

import (
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// performanceWidth is the least that the performance table needs.
const performanceWidth = 46

// figure writes a measure's value. Undefined ones are a dash.
func figure(value float64) string {
	if size := math.Abs(value); size < 10 && (size >= 0.01 || size == 0) {
		return strconv.FormatFloat(value, 'f', 3, 64)
	}
	return plot.Number(value)
}

// heldOutLabel warns when the folds that judge a setting also chose it.
func heldOutLabel(s state) string {
	if s.blend != nil {
		return "optimistic"
	}
	return "held out"
}

// headline is the held-out figures beside the training one, as fully as width allows.
func headline(s state, theme *themes.Theme, width int) string {
	if s.shown == nil {
		return ""
	}
	now, measure := s.now(), metrics.Headline(s.shown.Family)
	pending := theme.Faint.Render(layout.Pad(theme.Glyphs.Ellipsis, len("0.000")))
	views, combined, training, agreement := [2]string{pending, pending}, pending, pending, pending
	if now.Fit != nil {
		training, agreement = theme.Muted.Render(figure(now.Fit.Combined.Of(measure))), theme.Text.Render(figure(now.Fit.Agreement))
	}
	if now.HeldOut != nil {
		for v, estimate := range now.HeldOut.Views {
			views[v] = theme.Text.Render(figure(estimate.Pooled.Of(measure)))
		}
		combined = theme.Strong.Render(figure(now.HeldOut.Combined.Pooled.Of(measure)))
	}
	label, alone := theme.Muted.Render(measure.Label+" "+heldOutLabel(s)+"  "), ""
	for _, v := range engine.Views() {
		alone += theme.View[v].Render(v.String()) + " " + views[v] + "  "
	}
	trained := theme.Muted.Render(" (training ") + training + theme.Muted.Render(")")
	if now.Status(worker.HeldOut).Err != nil {
		return theme.Muted.Render(measure.Label) + trained + "  " + s.whyMissing(theme, worker.HeldOut)
	}
	all := label + alone + theme.Muted.Render("combined ") + combined + trained
	return firstThatFits(width, all+theme.Muted.Render("   agreement r ")+agreement, all+theme.Muted.Render("  r ")+agreement, all, label+combined+trained)
}

// performanceTable has every measure that there is room for, held out and on the training samples.
func performanceTable(s state, theme *themes.Theme, box area) string {
	now, family := s.now(), s.study.Data.Outcome.Family
	const labelWidth = 13
	width := min((box.width-3-labelWidth)/3, 14)
	row := func(label string, cells ...string) string {
		line := " " + layout.Cell(theme, label, labelWidth)
		for _, cell := range cells {
			line += layout.PadLeft(cell, width)
		}
		return line
	}
	lines := []string{row("", theme.View[engine.X].Render("X alone"), theme.View[engine.Z].Render("Z alone"), theme.Muted.Render("combined"))}

	measures := metrics.Measures(family)
	lead := slices.Index(measures, metrics.Headline(family))
	measures = append([]metrics.Measure{measures[lead]}, slices.Delete(slices.Clone(measures), lead, lead+1)...)
	room := box.height - 3
	for _, m := range measures {
		waiting := theme.Faint.Render(theme.Glyphs.Ellipsis)
		held, training, spread := slices.Repeat([]string{waiting}, 3), slices.Repeat([]string{waiting}, 3), make([]string, 3)
		title := theme.Title.Render(m.Label)
		if r := now.HeldOut; r != nil {
			for k, estimate := range []metrics.Estimate{r.Views[engine.X], r.Views[engine.Z], r.Combined} {
				held[k], spread[k] = theme.Strong.Render(figure(estimate.Pooled.Of(m))), theme.Faint.Render("±"+figure(estimate.Spread.Of(m)))
			}
			title += theme.Muted.Render("  with no features: " + figure(r.Baseline.Pooled.Of(m)))
		}
		if fit := now.Fit; fit != nil {
			for k, values := range []metrics.Values{fit.Alone[engine.X], fit.Alone[engine.Z], fit.Combined} {
				training[k] = theme.Muted.Render(figure(values.Of(m)))
			}
		}
		block := []string{" " + title, row(theme.Text.Render("  "+heldOutLabel(s)), held...)}
		if len(lines) == 1 {
			block = append(block, row(theme.Faint.Render("  spread"), spread...))
		}
		if block = append(block, row(theme.Muted.Render("  training"), training...)); len(block) <= room {
			lines, room = append(lines, block...), room-len(block)
		}
	}
	frame := layout.Box{Title: "Performance"}
	if now.HeldOut != nil {
		frame.Footer = now.HeldOut.Description
	} else if now.Status(worker.HeldOut).Finished {
		frame.Footer = s.whyMissing(theme, worker.HeldOut)
	}
	return box.lines(theme, frame, lines)
}
