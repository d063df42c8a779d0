package teach

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// canvas is where a lesson draws.
type canvas struct {
	theme         *themes.Theme
	width, height int
	revealed      bool // the answer is on show
}

// picture is a block of the canvas's size, and one line of figures to go under it.
type picture struct{ block, readout string }

// figures sets out labels and their values, given in turn.
func (c canvas) figures(pairs ...string) string {
	var parts []string
	for k := 0; k+1 < len(pairs); k += 2 {
		parts = append(parts, c.theme.Muted.Render(pairs[k])+" "+c.theme.Accent.Render(pairs[k+1]))
	}
	return strings.Join(parts, "    ")
}

// diagonal is the line on which two quantities are equal.
func (c canvas) diagonal(name string, low, high float64) plot.Series {
	ends := []float64{low, high}
	return plot.Series{Name: name, X: ends, Y: ends, Style: c.theme.Faint}
}

// coefficients is a list of named bars, each as thick as the height allows.
type coefficients []coefficient

type coefficient struct {
	name  string
	style themes.Style // of the name, if the feature is selected
	plot.Gauge
}

func (list coefficients) render(theme *themes.Theme, width, height int) string {
	const figureWidth = 7
	nameWidth := 0
	for _, c := range list {
		nameWidth = max(nameWidth, layout.Width(c.name)+2)
	}
	slot, barWidth := max(height/len(list), 1), width-nameWidth-figureWidth
	var lines []string
	for _, c := range list {
		name, figure := theme.Faint, ""
		if c.Value != 0 {
			name, figure = c.style, theme.Strong.Render(fmt.Sprintf("%+.2f ", c.Value))
		}
		bar := c.Render(theme, barWidth)
		lines = append(lines, layout.Pad(" "+name.Render(c.name), nameWidth)+bar+layout.PadLeft(figure, figureWidth))
		for row := 1; row < slot; row++ {
			if row == slot-1 { // the gap before the next
				bar = plot.Gauge{}.Render(theme, barWidth)
			}
			lines = append(lines, layout.Spaces(nameWidth)+bar)
		}
	}
	return layout.Repeat("\n", (height-len(lines)+1)/2) + strings.Join(lines, "\n")
}

// largest returns the greatest magnitude in any of the lists.
func largest(lists ...[]float64) (size float64) {
	for _, value := range slices.Concat(lists...) {
		size = max(size, math.Abs(value))
	}
	return size
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

func twoPlaces(value float64) string { return strconv.FormatFloat(value, 'f', 2, 64) }
