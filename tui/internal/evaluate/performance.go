package evaluate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// performanceWidth is the least that the performance table needs.
const performanceWidth = 46

// performanceRow is one model's measures. Nil values have not arrived.
type performanceRow struct {
	label, prefix string
	style         themes.Style
	values        metrics.Values
	// detail is 0 for a row that is always shown. Higher ones go first when there is no room.
	detail int
}

func performanceRows(s screen.State, theme *themes.Theme, labelWidth int) []performanceRow {
	var heldOut validate.Result
	var fit worker.Fitted
	if now := s.Now(); now.HeldOut != nil {
		heldOut, fit = *now.HeldOut, *cmp.Or(now.Fit, &fit)
	} else if now.Fit != nil {
		fit = *now.Fit
	}
	rows := []performanceRow{
		{label: theme.Title.Render("the model"), style: theme.Strong, values: heldOut.Combined.Pooled},
		{label: theme.Faint.Render("  spread"), style: theme.Faint, values: heldOut.Combined.Spread, prefix: "±", detail: 2},
		{label: theme.Muted.Render("  training"), style: theme.Muted, values: fit.Combined, detail: 1},
		{label: theme.Text.Render(s.Baseline()), style: theme.Text, values: heldOut.Baseline.Pooled},
	}
	if p := toRepeat(s); p != nil {
		row := performanceRow{label: theme.Good.Render("  honest"), style: theme.Good}
		if !s.Procedure.Choose {
			row.label = theme.Good.Render("recommended, honest")
		}
		if result := honest(s); result != nil {
			row.values = result.Combined.Pooled
		}
		if s.Procedure.Choose {
			rows = slices.Insert(rows, 2, row)
		} else {
			rows = append(rows, row)
		}
	}
	for _, v := range screen.ViewsInUse(s.Settings) {
		row := performanceRow{style: theme.Text}
		row.label = layout.Truncate(theme, theme.OfView(v).Render(s.ViewName(v)), labelWidth-len(" alone")-1) + theme.Text.Render(" alone")
		if alone := s.Alone(v); alone != nil {
			row.values = alone.Combined.Pooled
		}
		if s.ViewsStandAlone() {
			rows = append(rows, row)
		}
	}
	return rows
}

// shortened leaves out a measure's author, or abbreviates its first word, if the whole is wider than width.
func shortened(label string, width int) string {
	const letters = 3
	first, rest, found := strings.Cut(label, " ")
	switch {
	case !found || layout.Width(label) <= width:
	case strings.HasSuffix(first, "'s"):
		return rest
	case len([]rune(first)) > letters+1:
		return string([]rune(first)[:letters]) + ". " + rest
	}
	return label
}

// headlineFirst lists a family's measures, the headline one first.
func headlineFirst(family engine.Family) []metrics.Measure {
	lead := metrics.Headline(family)
	return append([]metrics.Measure{lead}, slices.DeleteFunc(metrics.Measures(family), func(m metrics.Measure) bool { return m == lead })...)
}

// performanceTable has a row for the combined score and for each view alone, and a column for every measure that there is room for.
func performanceTable(s screen.State, theme *themes.Theme, box screen.Area) string {
	const leastLabel, leastCell = 20, 7
	measures := headlineFirst(s.Study.Data.Outcome.Family)
	measures = measures[:min(len(measures), (box.Width-3-leastLabel)/leastCell)]
	widths, labelWidth := make([]int, len(measures)), box.Width-3
	for k, m := range slices.Backward(measures) {
		widths[k] = max(min(layout.Width(theme.Spell(m.Label))+1, labelWidth-leastLabel-k*leastCell), leastCell)
		labelWidth -= widths[k]
	}
	for k := range widths { // what the labels do not need spaces the columns out
		extra := min(max(labelWidth-leastLabel-2, 0)/(len(widths)-k), 4)
		widths[k], labelWidth = widths[k]+extra, labelWidth-extra
	}
	labelWidth = min(labelWidth, 28)
	rows, room := performanceRows(s, theme, labelWidth), box.Height-3
	for detail := 2; detail > 0 && len(rows) > room; detail-- {
		rows = slices.DeleteFunc(rows, func(r performanceRow) bool { return r.detail == detail })
	}

	lines := []string{layout.Spaces(labelWidth)}
	for k, m := range measures {
		lines[0] += layout.PadLeft(layout.Truncate(theme, theme.Muted.Render(shortened(m.Label, widths[k]-1)), widths[k]-1), widths[k])
	}
	for _, row := range rows {
		line := layout.Cell(theme, " "+row.label, labelWidth)
		for k, m := range measures {
			cell := theme.Faint.Render(theme.Glyphs.Ellipsis)
			if row.values != nil {
				cell = row.style.Render(row.prefix + screen.Figure(row.values.Of(m)))
			}
			line += layout.PadLeft(cell, widths[k])
		}
		lines = append(lines, line)
	}

	frame := layout.Box{Title: "Performance", Note: s.HeldOutLabel()}
	switch now := s.Now(); {
	case len(rows) > room:
		frame.Footer = fmt.Sprintf("enlarge to see %d more", len(rows)-room)
	case now.HeldOut != nil:
		frame.Footer = now.HeldOut.Description
	case now.Status(worker.HeldOut).Finished:
		frame.Footer = s.Awaiting(theme, worker.HeldOut)
	}
	return box.Lines(theme, frame, lines)
}

// foldsBox has each fold's headline figure, beside that of the model to beat.
func foldsBox(s screen.State, theme *themes.Theme, box screen.Area) string {
	const nameWidth, cell = 11, 9
	measure, result := metrics.Headline(s.Study.Data.Outcome.Family), s.Now().HeldOut
	frame := layout.Box{Title: measure.Label + " by fold", Note: s.HeldOutLabel()}
	if result == nil {
		return box.Message(theme, frame, s.Awaiting(theme, worker.HeldOut))
	}
	line := func(name string, style themes.Style, cells ...string) string {
		name = layout.Cell(theme, " "+name, min(max(box.Width-3*cell-3, nameWidth), 28))
		for _, text := range cells {
			name += layout.PadLeft(style.Render(text), cell)
		}
		return name
	}
	lines := []string{line("", theme.Muted, "samples", "model", "baseline")}
	for k, split := range result.Splits {
		judged := slices.DeleteFunc(slices.Clone(split.Test), func(row int) bool { return !s.Study.Data.Outcome.Known(row) })
		lines = append(lines, line(theme.Text.Render(screen.OneLine(split.Name)), theme.Text, strconv.Itoa(len(judged)),
			screen.TwoPlaces(result.Combined.Folds[k].Of(measure)), screen.TwoPlaces(result.Baseline.Folds[k].Of(measure))))
	}
	if more := len(lines) - (box.Height - 2); more > 0 {
		frame.Footer = fmt.Sprintf("%d more", more)
	}
	return box.Lines(theme, frame, lines)
}
