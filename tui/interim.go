package tui

import (
	"cmp"
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/methods"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/steps"
)

// stepsScreen hosts the player of a cold fit's iterations.
type stepsScreen struct {
	player steps.Model
	solver engine.Solver // "" is that of the settings
}

func (p *stepsScreen) Ask(s screen.State, r *worker.Request) {
	if beyondThePaper(s) == "" {
		r.Also, r.Solver = []worker.Job{worker.Explain}, cmp.Or(p.solver, s.Settings.Solver)
	}
}

// beyondThePaper says what the study or the settings have that the paper's algorithm lacks, if anything.
func beyondThePaper(s screen.State) string {
	switch {
	case !s.TwoViews():
		return "this study has " + words.Count(s.Study.NumViews(), "view")
	case len(screen.ViewsInUse(s.Settings)) < 2:
		return "one view is left out"
	case s.Study.Data.Outcome.Columns() > 1:
		return fmt.Sprintf("this outcome has %d classes", s.Study.Data.Outcome.Columns())
	}
	return ""
}

// twoViewsOnly stands in for a screen about the paper.
func twoViewsOnly(theme *themes.Theme, size screen.Area, title, reason string) string {
	return size.Message(theme, layout.Box{Title: title},
		theme.Muted.Render(title+" follows the paper, whose model has two views with one score each,\nbut "+reason+"."))
}

// explanation returns the account of the settings on screen by the chosen solver, or nil if there is none yet.
func (p *stepsScreen) explanation(s screen.State) *worker.Explanation {
	if e := s.Now().Explanation; e != nil && e.Fit.Settings.Solver == cmp.Or(p.solver, s.Settings.Solver) {
		return e
	}
	return nil
}

func (p *stepsScreen) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	if press, ok := msg.(tea.KeyMsg); ok && screen.Vary.Is(press) {
		p.solver = map[engine.Solver]engine.Solver{engine.Refined: engine.Paper, engine.Paper: engine.Refined}[cmp.Or(p.solver, s.Settings.Solver)]
		return screen.Tell("These are the steps of the %s solver, from a cold start.", p.solver)
	}
	e := p.explanation(s)
	if _, returned := msg.(screen.Shown); returned || e == nil {
		p.player = p.player.Pause()
		return nil
	}
	run := steps.Run{Steps: e.Steps, Fit: e.Fit, Lipschitz: e.Lipschitz}
	for v, view := range s.Study.Views {
		run.Names[v], run.ViewNames[v], run.Truth[v] = view.Features, view.Name, view.Truth
	}
	var cmd tea.Cmd
	p.player, cmd = p.player.SetRun(run).Update(msg)
	return screen.Command(cmd)
}

func (p *stepsScreen) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	if reason := beyondThePaper(s); reason != "" {
		return twoViewsOnly(theme, size, "Steps", reason)
	}
	if p.explanation(s) == nil {
		return size.Message(theme, layout.Box{Title: "Steps"}, s.Awaiting(theme, worker.Explain))
	}
	return p.player.View(theme, size.Width, size.Height)
}

// compareScreen sets GPNA beside the paper's other methods.
type compareScreen struct{ table methods.Model }

func (*compareScreen) Ask(s screen.State, r *worker.Request) {
	if beyondThePaper(s) == "" {
		r.Also = []worker.Job{worker.Compare}
	}
}

func (c *compareScreen) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	c.table = c.table.SetComparison(s.Now().Comparison).Update(msg)
	return nil
}

func (c *compareScreen) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	if reason := beyondThePaper(s); reason != "" {
		return twoViewsOnly(theme, size, "Compare", reason)
	}
	now := s.Now()
	if now.Comparison == nil || now.Status(worker.Compare).Err != nil {
		return size.Message(theme, layout.Box{Title: "Compare"}, s.Awaiting(theme, worker.Compare))
	}
	return c.table.SetComparison(now.Comparison).View(theme, size.Width, size.Height)
}

func newInterim() screen.Screen {
	return &screen.Parts{List: []screen.Part{{Name: "Steps", Screen: &stepsScreen{}}, {Name: "Compare", Screen: &compareScreen{}}}}
}

func (*stepsScreen) Keys(screen.State) []screen.Key {
	return []screen.Key{screen.Adjust.Saying("step", "the step before or after"), screen.Play, screen.Vary.Saying("solver", "the paper's solver, or the refined one")}
}
func (*compareScreen) Keys(screen.State) []screen.Key   { return []screen.Key{screen.Choose} }
func (*stepsScreen) Terms(screen.State) []screen.Term   { return nil }
func (*compareScreen) Terms(screen.State) []screen.Term { return nil }
