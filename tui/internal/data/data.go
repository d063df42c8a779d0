// Package data is the screen that says what is being analysed, and changes that.
package data

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// New returns the screen.
func New() screen.Screen {
	return &screen.Parts{List: []screen.Part{
		{Name: "Analysis", Screen: &analysisPart{}},
		{Name: "Kept models", Screen: &keptPart{}},
		{Name: "Files", Screen: &filesPart{}},
	}}
}

// analysisPart lists the warnings, and then all that can be changed.
type analysisPart struct {
	cursor, top int
	rows        []int // the row on each line of the last view, or −1
}

// row is a warning or a choice.
type row struct {
	warning caution.Caution
	choice
}

func rowsOf(s screen.State) (rows []row) {
	for _, c := range choices(s) {
		rows = append(rows, row{choice: c})
	}
	for _, c := range cautions(s) {
		rows = append(rows, row{warning: c})
	}
	return rows
}

func (r row) remedy() (caution.Remedy, bool) { return caution.RemedyOf(r.warning) }

// toFix returns the row that the key would remedy: the chosen warning, or from a choice the first that has a remedy. It may be −1.
func (p *analysisPart) toFix(rows []row) int {
	if _, has := rows[p.cursor].remedy(); has {
		return p.cursor
	}
	if rows[p.cursor].warning != nil {
		return -1
	}
	return slices.IndexFunc(rows, func(r row) bool { _, has := r.remedy(); return has })
}

func (*analysisPart) Keys(screen.State) []screen.Key {
	return []screen.Key{screen.Choose, screen.Enter.Saying("change", "change it; the files are not read again"),
		screen.LeaveOut.Saying("drop", "remove it, or bring a view back"), keepKey, screen.Fix.Saying("", "apply a warning's remedy")}
}

func (*analysisPart) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "covariates", Meaning: "Columns that are always in the model, so that features count only for what they add."},
		{Name: "groups", Meaning: "Samples that belong together, such as one person's. No split parts them."},
		{Name: "batch", Meaning: "Each sample's cohort, site or plate, whose differences are taken out of the features."},
		{Name: "subset", Meaning: "A condition that every sample must meet. Samples that you leave out are listed here."},
	}
}

func (*analysisPart) Ask(screen.State, *worker.Request) {}

func (p *analysisPart) Update(s screen.State, msg tea.Msg, size screen.Area) screen.Action {
	rows := rowsOf(s)
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) && 0 <= mouse.Y && mouse.Y < len(p.rows) && p.rows[mouse.Y] >= 0 {
		if p.cursor == p.rows[mouse.Y] {
			msg = tea.KeyMsg{Type: tea.KeyEnter}
		}
		p.cursor = p.rows[mouse.Y]
	}
	p.cursor = max(min(p.cursor+screen.Scrolled(msg, size.Height/2), len(rows)-1), 0)
	switch chosen, fix := rows[p.cursor], p.toFix(rows); {
	case keepKey.Is(msg):
		return askToKeep(s)
	case fix >= 0 && (screen.Fix.Is(msg) || screen.Enter.Is(msg) && fix == p.cursor):
		remedy, _ := rows[fix].remedy()
		return screen.Remedy(remedy)
	case screen.Enter.Is(msg) && chosen.change != nil:
		return chosen.change()
	case screen.LeaveOut.Is(msg) && chosen.drop != nil:
		return chosen.drop()
	}
	return screen.WarningsSeen{}
}

func (p *analysisPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	const leastWarnings = 7
	rows := rowsOf(s)
	p.cursor = min(p.cursor, len(rows)-1)
	count := len(choices(s))
	above, below := size.CutTop(min(count+2, size.Height-leastWarnings))
	p.rows = slices.Repeat([]int{-1}, size.Height)

	var lines []string
	room, at := above.Height-2, min(p.cursor, count-1)
	p.top = max(min(p.top, at, count-room), at-room+1, 0)
	for k := p.top; k < min(p.top+room, count); k++ {
		value := theme.Text.Render(screen.OneLine(rows[k].value))
		if rows[k].value == "" {
			value = theme.Faint.Render("none")
		}
		lines = append(lines, layout.Truncate(theme, p.pointed(theme, k, layout.Pad(rows[k].label, len("Covariates")))+"  "+value, size.Width-3))
		p.rows[len(lines)] = k
	}
	frame := layout.Box{Title: s.Study.Name, Note: words.Count(len(s.Study.Samples), "sample")}
	if more := count - p.top - room; more > 0 {
		frame.Footer = fmt.Sprintf("%s %d more", theme.Glyphs.Down, more)
	}
	if len(rows) == count {
		return layout.Column(above.Lines(theme, frame, lines), distribution(s.Study, theme, below))
	}
	return layout.Column(above.Lines(theme, frame, lines), p.warningsView(s, theme, below, rows, count))
}

// pointed marks the text of the chosen row.
func (p *analysisPart) pointed(theme *themes.Theme, k int, text string) string {
	if k == p.cursor {
		return theme.Accent.Render(theme.Glyphs.Pointer) + " " + theme.Cursor.Render(text)
	}
	return "  " + theme.Muted.Render(text)
}

// warningsView starts at the first warning, or as late as keeps the chosen one whole.
func (p *analysisPart) warningsView(s screen.State, theme *themes.Theme, box screen.Area, rows []row, first int) string {
	var lines []string
	var owners []int
	start, fix, room := 0, p.toFix(rows), box.Height-2
	for k := first; k < len(rows); k++ {
		from, mark := len(lines), p.pointed(theme, k, theme.Glyphs.Warning)
		for _, line := range layout.Wrap(theme.Text.Render(screen.OneLine(rows[k].warning.String())), box.Width-7) {
			lines, mark = append(lines, mark+" "+line), "   "
		}
		if remedy, has := rows[k].remedy(); has {
			style := theme.Faint
			if k == fix {
				style = theme.Accent
			}
			lines = append(lines, layout.Truncate(theme, "    "+style.Render(screen.Fix.Label+": "+screen.OneLine(remedyWords(s, remedy))), box.Width-3))
		}
		if owners = append(owners, slices.Repeat([]int{k}, len(lines)-from)...); k == p.cursor {
			start = min(from, max(len(lines)-room, 0))
		}
	}
	frame := layout.Box{Title: theme.Warning.Render(words.Count(len(rows)-first, "warning"))}
	if more := len(lines) - start - room; more > 0 {
		frame.Footer = theme.Glyphs.Down + " more"
	}
	if remedy, has := rows[max(fix, 0)].remedy(); has && slices.Index(owners, fix+1)-start > room { // its line is out of sight
		frame.Note = screen.Fix.Label + ": " + screen.OneLine(remedyWords(s, remedy))
	}
	copy(p.rows[box.Y+1:], owners[start:min(start+room, len(owners))])
	return box.Lines(theme, frame, lines[start:])
}
