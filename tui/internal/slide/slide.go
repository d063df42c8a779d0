// Package slide turns screens of styled text into SVG: one picture on white, or an animation on black.
package slide

import (
	"cmp"
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
)

const cellWidth, cellHeight = 10, 20

// ground is the colours of unstyled text and of what is behind it.
type ground struct{ ink, paper string }

var light, dark = ground{"#111111", "#ffffff"}, ground{"#dddddd", "#16161a"}

// pen is the part of a terminal's state that the themes use.
type pen struct {
	ground
	colour        string // "" for the ink
	bold, reverse bool
}

// set obeys the parameters of one escape sequence.
func (p *pen) set(parameters string) {
	for codes := strings.Split(parameters, ";"); len(codes) > 0; codes = codes[1:] {
		switch code := codes[0]; {
		case code == "" || code == "0":
			*p = pen{ground: p.ground}
		case code == "1" || code == "22":
			p.bold = code == "1"
		case code == "7" || code == "27":
			p.reverse = code == "7"
		case code == "39":
			p.colour = ""
		case code == "38" && len(codes) > 2:
			index, _ := strconv.Atoi(codes[2])
			p.colour, codes = termenv.ConvertToRGB(termenv.ANSI256Color(index)).Hex(), codes[2:]
		}
	}
}

// SVG draws a screen that is styled in 256 colours. Plots, bars and rules become shapes, so they need no font.
func SVG(screen string) string {
	var out strings.Builder
	lines := strings.Split(screen, "\n")
	light.begin(&out, ansi.StringWidth(lines[0]), len(lines))
	for row, line := range lines {
		light.line(&out, line, row)
	}
	return out.String() + "</svg>\n"
}

func (g ground) begin(out *strings.Builder, columns, rows int) {
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" shape-rendering="crispEdges" `+
		`font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="16.6">`+"\n"+`<rect width="%[1]d" height="%[2]d" fill="%s"/>`+"\n",
		columns*cellWidth, rows*cellHeight, g.paper)
}

func (g ground) line(out *strings.Builder, line string, row int) {
	p, x, y := pen{ground: g}, 0.0, float64(row*cellHeight)
	for k, piece := range strings.Split(line, "\x1b[") {
		if k > 0 {
			var parameters string
			parameters, piece, _ = strings.Cut(piece, "m")
			p.set(parameters)
		}
		x = p.write(out, piece, x, y)
	}
	out.WriteString("\n")
}

// write draws text from a place, and returns where it ends. Each word is placed by itself, so that no font can shift the grid.
func (p pen) write(out *strings.Builder, text string, x, y float64) float64 {
	colour, weight := cmp.Or(p.colour, p.ink), ""
	if p.bold {
		weight = ` font-weight="bold"`
	}
	if p.reverse && text != "" {
		fill(out, []shape{{x, y, float64(cellWidth * ansi.StringWidth(text)), cellHeight, 1}}, colour)
		colour = p.paper
	}
	var drawing []shape
	word, start := "", x
	flush := func() {
		const baseline = 15
		if word != "" {
			fmt.Fprintf(out, `<text x="%g" y="%g" textLength="%g" fill="%s"%s>%s</text>`, start, y+baseline, x-start, colour, weight, html.EscapeString(word))
		}
		word = ""
	}
	for _, r := range text {
		if shapes := shapesOf(r); shapes != nil || r == ' ' || r == '\u00a0' || r == '⠀' {
			flush()
			for _, s := range shapes {
				s.x, s.y = x+s.x, y+s.y
				drawing = joined(drawing, s)
			}
			start = x + cellWidth
		} else {
			word += string(r)
		}
		x += float64(cellWidth * ansi.StringWidth(string(r)))
	}
	flush()
	fill(out, drawing, colour)
	return x
}

// shape is a rectangle.
type shape struct{ x, y, width, height, opacity float64 }

// The halves of a rule, each from the middle of a cell to one edge.
var left, right, up, down = shape{0, 9.5, 5.5, 1, 1}, shape{4.5, 9.5, 5.5, 1, 1}, shape{4.5, 0, 1, 10.5, 1}, shape{4.5, 9.5, 1, 10.5, 1}

var drawn = map[rune][]shape{
	'─': {left, right}, '│': {up, down}, '╭': {right, down}, '╮': {left, down}, '╰': {right, up}, '└': {right, up}, '╯': {left, up},
	'┤': {left, up, down}, '┬': {left, right, down}, '━': {{0, 8.5, 10, 3, 1}},
	'┄': {{2, 9.5, 6, 1, 1}}, '┊': {{4.5, 2, 1, 6, 1}, {4.5, 12, 1, 6, 1}},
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

// joined adds a shape to a drawing, as part of the last one if it only makes that longer.
func joined(drawing []shape, s shape) []shape {
	if n := len(drawing); n > 0 {
		if last := &drawing[n-1]; last.y == s.y && last.height == s.height && last.opacity == s.opacity && last.x <= s.x && s.x <= last.x+last.width {
			last.width = max(last.width, s.x+s.width-last.x)
			return drawing
		}
	}
	return append(drawing, s)
}

// fill writes a path for each run of shapes of one opacity.
func fill(out *strings.Builder, shapes []shape, colour string) {
	for len(shapes) > 0 {
		opacity := shapes[0].opacity
		out.WriteString(`<path d="`)
		for ; len(shapes) > 0 && shapes[0].opacity == opacity; shapes = shapes[1:] {
			s := shapes[0]
			fmt.Fprintf(out, "M%g %gh%gv%gh%gz", s.x, s.y, s.width, s.height, -s.width)
		}
		if opacity < 1 {
			fmt.Fprintf(out, `" opacity="%g`, opacity)
		}
		fmt.Fprintf(out, `" fill="%s"/>`, colour)
	}
}
