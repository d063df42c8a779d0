package learn

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// phase is how far a question has come.
type phase int

const (
	reading phase = iota // none is open
	asking               // the picture must not give the answer away
	marked
)

// canvas is where a lesson draws. Across the course ▒ is what a step has cut away, and ✓ and ✗ tell true from false.
type canvas struct {
	theme *themes.Theme
	screen.Area
	phase phase
	focus *float64 // the value of the control that has the focus, if any
}

// The colours of hard and soft thresholding, which are not those of a bar's sign.
const hardSeries, softSeries = 2, 3

// picture is a block of the canvas's size, and figures to go with it: one line, or two beside a picture.
type picture struct {
	block   string
	readout []string
}

// pointed is a lesson whose picture takes the mouse. It gets presses and drags, counted from the picture's corner.
type pointed interface {
	point(c canvas, x, y int)
}

// figures sets out labels and their values, given in turn.
func (c canvas) figures(pairs ...string) string {
	var parts []string
	for pair := range slices.Chunk(pairs, 2) {
		parts = append(parts, c.theme.Muted.Render(pair[0])+" "+c.theme.Accent.Render(pair[1]))
	}
	return strings.Join(parts, "   ")
}

// box draws a body in a box of the canvas's height.
func (c canvas) box(box layout.Box, width int, body func(*themes.Theme, int, int) string) string {
	return box.Around(c.theme, width, c.Height, body)
}

// largest returns the greatest magnitude in any of the lists.
func largest(lists ...[]float64) (size float64) {
	for _, value := range slices.Concat(lists...) {
		size = max(size, math.Abs(value))
	}
	return size
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

func twoPlaces(value float64) string {
	return minus(strconv.FormatFloat(math.Round(100*value)/100+0, 'f', 2, 64))
}

// tidy removes the rounding error from a sum of short decimals.
func tidy(value float64) float64 { return math.Round(value*1e6)/1e6 + 0 }

// entry writes a number that a person might have typed.
func entry(value float64) string { return minus(strconv.FormatFloat(tidy(value), 'f', -1, 64)) }

func minus(number string) string { return strings.Replace(number, "-", "−", 1) }

// vector has no-break spaces, so that it stays on one line.
func vector(values []float64) string {
	entries := make([]string, len(values))
	for j, value := range values {
		entries[j] = entry(value)
	}
	return "(" + strings.Join(entries, ",\u00a0") + ")"
}

// among is a question whose options are whole numbers: the right one, and those of the others that differ.
func among(prompt string, right int, others []int, because string) lab.Question {
	numbers := slices.Compact(slices.Sorted(slices.Values(append(others, right))))
	q := lab.Question{Prompt: prompt, Right: []int{slices.Index(numbers, right)}, Because: because}
	for _, number := range numbers {
		q.Options = append(q.Options, strconv.Itoa(number))
	}
	return q
}
