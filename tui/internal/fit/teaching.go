package fit

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/tui/internal/screen"
)

var markKey = screen.Key{Label: "*", Short: "measure", Long: "mark a view as the one that will be measured; the others then teach it", Names: []string{"*"}}

// mark makes a view one of those that will be measured, or takes its mark away. The sliders stay as they are.
func mark(s screen.State, v engine.View) screen.Action {
	switch {
	case s.Study.NumViews() == 1:
		return screen.Tell("There is no other view to teach this one.")
	case s.Aim == nil:
		return screen.Tell("The paper's solver has no teaching.")
	case v == noView:
		return screen.Tell("Choose a view first: its size, its weight or its list.")
	case s.Aim.Settings.View(v).Omitted || s.Settings.View(v).Omitted && !s.Taught():
		return screen.Tell("%s is left out, so it cannot be the view that is measured.", s.ViewName(v))
	}
	aim, choice := *s.Aim, s.Choice
	aim.Goal.Deploy[v] = !aim.Goal.Deploy[v]
	if s.BeyondSliders() {
		choice = s.ByEye(onSliders(s))
	}
	if !slices.Contains(aim.Goal.Deploy[:s.Study.NumViews()], false) { // the mark moves on, since some view must teach
		aim.Goal.Deploy = [engine.MaxViews]bool{}
		aim.Goal.Deploy[v] = true
	}
	return screen.Return{Analysis: s.Analysis, Choice: choice, Aim: &aim}
}

// onSliders returns the settings from which a move goes on. From a taught panel, the views that taught it come back.
func onSliders(s screen.State) engine.Settings {
	const teacherSize = 10
	if !s.Taught() {
		return s.Settings
	}
	settings, weight := s.Settings, s.Settings.View(screen.ViewsInUse(s.Settings)[0]).Weight
	for _, v := range s.Views() {
		if view := s.Procedure.Settings.View(v); settings.View(v).Omitted && !view.Omitted {
			view.Size, view.Weight = max(min(teacherSize, s.Study.Data.View(v).Cols()-len(view.Excluded)), len(view.Pinned), 1), weight
			settings = settings.WithView(v, view)
		}
	}
	return settings
}

// measuredNames is the marked views, in words.
func measuredNames(s screen.State) string {
	var names []string
	for _, v := range s.Measured() {
		names = append(names, s.ViewName(v))
	}
	return words.Some(names)
}

// teachingWords says what a mark is for.
func teachingWords(s screen.State, width int) string {
	return screen.FirstThatFits(width,
		"Move c to let the other views teach "+measuredNames(s)+". b makes a panel that needs no other view, to save.",
		"Move c to teach "+measuredNames(s)+". b makes its own panel, to save.",
		"Move c to teach the marked view. b makes its own panel, to save.")
}

// role is a view's part in teaching, for its list. It is "" unless a view is marked.
func role(s screen.State, v engine.View) string {
	switch {
	case slices.Contains(s.Measured(), v):
		return "* measured"
	case slices.Contains(s.Teachers(), v), s.Taught() && !s.Procedure.Settings.View(v).Omitted:
		return "teacher"
	}
	return ""
}
