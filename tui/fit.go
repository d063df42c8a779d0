package tui

import (
	"cmp"
	"fmt"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
)

// fitScreen is the sliders, the convergence curves and a list of features for each view.
type fitScreen struct {
	controls controls
	lists    []*features.List
	finding  *prompt // part of a name being typed, or nil
	// The focus is on the sliders, unless inList puts it on the list of that view.
	inList bool
	side   engine.View
	// firstList is the leftmost in sight.
	firstList engine.View
	detail    bool // the feature under the cursor fills the screen

	replay *replay // nil unless one is playing
}

// replay shows a fit's iterations one at a time. It is also the message that moves it on.
type replay struct {
	fit       *engine.Fit
	iteration int
}

func newFitScreen(o *opened) *fitScreen {
	f := &fitScreen{controls: newControls(o)}
	for _, v := range o.views() {
		f.lists = append(f.lists, features.New(o.study, v, o.viewSymbol(v), o.indexes[v]))
	}
	return f
}

func (f *fitScreen) keys() []key.Binding {
	switch {
	case f.detail:
		return []key.Binding{described(keys.vertical, "next feature"), keys.pin, keys.leaveOut, keys.back}
	case f.inList:
		return []key.Binding{described(keys.enter, "detail"), keys.pin, keys.leaveOut, keys.sort, keys.filter, keys.back,
			keys.vertical, described(keys.horizontal, "view")}
	}
	lists := keys.lists
	if len(f.lists) != 2 {
		lists.SetHelp("x", "features")
	}
	return []key.Binding{keys.vertical, keys.horizontal, lists, keys.screen, keys.write, keys.enter, keys.undo, keys.auto, keys.replay, keys.coarse}
}

func (f *fitScreen) help() []key.Binding {
	return []key.Binding{
		described(keys.replay, "replay the fit's iterations slowly"),
		described(keys.lists, "go to the lists; ←→ then changes the view"),
		described(keys.enter, "in a list: its values, and the features most like it"),
		described(keys.pin, "pin it in, or free it"),
		described(keys.leaveOut, "leave it out, or free it"),
		described(keys.sort, "sort by effect, sign, stability, name or file order"),
		described(keys.filter, "find any feature by name, selected or not"),
	}
}

func (f *fitScreen) openPrompt() *prompt { return cmp.Or(f.finding, f.controls.prompt) }

func (f *fitScreen) focuses(list int) bool { return f.inList && f.side == engine.View(list) }

// feature returns the row under the cursor, if that is one of a view's features.
func (f *fitScreen) feature() (worker.Feature, bool) {
	row, found := f.lists[f.side].Current()
	return worker.Feature{View: f.side, Column: row.Column}, found && row.Role != features.Covariate
}

func (f *fitScreen) ask(_ state, r *worker.Request) {
	if feature, found := f.feature(); found && f.detail {
		r.Also, r.Feature = []worker.Job{worker.Correlate}, feature
	}
}

func (f *fitScreen) update(s state, msg tea.Msg, size area) action {
	l := f.layOut(s, size)
	switch msg := msg.(type) {
	case changedMsg:
		f.follow(s, size)
	case shownMsg:
		f.replay, f.finding = nil, nil
		f.controls.release()
	case *replay:
		if msg == f.replay {
			return f.play(msg.fit, msg.iteration+1)
		}
	case tea.MouseMsg:
		return f.mouse(s, msg, l)
	case tea.KeyMsg:
		return f.press(s, msg, l)
	}
	return nil
}

func (f *fitScreen) press(s state, msg tea.KeyMsg, l fitLayout) action {
	switch {
	case f.controls.prompt != nil:
		return f.controls.press(s, msg)
	case f.finding != nil:
		f.find(msg)
	case key.Matches(msg, keys.replay) && f.replay != nil:
		f.replay = nil
	case key.Matches(msg, keys.replay) && s.shown != nil && !f.detail:
		return f.play(s.shown.Fit, 0)
	case key.Matches(msg, keys.lists):
		if len(f.lists) == 2 {
			f.side = engine.View(keyIndex(msg, keys.lists))
		}
		f.inList = true
	case key.Matches(msg, keys.filter):
		f.inList, f.detail = true, false
		f.finding = newPrompt(f.lists[f.side].Filter(), fmt.Sprintf("Type part of a name. It finds any feature of %s, selected or not.", s.viewName(f.side)))
	case key.Matches(msg, keys.sort):
		var order string
		for _, list := range f.lists {
			order = list.Sort()
		}
		return tell("Sorted by %s.", order)
	case f.inList:
		return f.pressInList(s, msg, l.lists[f.side].height-4)
	case direction(msg, keys.vertical) > 0 && f.controls.onLast():
		f.inList = true
	default:
		return f.controls.press(s, msg)
	}
	return nil
}

// find narrows the list as a name is typed.
func (f *fitScreen) find(msg tea.KeyMsg) {
	switch list := f.lists[f.side]; {
	case key.Matches(msg, keys.enter):
		f.finding = nil
	case key.Matches(msg, keys.back):
		f.finding = nil
		list.SetFilter("")
	default:
		f.finding.edit(msg)
		list.SetFilter(f.finding.text())
	}
}

// follow scrolls to the list of the chosen view, and brings them all up to date.
func (f *fitScreen) follow(s state, size area) {
	if v := f.controls.settings[f.controls.focus].view; !f.inList && v != noView && len(f.lists) > 2 {
		f.side = v
	}
	f.firstList = f.firstInSight(size.width)
	if s.shown == nil {
		return
	}
	for v, list := range f.lists {
		list.Set(features.Content{Fit: s.shown.Fit, Blend: s.shown.Combination, Previous: s.previous, Stability: s.now().Stability}, f.focuses(v))
	}
	if _, found := f.feature(); !found {
		f.detail = false
	}
	if f.replay != nil && f.replay.fit != s.shown.Fit {
		f.replay = nil
	}
}

// play shows an iteration, and then the next. A long fit goes faster, to take about as long.
func (f *fitScreen) play(fit *engine.Fit, iteration int) action {
	const slowest, fastest, whole = 600 * time.Millisecond, 30 * time.Millisecond, 8 * time.Second
	if iteration > len(fit.Trace) {
		f.replay = nil
		return nil
	}
	next := &replay{fit, iteration}
	f.replay = next
	return runCommand(tea.Tick(max(min(whole/time.Duration(len(fit.Trace)+1), slowest), fastest), func(time.Time) tea.Msg { return next }))
}

func (f *fitScreen) pressInList(s state, msg tea.KeyMsg, page int) action {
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
		f.side = engine.View(max(min(int(f.side)+input.Direction(msg), len(f.lists)-1), 0))
	case key.Matches(msg, keys.enter):
		f.detail = !f.detail
	case key.Matches(msg, keys.pin) && isFeature:
		return toggle(s, feature, pinned)
	case key.Matches(msg, keys.leaveOut) && isFeature:
		return toggle(s, feature, leftOut)
	default:
		moved := list.Move(scrolled(msg, page))
		f.inList = moved || direction(msg, keys.vertical) >= 0 || f.detail
	}
	return nil
}

func (f *fitScreen) mouse(s state, msg tea.MouseMsg, l fitLayout) action {
	if f.detail {
		f.lists[f.side].Move(input.Wheel(msg))
		return nil
	}
	f.finding = nil
	if f.controls.takes(msg, l.controls) {
		f.inList = false
		return f.controls.mouse(s, msg, l.controls)
	}
	f.controls.release()
	for v, box := range l.lists {
		if !box.holds(msg) || !input.Clicked(msg) && input.Wheel(msg) == 0 {
			continue
		}
		focused := f.focuses(v)
		f.inList, f.side = true, engine.View(v)
		f.lists[v].Move(input.Wheel(msg))
		if input.Clicked(msg) {
			again := f.lists[v].Click(msg.Y - box.y)
			f.detail = again && focused
		}
	}
	return nil
}

// marks returns the tags' marks in one view, by column.
func marks(s state, v engine.View) map[int]string {
	marks := map[int]string{}
	for feature, tag := range s.tags {
		if feature.View == v {
			marks[feature.Column] = tag.mark
		}
	}
	return marks
}

func (f *fitScreen) view(s state, theme *themes.Theme, size area) string {
	if feature, _ := f.feature(); f.detail {
		return featureDetail(s, theme, size, feature)
	}
	l, replayed := f.layOut(s, size), -1
	if f.replay != nil {
		replayed = f.replay.iteration
	}
	controls, bottom := f.controls.view(s, theme, l.controls, !f.inList), ""
	if l.plots.height > 0 {
		bottom = layout.Row(performanceTable(s, theme, l.table), panels{}.view(s, theme, l.plots))
	} else if l.table.height > 0 {
		controls = layout.Column(controls, performanceTable(s, theme, l.table))
	}
	return layout.Column(layout.Row(controls, convergence(s, theme, l.curves, replayed)),
		f.listsView(s, theme, l.lists), adviceLines(s, theme, l.advice), bottom)
}

func (f *fitScreen) listsView(s state, theme *themes.Theme, boxes []area) string {
	var blocks []string
	for v, box := range boxes {
		if box.width == 0 {
			continue
		}
		look := features.Look{Focused: f.focuses(v), Stale: s.greyed(), Marks: marks(s, engine.View(v))}
		if beyond := len(boxes) - 1 - v; look.Focused && f.finding != nil {
			look.Prompt = theme.Accent.Render("/") + f.finding.view(theme, box.width-6)
		} else if feature, found := f.feature(); look.Focused && found && standInWords(s, feature) != "" && f.lists[v].Filter() == "" {
			look.Prompt = "stand-ins: " + standInWords(s, feature)
		} else if beyond > 0 && boxes[v+1].width == 0 {
			look.Prompt = theme.Accent.Render(words.Count(beyond, "more view") + " " + theme.Glyphs.Right)
		}
		blocks = append(blocks, f.lists[v].View(theme, box.width, box.height, look))
	}
	return layout.Row(blocks...)
}
