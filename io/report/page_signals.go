package report

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/io/report/figure"
)

func (p *Page) signalsSection() *section {
	if p.Posterior == nil {
		return nil
	}
	found := Signals{Study: p.Study, Posterior: p.Posterior, Selection: p.Posterior.Select(cmp.Or(p.FDR, signals.DefaultFDR))}
	s := newSection("signals", "Signals", "Which features are real")
	s.text("%s %s", found.Headline(), signalMeaning)
	for _, caution := range found.Cautions() {
		s.text("Caution: %s.", caution)
	}
	s.figure(found.figure())
	if list := found.Selection.Signals; len(list) > 0 {
		if table := s.table(found.table(list, true)); len(table.Rows) > mostBars {
			table.Folded = "All the members"
		}
	}
	if list := found.Selection.Candidates; len(list) > 0 {
		s.table(found.table(list, false)).Folded = candidatesTitle
	}
	note := "The chances are posterior probabilities from a sparse Bayesian regression on all the views together, and do not depend on the fit above."
	for _, fact := range found.Facts() {
		note += fmt.Sprintf(" %s: %s.", fact.Label, fact.Value)
	}
	s.offer(note, pageFile{"gpna-signals.csv", "text/csv", "Save as CSV", found.WriteCSV})
	return s
}

// figureMembers is how many members of each signal the figure has room for.
const figureMembers = 4

// figure sets each member's chance beside its effect. Without a signal, it shows the candidates in grey.
func (s Signals) figure() *pageFigure {
	list, reported := s.Selection.Signals, len(s.Selection.Signals) > 0
	f := newPageFigure("signals", "Each bar is the chance that one feature has an effect, and each black dot the chance that some member of its set has. "+
		"An effect is for one standard deviation, if the feature has one.")
	if !reported {
		list, f.caption = s.Selection.Candidates, candidatesTitle+". "+f.caption
	}
	var names []string
	var members []signals.Member
	var rows, leadRows, chances []float64
	cut := false
	for k, signal := range list {
		if len(members) >= mostBars {
			cut = true
			break
		}
		cut = cut || len(signal.Members) > figureMembers
		leadRows, chances = append(leadRows, -float64(len(members))), append(chances, signal.Probability)
		for _, m := range signal.Members[:min(len(signal.Members), figureMembers)] {
			names = append(names, shortLabel(s.name(m))+" · "+signalLabel(k, reported))
			rows, members = append(rows, -float64(len(members))), append(members, m)
		}
	}
	if members == nil {
		return nil
	}
	if cut {
		f.caption += " The table has the members that do not fit here."
	}
	f.Height = 48 + 14*vg.Length(len(members))
	// values has a number for each member, and 0 for those of other views.
	values := func(v engine.View, of func(signals.Member) float64) []float64 {
		all := make([]float64, len(members))
		for k, m := range members {
			if m.View == v {
				all[k] = of(m)
			}
		}
		return all
	}
	chance, effect := figure.NewPlot("", "chance of an effect", ""), figure.NewPlot("", "effect per SD", "")
	for k, name := range s.Study.ViewNames() {
		v, look := engine.View(k), figure.Nth(k)
		if !reported {
			look = figure.Guide()
		} else if slices.ContainsFunc(members, func(m signals.Member) bool { return m.View == v }) {
			swatch := look.Line(nil, nil)
			swatch.Width, swatch.Dashes = 7, nil
			f.AddKey(shortLabel(name), swatch)
		}
		chance.Add(look.Bars(values(v, func(m signals.Member) float64 { return m.Probability })))
		effect.Add(look.Bars(values(v, func(m signals.Member) float64 {
			if len(m.Effect) > 1 {
				return 0
			}
			return m.Effect[0]
		})))
	}
	for class, name := range s.Study.ClassNames {
		effects := make([]float64, len(members))
		for k, m := range members {
			effects[k] = m.Effect[class]
		}
		marks := figure.Nth(s.Study.NumViews()+class).Points(effects, rows)
		effect.Add(marks)
		f.AddKey(shortLabel(name), marks)
	}
	dot := figure.Guide()
	dot.Color = color.NRGBA{A: 0xff}
	whole := dot.Points(chances, leadRows)
	chance.Add(whole)
	f.AddKey("the whole set", whole)
	chance.Y.Tick.Marker, effect.Y.Tick.Marker = figure.RowTicks(names), figure.RowTicks(names)
	chance.X.Max = 1
	f.add(chance)
	f.add(effect)
	return f
}
