package methods

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// table is the methods' figures, and the key to their curves.
type table struct {
	theme      *themes.Theme
	comparison *compare.Comparison
	chosen     int
}

// column is two lines of heading, then a cell for each method.
type column struct {
	cells []string
	left  bool
	// luxury orders the columns that a narrow screen drops, the highest first.
	luxury int
}

const headingLines = 2

func (c column) width() (width int) {
	for _, cell := range c.cells {
		width = max(width, layout.Width(cell))
	}
	return width
}

func (t table) lines(width int) []string {
	columns := t.columns()
	used := func() (total int) {
		for _, c := range columns {
			total += c.width()
		}
		return total
	}
	for used()+len(columns)-1 > width {
		worst := slices.MaxFunc(columns, func(a, b column) int { return a.luxury - b.luxury }).luxury
		if worst == 0 {
			break
		}
		columns = slices.DeleteFunc(columns, func(c column) bool { return c.luxury == worst })
	}
	gap := layout.Spaces(max((width-used())/(len(columns)-1), 1))

	lines := make([]string, headingLines+len(t.comparison.Results))
	for k := range lines {
		cells := make([]string, len(columns))
		for j, c := range columns {
			if cells[j] = layout.PadLeft(c.cells[k], c.width()); c.left {
				cells[j] = layout.Pad(c.cells[k], c.width())
			}
		}
		lines[k] = strings.Join(cells, gap)
	}
	return lines
}

func (t table) columns() []column {
	c := t.comparison
	type result = compare.Result
	columns := []column{
		t.names(),
		t.figures(0, c.Measure, "training", compare.Fitted, func(r result) float64 { return r.Training.Whole }),
		t.figures(0, c.Measure, "held out", compare.Validated, func(r result) float64 { return r.HeldOut.Whole }),
	}
	if c.PaperMeasure != "" {
		columns = append(columns,
			t.figures(4, "paper's "+c.PaperMeasure, "training", compare.Fitted, func(r result) float64 { return r.Training.Paper }),
			t.figures(1, "paper's "+c.PaperMeasure, "held out", compare.Validated, func(r result) float64 { return r.HeldOut.Paper }),
			t.figures(5, c.PaperMeasure+", whole", "held out", compare.Validated, func(r result) float64 { return r.HeldOut.PaperWhole }))
	}
	return append(columns,
		t.figures(0, "CCV", "held out", compare.Validated, func(r result) float64 { return r.HeldOut.CCV }),
		t.facts(3, "features", "X + Z", func(r result) string {
			return fmt.Sprintf("%d + %d", len(r.Selected[engine.X]), len(r.Selected[engine.Z]))
		}),
		t.facts(2, "", "iter.", func(r result) string { return strconv.Itoa(r.Iterations) }),
		t.facts(0, "time", "ms", func(r result) string { return plot.Number(r.Elapsed.Seconds() * 1000) }),
	)
}

func (t table) names() column {
	c := column{left: true, cells: []string{"", t.theme.Muted.Render("    method")}}
	for k, r := range t.comparison.Results {
		style, marker := t.theme.Series(k)
		pointer, name := " ", style
		if k == t.chosen {
			pointer, style, name = t.theme.Accent.Render(t.theme.Glyphs.Pointer), t.theme.Strong, t.theme.Cursor
		}
		c.cells = append(c.cells, pointer+" "+style.Render(marker)+" "+name.Render(r.Name))
	}
	return c
}

// fill makes a column of the methods that have got as far as needs. Every cell
// ends with a place for the mark of the lowest.
func (t table) fill(luxury int, above, below string, needs compare.State, cell func(compare.Result) string) column {
	c := column{luxury: luxury, cells: []string{t.theme.Muted.Render(above + " "), t.theme.Muted.Render(below + " ")}}
	for _, r := range t.comparison.Results {
		switch {
		case r.State == compare.Failed:
			c.cells = append(c.cells, t.theme.Bad.Render(t.theme.Glyphs.Cross+" "))
		case r.State >= needs:
			c.cells = append(c.cells, cell(r))
		case t.comparison.Finished():
			c.cells = append(c.cells, t.theme.Faint.Render("- "))
		default:
			c.cells = append(c.cells, t.theme.Faint.Render("… "))
		}
	}
	return c
}

func (t table) facts(luxury int, above, below string, fact func(compare.Result) string) column {
	return t.fill(luxury, above, below, compare.Fitted, func(r compare.Result) string { return fact(r) + " " })
}

func (t table) figures(luxury int, above, below string, needs compare.State, figure func(compare.Result) float64) column {
	lowest := math.Inf(1)
	for _, r := range t.comparison.Results {
		if r.State >= needs && r.State != compare.Failed && figure(r) < lowest {
			lowest = figure(r)
		}
	}
	return t.fill(luxury, above, below, needs, func(r compare.Result) string {
		// Figures that print the same are marked the same.
		if text := plot.Number(figure(r)); text != plot.Number(lowest) {
			return text + " "
		}
		return t.theme.Good.Render(plot.Number(lowest) + "*")
	})
}
