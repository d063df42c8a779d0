package tui

import (
	"context"
	"reflect"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
)

// longestHistory bounds the changes that can be undone.
const longestHistory = 1000

// session keeps the state of one open study. Only actions and snapshots change it, and no screen sees it.
type session struct {
	state
	worker *worker.Worker

	past, future []choice
	changed      bool    // by the user; the step from the first guess to the suggestion is not marked in the lists
	gesture      gesture // of the last change; see changeSettings

	notice notice
	unread int // the study's warnings, until the Data screen has been shown
}

func newSession(ctx context.Context, o *opened) *session {
	s := &session{state: state{opened: o, choice: o.first, following: o.given != nil && o.saved.Fit == nil, latest: &worker.Snapshot{}}, unread: len(o.study.Warnings)}
	s.worker = worker.Start(ctx, o.design, worker.Options{Scheme: o.scheme, Start: o.saved.Fit})
	if o.saved.Fit != nil && !o.saved.Exact {
		s.notice = tell("The model was fitted on other data, so this is a new fit that started from it.")
	}
	return s
}

// changeSettings reports whether the settings suit the study, and says why if they do not.
func (s *session) changeSettings(settings engine.Settings, during gesture) (valid bool) {
	resolved, err := settings.Resolve(s.study.Data)
	if err != nil {
		s.notice = failure(err)
		return false
	}
	next := s.with(resolved)
	if found := s.suggestion(); found != nil && next.noExchanges && found.settings.Equal(resolved) {
		next = found.with(resolved) // a step away and back again changes nothing
	}
	s.choose(next, during)
	return true
}

func (s *session) toggleExchanges() {
	if s.settings.Solver == engine.Paper {
		s.notice = tell("The paper's solver makes no exchanges.")
		return
	}
	s.choose(choice{settings: s.settings, noExchanges: !s.noExchanges}, gesture{})
	s.notice = tell("Exchanges are on: the lowest f, as gpna fit finds it.")
	if s.noExchanges {
		s.notice = tell("Exchanges are off: each fit goes on from the last, so the list is steadier.")
	}
}

// with returns the choice under other settings. An averaged model
// lasts through pinning features and leaving them out.
func (c choice) with(settings engine.Settings) choice {
	switch {
	case settings.Equal(c.settings):
		c.settings = settings
		return c
	case samePins(settings, c.settings):
		return choice{settings: settings, noExchanges: c.noExchanges}
	case c.averaged():
		return choice{settings: settings, fit: c.fit, blend: c.blend, noExchanges: c.noExchanges, optimistic: c.optimistic}
	}
	return choice{settings: settings, noExchanges: c.noExchanges, optimistic: c.optimistic}
}

// samePins reports whether two settings pin and leave out the same features.
func samePins(a, b engine.Settings) bool {
	return !slices.ContainsFunc(engine.EachView(max(a.NumViews(), b.NumViews())), func(v engine.View) bool {
		return !slices.Equal(a.View(v).Pinned, b.View(v).Pinned) || !slices.Equal(a.View(v).Excluded, b.View(v).Excluded)
	})
}

func (s *session) choose(c choice, during gesture) {
	s.following = false
	if reflect.DeepEqual(c, s.choice) {
		return
	}
	if during == (gesture{}) || during != s.gesture {
		s.past = append(s.past[max(len(s.past)-longestHistory+1, 0):], s.choice)
	}
	s.choice, s.gesture, s.future, s.paused, s.changed = c, during, nil, false, true
}

func (s *session) undo() { s.restore(&s.past, &s.future, "undo") }
func (s *session) redo() { s.restore(&s.future, &s.past, "redo") }

// restore takes the last choice of one history, and leaves the present one in the other.
func (s *session) restore(from, to *[]choice, verb string) {
	last := len(*from) - 1
	if last < 0 {
		s.notice = tell("There is nothing to %s.", verb)
		return
	}
	*to = append(*to, s.choice)
	s.choice, *from, s.gesture, s.paused = (*from)[last], (*from)[:last], gesture{}, false
}

// submit asks the worker for what a screen needs, unless it has been asked already.
func (s *session) submit(showing screen) {
	// The inputs of other screens stay as they were, so that their results are kept.
	r := s.request
	r.Settings, r.Given, r.Blend, r.Judged = s.settings, s.fit, s.blend, s.heldOut
	r.LearnBlend, r.NoExchanges, r.Paused, r.Also = s.fit == nil || s.blend != nil, s.noExchanges, s.paused, nil
	showing.ask(s.state, &r)
	if s.given != nil {
		suggestJob.Ask(&r, *s.given)
	}
	if !reflect.DeepEqual(r, s.request) {
		s.request = r
		s.submitted = s.worker.Submit(r)
	}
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
	s.latest = snapshot
	if fit := snapshot.Fit; fit != nil {
		if s.shown != nil && s.shown.Stage > worker.Solving && s.changed && !s.shown.Settings.Equal(fit.Settings) {
			s.previous = s.shown.Fit
		}
		s.shown = fit
	}
	if amended := s.now().Fit; s.fit != nil && amended != nil && !s.fit.Settings.Equal(s.settings) {
		s.settings, s.fit, s.blend = amended.Settings, amended.Fit, amended.Learned
	}
	s.followSuggestion()
	if !s.stale() {
		s.staleTicks = 0
	}
}
