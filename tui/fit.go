package tui

import (
	"fmt"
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

// fitLayout is where the screen's parts go. Those that have no room have no height.
type fitLayout struct {
	controls, curves area
	lists            [2]area
	// The table goes under the sliders, or on a tall terminal beside the plots.
	table, plots area
}

// layOutFit gives short lists only the room that they need. It changes at one
// size alone, so that the screen holds still as s moves.
func layOutFit(size area, s engine.Settings) (l fitLayout) {
	const tall, fewFeatures, shortList = 38, 12, 17
	lists := size.height - max(controlsHeight, size.height*38/100)
	if size.height >= tall {
		lists = size.height * 40 / 100
	}
	if max(s.Size[engine.X], s.Size[engine.Z]) <= fewFeatures {
		lists = min(lists, shortList)
	}
	top, rest := size.cutTop(size.height - lists)
	if size.height >= tall {
		top, rest = size.cutTop(top.height / 2)
	}
	rest, bottom := rest.cutTop(lists)
	l.lists = rest.halves()
	l.controls, l.curves = top.cutLeft(controlsWidth(size))
	l.table, l.plots = bottom.cutLeft(max(l.controls.width, performanceWidth))
	if bottom.height == 0 && top.height >= 2*controlsHeight && l.controls.width >= performanceWidth {
		l.controls, l.table = l.controls.cutTop(controlsHeight)
	}
	return l
}

func (f *fitScreen) update(s *session, msg tea.Msg, size area) tea.Cmd {
	defer f.follow(s)
	l := layOutFit(size, s.settings)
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
	l, replayed := layOutFit(size, s.settings), -1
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
	controls, bottom := s.controls.view(s, theme, l.controls, !f.inList), ""
	if l.plots.height > 0 {
		bottom = layout.Row(performanceTable(s, theme, l.table), agreementPlots(s, theme, l.plots, true))
	} else if l.table.height > 0 {
		controls = layout.Column(controls, performanceTable(s, theme, l.table))
	}
	return layout.Column(layout.Row(controls, convergence(s, theme, l.curves, replayed)), layout.Row(lists[:]...), warning, bottom)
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
	lines := layout.Indented(text, width)
	return layout.FitLines(lines, width, min(len(lines), 2))
}
