package teach

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func projectionLesson() Lesson {
	return Lesson{
		Name: "projection", Title: "The projection", Summary: "Keep the s largest, and what a tie does",
		text: "Which vector with at most s non-zero entries is nearest to θ? Keep the s largest in magnitude " +
			"and set the rest to zero. This is hard thresholding, the projection Π, and GPNA applies it after every gradient step.",
		question: "At s = 2, is the vector on the right the only nearest one?",
		label:    "entries kept s",
		load:     staged(lesson.Projection, projectionAnswer, drawProjection),
	}
}

func projectionAnswer(sweep lesson.Sweep[lesson.Projected]) string {
	tie := sweep.At[sweep.Start]
	return fmt.Sprintf("No. 3 and −3 tie, so %s and %s are equally near, at a squared distance of %g. "+
		"Sparse vectors do not form a convex set, so a projection need not be unique. The solver keeps the lower index.",
		vector(tie.Nearest), vector(tie.Other), tie.Distance)
}

func drawProjection(c canvas, sweep lesson.Sweep[lesson.Projected], k int) picture {
	p := sweep.At[k]
	titles, vectors := []string{"θ and the threshold", "Its projection Π(θ)"}, [][]float64{p.Vector, p.Nearest}
	if c.revealed && p.Other != nil {
		titles, vectors = append(titles, "Just as near"), append(vectors, p.Other)
	}
	var boxes []string
	for j, width := range layout.Split(c.width, slices.Repeat([]int{1}, len(vectors))...) {
		bars := plot.Columns{Values: vectors[j], Ghosts: p.Vector, Low: slices.Min(p.Vector), High: slices.Max(p.Vector)}
		if j == 0 {
			bars.Threshold = p.Threshold
		}
		for _, value := range vectors[j] {
			bars.Labels = append(bars.Labels, c.theme.Strong.Render(entry(value)))
		}
		boxes = append(boxes, layout.Box{Title: titles[j]}.Around(c.theme, width, c.height, bars.Render))
	}
	return picture{layout.Row(boxes...), c.figures("Π(θ) =", vector(p.Nearest), "‖θ − Π(θ)‖² =", entry(p.Distance))}
}

func entry(value float64) string { return strings.Replace(fmt.Sprintf("%g", value), "-", "−", 1) }

// vector has no-break spaces, so that it stays on one line.
func vector(values []float64) string {
	entries := make([]string, len(values))
	for j, value := range values {
		entries[j] = entry(value)
	}
	return "(" + strings.Join(entries, ",\u00a0") + ")"
}
