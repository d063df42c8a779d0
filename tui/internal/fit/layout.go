package fit

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// places is where the screen's parts go.
type places struct {
	controls, curves, objective, advice screen.Area
	// scores has no width unless there is room for it between two lists.
	scores screen.Area
	// lists has an area for each view. Those scrolled out of sight have no width.
	lists []screen.Area
}

// layOut depends on the terminal alone, so that the screen holds still as the sliders move. A second line of advice comes out of the lists.
func (f *Screen) layOut(size screen.Area, adviceLines int) (p places) {
	const narrowControls, wideControls = 37, 56
	const roomForScores = 140
	const leastHeight = 21
	top, rest := size.CutTop(controlsHeight + min((size.Height-leastHeight)*2/3, size.Height/5))
	p.controls, p.curves = top.CutLeft(min(max(size.Width*35/100, narrowControls), wideControls))
	p.objective, rest = rest.CutTop(1)
	rest, p.advice = rest.CutTop(rest.Height - max(adviceLines, 1))
	if len(f.lists) == 2 && size.Width >= roomForScores {
		thirds := rest.Columns(3)
		p.lists, p.scores = []screen.Area{thirds[0], thirds[2]}, thirds[1]
		return p
	}
	p.lists = layOutLists(rest, len(f.lists), f.firstInSight(size.Width), f.side, f.inList)
	return p
}

// listsInSight is how many lists fit side by side.
func listsInSight(width, views int) int {
	const narrowest = 26
	return max(min(views, width/narrowest), 1)
}

// firstInSight scrolls the lists as little as will show the chosen view's.
func (f *Screen) firstInSight(width int) engine.View {
	count := engine.View(listsInSight(width, len(f.lists)))
	return max(min(f.firstList, f.side, engine.View(len(f.lists))-count), f.side-count+1)
}

// layOutLists sets lists side by side, from the first in sight. Where they are too
// narrow to show every column, the focused one takes room from the others.
func layOutLists(size screen.Area, views int, first, side engine.View, focused bool) []screen.Area {
	const whole = 40
	count := listsInSight(size.Width, views)
	weights := make([]int, views)
	for k := range count {
		weights[int(first)+k] = size.Width - whole
	}
	if focused && size.Width/count < whole {
		weights[side] = whole * (count - 1)
	}
	areas := make([]screen.Area, views)
	for v, width := range layout.Split(size.Width, weights...) {
		areas[v], size = size.CutLeft(width)
	}
	return areas
}
