package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/race"
	"github.com/gpna/gpna/tui/internal/steps"
)

// helpLines is the help, laid out for a box of the given width.
func helpLines(theme *themes.Theme, width int) []string {
	line := func(label, text string) entry { return entry{theme.Accent.Render(label), theme.Text.Render(text)} }
	keyed := func(title string, bindings ...key.Binding) section {
		part := section{title: theme.Title.Render(title)}
		for _, binding := range bindings {
			part.entries = append(part.entries, entry{
				layout.Pad(theme.Accent.Render(binding.Help().Key), layout.Width(theme.Spell(keys.coarse.Help().Key))+3),
				theme.Text.Render(binding.Help().Desc)})
		}
		return part
	}
	meanings := section{title: theme.Title.Render("Settings")}
	for _, g := range settings {
		meanings.entries = append(meanings.entries, line(g.label, g.meaning))
	}
	return flow([]section{
		meanings,
		keyed("Sliders",
			described(keys.vertical, "choose one; below the last are the lists"),
			described(keys.horizontal, "one step; or click, drag or use the wheel"),
			described(keys.coarse, "a big step; also H and L"),
			described(keys.enter, "type a value; or just start typing it"),
			described(keys.auto, "back to auto, or to the default size"),
			keys.zero,
			described(keys.undo, "undo, redo"),
			described(keys.replay, "replay the fit's iterations slowly")),
		keyed("Everywhere",
			described(keys.screen, "next screen; with shift, the one before"),
			keys.jump,
			described(keys.write, "write the features as CSV, and the model"),
			described(keys.report, "write a report as one HTML page"),
			described(keys.open, "open another built-in study, or another outcome"),
			described(keys.back, "go back; or pause and resume the work"),
			described(keys.theme, "next theme"),
			keys.suspend,
			described(keys.quit, "quit, and print the settings and features")),
		keyed("Lists of features",
			described(keys.lists, "go to the list of X or Z"),
			described(keys.enter, "its values, and the features most like it"),
			described(keys.pin, "pin it in, or free it"),
			described(keys.leaveOut, "leave it out, or free it"),
			described(keys.sort, "sort by effect, sign, stability, name or file order"),
			described(keys.filter, "find any feature by name, selected or not")),
		{theme.Title.Render("Marks"), []entry{
			line("+ −", "has just entered, or just left"),
			line(theme.Glyphs.Pin+" "+theme.Glyphs.Cross, "pinned, or left out"),
			line(theme.Glyphs.Tick, "a true feature of a simulated study"),
			line("stable", "the share of half-samples that select it"),
			line("held out", "judged on samples that the fit never saw"),
			line("optimistic", "held out, but by the folds that chose the setting"),
		}},
		keyed("Agreement and Validate",
			described(keys.heldOut, "show held-out or training predictions"),
			described(keys.enter, "move the sliders to the heat map's cell"),
			described(keys.best, "move them to the best setting"),
			described(keys.nested, "estimate the tuned model's loss honestly"),
			described(keys.axis, "trace the coefficients over c, or over s")),
		keyed("Steps and Compare", slices.Concat(steps.Keys(),
			[]key.Binding{described(keys.solver, "the paper's Algorithm 1, or the refined solver")}, race.Keys())...),
	}, width)
}
