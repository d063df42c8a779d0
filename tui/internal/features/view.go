package features

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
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
	// Passing leaves out the effects' figures, for an iteration whose blend is not known.
	Passing bool
	// Footer goes in the bottom line.
	Footer string
	// Role is the view's part in teaching. Unless it is empty, it goes in the top line.
	Role string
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
	l.chooseLines(max(height-linesAbove-1, 1), look.Focused)
	c, names := l.columns(width-2, look), make([]string, len(l.rows))
	for k, row := range l.rows {
		names[k] = theme.Spell(row.Name)
	}
	names = layout.Names(theme, names, c.name)
	lines := []string{l.headings(theme, c)}
	for _, k := range l.lines {
		if k == threshold {
			lines = append(lines, l.thresholdLine(theme, width-2))
		} else {
			lines = append(lines, l.line(theme, c, l.rows[k], names[k], look.Focused && k == l.cursor, look))
		}
	}
	if len(l.rows) == 0 && l.filter != "" {
		lines = append(lines, layout.Indented(theme.Muted.Render("No feature has such a name."), width-2)...)
	} else if l.omitted() && l.filter == "" && look.Role != "" {
		lines = append(lines, layout.Indented(theme.Muted.Render("New samples do not need this view."), width-2)...)
	} else if l.omitted() && l.filter == "" {
		lines = append(lines, layout.Indented(theme.Muted.Render("This view is left out. Raise its size to bring it in."), width-2)...)
	}
	tally := l.tally(width)
	title := theme.OfView(l.view).Render(l.symbol) + " " + theme.Title.Render(l.study.View(l.view).Name)
	switch both := title + " " + theme.Accent.Render(look.Role); {
	case look.Role == "":
	case layout.Width(both)+layout.Width(tally)+len("+-  -  -+") <= width:
		title = both
	default:
		tally = theme.Accent.Render(look.Role)
	}
	box := layout.Box{Note: tally, Footer: look.Footer, Focused: look.Focused,
		Title: layout.Truncate(theme, title, width-layout.Width(tally)-min(9, 6+len(tally)))}
	if hidden := l.hidden(); hidden > 0 {
		box.FooterNote = fmt.Sprintf("%d more", hidden)
		box.Footer = layout.Truncate(theme, box.Footer, width-len(box.FooterNote)-8)
	}
	return box.Render(theme, width, height, strings.Join(lines, "\n"))
}

// threshold stands among the rows' numbers for the line that parts the model's terms from the features outside it.
const threshold = -1

// chooseLines fills the room. A focused list scrolls. Any other keeps its threshold in sight, with
// whatever has just crossed it, and gives up the last of its other rows.
func (l *List) chooseLines(room int, focused bool) {
	const mostBelow = 2
	var above, below []int
	for k, row := range l.rows {
		if row.Role <= Covariate {
			above = append(above, k)
		} else {
			below = append(below, k)
		}
	}
	if len(below) > 0 {
		below = slices.Insert(below, 0, threshold)
	}
	if l.lines = slices.Concat(above, below); focused {
		at := slices.Index(l.lines, l.cursor)
		l.top = max(min(l.top, at, len(l.lines)-room), at-room+1, 0)
		l.lines = l.lines[l.top:min(l.top+room, len(l.lines))]
		return
	}
	below = below[:min(len(below), max(room-len(above), 1+min(room/4, mostBelow)))]
	entered := 0
	for k := len(above) - 1; k >= 0 && len(above)+len(below) > room; k-- {
		if l.rows[above[k]].Entered && entered < room/3 {
			entered++
		} else {
			above = slices.Delete(above, k, k+1)
		}
	}
	l.lines = slices.Concat(above, below)
}

// hidden counts the model's terms, and the features that were searched for, that have no line.
func (l *List) hidden() (count int) {
	for k, row := range l.rows {
		if (row.Role <= Covariate || l.filter != "") && !slices.Contains(l.lines, k) {
			count++
		}
	}
	return count
}

func (l *List) thresholdLine(theme *themes.Theme, width int) string {
	const word = " threshold "
	dashes := width - 2*signWidth - len(word)
	return layout.Spaces(signWidth) + theme.Faint.Render(layout.Repeat(theme.Glyphs.Dashed, dashes/2)+word+layout.Repeat(theme.Glyphs.Dashed, dashes-dashes/2))
}

// Weightless reports whether a view has too small a part in a fit's combined score for its effects to show.
func Weightless(fit *engine.Fit, blend engine.Blend, v engine.View) bool {
	const least = 0.03 // of the heaviest view's weight
	heaviest := 0.0
	for _, other := range engine.EachView(fit.NumViews()) {
		heaviest = max(heaviest, blend.Of(other))
	}
	return blend.Of(v) <= least*heaviest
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
	case Weightless(l.content.Fit, l.content.Blend, l.view) && width >= 38: // the grey rows say so too
		return "little weight"
	case width < 38:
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
	var right string
	switch {
	case c.eachClass > 0:
		for _, name := range l.study.ClassNames {
			right += layout.PadLeft(layout.Truncate(theme, name, c.eachClass-1), c.eachClass)
		}
		right += layout.Spaces(c.value)
	case c.favoured > 0:
		right = "favours" + layout.PadLeft("effect", c.value)
	case c.value > 0:
		right = cmp.Or(l.ratioName(), "effect")
	}
	right += layout.PadLeft("stable", c.stable)
	width := signWidth + c.name + c.mark + c.truth + c.figures(len(l.study.ClassNames)) + c.stable
	return theme.Muted.Render(layout.Spread(theme, "  feature", right, width))
}

func (l *List) line(theme *themes.Theme, c columns, row Row, label string, chosen bool, look Look) string {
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
	if chosen {
		name = theme.Cursor
	}
	truth := ""
	if row.Role != Covariate && holds(l.study.View(l.view).Truth, row.Column) {
		truth = theme.Good.Render(glyphs.Tick)
	}

	line := mark + " " + name.Render(layout.Pad(label, c.name)) + layout.PadLeft(theme.Accent.Render(look.mark(row)), c.mark) +
		layout.Center(truth, c.truth) + l.figures(theme, c, row, look) +
		layout.PadLeft(l.stable(theme, row), c.stable)
	if dropped := row.Role == Selected && Weightless(l.content.Fit, l.content.Blend, l.view); (look.Stale || dropped) && !chosen {
		return theme.Faint.Render(ansi.Strip(line))
	}
	return line
}

// UnitWord follows an effect. One that sets two values against each other has none.
func UnitWord(unit effects.Unit) string {
	return [...]string{effects.PerSD: "/SD", effects.PerOne: "/unit", effects.Contrast: ""}[unit]
}

// figures is the bar and the one effect, or that on each class, or why there is none.
func (l *List) figures(theme *themes.Theme, c columns, row Row, look Look) string {
	width := c.figures(len(l.study.ClassNames))
	if row.Role > Covariate {
		why := map[Role][2]string{Left: {"just left", "left"}, Next: {"next to enter", "next"}, Excluded: {"left out", "out"}, Unselected: {"not selected", ""}}[row.Role]
		if len(why[0]) > width {
			why[0] = why[1]
		}
		return layout.PadLeft(theme.Muted.Render(why[0]), width)
	}
	term, line := row.Term, ""
	effect, figure := term.Effect(), ""
	switch {
	case c.eachClass > 0:
		for _, onClass := range effect {
			if floats.Norm(effect, 2) >= 0.1 { // beside the other classes' effects, further digits say nothing
				onClass = math.Round(100*onClass) / 100
			}
			line += layout.PadLeft(theme.Signed(onClass).Render(signed(onClass, 4)), c.eachClass)
		}
	case len(effect) > 1:
		style, _ := theme.Series(row.favoured())
		line = layout.PadLeft(layout.Truncate(theme, style.Render(l.study.ClassNames[row.favoured()]), c.favoured-1), c.favoured)
		figure = signed(effect[row.favoured()], 4)
	case l.ratioName() != "":
		line, figure = plot.SignedBar(theme, term.Overall()*term.SD, l.largest, c.bar), squeeze(term.Ratio(), 4)
	default:
		line, figure = plot.SignedBar(theme, term.Overall()*term.SD, l.largest, c.bar), signed(effect[0], l.effectDigits())
	}
	if look.Passing {
		return layout.Pad(line, width)
	}
	return line + layout.PadLeft(theme.Text.Render(figure)+theme.Muted.Render(layout.Pad(UnitWord(term.Unit), c.unit)), c.value)
}

// effectDigits is the width of a plain effect. It has one more if all are small, or if one of a covariate's units does little.
func (l *List) effectDigits() int {
	slight := func(r Row) bool { return r.Role == Covariate && math.Abs(r.Term.Overall()*r.Term.Step) < 0.1 }
	if l.ratioName() == "" && l.study.ClassNames == nil && (l.largest < 0.2 || slices.ContainsFunc(l.rows, slight)) {
		return 5
	}
	return 4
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
