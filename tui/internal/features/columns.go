package features

import "github.com/gpna/gpna/tui/internal/layout"

// columns is the width of each part of a row. A width of 0 leaves it out.
type columns struct {
	name, mark, truth, bar, value, ratio, stable int
	// Of several classes, a row has an effect on each if there is room, and otherwise names the one that it favours.
	eachClass, favoured int
}

// signWidth is the place before a name, for a pin or for entering and leaving.
const signWidth = 2

// columns gives up the ratio, the bar and then the stability as the width falls.
func (l *List) columns(width int, look Look) columns {
	const leastName, leastBar, greatestBar, roomy = 8, 7, 33, 56
	c := columns{truth: 1, value: 6, stable: 5} // without a truth, its cell keeps a name off its bar
	ratio := l.ratioName()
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
	spare := func() int {
		return width - signWidth - c.mark - c.truth - c.bar - c.value - c.ratio - c.stable - c.favoured - c.eachClass*len(l.study.ClassNames)
	}
	wanted := max(l.longest, len("feature")+4) + 1

	if classes := len(l.study.ClassNames); classes > 0 {
		if each := min((spare()+c.value-min(wanted, 12))/classes, 9); each >= 6 {
			c.eachClass, c.value = each, 0
			if spare() >= wanted+2 {
				c.stable = max(c.stable, 7)
			}
		} else if spare() >= leastName+7 {
			c.favoured = min(max(spare()-wanted, 7), 14)
		} else {
			c.favoured, c.value = c.value, 0 // the order of the rows still tells their size
		}
	}
	if spare() < leastName+leastBar {
		c.ratio = 0
	}
	if spare() >= leastName+leastBar && c.eachClass+c.favoured == 0 {
		c.bar = min(max(spare()-wanted, spare()/3, leastBar), greatestBar)
		c.bar -= 1 - c.bar%2 // the axis needs a middle
	}
	if spare() < leastName {
		c.stable = 0
	}
	if spare() < leastName {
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
	return c.bar + c.value + c.ratio + c.favoured + c.eachClass*classes
}
