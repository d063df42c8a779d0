package tui

import (
	"cmp"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/race"
	"github.com/gpna/gpna/tui/internal/steps"
)

// stepsScreen hosts the player of a cold fit's iterations.
type stepsScreen struct {
	player steps.Model
	solver engine.Solver // "" is that of the settings
}

func (*stepsScreen) title() string { return "Steps" }

func (*stepsScreen) keys() []key.Binding { return slices.Insert(steps.Keys(), 3, keys.solver) }

func (p *stepsScreen) ask(s *session, r *worker.Request) {
	r.Also, r.Solver = []worker.Job{worker.Explain}, cmp.Or(p.solver, s.settings.Solver)
}

// follow gives the player the run of the settings on screen, and reports whether there is one.
func (p *stepsScreen) follow(s *session) bool {
	e := s.now().Explanation
	if e == nil || e.Fit.Settings.Solver != cmp.Or(p.solver, s.settings.Solver) {
		return false
	}
	run := steps.Run{Steps: e.Steps, Fit: e.Fit, Lipschitz: e.Lipschitz}
	for v, view := range s.study.Views {
		run.Names[v], run.ViewNames[v], run.Truth[v] = view.Features, view.Name, view.Truth
	}
	p.player = p.player.SetRun(run)
	return true
}

func (p *stepsScreen) update(s *session, msg tea.Msg, _ area) (cmd tea.Cmd) {
	if press, ok := msg.(tea.KeyMsg); ok && key.Matches(press, keys.solver) {
		p.solver = map[engine.Solver]engine.Solver{engine.Refined: engine.Paper, engine.Paper: engine.Refined}[cmp.Or(p.solver, s.settings.Solver)]
		s.tell("These are the steps of the %s solver, from a cold start.", p.solver)
	}
	if _, returned := msg.(shownMsg); returned || !p.follow(s) {
		p.player = p.player.Pause()
		return nil
	}
	p.player, cmd = p.player.Update(msg)
	return cmd
}

func (p *stepsScreen) view(s *session, theme *themes.Theme, size area) string {
	if !p.follow(s) {
		return size.message(theme, layout.Box{Title: p.title()}, s.absence(theme, worker.Explain))
	}
	return p.player.View(theme, size.width, size.height)
}

// compareScreen hosts the race between GPNA and the paper's other methods.
type compareScreen struct{ race race.Model }

func (*compareScreen) title() string                     { return "Compare" }
func (*compareScreen) keys() []key.Binding               { return race.Keys() }
func (*compareScreen) ask(_ *session, r *worker.Request) { r.Also = []worker.Job{worker.Compare} }

func (c *compareScreen) update(s *session, msg tea.Msg, _ area) tea.Cmd {
	c.race = c.race.SetComparison(s.now().Comparison).Update(msg)
	return nil
}

func (c *compareScreen) view(s *session, theme *themes.Theme, size area) string {
	now := s.now()
	if now.Comparison == nil || now.Jobs[worker.Compare].Err != nil {
		return size.message(theme, layout.Box{Title: c.title()}, s.absence(theme, worker.Compare))
	}
	return c.race.SetComparison(now.Comparison).View(theme, size.width, size.height)
}
