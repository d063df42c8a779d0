package figure

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

func scatter(title string, values []float64) *Figure {
	panel := NewPlot(title, "x", "y")
	line := Nth(0).Line(values, values)
	panel.Add(line, Nth(1).Points(values, values))
	Frame(panel)
	f := &Figure{Panels: [][]*plot.Plot{{panel, nil}}, Width: 288, Height: 100}
	f.AddKey("key", line)
	return f
}

func draws(t *testing.T, f *Figure, format Format) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := f.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestSaveFollowsTheExtension(t *testing.T) {
	folder, f := t.TempDir(), scatter("θ, R² and 基因", []float64{1, 2})
	for name, magic := range map[string]string{"a.svg": "<?xml", "a.PDF": "%PDF-", "a.png": "\x89PNG"} {
		path := filepath.Join(folder, name)
		if err := f.Save(path); err != nil {
			t.Fatal(err)
		}
		if content, _ := os.ReadFile(path); !bytes.HasPrefix(content, []byte(magic)) {
			t.Errorf("%s starts with %.8q", name, content)
		}
	}
	if err := f.Save(filepath.Join(folder, "a.gif")); err == nil || !strings.Contains(err.Error(), "svg pdf png") {
		t.Errorf("got %v", err)
	}
	if image, err := png.DecodeConfig(bytes.NewReader(draws(t, f, PNG))); err != nil || image.Width != 1200 {
		t.Errorf("four inches became %d pixels (%v)", image.Width, err)
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	const name = `</text><text x="1"><script>alert(1)</script>&amp;`
	decoder := xml.NewDecoder(bytes.NewReader(draws(t, scatter(name+"\x1b\uffff", nil), SVG)))
	var texts []string
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	if !slices.Contains(texts, name+"\ufffd\ufffd") {
		t.Error("the name is not one piece of text")
	}
}

func TestAwkwardValuesDraw(t *testing.T) {
	for _, values := range [][]float64{nil, {0}, {5, 5}, {math.NaN(), math.Inf(1)}, {1e-300, 2e-300}, {-1e100, 1e100}, {1e9, 1e9 + 1e-6}, Log10([]float64{0, 1})} {
		if svg := draws(t, scatter("", values), SVG); bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Errorf("%v put a non-finite number in the SVG", values)
		}
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		ticker    plot.Ticker
		low, high float64
		want      string
	}{
		{linearTicks{}, -0.04, 1.04, "0 0.2 0.4 0.6 0.8 1"},
		{linearTicks{}, -0.31, 0.31, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"},
		{WholeTicks(), -0.1, 2.1, "0 1 2"},
		{PowerTicks(), -8.2, 0.3, "1e-8 1e-6 1e-4 0.01 1"},
		{PowerTicks(), math.Log10(1.9), math.Log10(6.1), "2 3 4 5 6"},
	} {
		var labels []string
		for _, tick := range c.ticker.Ticks(c.low, c.high) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %g to %g: got %q, want %q", c.low, c.high, got, c.want)
		}
	}
}

func TestOutlinesFillTheWidthOfTheirText(t *testing.T) {
	const text = "θ − λ"
	face := font.DefaultCache.Lookup(textStyle(10).Font, 10)
	var corner vg.Point
	for _, part := range outline(face, vg.Point{}, text) {
		corner = vg.Point{X: max(corner.X, part.Pos.X), Y: max(corner.Y, part.Pos.Y)}
	}
	if width := face.Width(text); corner.X < 0.9*width || corner.X > 1.05*width || corner.Y < 6 || corner.Y > 9 {
		t.Errorf("the outline reaches %v, for text %v wide and 10 high", corner, width)
	}
}
