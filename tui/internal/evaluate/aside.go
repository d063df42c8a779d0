package evaluate

import (
	"context"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// asidePart scores the model on samples that nothing else uses, and only when it is asked to.
type asidePart struct {
	// wanted is the model to score, and scored the last that was counted as a look.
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

// asideResult is a model's performance on the samples set aside.
type asideResult struct {
	of         *scoring
	samples    int
	evaluation *clinical.Evaluation
	notes      []string
}

var asideJob = &worker.Definition[*asideResult]{Activity: "scoring", Urgent: true, Key: worker.InputOnly, Do: func(r *worker.Run) (*asideResult, error) {
	c := r.Input().(*scoring)
	frozen := model.Of(c.opened.Study, &c.model)
	cohort, err := asideCohort(r.Context(), c.opened, frozen)
	if err != nil {
		return nil, err
	}
	predicted, err := frozen.Predict(cohort, model.PredictOptions{Align: c.align})
	if err != nil {
		return nil, err
	}
	evaluation, err := predicted.Evaluate(r.Context(), clinical.Options{Seed: r.Scheme().Seed})
	return &asideResult{c, len(cohort.Samples), evaluation, predicted.Warnings}, err
}}

// asideCohort reads another cohort's files, or finds the samples that the analysis's own subset keeps out.
func asideCohort(ctx context.Context, o *screen.Opened, frozen *model.Model) (*study.Cohort, error) {
	aside, options := o.Analysis.Aside, o.Analysis.Options
	if last := len(aside.Files) - 1; last >= 0 {
		return study.LoadCohort(ctx, frozen.CohortOptions(aside.Files[:last], aside.Files[last]))
	}
	options.SetSubsets(slices.DeleteFunc(options.Subsets(), func(condition string) bool { return condition == aside.Subset }))
	whole, err := o.Join(ctx, options)
	if err != nil {
		return nil, err
	}
	trained := map[string]bool{}
	for _, id := range o.Study.Samples {
		trained[id] = true
	}
	var rows []int
	for i, id := range whole.Samples {
		if !trained[id] {
			rows = append(rows, i)
		}
	}
	return frozen.CohortOf(whole, rows)
}

// current returns the result, if it is of the model on screen.
func (p *asidePart) current(s screen.State) *asideResult {
	result, fit := asideJob.Result(s.Latest), s.Now().Fit
	if result == nil || fit == nil || result.of.opened != s.Opened || result.of.align != p.align ||
		!result.of.model.Fit.Settings.Equal(fit.Settings) || result.of.model.Fit.Objective != fit.Objective {
		return nil
	}
	return result
}

func (p *asidePart) Keys(s screen.State) []screen.Key {
	if s.Analysis.Aside.Name == "" {
		return nil
	}
	return []screen.Key{screen.Enter.Saying("score", "score the model on screen on the samples set aside"),
		screen.Vary.Saying("aligned or not", "score them as they are, or after aligning them with the training samples"), screen.Choose.Saying("", "scroll")}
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
	case !screen.Enter.Is(msg) || s.Analysis.Aside.Name == "" || p.current(s) != nil:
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
			page.SetAside.Samples, page.SetAside.Evaluation = result.samples, result.evaluation
		}
	}
}

func (p *asidePart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	name, result, status := screen.OneLine(s.Analysis.Aside.Name), p.current(s), asideJob.Status(s.Latest)
	frame := layout.Box{Title: "Set aside: " + name, Footer: "scored " + words.Count(s.Looks, "time") + " so far"}
	if p.align {
		frame.Note = "aligned"
	}
	asked := p.wanted != nil && p.wanted.opened == s.Opened && p.wanted.align == p.align
	switch {
	case name == "":
		return size.Message(theme, layout.Box{Title: "Set aside"}, theme.Muted.Render("Settings that are chosen by eye look better than they are.\n"+
			"On the Data screen you can set a cohort or a random share aside,\nand then score the model on it here, once you have done."))
	case result == nil && asked && (!status.Finished || status.Err != nil):
		return size.Message(theme, frame, s.WhyMissing(theme, asideJob.Activity, status))
	case result == nil:
		return size.Message(theme, frame, theme.Text.Render("Enter scores the model on screen on these samples.\n")+
			theme.Muted.Render("Do it last: choosing by the result would make it optimistic too."))
	}
	lines := []string{" " + theme.Title.Render(words.Count(result.samples, "sample")+", with 95% intervals")}
	for _, e := range slices.Concat(result.evaluation.Performance, result.evaluation.Calibration) {
		lines = append(lines, estimateLine(theme, theme.Text.Render(e.Label), e, size.Width-3))
	}
	for _, note := range result.notes {
		lines = append(lines, screen.Paragraph(theme.Warning.Render(theme.Glyphs.Warning)+" "+theme.Text.Render(screen.OneLine(note)), size.Width)...)
	}
	return p.pager.View(theme, size, frame, lines)
}
