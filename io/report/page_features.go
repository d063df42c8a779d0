package report

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/io/report/figure"
)

const mostBars = 30

func (p *Page) featuresSection() *section {
	s := newSection("features", "Features", "Selected features and their effects")
	s.text("%s", p.effectsLegend())
	set := p.terms()
	if p.averaged() && p.Stability != nil {
		s.note("The model is an average, so stability is measured with one fit of the same sizes, at the settings of its leading candidate.")
	}
	for _, v := range engine.EachView(p.Study.NumViews()) {
		s.heading(p.viewTitle(v))
		if terms := set.table(v); len(terms.Rows) > 0 {
			s.figure(p.effectsFigure(v, set.ranked(v)))
			if table := s.table(terms); len(terms.Rows) > mostBars {
				table.Folded = "All the effects"
			}
			s.note("%s", p.chanceLegend(v))
		}
	}
	if shared := set.sharedTable(); len(shared.Rows) > 0 {
		s.heading(sharedTitle)
		s.table(shared)
	}
	s.offer("A feature's units are those after any transform. Selection biases effects. A stand-in is a correlated feature "+
		"that some half-samples selected instead, and the share beside it is of those that selected any one of them.", pageFile{"gpna-effects.csv", "text/csv", "Save as CSV", p.WriteEffects})
	return s
}

func (p *Page) effectsFigure(v engine.View, terms []term) *pageFigure {
	f := newPageFigure("coefficients-"+strings.ToLower(v.String()), "An effect is the change in the combined score for one standard deviation of the feature, or for the two values beside its name.")
	if len(terms) > mostBars {
		f.caption = fmt.Sprintf("The %d largest of %d effects. %s", mostBars, len(terms), f.caption)
		terms = terms[:mostBars]
	}
	f.Height = 48 + 13*vg.Length(len(terms))
	each := func(value func(term) float64) (values []float64) {
		for _, t := range terms {
			values = append(values, value(t))
		}
		return values
	}
	var names []string
	var rows []float64
	for k, t := range terms {
		name := shortLabel(t.name)
		if t.Unit == effects.Contrast {
			name += ", " + t.unit
		}
		names, rows = append(names, name), append(rows, -float64(k))
	}
	bars := func(label string, values []float64) *plot.Plot {
		panel := figure.NewPlot("", label, "")
		look := figure.Nth(int(v))
		if p.Study.ClassNames != nil {
			look = figure.Guide() // the colours stand for classes
		}
		panel.Add(look.Bars(values))
		panel.Y.Tick.Marker = figure.RowTicks(names)
		return panel
	}
	lengths := each(func(t term) float64 { return t.Effect()[0] })
	if p.Study.ClassNames != nil {
		clear(lengths)
	}
	sizes := bars("effect", lengths)
	for c, class := range p.Study.ClassNames {
		marks := figure.Nth(c).Points(each(func(t term) float64 { return t.Effect()[c] }), rows)
		marks.Radius = 3
		sizes.Add(marks)
		f.AddKey(shortLabel(class), marks)
	}
	f.add(sizes)
	if p.Stability != nil {
		panel := bars("stability (% of half-samples)", each(func(t term) float64 { return 100 * t.stability.share }))
		chance := 100 * p.Stability.Chance(v)
		panel.Add(figure.Ink().Line([]float64{chance, chance}, []float64{0.5, 0.5 - float64(len(terms))}))
		panel.X.Max = 100
		f.add(panel)
		f.caption += fmt.Sprintf(" Stability is how often the feature was selected from %d random halves of the samples. The dashed line is the level of chance.", p.Stability.Subsamples)
	}
	return f
}
