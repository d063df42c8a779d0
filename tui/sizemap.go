package tui

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/heatmap"
	"github.com/gpna/gpna/tui/internal/layout"
)

// sizeMap is the heat map of the loss over two views' sizes, with the other settings as on the sliders.
type sizeMap struct {
	pair int // of views, counting round and round
	// cursor follows the sliders until it has been moved.
	cursor heatmap.Cell
	moved  bool
}

// grid needs a study of at least two views.
func (m sizeMap) grid(s state) sizeGrid {
	var pairs [][2]engine.View
	for _, first := range s.views() {
		for _, second := range s.views()[first+1:] {
			pairs = append(pairs, [2]engine.View{first, second})
		}
	}
	return newSizeGrid(s, pairs[m.pair%len(pairs)])
}

// result returns what is known of a cell, or nil.
func (g sizeGrid) result(found *gridSweep, cell heatmap.Cell) *sweepResult {
	if found == nil {
		return nil
	}
	return found.results[g.index(cell.Column, cell.Row)]
}

// found returns the sweep of the grid so far, or nil.
func (g sizeGrid) found(s state) *gridSweep {
	if found := sizesJob.Result(s.latest); found != nil && reflect.DeepEqual(found.sizeGrid, g) {
		return found
	}
	return nil
}

func (m sizeMap) heat(s state) heatmap.Map {
	g := m.grid(s)
	found, heat := g.found(s), heatmap.Map{Columns: g.sizes[0], Rows: g.sizes[1], Cursor: m.cursor}
	heat.Loss = func(cell heatmap.Cell) float64 {
		if found == nil {
			return math.NaN()
		}
		return found.lossOf(g.index(cell.Column, cell.Row))
	}
	if found != nil {
		if k := slices.IndexFunc(found.results, func(r *sweepResult) bool { return r != nil }); k >= 0 {
			heat.Worst = found.results[k].baseline
		}
	}
	if !m.moved {
		heat.Cursor = heatmap.Cell{Column: nearestSize(heat.Columns, s.settings.View(g.views[0]).Size), Row: nearestSize(heat.Rows, s.settings.View(g.views[1]).Size)}
	}
	heat.Cursor.Column, heat.Cursor.Row = max(min(heat.Cursor.Column, len(heat.Columns)-1), 0), max(min(heat.Cursor.Row, len(heat.Rows)-1), 0)
	return heat
}

// nearestSize returns the place of the nearest among ascending sizes.
func nearestSize(sizes []int, size int) int {
	k, _ := slices.BinarySearch(sizes, size)
	if k == len(sizes) || k > 0 && size-sizes[k-1] < sizes[k]-size {
		return k - 1
	}
	return k
}

func (m *sizeMap) move(s state, across, up int) {
	at := m.heat(s).Cursor
	m.cursor, m.moved = heatmap.Cell{Column: at.Column + across, Row: at.Row + up}, true
}

// chosen returns the settings of the cursor's cell, and its result if it has one.
func (m sizeMap) chosen(s state) (engine.Settings, *sweepResult) {
	g, at := m.grid(s), m.heat(s).Cursor
	return g.at(s.settings, at.Column, at.Row), g.result(g.found(s), at)
}

// use moves the sliders to the cursor's cell.
func (m sizeMap) use(s state) action {
	settings, _ := m.chosen(s)
	resolved, err := settings.Resolve(s.study.Data)
	if err != nil {
		return failure(err)
	}
	return choice{settings: resolved, noExchanges: s.noExchanges, optimistic: true}
}

func (m sizeMap) view(s state, theme *themes.Theme, box area, focused bool) string {
	views := m.grid(s).views
	axes := fmt.Sprintf("s%s across, s%s up", subscript(views[0]), subscript(views[1]))
	named := fmt.Sprintf("%s across, %s up", s.viewName(views[0]), s.viewName(views[1]))
	frame := layout.Box{Title: "Sizes", Focused: focused, Footer: heatmap.Legend(theme, box.width-4),
		Note: firstThatFits(box.width-15, named+" · "+metrics.Loss(s.study.Data.Outcome.Family).Label, named, axes)}
	if s.now().Status(sizesJob.Job).Err != nil {
		return box.message(theme, frame, s.whyMissing(theme, sizesJob.Job))
	}
	return frame.Around(theme, box.width, box.height, m.heat(s).Render)
}
