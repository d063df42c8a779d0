package plot

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
)

var unicode, ascii = themes.Plain(false), themes.Plain(true)

func wantLines(t *testing.T, got string, lines ...string) {
	t.Helper()
	if want := strings.Join(lines, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestChartPlacesMarkersRulesAndLabels(t *testing.T) {
	chart := Chart{
		Series: []Series{{Name: "fit", Y: []float64{1, 1e-4, 1e-8}, Kind: Scatter, Marker: "o"}},
		X:      Axis{Label: "k", Integer: true}, Y: Axis{Log: true},
		Rules:  []Rule{{Value: 1e-6, Label: "tol"}},
		Legend: true,
	}
	wantLines(t, chart.Render(ascii, 20, 8),
		"   1+o              ",
		"    |               ",
		"1e-4+       o       ",
		"    |----------- tol",
		"1e-8+              o",
		"    ++------+----- k",
		"     0      1      2",
		" o fit              ")
}

func TestALabelMovesAlongItsRuleToClearAMarker(t *testing.T) {
	chart := Chart{
		Series: []Series{{Y: []float64{1e-4, 1, 1e-8}, Kind: Scatter, Marker: "o"}},
		X:      Axis{Label: "k", Integer: true}, Y: Axis{Log: true},
		Rules: []Rule{{Value: 1e-8, Label: "tol"}, {Value: 0.5, Vertical: true, Label: "here"}},
	}
	wantLines(t, chart.Render(ascii, 20, 7),
		"   1+   :   o       ",
		"    |   : here      ",
		"1e-4+o  :           ",
		"    |   :           ",
		"1e-8+---:----- tol o",
		"    ++------+----- k",
		"     0      1      2")
}

func TestNaNLeavesAGap(t *testing.T) {
	// One row has no room for axes, so it is all canvas.
	wantLines(t, Chart{Series: []Series{{Y: []float64{0, 0, math.NaN(), 1, 1}}}}.Render(unicode, 8, 1), "⣀⣀⡀  ⠈⠉⠉")
}

func TestLinesAreClippedToAFixedRange(t *testing.T) {
	chart := Chart{Series: []Series{{Y: []float64{0, 0, 1e9, 1e9}}}, Y: Axis{Min: 0, Max: 1}}
	wantLines(t, chart.Render(unicode, 6, 1), "⣀⣀⡇   ")
}

func TestZeroLiesAtTheFootOfALogAxis(t *testing.T) {
	chart := Chart{Series: []Series{{Y: []float64{1, 0.01, 0}, Kind: Scatter}}, Y: Axis{Log: true}}
	wantLines(t, chart.Render(unicode, 3, 1), "⠁⢀⢀")
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		want string
	}{
		{Axis{Min: -0.25, Max: 1}, "0.0 0.5 1.0"},
		{Axis{Min: 0, Max: 2, Integer: true}, "0 1 2"},
		{Axis{Min: 0.69301, Max: 0.69309}, "0.69302 0.69304 0.69306 0.69308"},
		{Axis{Min: 0, Max: 4e-9}, "0 1e-9 2e-9 3e-9 4e-9"},
		{Axis{Min: 1e-12, Max: 3, Log: true}, "1e-12 1e-9 1e-6 1e-3 1"},
		{Axis{Min: 0.09, Max: 2.1, Log: true}, "0.1 0.2 0.5 1 2"},
		{Axis{Min: 20, Max: 60, Log: true}, "20 30 40 50 60"},
	} {
		s := newScale(c.axis)
		s.settle()
		var labels []string
		for _, tick := range s.ticks(5) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%+v has ticks %s, want %s", c.axis, got, c.want)
		}
	}
}

func TestNumber(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", 0.5: "0.500", 0.9996: "1.00", -12.34: "-12.3", 123456: "123456", 1.5e-7: "1.50e-7", math.Inf(1): "inf", math.NaN(): "-",
	} {
		if got := Number(value); got != want {
			t.Errorf("%g is written %s, want %s", value, got, want)
		}
	}
}

func TestBars(t *testing.T) {
	got := []string{
		SignedBar(unicode, 0.625, 1, 9), SignedBar(unicode, -0.625, 1, 9), SignedBar(unicode, 1e-9, 1, 9), SignedBar(ascii, -5, 1, 9),
		Gauge{Ghost: -0.5, Threshold: 0.75, Limit: 1}.Render(unicode, 9),
	}
	if want := []string{"    │██▌ ", " ▐██│    ", "    │▏   ", "####|    ", " ┊▒▒│  ┊ "}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnyValuesFillAnySize(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-2, 2),
		rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, 5e-324, 1 + 1e-15}))
	values := rapid.SliceOfN(value, 0, 6)
	axis := rapid.Custom(func(t *rapid.T) Axis {
		return Axis{false, "θ axis", rapid.Bool().Draw(t, "log"), rapid.Bool().Draw(t, "integer"), values.Draw(t, "include"), value.Draw(t, "min"), value.Draw(t, "max")}
	})
	rapid.Check(t, func(t *rapid.T) {
		width, height := rapid.IntRange(-1, 60).Draw(t, "width"), rapid.IntRange(-1, 20).Draw(t, "height")
		y, a, b := values.Draw(t, "y"), value.Draw(t, "a"), value.Draw(t, "b")
		chart := Chart{
			Series: []Series{{Name: "one", X: values.Draw(t, "x"), Y: y, Kind: Kind(rapid.IntRange(0, 1).Draw(t, "kind")), Marker: "o"}, {Y: y}},
			X:      axis.Draw(t, "x axis"), Y: axis.Draw(t, "y axis"), Legend: true,
			Rules: []Rule{{Value: a, Label: "λ"}, {Value: b, Vertical: true, Label: "here"}},
		}
		for _, theme := range []*themes.Theme{unicode, ascii} {
			layouttest.Exact(t, chart.Render(theme, width, height), width, height)
			layouttest.Exact(t, Gauge{Value: a, Ghost: b, Threshold: a, Limit: b}.Render(theme, width), width, 1)
			layouttest.Exact(t, Bar(theme, theme.Good, a, width), width, 1)
		}
		layouttest.ASCII(t, chart.Render(ascii, width, height))
	})
}

func BenchmarkTwoLinesOf500Points(b *testing.B) {
	theme, err := themes.New(themes.Options{Name: themes.Dark})
	if err != nil {
		b.Fatal(err)
	}
	chart := Chart{Series: []Series{{Style: theme.Faint}, {Style: theme.Accent}}, Y: Axis{Log: true}}
	for k := range 1000 {
		s := &chart.Series[k%2]
		s.Y = append(s.Y, math.Exp(-float64(k*(1+k%2))/100))
	}
	for b.Loop() {
		chart.Render(theme, 80, 24)
	}
}

func TestAShortLogAxisIsLabelledInDecades(t *testing.T) {
	s := newScale(Axis{Log: true, Include: []float64{3e-14, 0.12}})
	for _, tick := range s.ticks(2) {
		if value, err := strconv.ParseFloat(tick.label, 64); err != nil || value <= 0 {
			t.Errorf("a tick is labelled %q", tick.label)
		}
	}
}

func TestXAtInvertsTheAxis(t *testing.T) {
	chart := Chart{X: Axis{Log: true}, Series: []Series{{X: []float64{1, 100}, Y: []float64{0, 1}}}}
	if got := chart.XAt(themes.Plain(false), 39, 40, 10); math.Abs(got-100) > 1e-9 {
		t.Errorf("the last column is at %v", got)
	}
}
