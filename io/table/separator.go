package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// sampleLines is how many records are looked at to find a layout, and
// sampleFields how many of each one's fields.
const sampleLines, sampleFields = 100, 64

// contentLines returns the head's first records that are not blank or comments.
func (h *head) contentLines() (lines [][]byte) {
	for _, r := range h.records {
		line := h.bytes(r)
		if !isComment(line) && !h.reader.dialect.isBlank(line) && len(lines) < sampleLines {
			lines = append(lines, line)
		}
	}
	return lines
}

// findDialect chooses the separator that gives the most even rows, and the
// most numbers. The file's extension is no guide: many a .csv has semicolons.
func findDialect(h *head) dialect {
	lines := h.contentLines()
	if len(lines) == 0 {
		return oneColumn
	}
	if isSeriesMatrix(lines[0]) {
		if k := bytes.IndexAny(lines[0], "\t;,"); k >= 0 {
			return dialect(lines[0][k])
		}
		return '\t'
	}
	best, bestScore := oneColumn, 0.0
	for _, d := range []dialect{'\t', ';', ',', '|', ' '} {
		if score := d.score(lines); score > bestScore {
			best, bestScore = d, score
		}
	}
	return best
}

// commonWidth returns the commonest of widths, and the greater of any that tie.
func commonWidth(widths []int) (common int) {
	counts := map[int]int{}
	for _, width := range widths {
		counts[width]++
		if counts[width] > counts[common] || counts[width] == counts[common] && width > common {
			common = width
		}
	}
	return common
}

// score is 0 if the lines are not a table in this dialect.
func (d dialect) score(lines [][]byte) float64 {
	var widths, splitWidths []int
	for _, line := range lines {
		width := 1
		if bytes.IndexByte(line, byte(d)) >= 0 {
			width = d.count(line)
		}
		if widths = append(widths, width); width > 1 {
			splitWidths = append(splitWidths, width)
		}
	}
	width := commonWidth(splitWidths)
	if width == 0 || d.splitsOneColumn(lines, widths) {
		return 0
	}
	var even, numbers, fields float64
	for k, line := range lines {
		if widths[k] != width {
			continue
		}
		even++
		if k < len(lines)-4 {
			continue
		}
		for _, field := range d.split(line, sampleFields) {
			if fields++; kindOf(field) == numberKind {
				numbers++
			}
		}
	}
	// Titles may outnumber the rows of a very short table.
	if short := len(lines) < 8 && widths[len(lines)-1] == width; 2*len(splitWidths) <= len(lines) && !short {
		return 0
	}
	score := even/float64(len(lines)) + numbers/max(fields, 1)
	// Spaces are common inside fields, and other separators are not.
	if d == ' ' && (hidesSeparator(lines[0]) || hidesSeparator(lines[len(lines)-1])) {
		score *= 0.6
	}
	// Decimal commas and lists within cells split evenly too, but leave the header whole.
	const manyColumns = 8 // more than a title has commas
	if slices.ContainsFunc([]dialect{'\t', ';', ','}, func(other dialect) bool {
		header := slices.IndexFunc(lines, func(line []byte) bool { return bytes.IndexByte(line, byte(other)) >= 0 })
		if header < 0 || widths[header] > 1 || d == '\t' {
			return false
		}
		columns := other.count(lines[header])
		return columns == other.count(lines[len(lines)-1]) && (d == ',' || other == '\t' && d != ' ' || columns > manyColumns)
	}) {
		score *= 0.4
	}
	return score
}

// hidesSeparator tells whether a line that is split at spaces has another
// separator in it, other than a decimal comma.
func hidesSeparator(line []byte) bool {
	return bytes.IndexByte(line, '\t') >= 0 || slices.ContainsFunc(dialect(' ').split(line, sampleFields), func(field string) bool {
		return strings.ContainsAny(field, ";,|") && kindOf(field) != numberKind
	})
}

var commaNumber = pattern.New(`^(-?\d+(,\d+([eE][-+]?\d+)?)?|NA)$`)

// splitsOneColumn tells whether the dialect would cut a lone column's values in
// two. Under a one-word header, those look like R's row names and a value.
func (d dialect) splitsOneColumn(lines [][]byte, widths []int) bool {
	if d != ' ' && d != ',' {
		return false
	}
	firsts, numbered, decimals, uneven := map[string]bool{}, true, true, false
	for k, line := range lines[1:] {
		first := d.split(line, 1)[0]
		firsts[first] = true
		numbered = numbered && first == formatNumber(float64(k+1))
		decimals = decimals && commaNumber.Regexp().Match(line)
		uneven = uneven || widths[k+1] == 1
	}
	if d == ',' {
		return widths[0] == 1 && decimals && !numbered
	}
	// Class labels with spaces in them repeat, and no row of a table does.
	whole := map[string]bool{}
	for _, line := range lines[1:] {
		whole[string(line)] = true
	}
	last := d.split(lines[len(lines)-1], 1)[0]
	return kindOf(last) == wordKind && 2*len(whole) < len(lines) || widths[0] == 1 && uneven && len(firsts) < len(lines)-1
}
