package tui

import (
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// heldOutLabel warns when the folds that judge a setting also chose it.
func heldOutLabel(s state) string {
	if s.optimistic {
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
	combined, training, agreement := pending, pending, pending
	if now.Fit != nil {
		training, agreement = theme.Muted.Render(figure(now.Fit.Combined.Of(measure))), theme.Text.Render(figure(now.Fit.Agreement))
	}
	if now.HeldOut != nil {
		combined = theme.Strong.Render(figure(now.HeldOut.Combined.Pooled.Of(measure)))
	}
	trained := theme.Muted.Render(" (training ") + training + theme.Muted.Render(")")
	if now.Status(worker.HeldOut).Err != nil {
		return theme.Muted.Render(measure.Label) + trained + "  " + s.whyMissing(theme, worker.HeldOut)
	}
	label, views := theme.Muted.Render(measure.Label+" held out  "), viewsInUse(s.settings)
	if s.optimistic {
		label = theme.Muted.Render(measure.Label + " held out (optimistic)  ")
	}
	shortest := theme.Muted.Render(measure.Label+" "+heldOutLabel(s)+"  ") + combined
	// Where t is above 0, a view's score is not meant to predict by itself.
	if len(views) == 1 || s.settings.Joint > 0 {
		return firstThatFits(width, label+combined+trained, label+combined, shortest)
	}
	all := label
	for _, v := range views {
		alone := pending
		if now.HeldOut != nil {
			alone = theme.Text.Render(figure(now.HeldOut.View(v).Pooled.Of(measure)))
		}
		all += theme.OfView(v).Render(s.viewName(v)) + " " + alone + "  "
	}
	all += theme.Muted.Render("combined ") + combined + trained
	return firstThatFits(width, all+theme.Muted.Render("   agreement r ")+agreement, all+theme.Muted.Render("  r ")+agreement, all,
		label+combined+trained+theme.Muted.Render("  r ")+agreement, label+combined+trained, label+combined, shortest)
}
