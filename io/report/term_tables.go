package report

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/io/words"
)

// termColumn is one column of a table of terms.
type termColumn struct {
	title string
	cell  func(term) string
}

func tabulate(terms []term, columns []termColumn) Table {
	table := Table{Rows: make([][]string, len(terms))}
	for _, c := range columns {
		table.Header = append(table.Header, c.title)
		for k, t := range terms {
			table.Rows[k] = append(table.Rows[k], c.cell(t))
		}
	}
	return table
}

func (f Fit) viewTitle(v engine.View) string {
	view, settings := f.Study.View(v), f.Fit.Settings.View(v)
	if settings.Omitted {
		return fmt.Sprintf("%v %s: not in the model", v, view.Name)
	}
	title := fmt.Sprintf("%v %s: %d of %s", v, view.Name, len(f.Fit.View(v).Selected), words.Count(len(view.Features), "feature"))
	if excluded := len(settings.Excluded); excluded > 0 {
		title += fmt.Sprintf(", %d left out", excluded)
	}
	return title
}

// effectsLegend says what the figures of termTable are.
func (f Fit) effectsLegend() string {
	legend := "An effect is the change in the combined score, which makes the predictions, for the unit beside it."
	if f.Study.Recipe.Batch.Name != "" {
		legend += " A feature's values are those after the batch correction."
	}
	if f.Study.ClassNames != nil {
		return legend + " Effects sum to 0 over the classes, and the difference of two is a log odds ratio."
	}
	return legend
}

// termColumns are a term's name, its effect on each column of the score, any ratio, and their unit.
func (f Fit) termColumns(title string) (columns []termColumn, align string) {
	columns = []termColumn{{title, term.label}}
	for c, title := range f.effectTitles("") {
		columns = append(columns, termColumn{title, func(t term) string { return signed(t.Effect()[c], 3) }})
	}
	if ratio := f.Fit.Family.RatioName(); ratio != "" {
		columns = append(columns, termColumn{ratio, term.describeRatio})
	}
	return append(columns, termColumn{"unit", func(t term) string { return t.unit }}), "l" + strings.Repeat("r", len(columns)-1) + "l"
}

// table lists a view's features.
func (s termSet) table(v engine.View) Table {
	columns, align := s.fit.termColumns("feature")
	if s.fit.Stability != nil {
		columns, align = append(columns, stabilityColumns()...), align+"rl"
	}
	table := tabulate(s.ranked(v), columns)
	table.Align = align
	return table
}

// describeRatio has a further digit for a covariate's own unit, which can be small.
func (t term) describeRatio() string {
	if t.Unit == effects.PerOne {
		return Digits(t.Ratio(), 4)
	}
	return Digits(t.Ratio(), 3)
}

func (t term) label() string {
	if t.Role != effects.Selected {
		return fmt.Sprintf("%s (%s)", t.name, t.Role)
	}
	return t.name
}

const sharedTitle = "The combined score's other terms"

// sharedTable lists the covariates and the intercept of the combined score. It may have no rows.
func (s termSet) sharedTable() Table {
	columns, align := s.fit.termColumns("term")
	if s.Covariates == nil {
		columns = columns[:1+len(s.Intercept)]
	}
	table, row := tabulate(s.covariates(engine.X), columns), []string{"(intercept)"}
	table.Align = align
	if s.fit.Fit.Settings.NoIntercept {
		if row[0] = "(centring)"; s.Intercept[0] == 0 {
			return table
		}
	}
	for _, intercept := range s.Intercept {
		row = append(row, signed(intercept, 3))
	}
	table.Add(row...)
	return table
}
