package tui

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/tui/internal/screen"
)

// longestHistory bounds the changes that can be undone.
const longestHistory = 1000

// session keeps the state of one study, through all the changes to it. Only actions and snapshots change it.
type session struct {
	screen.State
	worker    *worker.Worker
	request   worker.Request // the latest
	submitted uint64         // its ID

	past, future []step
	changed      bool // by the user; the move from the first guess to the recommendation is not marked in the lists
	gesture      any  // of the last change; see screen.ChangeSettings
	// staleTicks counts how long the fit on screen has been of settings that have since changed.
	staleTicks int

	notice screen.Notice
	unread int // the study's warnings, until the Data screen has been shown
}

// step is all that undoing restores.
type step struct {
	analysis  screen.Analysis
	choice    screen.Choice
	aim       *validate.Procedure
	following bool
}

func (s *session) step() step { return step{s.Analysis, s.Choice, s.Aim, s.Following} }

func (s *session) take(to step) {
	if to.aim != s.Aim {
		s.Recommended = nil
	}
	s.Choice, s.Aim, s.Following, s.gesture, s.Paused = to.choice, to.aim, to.following, nil, false
}

// open starts a worker on a study, and ends any on the one before.
func (s *session) open(ctx context.Context, o *opened) tea.Cmd {
	var closing tea.Cmd
	if old := s.worker; old != nil {
		closing = func() tea.Msg { old.Close(); return nil }
	}
	if s.Opened == nil || !slices.Equal(s.Study.Warnings, o.Study.Warnings) {
		s.unread = len(o.Study.Warnings)
	}
	s.State = screen.State{Opened: o.Opened, Latest: &worker.Snapshot{}, Kept: s.Kept, Command: s.Command, Looks: s.Looks}
	s.take(o.first)
	s.worker = worker.Start(ctx, o.Design, worker.Options{Scheme: o.Scheme, Start: o.start})
	s.request, s.changed, s.notice = worker.Request{}, false, screen.Notice{Text: screen.OneLine(o.note)}
	return tea.Batch(closing, s.listen())
}

// remember makes the present a step to come back to.
func (s *session) remember() {
	s.past, s.future = append(s.past[max(len(s.past)-longestHistory+1, 0):], s.step()), nil
}

func (s *session) choose(c screen.Choice, gesture any) {
	if reflect.DeepEqual(c, s.Choice) {
		s.Following = false
		return
	}
	if gesture == nil || gesture != s.gesture {
		s.remember()
	}
	s.Choice, s.gesture, s.Following, s.Paused, s.changed = c, gesture, false, false, true
}

// changeSettings reports whether the settings suit the study, and says why if they do not.
func (s *session) changeSettings(settings engine.Settings, gesture any) (valid bool) {
	resolved, err := settings.Resolve(s.Study.Data)
	if err != nil {
		s.notice = screen.Failure(err)
		return false
	}
	next := s.Choice
	switch found := s.Recommended; {
	case resolved.Equal(s.Settings):
		if next.Settings = resolved; !next.Procedure.Choose {
			next.Procedure.Settings = resolved
		}
	case found != nil && !found.BeyondSliders() && !s.Exchanges() && found.Settings.Equal(resolved):
		next = *found // a step away and back again changes nothing
	case s.BeyondSliders() && !screen.SamePins(resolved, s.Settings): // an average lasts through pinning features and leaving them out
		next.Settings, next.Procedure.Amended, next.Procedure.Informed, next.HeldOut = resolved, &resolved, true, nil
	default:
		next = s.ByEye(resolved)
	}
	s.choose(next, gesture)
	return true
}

// constrained returns settings that pin features, leave them out or free them.
func constrained(settings engine.Settings, c screen.Constrain) engine.Settings {
	for _, f := range c.Features {
		view := settings.View(f.View)
		view.Pinned = withMember(view.Pinned, f.Column, c.To == screen.Pinned)
		view.Excluded = withMember(view.Excluded, f.Column, c.To == screen.LeftOut)
		if settings = settings.WithView(f.View, view); len(view.Pinned) > view.Size && (view.Size > 0 || view.Omitted) {
			settings = settings.WithSize(f.View, len(view.Pinned))
		}
	}
	return settings
}

func (s *session) constrain(c screen.Constrain) {
	subject := fmt.Sprintf("%d features are", len(c.Features))
	for _, f := range c.Features {
		if _, sd := s.Design.Moments(f.View, f.Column); sd == 0 && c.To == screen.Pinned {
			s.notice = screen.Tell("%s is constant, so it cannot be pinned.", s.FeatureName(f))
			return
		}
		if len(c.Features) == 1 {
			subject = s.FeatureName(f) + " is"
		}
	}
	if s.changeSettings(constrained(s.Settings, c), nil) {
		s.notice = screen.Tell("%s %s.", subject, [...]string{screen.Free: "free again", screen.Pinned: "pinned", screen.LeftOut: "left out"}[c.To])
	}
}

// withMember returns a copy of a list that does or does not hold an item.
func withMember[T comparable](list []T, item T, member bool) []T {
	list = slices.DeleteFunc(slices.Clone(list), func(other T) bool { return other == item })
	if member {
		list = append(list, item)
	}
	return list
}

// submit asks the worker for what a screen needs, unless it has been asked already.
func (s *session) submit(showing screen.Screen) {
	r := s.Choice.Request()
	r.Paused, r.Feature, r.Axis, r.Solver = s.Paused, s.request.Feature, s.request.Axis, s.request.Solver // so that results are kept
	s.AskMeasured(&r)
	if s.Aim != nil {
		recommendJob.Ask(&r, screen.Named{Procedure: s.Aim})
	}
	showing.Ask(s.State, &r)
	if !reflect.DeepEqual(r, s.request) {
		s.request, s.submitted = r, s.worker.Submit(r)
	}
	s.Greyed = s.Stale() && (s.staleTicks >= noticeableTicks || !s.busy())
}

func (s *session) busy() bool {
	activity, _ := s.Latest.Pending()
	return activity != "" || s.Latest.ID != s.submitted
}

type snapshotMsg struct {
	from     *worker.Worker
	snapshot *worker.Snapshot
}

// listen waits for the worker's next snapshot.
func (s *session) listen() tea.Cmd {
	from := s.worker
	return func() tea.Msg {
		if snapshot, open := <-from.Snapshots(); open {
			return snapshotMsg{from, snapshot}
		}
		return nil
	}
}

func (s *session) receive(snapshot *worker.Snapshot) {
	s.Latest = snapshot
	if fit := snapshot.Fit; fit != nil {
		if s.Shown != nil && s.Shown.Stage > worker.Solving && s.changed && !s.Shown.Settings.Equal(fit.Settings) {
			s.Previous = s.Shown.Fit
		}
		s.Shown = fit
	}
	if amended := s.Now().Fit; s.Fit != nil && amended != nil && !s.Fit.Settings.Equal(s.Settings) {
		s.Settings, s.Fit = amended.Settings, amended.Fit
	}
	s.followRecommendation()
	if !s.Stale() {
		s.staleTicks = 0
	}
}

// result is the fit on screen, with the procedure that made it. It is nil if there is none.
func (s *session) result() *report.Fit {
	if s.Shown == nil {
		return nil
	}
	p := s.Procedure
	if s.Stale() {
		p = s.ByEye(s.Shown.Settings).Procedure
	}
	p.Scheme = s.Scheme
	return &report.Fit{Study: s.Study, Fit: s.Shown.Fit, Procedure: &p, Stability: s.Now().Stability,
		Times: report.Times{First: s.Shown.First, Fit: s.Shown.Elapsed}}
}
