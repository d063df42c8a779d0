package tui

import (
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// figures writes the parts of the held-out line.
type figures struct {
	screen.State
	theme   *themes.Theme
	measure metrics.Measure
}

// value is a figure, or a placeholder of its width if it is not yet known.
func (f figures) value(style themes.Style, known bool, value func() float64) string {
	if !known {
		return f.theme.Faint.Render(layout.Pad(f.theme.Glyphs.Ellipsis, len("0.00")))
	}
	return style.Render(screen.TwoPlaces(value()))
}

// combined is the measure of a result's combined score. The result may be nil.
func (f figures) combined(style themes.Style, r *validate.Result) string {
	return f.value(style, r != nil, func() float64 { return r.Combined.Pooled.Of(f.measure) })
}

// next begins another part of the line.
func (f figures) next(label string) string {
	return f.theme.Faint.Render(" · ") + f.theme.Muted.Render(label)
}

// lead is the figure that the line is about, and then the covariates' own, since much of it may be theirs.
func (f figures) lead(subject string) string {
	line := f.theme.Muted.Render("Held out: ") + subject + f.theme.Muted.Render(f.measure.Label+" ") + f.combined(f.theme.Strong, f.Followed())
	if f.Optimistic() {
		line += f.theme.Muted.Render(" (optimistic)")
	}
	if r := f.Now().HeldOut; len(f.Study.Covariates) > 0 {
		line += f.next(f.Baseline()+" ") + f.value(f.theme.Text, r != nil, func() float64 { return r.Baseline.Pooled.Of(f.measure) })
	}
	return line
}

// headline is the held-out figures of the model on screen, as fully as width allows.
func headline(s screen.State, theme *themes.Theme, width int) string {
	if s.Shown == nil {
		return ""
	}
	switch f := (figures{s, theme, metrics.Headline(s.Shown.Family)}); {
	case s.Now().Status(worker.HeldOut).Err != nil:
		return theme.Muted.Render("Nothing could be held out: ") + s.Awaiting(theme, worker.HeldOut)
	case s.Taught():
		return screen.FirstThatFits(width, f.ofPanel()...)
	case len(s.Teachers()) > 0:
		return screen.FirstThatFits(width, f.ofMeasured()...)
	default:
		return screen.FirstThatFits(width, f.ofAllViews()...)
	}
}

// alone names some views, as all that is measured.
func (f figures) alone(views []engine.View, name func(engine.View) string) string {
	names := make([]string, len(views))
	for k, v := range views {
		names[k] = f.theme.OfView(v).Render(name(v))
	}
	return strings.Join(names, f.theme.Muted.Render("+")) + f.theme.Muted.Render(" alone, ")
}

// ofMeasured is the line of the views that are marked, in ever shorter forms.
func (f figures) ofMeasured() []string {
	named, brief := f.lead(f.alone(f.Measured(), f.ViewName)), f.lead(f.alone(f.Measured(), f.ViewSymbol))
	untaught := f.next("") + f.combined(f.theme.Text, f.Teaching().Untaught) + f.theme.Muted.Render(" at c = 0")
	all := f.next("all views ") + f.combined(f.theme.Text, f.Now().HeldOut)
	return []string{named + untaught + all + f.agreement(), named + untaught + all, brief + untaught + all, brief + untaught, brief}
}

// ofPanel is the line of a taught panel, in ever shorter forms.
func (f figures) ofPanel() []string {
	views := screen.ViewsInUse(f.Settings)
	named, brief := f.lead(f.alone(views, f.ViewName)), f.lead(f.alone(views, f.ViewSymbol))
	r := f.Now().HeldOut
	if r == nil || r.Teaching == nil {
		return []string{named, brief}
	}
	skill := func(label string, s validate.Skill) string {
		return f.theme.Muted.Render(label) + f.theme.Text.Render(screen.TwoPlaces(s.Value))
	}
	skills := f.next("") + skill("skill ", r.Skill) + skill(", untaught ", r.Teaching.Alone)
	all := skill(", all views ", r.Teaching.All)
	return []string{named + skills + all, brief + skills + all, brief + skills, brief}
}

func (f figures) agreement() string {
	fit := f.Now().Fit
	return f.next("agree r ") + f.value(f.theme.Text, fit != nil, func() float64 { return fit.Agreement })
}

// ofAllViews is the line of a model that uses every view it has, in ever shorter forms.
func (f figures) ofAllViews() []string {
	whole, views := f.lead(""), screen.ViewsInUse(f.Settings)
	if len(views) == 1 {
		return []string{whole}
	}
	agreement := f.agreement()
	if !f.ViewsStandAlone() {
		return []string{whole + agreement, whole}
	}
	each := func(name func(engine.View) string, word string) (text string) {
		for _, v := range views {
			text += f.next("") + f.theme.OfView(v).Render(name(v)) + f.theme.Muted.Render(word) + f.combined(f.theme.Text, f.Alone(v))
		}
		return whole + text + agreement
	}
	lines := []string{each(f.ViewName, " alone ")}
	if f.TwoViews() {
		lines = append(lines, each(f.ViewSymbol, " alone "), each(f.ViewSymbol, " "))
	}
	return append(lines, each(f.ViewName, " "), whole+agreement, whole)
}
