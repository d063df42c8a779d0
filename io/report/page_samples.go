package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/words"
)

func (p *Page) samplesSection() *section {
	if p.Samples == nil {
		return nil
	}
	s := newSection("samples", "Samples", "The samples, and what else explains them")
	s.figure(p.mapFigure())
	for v, c := range p.Samples.Maps {
		if far := engine.Pick(p.Study.Samples, c.Outliers); len(c.Outliers) > 0 {
			s.text("Far from the rest in %s: %s.", p.Study.View(engine.View(v)).Name, words.Some(far))
		}
	}
	p.addConfounders(s)
	return s
}

// mapFigure is nil if no view has two components.
func (p *Page) mapFigure() *pageFigure {
	f := newPageFigure("map", "The first two principal components of each standardised view, which take no account of the outcome.")
	names, members := p.outcomeGroups()
	var panels []*plot.Plot
	for v, c := range p.Samples.Maps {
		if len(c.Scores) < 2 {
			continue
		}
		name := p.Study.View(engine.View(v)).Name
		axis := func(k int) string { return fmt.Sprintf("PC%d (%s)", k+1, percent(c.Shares[k])) }
		panel := figure.NewPlot(shortLabel(name), axis(0), axis(1))
		for k, rows := range members {
			marks := figure.Nth(k).Points(engine.Pick(c.Scores[0], rows), engine.Pick(c.Scores[1], rows))
			if panel.Add(marks); panels == nil && rows != nil {
				f.AddKey(shortLabel(names[k]), marks)
			}
		}
		figure.Frame(panel)
		if panels = append(panels, panel); c.Used < c.Features {
			f.caption += fmt.Sprintf(" Those of %s are of its %d most variable features.", name, c.Used)
		}
	}
	if panels == nil {
		return nil
	}
	f.tile(panels)
	return f
}

// outcomeGroups divides the samples by class, by event, or else into thirds of the outcome.
func (p *Page) outcomeGroups() (names []string, members [][]int) {
	o := p.Study.Data.Outcome
	group := o.Strata()
	switch {
	case o.Family.IsSurvival():
		names = []string{"censored", "event"}
	case p.Study.ClassNames != nil:
		names = p.Study.ClassNames
	case group != nil:
		names = p.Study.Classes[:]
	default:
		names, group = thirdsOf(o)
	}
	names = append(slices.Clip(names), "no outcome")
	members = make([][]int, len(names))
	for i, k := range group {
		if !o.Known(i) {
			k = len(names) - 1
		}
		members[k] = append(members[k], i)
	}
	return names, members
}

func thirdsOf(o engine.Outcome) (names []string, group []int) {
	var known []float64
	for i, y := range o.Y {
		if o.Known(i) {
			known = append(known, y)
		}
	}
	slices.Sort(known)
	cuts := []float64{known[len(known)/3], known[2*len(known)/3]}
	for _, y := range o.Y {
		k, _ := slices.BinarySearch(cuts, y)
		group = append(group, k)
	}
	low, high := Digits(cuts[0], 3), Digits(cuts[1], 3)
	return []string{"outcome up to " + low, "up to " + high, "above " + high}, group
}

func (p *Page) addConfounders(s *section) {
	const mostShown = 15
	rows := p.Samples.Confounders
	s.heading("Possible confounders")
	if rows == nil {
		s.text("The outcome table has no other column to check, such as a site, a batch or an age.")
		return
	}
	table := Table{Header: []string{"column", "outcome", "held-out score"}}
	for _, name := range p.Study.ViewNames() {
		table.Header = append(table.Header, "map of "+shortLabel(name))
	}
	for _, row := range rows {
		cells := []string{row.Column}
		if p.adjustsFor(row.Column) {
			cells[0] += " (adjusted for)"
		}
		for _, a := range slices.Concat([]samples.Association{row.Outcome, row.Score}, row.Others) {
			cells = append(cells, describeAssociation(a))
		}
		table.Add(cells...)
	}
	if suspects := p.describeSuspects(); suspects != "" {
		s.text("%s", suspects)
	}
	s.table(Table{Header: table.Header, Rows: table.Rows[:min(len(rows), mostShown)]})
	if len(rows) > mostShown {
		s.table(Table{Header: table.Header, Rows: table.Rows[mostShown:]}).Folded = "The other columns"
	}
	s.note("Each figure is the strength of an association, from 0 to 1: Spearman's ρ without its sign, the correlation ratio of the ranks, or Cramér's V. " +
		"* marks one that is beyond chance and large enough to matter. A map's is that of its stronger component.")
}

func (p *Page) adjustsFor(column string) bool {
	r := p.Study.Recipe
	return column == r.Strata.Name || slices.Contains(r.CovariateNames(), column)
}

// describeSuspects is empty unless a column that the model does not adjust for goes with both the outcome and the score.
func (p *Page) describeSuspects() string {
	if p.Samples == nil {
		return ""
	}
	var suspects []string
	for _, row := range p.Samples.Confounders {
		if row.Suspect() && !p.adjustsFor(row.Column) {
			suspects = append(suspects, row.Column)
		}
	}
	if suspects == nil {
		return ""
	}
	return fmt.Sprintf("Both the outcome and the score go with %s. For a column that does not itself follow from the outcome, --adjust shows what the features add to it.", words.Some(suspects))
}

func describeAssociation(a samples.Association) string {
	switch {
	case !finite(a.Strength):
		return absent
	case a.Clear():
		return fmt.Sprintf("*%.2f", a.Strength)
	}
	return fmt.Sprintf("%.2f", a.Strength)
}

// hazardsLevel is the p value below which the hazards are said not to be proportional.
const hazardsLevel = 0.05

func (p *Page) hazards() *samples.Proportionality {
	if p.Samples == nil {
		return nil
	}
	return p.Samples.Hazards
}

func (p *Page) hazardsSection() *section {
	test := p.hazards()
	if test == nil {
		return nil
	}
	s := newSection("hazards", "Hazards", "Proportional hazards")
	verdict := "There is no clear sign that the score's hazard ratio changes with time"
	if test.P < hazardsLevel {
		verdict = describeDrift(test)
	}
	s.text("%s: χ² = %s on 1 degree of freedom, p = %s, from %s.", verdict, Digits(test.ChiSquare, 3), Digits(test.P, 2), words.Count(test.Events, "event"))
	s.note("This is Grambsch and Therneau's test of the held-out score, as in R's cox.zph. Where the ratio changes, each hazard ratio here " +
		"is an average over the follow-up, and the risks by a time are better judged by their calibration.")
	return s
}

func describeDrift(test *samples.Proportionality) string {
	if test.Rises {
		return "The hazards are not proportional, as the score's hazard ratio grows with time"
	}
	return "The hazards are not proportional, as the score's hazard ratio falls with time"
}

// studyDoubts has a sentence for any likely confounder, and for hazards that are not proportional.
func (p *Page) studyDoubts() (doubts []string) {
	if suspects := p.describeSuspects(); suspects != "" {
		doubts = append(doubts, suspects)
	}
	if test := p.hazards(); test != nil && test.P < hazardsLevel {
		doubts = append(doubts, describeDrift(test)+".")
	}
	return doubts
}
