package report

import (
	"slices"

	"gonum.org/v1/plot"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/report/figure"
)

// scoredSamples is each view's score for the training samples, or for the held-out ones.
type scoredSamples struct {
	title   string
	outcome engine.Outcome
	scores  [][]float64
	pairs   []metrics.Pair
}

// scoredSets has the training samples, and then any held-out ones.
func (p *Page) scoredSets() []scoredSamples {
	data := p.Study.Data
	set := func(title string, o engine.Outcome, weights []float64, scores [][]float64) scoredSamples {
		return scoredSamples{title, o, scores, p.views().agreements(scores, weights, o.Columns())}
	}
	sets := []scoredSamples{set("Training", data.Outcome, data.Weights, p.Fit.Fit.AddedScores(data))}
	if p.HeldOut != nil {
		outcome, weights := p.heldOutSamples()
		sets = append(sets, set("Held out", outcome, weights, p.HeldOut.OutOfFold.Added))
	}
	return sets
}

func (p *Page) agreementSection() *section {
	sets := p.scoredSets()
	if len(sets[0].pairs) == 0 {
		return nil
	}
	s := newSection("agreement", "Agreement", "Agreement between the views")
	s.figure(p.agreementFigure(sets))
	if len(sets[0].pairs) > 1 {
		table := Table{Header: []string{"correlation of the scores"}}
		for _, pair := range sets[0].pairs {
			table.Add(p.views().pairName(pair))
		}
		for _, set := range slices.Backward(sets) {
			table.Header = append(table.Header, set.title)
			for k, pair := range set.pairs {
				table.Rows[k] = append(table.Rows[k], decimals(pair.R))
			}
		}
		s.table(table)
	}
	return s
}

// agreementFigure shows one pair in every set, or several pairs in the last.
func (p *Page) agreementFigure(sets []scoredSamples) *pageFigure {
	f := newPageFigure("agreement", "Each sample's score from one view against its score from another"+p.beyondCovariates()+". The two agree on the dashed line.")
	if p.Study.ClassNames != nil {
		f.caption += " A sample has a mark for its score in each class."
	}
	if len(sets[0].pairs) > 1 {
		sets = sets[len(sets)-1:]
	}
	for _, set := range sets {
		for _, pair := range set.pairs {
			f.add(p.pairPanel(f, set, pair))
		}
	}
	f.tile(f.Panels[0])
	return f
}

func (p *Page) pairPanel(f *pageFigure, set scoredSamples, pair metrics.Pair) *plot.Plot {
	axis := func(v engine.View) string { return "score from " + shortLabel(p.Study.View(v).Name) }
	x, y := set.scores[pair.First], set.scores[pair.Second]
	panel := figure.NewPlot(set.title+", r = "+decimals(pair.R), axis(pair.First), axis(pair.Second))
	addDiagonal(panel, x, y)
	names, members := p.markGroups(set.outcome)
	for k, entries := range members {
		marks := figure.Nth(k).Points(engine.Pick(x, entries), engine.Pick(y, entries))
		panel.Add(marks)
		if len(entries) > 0 && names[k] != "" && len(f.Panels[0]) == 0 {
			f.AddKey(shortLabel(names[k]), marks)
		}
	}
	return panel
}

// markGroups divides the entries of a score among the marks that draw them: by
// the score's column if it has several, and otherwise by the sample's class.
func (p *Page) markGroups(o engine.Outcome) (names []string, members [][]int) {
	n, strata := len(o.Y), o.Strata()
	if names = p.Study.ClassNames; names == nil {
		names = []string{p.Study.Classes[0], p.Study.Classes[1], "no outcome"}
	}
	members = make([][]int, len(names))
	for entry := range n * o.Columns() {
		group := entry / n
		switch {
		case o.Columns() > 1:
		case !o.Known(entry):
			group = 2
		case strata != nil:
			group = strata[entry]
		}
		members[group] = append(members[group], entry)
	}
	return names, members
}
