// Package fit is the first screen: what the model picks, and what each slider does.
package fit

import (
	"cmp"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/screen"
)

// Screen is the sliders, the curves, the objective and a list of features for each view.
type Screen struct {
	opened   *screen.Opened // that the controls and lists were made for
	controls controls
	lists    []*features.List
	finding  *screen.Prompt // part of a name being typed, or nil
	// The focus is on the sliders, unless inList puts it on the list of that view.
	inList bool
	side   engine.View
	// firstList is the leftmost in sight.
	firstList engine.View
	// browsing is set from choosing a slider until anything else is done.
	browsing bool
	scores   scores
	detail   bool // the feature under the cursor fills the screen

	// seen is the latest fit that the history has, and listed what the lists were made from.
	seen    *worker.Fitted
	listed  features.Content
	history history
	change  change
	// settled is the choice on screen, once it has a fit, and its figures so far.
	settled change

	playing     *playback // nil unless iterations are being played
	playbackOff bool
	coldWanted  bool
	// movedAt is when a slider last moved, and hurried is set if it had only just moved before.
	movedAt time.Time
	hurried bool
}

// New returns the screen.
func New() *Screen { return &Screen{} }

var (
	sliderKeys = []screen.Key{
		screen.Choose.Saying("choose", "choose a slider; below the last are the lists"),
		screen.Adjust.Saying("adjust", "move it, by a big step with shift; or click, drag or use the wheel"),
		screen.More.Saying("", "more sliders: the ridge, t, exchanges and playback"),
		screen.Enter.Saying("", "type its value"),
		screen.Auto.Saying("", "back to its automatic value"),
		screen.Restart.Saying("", "watch a fit from scratch, slowly"),
		markKey.Saying("", markKey.Long), panesKey.Saying("", panesKey.Long), findKey.Saying("", findKey.Long),
	}
	panesKey = screen.NextPart.Saying("pane", "go to the pane before or after: the sliders, or a view's list")
	findKey  = screen.Find.Saying("find", "find features by name in every view, selected or not")
	listKeys = []screen.Key{
		screen.Enter.Saying("detail", "its values against the outcome, and the features most like it"), screen.Pin, screen.LeaveOut,
		screen.Sort.Saying("sort", "sort by effect, sign, stability, name or file order"), findKey,
		screen.Back.Saying("back", "end the search, or go back to the sliders"), screen.Choose.Saying("", "choose a feature"), panesKey, markKey,
	}
	detailKeys = []screen.Key{screen.Choose.Saying("next feature", "the feature before or after"), screen.Pin, screen.LeaveOut, screen.Back}
)

// Keys implements screen.Screen.
func (f *Screen) Keys(screen.State) []screen.Key {
	switch {
	case f.detail:
		return detailKeys
	case f.inList:
		return listKeys
	}
	return sliderKeys
}

// Terms implements screen.Screen.
func (f *Screen) Terms(s screen.State) (terms []screen.Term) {
	for _, g := range slices.Concat(f.controls.main, f.controls.more) {
		terms = append(terms, screen.Term{Name: strings.TrimSpace(g.symbol + " " + g.name), Meaning: g.meaning})
	}
	return append(terms, []screen.Term{
		{Name: "f", Meaning: "The objective, which each fit makes as small as it can. Its curve runs on through time, with a dashed break where a slider changed f itself."},
		{Name: "gradient", Meaning: "The slope of f along the selected features. A fit has converged once that is below tol, the tolerance."},
		{Name: "Newton", Meaning: "A step that uses f's curvature too, and so gets there in far fewer."},
		{Name: "threshold", Meaning: "Each iteration keeps a view's largest coefficients, and sets those below this line to 0."},
		{Name: cmp.Or(s.Study.Data.Outcome.Family.RatioName(), "effect"), Meaning: "On the combined score: /SD for one standard deviation, /unit for one of a covariate's own units, and otherwise a 0/1 term against its reference."},
		{Name: "stable", Meaning: "The share of half-samples that select it; grey if luck reaches as much, as it does for the best feature when the outcome is shuffled."},
		{Name: "+ −", Meaning: "Has just entered, or just left."},
		{Name: "▪ ✗", Meaning: "Pinned, or left out."},
		{Name: "measured", Meaning: "A view marked with * as all that new samples will have. The others are its teachers, through c."},
		{Name: "✓", Meaning: "A true feature of a simulated study."},
	}...)
}

// Prompt implements screen.Prompter.
func (f *Screen) Prompt() *screen.Prompt { return cmp.Or(f.finding, f.controls.prompt) }

// Chosen is the feature under the cursor, or nil if that is on a covariate or there is none.
func (f *Screen) Chosen(s screen.State) *worker.Feature {
	if f.opened != s.Opened {
		return nil
	}
	row, found := f.lists[f.side].Current()
	if !found || row.Role == features.Covariate {
		return nil
	}
	return &worker.Feature{View: f.side, Column: row.Column}
}

func (f *Screen) focuses(list int) bool { return f.inList && f.side == engine.View(list) }

// Ask implements screen.Screen.
func (f *Screen) Ask(s screen.State, r *worker.Request) {
	if feature := f.Chosen(s); feature != nil && f.detail {
		r.Also, r.Feature = append(r.Also, worker.Correlate), *feature
	}
	if f.coldWanted {
		coldJob.Ask(r, nil)
	}
}

// Update implements screen.Screen.
func (f *Screen) Update(s screen.State, msg tea.Msg, size screen.Area) (action screen.Action) {
	if f.opened != s.Opened {
		f.open(s.Opened)
	}
	switch msg := msg.(type) {
	case screen.Changed:
		return f.follow(s, size)
	case screen.Shown:
		f.playing, f.finding, f.coldWanted, f.browsing = nil, nil, false, false
		f.controls.release()
	case *playback:
		if msg == f.playing {
			f.playing = msg.next()
			return f.playing.wait()
		}
	case tea.MouseMsg:
		action = f.mouse(s, msg, f.layOut(size, 1))
		f.browsing = f.browsing && action == nil
	case tea.KeyMsg:
		action = f.press(s, msg, size)
		f.browsing = screen.Choose.Is(msg) || screen.More.Is(msg)
	}
	if _, moved := action.(screen.ChangeSettings); moved {
		f.hurried, f.movedAt = time.Since(f.movedAt) < repeatGap, time.Now()
	}
	return action
}

// open starts afresh on a study.
func (f *Screen) open(o *screen.Opened) {
	*f = Screen{opened: o, playbackOff: f.playbackOff}
	f.controls.main, f.controls.more = settingsOf(o)
	f.controls.more = append(f.controls.more, playbackSetting(&f.playbackOff))
	for _, v := range o.Views() {
		f.lists = append(f.lists, features.New(o.Study, v, o.ViewSymbol(v), o.Indexes[v]))
	}
}

func (f *Screen) press(s screen.State, msg tea.KeyMsg, size screen.Area) screen.Action {
	switch {
	case f.controls.prompt != nil:
		return f.controls.press(s, msg)
	case f.finding != nil:
		f.find(msg)
	case screen.Find.Is(msg):
		f.inList, f.detail = true, false
		f.finding = screen.NewPrompt(f.lists[f.side].Filter(), "Type part of a name. It finds features of every view, selected or not.")
	case screen.NextPart.Is(msg):
		f.movePane(screen.NextPart.Direction(msg))
	case markKey.Is(msg) && f.inList:
		return mark(s, f.side)
	case markKey.Is(msg):
		return mark(s, f.controls.chosen().view)
	case f.inList:
		return f.pressInList(s, msg, size.Height/3)
	case screen.More.Is(msg):
		f.controls.toggleMore()
	case screen.Restart.Is(msg) && s.BeyondSliders():
		return screen.Tell("No single fit from scratch gives this model. Move a slider first.")
	case screen.Restart.Is(msg):
		f.coldWanted, f.playing = f.playing == nil || !f.playing.cold, nil
	case screen.Choose.Direction(msg) > 0 && f.controls.onLast():
		f.inList = true
	default:
		return f.controls.press(s, msg)
	}
	return nil
}

// movePane goes round the sliders and the lists.
func (f *Screen) movePane(steps int) {
	pane, panes := 0, len(f.lists)+1
	if f.inList {
		pane = int(f.side) + 1
	}
	pane = (pane + panes + steps) % panes
	f.inList, f.side, f.detail = pane > 0, engine.View(max(pane-1, 0)), false
}

// find narrows the lists as a name is typed, and goes to one that has a match.
func (f *Screen) find(msg tea.KeyMsg) {
	switch {
	case screen.Enter.Is(msg):
		f.finding = nil
	case screen.Back.Is(msg):
		f.finding = nil
		f.filter("")
	default:
		f.finding.Edit(msg)
		f.filter(f.finding.Text())
	}
	if v := slices.IndexFunc(f.lists, func(l *features.List) bool { return l.Len() > 0 }); v >= 0 && f.lists[f.side].Len() == 0 {
		f.side = engine.View(v)
	}
}

func (f *Screen) filter(text string) {
	for _, list := range f.lists {
		list.SetFilter(text)
	}
}

func (f *Screen) pressInList(s screen.State, msg tea.KeyMsg, page int) screen.Action {
	switch list, feature := f.lists[f.side], f.Chosen(s); {
	case screen.Back.Is(msg) && f.detail:
		f.detail = false
	case screen.Back.Is(msg) && list.Filter() != "":
		f.filter("")
	case screen.Back.Is(msg):
		f.inList = false
	case screen.Adjust.Is(msg): // the lists stand side by side, so the arrows are tried
		f.side = engine.View(max(min(int(f.side)+input.Direction(msg), len(f.lists)-1), 0))
	case screen.Enter.Is(msg):
		f.detail = !f.detail
	case screen.Sort.Is(msg):
		var order string
		for _, list := range f.lists {
			order = list.Sort()
		}
		return screen.Tell("Sorted by %s.", order)
	case screen.Pin.Is(msg) && feature != nil:
		return screen.Toggle(s, *feature, screen.Pinned)
	case screen.LeaveOut.Is(msg) && feature != nil:
		return screen.Toggle(s, *feature, screen.LeftOut)
	default:
		moved := list.Move(screen.Scrolled(msg, page))
		f.inList = moved || screen.Choose.Direction(msg) >= 0 || f.detail
	}
	return nil
}

func (f *Screen) mouse(s screen.State, msg tea.MouseMsg, p places) screen.Action {
	if f.detail {
		f.lists[f.side].Move(input.Wheel(msg))
		return nil
	}
	f.finding = nil
	if f.controls.takes(msg, p.controls) {
		f.inList = false
		return f.controls.mouse(s, msg, p.controls)
	}
	f.controls.release()
	for v, box := range p.lists {
		if !box.Holds(msg) || !input.Clicked(msg) && input.Wheel(msg) == 0 {
			continue
		}
		focused := f.focuses(v)
		f.inList, f.side = true, engine.View(v)
		f.lists[v].Move(input.Wheel(msg))
		if input.Clicked(msg) {
			again := f.lists[v].Click(msg.Y - box.Y)
			f.detail = again && focused
		}
	}
	return nil
}
