package tui

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
)

// validateScreen is the search over the settings as it goes, the loss around the sliders, and the coefficients' path.
type validateScreen struct {
	frontier frontierPane
	sizes    sizeMap
	onMap    bool // the arrows move over the sizes, not along the frontier
	views    int  // of the study
	wide     bool // the frontier and the map are both on show

	axis      validate.Axis
	firstPath int  // the leftmost view, counting round and round
	nested    bool // its estimate has been asked for
}

func (v *validateScreen) keys() []key.Binding {
	bindings := []key.Binding{described(keys.horizontal, "point"), described(keys.enter, "use it"), keys.best}
	switch {
	case v.onMap && v.views > 2:
		bindings[0] = keys.cell
		bindings = append(bindings, described(keys.sizeMap, "frontier"), keys.pair)
	case v.onMap:
		bindings[0] = keys.cell
		bindings = append(bindings, described(keys.sizeMap, "frontier"))
	case v.views > 1:
		bindings = append(bindings, keys.sizeMap)
	}
	return append(bindings, described(keys.nested, "nested"), described(keys.axis, "path"))
}

func (*validateScreen) help() []key.Binding {
	return []key.Binding{
		described(keys.enter, "move the sliders to the frontier's point, or the map's cell"),
		described(keys.best, "take the tuned model, once the search has ended"),
		described(keys.sizeMap, "go to the heat map of the sizes, or back to the frontier"),
		described(keys.pair, "map the next pair of views"),
		described(keys.nested, "estimate the tuned model's loss honestly"),
		described(keys.axis, "trace the coefficients over c, or over s"),
		described(keys.nextView, "show the paths of other views"),
	}
}

func (v *validateScreen) ask(s state, r *worker.Request) {
	r.Also, r.Axis = []worker.Job{worker.Path, worker.Tune}, v.axis
	if v.nested {
		r.Also = append(r.Also, worker.Nest)
	}
	if v.onMap || v.wide && v.views > 1 {
		sizesJob.Ask(r, v.sizes.grid(s))
	}
	if v.showsCurve(s) {
		agreementJob.Ask(r, nil)
	}
}

// showsCurve reports whether the loss over c is on show: beside the paths over c, or wherever there is room.
func (v *validateScreen) showsCurve(s state) bool {
	return len(viewsInUse(s.settings)) > 1 && (v.wide || v.axis == validate.OverAgreement)
}

// validateLayout gives no width to a part that is not on show.
type validateLayout struct{ frontier, sizes, summary, curve, paths area }

const wideValidate = 130

func (v *validateScreen) layOut(s state, size area) (l validateLayout) {
	top, bottom := size.cutTop(size.height * 58 / 100)
	switch {
	case v.wide && v.views > 1:
		var chosen area
		chosen, l.summary = top.cutLeft(size.width - 56)
		halves := chosen.halves()
		l.frontier, l.sizes = halves[0], halves[1]
	case v.onMap:
		l.sizes, l.summary = top.cutLeft(size.width / 2)
	default:
		l.frontier, l.summary = top.cutLeft(size.width / 2)
	}
	const tallSummary, leastCurve = 15, 10
	switch l.paths = bottom; {
	case !v.showsCurve(s):
	case l.summary.height >= tallSummary+leastCurve:
		l.summary, l.curve = l.summary.cutTop(tallSummary)
	default:
		l.curve, l.paths = bottom.cutLeft(max(bottom.width/4, 26))
	}
	return l
}

func (v *validateScreen) update(s state, msg tea.Msg, size area) action {
	switch msg := msg.(type) {
	case changedMsg:
		v.views, v.wide = s.study.NumViews(), size.width >= wideValidate
	case tea.MouseMsg:
		if input.Clicked(msg) {
			return v.click(s, msg, v.layOut(s, size))
		}
	case tea.KeyMsg:
		return v.press(s, msg)
	}
	return nil
}

func (v *validateScreen) click(s state, msg tea.MouseMsg, l validateLayout) action {
	if points := frontierOf(s); l.frontier.holds(msg) && len(points) > 0 {
		v.onMap = false
		v.frontier.click(s, msg.X, l.frontier)
		return v.frontier.use(points)
	}
	if box := l.sizes; box.holds(msg) {
		v.onMap = true
		if cell, found := v.sizes.heat(s).At(msg.X-box.x-1, msg.Y-box.y-1, box.width-2, box.height-2); found {
			v.sizes.cursor, v.sizes.moved = cell, true
			return v.sizes.use(s)
		}
	}
	return nil
}

func (v *validateScreen) press(s state, msg tea.KeyMsg) action {
	switch t, points := s.tuning(), frontierOf(s); {
	case key.Matches(msg, keys.axis) && v.views > 1:
		v.axis = map[validate.Axis]validate.Axis{validate.OverSize: validate.OverAgreement, validate.OverAgreement: validate.OverSize}[v.axis]
	case key.Matches(msg, keys.nextView):
		v.firstPath++
	case key.Matches(msg, keys.nested):
		v.nested = !v.nested
	case key.Matches(msg, keys.sizeMap) && v.views > 1:
		v.onMap = !v.onMap
	case key.Matches(msg, keys.pair) && v.views > 2:
		v.sizes, v.onMap = sizeMap{pair: v.sizes.pair + 1}, true
	case key.Matches(msg, keys.best) && t != nil && t.Finished():
		return tuned(t)
	case key.Matches(msg, keys.best):
		return tell("The search has not ended yet.")
	case key.Matches(msg, keys.horizontal, keys.vertical) && v.onMap:
		v.sizes.move(s, direction(msg, keys.horizontal), -direction(msg, keys.vertical))
	case key.Matches(msg, keys.enter) && v.onMap:
		return v.sizes.use(s)
	case len(points) == 0:
	case key.Matches(msg, keys.horizontal):
		v.frontier.move(points, input.Direction(msg))
	case key.Matches(msg, keys.enter):
		return v.frontier.use(points)
	}
	return nil
}

func (v *validateScreen) view(s state, theme *themes.Theme, size area) string {
	l := v.layOut(s, size)
	var frontier, sizes, curve string
	if l.frontier.width > 0 {
		frontier = v.frontier.view(s, theme, l.frontier, !v.onMap && l.sizes.width > 0)
	}
	if l.sizes.width > 0 {
		sizes = v.sizes.view(s, theme, l.sizes, v.onMap && l.frontier.width > 0)
	}
	if l.curve.width > 0 {
		curve = agreementCurve(s, theme, l.curve)
	}
	summary := v.summary(s, theme, l.summary)
	if l.curve.y < l.paths.y {
		summary, curve = layout.Column(summary, curve), ""
	}
	return layout.Column(layout.Row(frontier, sizes, summary), layout.Row(curve, coefficientPaths(s, theme, l.paths, v.axis, v.firstPath)))
}
