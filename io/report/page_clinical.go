package report

import (
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine/clinical"
)

func (p *Page) summarySection() *section {
	c := p.Clinical
	if c == nil {
		return nil
	}
	s := newSection("summary", "Summary", "In brief")
	s.text("%s", c.describePerformance(p.HeldOut.Baseline.Pooled.Of(c.Headline())))
	if c.Added != nil {
		s.text("%s", c.describeAdded())
	}
	doubts := append(c.DescribeDoubts(), p.studyDoubts()...)
	if p.optimistic() {
		doubts = append(doubts, "The settings were chosen on these same samples, so the figures are optimistic.")
	}
	if len(c.recipe.Covariates) == 0 {
		doubts = append(doubts, "No covariates were given (--adjust), so the views may only repeat what age, stage or the like would tell.")
	}
	if p.SetAside == nil || p.SetAside.Evaluation == nil {
		doubts = append(doubts, "The model has been validated only within this study, and may do worse elsewhere.")
	}
	if p.SetAside != nil {
		s.text("%s", p.SetAside.describe())
	}
	if doubts != nil {
		s.text("Reasons for doubt: %s", strings.Join(doubts, " "))
	}
	return s
}

func (c *Clinical) calibrationSection() *section {
	if c == nil {
		return nil
	}
	s := newSection("calibration", "Calibration", "Precision and calibration")
	s.table(estimatesTable(slices.Concat(c.Performance, c.Calibration)))
	ideal := "Calibrated predictions have a slope of 1."
	if !math.IsNaN(c.Calibration.Of(clinical.Intercept).Value) {
		ideal = "Calibrated predictions have a slope of 1 and an intercept of 0."
	}
	s.note("Of the combined score, on %s. %s %s", c.judged(), c.describeIntervals(), ideal)
	if len(c.Horizons) > 0 {
		s.heading("The risk of an event by a time")
		s.table(c.horizonsTable())
		s.note("Times are in the units of “%s”, and --at chooses others. The AUC and the Brier score are weighted for censoring, and the observed risk is Kaplan and Meier's.", c.recipe.Time)
	}
	s.figure(c.calibrationFigure())
	return s
}

func (c *Clinical) addedValueSection() *section {
	if c == nil || c.Added == nil {
		return nil
	}
	s := newSection("added-value", "Added value", "What each view adds")
	table := Table{Header: []string{"added", "to", c.Headline().Label + " without", "with", "difference (95% interval)", ""}, Align: "llrrrl"}
	for _, row := range c.Contrasts() {
		table.Add(row.Added, row.To, estimateValue(row.Without), estimateValue(row.With), signedWithInterval(row.Difference), row.Verdict())
	}
	s.table(table)
	s.note("Each model was fitted afresh on the same splits, with any covariates, and the differences are paired by sample. " +
		"A view fitted by itself can differ from its row under “Held-out performance”, which is its score inside the whole model. " +
		"A view “adds” if its interval against the rest excludes 0, and its own score predicts the outcome. " +
		"“Unclear” is not proof of no effect: views that tell the same story each add little to the others.")
	s.figure(c.addedValueFigure())
	return s
}

func (c *Clinical) decisionSection() *section {
	if c == nil || c.Decisions == nil {
		return nil
	}
	s := newSection("decisions", "Decisions", "Acting on the predictions")
	s.figure(c.decisionFigure())
	thresholds := slices.Compact(slices.Sorted(slices.Values([]float64{0.1, 0.2, 0.3, 0.5, 0.7, c.threshold})))
	table := Table{Header: []string{"threshold"}}
	for _, e := range c.Decisions[0].Estimates() {
		table.Header = append(table.Header, e.Label)
	}
	for _, threshold := range thresholds {
		d, _ := c.DecisionAt(threshold)
		table.Add(exact(threshold), inPercent(d.Sensitivity), inPercent(d.Specificity), inPercent(d.PositiveValue), inPercent(d.NegativeValue), briefly(d.NetBenefit))
	}
	s.table(table).Emphasis = slices.Index(thresholds, c.threshold)
	s.note("A sample is called “%s” if its predicted risk is above the threshold, which --threshold chooses. Brackets hold 95%% intervals. "+
		"The predictive values (PPV, NPV) and the net benefit hold only where cases are as common as in these samples.", c.recipe.Classes[1])
	return s
}
