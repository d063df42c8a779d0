package features

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// linesAbove is the border and the headings.
const linesAbove = 2

// Look is the state of a list that its owner decides.
type Look struct {
	Focused bool
	// Stale greys the rows, which are of settings that have since changed.
	Stale bool
	// Prompt replaces the bottom line's words, while the filter is being typed.
	Prompt string
	// Marks go beside the names of some columns.
	Marks map[int]string
}

func (k Look) mark(row Row) string {
	if row.Role == Covariate {
		return ""
	}
	return k.Marks[row.Column]
}

// columns is the width of each part of a row. A width of 0 leaves it out.
type columns struct{ name, mark, truth, bar, value, ratio, stable int }

const markWidth = 2

func (l *List) columns(width int, look Look) columns {
	const leastBar, greatestBar, roomy = 7, 33, 56
	c := columns{truth: 1, value: 6, stable: 5} // without a truth, its cell keeps a name off its bar
	ratio := l.study.Data.Outcome.Family.RatioName()
	if ratio != "" {
		c.ratio = 6
	}
	if width >= roomy {
		c.value, c.stable, c.truth, width = 8, 8, 3, width-1
		if ratio != "" {
			c.ratio = len(ratio) + 2
		}
	}
	for _, row := range l.rows {
		if mark := look.mark(row); mark != "" {
			c.mark = max(c.mark, layout.Width(mark)+1)
		}
	}
	spare := width - markWidth - c.mark - c.truth - c.value - c.ratio - c.stable
	c.bar = min(max(spare-max(l.longest, len("feature")+4)-1, spare/3, leastBar), greatestBar)
	c.bar -= 1 - c.bar%2 // the axis needs a middle
	c.name = spare - c.bar
	return c
}

// View returns a box of exactly width by height cells, scrolled to show the cursor.
func (l *List) View(theme *themes.Theme, width, height int, look Look) string {
	room := max(height-linesAbove-1, 1)
	l.top = max(min(l.top, l.cursor, len(l.rows)-room), l.cursor-room+1, 0)
	shown := l.rows[l.top:min(l.top+room, len(l.rows))]

	c := l.columns(width-2, look)
	lines := []string{l.headings(theme, c)}
	for k, row := range shown {
		lines = append(lines, l.line(theme, c, row, look.Focused && l.top+k == l.cursor, look))
	}
	if len(l.rows) == 0 && l.filter != "" {
		lines = append(lines, theme.Muted.Render("  No feature has such a name."))
	}
	tally := l.tally(width)
	title := theme.View[l.view].Render(l.view.String()) + " " + theme.Title.Render(l.study.Views[l.view].Name)
	box := layout.Box{
		Title: layout.Truncate(theme, title, width-layout.Width(tally)-9), Note: tally,
		Footer: cmp.Or(look.Prompt, l.footer(theme, l.rows[l.top+len(shown):], width-4)), Focused: look.Focused,
	}
	return box.Render(theme, width, height, strings.Join(lines, "\n"))
}

func (l *List) tally(width int) string {
	if l.content.Fit == nil {
		return ""
	}
	selected, view := l.content.Fit.Views[l.view].Selected, l.study.Views[l.view]
	if view.Truth == nil {
		return fmt.Sprintf("%d selected", len(selected))
	}
	found := 0
	for _, c := range selected {
		if holds(view.Truth, c.Column) {
			found++
		}
	}
	if width < 56 {
		return fmt.Sprintf("%d of %d true", found, len(view.Truth))
	}
	return fmt.Sprintf("%d selected · %d of the %d true", len(selected), found, len(view.Truth))
}

func (l *List) headings(theme *themes.Theme, c columns) string {
	fitting := func(width int, choices ...string) string {
		k := slices.IndexFunc(choices, func(text string) bool { return len(text) < width })
		return layout.PadLeft(choices[max(k, 0)], width)
	}
	ratio, initials := l.study.Data.Outcome.Family.RatioName(), ""
	for word := range strings.FieldsSeq(ratio) {
		initials += strings.ToUpper(word[:1])
	}
	return theme.Muted.Render(layout.Pad("  feature", markWidth+c.name+c.mark+c.truth) +
		fitting(c.bar+c.value, "effect per SD", "effect/SD") + fitting(c.ratio, ratio, initials) + fitting(c.stable, "stable", "stab"))
}

func (l *List) line(theme *themes.Theme, c columns, row Row, chosen bool, look Look) string {
	glyphs := &theme.Glyphs
	mark, name := " ", theme.Text
	switch {
	case row.Pinned:
		mark = theme.Accent.Render(glyphs.Pin)
	case row.Entered:
		mark, name = theme.Good.Render("+"), theme.Good
	case row.Role == Left:
		mark, name = theme.Bad.Render("−"), theme.Muted
	case row.Role == Excluded:
		mark, name = theme.Bad.Render(glyphs.Cross), theme.Muted
	case row.Role != Selected:
		name = theme.Muted
	}
	label := layout.Cell(theme, theme.Spell(row.Name), c.name)
	if chosen {
		name = theme.Cursor
	}
	truth := ""
	if row.Role != Covariate && holds(l.study.Views[l.view].Truth, row.Column) {
		truth = theme.Good.Render(glyphs.Tick)
	}

	line := mark + " " + name.Render(label) + layout.PadLeft(theme.Accent.Render(look.mark(row)), c.mark) +
		layout.Center(truth, c.truth) + l.figures(theme, c, row) +
		layout.PadLeft(stable(theme, l.stability(row)), c.stable)
	if look.Stale && !chosen {
		return theme.Faint.Render(ansi.Strip(line))
	}
	return line
}

// figures is the bar, the effect and the ratio, or why there are none.
func (l *List) figures(theme *themes.Theme, c columns, row Row) string {
	if row.Role > Covariate {
		why := map[Role]string{Left: "just left", Next: "next to enter", Excluded: "left out", Unselected: "not selected"}[row.Role]
		return layout.Pad(layout.PadLeft(theme.Muted.Render(why), c.bar+c.value), c.bar+c.value+c.ratio)
	}
	sign := "+"
	if row.Effect < 0 {
		sign = "−"
	}
	return plot.SignedBar(theme, row.Effect, l.largest, c.bar) +
		layout.PadLeft(theme.Text.Render(sign+squeeze(math.Abs(row.Effect), min(c.value-2, 5))), c.value) +
		layout.PadLeft(theme.Text.Render(squeeze(math.Exp(row.Effect), 4)), c.ratio)
}

// squeeze writes a size in about width characters, and in at most one more.
func squeeze(size float64, width int) string {
	switch {
	case size == 0:
		return "0"
	case math.IsInf(size, 1):
		return "inf"
	}
	for decimals := width - 2; decimals >= 0 && size >= 0.95*math.Pow10(2-width); decimals-- {
		if text := strconv.FormatFloat(size, 'f', decimals, 64); len(text) <= width {
			return text
		}
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(size, 'e', 0, 64), "e")
	exponent, _ := strconv.Atoi(power)
	return mantissa + "e" + strconv.Itoa(exponent)
}

// stable stresses a feature that most subsamples select.
func stable(theme *themes.Theme, share float64) string {
	if math.IsNaN(share) {
		return ""
	}
	style := theme.Muted
	if share >= 0.6 {
		style = theme.Strong
	}
	return style.Render(fmt.Sprintf("%.0f%%", 100*share))
}

// footer tells of the rows below the last one shown.
func (l *List) footer(theme *themes.Theme, hidden []Row, width int) string {
	var names [Unselected + 1][]string
	for _, row := range hidden {
		if row.Role == Left || row.Role == Next {
			names[row.Role] = append(names[row.Role], row.Name)
		}
	}
	var parts []string
	if l.filter != "" {
		parts = append(parts, "/"+l.filter)
	}
	if more := len(hidden) - len(names[Left]) - len(names[Next]); more > 0 {
		parts = append(parts, fmt.Sprintf("%s %d more", theme.Glyphs.Down, more))
	}
	var next []string
	if names[Next] != nil {
		next = []string{"next: " + names[Next][0]}
	}
	join := func(left ...string) string { return theme.Spell(strings.Join(slices.Concat(parts, left, next), "  ")) }
	if left := names[Left]; left != nil {
		if named := join("left: " + strings.Join(left, ", ")); layout.Width(named) <= width {
			return named
		}
		return join(fmt.Sprintf("%d left", len(left)))
	}
	return join()
}
