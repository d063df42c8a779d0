package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/words"
)

// CohortPage is the validation of a frozen model in a new cohort, to be written as HTML.
// Evaluate the Predictions first, with clinical.Options.Curves set.
type CohortPage struct {
	Predictions
	Model   string   // its name, such as that of its file
	Version string   // of the program
	Command []string // the words that wrote this page
}

// WriteHTML writes the page as one file, which loads nothing and runs no script.
func (p CohortPage) WriteHTML(w io.Writer) error {
	view := pageView{Title: "Validation of " + p.Model, Outcome: p.describeOutcome(), Version: p.Version, Cards: p.cards(), Warnings: p.Warnings}
	c := p.Clinical
	return view.write(w, listSections(
		p.summarySection(), p.discriminationSection(), c.calibrationSection(), p.riskSection(),
		p.covariatesSection(), c.decisionSection(), p.shiftSection(), p.methodsSection(),
	))
}

func (p CohortPage) describeOutcome() string {
	r := p.Recipe
	switch {
	case r.Family.IsSurvival():
		return fmt.Sprintf("%s and %s, %s", r.Time, r.Event, r.Family)
	case r.Classes[1] != "":
		return fmt.Sprintf("%s, %s, positive class %s", r.Response, r.Family, r.Classes[1])
	}
	return fmt.Sprintf("%s, %s", r.Response, r.Family)
}

func (p CohortPage) cards() []card {
	samples := card{"Samples", fmt.Sprint(len(p.Cohort.Samples)), "none with an outcome"}
	c := p.Clinical
	if c == nil {
		return []card{samples}
	}
	samples.Note = fmt.Sprintf("%d judged", c.Samples)
	cards := []card{estimateCard(c.Performance.Of(c.Headline())), estimateCard(c.Calibration.Of(clinical.Slope))}
	if c.Added != nil {
		gain := c.Added.Gain.Of(c.Headline())
		gain.Label += " against covariates only"
		cards = append(cards, estimateCard(gain))
	}
	return append(cards, samples)
}

func estimateCard(e clinical.Estimate) card {
	if interval(e) == absent {
		return card{e.Label, estimateValue(e), "no interval"}
	}
	return card{e.Label, estimateValue(e), "95%: " + interval(e)}
}

func (p CohortPage) summarySection() *section {
	s, c := newSection("summary", "Summary", "In brief"), p.Clinical
	if c == nil {
		s.text("No sample has both an outcome and a prediction, so the model cannot be judged here. Give a table of outcomes after the views.")
		return s
	}
	s.text("%s", c.describePerformance(c.covariatesOnly()))
	s.text("%s", p.describeShift())
	if doubts := c.DescribeDoubts(); doubts != nil {
		s.text("Reasons for doubt: %s", strings.Join(doubts, " "))
	}
	return s
}

func (p CohortPage) unseen() unseen {
	c := p.Cohort
	known := func(score []float64) []float64 { return engine.PickScores(score, len(c.Samples), c.Known) }
	byView := eachView(p.NumViews(), func(v engine.View) []float64 { return known(p.View(v)) })
	return unseen{p.Recipe, "new cohort", c.Outcome, c.Weights, viewSet{p.ViewNames, p.Needed}, byView, known(p.Score)}
}

func (p CohortPage) discriminationSection() *section {
	scores, _, _ := p.measure()
	if scores == nil {
		return nil
	}
	s, u := newSection("performance", "Discrimination", "Discrimination"), p.unseen()
	s.table(scores.table(p.Recipe.Family, u.views)).Emphasis = len(u.views.alone())
	if !p.Recipe.Family.IsSurvival() { // whose figure is that of the risk groups
		s.figure(u.figure("discrimination"))
	}
	s.confusion(u.classes())
	return s
}

func (p CohortPage) riskSection() *section {
	if p.Clinical == nil {
		return nil
	}
	s := newSection("risk-groups", "Risk groups", "Risk groups")
	if u := p.unseen(); p.Recipe.Family.IsSurvival() {
		s.figure(u.figure("risk-groups"))
		table := Table{Header: []string{"", "samples", "events"}}
		for _, group := range metrics.RiskGroups(u.outcome, u.weights, u.combined) {
			table.Add(group.Label, fmt.Sprint(group.Samples), fmt.Sprint(group.Events))
		}
		s.table(table)
	}
	for _, curve := range p.Clinical.CalibrationCurves() {
		table := Table{Header: []string{curve.Title}, Rows: [][]string{{"predicted"}, {"observed"}}}
		for k, predicted := range curve.Bins.X {
			table.Header = append(table.Header, fmt.Sprint("group ", k+1))
			table.Rows[0], table.Rows[1] = append(table.Rows[0], Digits(predicted, 3)), append(table.Rows[1], Digits(curve.Bins.Y[k], 3))
		}
		s.table(table)
	}
	if s.blocks == nil {
		return nil
	}
	s.note("The groups are equal shares of this cohort, from the lowest prediction to the highest.")
	return s
}

func (p CohortPage) covariatesSection() *section {
	c := p.Clinical
	if c == nil {
		return nil
	}
	s := newSection("added-value", "Added value", "Against the covariates alone")
	switch {
	case c.Added != nil:
		table := Table{Header: []string{"", "covariates only", "the model", "difference (95% interval)"}}
		for k, gain := range c.Added.Gain {
			table.Add(gain.Label, estimateValue(c.Added.Covariates[k]), estimateValue(c.Added.All[k]), signedWithInterval(gain))
		}
		s.table(table)
		s.note("The covariates are %s. Both models were frozen in training, and the differences are paired by sample.", listInWords(p.CovariateNames()))
	case len(p.Recipe.Covariates) > 0:
		s.text("The model's file is of an older format, which holds no covariates-only model. Save the model again to get this comparison.")
	default:
		s.text("The model has no covariates, so its features may only repeat what age, stage or the like would tell. Train it with --adjust to get this comparison.")
	}
	return s
}

func (p CohortPage) shiftSection() *section {
	s := newSection("shift", "Shift", "Shift since training")
	s.text("%s", p.describeShift())
	if p.Shift != nil {
		s.table(p.ShiftTable())
		s.note("These figures use no outcomes, and are from before any aligning. Means is how far the features' means have moved beyond what case mix explains, "+
			"and score how far the view's mean score has, both in training SDs. The case mix seems to have moved by %+.2f SDs of the outcome.", p.Shift.CaseMix)
	}
	return s
}

func (p CohortPage) describeShift() string {
	switch {
	case p.Shift == nil:
		return "The model's file is of an older format, which holds no summary of the training samples, so a shift cannot be measured."
	case p.Aligned:
		return "The features were aligned to those of training, without the outcomes, so each prediction depends on the other samples."
	case p.Shift.IsShifted():
		return "The features have shifted since training, and were used as they are. 'gpna predict --align' corrects for that."
	}
	return "No view has clearly shifted since training."
}

func (p CohortPage) methodsSection() *section {
	var text prose
	text.add("A model that had been frozen after training was applied to %s, without refitting or recalibration, using gpna %s.", words.Count(len(p.Cohort.Samples), "sample"), p.Version)
	if p.Aligned {
		text.add("%s", p.describeShift())
	}
	if c := p.Clinical; c != nil {
		text.add("This external validation rests on %s. %s", c.describeSamples(), c.describeIntervals())
		c.describeCalibration(&text)
	}
	s := newSection("methods", "Methods", "Methods")
	s.add(block{Prose: strings.Join(text, " ")})
	if p.Command != nil {
		s.add(block{Code: []string{ShellCommand(p.Command...)}})
	}
	s.offer("Each sample's scores and prediction.", pageFile{"gpna-predictions.csv", "text/csv", "Save as CSV", p.WriteCSV})
	return s
}
