package learn

import (
	"context"
	"fmt"
	"math"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// certificate shows what is proved of the study's fit, and each view's coefficients before they are blended.
type certificate struct {
	view, row float64
	result    certified
}

type certified struct {
	study *study.Study
	fit   *engine.Fit
}

func newCertificate(uint64, bool) lesson { return &certificate{view: 1, row: 1} }

func (ct *certificate) controls(s screen.State) []control {
	rows := int(theEnd)
	if ct.result.fit != nil {
		rows = len(ct.terms())
	}
	ct.view, ct.row = min(ct.view, float64(s.Study.NumViews())), min(ct.row, float64(rows))
	return []control{
		{name: "view", label: "view", scale: slider.Integer{Min: 1, Max: s.Study.NumViews()}, value: &ct.view, changed: func() { ct.row = 1 }},
		{name: "row", label: "row", scale: slider.Integer{Min: 1, Max: rows}, value: &ct.row},
	}
}

// task computes nothing: it only waits for the fit.
func (ct *certificate) task(s screen.State) task {
	result := certified{s.Study, settledFit(s)}
	if result.fit == nil {
		return awaitingFit
	}
	return task{
		key: fmt.Sprintf("certificate %p %v %v", s.Design, result.fit.Settings, result.fit.Objective),
		do:  func(context.Context, func(any)) (any, error) { return result, nil },
	}
}

func (ct *certificate) take(result any)           { ct.result = result.(certified) }
func (ct *certificate) questions() []lab.Question { return nil }

func (ct *certificate) text() string {
	fit := ct.result.fit
	verdict := fmt.Sprintf("No step up to α = %s changes the selection: this is a local minimum, which need not be the global one.",
		plot.Number(fit.Certificate.Alpha))
	switch {
	case fit.Stop == engine.Averaged:
		verdict = "This model is an average of many fits. It does not minimise f, so nothing is certified."
	case fit.Stop != engine.Converged:
		verdict = fmt.Sprintf("The solver stopped (%s) before the gradient vanished, so nothing is certified.", fit.Stop)
	case math.IsInf(fit.Certificate.Alpha, 1):
		verdict = "No other feature can lower f, so this is the global minimum."
	case fit.Certificate.Alpha == 0:
		verdict = "A view has room for a feature that would still lower f, so this is not the global minimum."
	}
	return "An outsider enters once α times its |∇f| beats the least |θ| selected. " + verdict +
		" The coefficients are those of the view's own score, before the views are blended."
}

// term is a line of a view's predictor.
type term struct {
	name   string
	values []string
}

func (ct *certificate) chosen() engine.View {
	return engine.View(min(int(ct.view), ct.result.fit.NumViews()) - 1)
}

// terms lists the chosen view's features, its covariates and its intercept. Each has a value for one unit and θ, or a value for each class.
func (ct *certificate) terms() (terms []term) {
	st, v := ct.result.study, ct.chosen()
	columns := ct.result.fit.View(v).ByColumn()
	for _, predictor := range columns {
		k := 0
		add := func(name string, value float64) {
			if k == len(terms) {
				terms = append(terms, term{name: name})
			}
			terms[k].values = append(terms[k].values, plot.Signed(value))
			k++
		}
		for _, c := range predictor.Selected {
			if add(st.View(v).Features[c.Column], c.Value); len(columns) == 1 {
				terms[k-1].values = append(terms[k-1].values, plot.Signed(c.Scaled))
			}
		}
		for _, c := range predictor.Covariates {
			add(st.Covariates[c.Column], c.Value)
		}
		add("(intercept)", predictor.Intercept)
	}
	return terms
}

func (ct *certificate) draw(c canvas) picture {
	const cell, leastName, proofWidth = 9, 12, 38
	st, fit, theme := ct.result.study, ct.result.fit, c.theme
	line := func(name string, nameWidth int, style themes.Style, values ...string) string {
		text := layout.Cell(theme, " "+name, nameWidth)
		for _, value := range values {
			text += layout.PadLeft(layout.Truncate(theme, style.Render(value), cell-1), cell)
		}
		return text
	}
	proofName := proofWidth - 3 - 3*cell
	proof := []string{line("", proofName, theme.Muted, "least", "steepest", "α"), line("", proofName, theme.Muted, "|θ|", "|∇f|", "up to")}
	for _, v := range engine.EachView(fit.NumViews()) {
		values := []string{"left out"}
		if smallest, steepest := fit.Certificate.Of(v); !fit.Settings.View(v).Omitted {
			values = []string{plot.Number(smallest), plot.Number(steepest), plot.Number(math.NaN())}
			if smallest > 0 && steepest > 0 {
				values[2] = plot.Number(smallest / steepest)
			}
		}
		proof = append(proof, line(theme.OfView(v).Render(st.View(v).Name), proofName, theme.Text, values...))
	}

	terms, headings := ct.terms(), []string{"per unit", "θ"}
	if len(fit.View(ct.chosen()).ByColumn()) > 1 {
		headings = st.ClassNames
	}
	nameWidth, room := max(c.Width-proofWidth-3-cell*len(headings), leastName), c.Height-3
	first := max(min(int(ct.row)-1, len(terms)-room), 0)
	list := []string{line("", nameWidth, theme.Muted, headings...)}
	for _, t := range terms[first:] {
		list = append(list, line(theme.Text.Render(t.name), nameWidth, theme.Text, t.values...))
	}
	own := layout.Box{Title: theme.OfView(ct.chosen()).Render(st.View(ct.chosen()).Name), Note: "its own coefficients"}
	if len(terms) > room {
		own.Footer = fmt.Sprintf("rows %d to %d of %d", first+1, first+room, len(terms))
	}
	left, right := c.CutLeft(proofWidth)
	return picture{
		layout.Row(left.Lines(theme, layout.Box{Title: "How long a step leaves it alone"}, proof), right.Lines(theme, own, list)),
		[]string{c.figures("f =", plot.Digits(fit.Objective, 4), "‖∇f‖ on the support", plot.Number(fit.Certificate.Gradient), "tolerance", plot.Number(fit.Tolerance))},
	}
}
