package tui

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
)

// action is a screen's message to the session, and its only way to change
// anything but itself. Unlike a command it takes effect before the next key. Nil does nothing.
type action interface{ applyTo(*session) tea.Cmd }

// runCommand starts a command, whose message comes to the screen that is then on show.
type runCommand tea.Cmd

func (c runCommand) applyTo(*session) tea.Cmd { return tea.Cmd(c) }

// notice is a sentence for the status line, until the next key.
type notice struct {
	text string
	bad  bool
}

func tell(format string, args ...any) notice { return notice{text: fmt.Sprintf(format, args...)} }
func failure(err error) notice               { return notice{text: oneLine(err.Error()), bad: true} }

func (n notice) applyTo(s *session) tea.Cmd {
	s.notice = n
	return nil
}

// changeSettings is one step to undo.
type changeSettings struct {
	to engine.Settings
	// gesture, unless zero, makes a run of changes with the same one a single step.
	gesture gesture
}

// gesture identifies one drag of one box of sliders.
type gesture struct {
	of    *controls
	count int
}

func (c changeSettings) applyTo(s *session) tea.Cmd {
	s.changeSettings(c.to, c.gesture)
	return nil
}

// applyTo makes a choice an action too: one that replaces the settings and any model together.
func (c choice) applyTo(s *session) tea.Cmd {
	s.choose(c, gesture{})
	return nil
}

// constraint is what the user demands of a feature.
type constraint int

const (
	free constraint = iota
	pinned
	leftOut
)

func constraintOn(s engine.Settings, f worker.Feature) constraint {
	switch {
	case slices.Contains(s.View(f.View).Pinned, f.Column):
		return pinned
	case slices.Contains(s.View(f.View).Excluded, f.Column):
		return leftOut
	}
	return free
}

// constrain pins features, leaves them out or frees them, as one step to undo. A size grows to hold its pins.
type constrain struct {
	features []worker.Feature
	to       constraint
}

// toggle gives a feature a constraint, or frees it if it has that already.
func toggle(s state, feature worker.Feature, to constraint) constrain {
	if constraintOn(s.settings, feature) == to {
		to = free
	}
	return constrain{[]worker.Feature{feature}, to}
}

func (c constrain) applyTo(s *session) tea.Cmd {
	next, subject := s.settings, ""
	for _, f := range c.features {
		v, j := f.View, f.Column
		subject = s.featureName(f)
		if _, sd := s.design.Moments(v, j); sd == 0 && c.to == pinned {
			s.notice = tell("%s is constant, so it cannot be pinned.", subject)
			return nil
		}
		view := next.View(v)
		view.Pinned, view.Excluded = withMember(view.Pinned, j, c.to == pinned), withMember(view.Excluded, j, c.to == leftOut)
		next = next.WithView(v, view).WithSize(v, max(view.Size, len(view.Pinned)))
	}
	if subject += " is"; len(c.features) > 1 {
		subject = fmt.Sprintf("%d features are", len(c.features))
	}
	if s.changeSettings(next, gesture{}) {
		s.notice = tell("%s %s.", subject, [...]string{free: "free again", pinned: "pinned", leftOut: "left out"}[c.to])
	}
	return nil
}

// withMember returns a copy of columns that does or does not hold one of them.
func withMember(columns []int, column int, member bool) []int {
	columns = slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return j == column })
	if member {
		columns = append(columns, column)
	}
	return columns
}

// warningsSeen ends the reminder of the study's warnings.
type warningsSeen struct{}

func (warningsSeen) applyTo(s *session) tea.Cmd {
	s.unread = 0
	return nil
}
