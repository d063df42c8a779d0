package slider

import (
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
)

var (
	size   = Integer{1, 400_000}
	weight = Log{Min: 1e-3, Max: 100, Zero: true}
	few    = List{0, 0.5, 2}
)

func TestSteps(t *testing.T) {
	for _, c := range []struct {
		scale  Scale
		from   float64
		way    int
		coarse bool
		want   []float64
	}{
		{size, 2, -1, false, []float64{1, 1}},
		{size, 83, 1, true, []float64{90, 100, 200}},
		{size, 200, -1, true, []float64{100, 90}},
		{Integer{1, 12}, 3, 1, true, []float64{5, 10, 12, 12}},
		{weight, 0.0012, -1, false, []float64{0.001, 0, 0}},
		{weight, 0, 1, false, []float64{0.001, 0.0012}},
		{weight, 1.0 / 21, 1, false, []float64{0.05, 0.06, 0.08, 0.1}},
		{weight, 1.0 / 21, -1, true, []float64{0.01, 0.001, 0}},
		{weight, 5000, 1, false, []float64{5000}},
		{weight, 5000, -1, false, []float64{100, 80}},
		{Log{Min: 0.01, Max: 1}, 0.012, -1, true, []float64{0.01, 0.01}},
		{few, 0, 1, false, []float64{0.5, 2, 2}},
	} {
		m := Model{Scale: c.scale, Value: c.from, Auto: true}
		var got []float64
		for range c.want {
			m = m.Step(c.way, c.coarse)
			got = append(got, m.Value)
		}
		if !slices.Equal(got, c.want) || m.Auto {
			t.Errorf("%+v gives %v, auto %v", c, got, m.Auto)
		}
	}
}

func TestDraggingReachesBothEndsAndNeverTurnsBack(t *testing.T) {
	const width = 40
	for _, c := range []struct {
		scale     Scale
		low, high float64
	}{{size, 1, 400_000}, {Integer{1, 1}, 1, 1}, {weight, 0, 100}, {few, 0, 2}} {
		m := Model{Scale: c.scale, LabelWidth: 2, ValueWidth: 8}
		var values []float64
		for x := -5; x < width+5; x++ {
			values = append(values, m.Drag(x, width).Value)
		}
		if !slices.IsSorted(values) || values[0] != c.low || values[len(values)-1] != c.high {
			t.Errorf("%v gives %v", c.scale, values)
		}
	}
}

func TestTheKnobLandsUnderTheMouse(t *testing.T) {
	const width = 30
	m := Model{Label: "s", Scale: Integer{0, 19}, LabelWidth: 1, ValueWidth: 5}
	for x := 4; x < 24; x++ {
		if line := m.Drag(x, width).View(themes.Plain(true), width, true); strings.Index(line, "O") != x || !m.OnTrack(x, width) {
			t.Errorf("a click at %d gives %q", x, line)
		}
	}
	if m.OnTrack(2, width) || m.OnTrack(26, width) {
		t.Error("the label or the value counts as the track")
	}
}

func TestTyping(t *testing.T) {
	for _, c := range []struct {
		scale      Scale
		text, want string // the value, or part of the error
	}{
		{size, " 25 ", "25"}, {size, "2.5", "whole number"}, {size, "0", "from 1 to 400000"}, {size, "1,000", "whole number"},
		{weight, "0,25", "0.25"}, {weight, "0,125", "0.125"}, {weight, "-0", "0"}, {weight, "1e-6", "1e-06"},
		{weight, "-1", "type 0 or"}, {weight, "inf", "type 0 or"}, {weight, "much", "type 0 or"},
		{Log{Min: 1, Max: 10}, "0", "above 0"}, {few, "1", "one of 0, 0.5, 2"},
	} {
		m, err := Model{Scale: c.scale, Value: 7}.Type(c.text)
		if err == nil && c.scale.Format(m.Value) != c.want || err != nil && (!strings.Contains(err.Error(), c.want) || m.Value != 7) {
			t.Errorf("typing %q on %v gives %g and %v, want %s", c.text, c.scale, m.Value, err, c.want)
		}
	}
}

func TestView(t *testing.T) {
	m := Model{Label: "s₁", Scale: Integer{1, 5}, Value: 3, Note: "of 5", LabelWidth: 2, ValueWidth: 6}
	layouttest.Shows(t, m.View(themes.Plain(false), 17, true), "▸ s₁ ━━●── 3 of 5")
	m.Auto = true
	layouttest.Shows(t, m.View(themes.Plain(true), 17, false), "  s1 ==O-- 3 auto")
	for width := -1; width < 20; width++ {
		layouttest.Exact(t, m.View(themes.Plain(false), width, true), width, 1)
	}
}

func TestFractionStepsLandOnRoundValues(t *testing.T) {
	for _, c := range []struct {
		from   float64
		steps  int
		coarse bool
		want   float64
	}{{0, 1, false, 0.05}, {0.15, 1, false, 0.2}, {0.33, -1, false, 0.3}, {0.3, 1, true, 0.5}, {1, 1, false, 1}, {0, -1, true, 0}} {
		if got := (Fraction{}).Step(c.from, c.steps, c.coarse); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}
