package tui

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
)

// choice is what the user has set.
type choice struct {
	settings engine.Settings // resolved
	// blend came with the settings, from tuning. It is nil otherwise.
	blend *engine.Blend
}

// answers reports whether a request poses this choice's problem.
func (c choice) answers(r worker.Request) bool {
	return c.blend == r.Blend && c.settings.Equal(r.Settings)
}

// longestHistory bounds the changes that can be undone.
const longestHistory = 1000

// session is one open study: the user's choices, and what the worker has found of them.
type session struct {
	*opened
	worker *worker.Worker

	choice
	past, future []choice
	paused       bool
	request      worker.Request // the latest
	submitted    uint64         // its ID

	latest *worker.Snapshot
	// shown is the latest fit of any settings, and previous the last one of other settings.
	shown    *worker.Fitted
	previous *engine.Fit
	// staleTicks counts how long shown has been of settings that have since changed.
	staleTicks int

	controls controls
	prompt   *prompt // what is being typed, if anything
	notice   notice
	unread   int // the study's warnings, until the Data screen has been shown
}

// notice is a sentence for the status line, until the next key.
type notice struct {
	text string
	bad  bool
}

func newSession(ctx context.Context, o *opened, theme *themes.Theme) *session {
	s := &session{opened: o, choice: o.first, unread: len(o.study.Warnings), controls: newControls(theme), latest: &worker.Snapshot{}}
	s.worker = worker.Start(ctx, o.design, worker.Options{Scheme: o.scheme, Start: o.saved.Fit, Exact: o.saved.Exact})
	if o.saved.Fit != nil && !o.saved.Exact {
		s.tell("The model was fitted on other data, so this is a new fit that started from it.")
	}
	return s
}

func (s *session) tell(format string, args ...any) {
	s.notice = notice{text: fmt.Sprintf(format, args...)}
}
func (s *session) fail(err error) { s.notice = notice{text: oneLine(err.Error()), bad: true} }

// set changes the settings, as one step to undo, and reports whether anything changed.
func (s *session) set(settings engine.Settings) bool {
	resolved, err := settings.Resolve(s.study.Data)
	if err != nil {
		s.fail(err)
		return false
	}
	c := choice{settings: resolved}
	// The blend undoes the shrinkage of the tuned setting, which one pin hardly changes.
	if !samePins(resolved, s.settings) || resolved.Equal(s.settings) {
		c.blend = s.blend
	} else if s.blend != nil {
		s.tell("The tuned blend no longer applies, so a and b weigh the views. u goes back.")
	}
	return s.choose(c)
}

// samePins reports whether two settings pin and leave out the same features.
func samePins(a, b engine.Settings) bool {
	return reflect.DeepEqual(a.Pinned, b.Pinned) && reflect.DeepEqual(a.Excluded, b.Excluded)
}

func (s *session) choose(c choice) bool {
	if reflect.DeepEqual(c, s.choice) {
		return false
	}
	s.past = append(s.past[max(len(s.past)-longestHistory+1, 0):], s.choice)
	s.choice, s.future, s.paused = c, nil, false
	return true
}

// amend makes the last change part of the one before it, as the moves of one drag are.
func (s *session) amend() { s.past = s.past[:len(s.past)-1] }

// travel undoes a change, or redoes one.
func (s *session) travel(redo bool) {
	from, to, verb := &s.past, &s.future, "undo"
	if redo {
		from, to, verb = to, from, "redo"
	}
	last := len(*from) - 1
	if last < 0 {
		s.tell("There is nothing to %s.", verb)
		return
	}
	*to = append(*to, s.choice)
	s.choice, *from, s.paused = (*from)[last], (*from)[:last], false
}

// submit asks the worker for what a screen needs, unless it has been asked already.
func (s *session) submit(showing screen) {
	r := worker.Request{Settings: s.settings, Blend: s.blend, Paused: s.paused}
	// Those of other screens stay as they were, so that their results are kept.
	r.Feature, r.Solver, r.Axis = s.request.Feature, s.request.Solver, s.request.Axis
	if showing.ask(s, &r); !reflect.DeepEqual(r, s.request) {
		s.request = r
		s.submitted = s.worker.Submit(r)
	}
}

type snapshotMsg struct {
	session  *session
	snapshot *worker.Snapshot
}

// listen waits for the worker's next snapshot.
func (s *session) listen() tea.Cmd {
	snapshots := s.worker.Snapshots()
	return func() tea.Msg {
		if snapshot, open := <-snapshots; open {
			return snapshotMsg{s, snapshot}
		}
		return nil
	}
}

func (s *session) receive(snapshot *worker.Snapshot) {
	s.latest = snapshot
	if fit := snapshot.Fit; fit != nil {
		if s.shown != nil && s.shown.Stage > worker.Solving && !s.shown.Settings.Equal(fit.Settings) {
			s.previous = s.shown.Fit
		}
		s.shown = fit
	}
	if !s.stale() {
		s.staleTicks = 0
	}
}

// now returns the results of the settings on screen, and nothing of any others.
func (s *session) now() *worker.Snapshot {
	if s.answers(s.latest.Request) {
		return s.latest
	}
	return &worker.Snapshot{Request: s.request}
}

// stale reports whether the fit on screen is of settings that have since changed.
func (s *session) stale() bool { return s.shown != nil && s.now().Fit == nil }

// greyed is stale, once that has lasted long enough not to be a flicker.
func (s *session) greyed() bool { return s.stale() && (s.staleTicks >= noticeableTicks || !s.busy()) }

func (s *session) busy() bool {
	_, waiting := s.latest.Waiting()
	return waiting || s.latest.ID != s.submitted
}

// result is the fit on screen, with its own settings. It is nil if there is none.
func (s *session) result() *report.Fit {
	if s.shown == nil {
		return nil
	}
	return &report.Fit{Study: s.study, Fit: s.shown.Fit, Blend: s.shown.Learned, Stability: s.now().Stability,
		Times: report.Times{First: s.shown.First, Fit: s.shown.Elapsed}}
}

// absence says why a job has no result on screen.
func (s *session) absence(theme *themes.Theme, job worker.Job) string {
	if err := s.now().Jobs[job].Err; err != nil {
		return theme.Bad.Render(oneLine(err.Error()))
	}
	if s.paused {
		return theme.Muted.Render("paused")
	}
	return theme.Faint.Render(activities[job] + "…")
}

// activities says what each job is doing.
var activities = map[worker.Job]string{
	worker.Fit: "fitting", worker.Correlate: "correlating", worker.Explain: "recording the steps",
	worker.HeldOut: "validating", worker.Path: "tracing the path", worker.Compare: "comparing",
	worker.Tune: "tuning", worker.Nest: "nested validation", worker.Stability: "stability",
}

// toggle pins a feature or leaves it out, or frees it if it is so already.
func (s *session) toggle(feature worker.Feature, pin bool) {
	next, v, j := s.settings, feature.View, feature.Column
	target, done := &next.Excluded[v], "is left out"
	if pin {
		target, done = &next.Pinned[v], "is pinned"
	}
	name, already := s.study.Views[v].Features[j], slices.Contains(*target, j)
	if _, sd := s.design.Moments(v, j); sd == 0 && pin && !already {
		s.tell("%s is constant, so it cannot be pinned.", name)
		return
	}
	for _, columns := range []*[]int{&next.Pinned[v], &next.Excluded[v]} {
		*columns = slices.DeleteFunc(slices.Clone(*columns), func(column int) bool { return column == j })
	}
	if already {
		done = "is free again"
	} else {
		*target = append(*target, j)
	}
	next.Size[v] = max(next.Size[v], len(next.Pinned[v]))
	if s.set(next) {
		s.tell("%s %s.", name, done)
	}
}
