package data

import (
	"fmt"
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// filesPart shows how the files were read and joined.
type filesPart struct{ pager screen.Pager }

func (*filesPart) Keys(screen.State) []screen.Key {
	return []screen.Key{screen.Choose.Saying("scroll", "scroll")}
}
func (*filesPart) Terms(screen.State) []screen.Term  { return nil }
func (*filesPart) Ask(screen.State, *worker.Request) {}

func (p *filesPart) Update(_ screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	p.pager.Update(msg)
	return nil
}

func (p *filesPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	var sections []screen.Section
	for _, facts := range s.Study.Sections() {
		part := screen.Section{Title: theme.Title.Render(screen.OneLine(facts.Title))}
		for _, line := range facts.Lines {
			part.Entries = append(part.Entries, screen.Entry{Label: theme.Muted.Render(layout.Pad(line.Label, 11)), Text: theme.Text.Render(screen.OneLine(line.Value))})
		}
		sections = append(sections, part)
	}
	return p.pager.View(theme, size, layout.Box{Title: "How the files were read"}, screen.Flow(sections, size.Width))
}

// distribution draws the outcome's classes, or a histogram of its values, as bars across the box.
func distribution(s screen.State, theme *themes.Theme, box screen.Area) string {
	st, title := s.Study, "Samples by "+s.OutcomeName()
	bins := st.Summary.Outcome.Classes
	if spread := st.Summary.Outcome.Spread; spread != nil {
		bins = histogram(screen.WithoutNaN(screen.KnownOutcomes(st.Data.Outcome)), spread.Min, spread.Max, min(box.Height-2, 24))
		if st.Data.Outcome.Family.IsSurvival() {
			title = "Samples by time of follow-up"
		}
	}
	most, labelWidth := 0, 0
	for _, bin := range bins {
		most, labelWidth = max(most, bin.Count), min(max(labelWidth, layout.Width(bin.Label)), box.Width/3)
	}
	var lines []string
	for _, bin := range bins {
		label := layout.PadLeft(theme.Muted.Render(layout.Truncate(theme, bin.Label, labelWidth)), labelWidth+2)
		bar := plot.Bar(theme, theme.OfView(engine.X), float64(bin.Count)/float64(most), min(box.Width-labelWidth-14, 80))
		lines = append(lines, fmt.Sprintf("%s %6d  %s", label, bin.Count, bar))
	}
	return box.Lines(theme, layout.Box{Title: title}, lines)
}

// histogram counts values in equal bins, each labelled by where it starts.
func histogram(values []float64, least, greatest float64, count int) []study.ClassCount {
	bins, width := make([]study.ClassCount, count), (greatest-least)/float64(count)
	digits := 3
	if width > 0 { // enough to tell the bins apart
		digits = max(digits, 1+int(math.Ceil(math.Log10(max(-least, greatest)/width))))
	}
	for k := range bins {
		bins[k].Label = "from " + plot.Digits(least+float64(k)*width, digits)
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
