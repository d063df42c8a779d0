package report

import (
	"fmt"
	"io"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// Validation is a cross-validation of a study, ready to present.
type Validation struct {
	Study  *study.Study
	Result *validate.Result
	// Settings are those that were validated, or nil if each training set tuned its own.
	Settings *engine.Settings
	// Goal is what they tuned for.
	Goal  validate.Goal
	Seed  uint64
	Times Times // First is not used
	// Notes are further warnings, beside the study's and the result's.
	Notes []string
	// Clinical is nil until Evaluate fills it in.
	Clinical *Clinical
}

// Text is the readable summary.
func (v Validation) Text() string {
	overview := Table{Align: "ll"}
	overview.Add("Outcome", DescribeOutcome(v.Study))
	addBatches(&overview, v.Study)
	if v.Settings != nil {
		overview.Add("Settings", describeSettings(*v.Settings))
	} else {
		overview.Add("Settings", "tuned inside each training set (nested), as by "+goalFlags(v.Goal, v.Result.Procedure.Rule))
	}
	overview.Add("Method", v.Result.Description)
	label := ""
	if v.Result.Honesty == validate.Optimistic {
		label = ", optimistic"
		overview.Add("Optimistic", "the settings were chosen on these same samples")
	}
	text := fmt.Sprintf("%s: %s\n%v\nOn held-out samples%s (± %s)\n%v", Printable(v.Study.Name), describeSamples(v.Study),
		overview, label, describeSpread(v.Result), heldOutTable(v.Study, usedViews(v.Study, v.Result.Fits...), v.Result))
	text += fmt.Sprintf("  Skill %s: the share removed of the error with %s\n", describeSkill(v.Result.Skill), BaselineName(v.Study.Recipe))
	text += indented(describeSharing(v.Result.Fits...)) + heldOutTeaching(v.Study, v.Result).text() + v.Classification().text() + v.Clinical.text()
	if v.Settings == nil {
		text += "\nWhat each training set chose\n" + v.choicesTable().String()
	}
	return text
}

// describeSpread says what an Estimate's Spread is.
func describeSpread(r *validate.Result) string {
	if len(r.Splits) == 1 {
		return "the standard error"
	}
	return "the standard deviation between splits"
}

// Classification is of the held-out scores. It is nil for an outcome without classes.
func (v Validation) Classification() *Classification { return heldOutClassification(v.Study, v.Result) }

func heldOutClassification(st *study.Study, r *validate.Result) *Classification {
	rows := r.OutOfFold.Rows
	return classify(st.Recipe, st.Data.Outcome.Subset(rows), engine.Pick(st.Data.Weights, rows), r.OutOfFold.Combined)
}

func hasCovariates(r study.Recipe) bool { return len(r.Covariates)+len(r.Lacks) > 0 }

// BaselineName is what the model without features has: "no features" or "covariates only".
func BaselineName(r study.Recipe) string {
	if hasCovariates(r) {
		return "covariates only"
	}
	return "no features"
}

// heldOutEstimates lists the views alone, their blend and the model without features.
func heldOutEstimates(st *study.Study, views viewSet, r *validate.Result) (names []string, estimates []metrics.Estimate) {
	return append(views.scoreNames(), BaselineName(st.Recipe)), append(scoreRows(views, viewEstimates(r), r.Combined), r.Baseline)
}

// withSpread is one measure of an estimate, and its spread if it has one.
func withSpread(e metrics.Estimate, m metrics.Measure) string {
	return plusOrMinus(e.Pooled.Of(m), e.Spread.Of(m))
}

func plusOrMinus(value, spread float64) string {
	if finite(spread) && spread > 0 {
		return Digits(value, 3) + " ± " + Digits(spread, 2)
	}
	return Digits(value, 3)
}

func heldOutTable(st *study.Study, views viewSet, r *validate.Result) Table {
	names, estimates := heldOutEstimates(st, views, r)
	table := Table{Header: []string{""}, Align: "l"}
	for _, name := range names {
		table.Add(name)
	}
	for _, value := range r.Combined.Pooled {
		table.Header, table.Align = append(table.Header, value.Label), table.Align+"l"
		for k, e := range estimates {
			table.Rows[k] = append(table.Rows[k], withSpread(e, value.Measure))
		}
	}
	return table
}

func (v Validation) choicesTable() Table {
	const shown = 20
	r, loss := v.Result, metrics.Loss(v.Study.Data.Outcome.Family)
	table := Table{Header: []string{"", "sizes", "c", "t", "ridge", "blend", loss.Label}}
	for k, split := range r.Splits[:min(len(r.Splits), shown)] {
		s := r.Fits[k].Settings
		blend := joinViews(s.NumViews(), ", ", func(v engine.View) any { return fmt.Sprintf("%.2f", r.Blends[k].Of(v)) })
		row := []string{split.Name, describeSizes(s, " + "), setting(s.Agreement), fmt.Sprintf("%.2g", s.Joint), setting(s.Ridge), blend, Digits(r.Combined.Folds[k].Of(loss), 3)}
		if r.Fits[k].Stop == engine.Averaged {
			row[2], row[3], row[4] = "", "", "averaged"
		}
		table.Add(row...)
	}
	if rest := len(r.Splits) - shown; rest > 0 {
		table.Add(fmt.Sprintf("%d more in --json", rest))
	}
	return table
}

// WritePredictions writes the held-out scores as CSV, with predict's first columns.
func (v Validation) WritePredictions(w io.Writer) error {
	st, scores := v.Study, v.Result.OutOfFold
	return newScoreTable(engine.Pick(st.Samples, scores.Rows), st.Recipe, st.Data.Outcome.Subset(scores.Rows), outOfFoldViews(v.Result), scores.Combined).writeCSV(w)
}
