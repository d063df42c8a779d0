package signals

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// signalPlaces is the Signals screen's boxes. A narrow terminal has no curve and no facts.
type signalPlaces struct {
	rate, list, detail, curve, facts screen.Area
	cautions                         []string // wrapped, to go under the slider where there is no box of facts
}

func placeSignals(size screen.Area, found report.Signals) (p signalPlaces) {
	const rateHeight, detailHeight, roomForSide, factsHeight = 4, 5, 130, 14
	if size.Width >= roomForSide {
		var side screen.Area
		size, side = size.CutLeft(size.Width * 65 / 100)
		p.curve, p.facts = side.CutTop(side.Height - min(factsHeight, side.Height*6/10))
	} else if found.Posterior != nil {
		for _, caution := range found.Cautions() {
			p.cautions = append(p.cautions, layout.Wrap(caution, size.Width-len("|  !  |"))...)
		}
		if most := size.Height / 5; len(p.cautions) > most {
			p.cautions = append(p.cautions[:most-1], "… a wider terminal, or the report, has the rest")
		}
	}
	p.rate, size = size.CutTop(rateHeight + len(p.cautions))
	p.list, p.detail = size.CutTop(size.Height - detailHeight)
	return p
}

func (c *signalsScreen) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	found := c.found(s)
	places, rows := placeSignals(size, found), signalRows(found.Selection)
	c.cursor = max(min(c.cursor, len(rows)-1), 0)
	main := layout.Column(c.rateView(s, theme, places, found), c.listView(s, theme, places.list, found, rows), c.detailView(s, theme, places.detail, rows))
	if places.facts.Width == 0 {
		return main
	}
	return layout.Row(main, layout.Column(c.curveView(s, theme, places.curve), signalFacts(theme, places.facts, found)))
}

func (c *signalsScreen) rateView(s screen.State, theme *themes.Theme, places signalPlaces, found report.Signals) string {
	frame, headline := layout.Box{Title: "Which features are real"}, ""
	if c.adjusted {
		frame.Note = "beyond the pinned features"
	}
	switch {
	case c.finished(s):
		headline = theme.Strong.Render(found.Headline())
	case found.Posterior != nil:
		headline = theme.Muted.Render("So far: " + found.Headline())
	}
	lines, mark := []string{c.rate.View(theme, places.rate.Width-2, true), "  " + headline}, theme.Glyphs.Warning
	for _, line := range places.cautions {
		lines, mark = append(lines, theme.Warning.Render("  "+mark+" "+line)), " "
	}
	return places.rate.Lines(theme, frame, lines)
}

func (c *signalsScreen) listView(s screen.State, theme *themes.Theme, box screen.Area, found report.Signals, rows []signalRow) string {
	frame := layout.Box{Title: "Signals"}
	switch err := signalsJob.Status(s.Latest).Err; {
	case err != nil:
		return box.Message(theme, frame, theme.Bad.Render(screen.OneLine(err.Error())))
	case found.Posterior == nil:
		return box.Message(theme, frame, s.WhyMissing(theme, signalsJob.Activity, signalsJob.Status(s.Now())))
	case len(rows) == 0:
		return box.Message(theme, frame, theme.Muted.Render("No feature entered any model."))
	}
	order, room := signalLines(rows), box.Height-3
	at := slices.Index(order, c.cursor)
	c.top = max(min(c.top, at-1, len(order)-room), at-room+1, 0)
	table := newSignalTable(s, theme, box.Width-2, rows)
	table.terms = c.answer(s).terms
	lines := []string{table.header()}
	for _, k := range order[c.top:min(c.top+room, len(order))] {
		if k == candidatesHeading {
			lines = append(lines, theme.Warning.Render("  Short of this rate: the strongest candidates"))
		} else {
			lines = append(lines, table.line(rows[k], k == c.cursor))
		}
	}
	if below := len(order) - c.top - room; below > 0 {
		frame.Footer = fmt.Sprintf("%s %d more", theme.Glyphs.Down, below)
	}
	if s.Study.View(0).Truth != nil {
		frame.Note = theme.Glyphs.Tick + " true"
	}
	return box.Lines(theme, frame, lines)
}

// signalTable lays out the rows of the list.
type signalTable struct {
	screen.State
	theme                  *themes.Theme
	chanceBar, name, drawn int // widths; drawn is the effect's bar, or the name of its class
	largest                float64
	names                  map[worker.Feature]string
	terms                  map[worker.Feature]effects.Term
}

const signalNumberWidth, chanceWidth, effectWidth, correlationWidth = 5, 6, 11, 7

func newSignalTable(s screen.State, theme *themes.Theme, width int, rows []signalRow) signalTable {
	t := signalTable{State: s, theme: theme}
	longest := 0
	for _, row := range rows {
		longest = max(longest, layout.Width(s.FeatureName(featureOf(row.Member)))+len(" 1 * y"))
		t.largest = max(t.largest, math.Abs(row.Effect[mainEffect(row.Member)]))
	}
	spare := width - signalNumberWidth - 2*chanceWidth - effectWidth - correlationWidth - len("   ")
	t.name = min(max(longest, spare/3), spare*6/10)
	t.chanceBar = (spare - t.name) * 45 / 100
	t.drawn = spare - t.name - t.chanceBar
	names := make([]string, len(rows))
	for k, row := range rows {
		names[k] = theme.Spell(s.FeatureName(featureOf(row.Member)))
	}
	t.names = map[worker.Feature]string{}
	for k, name := range layout.Names(theme, names, t.name-len(" 1 * y")) {
		t.names[featureOf(rows[k].Member)] = name
	}
	return t
}

// mainEffect is the only effect, or that of the class which the feature favours most.
func mainEffect(m signals.Member) int { return slices.Index(m.Effect, slices.Max(m.Effect)) }

func (t signalTable) header() string {
	return t.theme.Muted.Render(layout.Spaces(signalNumberWidth) + layout.Pad("chance", t.chanceBar+chanceWidth) + layout.Pad("  feature", t.name+1) +
		layout.PadLeft("own", chanceWidth) + layout.PadLeft("effect", t.drawn+1+effectWidth) + layout.PadLeft("r", correlationWidth))
}

func (t signalTable) line(row signalRow, chosen bool) string {
	theme, feature := t.theme, featureOf(row.Member)
	pointer, text, bar := " ", theme.Text, theme.Good
	if row.number == 0 {
		text, bar = theme.Muted, theme.Faint
	}
	name := text
	if chosen {
		pointer, name = theme.Accent.Render(theme.Glyphs.Pointer), theme.Cursor
	}
	number, chance, correlation := "", layout.Spaces(t.chanceBar+chanceWidth), bySign(row.Correlation, "", "+")+screen.TwoPlaces(row.Correlation)
	if row.number > 0 && row.lead {
		number = "S" + strconv.Itoa(row.number)
	}
	if row.lead {
		chance, correlation = plot.Bar(theme, bar, row.signal.Probability, t.chanceBar)+layout.PadLeft(text.Render(report.Chance(row.signal.Probability)), chanceWidth), ""
	}
	marks := ""
	if t.ConstraintOn(feature) == screen.Pinned {
		marks += " " + theme.Accent.Render(theme.Glyphs.Pin)
	}
	if slices.Contains(t.Study.View(row.View).Truth, row.Column) {
		marks += " " + theme.Good.Render(theme.Glyphs.Tick)
	}
	label := theme.OfView(row.View).Render(t.ViewSymbol(row.View)) + " " + name.Render(t.names[feature])
	label = layout.Truncate(theme, label, t.name-1-layout.Width(marks)) + marks

	class := mainEffect(row.Member)
	drawn := plot.SignedBar(theme, row.Effect[class], t.largest, t.drawn)
	if len(row.Effect) > 1 {
		drawn = layout.PadLeft(layout.Truncate(theme, text.Render(t.ClassNames()[class]), t.drawn), t.drawn)
	}
	return layout.Pad(pointer+theme.Strong.Render(number), signalNumberWidth) + chance + "  " + layout.Pad(label, t.name-1) +
		layout.PadLeft(text.Render(report.Chance(row.Probability)), chanceWidth) + " " + drawn +
		layout.PadLeft(text.Render(signed(t.terms[feature].Effect()[class]))+theme.Muted.Render(layout.Pad(features.UnitWord(t.terms[feature].Unit), len("/SD"))), effectWidth) +
		layout.PadLeft(theme.Muted.Render(correlation), correlationWidth)
}

// detailView reads the chosen row aloud.
func (c *signalsScreen) detailView(s screen.State, theme *themes.Theme, box screen.Area, rows []signalRow) string {
	frame := layout.Box{Title: "Meaning", Footer: "given the other features; not proof of cause"}
	if len(rows) == 0 {
		return box.Lines(theme, frame, screen.Paragraph(theme.Muted.Render("A signal is a small set of correlated features, at least one of which probably helps to predict the outcome."), box.Width))
	}
	row := rows[c.cursor]
	name, members := s.FeatureName(featureOf(row.Member)), row.signal.Members
	text := fmt.Sprintf("%s (%s) has an effect with a chance of %s.", name, s.Study.View(row.View).Name, report.Chance(row.Probability))
	if len(members) > 1 {
		var views []string
		for _, m := range members {
			if view := s.Study.View(m.View).Name; !slices.Contains(views, view) {
				views = append(views, view)
			}
		}
		text = fmt.Sprintf("At least one of these %d features of %s has an effect with a chance of %s; for %s itself it is %s.",
			len(members), strings.Join(views, " and "), report.Chance(row.signal.Probability), name, report.Chance(row.Probability))
	}
	switch class := mainEffect(row.Member); {
	case len(row.Effect) > 1:
		text += fmt.Sprintf(" Higher values favour %s.", s.ClassNames()[class])
	case s.ClassNames() != nil && !s.Study.Data.Outcome.Family.IsSurvival():
		text += fmt.Sprintf(" %s values favour %s = %s.", bySign(row.Effect[0], "Lower", "Higher"), s.Study.Response, s.ClassNames()[1])
	case s.Study.Data.Outcome.Family.IsSurvival():
		text += fmt.Sprintf(" Higher values go with a %s hazard.", bySign(row.Effect[0], "lower", "higher"))
	default:
		text += fmt.Sprintf(" Higher values go with %s %s.", bySign(row.Effect[0], "lower", "higher"), s.Study.Response)
	}
	term := c.answer(s).terms[featureOf(row.Member)]
	unit := report.DescribeUnit(s.Study, term)
	if term.Unit == effects.Contrast {
		unit = "for " + unit
	}
	text += fmt.Sprintf(" The effect is %s %s.", signed(term.Effect()[mainEffect(row.Member)]), unit)
	if frame.Title = "Signal " + strconv.Itoa(row.number); row.number == 0 {
		frame.Title = "A candidate, not a signal"
	}
	return box.Lines(theme, frame, screen.Paragraph(theme.Text.Render(text), box.Width))
}

func signed(effect float64) string {
	return bySign(effect, "−", "+") + report.Digits(math.Abs(effect), 2)
}

func bySign(value float64, negative, positive string) string {
	if value < 0 {
		return negative
	}
	return positive
}

// curveView shows what a looser rate would add, and how much of that would be false.
func (c *signalsScreen) curveView(s screen.State, theme *themes.Theme, box screen.Area) string {
	frame, answer := layout.Box{Title: "Signals at each rate"}, c.answer(s)
	if answer == nil {
		return box.Lines(theme, frame, nil)
	}
	if !answer.posterior.ChainsAgree() {
		return box.Message(theme, frame, theme.Muted.Render("No rate can be claimed until the chains agree. m samples for longer."))
	}
	all, wrong := plot.Series{Name: "signals", X: errorRates, Style: theme.Accent}, plot.Series{Name: "expected false", X: errorRates, Style: theme.Warning}
	for _, selection := range answer.selections {
		all.Y, wrong.Y = append(all.Y, float64(len(selection.Signals))), append(wrong.Y, selection.ExpectedFalse())
	}
	return box.Chart(theme, frame, plot.Chart{
		X: plot.Axis{Label: "false discovery rate"}, Y: plot.Axis{Integer: true, Include: []float64{0, 1}}, Legend: true,
		Series: []plot.Series{all, wrong}, Rules: []plot.Rule{{Value: c.rate.Value, Vertical: true, Style: theme.Muted}},
	})
}

func signalFacts(theme *themes.Theme, box screen.Area, found report.Signals) string {
	frame := layout.Box{Title: "Sampling"}
	if found.Posterior == nil {
		return box.Lines(theme, frame, nil)
	}
	var facts screen.Section
	for _, caution := range found.Cautions() {
		facts.Entries = append(facts.Entries, screen.Entry{Label: theme.Warning.Render("Caution"), Text: theme.Warning.Render(caution)})
	}
	for _, fact := range found.Facts() {
		facts.Entries = append(facts.Entries, screen.Entry{Label: theme.Muted.Render(fact.Label), Text: theme.Text.Render(fact.Value)})
	}
	return box.Lines(theme, frame, facts.Lines(box.Width - 2)[1:])
}
