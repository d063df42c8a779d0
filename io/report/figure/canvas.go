package figure

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const printDPI = 300

var canvases = map[Format]func(width, height vg.Length) vg.CanvasWriterTo{
	SVG: func(width, height vg.Length) vg.CanvasWriterTo { return &svgCanvas{Canvas: vgsvg.New(width, height)} },
	PDF: func(width, height vg.Length) vg.CanvasWriterTo { return pdfCanvas{vgpdf.New(width, height)} },
	PNG: func(width, height vg.Length) vg.CanvasWriterTo {
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(printDPI))}
	},
}

// svgCanvas keeps the file valid XML, and holds each text to the width that it
// was laid out for, since the viewer may lack Liberation Sans.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	c.Canvas.FillString(face, at, text)
	c.widths = append(c.widths, face.Width(text))
}

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var drawn, svg bytes.Buffer
	if _, err := c.Canvas.WriteTo(&drawn); err != nil {
		return 0, err
	}
	const family = "font-family:Liberation Sans"
	// The text itself has been escaped, so only an element can match.
	pieces := strings.Split(drawn.String(), "<text ")
	svg.WriteString(pieces[0])
	for k, piece := range pieces[1:] {
		fmt.Fprintf(&svg, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" %s`, c.widths[k],
			strings.Replace(piece, family, family+",Arial,Helvetica,sans-serif", 1))
	}
	return svg.WriteTo(w)
}

// pdfCanvas works round vgpdf, which takes text to be Windows-1252. Text
// outside that, such as θ, is drawn as outlines.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		c.Canvas.FillString(face, at, encoded)
	} else if path := outline(face, at, text); len(path) > 0 {
		c.Fill(path)
	}
}

func outline(face font.Face, at vg.Point, text string) (path vg.Path) {
	var buffer sfnt.Buffer
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	unit := face.Font.Size / vg.Length(em)
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: at.X + vg.Length(p.X)*unit, Y: at.Y - vg.Length(p.Y)*unit}
	}
	for _, r := range text {
		// The font is embedded and whole, and has a box for any character that it lacks.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, xfont.HintingNone)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		var pen vg.Point
		for _, s := range segments {
			switch a, b := point(s.Args[0]), point(s.Args[1]); s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
				pen = a
			case sfnt.SegmentOpLineTo:
				path.Line(a)
				pen = a
			default: // TrueType's curves are quadratic, and PDF's are cubic.
				path.CubeTo(pen.Add(a.Sub(pen).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
				pen = b
			}
		}
		at.X += vg.Length(advance) * unit
	}
	return path
}
