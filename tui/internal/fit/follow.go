package fit

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// follow brings the curves and the lists up to date, and starts to play a fit that has just arrived.
func (f *Screen) follow(s screen.State, size screen.Area) screen.Action {
	if v := f.controls.chosen().view; !f.inList && v != noView && len(f.lists) > 2 {
		f.side = v
	}
	f.firstList = f.firstInSight(size.Width)
	if s.Shown == nil {
		return nil
	}
	f.noteChange(s)
	started := f.choosePlayback(s)
	f.list(s)
	if f.Chosen(s) == nil {
		f.detail = false
	}
	return started.wait()
}

// noteChange keeps the figures from before a move, to set the new ones against. A run of quick moves is one.
func (f *Screen) noteChange(s screen.State) {
	now := s.Now()
	if now.Fit == nil {
		return
	}
	teachers := s.Teachers()
	switch before := f.settled; {
	case !slices.Equal(before.teachers, teachers): // the figures are now about something else
		f.change = change{}
	case before.fit == nil || before.fit.Settings.Equal(now.Fit.Settings):
	case s.Previous == nil: // the recommendation has replaced the first guess
		f.change = change{}
	case before.heldOut != nil || f.change.fit == nil:
		f.change = before
	}
	f.settled = change{before: s.Choice, fit: now.Fit, heldOut: s.Followed(), teachers: teachers}
}

// choosePlayback returns the playback that begins now, if one does.
func (f *Screen) choosePlayback(s screen.State) *playback {
	fit, before := s.Shown, f.seen
	isNew := before == nil || !before.Settings.Equal(fit.Settings)
	f.browsing = f.browsing && !isNew
	if isNew && s.Previous == nil { // a first guess is no part of the user's own path
		f.history = history{}
	}
	if fit != before {
		f.seen, f.history = fit, f.history.with(fit.Fit)
	}
	// A playback lasts only while its frames lead to the fit on screen.
	if p := f.playing; p != nil && (s.Stale() || isNew || !p.cold && len(p.frames[len(p.frames)-1].Fit.Trace) >= len(fit.Trace)) {
		f.playing = nil
	}
	switch cold := coldJob.Result(s.Now()); {
	case f.coldWanted && cold != nil:
		f.coldWanted, f.playing = false, coldPlayback(cold)
	case isNew && !s.Stale() && !f.playbackOff && !f.hurried:
		f.playing = refitPlayback(fit)
	default:
		f.hurried = f.hurried && s.Stale()
		return nil
	}
	return f.playing
}

// frame is the iteration on show, or else the finished fit. There must be one.
func (f *Screen) frame(s screen.State) worker.Frame {
	if p := f.playing; p != nil {
		return p.frames[p.at]
	}
	return worker.Frame{Fit: s.Shown.Fit, Terms: s.Shown.Terms}
}

// list gives the lists the frame on show.
func (f *Screen) list(s screen.State) {
	content := features.Content{Fit: f.frame(s).Fit, Blend: s.Shown.Combination, Previous: s.Previous, Stability: s.Now().Stability}
	if p := f.playing; p != nil && p.cold {
		content.Previous = p.frames[max(p.at-1, 0)].Fit
	}
	// A blend that keeps no view would turn every effect to 0. The advice says that
	// the model predicts nothing, and the lists show what was fitted.
	if !slices.ContainsFunc(s.Views(), func(v engine.View) bool { return content.Blend.Of(v) != 0 }) {
		content.Blend = unblended(content.Fit).Blend()
	}
	if content.Effects = f.listed.Effects; content.Fit != f.listed.Fit || content.Blend != f.listed.Blend {
		content.Effects = new(effects.Of(s.Design.Data(), content.Fit, content.Blend))
	}
	f.listed = content
	for v, list := range f.lists {
		list.Set(content, f.focuses(v))
	}
}

// View implements screen.Screen.
func (f *Screen) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	if feature := f.Chosen(s); f.detail && feature != nil {
		return featureDetail(s, theme, size, *feature)
	}
	advice := f.advice(s, theme, size)
	p, objective := f.layOut(size, len(advice)), layout.Spaces(size.Width)
	if s.Shown != nil {
		chosen := f.controls.chosen()
		if f.inList {
			chosen = setting{view: f.side, term: lossTerm}
		}
		objective = objectiveLine(s, theme, f.frame(s), chosen, size.Width)
	}
	return layout.Column(layout.Row(f.controls.view(s, theme, p.controls, !f.inList), f.curves(s, theme, p.curves)),
		objective, f.listsView(s, theme, p), layout.FitLines(advice, p.advice.Width, p.advice.Height))
}

func (f *Screen) listsView(s screen.State, theme *themes.Theme, p places) string {
	var blocks []string
	boxes := p.lists
	for v, box := range boxes {
		if box.Width == 0 {
			continue
		}
		// Where calibration rescales a fit, only the finished one has its true effects.
		rescaled := len(s.Study.Covariates) > 0 || s.Study.Data.Absent != nil
		look := features.Look{Focused: f.focuses(v), Stale: s.Greyed, Marks: map[int]string{},
			Passing: f.playing != nil && rescaled, Role: role(s, engine.View(v))}
		for feature, tag := range s.Tags {
			if feature.View == engine.View(v) {
				look.Marks[feature.Column] = tag.Mark
			}
		}
		switch beyond, chosen := len(boxes)-1-v, f.Chosen(s); {
		case look.Focused && f.finding != nil:
			look.Footer = theme.Accent.Render("/") + f.finding.View(theme, box.Width/2)
		case f.lists[v].Filter() != "":
			look.Footer = "/" + f.lists[v].Filter()
		case look.Focused && chosen != nil && standInWords(s, *chosen) != "":
			look.Footer = "stand-ins: " + standInWords(s, *chosen)
		case beyond > 0 && boxes[v+1].Width == 0:
			look.Footer = theme.Accent.Render(words.Count(beyond, "more view") + " " + theme.Glyphs.Right)
		case len(blocks) == 0:
			look.Footer = "for " + s.Target()
		}
		blocks = append(blocks, f.lists[v].View(theme, box.Width, box.Height, look))
	}
	if p.scores.Width > 0 {
		blocks = slices.Insert(blocks, 1, f.scores.view(s, theme, p.scores))
	}
	return layout.Row(blocks...)
}

// unblended is a fit's views without any blend that was learned.
func unblended(fit *engine.Fit) *engine.Fit {
	plain := &engine.Fit{Settings: fit.Settings}
	plain.SetPredictors(fit.Predictors())
	return plain
}
