package compare

import (
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/baseline"
	"github.com/gpna/gpna/engine/simulate"
)

func TestProblemsBeyondThePapersAreRefusedByName(t *testing.T) {
	view := simulate.ViewOptions{Features: 12, Size: 2}
	plain := simulate.Options{Family: engine.Cox, Samples: 40}.WithViews(view, view)
	classes, absent, unknown := plain, plain, plain
	classes.Family, absent.Absent, unknown.Unknown = engine.Multinomial, 0.1, 0.1
	for _, c := range []struct {
		want     string
		study    simulate.Options
		settings engine.Settings
		strata   []int
	}{
		{want: "this study has 1", study: plain.WithViews(view)},
		{want: "this study has 3", study: plain.WithViews(view, view, view)},
		{want: "this outcome has 3", study: classes},
		{want: "complete samples", study: absent},
		{want: "complete samples", study: unknown},
		{want: "t is 0.5", study: plain, settings: engine.Settings{Joint: 0.5}},
		{want: "both views", study: plain, settings: engine.Settings{}.WithSize(engine.Z, 0)},
		{want: "one baseline hazard", study: plain, strata: make([]int, plain.Samples)},
	} {
		drawn, err := simulate.Generate(t.Context(), c.study)
		if err != nil {
			t.Fatal(err)
		}
		drawn.Data.Outcome.Baseline = c.strata
		design, err := engine.NewDesign(t.Context(), drawn.Data)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Run(t.Context(), design, c.settings, Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
		for _, m := range baseline.Methods() {
			if _, err := m.Fit(t.Context(), design, c.settings, nil); err == nil || !strings.Contains(err.Error(), m.Name) {
				t.Errorf("%s gave %v, where %q", m.Name, err, c.want)
			}
		}
	}
}
