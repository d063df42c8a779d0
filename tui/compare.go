package tui

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/methods"
)

// compareScreen sets GPNA beside the paper's other methods.
type compareScreen struct{ table methods.Model }

func (*compareScreen) keys() []key.Binding { return methods.Keys() }
func (*compareScreen) help() []key.Binding { return methods.Keys() }

func (*compareScreen) ask(s state, r *worker.Request) {
	if beyondThePaper(s) == "" {
		r.Also = []worker.Job{worker.Compare}
	}
}

func (c *compareScreen) update(s state, msg tea.Msg, _ area) action {
	c.table = c.table.SetComparison(s.now().Comparison).Update(msg)
	return nil
}

func (c *compareScreen) view(s state, theme *themes.Theme, size area) string {
	if reason := beyondThePaper(s); reason != "" {
		return twoViewsOnly(theme, size, "Compare", reason)
	}
	now := s.now()
	if now.Comparison == nil || now.Status(worker.Compare).Err != nil {
		return size.message(theme, layout.Box{Title: "Compare"}, s.whyMissing(theme, worker.Compare))
	}
	return c.table.SetComparison(now.Comparison).View(theme, size.width, size.height)
}
