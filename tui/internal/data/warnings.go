package data

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// warningsPart lists every reason for doubt, each with its remedy.
type warningsPart struct {
	cursor, top int
	owners      []int // the warning of each line in sight
}

var fixKey = screen.Fix.Saying("fix", "apply the warning's remedy; u undoes it")

func (*warningsPart) Keys(screen.State) []screen.Key    { return []screen.Key{screen.Choose, fixKey} }
func (*warningsPart) Terms(screen.State) []screen.Term  { return nil }
func (*warningsPart) Ask(screen.State, *worker.Request) {}

func (p *warningsPart) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	const page = 4
	list := warnings(s)
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) && 0 < mouse.Y && mouse.Y <= len(p.owners) {
		p.cursor = p.owners[mouse.Y-1]
	}
	p.cursor = max(min(p.cursor+screen.Scrolled(msg, page), len(list)-1), 0)
	switch {
	case !fixKey.Is(msg) || len(list) == 0:
		return screen.WarningsSeen{}
	case list[p.cursor].fix == nil:
		return screen.Tell("The explorer has no remedy for that one.")
	}
	return list[p.cursor].fix
}

func (p *warningsPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	list := warnings(s)
	if len(list) == 0 {
		return size.Message(theme, layout.Box{Title: "Warnings"}, theme.Muted.Render("Nothing in the files or the fit gives cause for doubt.\nThe Samples screen looks for outliers, swaps and batches."))
	}
	p.cursor = min(p.cursor, len(list)-1)
	lines, owners := warningLines(theme, list, p.cursor, size.Width)
	room, first := size.Height-2, slices.Index(owners, p.cursor)
	end, _ := slices.BinarySearch(owners, p.cursor+1)
	p.top = max(min(max(p.top, end-room), first, len(lines)-room), 0)
	p.owners = owners[p.top:min(p.top+room, len(owners))]
	frame := warningsBox(theme, list)
	if more := len(list) - 1 - p.owners[len(p.owners)-1]; more > 0 {
		frame.Footer = fmt.Sprintf("%s %d more", theme.Glyphs.Down, more)
	}
	return size.Lines(theme, frame, lines[p.top:])
}

func warningsBox(theme *themes.Theme, list []warning) layout.Box {
	return layout.Box{Title: theme.Warning.Render(words.Count(len(list), "warning"))}
}

// warningLines also returns the warning that each line is of.
func warningLines(theme *themes.Theme, list []warning, chosen, width int) (lines []string, owners []int) {
	for k, w := range list {
		pointer, style, keyStyle := " ", theme.Muted, theme.Faint
		if k == chosen {
			pointer, style, keyStyle = theme.Accent.Render(theme.Glyphs.Pointer), theme.Text, theme.Accent
		}
		mark := pointer + " " + theme.Warning.Render(theme.Glyphs.Warning)
		for _, line := range layout.Wrap(style.Render(screen.OneLine(w.String())), width-7) {
			lines, mark = append(lines, mark+" "+line), "   "
		}
		if w.fix != nil {
			lines = append(lines, layout.Truncate(theme, "    "+w.offered(keyStyle), width-3))
		}
		owners = append(owners, slices.Repeat([]int{k}, len(lines)-len(owners))...)
	}
	return lines, owners
}

func (w warning) offered(style themes.Style) string {
	return style.Render(fixKey.Label + ": " + screen.OneLine(w.offer))
}

// firstWarnings shows as many as a box holds, and always the remedy of the first.
func firstWarnings(theme *themes.Theme, box screen.Area, list []warning) string {
	lines, owners := warningLines(theme, list, 0, box.Width)
	frame, room := warningsBox(theme, list), box.Height-2
	if len(lines) > room {
		if frame.Note = "] shows them all"; owners[room] == 0 && list[0].fix != nil {
			frame.Footer = list[0].offered(theme.Accent)
		}
	}
	return box.Lines(theme, frame, lines)
}
