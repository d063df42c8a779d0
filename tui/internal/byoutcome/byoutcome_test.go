package byoutcome

import (
	"fmt"
	"math"
	"regexp"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

func TestSplit(t *testing.T) {
	for want, values := range map[string][]float64{
		"[{0 [0 3]} {2 [1]}] level":                             {0, 2, math.NaN(), 0},
		"[{low [4 5]} {middle [2 3]} {high [0 1]}] third":       {6, 5, 4, 3, 2, 1},
		"[{low [0 1 2 3 4 5 6 7]} {high [8 9 10 11]}] value":    {0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4},
		"[{low [0 1 2 3]} {high [4 5 6 7 8 9 10 11 12]}] value": {1, 2, 3, 4, 9, 9, 9, 9, 9, 9, 9, 9, 9},
		"[] level": {math.NaN()},
	} {
		if groups, by := Split(values, 3); fmt.Sprint(groups, " ", by) != want {
			t.Errorf("%v: got %v by %s, want %s", values, groups, by, want)
		}
	}
}

func TestThePlotSuitsTheOutcome(t *testing.T) {
	const n = 60
	x, time, class, event := make([]float64, n), make([]float64, n), make([]float64, n), make([]bool, n)
	ids, subjects := make([]string, n), make([]string, n)
	for i := range n {
		x[i], time[i], class[i], event[i] = float64(i), float64(i+1), float64(i/30), i%4 > 0
		ids[i], subjects[i] = fmt.Sprint("s", i), fmt.Sprint("p", i%6)
	}
	m, _ := engine.NewMatrix(n, [][]float64{x})
	for _, c := range []struct {
		outcome engine.Outcome
		groups  []string
		shows   []string
	}{
		{engine.Outcome{Family: engine.Cox, Y: time, Event: event}, nil, []string{"by third", `at risk +0 +20 +40 +60`, `low +20 +1 +0 +0`, `high +20 +20 +20 +1`, `45 events, \+ 15 censored`}},
		{engine.Outcome{Family: engine.Logistic, Y: class}, nil, []string{"no  n 30, median 14.5", "yes  n 30, median 44.5", "─▒+█▒+─"}},
		{engine.Outcome{Family: engine.Linear, Y: time}, subjects, []string{"a line for each group"}},
	} {
		st := &study.Study{Samples: ids, Response: "y", Data: engine.NewData([]*engine.Matrix{m}, c.outcome)}
		if c.groups == nil {
			st.Classes = [2]string{"no", "yes"}
		}
		s := screen.State{Opened: &screen.Opened{Study: st}}
		s.Design, _ = engine.NewDesign(t.Context(), st.Data)
		s.Scheme.Groups = c.groups
		frame := FeaturePlot(s, themes.Plain(false), screen.Area{Width: 44, Height: 15}, worker.Feature{})
		t.Log("\n" + frame)
		for _, pattern := range c.shows {
			if !regexp.MustCompile(pattern).MatchString(frame) {
				t.Errorf("%s: no %q", c.outcome.Family, pattern)
			}
		}
		for size := range 30 {
			if frame := FeaturePlot(s, themes.Plain(true), screen.Area{Width: 2 * size, Height: size}, worker.Feature{}); frame != layout.Fit(frame, 2*size, size) {
				t.Errorf("%s does not fit %d × %d", c.outcome.Family, 2*size, size)
			}
		}
	}
}
