package tui

import (
	"reflect"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/slider"
)

var signalKeys = struct{ rate, pinLeads, pin, adjust, more key.Binding }{
	rate:     described(keys.horizontal, "error rate"),
	pinLeads: bind("p", "pin leads", "p"),
	pin:      bind("enter", "pin one", "enter"),
	adjust:   bind("a", "adjust for pins", "a"),
	more:     bind("m", "more draws", "m"),
}

// signalsScreen says which features are probably real.
type signalsScreen struct {
	rate   slider.Model
	effort int
	// adjusted looks for signals beyond the pinned features. Otherwise those are
	// tested with the rest, so that pinning the leads does not make their signals vanish.
	adjusted bool

	cursor, top int // a row of signalRows, and the first line on show
	dragging    bool
}

func newSignalsScreen() *signalsScreen {
	const label = "false discovery rate"
	return &signalsScreen{effort: 1, rate: slider.Model{Label: label, Scale: errorRates, Value: signals.DefaultFDR, LabelWidth: len(label), ValueWidth: 5}}
}

func (*signalsScreen) keys() []key.Binding {
	return []key.Binding{signalKeys.rate, signalKeys.pinLeads, keys.vertical, signalKeys.pin, signalKeys.adjust, signalKeys.more}
}

func (*signalsScreen) help() []key.Binding {
	return []key.Binding{
		described(signalKeys.rate, "allow fewer or more false signals; nothing is sampled again"),
		described(keys.vertical, "choose a feature"),
		described(signalKeys.pinLeads, "pin the lead of every signal in the fit"),
		described(signalKeys.pin, "pin the chosen feature, or free it"),
		described(keys.leaveOut, "leave the chosen feature out, and sample again"),
		described(signalKeys.adjust, "look for signals beyond the pinned features, or test those too"),
		described(signalKeys.more, "sample again with twice the draws"),
	}
}

func (c *signalsScreen) question(s state) signalsQuestion {
	q := signalsQuestion{effort: c.effort}
	for _, v := range s.views() {
		view := s.settings.View(v)
		q.excluded[v] = append([]int(nil), view.Excluded...) // nil if empty, so that equal questions compare equal
		if c.adjusted {
			q.pinned[v] = append([]int(nil), view.Pinned...)
		}
	}
	return q
}

func (c *signalsScreen) ask(s state, r *worker.Request) { signalsJob.Ask(r, c.question(s)) }

// answer returns what is known so far of the present question, or nil.
func (c *signalsScreen) answer(s state) *signalsAnswer {
	a := signalsJob.Result(s.latest)
	if a == nil || !reflect.DeepEqual(a.question, c.question(s)) {
		return nil
	}
	return a
}

func (c *signalsScreen) finished(s state) bool {
	return c.answer(s) != nil && s.latest.Status(signalsJob.Job).Finished
}

// found is the answer at the slider's rate. It has no Posterior until the burn-in is over.
func (c *signalsScreen) found(s state) report.Signals {
	a := c.answer(s)
	if a == nil {
		return report.Signals{}
	}
	return report.Signals{Study: s.study, Posterior: a.posterior, Selection: a.selections[errorRates.Index(c.rate.Value)]}
}

func (c *signalsScreen) tags(s state) map[worker.Feature]tag {
	if !c.finished(s) {
		return nil
	}
	return c.answer(s).tags[errorRates.Index(c.rate.Value)]
}

// addTo gives a report the slider's rate, and the draws if they are those that it would make.
func (c *signalsScreen) addTo(s state, page *report.Page) {
	if c.rate.Value != signals.DefaultFDR {
		page.FDR = c.rate.Value
	}
	if c.finished(s) && c.effort == 1 && !c.adjusted {
		page.Posterior = c.answer(s).posterior
	}
}

// signalRow is one member of a signal or of a candidate.
type signalRow struct {
	signals.Member
	signal signals.Signal
	number int // of the signal, from 1; 0 for a candidate
	lead   bool
}

func signalRows(selection signals.Selection) (rows []signalRow) {
	for k, signal := range slices.Concat(selection.Signals, selection.Candidates) {
		number := k + 1
		if k >= len(selection.Signals) {
			number = 0
		}
		for place, m := range signal.Members {
			rows = append(rows, signalRow{m, signal, number, place == 0})
		}
	}
	return rows
}

func (c *signalsScreen) update(s state, msg tea.Msg, size area) (result action) {
	places, before := placeSignals(size, c.found(s)), signalRows(c.found(s).Selection)
	c.cursor = max(min(c.cursor, len(before)-1), 0)
	switch msg := msg.(type) {
	case tea.KeyMsg:
		c.cursor += scrolled(msg, places.list.height-3)
		result = c.press(s, msg, before)
	case tea.MouseMsg:
		c.mouse(msg, places, before)
	}
	if len(before) == 0 {
		return result
	}
	// The cursor stays with its feature while the slider reorders the list.
	c.cursor = max(min(c.cursor, len(before)-1), 0)
	chosen := featureOf(before[c.cursor].Member)
	if k := slices.IndexFunc(signalRows(c.found(s).Selection), func(r signalRow) bool { return featureOf(r.Member) == chosen }); k >= 0 {
		c.cursor = k
	}
	return result
}

func (c *signalsScreen) press(s state, msg tea.KeyMsg, rows []signalRow) action {
	const mostEffort = 16
	switch {
	case key.Matches(msg, keys.horizontal, keys.coarse):
		c.rate = c.rate.Step(input.Direction(msg), key.Matches(msg, keys.coarse))
	case key.Matches(msg, signalKeys.pinLeads):
		return c.pinLeads(s)
	case key.Matches(msg, signalKeys.pin) && len(rows) > 0:
		return toggle(s, featureOf(rows[c.cursor].Member), pinned)
	case key.Matches(msg, keys.leaveOut) && len(rows) > 0:
		return toggle(s, featureOf(rows[c.cursor].Member), leftOut)
	case key.Matches(msg, signalKeys.adjust):
		c.adjusted = !c.adjusted
		if c.adjusted {
			return tell("Pinned features are now adjusted for, so the signals are those beyond them.")
		}
		return tell("Pinned features are now tested with the rest.")
	case key.Matches(msg, signalKeys.more):
		if c.effort == mostEffort {
			return tell("That is the most here; gpna signals --effort goes further.")
		}
		c.effort *= 2
		return tell("Sampling again, with %d times the usual draws.", c.effort)
	}
	return nil
}

func (c *signalsScreen) pinLeads(s state) action {
	if !c.finished(s) {
		return tell("The leads can be pinned once the sampling has finished.")
	}
	var leads []worker.Feature
	for _, signal := range c.found(s).Selection.Signals {
		leads = append(leads, featureOf(signal.Members[0]))
	}
	if leads == nil {
		return tell("There is no signal at this rate, so there is nothing to pin.")
	}
	return constrain{leads, pinned}
}

func (c *signalsScreen) mouse(msg tea.MouseMsg, places signalPlaces, rows []signalRow) {
	x, width := msg.X-places.rate.x-1, places.rate.width-2
	onSlider := msg.Y == places.rate.y+1 && c.rate.OnTrack(x, width)
	c.dragging = c.dragging && msg.Action == tea.MouseActionMotion || input.Clicked(msg) && onSlider
	switch {
	case c.dragging:
		c.rate = c.rate.Drag(x, width)
	case onSlider:
		c.rate = c.rate.Step(-input.Wheel(msg), false)
	case input.Clicked(msg) && places.list.holds(msg):
		line := c.top + msg.Y - places.list.y - 2
		if lines := signalLines(rows); line >= c.top && line < len(lines) && lines[line] != candidatesHeading {
			c.cursor = lines[line]
		}
	default:
		c.cursor += input.Wheel(msg)
	}
}

// candidatesHeading stands among the rows' numbers for the line that parts the candidates from the signals.
const candidatesHeading = -1

// signalLines returns the row on each line of the list.
func signalLines(rows []signalRow) (lines []int) {
	for k, row := range rows {
		if row.number == 0 && (k == 0 || rows[k-1].number > 0) {
			lines = append(lines, candidatesHeading)
		}
		lines = append(lines, k)
	}
	return lines
}
