package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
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
	return pageView{Title: p.Study.Name, Outcome: DescribeOutcome(p.Study), Version: p.Version, Cards: p.cards(), Warnings: p.Warnings()}.write(w, p.sections())
}

// write completes a view that has only its heading.
func (view pageView) write(w io.Writer, sections []*section) error {
	page, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	var assets assets
	for _, s := range sections {
		view.Sections = append(view.Sections, assets.section(s))
	}
	if assets.err != nil {
		return assets.err
	}
	view.CSS = template.CSS(pageCSS)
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
	st, fit := p.Study, p.Fit.Fit
	m := metrics.Headline(fit.Family)
	trained := Digits(p.training().scores.Combined.Of(m), 3)
	cards := []card{{m.Label + ", training", trained, "optimistic"}}
	if r := p.HeldOut; r != nil {
		cards[0] = card{m.Label + ", held out", Digits(r.Combined.Pooled.Of(m), 3), trained + " in training"}
	}
	if p.Clinical != nil && interval(p.Clinical.Performance.Of(m)) != absent {
		cards[0].Note = "95%: " + interval(p.Clinical.Performance.Of(m))
	}
	if p.HeldOut != nil && p.optimistic() {
		cards[0].Note += " (optimistic)"
	}
	if sets := p.scoredSets(); len(sets[0].pairs) > 0 {
		label, agreed := "Agreement r", decimals(metrics.MeanAgreement(sets[0].pairs))
		if len(sets[0].pairs) > 1 {
			label = "Mean r"
		}
		agreement := card{label + ", training", agreed, "optimistic"}
		if len(sets) > 1 {
			agreement = card{label + ", held out", decimals(metrics.MeanAgreement(sets[1].pairs)), agreed + " in training"}
		}
		cards = append(cards, agreement)
	}
	selected, features := eachView(st.NumViews(), func(v engine.View) int { return len(fit.View(v).Selected) }), 0
	chosen := card{"Features selected", joinViews(len(selected), " + ", func(v engine.View) any { return selected[v] }),
		"of " + joinViews(len(selected), " + ", func(v engine.View) any { return len(st.View(v).Features) })}
	if len(selected) > 2 { // the sum would not fit
		total := 0
		for v, count := range selected {
			total, features = total+count, features+len(st.View(engine.View(v)).Features)
		}
		chosen.Value, chosen.Note = fmt.Sprint(total), fmt.Sprintf("%s, of %d", chosen.Value, features)
	}
	return append(cards, chosen,
		card{"Samples", fmt.Sprint(len(st.Samples)), samplesNote(st)})
}

// samplesNote counts the samples that were dropped, and any that were kept although incomplete.
func samplesNote(st *study.Study) string {
	dropped, incomplete := 0, 0
	for _, d := range st.Summary.Dropped {
		dropped += len(d.Samples)
	}
	for i := range st.Samples {
		if !st.Data.Outcome.Known(i) || slices.ContainsFunc(engine.EachView(st.NumViews()), func(v engine.View) bool { return !st.Data.Has(v, i) }) {
			incomplete++
		}
	}
	if incomplete == 0 {
		return fmt.Sprintf("%d dropped", dropped)
	}
	return fmt.Sprintf("%d incomplete, %d dropped", incomplete, dropped)
}
