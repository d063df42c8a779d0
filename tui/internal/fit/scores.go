package fit

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// scores is the plot of two views' scores against each other, which c draws towards the diagonal.
// It has a point for every sample, so it is drawn again only when it changes.
type scores struct {
	of    scoresOf
	drawn string
}

type scoresOf struct {
	fit    *worker.Fitted
	theme  *themes.Theme
	box    screen.Area
	greyed bool
}

func (p *scores) view(s screen.State, theme *themes.Theme, box screen.Area) string {
	frame := layout.Box{Title: "Each sample's two scores"}
	if s.Shown == nil {
		return box.Message(theme, frame, "")
	}
	if len(screen.ViewsInUse(s.Shown.Settings)) < 2 {
		return box.Message(theme, frame, theme.Muted.Render("This model has one view."))
	}
	if of := (scoresOf{s.Shown, theme, box, s.Greyed}); of != p.of {
		samples := len(s.Study.Samples)
		x, y := s.Shown.ByView[engine.X].Score[:samples], s.Shown.ByView[engine.Z].Score[:samples]
		chart := plot.Chart{X: plot.Axis{Label: s.ViewName(engine.X)}, Y: plot.Axis{Label: s.ViewName(engine.Z)}, Legend: true,
			Series: append([]plot.Series{screen.Diagonal(theme, x, y)}, screen.ByClass(s.Opened, theme, x, y, box)...)}
		p.of, p.drawn = of, screen.GreyedIf(s.Greyed, theme, chart).Render(theme, box.Width-2, box.Height-2)
	}
	if frame.Note = "r " + screen.TwoPlaces(s.Shown.Agreement); s.Study.Data.Outcome.Columns() > 1 {
		frame.Footer = "for " + s.ClassNames()[0]
	} else if s.Study.Data.Outcome.Unknown != nil {
		frame.Footer = "grey: no outcome"
	}
	return frame.Render(theme, box.Width, box.Height, p.drawn)
}
