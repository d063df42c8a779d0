package samples

import (
	"fmt"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// tableView is the confounder table: a row for each column of the outcome table.
type tableView struct {
	*focus
	column string // the row under the cursor
	// top and left are the first row in sight, and the first target after the outcome and the score.
	top, left int
}

var (
	showKey  = screen.Enter.Saying("map", "show the map, coloured by this column")
	allowKey = screen.Fix.Saying("allow for it", "correct, adjust or group by this column, and refit")
)

func (*tableView) Keys(screen.State) []screen.Key {
	return []screen.Key{screen.Choose, showKey, allowKey, screen.Adjust.Saying("", "scroll to the other views' components")}
}

func (*tableView) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "strength", Meaning: "from 0 to 1: Spearman's ρ without its sign, the correlation ratio or Cramér's V, as suits the two"},
		{Name: "*", Meaning: "a strength of at least 0.2, with p below 0.01"},
		{Name: "score", Meaning: "the model's held-out score. The feature beside it is the one under the Fit screen's cursor"},
		{Name: "confounder", Meaning: "something that affects both the outcome and the features. A result of the outcome looks the same here"},
	}
}

func (t *tableView) place(found *table) int {
	return max(slices.IndexFunc(found.rows, func(row samples.Confounding) bool { return row.Column == t.column }), 0)
}

// remarkLines are under the table's box.
const remarkLines = 2

func (t *tableView) Update(s screen.State, msg tea.Msg, size screen.Area) screen.Action {
	found := resultsOf(s).table
	if found == nil || len(found.rows) == 0 {
		return nil
	}
	place, room := t.place(found), size.Height-remarkLines-listMargin
	c, _ := s.Study.Column(found.rows[place].Column)
	next := place + screen.Scrolled(msg, room)
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) && mouse.Y > 1 && mouse.Y < room+2 {
		next = t.top + mouse.Y - 2
	}
	switch t.left += screen.Adjust.Direction(msg); {
	case allowKey.Is(msg):
		return askForRemedy(c)
	case showKey.Is(msg):
		component, _ := found.strongestComponent(found.rows[place])
		t.colour, t.plane, t.detailed, t.parts.Current = c.Name, plane{view: component.view}, false, mapPart
	case next != place:
		t.column = found.rows[min(max(next, 0), len(found.rows)-1)].Column
	}
	return nil
}

func (t *tableView) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	const cellWidth, leastName = 8, 16
	r, frame := resultsOf(s), layout.Box{Title: "How strongly each column goes with…"}
	if r.table == nil {
		return size.Message(theme, frame, r.WhyMissing(theme, tabulating.Activity, tabulating.Status(r.Now())))
	}
	rows, targets := r.table.rows, r.table.targets
	if len(rows) == 0 {
		return size.Message(theme, frame, theme.Muted.Render("The outcome table has no other columns to compare. Add the batch, site, age and so on to it, and they are set against the outcome, the score and the components here."))
	}
	box, below := size.CutTop(size.Height - remarkLines)
	place, room := t.place(r.table), box.Height-listMargin
	fitting := min(max((box.Width-3-leastName)/cellWidth-2, 0), len(targets))
	t.top, t.left = scrolledTo(t.top, place, room, len(rows)), max(min(t.left, len(targets)-fitting), 0)
	nameWidth := min(box.Width-3-(fitting+2)*cellWidth, 36)
	if frame.Footer = "0 to 1; * is clear"; fitting < len(targets) {
		frame.FooterNote = fmt.Sprintf("←→ %d more", len(targets)-fitting)
	}
	headings := []string{"outcome", "score"}
	for _, target := range targets[t.left:][:fitting] {
		if target.component < 0 {
			frame.Note, target.name = "feature: "+target.name, "feature"
		}
		headings = append(headings, target.name)
	}
	lines := []string{layout.Spaces(nameWidth)}
	for _, heading := range headings {
		lines[0] += layout.PadLeft(theme.Muted.Render(heading), cellWidth)
	}
	for k := t.top; k < min(t.top+room, len(rows)); k++ {
		row, pointer, mark, style := rows[k], " ", " ", theme.Text
		if k == place {
			pointer, style = theme.Accent.Render(theme.Glyphs.Pointer), theme.Cursor
		}
		if c, _ := r.Study.Column(row.Column); c.Use == study.Unused && row.Suspect() {
			mark = theme.Warning.Render(theme.Glyphs.Warning)
		}
		line := layout.Cell(theme, pointer+mark+" "+style.Render(row.Column), nameWidth)
		for _, a := range append([]samples.Association{row.Outcome, row.Score}, row.Others[t.left:][:fitting]...) {
			cell := theme.Muted.Render(screen.TwoPlaces(a.Strength) + " ")
			if a.Clear() {
				cell = theme.Strong.Render(screen.TwoPlaces(a.Strength) + "*")
			}
			line += layout.PadLeft(cell, cellWidth)
		}
		lines = append(lines, line)
	}
	remark := layout.Indented(theme.Text.Render(r.remark(rows[place])), below.Width)
	return layout.Column(box.Lines(theme, frame, lines), layout.FitLines(remark, below.Width, below.Height))
}

// remark says what a row of the table means for the analysis.
func (r results) remark(row samples.Confounding) string {
	c, _ := r.Study.Column(row.Column)
	component, strength := r.table.strongestComponent(row)
	uses := map[study.Use]string{study.AsCovariate: "is a covariate, and so part of the score", study.AsStrata: "gives the strata", study.AsBatch: "is corrected for",
		study.AsOffset: "is the offset", study.AsWeights: "gives the weights", study.AsLabel: "divides the samples into folds"}
	switch {
	case c.Use != study.Unused:
		return fmt.Sprintf("%s %s.", c.Name, uses[c.Use])
	case row.Suspect():
		return c.Name + " goes with both the outcome and the score, so the model may be predicting it instead. Allow for it, and see what is left."
	case strength >= batchStrength:
		return fmt.Sprintf("%s explains much of %s, one of the strongest patterns in %s.", c.Name, component.name, r.ViewName(component.view))
	case row.Outcome.Clear() && !math.IsNaN(row.Score.Strength):
		return c.Name + " goes with the outcome, but not clearly with the score. As a covariate it may add to the prediction."
	case row.Score.Clear():
		return c.Name + " goes with the score, but not clearly with the outcome."
	}
	return c.Name + " does not clearly go with both the outcome and the score."
}
