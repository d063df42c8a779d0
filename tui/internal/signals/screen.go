// Package signals is the screen that says which features are probably real.
package signals

import (
	"reflect"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

var (
	pinLeadsKey = screen.Key{Label: "P", Short: "pin leads", Long: "pin the lead of every signal in the fit", Names: []string{"P"}}
	adjustKey   = screen.Vary.Saying("beyond pins", "look for signals beyond the pinned features, or test those too")
)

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

// New returns the screen.
func New() screen.Screen {
	const label = "false discovery rate"
	return &signalsScreen{effort: 1, rate: slider.Model{Label: label, Scale: percent{errorRates}, Value: signals.DefaultFDR, LabelWidth: len(label), ValueWidth: 5}}
}

func (*signalsScreen) Keys(screen.State) []screen.Key {
	return []screen.Key{screen.Adjust.Saying("error rate", "allow fewer or more false signals; nothing is sampled again"),
		screen.Choose, screen.Pin, pinLeadsKey, screen.LeaveOut.Saying("", "leave the chosen feature out, and sample again"),
		adjustKey, screen.More.Saying("more draws", "sample again with twice the draws")}
}

func (*signalsScreen) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "signal", Meaning: "A small set of correlated features, at least one of which probably has an effect. Its lead is the likeliest."},
		{Name: "chance", Meaning: "The probability that it has an effect, given the other features. Own is that of the one feature."},
		{Name: "effect", Meaning: "On the score, if it has one: /SD for one standard deviation, and otherwise a 0/1 feature against its reference."},
		{Name: "r", Meaning: "The feature's correlation with its signal's lead."},
	}
}

func (c *signalsScreen) question(s screen.State) signalsQuestion {
	q := signalsQuestion{effort: c.effort}
	for _, v := range s.Views() {
		view := s.Settings.View(v)
		q.excluded[v] = append([]int(nil), view.Excluded...) // nil if empty, so that equal questions compare equal
		if c.adjusted {
			q.pinned[v] = append([]int(nil), view.Pinned...)
		}
	}
	return q
}

func (c *signalsScreen) Ask(s screen.State, r *worker.Request) { signalsJob.Ask(r, c.question(s)) }

// answer returns what is known so far of the present question, or nil.
func (c *signalsScreen) answer(s screen.State) *signalsAnswer {
	a := signalsJob.Result(s.Latest)
	if a == nil || !reflect.DeepEqual(a.question, c.question(s)) {
		return nil
	}
	return a
}

func (c *signalsScreen) finished(s screen.State) bool {
	return c.answer(s) != nil && signalsJob.Status(s.Latest).Finished
}

// found is the answer at the slider's rate. It has no Posterior until the burn-in is over.
func (c *signalsScreen) found(s screen.State) report.Signals {
	a := c.answer(s)
	if a == nil {
		return report.Signals{}
	}
	return report.Signals{Study: s.Study, Posterior: a.posterior, Selection: a.selections[errorRates.Index(c.rate.Value)]}
}

func (c *signalsScreen) Tags(s screen.State) map[worker.Feature]screen.Tag {
	if !c.finished(s) {
		return nil
	}
	return c.answer(s).tags[errorRates.Index(c.rate.Value)]
}

// AddTo gives a report the slider's rate, and the draws if they are those that it would make.
func (c *signalsScreen) AddTo(s screen.State, page *report.Page) {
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

func (c *signalsScreen) Update(s screen.State, msg tea.Msg, size screen.Area) (result screen.Action) {
	places, before := placeSignals(size, c.found(s)), signalRows(c.found(s).Selection)
	c.cursor = max(min(c.cursor, len(before)-1), 0)
	switch msg := msg.(type) {
	case tea.KeyMsg:
		c.cursor += screen.Scrolled(msg, places.list.Height-3)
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

func (c *signalsScreen) press(s screen.State, msg tea.KeyMsg, rows []signalRow) screen.Action {
	const mostEffort = 16
	switch {
	case screen.Adjust.Is(msg) || screen.Leap.Is(msg):
		c.rate = c.rate.Step(input.Direction(msg), screen.Leap.Is(msg))
	case pinLeadsKey.Is(msg):
		return c.pinLeads(s)
	case screen.Pin.Is(msg) && len(rows) > 0:
		return screen.Toggle(s, featureOf(rows[c.cursor].Member), screen.Pinned)
	case screen.LeaveOut.Is(msg) && len(rows) > 0:
		return screen.Toggle(s, featureOf(rows[c.cursor].Member), screen.LeftOut)
	case adjustKey.Is(msg):
		c.adjusted = !c.adjusted
		if c.adjusted {
			return screen.Tell("Pinned features are now adjusted for, so the signals are those beyond them.")
		}
		return screen.Tell("Pinned features are now tested with the rest.")
	case screen.More.Is(msg):
		if c.effort == mostEffort {
			return screen.Tell("That is the most here; gpna signals --effort goes further.")
		}
		c.effort *= 2
		return screen.Tell("Sampling again, with %d times the usual draws.", c.effort)
	}
	return nil
}

func (c *signalsScreen) pinLeads(s screen.State) screen.Action {
	if !c.finished(s) {
		return screen.Tell("The leads can be pinned once the sampling has finished.")
	}
	var leads []worker.Feature
	for _, signal := range c.found(s).Selection.Signals {
		leads = append(leads, featureOf(signal.Members[0]))
	}
	if leads == nil {
		return screen.Tell("There is no signal at this rate, so there is nothing to pin.")
	}
	return screen.Constrain{Features: leads, To: screen.Pinned}
}

func (c *signalsScreen) mouse(msg tea.MouseMsg, places signalPlaces, rows []signalRow) {
	x, width := msg.X-places.rate.X-1, places.rate.Width-2
	onSlider := msg.Y == places.rate.Y+1 && c.rate.OnTrack(x, width)
	c.dragging = c.dragging && msg.Action == tea.MouseActionMotion || input.Clicked(msg) && onSlider
	switch {
	case c.dragging:
		c.rate = c.rate.Drag(x, width)
	case onSlider:
		c.rate = c.rate.Step(-input.Wheel(msg), false)
	case input.Clicked(msg) && places.list.Holds(msg):
		line := c.top + msg.Y - places.list.Y - 2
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
