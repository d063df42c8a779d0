package table

import (
	"bytes"
	"unicode/utf8"
)

// textPool collects the text of one chunk's cells.
type textPool struct {
	number int
	texts  []string
	bytes  int64 // of memory
	// legacy is the first text that was not UTF-8, as it was read.
	legacy string
	known  map[string]float64
}

// add returns a new cell for text.
func (p *textPool) add(raw string) float64 {
	text := Clean(raw)
	if text == "" {
		return emptyCell
	}
	if p.legacy == "" && text != raw && !utf8.ValidString(raw) {
		p.legacy = text
	}
	const header = 16
	p.texts, p.bytes = append(p.texts, text), p.bytes+header+int64(len(text))
	return textCell(p.number, len(p.texts)-1)
}

// share is add for text that is likely to repeat.
func (p *textPool) share(raw []byte) float64 {
	const mostKnown = 4096
	cell, ok := p.known[string(raw)]
	if !ok {
		text := string(raw)
		if cell = p.add(text); p.known == nil {
			p.known = map[string]float64{}
		}
		if len(p.known) < mostKnown {
			p.known[text] = cell
		}
	}
	return cell
}

// rowParser turns records into cells.
type rowParser struct {
	dialect     dialect
	mark        byte
	textColumns []int
	cells       []float64 // the latest row
	pool        textPool
	scratch     []byte
}

// parseInto makes a record row i of a grid.
func (p *rowParser) parseInto(g *grid, i int, c *chunk, r record) error {
	if row := g.wholeRow(i); row != nil {
		p.cells = row
		return p.parse(c, r)
	}
	if p.cells == nil {
		p.cells = make([]float64, g.cols)
	}
	err := p.parse(c, r)
	if err == nil {
		p.pool.bytes += g.setRow(i, p.cells)
	}
	return err
}

func (p *rowParser) parse(c *chunk, r record) error {
	line, textColumns := c.text[:r.end], p.textColumns
	at := r.start
	for j := 0; j < len(p.cells); j++ {
		keep := len(textColumns) > 0 && textColumns[0] == j
		if !keep {
			stop := len(p.cells)
			if len(textColumns) > 0 {
				stop = textColumns[0]
			}
			n, next := scanNumbers(p.cells[j:stop], c.text, at, r.end, byte(p.dialect), p.mark)
			if j, at = j+n, next; j == stop {
				j--
				continue
			}
		}
		if at > r.end || p.dialect == ' ' && p.dialect.isBlank(line[at:]) && bytes.IndexByte(line[at:], '"') < 0 {
			return widthError(r.line, j, len(p.cells))
		}
		var text []byte
		if text, at = p.dialect.field(line, at); keep {
			p.cells[j], textColumns = p.pool.add(string(text)), textColumns[1:]
		} else {
			p.cells[j] = p.cell(text)
		}
	}
	if at < r.end && !p.dialect.isBlank(line[at:]) {
		return widthError(r.line, p.dialect.count(c.bytes(r)), len(p.cells))
	}
	return nil
}

var lineEnd = [slack]byte{'\n'}

// cell reads a field that was quoted, padded or not a plain number.
func (p *rowParser) cell(text []byte) float64 {
	if len(text) == 0 || string(text) == "NA" {
		return emptyCell
	}
	const longest = 40
	if len(text) <= longest {
		p.scratch = append(append(p.scratch[:0], text...), lineEnd[:]...)
		var value [1]float64
		if n, next := scanNumbers(value[:], p.scratch, 0, len(text), '\n', p.mark); n == 1 && next > len(text) {
			return value[0]
		}
		if value, ok := parseLong(text, p.mark); ok {
			return value
		}
	}
	return p.pool.share(text)
}
