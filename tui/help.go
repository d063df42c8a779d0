package tui

import (
	"github.com/charmbracelet/bubbles/key"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// helpLines is the help, laid out for a box of the given width.
func helpLines(theme *themes.Theme, settings []setting, tabs []tab, width int) []string {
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
	var jumps []key.Binding
	for _, tab := range tabs {
		jumps = append(jumps, bind(tab.key, tab.title))
	}
	sections := []section{
		meanings,
		keyed("Sliders",
			described(keys.vertical, "choose one; below the last are the lists"),
			described(keys.horizontal, "one step; or click, drag or use the wheel"),
			described(keys.coarse, "a big step; also H and L"),
			described(keys.enter, "type a value; or just start typing it"),
			described(keys.auto, "back to auto, or to the default size"),
			keys.zero,
			described(keys.undo, "undo, redo")),
		keyed("Screens", append(jumps, described(keys.screen, "the next; with shift, the one before"))...),
		keyed("Everywhere",
			described(keys.suggestion, "go back to the suggested model"),
			described(keys.exchanges, "exchanges on, for the lowest f; or off, for a steady list"),
			described(keys.write, "write the features as CSV, and the model"),
			described(keys.report, "write a report as one HTML page"),
			described(keys.open, "open another built-in study, or another outcome"),
			described(keys.back, "go back; or pause and resume the work"),
			described(keys.theme, "next theme"),
			keys.suspend,
			described(keys.quit, "quit, and print the settings and features")),
		{theme.Title.Render("Marks"), []entry{
			line("+ −", "has just entered, or just left"),
			line(theme.Glyphs.Pin+" "+theme.Glyphs.Cross, "pinned, or left out"),
			line(theme.Glyphs.Tick, "a true feature of a simulated study"),
			line("effect", "on the combined score, for one standard deviation"),
			line("stable", "the share of half-samples that select it; bold if well above chance"),
			line("chance", "the stability of the top feature when the outcome is shuffled"),
			line("dropped", "the view has no weight in the combined score"),
			line("skill", "the share of the no-feature model's held-out error that is removed"),
			line("held out", "judged on samples that the fit never saw"),
			line("optimistic", "held out, but by the folds that chose the setting"),
		}},
	}
	for _, tab := range tabs {
		if bindings := tab.help(); len(bindings) > 0 {
			sections = append(sections, keyed(tab.title, bindings...))
		}
	}
	return flow(sections, width)
}
