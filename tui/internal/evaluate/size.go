package evaluate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/heatmap"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// sizePart is what the full search found of each size of panel: a frontier, and for two views a map.
type sizePart struct {
	// features is that of the frontier's cursor. It is 0 until that has been moved.
	features int
	onMap    bool
	cell     heatmap.Cell
}

// searchOf returns the search so far, if it is of the features that are now pinned and left out.
func searchOf(s screen.State) *validate.Tuning {
	if !screen.SamePins(s.Latest.Request.Settings, s.Settings) {
		return nil
	}
	return s.Latest.Tuning
}

func frontierOf(s screen.State) []validate.FrontierPoint {
	if t := searchOf(s); t != nil {
		return t.Frontier
	}
	return nil
}

func (p *sizePart) Keys(s screen.State) []screen.Key {
	keys := []screen.Key{screen.Adjust.Saying("size", "move the cursor to fewer or more features"), screen.Enter.Saying("use it", "move the sliders there")}
	if s.TwoViews() {
		keys = append(keys, screen.Vary.Saying("map or curve", "go between the frontier, and the map of the two sizes"))
	}
	if p.onMap {
		keys = append(keys, screen.Choose.Saying("", "move up or down the map"))
	}
	return append(keys, screen.More.Saying("goal", "recommend for another goal, such as a panel of at most ten"))
}

func (*sizePart) Terms(screen.State) []screen.Term {
	return []screen.Term{{Name: "frontier", Meaning: "The best that the full search found for each number of features. It is optimistic, since the same folds chose each point."},
		{Name: "as good as the best", Meaning: "A point below this line is within one standard error of the least loss."}}
}

func (*sizePart) Ask(_ screen.State, r *worker.Request) { r.Also = append(r.Also, worker.Tune) }

// boxes gives no width to one that is not on show.
func (p *sizePart) boxes(s screen.State, size screen.Area) (frontier, sizes screen.Area) {
	size.Height-- // for the cursor's line
	switch {
	case s.TwoViews() && size.Width >= wide:
		return size.CutLeft(size.Width / 2)
	case p.onMap:
		return frontier, size
	}
	return size, sizes
}

func (p *sizePart) Update(s screen.State, msg tea.Msg, size screen.Area) screen.Action {
	points, t := frontierOf(s), searchOf(s)
	if p.onMap = s.TwoViews() && p.onMap != screen.Vary.Is(msg); !p.onMap && t != nil && len(t.Grid) > 0 && len(points) > 0 {
		at := points[p.cursor(s)].Settings // the map's cursor follows the frontier's
		p.cell = heatmap.Cell{Column: nearest(t.Sizes[0], float64(at.View(0).Size)), Row: nearest(t.Sizes[1], float64(at.View(1).Size))}
	}
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) {
		return p.click(s, mouse, size)
	}
	switch steps := screen.Adjust.Direction(msg); {
	case screen.More.Is(msg):
		return askGoal(s)
	case screen.Enter.Is(msg):
		return p.use(s)
	case p.onMap && t != nil && len(t.Grid) > 0:
		p.cell.Column = max(min(p.cell.Column+steps, len(t.Sizes[0])-1), 0)
		p.cell.Row = max(min(p.cell.Row-screen.Choose.Direction(msg), len(t.Sizes[1])-1), 0)
	case steps != 0 && len(points) > 0:
		p.features = points[max(min(p.cursor(s)+steps, len(points)-1), 0)].Features
	}
	return nil
}

func (p *sizePart) click(s screen.State, msg tea.MouseMsg, size screen.Area) screen.Action {
	frontier, sizes := p.boxes(s, size)
	if t := searchOf(s); sizes.Holds(msg) && t != nil && len(t.Grid) > 0 {
		cell, found := p.heat(t).At(msg.X-sizes.X-1, msg.Y-sizes.Y-1, sizes.Width-2, sizes.Height-2)
		if !found {
			return nil
		}
		p.onMap, p.cell = true, cell
		return p.use(s)
	}
	if points, plain := frontierOf(s), themes.Plain(false); frontier.Holds(msg) && len(points) > 0 {
		features := p.chart(s, plain).XAt(plain, msg.X-frontier.X-1, frontier.Width-2, frontier.Height-2)
		p.onMap, p.features = false, points[nearestPoint(points, features)].Features
		return p.use(s)
	}
	return nil
}

// cursor returns the place of the chosen point, among at least one. It starts by the model on screen.
func (p *sizePart) cursor(s screen.State) int {
	return nearestPoint(frontierOf(s), float64(cmp.Or(p.features, s.Settings.TotalSize())))
}

func nearestPoint(points []validate.FrontierPoint, features float64) int {
	sizes := make([]int, len(points))
	for k, point := range points {
		sizes[k] = point.Features
	}
	return nearest(sizes, features)
}

// nearest returns the place of the size that is nearest on a log scale.
func nearest(sizes []int, size float64) (place int) {
	distance := func(k int) float64 { return math.Abs(math.Log(max(float64(sizes[k]), 0.5) / max(size, 0.5))) }
	for k := range sizes {
		if distance(k) < distance(place) {
			place = k
		}
	}
	return place
}

// chosen returns the settings under the cursor and their loss, if they have been tried.
func (p *sizePart) chosen(s screen.State) (settings engine.Settings, loss float64, tried bool) {
	switch t := searchOf(s); {
	case t == nil:
	case !p.onMap && len(t.Frontier) > 0:
		point := t.Frontier[p.cursor(s)]
		return point.Settings, point.Loss, true
	case p.onMap && p.cell.Column < len(t.Grid) && p.cell.Row < len(t.Grid[0]):
		if candidate := t.Grid[p.cell.Column][p.cell.Row]; candidate != nil {
			return candidate.Settings, candidate.Loss, true
		}
	}
	return settings, loss, false
}

func (p *sizePart) use(s screen.State) screen.Action {
	settings, _, tried := p.chosen(s)
	if !tried {
		return screen.Tell("The search has not tried that.")
	}
	next := s.ByEye(settings)
	next.Procedure.Search = engine.SearchNone // as in the search
	return next
}

// chart draws the loss, which is what ranks the points.
func (p *sizePart) chart(s screen.State, theme *themes.Theme) plot.Chart {
	var features, loss []float64
	for _, point := range frontierOf(s) {
		features, loss = append(features, float64(point.Features)), append(loss, point.Loss)
	}
	at := p.cursor(s)
	chart := plot.Chart{X: plot.Axis{Label: "features", Log: true, Integer: true},
		Rules: []plot.Rule{{Value: features[at], Vertical: true, Style: theme.Muted}, {Value: searchOf(s).Baseline, Label: s.Baseline(), Style: theme.Muted}},
		Series: []plot.Series{
			{X: features, Y: loss, Style: theme.Accent},
			{X: features, Y: loss, Style: theme.Accent, Kind: plot.Scatter, Marker: theme.Glyphs.Gradient},
			{X: features[at : at+1], Y: loss[at : at+1], Style: theme.Strong, Kind: plot.Scatter, Marker: theme.Glyphs.Knob},
		}}
	if best := slices.MinFunc(frontierOf(s), func(a, b validate.FrontierPoint) int { return cmp.Compare(a.Loss, b.Loss) }); best.SE > 0 && best.Loss+best.SE < searchOf(s).Baseline {
		chart.Rules = append(chart.Rules, plot.Rule{Value: best.Loss + best.SE, Label: "as good as the best", Style: theme.Good})
	}
	if held := s.Now().HeldOut; held != nil && s.Settings.TotalSize() > 0 {
		chart.Legend = true
		chart.Series = append(chart.Series, plot.Series{Name: "the model on screen", Kind: plot.Scatter, Style: theme.Warning, Marker: theme.Glyphs.Markers[1],
			X: []float64{float64(s.Settings.TotalSize())}, Y: []float64{held.Combined.Pooled.Of(searchOf(s).Measure)}})
	}
	return chart
}

func (p *sizePart) heat(t *validate.Tuning) heatmap.Map {
	return heatmap.Map{Columns: t.Sizes[0], Rows: t.Sizes[1], Cursor: p.cell, Worst: t.Baseline, Loss: func(cell heatmap.Cell) float64 {
		if candidate := t.Grid[cell.Column][cell.Row]; candidate != nil {
			return candidate.Loss
		}
		return math.NaN()
	}}
}

func (p *sizePart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	frontier, sizes := p.boxes(s, size)
	t, loss := searchOf(s), metrics.Loss(s.Study.Data.Outcome.Family).Label
	var blocks []string
	switch frame := (layout.Box{Title: "Frontier", Note: loss + ", optimistic; lower is better", Focused: !p.onMap && sizes.Width > 0}); {
	case frontier.Width == 0:
	case len(frontierOf(s)) == 0:
		blocks = append(blocks, frontier.Message(theme, frame, s.Awaiting(theme, worker.Tune)))
	default:
		blocks = append(blocks, frontier.Chart(theme, frame, p.chart(s, theme)))
	}
	switch frame := (layout.Box{Title: "Sizes", Focused: p.onMap && frontier.Width > 0}); {
	case sizes.Width == 0:
	case t == nil || len(t.Grid) == 0:
		blocks = append(blocks, sizes.Message(theme, frame, s.Awaiting(theme, worker.Tune)))
	default:
		frame.Note, frame.Footer = s.ViewName(0)+" across, "+s.ViewName(1)+" up", heatmap.Legend(theme, sizes.Width-4)
		blocks = append(blocks, frame.Around(theme, sizes.Width, sizes.Height, p.heat(t).Render))
	}
	var line string
	if s.Following {
		line = theme.Muted.Render(choosing)
	} else if settings, value, tried := p.chosen(s); tried {
		line = theme.Strong.Render(words.Count(settings.TotalSize(), "feature")+": "+loss+" "+screen.Figure(value)) + theme.Muted.Render(" at "+describe(settings))
		if len(screen.ViewsInUse(settings)) > 1 {
			line += theme.Muted.Render(fmt.Sprintf(", c %.2g, t %.2g", settings.Agreement.Value, settings.Joint))
		}
	}
	return layout.Column(layout.Row(blocks...), layout.Cell(theme, " "+line, size.Width))
}
