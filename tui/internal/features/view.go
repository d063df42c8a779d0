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
	// Prompt replaces the bottom line's words, as while the filter is being typed.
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
		lines = append(lines, layout.Indented(theme.Muted.Render("No feature has such a name."), width-2)...)
	} else if l.omitted() && l.filter == "" {
		lines = append(lines, layout.Indented(theme.Muted.Render("This view is left out. Raise its size to bring it in."), width-2)...)
	}
	tally := l.tally(width)
	title := theme.OfView(l.view).Render(l.symbol) + " " + theme.Title.Render(l.study.View(l.view).Name)
	var chance string
	room = width - 4
	if c.stable > 0 && look.Prompt == "" {
		chance = l.chance() // under the column that it is about
		room -= len(chance) + 3
	}
	box := layout.Box{FooterNote: chance,
		Title: layout.Truncate(theme, title, width-layout.Width(tally)-min(9, 6+len(tally))), Note: tally,
		Footer: cmp.Or(look.Prompt, l.footer(theme, l.rows[l.top+len(shown):], room)), Focused: look.Focused,
	}
	return box.Render(theme, width, height, strings.Join(lines, "\n"))
}

func (l *List) omitted() bool {
	return l.content.Fit != nil && l.content.Fit.Settings.View(l.view).Omitted
}

func (l *List) tally(width int) string {
	if l.content.Fit == nil {
		return ""
	}
	selected, view := l.content.Fit.View(l.view).Selected, l.study.View(l.view)
	switch {
	case l.omitted():
		return ""
	case l.content.Blend.Of(l.view) == 0:
		return "dropped"
	case width < 34:
		return ""
	case view.Truth == nil:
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
	heading := func(width int, choices ...string) string {
		k := slices.IndexFunc(choices, func(text string) bool { return len(text) < width })
		if k < 0 {
			k = len(choices) - 1
		}
		return layout.PadLeft(theme.Muted.Render(choices[k]), width)
	}
	line := layout.Pad(theme.Muted.Render("  feature"), signWidth+c.name+c.mark+c.truth)
	for _, name := range l.study.ClassNames {
		line += layout.PadLeft(layout.Truncate(theme, theme.Muted.Render(name), c.eachClass-1), c.eachClass)
	}
	initials := ""
	for word := range strings.FieldsSeq(l.ratioName()) {
		initials += strings.ToUpper(word[:1])
	}
	return line + heading(c.favoured, "favours", "class") + heading(c.bar+c.value, "effect per SD", "effect/SD", "effect") +
		heading(c.ratio, l.ratioName(), initials) + heading(c.stable, "stable", "stab")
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
	if row.Role != Covariate && holds(l.study.View(l.view).Truth, row.Column) {
		truth = theme.Good.Render(glyphs.Tick)
	}

	line := mark + " " + name.Render(label) + layout.PadLeft(theme.Accent.Render(look.mark(row)), c.mark) +
		layout.Center(truth, c.truth) + l.figures(theme, c, row) +
		layout.PadLeft(l.stable(theme, row), c.stable)
	if dropped := row.Role == Selected && l.content.Blend.Of(l.view) == 0; (look.Stale || dropped) && !chosen {
		return theme.Faint.Render(ansi.Strip(line))
	}
	return line
}

// figures is the bar, the effect and the ratio, or those of the classes, or why there are none.
func (l *List) figures(theme *themes.Theme, c columns, row Row) string {
	if width := c.figures(len(l.study.ClassNames)); row.Role > Covariate {
		why := map[Role][2]string{Left: {"just left", "left"}, Next: {"next to enter", "next"}, Excluded: {"left out", "out"}, Unselected: {"not selected", ""}}[row.Role]
		if len(why[0]) > width-c.ratio {
			why[0] = why[1]
		}
		return layout.Pad(layout.PadLeft(theme.Muted.Render(why[0]), width-c.ratio), width)
	}
	var line string
	switch {
	case c.eachClass > 0:
		for _, effect := range row.Classes {
			if row.Effect >= 0.1 { // beside the other classes' effects, further digits say nothing
				effect = math.Round(100*effect) / 100
			}
			line += layout.PadLeft(theme.Signed(effect).Render(signed(effect, 4)), c.eachClass)
		}
		return line
	case row.Classes != nil:
		style, _ := theme.Series(row.favoured())
		name := layout.Truncate(theme, style.Render(l.study.ClassNames[row.favoured()]), c.favoured-1)
		return layout.PadLeft(name, c.favoured) + layout.PadLeft(theme.Text.Render(squeeze(row.Effect, 4)), c.value)
	}
	style := theme.Signed(row.Effect)
	if c.bar > 0 {
		line, style = plot.SignedBar(theme, row.Effect, l.largest, c.bar), theme.Text
	}
	return line + layout.PadLeft(style.Render(signed(row.Effect, min(c.value-2, 5))), c.value) +
		layout.PadLeft(theme.Text.Render(squeeze(math.Exp(row.Effect), 4)), c.ratio)
}

// signed is squeeze, after a sign.
func signed(effect float64, width int) string {
	switch {
	case effect == 0:
		return "0"
	case effect < 0:
		return "−" + squeeze(-effect, width)
	}
	return "+" + squeeze(effect, width)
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

// stable stresses a feature that most subsamples select, and more of them than chance would. It greys one that chance explains.
func (l *List) stable(theme *themes.Theme, row Row) string {
	share := l.stability(row)
	if math.IsNaN(share) {
		return ""
	}
	style := theme.Text
	if share <= l.content.Stability.Chance(l.view) {
		style = theme.Faint
	} else if share >= 0.6 {
		style = theme.Strong
	}
	return style.Render(fmt.Sprintf("%.0f%%", 100*share))
}

// chance is the stability that a shuffled outcome reaches, in words, if it is known.
func (l *List) chance() string {
	if l.content.Stability == nil || l.omitted() || math.IsNaN(l.content.Stability.Chance(l.view)) {
		return ""
	}
	return fmt.Sprintf("chance %.0f%%", 100*l.content.Stability.Chance(l.view))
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
	if names[Next] != nil && layout.Width(strings.Join(parts, "  ")+"  next: "+names[Next][0]) <= width {
		next = []string{"next: " + names[Next][0]}
	}
	join := func(left ...string) string { return theme.Spell(strings.Join(slices.Concat(parts, left, next), "  ")) }
	if left := names[Left]; left != nil {
		if named := join("left: " + strings.Join(left, ", ")); layout.Width(named) <= width {
			return named
		}
		next = nil
		if counted := join(fmt.Sprintf("%d left", len(left))); layout.Width(counted) <= width {
			return counted
		}
	}
	return join()
}
