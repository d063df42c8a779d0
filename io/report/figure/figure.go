// Package figure draws gonum plots in one style, and saves them as SVG, PDF or PNG.
package figure

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gpna/gpna/io/safefile"
)

// Figure is a grid of panels above one key.
type Figure struct {
	// Panels holds rows of equal length. A nil panel leaves a gap.
	Panels        [][]*plot.Plot
	Width, Height vg.Length // of the panels together
	Key           []KeyEntry
}

// KeyEntry explains one series.
type KeyEntry struct {
	Label string
	Marks []plot.Thumbnailer
}

// AddKey appends an entry to the key.
func (f *Figure) AddKey(label string, marks ...plot.Thumbnailer) {
	f.Key = append(f.Key, KeyEntry{label, marks})
}

// Format is a kind of image file, and its extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PDF Format = "pdf"
	PNG Format = "png"
)

// Formats lists the formats.
func Formats() []Format { return []Format{SVG, PDF, PNG} }

// FormatOf returns the format that a path's extension names. It need not be among Formats.
func FormatOf(path string) Format {
	return Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
}

// Save writes the figure in the format of path's extension. If that fails, any old file stays whole.
func (f *Figure) Save(path string) error {
	return safefile.Write(path, func(w io.Writer) error { return f.Write(w, FormatOf(path)) })
}

// Write draws the figure in one format.
func (f *Figure) Write(w io.Writer, format Format) error {
	newCanvas, known := canvases[format]
	if !known {
		return fmt.Errorf("unknown kind of figure %q: choose from %v", format, Formats())
	}
	key := f.layOutKey()
	keyHeight := vg.Length(len(key)) * keyLine
	canvas := newCanvas(f.Width, f.Height+keyHeight)
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())

	tiles := draw.Tiles{Rows: len(f.Panels), Cols: len(f.Panels[0]), PadX: 22, PadY: 16, PadTop: 6, PadBottom: 6, PadLeft: 6, PadRight: 8}
	above := draw.Crop(page, 0, 0, keyHeight, 0)
	for row, panels := range f.Panels {
		for column, panel := range panels {
			if panel != nil {
				panel.Draw(tiles.At(above, column, row))
			}
		}
	}
	for row, entries := range key {
		drawKeyLine(page, keyHeight-vg.Length(row)*keyLine-keyLine/2, entries)
	}
	_, err := canvas.WriteTo(w)
	return err
}

const keyLine, keyMark, keySpace, keyGap vg.Length = 16, 20, 4, 14

func keyWidth(entries ...KeyEntry) (width vg.Length) {
	for _, e := range entries {
		width += keyMark + keySpace + textStyle(labelSize).Width(e.Label) + keyGap
	}
	return width
}

// layOutKey breaks the key into lines.
func (f *Figure) layOutKey() (lines [][]KeyEntry) {
	for _, e := range f.Key {
		if len(lines) == 0 || keyWidth(lines[len(lines)-1]...)+keyWidth(e) > f.Width {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], e)
	}
	return lines
}

func drawKeyLine(page draw.Canvas, y vg.Length, entries []KeyEntry) {
	style := textStyle(labelSize)
	style.YAlign = draw.YCenter
	x := page.Center().X - (keyWidth(entries...)-keyGap)/2
	for _, e := range entries {
		box := vg.Rectangle{Min: vg.Point{X: x, Y: y - 4}, Max: vg.Point{X: x + keyMark, Y: y + 4}}
		for _, mark := range e.Marks {
			mark.Thumbnail(&draw.Canvas{Canvas: page.Canvas, Rectangle: box})
		}
		page.FillText(style, vg.Point{X: x + keyMark + keySpace, Y: y + 1}, e.Label)
		x += keyWidth(e)
	}
}
