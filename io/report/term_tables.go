package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/gpna/gpna/engine"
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
	if f.Study.ClassNames != nil {
		return "Effects are per SD of the feature, on each class's combined score. They sum to 0 over the classes, and the difference of two is a log odds ratio."
	}
	return "An effect is on the combined score, which makes the predictions. A coefficient is in the view's own score. Both are for one unit of the feature."
}

// termTable lists a view's features.
func (f Fit) termTable(v engine.View) Table {
	columns := []termColumn{{"feature", term.label}}
	for c, class := range f.Study.ClassNames {
		columns = append(columns, termColumn{class, func(t term) string { return signed(t.effects[c]*t.SD, 3) }})
	}
	if f.Study.ClassNames == nil {
		columns = append(columns,
			termColumn{"coefficient", func(t term) string { return signed(t.Value, 4) }},
			termColumn{"effect", func(t term) string { return signed(t.effect(), 4) }},
			termColumn{"per SD", func(t term) string { return signed(t.effectPerSD(), 3) }})
	}
	if ratio := f.Fit.Family.RatioName(); ratio != "" {
		columns = append(columns, termColumn{ratio + " per SD", func(t term) string { return Digits(math.Exp(t.effectPerSD()), 3) }})
	}
	if f.Stability == nil {
		return tabulate(f.ranked(v), columns)
	}
	table := tabulate(f.ranked(v), append(columns, stabilityColumns()...))
	table.Align = "l" + strings.Repeat("r", len(columns)) + "l"
	return table
}

func (t term) label() string {
	if t.pinned || t.covariate {
		return fmt.Sprintf("%s (%s)", t.name, t.role())
	}
	return t.name
}

const sharedTitle = "The combined score's other terms, for one unit"

// sharedTable lists the covariates and the intercept of the combined score. It may have no rows.
func (f Fit) sharedTable() Table {
	columns, effects := []termColumn{{"term", term.label}}, f.Study.ClassNames
	if effects == nil {
		effects = []string{"effect"}
	}
	for c, title := range effects {
		columns = append(columns, termColumn{title, func(t term) string { return signed(t.effects[c], 4) }})
	}
	covariates := f.covariates(engine.X)
	if ratio := f.Fit.Family.RatioName(); ratio != "" && covariates != nil {
		columns = append(columns, termColumn{ratio, func(t term) string { return Digits(math.Exp(t.effect()), 3) }})
	}
	table, row, intercepts := tabulate(covariates, columns), []string{"(intercept)"}, f.intercepts()
	if f.Fit.Settings.NoIntercept {
		if row[0] = "(centring)"; intercepts[0] == 0 {
			return table
		}
	}
	for _, intercept := range intercepts {
		row = append(row, signed(intercept, 4))
	}
	table.Add(row...)
	return table
}
