// Package slide turns a screen of styled text into an SVG picture, on white.
package slide

import (
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
)

const (
	cellWidth, cellHeight = 10, 20
	ink, paper            = "#111111", "#ffffff"
)

// pen is the part of a terminal's state that the themes use.
type pen struct {
	colour        string
	bold, reverse bool
}

// set obeys the parameters of one escape sequence.
func (p *pen) set(parameters string) {
	for codes := strings.Split(parameters, ";"); len(codes) > 0; codes = codes[1:] {
		switch {
		case codes[0] == "" || codes[0] == "0":
			*p = pen{colour: ink}
		case codes[0] == "1":
			p.bold = true
		case codes[0] == "7":
			p.reverse = true
		case codes[0] == "38" && len(codes) > 2:
			index, _ := strconv.Atoi(codes[2])
			p.colour, codes = termenv.ConvertToRGB(termenv.ANSI256Color(index)).Hex(), codes[2:]
		}
	}
}

// SVG draws a screen that is styled in 256 colours. Plots, bars and rules become shapes, so they need no font.
func SVG(screen string) string {
	var out strings.Builder
	lines := strings.Split(screen, "\n")
	width, height := cellWidth*ansi.StringWidth(lines[0]), cellHeight*len(lines)
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="16.6">`+"\n", width, height)
	rectangle(&out, 0, 0, float64(width), float64(height), paper, 1)
	for row, line := range lines {
		p, x, y := pen{colour: ink}, 0.0, float64(row*cellHeight)
		for k, piece := range strings.Split(line, "\x1b[") {
			if k > 0 {
				var parameters string
				parameters, piece, _ = strings.Cut(piece, "m")
				p.set(parameters)
			}
			x = p.write(&out, piece, x, y)
		}
	}
	return out.String() + "</svg>\n"
}

// write draws text from a place, and returns where it ends. Each word is placed by itself, so that no font can shift the grid.
func (p pen) write(out *strings.Builder, text string, x, y float64) float64 {
	if p.reverse {
		rectangle(out, x, y, float64(cellWidth*ansi.StringWidth(text)), cellHeight, p.colour, 1)
		p.colour = paper
	}
	word, start := "", x
	flush := func() {
		const baseline = 15
		if word != "" {
			weight := map[bool]string{true: "bold", false: "normal"}[p.bold]
			fmt.Fprintf(out, `<text x="%g" y="%g" textLength="%g" fill="%s" font-weight="%s">%s</text>`+"\n",
				start, y+baseline, x-start, p.colour, weight, html.EscapeString(word))
		}
		word = ""
	}
	for _, r := range text {
		if shapes := shapesOf(r); shapes != nil || r == ' ' || r == '\u00a0' {
			flush()
			for _, s := range shapes {
				rectangle(out, x+s.x, y+s.y, s.width, s.height, p.colour, s.opacity)
			}
			start = x + cellWidth
		} else {
			word += string(r)
		}
		x += float64(cellWidth * ansi.StringWidth(string(r)))
	}
	flush()
	return x
}

// shape is a rectangle within a cell.
type shape struct{ x, y, width, height, opacity float64 }

// The halves of a rule, each from the middle of a cell to one edge.
var left, right, up, down = shape{0, 9.5, 5.5, 1, 1}, shape{4.5, 9.5, 5.5, 1, 1}, shape{4.5, 0, 1, 10.5, 1}, shape{4.5, 9.5, 1, 10.5, 1}

var drawn = map[rune][]shape{
	'─': {left, right}, '│': {up, down}, '╭': {right, down}, '╮': {left, down}, '╰': {right, up}, '└': {right, up}, '╯': {left, up},
	'┤': {left, up, down}, '┬': {left, right, down}, '━': {{0, 8.5, 10, 3, 1}},
	'▀': {{0, 0, 10, 10, 1}}, '▐': {{5, 0, 5, 20, 1}}, '▕': {{8.75, 0, 1.25, 20, 1}},
	'░': {{0, 0, 10, 20, 0.2}}, '▒': {{0, 0, 10, 20, 0.45}}, '▓': {{0, 0, 10, 20, 0.7}},
}

// brailleDots is the column and row of each of Unicode's bits.
var brailleDots = [8][2]float64{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}}

func shapesOf(r rune) (shapes []shape) {
	switch {
	case r > '⠀' && r <= '⣿':
		for bit, dot := range brailleDots {
			if (r-'⠀')>>bit&1 == 1 {
				shapes = append(shapes, shape{1 + 5*dot[0], 1 + 5*dot[1], 3, 3, 1})
			}
		}
		return shapes
	case r >= '▁' && r <= '█': // eighths, from the bottom
		height := float64(r-'▁'+1) * cellHeight / 8
		return []shape{{0, cellHeight - height, cellWidth, height, 1}}
	case r >= '▉' && r <= '▏': // eighths, from the left
		return []shape{{0, 0, float64('▏'-r+1) * cellWidth / 8, cellHeight, 1}}
	}
	return drawn[r]
}

func rectangle(out *strings.Builder, x, y, width, height float64, colour string, opacity float64) {
	fmt.Fprintf(out, `<rect x="%g" y="%g" width="%g" height="%g" fill="%s" opacity="%g" shape-rendering="crispEdges"/>`+"\n",
		x, y, width, height, colour, opacity)
}
