package learn

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// minima is the plane of two coefficients, of which one may be kept.
type minima struct {
	seed                             uint64
	x, y, alpha, method, set, radius float64
	move                             float64
	run                              planeRun
}

// planeRun is a run, with all that it was made from.
type planeRun struct {
	lab.Plane
	rule   lab.Rule
	moves  []lab.Move
	basins *lab.Basins // nil for the ball, and until they are known
}

func newMinima(seed uint64, _ bool) lesson {
	m := &minima{seed: seed, x: -1.5, y: 3, alpha: 0.5, radius: 1.2, move: theEnd}
	if lab.NewPlane(seed).Best() == 1 { // start in the trap
		m.x, m.y = m.y, m.x
	}
	return m
}

var planeSide = span{lab.PlaneLow, lab.PlaneHigh, 0.1}

func (m *minima) controls(screen.State) []control {
	last := control{name: "method", label: "method  ", scale: choice{"gpna", "iht"}, value: &m.method}
	if m.set == 1 {
		last = control{name: "radius", label: "radius  ", scale: span{0.2, 3, 0.1}, value: &m.radius}
	}
	return []control{
		{name: "theta1", label: "start θ₁", scale: planeSide, value: &m.x},
		{name: "theta2", label: "start θ₂", scale: planeSide, value: &m.y},
		// Algorithm 1 allows no α₀ above 1.
		{name: "alpha", label: "step α₀ ", scale: span{0.1, 1, 0.1}, value: &m.alpha},
		{name: "move", label: "move    ", scale: frames{len(m.run.moves)}, value: &m.move, timeline: time.Second},
		{name: "set", label: "set     ", scale: choice{"sparse", "ball"}, value: &m.set, varied: true},
		last,
	}
}

func (m *minima) task(screen.State) task {
	start, run := []float64{m.x, m.y}, planeRun{Plane: lab.NewPlane(m.seed), rule: lab.Rule{Alpha: m.alpha}}
	if m.set == 1 {
		run.rule.Radius = m.radius
	} else if m.method == 1 {
		run.rule.Method = lab.Plain
	}
	if run.rule == m.run.rule {
		run.basins = m.run.basins
	}
	return task{key: fmt.Sprint("minima", m.seed, start, run.rule), steady: true, do: func(ctx context.Context, show func(any)) (_ any, err error) {
		run := run
		run.moves, err = run.Run(ctx, start, run.rule)
		if err == nil && run.basins == nil && run.rule.Radius == 0 {
			show(run)
			run.basins, err = run.Basins(ctx, run.rule)
		}
		return run, err
	}}
}

func (m *minima) take(result any) { m.run = result.(planeRun) }

func (r planeRun) end() []float64 { return r.moves[len(r.moves)-1].To }

func point(theta []float64) string {
	return "(" + twoPlaces(theta[0]) + ",\u00a0" + twoPlaces(theta[1]) + ")"
}

func (m *minima) text() string {
	if m.run.rule.Radius > 0 {
		return "The L1 ball is convex, so every start reaches the one minimum and nothing is shaded. Projecting onto it is soft " +
			"thresholding. The minimum is sparse only where a contour touches a corner, and is then pulled towards zero. Raise the radius."
	}
	return "The ellipses are contours of f. Only one coefficient may stay, so the sparse set is the two axes, and each holds a local minimum. " +
		"Shaded starts end in the worse one: drag S out of the shade, or raise α₀. Algorithm 1 needs α₀ ≤ 1, and takes 1. " +
		"Space plays the moves, and v swaps in the L1 ball."
}

func (m *minima) questions() []lab.Question {
	r := m.run
	start, end := r.moves[0].From, r.end()
	if r.rule.Radius > 0 {
		return []lab.Question{lab.YesOrNo(
			fmt.Sprintf("With a radius of %s, is the minimum on the ball sparse?", entry(r.rule.Radius)), len(lab.Support(end)) == 1,
			fmt.Sprintf("The run ends at %s, where f = %s. The best sparse point is %s, where f = %s. A ball that is small enough to select "+
				"also shrinks.", point(end), twoPlaces(r.Loss(end)), point(r.Minimum(r.Best())), twoPlaces(r.Loss(r.Minimum(r.Best())))))}
	}
	best, worse := r.Best(), 1-r.Best()
	trap := r.Minimum(worse)
	return []lab.Question{
		lab.Either(fmt.Sprintf("From %s with α₀ = %s, which minimum does the run reach?", vector(start), entry(r.rule.Alpha)),
			"the global one", "the other", lab.Axis(end) == best,
			fmt.Sprintf("The first gradient step lands at %s, and Π keeps the larger coordinate. The run ends at %s with f = %s; the least is %s.",
				point(r.moves[0].To), point(end), twoPlaces(r.Loss(end)), twoPlaces(r.Loss(r.Minimum(best))))),
		lab.YesOrNo(fmt.Sprintf("Stand on the worse minimum, %s. Does a step of α = %s, and then Π, leave it?", point(trap), entry(r.rule.Alpha)),
			r.rule.Alpha > r.Escape(worse),
			fmt.Sprintf("The step lands at %s. It leaves once α⋅|∇f| beats |θ|, which is from α = %s: up to there the point is α-stationary. "+
				"Longer steps leave fewer traps.", point(r.Downhill(trap, r.rule.Alpha)), twoPlaces(r.Escape(worse)))),
	}
}

func (m *minima) point(c canvas, x, y int) {
	across, up := plot.Plane{Low: lab.PlaneLow, High: lab.PlaneHigh}.At(x-1, y-1, c.Width-2, c.Height-2)
	m.x, m.y = planeSide.round(across), planeSide.round(up)
}

var moveNames = [...]string{lab.GradientMove: "gradient", lab.ProjectionMove: "projection", lab.NewtonMove: "Newton"}

func (m *minima) draw(c canvas) picture {
	r, theme := m.run, c.theme
	mark := func(at []float64, style themes.Style, glyph string) plot.Series {
		return plot.Series{X: at[:1], Y: at[1:], Kind: plot.Scatter, Style: style, Marker: glyph}
	}
	plane := plot.Plane{Low: lab.PlaneLow, High: lab.PlaneHigh, Names: [2]string{"θ₁", "θ₂"}, Axes: theme.Strong}
	best, shown := r.Best(), r.moves[:frames{len(r.moves)}.of(m.move)]
	if c.phase == asking {
		shown = nil
	}
	// Two contours touch the axes at the minima. With the ball, one touches that.
	levels := []float64{r.Loss(r.Minimum(best)), r.Loss(r.Minimum(1 - best)), 5}
	box := layout.Box{Title: "f and the sparse set"}
	if radius := r.rule.Radius; radius > 0 {
		box.Title, plane.Axes = "f and the L1 ball", theme.Faint
		if c.phase != asking {
			levels[1] = r.Loss(r.end())
		}
		plane.Over = []plot.Series{{X: []float64{radius, 0, -radius, 0, radius}, Y: []float64{0, radius, 0, -radius, 0}, Style: theme.Strong}}
	} else if r.basins != nil && c.phase != asking {
		plane.Shade = plot.Series{Style: theme.Faint, Marker: trapShade(theme)}
		plane.Shaded = func(x, y float64) bool { return r.basins.At(x, y) != best }
		box.Footer = theme.Faint.Render(trapShade(theme)) + theme.Muted.Render(" "+percent(r.basins.Share(1-best))+" end at ") +
			theme.Bad.Render(theme.Glyphs.Cross) + theme.Muted.Render(", the rest at ") + theme.Good.Render(theme.Glyphs.Exchange)
	}
	for _, level := range levels {
		x, y := r.Contour(level)
		plane.Under = append(plane.Under, plot.Series{X: x, Y: y, Style: theme.Muted})
	}
	styles := [...]themes.Style{lab.GradientMove: theme.Accent, lab.ProjectionMove: theme.View[1], lab.NewtonMove: theme.Newton}
	for _, move := range shown {
		plane.Over = append(plane.Over, plot.Series{X: []float64{move.From[0], move.To[0]}, Y: []float64{move.From[1], move.To[1]}, Style: styles[move.Kind]})
	}
	start := r.moves[0].From
	at, now := start, theme.Muted.Render("S is the start")
	if len(shown) > 0 {
		last := shown[len(shown)-1]
		at, now = last.To, theme.Muted.Render(fmt.Sprintf("iteration %d:", last.Iteration))
		for kind, name := range moveNames {
			if lab.MoveKind(kind) == last.Kind {
				now += " " + styles[kind].Render("["+name+"]")
			} else if slices.ContainsFunc(r.moves, func(move lab.Move) bool { return move.Kind == lab.MoveKind(kind) }) {
				now += " " + styles[kind].Render(name)
			}
		}
		plane.Over = append(plane.Over, mark(at, styles[last.Kind], theme.Glyphs.Knob))
	}
	if r.rule.Radius == 0 { // these go over the run's end, since the legend names them
		plane.Over = append(plane.Over, mark(r.Minimum(best), theme.Good, theme.Glyphs.Exchange), mark(r.Minimum(1-best), theme.Bad, theme.Glyphs.Cross))
	}
	plane.Over = append(plane.Over, mark(start, theme.Cursor, "S"))
	return picture{c.box(box, c.Width, plane.Render), []string{now, c.figures("θ =", point(at), "f =", twoPlaces(r.Loss(at)))}}
}

// trapShade marks the starts that end in the worse minimum. It is not the shade of a bar that has been cut.
func trapShade(theme *themes.Theme) string {
	if theme.ASCII {
		return "/"
	}
	return theme.Glyphs.Shades[1]
}
