package samples

import (
	"fmt"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/picker"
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
	showKey    = screen.Enter.Saying("map", "show the map, coloured by this column")
	allowKey   = screen.Fix.Saying("allow for it", "correct, adjust or group by this column, and refit")
	featureKey = screen.Find.Saying("feature", "set another feature against the columns")
)

func (*tableView) Keys(screen.State) []screen.Key {
	return []screen.Key{screen.Choose, showKey, allowKey, featureKey, screen.Adjust.Saying("", "scroll to the other views' components")}
}

func (*tableView) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "strength", Meaning: "from 0 to 1: Spearman's ρ without its sign, the correlation ratio or Cramér's V, as suits the two"},
		{Name: "*", Meaning: "a strength of at least 0.2, with p below 0.01"},
		{Name: "score", Meaning: "the model's held-out score. The feature beside it is the one under the Fit screen's cursor, until / picks another"},
		{Name: "confounder", Meaning: "something that affects both the outcome and the features. A result of the outcome looks the same here"},
	}
}

func (t *tableView) place(found *table) int {
	return max(slices.IndexFunc(found.rows, func(row samples.Confounding) bool { return row.Column == t.column }), 0)
}

// remarkLines are under the table's box, and headingLines over its rows.
const remarkLines, headingLines = 2, 2

// askFeature lists the model's features, and then all the others.
func (t *tableView) askFeature(r results) screen.Action {
	var list []worker.Feature
	selected := map[worker.Feature]bool{}
	if r.model != nil {
		for _, f := range r.model.features() {
			list, selected[*f] = append(list, *f), true
		}
	}
	for _, v := range r.Views() {
		for j := range r.Study.View(v).Features {
			if f := (worker.Feature{View: v, Column: j}); !selected[f] {
				list = append(list, f)
			}
		}
	}
	q := screen.Question{Title: "Which feature?", Text: "Type part of its name. Those of the model come first.", Finding: true}
	for _, f := range list {
		q.Items = append(q.Items, picker.Item{Name: r.FeatureName(f), Description: r.ViewName(f.View)})
	}
	q.Answer = func(k int) screen.Action {
		t.featureView, t.feature, t.left = r.ViewName(list[k].View), r.FeatureName(list[k]), 0
		return nil
	}
	return q
}

func (t *tableView) Update(s screen.State, msg tea.Msg, size screen.Area) screen.Action {
	found := resultsOf(s).table
	if found == nil || len(found.rows) == 0 {
		return nil
	}
	place, room := t.place(found), size.Height-remarkLines-headingLines-2
	c, _ := s.Study.Column(found.rows[place].Column)
	next := place + screen.Scrolled(msg, room)
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) && mouse.Y > headingLines && mouse.Y <= room+headingLines {
		next = t.top + mouse.Y - headingLines - 1
	}
	switch t.left += screen.Adjust.Direction(msg); {
	case featureKey.Is(msg):
		return t.askFeature(resultsOf(s))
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
	const leastName = 16
	r, frame := resultsOf(s), layout.Box{Title: "How strongly each column goes with…"}
	if r.table == nil {
		return size.Message(theme, frame, r.WhyMissing(theme, tabulating.Activity, tabulating.Status(r.Now())))
	}
	rows, targets := r.table.rows, r.table.targets
	if len(rows) == 0 {
		return size.Message(theme, frame, theme.Muted.Render("The outcome table has no other columns to compare. Add the batch, site, age and so on to it, and they are set against the outcome, the score and the components here."))
	}
	box, below := size.CutTop(size.Height - remarkLines)
	place, room := t.place(r.table), box.Height-headingLines-2
	fitting := min(max((box.Width-3-leastName)/cellWidth-2, 0), len(targets))
	t.top, t.left = scrolledTo(t.top, place, room, len(rows)), max(min(t.left, len(targets)-fitting), 0)
	nameWidth := min(box.Width-3-(fitting+2)*cellWidth, 40)
	if frame.Footer = "from 0 to 1; * is clearly more than chance"; fitting < len(targets) {
		frame.FooterNote = fmt.Sprintf("←→ %d more", len(targets)-fitting)
	}
	lines := r.headings(theme, nameWidth, targets[t.left:][:fitting])
	if len(targets) > 0 && targets[0].component < 0 {
		frame.Note = "feature: " + layout.Names(theme, []string{theme.Spell(targets[0].name)}, box.Width-54)[0]
	}
	names := make([]string, len(rows))
	for k, row := range rows {
		names[k] = theme.Spell(row.Column)
	}
	names = layout.Names(theme, names, nameWidth-3)
	for k := t.top; k < min(t.top+room, len(rows)); k++ {
		row, pointer, mark, style := rows[k], " ", " ", theme.Text
		if k == place {
			pointer, style = theme.Accent.Render(theme.Glyphs.Pointer), theme.Cursor
		}
		if c, _ := r.Study.Column(row.Column); c.Use == study.Unused && row.Suspect() {
			mark = theme.Warning.Render(theme.Glyphs.Warning)
		}
		line := layout.Cell(theme, pointer+mark+" "+style.Render(names[k]), nameWidth)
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

const cellWidth = 8

// headings has each view's name over its components.
func (r results) headings(theme *themes.Theme, nameWidth int, targets []target) []string {
	heading := func(text string) string { return layout.PadLeft(theme.Muted.Render(text)+" ", cellWidth) }
	views, names := layout.Spaces(nameWidth+2*cellWidth), layout.Spaces(nameWidth)+heading("outcome")+heading("score")
	for len(targets) > 0 {
		first, span := targets[0], 0
		if first.component < 0 {
			views, names, targets = views+layout.Spaces(cellWidth), names+heading("feature"), targets[1:]
			continue
		}
		for ; len(targets) > 0 && targets[0].view == first.view; targets = targets[1:] {
			names, span = names+heading(targets[0].name), span+cellWidth
		}
		views += layout.PadLeft(layout.Truncate(theme, theme.OfView(first.view).Render(r.ViewName(first.view)), span-2)+" ", span)
	}
	return []string{views, names}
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
	case row.Outcome.Clear() && len(row.Others) > 0 && r.table.targets[0].component < 0 && row.Others[0].Clear():
		return fmt.Sprintf("%s goes with both the outcome and %s, which may only stand in for it.", c.Name, r.table.targets[0].name)
	case row.Outcome.Clear() && !math.IsNaN(row.Score.Strength):
		return c.Name + " goes with the outcome, but not clearly with the score. As a covariate it may add to the prediction."
	case row.Score.Clear():
		return c.Name + " goes with the score, but not clearly with the outcome."
	}
	return c.Name + " does not clearly go with both the outcome and the score."
}
