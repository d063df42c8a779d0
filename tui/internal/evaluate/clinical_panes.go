package evaluate

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// leastFiguresWidth holds a label, an estimate and its interval.
const leastFiguresWidth = 46

func calibrationPlot(theme *themes.Theme, box screen.Area, curves []report.CalibrationCurve, chosen int) string {
	frame := layout.Box{Title: "Calibration"}
	if len(curves) == 0 {
		return box.Message(theme, frame, theme.Muted.Render("too few events"))
	}
	c := curves[chosen%len(curves)]
	frame.Footer = theme.Spell(c.Title)
	if len(curves) > 1 {
		frame.Note = fmt.Sprintf("%d of %d", chosen%len(curves)+1, len(curves))
	}
	ends := []float64{c.Predicted[0], c.Predicted[len(c.Predicted)-1]}
	chart := plot.Chart{X: plot.Axis{Label: "predicted"}, Y: plot.Axis{Label: "observed"}, Legend: box.Height > 14}
	if c.OfRisks {
		ends = []float64{0, min(1, math.Ceil(5*slices.Max(slices.Concat(c.Predicted, c.Bins.Y)))/5)}
		chart.X.Max, chart.Y.Max = ends[1], ends[1]
	}
	chart.Series = []plot.Series{{Name: "ideal", X: ends, Y: ends, Style: theme.Muted}}
	if chart.Legend { // a low plot has no room for five lines
		chart.Series = append(chart.Series,
			plot.Series{Name: "95%", X: c.Predicted, Y: c.Low, Kind: plot.Scatter, Style: theme.Faint},
			plot.Series{X: c.Predicted, Y: c.High, Kind: plot.Scatter, Style: theme.Faint})
	}
	chart.Series = append(chart.Series,
		plot.Series{Name: "smooth", X: c.Predicted, Y: c.Observed, Style: theme.Accent},
		plot.Series{Name: "groups", X: c.Bins.X, Y: c.Bins.Y, Kind: plot.Scatter, Marker: theme.Glyphs.Markers[0], Style: theme.Strong})
	return box.Chart(theme, frame, chart)
}

func decisionPlot(theme *themes.Theme, box screen.Area, result *report.Clinical, at clinical.Decision) string {
	best := result.Decisions[0].AllPositive
	chart := plot.Chart{
		X: plot.Axis{Label: "threshold", Max: 1}, Y: plot.Axis{Min: -0.15 * best, Max: 1.1 * best}, Legend: true,
		Rules: []plot.Rule{{Value: 0, Style: theme.Faint}, {Value: at.Threshold, Vertical: true, Style: theme.Text}},
	}
	add := func(name string, style themes.Style, marker string, of func(clinical.Decision) float64) {
		if x, y := result.DecisionSeries(of); !math.IsNaN(y[0]) {
			chart.Series = append(chart.Series, plot.Series{Name: name, X: x, Y: y, Style: style, Marker: marker})
		}
	}
	add("call all", theme.Muted, theme.Glyphs.Markers[4], func(d clinical.Decision) float64 { return d.AllPositive })
	add("covariates", theme.Warning, theme.Glyphs.Markers[1], func(d clinical.Decision) float64 { return d.Covariates })
	add("model", theme.Accent, "", func(d clinical.Decision) float64 { return d.NetBenefit.Value })
	return box.Chart(theme, layout.Box{Title: "Decision curve", Note: "net benefit"}, chart)
}

// estimateLine puts an estimate and its interval after a label, and fills the width.
func estimateLine(theme *themes.Theme, label string, e clinical.Estimate, width int) string {
	value, low, high := report.EstimateDigits(e)
	interval := ""
	if e.Low < e.High {
		interval = low + " to " + high
	}
	valueWidth := max(len(" -0.000"), len(value)+1)
	intervalWidth := max(len(" -0.000 to -0.000"), len(interval)+1)
	labelWidth := min(width-1-valueWidth-intervalWidth, 24)
	return " " + layout.Cell(theme, label, labelWidth) + layout.PadLeft(theme.Strong.Render(value), valueWidth) +
		layout.PadLeft(theme.Muted.Render(interval), intervalWidth)
}

func thresholdBox(theme *themes.Theme, box screen.Area, threshold slider.Model, d clinical.Decision) string {
	lines := []string{threshold.View(theme, box.Width-2, true)}
	for _, e := range d.Estimates() {
		interval := fmt.Sprintf("%.2f to %.2f", e.Low, e.High)
		value := fmt.Sprintf("%.2f", e.Value)
		if !(e.High-e.Low >= 0.01) { // it would look to have no width
			interval = ""
		}
		if math.IsNaN(e.Value) {
			value = screen.Figure(e.Value)
		}
		lines = append(lines, " "+layout.Pad(theme.Text.Render(e.Label), len("sensitivity"))+layout.PadLeft(theme.Strong.Render(value), 6)+" "+theme.Muted.Render(interval))
	}
	advice := screen.Paragraph(theme.Muted.Render("A sample is called positive if its risk is above the threshold. "+
		"Acting on that helps where the model's net benefit is above both 0 and that of calling all."), box.Width)
	if len(lines)+len(advice) < box.Height-2 {
		lines = append(append(lines, ""), advice...)
	}
	return box.Lines(theme, layout.Box{Title: "Calling positive"}, lines)
}

// clinicalFigures lists what a reviewer asks, the most pressing first.
func clinicalFigures(s screen.State, theme *themes.Theme, result *report.Clinical, boxWidth int) (lines []string) {
	width := boxWidth - 3
	add := func(label string, e clinical.Estimate) {
		lines = append(lines, estimateLine(theme, label, e, width))
	}
	heading := func(text string) { lines = append(lines, " "+theme.Title.Render(text)) }
	headline := result.Headline()
	add(theme.Text.Render(headline.Label), result.Performance.Of(headline))
	for _, e := range result.Calibration {
		add(theme.Text.Render(screen.FirstThatFits(width-26, e.Label, e.Key)), e)
	}

	contrasts := result.Contrasts()
	if contrasts == nil {
		heading("Added value")
		lines = append(lines, screen.Paragraph(s.WhyMissing(theme, addedValueJob.Activity, addedValueJob.Status(s.Now())), boxWidth)...)
	}
	for k, c := range contrasts {
		if k == 0 || c.To != contrasts[k-1].To {
			heading("Added to " + c.To + ": Δ " + headline.Label)
		}
		mark, style := verdictLook(theme, c.View)
		add(mark+" "+theme.Text.Render(screen.OneLine(c.Added)), c.Difference)
		if layout.Width(lines[len(lines)-1])+len("  only shrinks") <= width {
			lines[len(lines)-1] += "  " + style.Render(c.Verdict())
		}
	}
	for _, h := range result.Horizons {
		heading(fmt.Sprintf("By %s %g", screen.OneLine(s.Study.Recipe.Time), h.Time))
		for _, e := range []clinical.Estimate{h.AUC, h.Brier, h.Observed, h.Predicted} {
			add(theme.Text.Render("  "+e.Label), e)
		}
	}
	if len(result.Performance) > 1 {
		heading("Other measures")
	}
	for _, e := range result.Performance {
		if e.Measure != headline {
			add(theme.Text.Render("  "+e.Label), e)
		}
	}
	return lines
}

func doubtLines(theme *themes.Theme, result *report.Clinical, boxWidth int) (lines []string) {
	if len(result.Doubts) == 0 {
		return screen.Paragraph(theme.Muted.Render("Nothing in these figures. Choosing settings by them makes them optimistic, and only a new cohort can show how the model does elsewhere."), boxWidth)
	}
	for _, doubt := range result.DescribeDoubts() {
		lines = append(lines, screen.Paragraph(theme.Warning.Render(theme.Glyphs.Warning)+" "+theme.Text.Render(doubt), boxWidth)...)
	}
	return lines
}

// verdictLook has a blank mark where there is no verdict.
func verdictLook(theme *themes.Theme, view *clinical.ViewValue) (mark string, style themes.Style) {
	switch {
	case view == nil:
		return " ", theme.Text
	case view.Verdict == clinical.Adds:
		return theme.Good.Render(theme.Glyphs.Tick), theme.Good
	case view.Verdict == clinical.Harms:
		return theme.Bad.Render(theme.Glyphs.Cross), theme.Bad
	}
	return theme.Muted.Render("?"), theme.Muted
}
