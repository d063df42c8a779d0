package features

import "github.com/gpna/gpna/tui/internal/layout"

// columns is the width of each part of a row. A width of 0 leaves it out.
type columns struct {
	name, mark, truth, bar, value, stable int
	unit                                  int // the part of value that holds the effect's unit
	// Of several classes, a row has an effect on each if there is room, and otherwise names the one that it favours.
	eachClass, favoured int
}

// signWidth is the place before a name, for a pin or for entering and leaving.
const signWidth = 2

// columns gives up the bar, the stability and then the effect as the width falls.
func (l *List) columns(width int, look Look) columns {
	const figureWidth, leastName, leastBar, greatestBar, leastWithMargin, roomy = 6, 10, 5, 33, 38, 55
	const longestClass = 14
	c := columns{truth: 1, stable: len(" stable"), unit: len("/SD")} // without a truth, its cell keeps a name off its bar
	if width >= leastWithMargin {
		width--
	}
	if width >= roomy {
		c.stable, c.truth = c.stable+1, 3
	}
	for _, row := range l.rows {
		if mark := look.mark(row); mark != "" {
			c.mark = max(c.mark, layout.Width(mark)+1)
		}
		c.unit = max(c.unit, len(UnitWord(row.Term.Unit)))
	}
	c.value = len(" +") + l.effectDigits() + c.unit
	if l.ratioName() != "" {
		c.value-- // it has no sign
	}
	classes := len(l.study.ClassNames)
	spare := func() int { return width - signWidth - c.mark - c.truth - c.stable - c.figures(classes) }
	wanted := max(l.longest, leastName)

	className := len(" favours")
	for _, name := range l.study.ClassNames {
		className = min(max(className, layout.Width(name)+1), longestClass)
	}
	each := min((spare()+figureWidth-min(wanted, 12))/max(classes, 1), className)
	switch {
	case classes > 0 && each >= figureWidth:
		c.eachClass, c.value = each, c.unit
	case classes > 0 && spare() >= leastName+len(" favours"):
		c.favoured = min(max(spare()-wanted, len(" favours")), className)
	case classes > 0:
		c.favoured, c.value, c.stable = 0, 0, 0 // the order of the rows still tells their size
		if room := spare() - min(l.longest+1, leastName+1); room >= len(" favours") {
			c.favoured = min(room, className)
		}
		c.name = spare()
		return c
	case spare() >= min(wanted, 14)+leastBar:
		c.bar = min(max(spare()-wanted, spare()/4, leastBar), greatestBar)
		c.bar -= 1 - c.bar%2 // the axis needs a middle
	}
	if spare() < leastName {
		c.stable = 0
	}
	if spare() < leastName-2 {
		c.value, c.favoured = 0, 0
	}
	c.name = spare()
	return c
}

// ratioName is what the exponential of an effect is called, if it is shown.
func (l *List) ratioName() string {
	if l.study.Data.Outcome.Columns() > 1 {
		return ""
	}
	return l.study.Data.Outcome.Family.RatioName()
}

// figures is the width of all that stands for a row's effect.
func (c columns) figures(classes int) int {
	return c.bar + c.value + c.favoured + c.eachClass*classes
}
