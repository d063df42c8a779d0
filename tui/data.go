package tui

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// dataScreen shows how the files were read and joined, and every warning.
type dataScreen struct{ pager }

func (*dataScreen) ask(state, *worker.Request) {}

func (*dataScreen) help() []key.Binding { return nil }

func (*dataScreen) keys() []key.Binding {
	return []key.Binding{described(keys.vertical, "scroll"), keys.open}
}

func (d *dataScreen) update(s state, msg tea.Msg, _ area) action {
	d.pager.update(msg)
	return warningsSeen{}
}

func (d *dataScreen) view(s state, theme *themes.Theme, size area) string {
	var sections []section
	if warnings := s.warnings(); len(warnings) > 0 {
		part := section{title: theme.Warning.Render("Warnings")}
		for _, warning := range warnings {
			part.entries = append(part.entries, entry{theme.Warning.Render(theme.Glyphs.Warning), theme.Text.Render(oneLine(warning))})
		}
		sections = append(sections, part)
	}
	for _, facts := range s.study.Sections() {
		part := section{title: theme.Title.Render(oneLine(facts.Title))}
		for _, line := range facts.Lines {
			part.entries = append(part.entries, entry{theme.Muted.Render(layout.Pad(line.Label, 11)), theme.Text.Render(oneLine(line.Value))})
		}
		sections = append(sections, part)
	}

	text, chart := size.cutTop(size.height)
	lines := flow(sections, size.width)
	const leastChart = 8
	if len(lines)+2+leastChart <= size.height {
		text, chart = size.cutTop(len(lines) + 2)
	}
	return layout.Column(d.pager.view(theme, text, layout.Box{Title: s.study.Name}, lines), distribution(s.study, theme, chart))
}

// warnings lists those of the study, the fit, the folds and the tuning.
func (s state) warnings() []string {
	warnings, now := slices.Clone(s.study.Warnings), s.now()
	if now.Fit != nil {
		warnings = append(warnings, now.Fit.Warnings...)
	}
	if now.HeldOut != nil {
		warnings = slices.Concat(warnings, now.HeldOut.Notes, now.HeldOut.Warnings)
	}
	if tuning := s.tuning(); tuning != nil {
		warnings = append(warnings, tuning.Warnings...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(warnings, func(warning string) (repeated bool) {
		repeated, seen[warning] = seen[warning], true
		return repeated
	})
}

// distribution draws the outcome's classes, or a histogram of its values, as bars across the box.
func distribution(st *study.Study, theme *themes.Theme, box area) string {
	if box.height == 0 {
		return ""
	}
	bins := st.Summary.Outcome.Classes
	if spread := st.Summary.Outcome.Spread; spread != nil {
		bins = histogram(withoutNaN(knownOutcomes(st.Data.Outcome)), spread.Min, spread.Max, min(box.height-2, 24))
	}
	most, labelWidth := 0, 0
	for _, bin := range bins {
		most, labelWidth = max(most, bin.Count), min(max(labelWidth, layout.Width(bin.Label)), box.width/3)
	}
	var lines []string
	for _, bin := range bins {
		label := layout.PadLeft(theme.Muted.Render(layout.Truncate(theme, bin.Label, labelWidth)), labelWidth+2)
		bar := plot.Bar(theme, theme.OfView(engine.X), float64(bin.Count)/float64(most), min(box.width-labelWidth-14, 80))
		lines = append(lines, fmt.Sprintf("%s %6d  %s", label, bin.Count, bar))
	}
	return box.lines(theme, layout.Box{Title: "Samples by " + st.Response}, lines)
}

// histogram counts values in equal bins, each labelled by where it starts.
func histogram(values []float64, least, greatest float64, count int) []study.ClassCount {
	bins, width := make([]study.ClassCount, count), (greatest-least)/float64(count)
	for k := range bins {
		bins[k].Label = "from " + plot.Digits(least+float64(k)*width, 4)
	}
	for _, value := range values {
		k := 0
		if width > 0 {
			k = min(int((value-least)/width), count-1)
		}
		bins[k].Count++
	}
	return bins
}
