package layout

import (
	"slices"
	"strings"
)

// A block is lines joined by newlines, with none at the end. The empty string
// is the block with no lines.

// Lines returns the lines of a block.
func Lines(block string) []string {
	if block == "" {
		return nil
	}
	return strings.Split(block, "\n")
}

// Fit returns a block of exactly width by height cells, padded or cut at the
// right and the bottom.
func Fit(block string, width, height int) string { return FitLines(Lines(block), width, height) }

// FitLines is Fit for lines that are not yet joined.
func FitLines(lines []string, width, height int) string {
	if width <= 0 || height <= 0 {
		return ""
	}
	fitted := make([]string, height)
	for k := range fitted {
		fitted[k] = Pad(lineAt(lines, k), width)
	}
	return strings.Join(fitted, "\n")
}

// Message returns text, wrapped and centred in a block of exactly width by height cells.
func Message(text string, width, height int) string {
	lines := Wrap(text, width)
	for k, line := range lines {
		lines[k] = Center(line, width)
	}
	above := make([]string, max(height-len(lines), 0)/2)
	return FitLines(append(above, lines...), width, height)
}

// Row sets blocks side by side. Each is as wide as its first line, which holds
// for whatever Fit, Box and the charts return.
func Row(blocks ...string) string {
	columns, height, size := make([][]string, len(blocks)), 0, 0
	for k, block := range blocks {
		columns[k] = Lines(block)
		height, size = max(height, len(columns[k])), size+len(block)
	}
	var out strings.Builder
	out.Grow(size)
	for y := range height {
		if y > 0 {
			out.WriteByte('\n')
		}
		for _, lines := range columns {
			if y < len(lines) {
				out.WriteString(lines[y])
			} else {
				out.WriteString(Spaces(Width(lineAt(lines, 0))))
			}
		}
	}
	return out.String()
}

// Column sets blocks one above another. Empty blocks take no line.
func Column(blocks ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(blocks), func(b string) bool { return b == "" }), "\n")
}

// Split divides total in proportion to weights. The parts add up to total, or
// are all 0 if it is negative.
func Split(total int, weights ...int) []int {
	sum := 0
	for _, w := range weights {
		sum += w
	}
	parts, left := make([]int, len(weights)), max(total, 0)
	for k, w := range weights {
		if sum > 0 {
			parts[k] = left * w / sum
		}
		left, sum = left-parts[k], sum-w
	}
	return parts
}

func lineAt(lines []string, k int) string {
	if k < len(lines) {
		return lines[k]
	}
	return ""
}
