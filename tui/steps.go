package tui

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/steps"
)

// stepsScreen hosts the player of a cold fit's iterations.
type stepsScreen struct {
	player steps.Model
	solver engine.Solver // "" is that of the settings
}

func (*stepsScreen) keys() []key.Binding { return slices.Insert(steps.Keys(), 3, keys.solver) }

func (p *stepsScreen) ask(s state, r *worker.Request) {
	if beyondThePaper(s) == "" {
		r.Also, r.Solver = []worker.Job{worker.Explain}, cmp.Or(p.solver, s.settings.Solver)
	}
}

// beyondThePaper says what the study or the settings have that the paper's algorithm lacks, if anything.
func beyondThePaper(s state) string {
	switch {
	case !s.twoViews():
		return "this study has " + words.Count(s.study.NumViews(), "view")
	case len(viewsInUse(s.settings)) < 2:
		return "one view is left out"
	case s.study.Data.Outcome.Columns() > 1:
		return fmt.Sprintf("this outcome has %d classes", s.study.Data.Outcome.Columns())
	}
	return ""
}

// twoViewsOnly stands in for a screen about the paper.
func twoViewsOnly(theme *themes.Theme, size area, title, reason string) string {
	return size.message(theme, layout.Box{Title: title},
		theme.Muted.Render(title+" follows the paper, whose model has two views with one score each,\nbut "+reason+"."))
}

func (p *stepsScreen) help() []key.Binding {
	return append(steps.Keys(), described(keys.solver, "the paper's Algorithm 1, or the refined solver"))
}

// explanation returns the account of the settings on screen by the chosen solver, or nil if there is none yet.
func (p *stepsScreen) explanation(s state) *worker.Explanation {
	if e := s.now().Explanation; e != nil && e.Fit.Settings.Solver == cmp.Or(p.solver, s.settings.Solver) {
		return e
	}
	return nil
}

func (p *stepsScreen) update(s state, msg tea.Msg, _ area) action {
	if press, ok := msg.(tea.KeyMsg); ok && key.Matches(press, keys.solver) {
		p.solver = map[engine.Solver]engine.Solver{engine.Refined: engine.Paper, engine.Paper: engine.Refined}[cmp.Or(p.solver, s.settings.Solver)]
		return tell("These are the steps of the %s solver, from a cold start.", p.solver)
	}
	e := p.explanation(s)
	if _, returned := msg.(shownMsg); returned || e == nil {
		p.player = p.player.Pause()
		return nil
	}
	run := steps.Run{Steps: e.Steps, Fit: e.Fit, Lipschitz: e.Lipschitz}
	for v, view := range s.study.Views {
		run.Names[v], run.ViewNames[v], run.Truth[v] = view.Features, view.Name, view.Truth
	}
	var cmd tea.Cmd
	p.player, cmd = p.player.SetRun(run).Update(msg)
	return runCommand(cmd)
}

func (p *stepsScreen) view(s state, theme *themes.Theme, size area) string {
	if reason := beyondThePaper(s); reason != "" {
		return twoViewsOnly(theme, size, "Steps", reason)
	}
	if p.explanation(s) == nil {
		return size.message(theme, layout.Box{Title: "Steps"}, s.whyMissing(theme, worker.Explain))
	}
	return p.player.View(theme, size.width, size.height)
}
