package features

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
)

func fitOf(values map[int]float64, next int) *engine.Fit {
	fit := &engine.Fit{}
	for _, j := range slices.Sorted(maps.Keys(values)) {
		fit.Views[engine.X].Selected = append(fit.Views[engine.X].Selected, engine.Coefficient{Column: j, Value: values[j] / 2, SD: 2})
	}
	fit.Views[engine.X].Next = next
	return fit
}

func newList() *List {
	names := []string{"TP53", "brca1", "BRCA2", "İnsulin", "Égfr", "MYC"}
	st := &study.Study{Data: &engine.Data{Outcome: engine.Outcome{Family: engine.Logistic}}}
	st.Views[engine.X] = study.View{Name: "genes", Features: names}
	l := New(st, engine.X, "X", NewIndex(names))
	l.Set(withEffects(Content{
		Blend: engine.NewBlend(nil, []float64{0.5, 0.5}),
		Fit:   fitOf(map[int]float64{0: 1, 1: -4, 5: 2}, 4), Previous: fitOf(map[int]float64{0: 1, 1: 1, 3: 1}, 5),
		Stability: &validate.Stability{Frequency: [2]map[int]float64{{0: 0.9, 1: 0.2, 5: 0.5}}},
	}), false)
	return l
}

func withEffects(c Content) Content {
	c.Effects = &effects.Table{Views: make([][]effects.Term, 2)}
	for _, s := range c.Fit.View(engine.X).Selected {
		term := effects.Term{Column: s.Column, Slope: []float64{s.Value / 2}, Step: s.SD, SD: s.SD}
		if s.Column == 5 {
			term.Unit, term.Step = effects.Contrast, 1
		}
		c.Effects.Views[engine.X] = append(c.Effects.Views[engine.X], term)
	}
	return c
}

func (l *List) names() string {
	var names []string
	for _, row := range l.rows {
		names = append(names, row.Name)
	}
	return strings.Join(names, " ")
}

func TestView(t *testing.T) {
	const want = `╭ X genes ───────────────── 3 selected ╮
│  feature           odds ratio stable │
│  brca1      ████│     0.14/SD    20% │
│+ MYC            │██   1.65       50% │
│  ┄┄┄┄┄┄┄┄┄┄┄ threshold ┄┄┄┄┄┄┄┄┄┄┄┄  │
╰────────────────────────────── 1 more ╯`
	if got := newList().View(themes.Plain(false), 40, 6, Look{}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestSortsKeepTheSelectedFirst(t *testing.T) {
	l := newList()
	for _, want := range []string{"MYC TP53 brca1", "TP53 MYC brca1", "brca1 MYC TP53", "TP53 brca1 MYC", "brca1 MYC TP53"} {
		if order := l.Sort(); l.names() != want+" İnsulin Égfr" {
			t.Errorf("by %s: %s, want %s first", order, l.names(), want)
		}
	}
}

func TestFilterFindsUnselectedFeaturesInAnyCase(t *testing.T) {
	l := newList()
	for filter, want := range map[string]string{"Brca": "brca1 BRCA2", "é": "Égfr", "c": "brca1 MYC BRCA2", "53b": ""} {
		if l.SetFilter(filter); l.names() != want {
			t.Errorf("%q lists %q, want %q", filter, l.names(), want)
		}
	}
}

func TestOnlyAFocusedCursorFollowsItsFeature(t *testing.T) {
	for focused, want := range map[bool]string{true: "brca1", false: "MYC"} {
		l := newList()
		l.Set(withEffects(Content{Fit: fitOf(map[int]float64{0: 0.5, 5: 1}, 4), Previous: l.content.Fit}), focused)
		if row, _ := l.Current(); row.Name != want {
			t.Errorf("focused %v: the cursor is on %s, want %s", focused, row.Name, want)
		}
	}
}

func TestSqueeze(t *testing.T) {
	for size, want := range map[float64]string{0: "0", 0.004: "4e-3", 0.256: "0.26", 9.999: "10.0", 116.2: "116", 70650: "7e4", 1e-12: "1e-12", math.Inf(1): "inf"} {
		if got := squeeze(size, 4); got != want {
			t.Errorf("%v is %q, want %q", size, got, want)
		}
	}
}
