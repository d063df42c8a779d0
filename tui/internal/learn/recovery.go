package learn

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// recovery maps how often each method finds the true features.
type recovery struct {
	seed          uint64
	solver, rho   float64
	samples, size float64 // the cell that the readout is about
	cells         lab.Recovery
}

func newRecovery(seed uint64, _ bool) lesson {
	return &recovery{seed: seed, samples: 5 * lab.SamplesPerColumn, size: 3 * lab.SizePerRow}
}

func multiples(step, count int) (list slider.List) {
	for k := range count {
		list = append(list, float64(step*(k+1)))
	}
	return list
}

var (
	sampleCounts = multiples(lab.SamplesPerColumn, lab.RecoveryColumns)
	trueSizes    = multiples(lab.SizePerRow, lab.RecoveryRows)
)

func (r *recovery) controls(screen.State) []control {
	return []control{
		{name: "n", label: "n", scale: sampleCounts, value: &r.samples},
		{name: "s", label: "s", scale: trueSizes, value: &r.size},
		{name: "rho", label: "ρ", scale: slider.List{0, 0.5, 0.8, 0.9}, value: &r.rho},
		{name: "solver", label: "solver", scale: choice{"paper", "refined"}, value: &r.solver},
	}
}

func (r *recovery) task(screen.State) task {
	seed, method, rho := r.seed, lab.Method(r.solver), r.rho
	return task{key: fmt.Sprint("recovery", seed, method, rho), do: func(ctx context.Context, show func(any)) (any, error) {
		var whole lab.Recovery
		err := lab.Recover(ctx, seed, method, rho, func(cells lab.Recovery) {
			whole = cells
			show(cells)
		})
		return whole, err
	}}
}

func (r *recovery) take(result any) { r.cells = result.(lab.Recovery) }

const allRuns = lab.RecoveryRows * lab.RecoveryColumns * lab.RecoveryRuns

func (r *recovery) solverName() string {
	return []string{"Algorithm 1", "the refined solver"}[int(r.solver)]
}

func (r *recovery) text() string {
	return fmt.Sprintf("Of %d features, s make y, with no noise; neighbours correlate at ρ. Given n samples, does a method rank "+
		"exactly those s first? Each cell fills with the share of %d real runs in which it does. Both methods get the same problems, "+
		"and the lasso follows its path to the least penalty.", lab.RecoveryFeatures, lab.RecoveryRuns)
}

func hardRuns(t lab.Tally) int  { return t.Hard }
func lassoRuns(t lab.Tally) int { return t.Lasso }

func (r *recovery) questions() []lab.Question {
	total := r.cells.Total()
	if total.Runs < allRuns {
		return nil
	}
	row := trueSizes.Index(r.size)
	needs := func(exact func(lab.Tally) int) string {
		if samples := r.cells.Needs(row, exact); samples > 0 {
			return strconv.Itoa(samples)
		}
		return "more than " + entry(slices.Max(sampleCounts))
	}
	hard := r.cells.Needs(row, hardRuns)
	return []lab.Question{
		lab.YesOrNo(fmt.Sprintf("With s = %g, are %d samples, half as many as features, enough for %s in half its runs?",
			r.size, lab.RecoveryFeatures/2, r.solverName()), hard > 0 && hard <= lab.RecoveryFeatures/2,
			fmt.Sprintf("It first gets there with %s samples, and the lasso with %s. What a method needs grows with s, "+
				"and only slowly with the number of features.", needs(hardRuns), needs(lassoRuns))),
		lab.YesOrNo(fmt.Sprintf("Over the whole map, is %s exact more often than the lasso?", r.solverName()), total.Hard > total.Lasso,
			fmt.Sprintf("It is exact in %d of the %d runs, and the lasso in %d. Hard thresholding can stop in a local minimum, "+
				"and the lasso, being convex, cannot. The refined solver's exchanges escape many such minima: compare the two solvers.",
				total.Hard, total.Runs, total.Lasso)),
	}
}

const rowLabelWidth = 6

// cellSize returns the cells of the screen that one of the map takes.
func (r *recovery) cellSize(c canvas) (width, height int) {
	return max((c.Width/2-2-rowLabelWidth)/lab.RecoveryColumns, 1), max((c.Height-3)/lab.RecoveryRows, 1)
}

func (r *recovery) point(c canvas, x, y int) {
	width, height := r.cellSize(c)
	r.samples = sampleCounts[max(min((x%(c.Width/2)-1-rowLabelWidth)/width, lab.RecoveryColumns-1), 0)]
	r.size = trueSizes[max(min(lab.RecoveryRows-1-(y-1)/height, lab.RecoveryRows-1), 0)]
}

func (r *recovery) draw(c canvas) picture {
	total, at := r.cells.Total(), r.cells[trueSizes.Index(r.size)][sampleCounts.Index(r.samples)]
	panel := func(title string, series, width int, exact func(lab.Tally) int) string {
		box := layout.Box{Title: title, Footer: "a full cell is always exact"}
		if c.theme.ASCII {
			box.Footer = "tenths exact; # is all"
		}
		if total.Runs < allRuns {
			box.Note = c.theme.Accent.Render(fmt.Sprintf("%d of %d", total.Runs, allRuns))
		}
		return box.Render(c.theme, width, c.Height, strings.Join(r.grid(c, series, exact), "\n"))
	}
	p := picture{block: layout.Row(panel("Hard: "+r.solverName(), hardSeries, c.Width/2, hardRuns), panel("Soft: the lasso", softSeries, c.Width-c.Width/2, lassoRuns))}
	if c.phase != asking {
		p.readout = []string{c.figures(fmt.Sprintf("Exact runs with n = %g and s = %g:  hard", r.samples, r.size),
			fmt.Sprintf("%d of %d", at.Hard, at.Runs), "lasso", fmt.Sprintf("%d of %d", at.Lasso, at.Runs))}
	}
	return p
}

func (r *recovery) grid(c canvas, series int, exact func(lab.Tally) int) (lines []string) {
	width, height := r.cellSize(c)
	label := func(text string, chosen bool) string {
		if chosen {
			return c.theme.Cursor.Render(text)
		}
		return c.theme.Muted.Render(text)
	}
	for row, size := range slices.Backward(trueSizes) {
		for level := height - 1; level >= 0; level-- {
			line := ""
			if level == 0 {
				line = label(entry(size), size == r.size) + " "
			}
			if row == lab.RecoveryRows-1 && level == 0 {
				line = c.theme.Muted.Render("s ") + line
			}
			line = layout.PadLeft(line, rowLabelWidth)
			for column, t := range r.cells[row] {
				style, _ := c.theme.Series(series)
				if size == r.size && sampleCounts[column] == r.samples {
					style = c.theme.Strong
				}
				if t.Runs == 0 || c.phase == asking {
					line += layout.Center(c.theme.Faint.Render("?"), width)
				} else {
					line += filled(c.theme, style, float64(exact(t))/float64(t.Runs), level, width, height)
				}
			}
			lines = append(lines, line)
		}
	}
	axis := layout.PadLeft(c.theme.Muted.Render("n "), rowLabelWidth)
	for _, samples := range sampleCounts {
		axis += layout.Center(label(entry(samples), samples == r.samples), width)
	}
	return append(lines, axis)
}

// filled draws one line of a cell that is filled from the bottom.
func filled(theme *themes.Theme, style themes.Style, share float64, level, width, height int) string {
	eighths := int(math.Round(8*share*float64(height))) - 8*level
	switch {
	case share == 0 && level == 0:
		return layout.Center(theme.Faint.Render(theme.Glyphs.Dot), width)
	case theme.ASCII && share == 1:
		return style.Render(layout.Repeat(theme.Glyphs.Block, width))
	case theme.ASCII && level == 0:
		return layout.Center(style.Render(strconv.Itoa(int(10*share+1e-9))), width)
	case theme.ASCII || eighths <= 0:
		return layout.Spaces(width)
	}
	if share < 1 && level == height-1 { // only a cell that never failed is full
		eighths = min(eighths, 7)
	}
	return style.Render(layout.Repeat(string('▁'+rune(min(eighths, 8)-1)), width))
}
