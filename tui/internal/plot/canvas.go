package plot

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gpna/gpna/themes"
)

// A braille character is a grid of dots.
const (
	dotsAcross = 2
	dotsDown   = 4
)

// cell is a glyph or some dots, all of one pen, because a cell has one colour.
type cell struct {
	glyph rune
	dots  uint8
	pen   uint16
}

// canvas is a grid of cells. Positions run from 0 to 1, rightwards and upwards.
type canvas struct {
	columns, rows int
	cells         []cell
	pens          []themes.Style // the last is in use
	background    uint16         // the last pen whose work a label may cover
	ascii         bool
}

func newCanvas(columns, rows int, ascii bool) *canvas {
	return &canvas{columns: columns, rows: rows, cells: make([]cell, columns*rows), pens: []themes.Style{{}}, ascii: ascii}
}

func (c *canvas) use(style themes.Style) { c.pens = append(c.pens, style) }

func (c *canvas) pen() uint16 { return uint16(len(c.pens) - 1) }

// endBackground keeps labels off whatever is drawn from now on.
func (c *canvas) endBackground() { c.background = c.pen() }

func (c *canvas) onlyBackground(column, row, length int) bool {
	return !slices.ContainsFunc(c.cells[row*c.columns+column:][:length], func(at cell) bool { return at.pen > c.background })
}

// dotOf returns the dot nearest to a position, along a side of that many cells.
func dotOf(position float64, cells, dots int) int {
	return int(math.Round(max(min(position, 1), 0) * float64(cells*dots-1)))
}

func cellOf(position float64, cells, dots int) int { return dotOf(position, cells, dots) / dots }

type point struct{ x, y float64 }

func (p point) inside() bool {
	const slack = 1e-9
	return -slack <= p.x && p.x <= 1+slack && -slack <= p.y && p.y <= 1+slack
}

// locate returns the dot of a point, counted from the top left.
func (c *canvas) locate(p point) (x, y int) {
	return dotOf(p.x, c.columns, dotsAcross), c.rows*dotsDown - 1 - dotOf(p.y, c.rows, dotsDown)
}

// brailleBits is Unicode's bit for each dot, by column and row.
var brailleBits = [dotsAcross][dotsDown]uint8{{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}}

func (c *canvas) dot(x, y int) {
	target := &c.cells[y/dotsDown*c.columns+x/dotsAcross]
	if target.pen != c.pen() {
		*target = cell{pen: c.pen()}
	}
	target.dots |= brailleBits[x%dotsAcross][y%dotsDown]
}

// line draws the part of a segment that is on the canvas.
func (c *canvas) line(from, to point) {
	enter, leave := 0.0, 1.0
	for _, side := range [2][2]float64{{from.x, to.x}, {from.y, to.y}} {
		start, change := side[0], side[1]-side[0]
		if change != 0 {
			a, b := -start/change, (1-start)/change
			enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
		} else if !(point{start, start}).inside() {
			return
		}
	}
	if enter > leave {
		return
	}
	along := func(t float64) point { return point{from.x + t*(to.x-from.x), from.y + t*(to.y-from.y)} }
	x0, y0 := c.locate(along(enter))
	x1, y1 := c.locate(along(leave))
	steps := max(x1-x0, x0-x1, y1-y0, y0-y1, 1)
	for k := range steps + 1 {
		c.dot((x0*(steps-k)+x1*k+steps/2)/steps, (y0*(steps-k)+y1*k+steps/2)/steps)
	}
}

// write puts narrow characters from a cell rightwards, as far as they fit.
func (c *canvas) write(column, row int, text string) {
	for _, r := range text {
		if 0 <= column && column < c.columns {
			c.cells[row*c.columns+column] = cell{glyph: r, pen: c.pen()}
		}
		column++
	}
}

// mark puts a glyph at a point, or a dot if there is no glyph.
func (c *canvas) mark(p point, glyph string) {
	if !p.inside() {
		return
	}
	if x, y := c.locate(p); glyph == "" {
		c.dot(x, y)
	} else {
		c.write(x/dotsAcross, y/dotsDown, glyph)
	}
}

func (c *canvas) lines() []string {
	lines := make([]string, c.rows)
	run := make([]byte, 0, c.columns*utf8.UTFMax)
	for row := range lines {
		var line strings.Builder
		line.Grow(2 * c.columns)
		pen, afterGlyph := uint16(0), false
		flush := func() {
			line.WriteString(c.pens[pen].Render(string(run)))
			run = run[:0]
		}
		for _, at := range c.cells[row*c.columns : (row+1)*c.columns] {
			// A blank looks the same in the pen of any dots, but that of a glyph may have a background.
			if at.pen != pen && (at.pen != 0 || afterGlyph) {
				flush()
				pen = at.pen
			}
			run, afterGlyph = utf8.AppendRune(run, c.character(at)), at.glyph != 0
		}
		flush()
		lines[row] = line.String()
	}
	return lines
}

func (c *canvas) character(at cell) rune {
	const upper, lower = 0x1b, 0xe4
	switch {
	case at.glyph != 0:
		return at.glyph
	case at.dots == 0:
		return ' '
	case !c.ascii:
		return 0x2800 + rune(at.dots)
	case at.dots&lower == 0:
		return '\''
	case at.dots&upper == 0:
		return '.'
	}
	return ':'
}
