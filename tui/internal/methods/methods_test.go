package methods

import (
	"errors"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
	"github.com/gpna/gpna/tui/internal/plot"
)

var plain = themes.Plain(false)

// snapshots runs a real comparison, and returns all that it reported.
func snapshots(t *testing.T, family engine.Family) (seen []*compare.Comparison) {
	t.Helper()
	drawn, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: 40, Features: [2]int{6, 6}, Size: [2]int{1, 1}, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	design, err := engine.NewDesign(t.Context(), drawn.Data)
	if err != nil {
		t.Fatal(err)
	}
	final, err := compare.Run(t.Context(), design, engine.Settings{Size: [2]int{1, 1}},
		compare.Options{Observe: func(c *compare.Comparison) { seen = append(seen, c) }})
	if err != nil {
		t.Fatal(err)
	}
	return append(seen, final)
}

func TestEverySnapshotFillsEverySize(t *testing.T) {
	families := engine.Families()
	if testing.Short() {
		families = families[:1]
	}
	for _, family := range families {
		for k, c := range append(snapshots(t, family), nil) {
			m := Model{Comparison: c, Chosen: k % 2, ByTime: k%4 > 1, Show: Show(k % 3)}
			for _, size := range [][2]int{{0, 0}, {1, 1}, {2 * k, k % 24}, {80, 21}, {160, 45}} {
				layouttest.Exact(t, m.View(plain, size[0], size[1]), size[0], size[1])
			}
			layouttest.ASCII(t, m.View(themes.Plain(true), 160, 45))
		}
	}
}

func TestEachMethodsRowHasItsFiguresAt80Columns(t *testing.T) {
	seen := snapshots(t, engine.Logistic)
	c := seen[len(seen)-1]
	screen := Model{Comparison: c}.View(plain, 80, 21)
	for _, r := range c.Results {
		_, row, _ := strings.Cut(screen, r.Name+" ")
		row, _, _ = strings.Cut(row, "\n")
		layouttest.Shows(t, row, plot.Number(r.Training.Whole), plot.Number(r.HeldOut.Whole), plot.Number(r.HeldOut.Paper),
			plot.Number(r.HeldOut.CCV), plot.Number(r.Elapsed.Seconds()*1000))
	}
	layouttest.Shows(t, Model{Comparison: c, Show: Notes}.View(plain, 80, 21), "Left out: SP, LNA")
}

func TestUnfinishedAndFailedMethodsShowNoFigures(t *testing.T) {
	m := Model{Chosen: 2, Comparison: &compare.Comparison{Done: 3, Total: 9, Results: []compare.Result{
		{Name: "done", State: compare.Validated, Training: compare.Errors{Whole: 2}, HeldOut: compare.Errors{Whole: 3, CCV: 1}},
		{Name: "fitted", State: compare.Fitted, Training: compare.Errors{Whole: 1}},
		{Name: "broken", State: compare.Failed, Err: errors.New("it overflowed")},
	}}}
	words := strings.Join(strings.Fields(m.View(plain, 80, 21)), " ")
	layouttest.Shows(t, words, "done 2.00 3.00* 1.00*", "fitted 1.00* … …", "▸ ■ broken ✗ ✗", "broken failed: it overflowed", "3 of 9 fits")
}
