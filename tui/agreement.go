package tui

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// agreementScreen sets the views' scores against each other, and against the outcome.
type agreementScreen struct {
	controls
	panels
	manyPairs, manyClasses bool
}

func newAgreementScreen(o *opened) *agreementScreen {
	return &agreementScreen{controls: newControls(o), manyPairs: o.study.NumViews() > 2, manyClasses: o.study.Data.Outcome.Columns() > 1}
}

func (*agreementScreen) ask(state, *worker.Request) {}

func (a *agreementScreen) keys() []key.Binding {
	other := "training"
	if a.training {
		other = "held out"
	}
	bindings := []key.Binding{keys.vertical, keys.horizontal, described(keys.heldOut, other)}
	if a.manyPairs {
		bindings = append(bindings, keys.pair)
	}
	if a.manyClasses {
		bindings = append(bindings, keys.class)
	}
	return append(bindings, keys.screen, keys.write, keys.enter)
}

func (*agreementScreen) help() []key.Binding {
	return []key.Binding{
		described(keys.heldOut, "show held-out or training predictions"),
		described(keys.pair, "plot the next pair of views"),
		described(keys.class, "plot the scores for the next class"),
	}
}

type agreementLayout struct{ controls, table, plots, advice area }

func layOutAgreement(s state, size area) (l agreementLayout) {
	size, l.advice = size.cutTop(size.height - min(adviceHeight(s, size.width), 1))
	views := s.study.NumViews()
	height := max(min(size.height*34/100, 13), controlsHeight, min(views+6, size.height-max(views+2, 10)))
	top, plots := size.cutTop(height)
	l.controls, l.table = top.cutLeft(min(max(controlsWidth(s.opened, size), size.width/2), size.width-performanceWidth))
	l.plots = plots
	return l
}

func (a *agreementScreen) update(s state, msg tea.Msg, size area) action {
	switch msg := msg.(type) {
	case shownMsg:
		a.release()
	case tea.MouseMsg:
		return a.mouse(s, msg, layOutAgreement(s, size).controls)
	case tea.KeyMsg:
		switch {
		case a.prompt != nil || !key.Matches(msg, keys.heldOut, keys.pair, keys.class):
			return a.press(s, msg)
		case key.Matches(msg, keys.heldOut):
			a.training, a.scatterWanted = !a.training, false
		case key.Matches(msg, keys.pair):
			a.pair, a.scatterWanted = a.pair+1, true
		default:
			a.class, a.scatterWanted = (a.class+1)%s.study.Data.Outcome.Columns(), true
		}
	}
	return nil
}

func (a *agreementScreen) view(s state, theme *themes.Theme, size area) string {
	l := layOutAgreement(s, size)
	return layout.Column(
		layout.Row(a.controls.view(s, theme, l.controls, true), performanceTable(s, theme, l.table)),
		a.panels.view(s, theme, l.plots), adviceLines(s, theme, l.advice))
}

// panels is a row of boxes: every pair's agreement, one pair's scores, the
// family's plot of the predictions, and the confusion of several classes.
type panels struct {
	training    bool
	pair, class int // of the scatter; the pair counts round and round
	// scatterWanted keeps the scatter, where not every box has room.
	scatterWanted bool
}

func (p panels) view(s state, theme *themes.Theme, size area) string {
	const leastWidth = 24
	var pair metrics.Pair
	pairs := pairsInUse(s)
	if len(pairs) > 0 {
		pair = pairs[p.pair%len(pairs)]
	}
	var blocks []string
	if s.study.NumViews() > 2 && pairTableWidth(s.opened)+leastWidth <= size.width {
		var table area
		table, size = size.cutLeft(pairTableWidth(s.opened))
		blocks = append(blocks, pairTable(s, theme, table, pair))
	}

	boxes := []func(area) string{
		func(box area) string {
			switch {
			case s.shown == nil:
				return box.message(theme, layout.Box{Title: "Agreement"}, s.whyMissing(theme, worker.Fit))
			case len(pairs) == 0:
				return box.message(theme, layout.Box{Title: "Agreement"}, theme.Muted.Render("Agreement needs two views, and this fit has one."))
			}
			return pairScatter(s, theme, box, pair, p.class)
		},
		func(box area) string { return predictionPlot(s, theme, box, !p.training) },
	}
	if s.study.Data.Outcome.Columns() > 1 {
		boxes = append(boxes, func(box area) string { return confusionBox(s, theme, box, !p.training) })
	}
	room := max(size.width/leastWidth, 1)
	if s.study.NumViews() == 1 || room < len(boxes) && !p.scatterWanted {
		boxes = boxes[1:]
	}
	boxes = boxes[:min(len(boxes), room)]
	for k, box := range size.columns(len(boxes)) {
		blocks = append(blocks, boxes[k](box))
	}
	return layout.Row(blocks...)
}
