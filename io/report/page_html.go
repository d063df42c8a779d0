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
	"github.com/gpna/gpna/io/report/figure"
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
	Sections                []sectionView
}

type sectionView struct {
	ID, Link, Title string
	Blocks          []blockView
}

// blockView is a block with its figure and file rendered.
type blockView struct {
	block
	Figure   *figureView
	Download *download
}

type card struct{ Label, Value, Note string }

type figureView struct {
	SVG      template.HTML
	Caption  string
	Download download
}

type download struct {
	Name, Label string
	URL         template.URL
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
		Cards: p.cards(), Warnings: p.Warnings(),
	}
	for _, s := range p.sections() {
		view.Sections = append(view.Sections, assets.section(s))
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

func (a *assets) section(s *section) sectionView {
	view := sectionView{ID: s.id, Link: s.link, Title: s.title}
	for _, b := range s.blocks {
		rendered := blockView{block: b}
		if b.figure != nil {
			rendered.Figure = a.figure(b.figure)
		}
		if b.file != nil {
			rendered.Download = new(newDownload(*b.file, a.render(b.file.write)))
		}
		view.Blocks = append(view.Blocks, rendered)
	}
	return view
}

func newDownload(file pageFile, content []byte) download {
	return download{file.name, file.label, template.URL("data:" + file.mediaType + ";base64," + base64.StdEncoding.EncodeToString(content))}
}

func (a *assets) figure(f *pageFigure) *figureView {
	svg := a.render(func(w io.Writer) error { return f.Write(w, figure.SVG) })
	_, element, _ := strings.Cut(string(svg), "<svg")
	return &figureView{template.HTML("<svg" + element), f.caption, newDownload(pageFile{name: f.name + ".svg", mediaType: "image/svg+xml", label: "Save as SVG"}, svg)}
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
