package tui

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// summaryRow is one model of the Validate screen's table.
type summaryRow struct {
	label    string
	settings *engine.Settings // nil if it has no single one
	result   *sweepResult
	missing  string // styled words for why there is no result
}

func (v *validateScreen) summaryRows(s state, theme *themes.Theme) []summaryRow {
	family, t := s.study.Data.Outcome.Family, s.tuning()
	pending := theme.Faint.Render(theme.Glyphs.Ellipsis)
	sliders, cursor := summaryRow{"sliders", &s.settings, nil, pending}, summaryRow{label: "point", missing: pending}
	if r := s.now().HeldOut; r != nil {
		sliders.result = resultOf(family, r)
	}
	if points := frontierOf(s); v.onMap {
		settings, result := v.sizes.chosen(s)
		cursor = summaryRow{"cell", &settings, result, theme.Faint.Render("not tried")}
	} else if len(points) > 0 {
		p := points[v.frontier.cursor(points)]
		cursor.settings, cursor.result = &p.Settings, &sweepResult{loss: p.Loss, skill: p.Skill}
	}
	rows := []summaryRow{sliders, cursor}
	if found := s.suggestion(); found != nil {
		rows = append(rows, summaryRow{"suggested", &found.settings, resultOf(family, found.heldOut), ""})
	}

	best, nested := summaryRow{label: "best", missing: s.whyMissing(theme, worker.Tune)}, summaryRow{label: "nested", missing: theme.Muted.Render("press n")}
	if t != nil && t.Finished() {
		best.settings, best.result = &t.Fit.Settings, resultOf(family, t.Score)
	}
	if t != nil && s.latest.Nested != nil {
		nested.result = resultOf(family, s.latest.Nested)
	} else if v.nested {
		nested.missing = s.whyMissing(theme, worker.Nest)
	}
	return append(rows, best, nested)
}

// summary sets the sliders' skill beside the cursor's, the suggestion's, the best and the honest estimate.
func (v *validateScreen) summary(s state, theme *themes.Theme, box area) string {
	const labelWidth, skillWidth, lossWidth = 10, 11, 7
	loss, room := metrics.Loss(s.study.Data.Outcome.Family), box.width-4-labelWidth-skillWidth-lossWidth
	lines := []string{theme.Muted.Render(layout.Spaces(labelWidth) + layout.Center("skill", skillWidth) + layout.PadLeft("loss", lossWidth) + "  sizes")}
	for _, row := range v.summaryRows(s, theme) {
		line := layout.Pad(" "+theme.Text.Render(row.label), labelWidth)
		if row.result == nil {
			lines = append(lines, layout.Truncate(theme, line+" "+row.missing, box.width-2))
			continue
		}
		skill, words := row.result.skill, theme.Good.Render("honest")
		if row.settings != nil {
			words = describe(theme, *row.settings, room)
		}
		figures := layout.PadLeft(theme.Strong.Render(twoPlaces(skill.Value)), 5)
		if !math.IsNaN(skill.SE) {
			figures += theme.Muted.Render(" ±" + strings.TrimPrefix(twoPlaces(skill.SE), "0"))
		}
		lines = append(lines, line+layout.Pad(figures, skillWidth)+layout.PadLeft(theme.Text.Render(figure(row.result.loss)), lossWidth)+"  "+words)
	}
	for _, text := range []string{
		"Skill is the share of the no-feature model's error that is removed.",
		"The point, the suggestion and the best were chosen on these same folds, so their figures are optimistic. Nested validation repeats the search inside each fold.",
	} {
		if words := paragraph(theme.Muted.Render(text), box.width); len(lines)+len(words) < box.height-2 {
			lines = append(append(lines, ""), words...)
		}
	}
	frame := layout.Box{Title: "Cross-validated", Note: "by " + loss.Label, Footer: "chosen models are optimistic"}
	if r := s.now().HeldOut; r != nil {
		frame.Footer = firstThatFits(box.width-4, frame.Footer+" · no features: "+figure(r.Baseline.Pooled.Of(loss)), frame.Footer)
	}
	return box.lines(theme, frame, lines)
}

func twoPlaces(value float64) string {
	if math.IsNaN(value) {
		return "–"
	}
	return strings.Replace(fmt.Sprintf("%.2f", value), "-", "−", 1)
}

// describe gives the sizes, and the other settings if there is room.
func describe(theme *themes.Theme, s engine.Settings, width int) string {
	var sizes []string
	for _, v := range engine.EachView(s.NumViews()) {
		sizes = append(sizes, strconv.Itoa(s.View(v).Size))
	}
	short := strings.Join(sizes, "+")
	ridge := fmt.Sprintf("%s λ %.2g", short, s.Ridge.Value)
	whole := ridge
	if len(viewsInUse(s)) > 1 {
		whole += fmt.Sprintf(" c %.2g t %.2g", s.Agreement.Value, s.Joint)
	}
	text := theme.Text.Render
	return firstThatFits(width, text(whole), text(ridge), text(short), text(fmt.Sprint(s.TotalSize(), " in all")))
}
