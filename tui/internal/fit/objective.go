package fit

import (
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// termKind is one kind of part of f.
type termKind int

const (
	noTerm termKind = iota
	lossTerm
	jointTerm
	disagreementTerm
	ridgeTerm
)

// term is one part of f, in words.
type term struct {
	name   string
	value  float64
	chosen bool // the chosen slider acts on it
}

// objectiveLine writes f out as the sum of its terms, as fully as width allows. The chosen slider's term stands out.
func objectiveLine(s screen.State, theme *themes.Theme, frame worker.Frame, chosen setting, width int) string {
	if s.Taught() {
		return layout.Cell(theme, theme.Muted.Render(" This panel came from the whole search, not from these sliders alone."), width)
	}
	if frame.Terms.Losses == nil || frame.Fit.Stop == engine.Averaged {
		return layout.Spaces(width)
	}
	total := frame.Terms.Total()
	write := func(terms []term, digits int) string {
		// The terms have the decimals of f, so that they can be seen to add up.
		places := max(digits-1-int(math.Floor(math.Log10(max(total, 1e-9)))), 0)
		if 1 <= total && total < 10 { // its terms are still below 1
			places++
		}
		number := func(value float64) string {
			if places > 5 || total >= 1e6 {
				return plot.Digits(value, digits)
			}
			return strconv.FormatFloat(value, 'f', places, 64)
		}
		parts := make([]string, len(terms))
		for k, t := range terms {
			label := strings.TrimPrefix(t.name+" ", " ")
			if parts[k] = s.Faded(theme, theme.Muted).Render(label) + s.Faded(theme, theme.Text).Render(number(t.value)); t.chosen {
				parts[k] = theme.Cursor.Render(label + number(t.value))
			}
		}
		return " " + s.Faded(theme, theme.Strong).Render("f "+number(total)) + theme.Muted.Render(" = ") + strings.Join(parts, theme.Muted.Render(" + "))
	}
	named := func(v engine.View) string { return strings.Replace(s.ViewName(v)+"'s loss", "s's loss", "s' loss", 1) }
	short := func(v engine.View) string { return viewLabel(s.Opened, v) + "'s loss" }
	shortest := func(v engine.View) string { return "loss " + s.ViewSymbol(v) }
	// The lists below are in the same order.
	inTurn := func(v engine.View) string {
		if v == screen.ViewsInUse(frame.Fit.Settings)[0] {
			return "losses"
		}
		return ""
	}
	for _, form := range []struct {
		name   func(engine.View) string
		pooled bool
		digits int
	}{{named, false, 3}, {short, false, 3}, {short, false, 2}, {inTurn, false, 3}, {inTurn, false, 2}, {named, true, 2}, {shortest, true, 2}} {
		if line := write(termsOf(frame, chosen, form.name, form.pooled), form.digits); layout.Width(line) <= width {
			return layout.Pad(line, width)
		}
	}
	return layout.Cell(theme, write(termsOf(frame, setting{view: noView, term: chosen.term}, shortest, true), 2), width)
}

// termsOf lists the parts of f. Pooled sums the losses of all the views but the chosen slider's.
func termsOf(frame worker.Frame, chosen setting, name func(engine.View) string, pooled bool) (terms []term) {
	settings, values := frame.Fit.Settings, frame.Terms
	views, others := screen.ViewsInUse(settings), term{name: "views' losses", chosen: chosen.term == lossTerm && chosen.view == noView}
	for _, v := range views {
		switch {
		case settings.Joint == 1:
		case pooled && v != chosen.view:
			others.value += values.Losses[v]
		default:
			terms, others.name = append(terms, term{name(v), values.Losses[v], v == chosen.view}), "others"
		}
	}
	if others.value > 0 {
		terms = append(terms, others)
	}
	if settings.Joint > 0 {
		terms = append(terms, term{"joint loss", values.Joint, chosen.term == jointTerm || settings.Joint == 1 && chosen.term == lossTerm})
	}
	if len(views) > 1 {
		terms = append(terms, term{"disagreement", values.Disagreement, chosen.term == disagreementTerm})
	}
	return append(terms, term{"ridge", values.Ridge, chosen.term == ridgeTerm})
}
