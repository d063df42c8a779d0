package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const titleSize, labelSize, tickSize vg.Length = 11, 9.5, 8.5

var (
	ink      = color.NRGBA{0x22, 0x2a, 0x35, 0xff}
	muted    = color.NRGBA{0x8a, 0x93, 0x9e, 0xff}
	gridLine = draw.LineStyle{Color: color.NRGBA{0xe8, 0xeb, 0xee, 0xff}, Width: 0.5}
)

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

// NewPlot returns an empty panel with a faint grid. Call Frame once it is filled.
func NewPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	restyle := func(style *text.Style, size vg.Length) { style.Font, style.Color = textStyle(size).Font, ink }
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.Padding, p.BackgroundColor = 8, nil
	restyle(&p.Title.TextStyle, titleSize)
	restyle(&p.Legend.TextStyle, tickSize)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		restyle(&axis.Label.TextStyle, labelSize)
		restyle(&axis.Tick.Label, tickSize)
		axis.Label.Padding, axis.Padding, axis.Tick.Length = 4, 0, 3
		axis.Color, axis.Tick.Color, axis.Tick.Marker = muted, muted, linearTicks{}
	}
	p.Add(&plotter.Grid{Vertical: gridLine, Horizontal: gridLine})
	return p
}

// Series is how one set of values looks. Neighbours differ in more than colour.
type Series struct {
	Color  color.NRGBA
	Dashes []vg.Length
	Shape  draw.GlyphDrawer
}

// The colours are Okabe and Ito's, which suit colour-blind readers.
var series = []Series{
	{color.NRGBA{0x00, 0x72, 0xb2, 0xff}, nil, draw.CircleGlyph{}},
	{color.NRGBA{0xd5, 0x5e, 0x00, 0xff}, []vg.Length{5, 2}, draw.PyramidGlyph{}},
	{color.NRGBA{0x00, 0x9e, 0x73, 0xff}, []vg.Length{1.5, 1.5}, draw.BoxGlyph{}},
	{color.NRGBA{0xcc, 0x79, 0xa7, 0xff}, []vg.Length{5, 2, 1.5, 2}, draw.RingGlyph{}},
	{color.NRGBA{0xe6, 0x9f, 0x00, 0xff}, nil, draw.TriangleGlyph{}},
	{color.NRGBA{0x56, 0xb4, 0xe9, 0xff}, []vg.Length{5, 2}, draw.SquareGlyph{}},
	{ink, []vg.Length{1.5, 1.5}, draw.CrossGlyph{}},
	{muted, []vg.Length{5, 2, 1.5, 2}, draw.PlusGlyph{}},
}

// Nth returns the k-th look, counted from 0. They repeat after eight.
func Nth(k int) Series { return series[k%len(series)] }

// Guide is the look of a line of reference, such as a tolerance or a diagonal.
func Guide() Series { return Series{muted, []vg.Length{3, 3}, draw.CircleGlyph{}} }

// Ink is Guide in the colour of text, for a line that crosses other marks.
func Ink() Series { return Series{ink, []vg.Length{3, 3}, draw.CircleGlyph{}} }

// Line joins the finite points (x, y).
func (s Series) Line(x, y []float64) *plotter.Line {
	return &plotter.Line{XYs: finitePoints(x, y), LineStyle: draw.LineStyle{Color: s.Color, Width: 1.2, Dashes: s.Dashes}}
}

// Points marks the finite points (x, y), more lightly if there are many.
func (s Series) Points(x, y []float64) *plotter.Scatter {
	style := draw.GlyphStyle{Color: s.Color, Radius: 2.4, Shape: s.Shape}
	if len(x) > 40 {
		s.Color.A = 0xb0
		style.Color, style.Radius = s.Color, vg.Length(max(1, 2.4-float64(len(x))/500))
	}
	return &plotter.Scatter{XYs: finitePoints(x, y), GlyphStyle: style}
}

func finitePoints(x, y []float64) (points plotter.XYs) {
	for k := range x {
		if sum := x[k] + y[k]; !math.IsNaN(sum) && !math.IsInf(sum, 0) {
			points = append(points, plotter.XY{X: x[k], Y: y[k]})
		}
	}
	return points
}
