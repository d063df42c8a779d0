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
	views, classes := p.views(), p.training().classes
	if p.HeldOut != nil {
		classes = heldOutClassification(p.Study, p.HeldOut)
	}
	table := s.table(p.performanceTable(views))
	table.Paired, table.Emphasis = p.HeldOut != nil, len(views.alone())
	s.note("%s %s", p.caveat(), describeSharing(p.Fit.Fit))
	s.figure(p.heldOutFigure())
	s.confusion(classes)
	return s
}

// confusion adds nothing unless there are several classes.
func (s *section) confusion(classes *Classification) {
	if !classes.several() {
		return
	}
	s.heading("Observed against predicted classes")
	s.table(classes.table())
	s.offer("Each sample counts once, in the class that its combined score makes likeliest.", pageFile{"gpna-confusion.csv", "text/csv", "Save as CSV", classes.WriteConfusion})
	s.offer("Each AUC is of one class against all the others.", pageFile{"gpna-roc.csv", "text/csv", "Save the curves as CSV", classes.WriteROC})
}

func (p *Page) convergenceSection() *section {
	if p.averaged() {
		return nil
	}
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
	if _, needed := p.modelArgs(); needed && p.Command == nil {
		note = "Save the model first: flags alone may not give this fit, or say how it was chosen."
	}
	s.note("Add --figures DIR to the command to save each figure as SVG, PDF and PNG.")
	s.offer(note, pageFile{modelDownload, "application/json", "Save " + modelDownload, p.saved().Write})
	inputs := Table{Header: []string{"file", "bytes", "checksum"}}
	for _, input := range p.Study.Recipe.Inputs {
		inputs.Add(Printable(input.Path), fmt.Sprint(input.Bytes), input.Checksum)
	}
	if inputs.Rows != nil {
		s.table(inputs)
	}
	return s
}

// saved records no procedure that the page had to assume.
func (p *Page) saved() *model.Model {
	if p.Procedure != nil {
		return model.Of(p.Study, p.model())
	}
	return model.New(p.Study, p.predicting(), model.Options{Seed: p.Seed})
}

func (p *Page) settingsSection() *section {
	s := newSection("settings", "Settings", "Settings")
	facts := p.settingsFacts()
	if p.averaged() {
		facts = []study.Section{{Title: "Model", Lines: []study.Line{
			{Label: "Settings", Value: p.describeSettings()},
			{Label: "Solver", Value: p.describeSolver()},
			{Label: "Combined", Value: p.describeBlend()},
			{Label: "Seed", Value: fmt.Sprint(p.Seed)},
		}}}
	}
	s.add(block{Facts: facts})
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
	views := []study.Line{
		{Label: "Sizes", Value: describeSizes(s, ", ")},
		{Label: "View weights", Value: joinViews(s.NumViews(), ", ", func(v engine.View) any {
			if s.View(v).Omitted {
				return absent
			}
			return param(s.View(v).Weight)
		})},
	}
	if s.NumViews() == 2 {
		views[0].Label, views[1].Label = "Sizes s₁, s₂", "Weights a, b"
	}
	return []study.Section{
		{Title: "Problem", Lines: append(views, []study.Line{
			{Label: "Joint t", Value: fmt.Sprintf("%.4g", s.Joint)},
			{Label: "Agreement c", Value: param(s.Agreement)},
			{Label: "Ridge λ", Value: param(s.Ridge)},
			{Label: "Scaling", Value: string(s.Scale)},
			{Label: "Intercepts", Value: intercepts},
		}...)},
		{Title: "Solution", Lines: []study.Line{
			{Label: "Solver", Value: p.describeSolver()},
			{Label: "Certificate", Value: p.describeCertificate()},
			{Label: "Combined", Value: p.describeBlend()},
			{Label: "Seed", Value: fmt.Sprint(p.Seed)},
		}},
	}
}
