package heatmap

import (
	"math"
	"strings"
	"testing"

	"github.com/gpna/gpna/themes"
)

func example() Map {
	losses := [][]float64{{9, 5}, {1, math.NaN()}, {1.2, 2.5}}
	return Map{Columns: []int{1, 5, 20}, Rows: []int{2, 10}, Worst: 5, Cursor: Cell{2, 1},
		Loss: func(c Cell) float64 { return losses[c.Column][c.Row] }}
}

func TestRenderShadesWithoutColour(t *testing.T) {
	const want = "" +
		" 10 ░░░░░  ·  ▒[ ]▒ \n" +
		"  2 ░░░░░█ * ██████ \n" +
		"      1    5   20   "
	if got := example().Render(themes.Plain(false), 20, 3); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTheCursorIsDrawnWhereAtFindsIt(t *testing.T) {
	m := example()
	for _, size := range [][2]int{{20, 3}, {60, 14}, {11, 2}} { // the last has to scroll
		above, _, found := strings.Cut(m.Render(themes.Plain(true), size[0], size[1]), "[")
		x, y := len(above)-strings.LastIndex(above, "\n")-1, strings.Count(above, "\n")
		if cell, inside := m.At(x, y, size[0], size[1]); !found || !inside || cell != m.Cursor {
			t.Errorf("at %v the cursor is drawn on %v", size, cell)
		}
	}
}
