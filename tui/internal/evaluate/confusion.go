package evaluate

import (
	"fmt"
	"math"
	"strconv"

	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// confusionBox counts the samples by observed and predicted class.
func confusionBox(s screen.State, theme *themes.Theme, box screen.Area, heldOut bool) string {
	return predictionBox(s, theme, box, "Confusion", heldOut, func(frame layout.Box, samples scored) string {
		counts := metrics.NewConfusion(samples.outcome, samples.weights, samples.combined)
		lines, whole := confusionLines(theme, counts, s.ClassNames(), box.Width-2)
		if len(lines) > box.Height-2 {
			lines = lines[1:] // the word over the columns
		}
		if !whole || len(lines) > box.Height-2 {
			frame.Footer = "enlarge to see all"
		}
		return box.Lines(theme, frame, lines)
	})
}

// confusionLines has a row for each observed class. Whole is false if some columns had no room.
func confusionLines(theme *themes.Theme, counts metrics.Confusion, names []string, width int) (lines []string, whole bool) {
	const recallWidth = 7
	longest, leastCell := 0, 0
	for class, name := range names {
		longest, leastCell = max(longest, layout.Width(name)), max(leastCell, len(count(counts.Observed(class)))+1, 3)
	}
	leastLabel := min(longest+2, 7)
	columns := min(len(names), (width-leastLabel)/leastCell)
	cell := max(min((width-leastLabel)/len(names), longest+1, 10), leastCell)
	label := min(longest+2, width-columns*cell)

	heading := layout.Spaces(label)
	for _, name := range names[:columns] {
		heading += layout.PadLeft(theme.Muted.Render(layout.Truncate(theme, name, cell-1)), cell)
	}
	recall := label+columns*cell+recallWidth < width
	if recall {
		heading += layout.PadLeft(theme.Muted.Render("right"), recallWidth)
	}
	lines = []string{layout.Spaces(label) + layout.PadLeft(theme.Faint.Render("predicted"), max(columns*cell, 9)), heading}
	for class, name := range names {
		classStyle, _ := theme.Series(class)
		line := layout.Cell(theme, " "+classStyle.Render(name), label)
		for predicted, weight := range counts[class][:columns] {
			style := theme.Warning
			if predicted == class {
				style = theme.Strong
			} else if weight == 0 {
				style = theme.Faint
			}
			line += layout.PadLeft(style.Render(count(weight)), cell)
		}
		if recall && counts.Observed(class) > 0 {
			line += layout.PadLeft(theme.Muted.Render(fmt.Sprintf("%.0f%%", 100*counts.Recall(class))), recallWidth)
		}
		lines = append(lines, line)
	}
	return lines, columns == len(names)
}

// count writes a number of samples, which weights can make fractional.
func count(weight float64) string {
	if weight != math.Round(weight) && weight < 10 {
		return strconv.FormatFloat(weight, 'f', 1, 64)
	}
	return strconv.FormatFloat(weight, 'f', 0, 64)
}
