package report

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/study"
)

func (p *Page) performanceSection() *section {
	s := newSection("performance", "Performance", "Training performance")
	if p.HeldOut != nil {
		s.title = "Held-out performance"
	}
	table := s.table(p.performanceTable())
	table.Paired, table.Emphasis = p.HeldOut != nil, 2
	s.note("%s", p.caveat())
	s.figure(p.heldOutFigure())
	return s
}

func (p *Page) featuresSection() *section {
	s := newSection("features", "Features", "Selected features and their coefficients")
	for _, v := range engine.Views() {
		s.heading(p.viewTitle(v))
		s.figure(p.coefficientFigure(v))
		if table := s.table(p.termTable(v)); len(table.Rows) > mostBars {
			table.Folded = "All the coefficients"
		}
	}
	s.offer("A coefficient is for one unit of its feature, after any transform. Selection biases coefficients, and a feature of "+
		"low stability may stand in for others that are correlated with it.", pageFile{"gpna-features.csv", "text/csv", "Save as CSV", p.WriteFeatures})
	return s
}

func (p *Page) agreementSection() *section {
	s := newSection("agreement", "Agreement", "Agreement between the views")
	s.figure(p.agreementFigure())
	return s
}

func (p *Page) convergenceSection() *section {
	s := newSection("convergence", "Convergence", "Convergence")
	s.figure(p.convergenceFigure())
	return s
}

func (p *Page) dataSection() *section {
	s := newSection("data", "Data", "Data")
	s.add(block{Facts: p.Study.Sections()})
	return s
}

func (p *Page) methodsSection() *section {
	s := newSection("methods", "Methods", "Methods")
	s.add(block{Prose: p.methods()})
	return s
}

func (p *Page) reproduceSection() *section {
	s := newSection("reproduce", "Reproduce", "Reproduce this report")
	s.add(block{Code: p.commands()})
	note := "The model serves gpna predict and --start."
	if p.needsModel() {
		note = "Save the model first: this fit was reached from an earlier one, so its settings alone may not give it."
	}
	saved := model.New(p.Study, p.Fit.Fit, model.Options{Seed: p.Seed, Blend: p.Blend})
	s.offer(note, pageFile{modelDownload, "application/json", "Save " + modelDownload, saved.Write})
	inputs := Table{Header: []string{"file", "bytes", "checksum"}}
	for _, input := range p.Study.Recipe.Inputs {
		inputs.Add(Printable(input.Path), fmt.Sprint(input.Bytes), input.Checksum)
	}
	if inputs.Rows != nil {
		s.table(inputs)
	}
	return s
}

func (p *Page) settingsSection() *section {
	s := newSection("settings", "Settings", "Settings")
	s.add(block{Facts: p.settingsFacts()})
	return s
}

func (p *Page) settingsFacts() []study.Section {
	s := p.Fit.Fit.Settings
	param := func(value engine.Param) string {
		if value.Manual {
			return fmt.Sprintf("%.4g", value.Value)
		}
		return fmt.Sprintf("%.4g (default)", value.Value)
	}
	intercepts := "one in each view"
	if s.NoIntercept {
		intercepts = "none"
	}
	return []study.Section{
		{Title: "Problem", Lines: []study.Line{
			{Label: "Sizes s₁, s₂", Value: fmt.Sprintf("%d, %d", s.Size[engine.X], s.Size[engine.Z])},
			{Label: "X's weight a", Value: param(s.Weight[engine.X])},
			{Label: "Z's weight b", Value: param(s.Weight[engine.Z])},
			{Label: "Agreement c", Value: param(s.Agreement)},
			{Label: "Ridge λ", Value: param(s.Ridge)},
			{Label: "Scaling", Value: string(s.Scale)},
			{Label: "Intercepts", Value: intercepts},
		}},
		{Title: "Solution", Lines: []study.Line{
			{Label: "Solver", Value: p.describeSolver()},
			{Label: "Certificate", Value: p.describeCertificate()},
			{Label: "Combined", Value: p.describeBlend()},
			{Label: "Seed", Value: fmt.Sprint(p.Seed)},
		}},
	}
}
