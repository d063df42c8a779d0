package tui

import (
	"fmt"
	"math"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/heatmap"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
)

// validateScreen is the search over the settings, as it goes, and the coefficients' path.
type validateScreen struct {
	// cursor is a cell of the heat map. Until it has been moved, it follows the best.
	cursor    heatmap.Cell
	moved     bool
	axis      validate.Axis
	firstPath int  // the leftmost view, counting round and round
	nested    bool // its estimate has been asked for
}

func (*validateScreen) keys() []key.Binding {
	return []key.Binding{keys.cell, described(keys.enter, "use it"), keys.best, described(keys.nested, "nested"), described(keys.axis, "path")}
}

func (*validateScreen) help() []key.Binding {
	return []key.Binding{
		described(keys.enter, "move the sliders to the heat map's cell"),
		described(keys.best, "move them to the best setting"),
		described(keys.nested, "estimate the tuned model's loss honestly"),
		described(keys.axis, "trace the coefficients over c, or over s"),
		described(keys.nextView, "show the paths of other views"),
	}
}

func (v *validateScreen) ask(_ state, r *worker.Request) {
	r.Also, r.Axis = []worker.Job{worker.Path, worker.Tune}, v.axis
	if v.nested {
		r.Also = append(r.Also, worker.Nest)
	}
}

type validateLayout struct{ heat, summary, curve, paths area }

func layOutValidate(size area) (l validateLayout) {
	top, paths := size.cutTop(size.height * 62 / 100)
	heat, side := top.cutLeft(size.width * 48 / 100)
	l.summary, l.curve = side.cutTop(min(6, side.height/2))
	if side.height < 16 { // the curve moves down, beside the paths
		l.summary = side
		l.curve, paths = paths.cutLeft(paths.width / 3)
	}
	l.heat, l.paths = heat, paths
	return l
}

// heat returns the map of a tuning, with the cursor on one of its cells.
func (v *validateScreen) heat(t *validate.Tuning) heatmap.Map {
	m := heatmap.Map{Columns: t.Sizes[engine.X], Rows: t.Sizes[engine.Z], Worst: t.Baseline, Cursor: v.cursor}
	m.Loss = func(c heatmap.Cell) float64 {
		if candidate := t.Grid[c.Column][c.Row]; candidate != nil {
			return candidate.Loss
		}
		return math.NaN()
	}
	if !v.moved && t.Best != nil {
		size := t.Best.Settings.Size
		m.Cursor = heatmap.Cell{Column: slices.Index(m.Columns, size[engine.X]), Row: slices.Index(m.Rows, size[engine.Z])}
	}
	m.Cursor.Column, m.Cursor.Row = max(min(m.Cursor.Column, len(m.Columns)-1), 0), max(min(m.Cursor.Row, len(m.Rows)-1), 0)
	return m
}

func (v *validateScreen) update(s state, msg tea.Msg, size area) action {
	t := s.tuning()
	switch msg := msg.(type) {
	case tea.MouseMsg:
		if box := layOutValidate(size).heat; t != nil && input.Clicked(msg) {
			if cell, found := v.heat(t).At(msg.X-box.x-1, msg.Y-box.y-1, box.width-2, box.height-2); found {
				v.cursor, v.moved = cell, true
				return v.useCell(s, t)
			}
		}
	case tea.KeyMsg:
		switch {
		case key.Matches(msg, keys.axis):
			v.axis = map[validate.Axis]validate.Axis{validate.OverSize: validate.OverAgreement, validate.OverAgreement: validate.OverSize}[v.axis]
		case key.Matches(msg, keys.nextView):
			v.firstPath++
		case key.Matches(msg, keys.nested):
			v.nested = !v.nested
		case t == nil:
		case key.Matches(msg, keys.horizontal, keys.vertical):
			v.cursor, v.moved = v.heat(t).Cursor, true
			v.cursor.Column += direction(msg, keys.horizontal)
			v.cursor.Row -= direction(msg, keys.vertical)
		case key.Matches(msg, keys.enter):
			return v.useCell(s, t)
		case key.Matches(msg, keys.best) && t.Best != nil:
			v.moved = false
			return use(t.Best)
		}
	}
	return nil
}

// useCell moves the sliders to the cursor. A cell that has not been tried has only its sizes to give.
func (v *validateScreen) useCell(s state, t *validate.Tuning) action {
	m := v.heat(t)
	if candidate := t.Grid[m.Cursor.Column][m.Cursor.Row]; candidate != nil {
		return use(candidate)
	}
	next := s.settings
	next.Size = [2]int{m.Columns[m.Cursor.Column], m.Rows[m.Cursor.Row]}
	return changeSettings{to: next}
}

func use(c *validate.Candidate) choice { return choice{c.Settings, &c.Blend} }

func describe(s engine.Settings) string {
	return fmt.Sprintf("s₁ %d  s₂ %d  c %.2g  λ %.2g", s.Size[engine.X], s.Size[engine.Z], s.Agreement.Value, s.Ridge.Value)
}

func (v *validateScreen) view(s state, theme *themes.Theme, size area) string {
	l, t := layOutValidate(size), s.tuning()
	loss := metrics.Loss(s.study.Data.Outcome.Family)
	heatBox := layout.Box{Title: "Tuning", Note: firstThatFits(l.heat.width-14, "s₁ across, s₂ up · cross-validated "+loss.Label, "s₁ across, s₂ up")}
	var heat string
	if t == nil {
		heat = l.heat.message(theme, heatBox, s.whyMissing(theme, worker.Tune))
	} else {
		heatBox.Footer = heatmap.Legend(theme, l.heat.width-4)
		heat = heatBox.Around(theme, l.heat.width, l.heat.height, v.heat(t).Render)
	}
	summary, curve, paths := v.summary(s, theme, l.summary, t), agreementCurve(s, theme, l.curve, t), coefficientPaths(s, theme, l.paths, v.axis, v.firstPath)
	if l.curve.y == l.paths.y {
		return layout.Column(layout.Row(heat, summary), layout.Row(curve, paths))
	}
	return layout.Column(layout.Row(heat, layout.Column(summary, curve)), paths)
}

// summary sets the sliders' loss beside the cursor's, the best and the honest estimate.
func (v *validateScreen) summary(s state, theme *themes.Theme, box area, t *validate.Tuning) string {
	loss := metrics.Loss(s.study.Data.Outcome.Family)
	var lines []string
	add := func(label, value, words string) {
		lines = append(lines, layout.Truncate(theme, " "+theme.Muted.Render(layout.Pad(label, 8))+layout.Pad(value, 7)+words, box.width-2))
	}
	candidate := func(label string, c *validate.Candidate) {
		if c == nil {
			add(label, "", theme.Faint.Render("not tried"))
			return
		}
		add(label, theme.Strong.Render(figure(c.Loss)), describeIn(theme, c.Settings, box.width-18))
	}
	own := theme.Faint.Render(theme.Glyphs.Ellipsis)
	if r := s.now().HeldOut; r != nil {
		own = theme.Strong.Render(figure(r.Combined.Pooled.Of(loss)))
	}
	add("sliders", own, describeIn(theme, s.settings, box.width-18))
	if t != nil {
		cursor := v.heat(t).Cursor
		candidate("cell", t.Grid[cursor.Column][cursor.Row])
		candidate("best", t.Best)
		switch nested := s.latest.Nested; {
		case nested != nil:
			add("nested", theme.Good.Render(figure(nested.Combined.Pooled.Of(loss))), theme.Text.Render("the honest estimate"))
		case v.nested:
			add("nested", "", s.whyMissing(theme, worker.Nest))
		default:
			add("nested", "", theme.Muted.Render("press n"))
		}
	}
	advice := paragraph(theme.Muted.Render("The search chose the best on these same folds, so its loss is optimistic. "+
		"Nested validation repeats the search inside each fold."), box.width)
	if len(lines)+len(advice) < box.height-2 {
		lines = append(append(lines, ""), advice...)
	}
	frame := layout.Box{Title: "Cross-validated " + loss.Label, Note: "lower is better"}
	if t != nil {
		frame.Footer = firstThatFits(box.width-4, "cell and best are optimistic · with no features: "+figure(t.Baseline),
			"best is optimistic · no features: "+figure(t.Baseline), "cell and best are optimistic")
	}
	return box.lines(theme, frame, lines)
}

func describeIn(theme *themes.Theme, s engine.Settings, width int) string {
	short := fmt.Sprintf("%d+%d c %.2g λ %.2g", s.Size[engine.X], s.Size[engine.Z], s.Agreement.Value, s.Ridge.Value)
	return firstThatFits(width, theme.Text.Render(describe(s)), theme.Text.Render(short))
}
