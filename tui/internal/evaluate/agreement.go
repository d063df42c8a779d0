package evaluate

import (
	"fmt"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// agreementPart sets the views' scores against each other, and shows what c does to the held-out loss.
type agreementPart struct {
	pair, class int // of the scatter; they count round and round
}

func (*agreementPart) Keys(s screen.State) []screen.Key {
	keys := []screen.Key{screen.Adjust.Saying("c", "pull the views together, or let them go")}
	if s.Study.NumViews() > 2 {
		keys = append(keys, screen.Vary.Saying("pair", "plot the next pair of views"))
	}
	if s.Study.Data.Outcome.Columns() > 1 {
		keys = append(keys, screen.Choose.Saying("class", "plot the scores for another class"))
	}
	return keys
}

func (*agreementPart) Terms(screen.State) []screen.Term {
	return []screen.Term{{Name: "loss over c", Meaning: "From the full search, at its best sizes and ridge for views that are fitted apart. Lower is better."}}
}

func (*agreementPart) Ask(s screen.State, r *worker.Request) {
	if s.Study.NumViews() > 1 {
		r.Also = append(r.Also, worker.Tune)
	}
}

func agreementSlider(s screen.State) slider.Model {
	const label = "c  agreement"
	return slider.Model{Label: label, LabelWidth: len(label), ValueWidth: len("0.005 auto "), Scale: s.AgreementScale(),
		Value: s.Settings.Agreement.Value, Auto: !s.Settings.Agreement.Manual}
}

func (a *agreementPart) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	classes := s.Study.Data.Outcome.Columns()
	if a.class = (a.class + classes + screen.Choose.Direction(msg)) % classes; screen.Vary.Is(msg) {
		a.pair++
	}
	if steps := screen.Adjust.Direction(msg) + screen.Leap.Direction(msg); steps != 0 && s.Study.NumViews() > 1 {
		s.Settings.Agreement = engine.Fixed(agreementSlider(s).Step(steps, screen.Leap.Is(msg)).Value)
		return screen.ChangeSettings{To: s.Settings}
	}
	return nil
}

func (a *agreementPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	pairs := pairsInUse(s)
	switch frame := (layout.Box{Title: "Agreement"}); {
	case s.Shown == nil:
		return size.Message(theme, frame, s.Awaiting(theme, worker.Fit))
	case len(pairs) == 0: // the nearest thing to show
		note, rest := size.CutTop(1)
		return layout.Column(layout.Cell(theme, theme.Muted.Render(" This model has one view, so here is how that agrees with the outcome."), note.Width),
			predictionPlot(s, theme, rest, true))
	}
	pair := pairs[a.pair%len(pairs)]
	scatter, side := size.CutLeft(size.Width - max(size.Width*45/100, min(pairTableWidth(s.Opened), size.Width*2/3)))
	control, side := side.CutTop(3)
	blocks := []string{control.Lines(theme, layout.Box{}, []string{agreementSlider(s).View(theme, control.Width-2, true)})}
	if views := s.Study.NumViews(); views > 2 {
		var table screen.Area
		table, side = side.CutTop(views + 2)
		blocks = append(blocks, pairTable(s, theme, table, pair))
	}
	return layout.Row(pairScatter(s, theme, scatter, pair, a.class), layout.Column(append(blocks, agreementCurve(s, theme, side))...))
}

// agreementCurve draws the search's held-out loss over c, as the report does.
func agreementCurve(s screen.State, theme *themes.Theme, box screen.Area) string {
	frame, t := layout.Box{Title: "Held-out loss over c"}, searchOf(s)
	if t == nil || !t.Finished() && len(t.Curve) < 2 {
		return box.Message(theme, frame, s.Awaiting(theme, worker.Tune))
	}
	if len(t.Curve) < 2 {
		return box.Message(theme, frame, theme.Muted.Render("The search kept one view, so it had no c to try."))
	}
	var c, loss []float64
	for _, candidate := range t.Curve {
		c, loss = append(c, candidate.Settings.Agreement.Value), append(loss, candidate.Loss)
	}
	frame.Note, frame.Footer = t.Measure.Label, "at "+describe(t.Curve[0].Settings)
	return box.Chart(theme, frame, plot.Chart{X: agreementAxis(c), Series: []plot.Series{
		{X: c, Y: loss, Style: theme.Accent}, {X: c, Y: loss, Style: theme.Accent, Kind: plot.Scatter, Marker: theme.Glyphs.Gradient}}})
}

// describe gives the sizes and the ridge.
func describe(s engine.Settings) string {
	var sizes []string
	for _, v := range engine.EachView(s.NumViews()) {
		sizes = append(sizes, strconv.Itoa(s.View(v).Size))
	}
	return fmt.Sprintf("sizes %s, ridge %.2g", strings.Join(sizes, "+"), s.Ridge.Value)
}
