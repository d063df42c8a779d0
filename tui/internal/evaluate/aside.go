package evaluate

import (
	"fmt"
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/data"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// asidePart scores the model on samples that nothing else uses, and only when it is asked to.
type asidePart struct {
	// wanted is the model to score, and counted the last that was counted as a look.
	wanted, counted *scoring
	align           bool
	pager           screen.Pager
}

// scoring is the input of asideJob.
type scoring struct {
	opened *screen.Opened
	model  validate.Model
	align  bool
	number int
}

func (c *scoring) String() string { return fmt.Sprint(c.number) }

// current returns the result, if it is of the model on screen.
func (p *asidePart) current(s screen.State) *asideResult {
	result, fit := asideJob.Result(s.Latest), s.Now().Fit
	if result == nil || fit == nil || result.of.opened != s.Opened || result.of.align != p.align ||
		!result.of.model.Fit.Settings.Equal(fit.Settings) || result.of.model.Fit.Objective != fit.Objective || result.of != p.counted {
		return nil
	}
	return result
}

func (p *asidePart) Keys(s screen.State) []screen.Key {
	if s.Analysis.Aside.Name == "" {
		return []screen.Key{screen.Enter.Saying("set some aside", "set a cohort or a random share aside")}
	}
	return []screen.Key{screen.Enter.Saying("score", "score the model on screen on the samples set aside"),
		screen.Vary.Saying("align or not", "score them as they are, or after aligning them with the training samples"), screen.Choose.Saying("", "scroll")}
}

func (*asidePart) Terms(screen.State) []screen.Term {
	return []screen.Term{{Name: "set aside", Meaning: "Samples that no slider, search or plot has seen. The first scoring is honest; each further one is less so, and the report counts them."}}
}

func (p *asidePart) Ask(s screen.State, r *worker.Request) {
	if p.wanted != nil && p.wanted.opened == s.Opened {
		asideJob.Ask(r, p.wanted)
	}
}

func (p *asidePart) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	p.pager.Update(msg)
	p.align = p.align != screen.Vary.Is(msg)
	switch result := asideJob.Result(s.Latest); {
	case result != nil && result.of != p.counted:
		p.counted = result.of
		return screen.Looked{}
	case !screen.Enter.Is(msg) || p.current(s) != nil:
	case s.Analysis.Aside.Name == "":
		return data.AskAside(s)
	case !s.Settled() || s.Now().Fit == nil:
		return screen.Tell("The model has not settled yet.")
	default:
		next := &scoring{opened: s.Opened, model: validate.Model{Fit: s.Now().Fit.Fit, Procedure: s.Procedure}, align: p.align}
		if p.wanted != nil {
			next.number = p.wanted.number + 1
		}
		p.wanted = next
	}
	return nil
}

func (p *asidePart) AddTo(s screen.State, page *report.Page) {
	if name := s.Analysis.Aside.Name; name != "" {
		page.SetAside = &report.SetAside{Name: name, Scorings: s.Looks}
		if result := p.current(s); result != nil {
			page.SetAside.Samples, page.SetAside.Evaluation = len(result.Cohort.Samples), result.Clinical.Evaluation
			page.SetAside.Aligned = result.Aligned
		}
	}
}

func (p *asidePart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	name, result, status := screen.OneLine(s.Analysis.Aside.Name), p.current(s), asideJob.Status(s.Latest)
	frame := layout.Box{Title: "Set aside: " + name, FooterNote: "scored " + words.Count(s.Looks, "time") + " so far"}
	how := "as they are"
	if p.align {
		how = "aligned with the training samples"
	}
	asked := p.wanted != nil && p.wanted.opened == s.Opened && p.wanted.align == p.align
	switch {
	case name == "":
		return size.Message(theme, layout.Box{Title: "Set aside"}, theme.Text.Render("Enter sets a cohort or a random share aside, or loads another's files.")+"\n\n"+
			theme.Muted.Render("Settings that are chosen by eye look better than they are.\nSamples that nothing has seen give the honest figure."))
	case result == nil && asked && (!status.Finished || status.Err != nil):
		return size.Message(theme, frame, s.WhyMissing(theme, asideJob.Activity, status))
	case result == nil:
		return size.Message(theme, frame, theme.Text.Render("Enter scores the model on these samples, "+how+".")+"\n\n"+
			theme.Muted.Render("Do it last: choosing by the result would make it optimistic too."))
	}
	figures, picture := size.CutLeft(max(size.Width/2, leastFiguresWidth+2))
	title := predictionPlots[metrics.PlotOf(result.Recipe.Family)].title
	return layout.Row(p.pager.View(theme, figures, frame, result.lines(s, theme, figures.Width)), result.judged.plot(s, theme, picture, layout.Box{Title: title}))
}

// lines has the headline beside that of cross-validation, then each view's shift, the other figures and the reasons for doubt.
func (r *asideResult) lines(s screen.State, theme *themes.Theme, width int) (lines []string) {
	heading := func(text string) { lines = append(lines, " "+theme.Title.Render(text)) }
	add := func(label string, e clinical.Estimate) {
		lines = append(lines, estimateLine(theme, theme.Text.Render(label), e, width-3))
	}
	c, headline, samples := r.Clinical, r.Clinical.Headline(), words.Count(r.Clinical.Samples, "sample")
	if r.Aligned {
		samples += ", aligned"
	}
	heading(samples + ", with 95% intervals")
	add(headline.Label, c.Performance.Of(headline))
	if c.Added != nil {
		add("  covariates only", c.Added.Covariates.Of(headline))
	}
	if held := s.Now().HeldOut; held != nil {
		add("  in the folds", clinical.Estimate{Value: held.Combined.Pooled.Of(headline), Low: math.NaN(), High: math.NaN()})
	}
	for _, e := range c.Calibration {
		add(screen.FirstThatFits(width-29, e.Label, e.Key), e)
	}
	for v := 0; r.Shift != nil && v < len(r.Shift.Views); v++ {
		if r.Shift.Views[v].Shifted && !r.Aligned {
			text := r.ViewNames[v] + " has shifted; " + screen.Vary.Label + " aligns it"
			lines = append(lines, screen.Paragraph(theme.Warning.Render(text), width)...)
		}
	}
	for _, e := range c.Performance {
		if e.Measure != headline {
			add(e.Label, e)
		}
	}
	for _, note := range r.notes {
		lines = append(append(lines, ""), screen.Paragraph(theme.Warning.Render(theme.Glyphs.Warning)+" "+theme.Text.Render(screen.OneLine(note)), width)...)
	}
	return lines
}
