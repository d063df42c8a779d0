package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/study"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
)

// pageView is what the template shows. The template escapes all of it but the
// figures, whose canvas has escaped their text, and the links, which are base64.
type pageView struct {
	Title, Outcome, Version string
	CSS                     template.CSS
	Cards                   []card
	Warnings                []string

	Performance Table
	Caveat      string
	Views       [2]viewPart
	Settings    []study.Section
	Data        []study.Section
	Inputs      Table
	Methods     string
	Commands    []string
	NeedsModel  bool

	HeldOut, Agreement, Convergence *figureView
	Model, Features                 download
}

type card struct{ Label, Value, Note string }

type viewPart struct {
	Title  string
	Figure *figureView
	Terms  Table
	Long   bool
}

type figureView struct {
	SVG      template.HTML
	Caption  string
	Download download
}

type download struct {
	Name string
	URL  template.URL
}

// WriteHTML writes the page as one file, which loads nothing and runs no script.
func (p *Page) WriteHTML(w io.Writer) error {
	page, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	var assets assets
	view := pageView{
		Title: p.Study.Name, Outcome: DescribeOutcome(p.Study), Version: p.Version, CSS: template.CSS(pageCSS),
		Cards: p.cards(), Warnings: p.Warnings(), Performance: p.performanceTable(), Caveat: p.caveat(),
		Settings: p.settingsSections(), Data: p.Study.Sections(), Inputs: p.inputsTable(),
		Methods: p.methods(), Commands: p.commands(), NeedsModel: p.needsModel(),
		HeldOut:     assets.figure(p.heldOutFigure()),
		Agreement:   assets.figure(p.agreementFigure()),
		Convergence: assets.figure(p.convergenceFigure()),
		Model:       assets.download(modelDownload, "application/json", model.New(p.Study, p.Fit.Fit, model.Options{Seed: p.Seed, Blend: p.Blend}).Write),
		Features:    assets.download("gpna-features.csv", "text/csv", p.WriteFeatures),
	}
	for _, v := range engine.Views() {
		terms := p.termTable(v)
		view.Views[v] = viewPart{p.viewTitle(v), assets.figure(p.coefficientFigure(v)), terms, len(terms.Rows) > mostBars}
	}
	if assets.err != nil {
		return assets.err
	}
	return page.Execute(w, view)
}

// assets renders what a page embeds, and keeps the first error.
type assets struct{ err error }

func (a *assets) render(write func(io.Writer) error) []byte {
	var content bytes.Buffer
	a.err = cmp.Or(a.err, write(&content))
	return content.Bytes()
}

func (a *assets) download(name, mediaType string, write func(io.Writer) error) download {
	return newDownload(name, mediaType, a.render(write))
}

func newDownload(name, mediaType string, content []byte) download {
	return download{name, template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(content))}
}

func (a *assets) figure(f *pageFigure) *figureView {
	if f == nil {
		return nil
	}
	svg := a.render(func(w io.Writer) error { return f.Write(w, figure.SVG) })
	_, element, _ := strings.Cut(string(svg), "<svg")
	return &figureView{template.HTML("<svg" + element), f.caption, newDownload(f.name+".svg", "image/svg+xml", svg)}
}

func (p *Page) cards() []card {
	fit, training := p.Fit.Fit, p.training()
	m := metrics.Headline(fit.Family)
	trained, agreed := Digits(training.scores.Combined.Of(m), 3), decimals(training.agreement)
	performance := card{m.Label + ", training", trained, "optimistic"}
	agreement := card{"Agreement r, training", agreed, "optimistic"}
	if r := p.HeldOut; r != nil {
		_, weights := p.heldOutSamples()
		performance = card{m.Label + ", held out", Digits(r.Combined.Pooled.Of(m), 3), trained + " in training"}
		agreement = card{"Agreement r, held out", decimals(metrics.Agreement(r.OutOfFold.Views, weights)), agreed + " in training"}
	}
	dropped := 0
	for _, d := range p.Study.Summary.Dropped {
		dropped += len(d.Samples)
	}
	x, z := engine.X, engine.Z
	return []card{
		performance,
		agreement,
		{"Features selected", fmt.Sprintf("%d + %d", len(fit.Views[x].Selected), len(fit.Views[z].Selected)),
			fmt.Sprintf("of %d + %d", len(p.Study.Views[x].Features), len(p.Study.Views[z].Features))},
		{"Samples", fmt.Sprint(len(p.Study.Samples)), fmt.Sprintf("%d dropped", dropped)},
	}
}

func (p *Page) settingsSections() []study.Section {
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

func (p *Page) inputsTable() Table {
	table := Table{Header: []string{"file", "bytes", "checksum"}}
	for _, input := range p.Study.Recipe.Inputs {
		table.Add(Printable(input.Path), fmt.Sprint(input.Bytes), input.Checksum)
	}
	return table
}
