package tui

import (
	"fmt"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/layout"
)

// fitScreen is the sliders, the convergence curves and both lists of features.
type fitScreen struct {
	lists [2]*features.List
	// The focus is on the sliders, unless inList puts it on the list of that view.
	inList bool
	side   engine.View
	detail bool // the feature under the cursor fills the screen

	replay *replay // nil unless one is playing
}

// replay shows a fit's iterations one at a time. It is also the message that moves it on.
type replay struct {
	fit       *engine.Fit
	iteration int
}

func newFitScreen(o *opened) *fitScreen {
	f := &fitScreen{}
	for _, v := range engine.Views() {
		f.lists[v] = features.New(o.study, v, o.indexes[v])
	}
	return f
}

func (*fitScreen) title() string { return "Fit" }

func (f *fitScreen) keys() []key.Binding {
	switch {
	case f.detail:
		return []key.Binding{described(keys.vertical, "next feature"), keys.pin, keys.leaveOut, keys.back}
	case f.inList:
		return []key.Binding{described(keys.enter, "detail"), keys.pin, keys.leaveOut, keys.sort, keys.filter, keys.back,
			keys.vertical, described(keys.horizontal, "X or Z")}
	}
	return []key.Binding{keys.vertical, keys.horizontal, keys.lists, keys.screen, keys.write, keys.enter, keys.undo, keys.auto, keys.replay, keys.coarse}
}

func (f *fitScreen) focuses(list int) bool { return f.inList && f.side == engine.View(list) }

// feature returns the row under the cursor, if that is one of a view's features.
func (f *fitScreen) feature() (worker.Feature, bool) {
	row, found := f.lists[f.side].Current()
	return worker.Feature{View: f.side, Column: row.Column}, found && row.Role != features.Covariate
}

func (f *fitScreen) ask(_ *session, r *worker.Request) {
	if feature, found := f.feature(); found && f.detail {
		r.Also, r.Feature = []worker.Job{worker.Correlate}, feature
	}
}

// fitLayout is where the screen's parts go. A tall terminal has room for the performance too.
type fitLayout struct {
	controls, curves, performance area
	lists                         [2]area
}

func layOutFit(size area) (l fitLayout) {
	const tall = 38
	top, rest := size.cutTop(max(controlsHeight, size.height*38/100))
	if size.height >= tall {
		top, rest = size.cutTop(size.height * 32 / 100)
		rest, l.performance = rest.cutTop(rest.height - top.height)
	}
	l.controls, l.curves = top.cutLeft(controlsWidth(size))
	l.lists = rest.halves()
	return l
}

func (f *fitScreen) update(s *session, msg tea.Msg, size area) tea.Cmd {
	defer f.follow(s)
	l := layOutFit(size)
	switch msg := msg.(type) {
	case shownMsg:
		f.replay = nil
	case *replay:
		if msg == f.replay {
			return f.play(msg.fit, msg.iteration+1)
		}
	case tea.MouseMsg:
		f.point(s, msg, l)
	case tea.KeyMsg:
		switch {
		case key.Matches(msg, keys.replay) && f.replay != nil:
			f.replay = nil
		case key.Matches(msg, keys.replay) && s.shown != nil && !f.detail:
			return f.play(s.shown.Fit, 0)
		case key.Matches(msg, keys.lists):
			f.inList, f.side = true, engine.View(place(msg, keys.lists))
		case key.Matches(msg, keys.filter):
			list := f.lists[f.side]
			f.inList, f.detail = true, false
			s.prompt = newPrompt(list.Filter(), fmt.Sprintf("Type part of a name. It finds any feature of %v, selected or not.", f.side),
				list.SetFilter, func(string) error { return nil })
		case key.Matches(msg, keys.sort):
			f.lists[engine.X].Sort()
			s.tell("Sorted by %s.", f.lists[engine.Z].Sort())
		case f.inList:
			f.pressInList(s, msg, l.lists[f.side].height-4)
		case way(msg, keys.vertical) > 0 && s.controls.focus == len(settings)-1:
			f.inList = true
		default:
			s.controls.press(s, msg)
		}
	}
	return nil
}

// follow brings the lists up to date with the session.
func (f *fitScreen) follow(s *session) {
	if s.shown == nil {
		return
	}
	for v, list := range f.lists {
		list.Set(features.Content{Fit: s.shown.Fit, Previous: s.previous, Stability: s.now().Stability}, f.focuses(v))
	}
	if _, found := f.feature(); !found {
		f.detail = false
	}
	if f.replay != nil && f.replay.fit != s.shown.Fit {
		f.replay = nil
	}
}

// play shows an iteration, and then the next. A long fit goes faster, to take about as long.
func (f *fitScreen) play(fit *engine.Fit, iteration int) tea.Cmd {
	const slowest, fastest, whole = 600 * time.Millisecond, 30 * time.Millisecond, 8 * time.Second
	if iteration > len(fit.Trace) {
		f.replay = nil
		return nil
	}
	next := &replay{fit, iteration}
	f.replay = next
	return tea.Tick(max(min(whole/time.Duration(len(fit.Trace)+1), slowest), fastest), func(time.Time) tea.Msg { return next })
}

func (f *fitScreen) pressInList(s *session, msg tea.KeyMsg, page int) {
	list := f.lists[f.side]
	feature, isFeature := f.feature()
	switch {
	case key.Matches(msg, keys.back) && f.detail:
		f.detail = false
	case key.Matches(msg, keys.back) && list.Filter() != "":
		list.SetFilter("")
	case key.Matches(msg, keys.back):
		f.inList = false
	case key.Matches(msg, keys.horizontal):
		f.side = engine.View(max(way(msg, keys.horizontal), 0))
	case key.Matches(msg, keys.enter):
		f.detail = !f.detail
	case key.Matches(msg, keys.pin) && isFeature:
		s.toggle(feature, true)
	case key.Matches(msg, keys.leaveOut) && isFeature:
		s.toggle(feature, false)
	default:
		if moved := list.Move(scrolled(msg, page)); !moved && way(msg, keys.vertical) < 0 && !f.detail {
			f.inList = false
		}
	}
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

func (f *fitScreen) point(s *session, msg tea.MouseMsg, l fitLayout) {
	if f.detail {
		f.lists[f.side].Move(scrolled(msg, 0))
		return
	}
	if s.controls.point(s, msg, l.controls) {
		f.inList = false
		return
	}
	for v, box := range l.lists {
		if !box.holds(msg) || !clicked(msg) && scrolled(msg, 0) == 0 {
			continue
		}
		focused := f.focuses(v)
		f.inList, f.side = true, engine.View(v)
		f.lists[v].Move(scrolled(msg, 0))
		f.detail = clicked(msg) && f.lists[v].Click(msg.Y-box.y) && focused
	}
}

func (f *fitScreen) view(s *session, theme *themes.Theme, size area) string {
	f.follow(s)
	if feature, _ := f.feature(); f.detail {
		return featureDetail(s, theme, size, feature)
	}
	l, replayed := layOutFit(size), -1
	if f.replay != nil {
		replayed = f.replay.iteration
	}
	warning := fitWarning(s, theme, size.width)
	var lists [2]string
	for v, box := range l.lists {
		look := features.Look{Focused: f.focuses(v), Stale: s.greyed()}
		if look.Focused && s.prompt != nil {
			look.Prompt = theme.Accent.Render("/") + s.prompt.view(theme, box.width-6)
		}
		lists[v] = f.lists[v].View(theme, box.width, box.height-len(layout.Lines(warning)), look)
	}
	performance := ""
	if l.performance.height > 0 {
		table, plots := l.performance.cutLeft(max(l.controls.width, performanceWidth))
		performance = layout.Row(performanceTable(s, theme, table), agreementPlots(s, theme, plots, true))
	}
	top := layout.Row(s.controls.view(s, theme, l.controls, !f.inList), convergence(s, theme, l.curves, replayed))
	return layout.Column(top, layout.Row(lists[:]...), warning, performance)
}

// fitWarning is the fit's failure or its first warning, on at most two lines. The Data screen lists them all.
func fitWarning(s *session, theme *themes.Theme, width int) string {
	var text string
	switch {
	case s.now().Jobs[worker.Fit].Err != nil:
		text = s.absence(theme, worker.Fit)
	case s.shown != nil && len(s.shown.Warnings) > 0:
		text = ink(s, theme, theme.Warning).Render(theme.Glyphs.Warning + " " + oneLine(s.shown.Warnings[0]))
	}
	lines := paragraph(text, width+2)
	return layout.FitLines(lines, width, min(len(lines), 2))
}
