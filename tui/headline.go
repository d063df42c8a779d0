package tui

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// headline is the held-out figures of the model on screen, as fully as width allows.
func headline(s screen.State, theme *themes.Theme, width int) string {
	if s.Shown == nil {
		return ""
	}
	now, measure := s.Now(), metrics.Headline(s.Shown.Family)
	if now.Status(worker.HeldOut).Err != nil {
		return theme.Muted.Render("Nothing could be held out: ") + s.Awaiting(theme, worker.HeldOut)
	}
	dot, pending := theme.Faint.Render(" · "), theme.Faint.Render(layout.Pad(theme.Glyphs.Ellipsis, len("0.00")))
	heldOut := func(style themes.Style, of func(*validate.Result) metrics.Estimate) string {
		if now.HeldOut == nil {
			return pending
		}
		return style.Render(screen.TwoPlaces(of(now.HeldOut).Pooled.Of(measure)))
	}
	whole := theme.Muted.Render("Held out: "+measure.Label+" ") + heldOut(theme.Strong, func(r *validate.Result) metrics.Estimate { return r.Combined })
	if s.Optimistic() {
		whole += theme.Muted.Render(" (optimistic)")
	}
	if len(s.Study.Covariates) > 0 { // much of the figure may be theirs
		whole += dot + theme.Muted.Render(s.Baseline()+" ") + heldOut(theme.Text, func(r *validate.Result) metrics.Estimate { return r.Baseline })
	}
	views := screen.ViewsInUse(s.Settings)
	if len(views) == 1 {
		return whole
	}
	agreement := dot + theme.Muted.Render("agree r ") + pending
	if now.Fit != nil {
		agreement = dot + theme.Muted.Render("agree r ") + theme.Text.Render(screen.TwoPlaces(now.Fit.Agreement))
	}
	alone := func(name func(engine.View) string, word string) (text string) {
		for _, v := range views {
			if s.Settings.Joint == 0 { // otherwise a view's score is not meant to predict by itself
				text += dot + theme.OfView(v).Render(name(v)) + theme.Muted.Render(word) +
					heldOut(theme.Text, func(r *validate.Result) metrics.Estimate { return r.View(v) })
			}
		}
		return whole + text + agreement
	}
	lines := []string{alone(s.ViewName, " alone ")}
	if s.TwoViews() {
		lines = append(lines, alone(s.ViewSymbol, " alone "), alone(s.ViewSymbol, " "))
	}
	return screen.FirstThatFits(width, append(lines, alone(s.ViewName, " "), whole+agreement, whole)...)
}
