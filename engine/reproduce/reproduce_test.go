package reproduce

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/simulate"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func plan(name string, o Options) *Plan { return must(must(Find(name)).Plan(o)) }

// standIn has the shape of a real study.
func standIn(t *testing.T, family engine.Family, n, p1, p2 int) *engine.Data {
	o := simulate.Options{Family: family, Samples: n, Features: [2]int{p1, p2}, Size: [2]int{3, 3}}
	return must(simulate.Generate(t.Context(), o)).Data
}

func TestTable4ComesWithinAQuarterOfThePrintedMSE(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates the paper's 2,000 × 12,000 study several times")
	}
	summary := must(plan("table4", Options{Methods: []string{"paper"}, Repeats: 3, Seed: 1}).Run(t.Context(), nil, Hooks{}))
	for k, want := range []struct {
		size int
		mse  float64
	}{{100, 0.083}, {200, 0.115}} {
		row := summary.Rows[k]
		if row.Cell != (Cell{Size: [2]int{want.size, want.size}}) || row.Printed.Error != want.mse {
			t.Fatalf("row %d is %+v", k, row)
		}
		t.Logf("s = %d + %[1]d: MSE %.4f, printed %.3f", want.size, row.Training.Paper, want.mse)
		if !(math.Abs(row.Training.Paper/want.mse-1) <= 0.25) {
			t.Error("that is not within 25%")
		}
	}
}

func TestEveryCellOfEveryTableHasItsPrintedFigures(t *testing.T) {
	used := map[Printed]bool{}
	for _, e := range Experiments() {
		methods, _, _ := compare.Choose(engine.Outcome{Family: e.Family}, nil)
		for _, study := range e.studies {
			p := &Plan{Experiment: e, study: study}
			for _, cell := range slices.Concat(study.cells, study.quick) {
				for _, m := range methods {
					got, want := p.printed(cell, m.Key), e.Layout == Table && m.Key != "refined"
					if !math.IsNaN(got.Error+got.CCV+got.Seconds) != want || !math.IsNaN(got.TestError+got.TestCCV) != (want && e.NeedsStudy()) {
						t.Errorf("%s, %+v, %s: %+v", e.Name, cell, m.Name, got)
					}
					used[got] = true
				}
			}
		}
	}
	for _, want := range []Printed{{0.025, 0.004, 0.2, 0.004, 0.005}, {0.381, 0.436, 1.2, 0.413, 0.359}} {
		if !used[want] {
			t.Errorf("no cell has %+v", want)
		}
	}
}

func TestFullGridsAreThePapers(t *testing.T) {
	for name, want := range map[string]int{"table1": 18, "table2": 9, "table4": 18, "effect-s": 64} {
		quick, full := plan(name, Options{}), plan(name, Options{Full: true})
		if len(full.Cells) != want || len(quick.Cells) >= want {
			t.Errorf("%s has %d cells, and %d by default", name, len(full.Cells), len(quick.Cells))
		}
		for _, cell := range quick.Cells {
			if !slices.Contains(full.Cells, cell) {
				t.Errorf("%s: %+v is not in the grid", name, cell)
			}
		}
	}
}

func TestAResumedRunEqualsAnUnbrokenOne(t *testing.T) {
	p := plan("table5", Options{Data: standIn(t, engine.Linear, 294, 163, 215), Methods: []string{"sp", "lna"}, Repeats: 2})
	var whole, pieces []Trial
	keep := func(trials *[]Trial, after func()) Hooks {
		return Hooks{Finished: func(trial Trial) error {
			trial.Seconds = 0
			*trials = append(*trials, trial)
			after()
			return nil
		}}
	}
	must(p.Run(t.Context(), nil, keep(&whole, func() {})))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	partial, err := p.Run(ctx, nil, keep(&pieces, func() {
		if len(pieces) == 9 {
			cancel()
		}
	}))
	if !errors.Is(err, context.Canceled) || partial.Done != 9 || len(partial.Rows) != 8 || partial.Rows[0].Repeats != 2 {
		t.Fatalf("interrupted with %v, %d fits in %d rows", err, partial.Done, len(partial.Rows))
	}
	resumed := must(p.Run(t.Context(), pieces, keep(&pieces, func() {})))
	if resumed.Done != p.Fits() || !reflect.DeepEqual(pieces, whole) {
		t.Errorf("resuming made %d fits in all, of %d, or other ones", len(pieces), p.Fits())
	}

	first, second, row := whole[0].Test.Paper, whole[8].Test.Paper, resumed.Rows[0]
	if first == second || math.Abs(row.Test.Paper-(first+second)/2) > 1e-12 || math.Abs(row.TestSE-math.Abs(first-second)/2) > 1e-12 {
		t.Errorf("%g and %g average to %g ± %g", first, second, row.Test.Paper, row.TestSE)
	}
}

func TestRealStudiesAreSplitAsInThePaper(t *testing.T) {
	for name, c := range map[string]struct {
		data        *engine.Data
		train, test int
	}{
		"table3": {standIn(t, engine.Logistic, 46, 500, 300), 36, 10},
		"table5": {standIn(t, engine.Linear, 294, 163, 215), 154, 140},
	} {
		in := must(plan(name, Options{Data: c.data}).instance(t.Context(), Key{Repeat: 1}, nil))
		if len(in.training.Rows()) != c.train || len(in.testRows) != c.test {
			t.Errorf("%s: %d and %d samples", name, len(in.training.Rows()), len(in.testRows))
		}
	}
}

func TestOtherDataAreRefused(t *testing.T) {
	weighted := standIn(t, engine.Logistic, 46, 500, 300)
	weighted.Weights = vec.Ones(46)
	for want, data := range map[string]*engine.Data{
		"needs the study's data":          nil,
		"does not apply to this cox one":  standIn(t, engine.Cox, 46, 500, 300),
		"the other way round":             standIn(t, engine.Logistic, 46, 300, 500),
		"these files have 45 samples and": standIn(t, engine.Logistic, 45, 500, 300),
		"no covariates, weights":          weighted,
	} {
		if _, err := must(Find("Table3")).Plan(Options{Data: data}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestChecksumFollowsTheValues(t *testing.T) {
	checksum := func(change float64) string {
		data := standIn(t, engine.Logistic, 46, 500, 300)
		data.Views[engine.Z].Column(299)[45] += change
		return plan("table3", Options{Data: data}).Checksum()
	}
	if first, again, other := checksum(0), checksum(0), checksum(1e-9); first != again || first == other {
		t.Errorf("got %s, %s and %s", first, again, other)
	}
}
