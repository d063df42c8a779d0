package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// Text is the readable summary: Selection, then the training performance.
func (f Fit) Text() string {
	t := f.training()
	var paper []string
	for _, value := range t.paper {
		paper = append(paper, value.Label+" "+Digits(value.Value, 3))
	}
	return f.Selection() +
		"\nOn the training samples (optimistic: 'gpna cv' gives held-out figures)\n" +
		t.scores.table(f.Fit.Family).String() +
		fmt.Sprintf("  Agreement of the two scores: r = %s\n", decimals(t.agreement)) +
		fmt.Sprintf("  By the paper's own definitions: %s\n", strings.Join(paper, ", "))
}

// Selection is the study, the settings and the selected features, as text.
func (f Fit) Selection() string {
	overview := Table{Align: "ll"}
	overview.Add("Outcome", DescribeOutcome(f.Study))
	overview.Add("Settings", describeSettings(f.Fit.Settings))
	overview.Add("Solver", f.describeSolver())
	overview.Add("Certificate", f.describeCertificate())
	overview.Add("Combined", f.describeBlend())
	text := fmt.Sprintf("%s: %s\n%v", Printable(f.Study.Name), words.Count(len(f.Study.Samples), "sample"), overview)
	for _, v := range engine.Views() {
		text += fmt.Sprintf("\n%s\n%v", Printable(f.viewTitle(v)), f.termTable(v))
	}
	return text
}

// DescribeOutcome names a study's outcome, its family and the class that counts as 1.
func DescribeOutcome(st *study.Study) string {
	text := fmt.Sprintf("%s, %s", st.Response, st.Data.Outcome.Family)
	if classes := st.Summary.Outcome.Classes; st.Data.Outcome.Event != nil {
		text += fmt.Sprintf(", %s (%s) and %d censored", words.Count(classes[1].Count, "event"), classes[1].Label, classes[0].Count)
	} else if classes != nil {
		text += fmt.Sprintf(", positive class %s (%d) against %s (%d)", classes[1].Label, classes[1].Count, classes[0].Label, classes[0].Count)
	}
	return text
}

// describeSettings puts resolved settings on one line.
func describeSettings(s engine.Settings) string {
	text := fmt.Sprintf("s1 %d, s2 %d, a %.4g, b %.4g, c %.4g, ridge %.4g, scale %s", s.Size[engine.X], s.Size[engine.Z],
		s.Weight[engine.X].Value, s.Weight[engine.Z].Value, s.Agreement.Value, s.Ridge.Value, s.Scale)
	if s.NoIntercept {
		text += ", no intercept"
	}
	return text
}

func (f Fit) describeSolver() string {
	return fmt.Sprintf("%s, %s after %s, objective %s", f.Fit.Settings.Solver, f.Fit.Stop, words.Count(len(f.Fit.Trace), "iteration"), Digits(f.Fit.Objective, 6))
}

func (f Fit) describeCertificate() string {
	c := f.Fit.Certificate
	switch gradient := "gradient " + Digits(c.Gradient, 2) + " on the support"; {
	case f.Fit.Stop == engine.Running:
		return "none yet"
	case f.Fit.Stop != engine.Converged:
		return gradient + ", so not stationary"
	case math.IsInf(c.Alpha, 1):
		return gradient + ", α-stationary for every α"
	default:
		return gradient + ", α-stationary up to α = " + Digits(c.Alpha, 3)
	}
}

func (f Fit) describeBlend() string {
	b := f.blend()
	text := fmt.Sprintf("%.3g × X's score + %.3g × Z's score", b.Weight[engine.X], b.Weight[engine.Z])
	if f.Blend == nil {
		return text
	}
	if b.Intercept != 0 {
		text = fmt.Sprintf("%.3g + %s", b.Intercept, text)
	}
	return text + ", learned by tuning"
}

func (f Fit) viewTitle(v engine.View) string {
	view := f.Study.Views[v]
	title := fmt.Sprintf("%v %s: %d of %s", v, view.Name, len(f.Fit.Views[v].Selected), words.Count(len(view.Features), "feature"))
	if excluded := len(f.Fit.Settings.Excluded[v]); excluded > 0 {
		title += fmt.Sprintf(", %d left out", excluded)
	}
	return title
}

// termTable lists a view's features, covariates and intercept.
func (f Fit) termTable(v engine.View) Table {
	type column struct {
		title string
		cell  func(term) string
	}
	columns := []column{
		{"feature", term.label},
		{"coefficient", func(t term) string { return signed(t.Value, 4) }},
		{"per SD", func(t term) string { return signed(t.perSD(), 3) }},
	}
	if ratio := f.Fit.Family.RatioName(); ratio != "" {
		columns = append(columns, column{ratio + " per SD", func(t term) string { return Digits(math.Exp(t.perSD()), 3) }})
	}
	if f.Stability != nil {
		columns = append(columns, column{"stability", func(t term) string { return percent(t.stability) }})
	}
	terms := slices.Concat(f.ranked(v), f.covariates(v))
	table := Table{Rows: make([][]string, len(terms))}
	for _, c := range columns {
		table.Header = append(table.Header, c.title)
		for k, t := range terms {
			table.Rows[k] = append(table.Rows[k], c.cell(t))
		}
	}
	if intercept := f.Fit.Views[v].Intercept; !f.Fit.Settings.NoIntercept {
		table.Add("(intercept)", signed(intercept, 4))
	} else if intercept != 0 {
		table.Add("(centring)", signed(intercept, 4))
	}
	return table
}

func (t term) label() string {
	if t.pinned || t.covariate {
		return fmt.Sprintf("%s (%s)", t.name, t.role())
	}
	return t.name
}

// scoreNames labels X, Z and their blend.
var scoreNames = [3]string{"X alone", "Z alone", "combined"}

func (s scoresJSON) list() [3]metrics.Values { return [3]metrics.Values{s.X, s.Z, s.Combined} }

// table has a row for each of scoreNames.
func (s scoresJSON) table(family engine.Family) Table {
	table := Table{Header: []string{""}, Rows: make([][]string, len(scoreNames))}
	for k, name := range scoreNames {
		table.Rows[k] = []string{name}
	}
	for _, m := range metrics.Measures(family) {
		table.Header = append(table.Header, m.Label)
		for k, values := range s.list() {
			table.Rows[k] = append(table.Rows[k], Digits(values.Of(m), 3))
		}
	}
	return table
}
