package tui

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/layout"
)

// fitLayout is where the Fit screen's parts go. Those that have no room have no height.
type fitLayout struct {
	controls, curves area
	// lists has an area for each view. Those scrolled out of sight have no width.
	lists  []area
	advice area
	// The table goes under the sliders, or on a tall terminal beside the plots.
	table, plots area
}

// layOut gives short lists only the room that they need. It changes at one
// size alone, so that the screen holds still as s moves.
func (f *fitScreen) layOut(s state, size area) (l fitLayout) {
	const tall, fewFeatures, shortList = 38, 12, 17
	lists := size.height - max(controlsHeight, size.height*38/100)
	if size.height >= tall {
		lists = size.height * 40 / 100
	}
	largest := 0
	for _, v := range s.views() {
		largest = max(largest, s.settings.View(v).Size)
	}
	if largest <= fewFeatures {
		lists = min(lists, shortList)
	}
	top, rest := size.cutTop(size.height - lists)
	if size.height >= tall {
		top, rest = size.cutTop(top.height / 2)
	}
	rest, bottom := rest.cutTop(lists)
	rest, l.advice = rest.cutTop(lists - adviceHeight(s, size.width))
	l.lists = layOutLists(rest, len(f.lists), f.firstInSight(size.width), f.side, f.inList)

	l.controls, l.curves = top.cutLeft(controlsWidth(s.opened, size))
	l.table, l.plots = bottom.cutLeft(max(l.controls.width, performanceWidth))
	if sliders := len(f.controls.settings) + 2; bottom.height == 0 && top.height >= sliders+8 && l.controls.width >= performanceWidth {
		l.controls, l.table = l.controls.cutTop(sliders)
	}
	return l
}

// listsInSight is how many lists fit side by side.
func listsInSight(width, views int) int {
	const narrowest = 20
	return max(min(views, width/narrowest), 1)
}

// firstInSight scrolls the lists as little as will show the chosen view's.
func (f *fitScreen) firstInSight(width int) engine.View {
	count := engine.View(listsInSight(width, len(f.lists)))
	return max(min(f.firstList, f.side, engine.View(len(f.lists))-count), f.side-count+1)
}

// layOutLists sets lists side by side, from the first in sight. Where they are too
// narrow to show every column, the focused one takes room from the others.
func layOutLists(size area, views int, first, side engine.View, focused bool) []area {
	const whole = 40
	count := listsInSight(size.width, views)
	weights := make([]int, views)
	for k := range count {
		weights[int(first)+k] = size.width - whole
	}
	if focused && size.width/count < whole {
		weights[side] = whole * (count - 1)
	}
	areas := make([]area, views)
	for v, width := range layout.Split(size.width, weights...) {
		areas[v], size = size.cutLeft(width)
	}
	return areas
}
