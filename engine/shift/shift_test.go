package shift

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/spread"
)

const features = 80

// draw has two views like log intensities, in which every fourth feature follows the outcome.
// The outcome has SD 1 and the given mean. The covariate is like an age in years.
func draw(seed uint64, n int, mean float64) *engine.Data {
	random := rand.New(rand.NewPCG(seed, 0))
	y, age := make([]float64, n), make([]float64, n)
	for i := range y {
		y[i], age[i] = mean+random.NormFloat64(), 60+9*random.NormFloat64()
	}
	var views []*engine.Matrix
	for range 2 {
		columns := make([][]float64, features)
		for i := range n {
			shared := random.NormFloat64()
			for j := range columns {
				x := 7 + float64(j%5) + 0.3*shared + 0.7*random.NormFloat64()
				if j%4 == 0 {
					x += 0.6 * y[i]
				}
				columns[j] = append(columns[j], x)
			}
		}
		views = append(views, matrixOf(n, columns))
	}
	data := engine.NewData(views, engine.Outcome{Family: engine.Linear, Y: y})
	data.Covariates = matrixOf(n, [][]float64{age})
	return data
}

// trained is a fit whose predictors read the columns of its reference.
type trained struct {
	*Reference
	columns    [][]int
	predictors []engine.ViewFit
}

func train(t *testing.T, data *engine.Data) trained {
	t.Helper()
	five := engine.ViewSettings{Size: 5}
	fit, err := engine.Solve(t.Context(), data, engine.Settings{}.WithView(engine.X, five).WithView(engine.Z, five))
	if err != nil {
		t.Fatal(err)
	}
	m := trained{predictors: fit.Predictors()}
	m.Reference, m.columns = Summarise(data, fit)
	for _, view := range m.predictors {
		for _, predictor := range append(view.ByColumn(), view) {
			for k := range predictor.Selected {
				predictor.Selected[k].Column = k
			}
		}
	}
	return m
}

// views returns new samples in the reference's order, with a change to X.
func (m trained) views(data *engine.Data, change func(j int, x float64) float64) (views []*engine.Matrix) {
	for v, chosen := range m.columns {
		var columns [][]float64
		for k, j := range chosen {
			column := slices.Clone(data.View(engine.View(v)).Column(j))
			for i := 0; v == 0 && i < len(column); i++ {
				column[i] = change(k, column[i])
			}
			columns = append(columns, column)
		}
		views = append(views, matrixOf(data.Samples(), columns))
	}
	return views
}

func unchanged(_ int, x float64) float64 { return x }

// otherAssay moves each feature by its own amount, and halves its spread.
func otherAssay(j int, x float64) float64 { return x/2 + 4 + 2*math.Sin(float64(j*j)) }

func TestAlignKeepsCaseMixAndRemovesTheRest(t *testing.T) {
	m := train(t, draw(1, 300, 0))
	for _, mix := range []float64{-1, 0, 1} {
		data := draw(2, 100, mix)
		rows, views := colset.Sequence(100), m.views(data, otherAssay)
		report := m.Diagnose(views, data.Covariates, m.predictors)
		if !report.Views[0].Shifted || report.Views[1].Shifted || math.Abs(report.CaseMix-mix) > 0.25 || math.Abs(report.Views[0].Spread-0.5) > 0.05 {
			t.Errorf("case mix %g: %+v", mix, report)
		}
		aligned, _, err := m.Align(views, rows)
		if err != nil {
			t.Fatal(err)
		}
		score := func(x *engine.Matrix) spread.Moments {
			return spread.Of(m.predictors[0].Score(x, data.Covariates), rows)
		}
		if got, want := score(aligned[0]), score(m.views(data, unchanged)[0]); math.Abs(got.Mean-want.Mean) > 0.2 || math.Abs(got.SD/want.SD-1) > 0.15 {
			t.Errorf("case mix %g: the aligned score has %+v, and with no shift it has %+v", mix, got, want)
		}
	}
}

func TestSamplesLikeTrainingsAreNotCalledShifted(t *testing.T) {
	m := train(t, draw(1, 100, 0))
	for seed := range uint64(60) {
		data := draw(10+seed, []int{1, 2, 8, 30, 300}[seed%5], float64(seed%3)/2-0.5)
		if report := m.Diagnose(m.views(data, unchanged), data.Covariates, m.predictors); report.IsShifted() {
			t.Errorf("%d samples: %+v", data.Samples(), report)
		}
	}
}

func TestOtherUnitsAreNamed(t *testing.T) {
	m, data := train(t, draw(1, 100, 0)), draw(2, 40, 0)
	reference := m.Views[0].Features
	for kind, change := range map[UnitsKind]func(int, float64) float64{
		ZScores:    func(j int, x float64) float64 { return (x - reference.Mean[j]) / reference.SD[j] },
		Multiplied: func(_ int, x float64) float64 { return x / 100 },
		Logged:     func(_ int, x float64) float64 { return math.Log2(x + 1) },
		Unlogged:   func(_ int, x float64) float64 { return math.Exp2(x) },
		OtherUnits: func(_ int, x float64) float64 { return x - 50 },
	} {
		report := m.Diagnose(m.views(data, change), data.Covariates, m.predictors)
		if got := report.Views[0].Units; got.Kind != kind || kind == Multiplied && math.Abs(got.Factor-0.01) > 0.001 {
			t.Errorf("%s: got %+v", kind, got)
		}
	}
	for factor, want := range map[float64]UnitsKind{365.25: Multiplied, 0.6: SameUnits} { // days, and a younger cohort
		age := corrected(data.Covariates, colset.Sequence(40), func(int, int) engine.Correction { return engine.Correction{Factor: factor} })
		if got := m.Diagnose(m.views(data, unchanged), age, m.predictors).Covariates[0]; got.Kind != want {
			t.Errorf("age times %g: got %+v", factor, got)
		}
	}
}

func TestOneFeatureInOtherUnitsIsNamedAndMendedAlone(t *testing.T) {
	m, data := train(t, draw(1, 200, 0)), draw(2, 60, 1)
	views := m.views(data, func(j int, x float64) float64 {
		if j == 2 {
			return 1000 * x
		}
		return x
	})
	report := m.Diagnose(views, data.Covariates, m.predictors).Views[0]
	if len(report.Odd) != 1 || report.Odd[0].Column != 2 || report.Odd[0].Kind != Multiplied || !report.Shifted {
		t.Errorf("got %+v", report)
	}
	aligned, _, _ := m.Align(views, colset.Sequence(60))
	for j, tolerance := range map[int]float64{2: 0.6, 3: 0.15} {
		if got, want := aligned[0].At(0, j), m.views(data, unchanged)[0].At(0, j); math.Abs(got-want) > tolerance {
			t.Errorf("feature %d became %g, and was measured as %g", j, got, want)
		}
	}
}

func TestAlignNeedsEnoughSamples(t *testing.T) {
	m, data := train(t, draw(1, 100, 0)), draw(2, 20, 0)
	views := m.views(data, otherAssay)
	if _, _, err := m.Align(views, colset.Sequence(MinSamples-1)); !errors.Is(err, ErrTooFew) {
		t.Errorf("got %v", err)
	}
	views[1] = corrected(views[1], colset.Sequence(17), func(int, int) engine.Correction { return engine.Correction{To: math.NaN()} })
	aligned, skipped, err := m.Align(views, colset.Sequence(20))
	if err != nil || !slices.Equal(skipped, []engine.View{engine.Z}) || aligned[1] != views[1] {
		t.Errorf("a view that 3 samples have: skipped %v, error %v", skipped, err)
	}
}

func TestCaseMixHasTheOutcomesSignInEveryFamily(t *testing.T) {
	for family, code := range map[engine.Family]func(float64) float64{
		engine.Logistic:    func(y float64) float64 { return max(math.Copysign(1, y), 0) },
		engine.Poisson:     func(y float64) float64 { return math.Floor(math.Exp(1 + y/2)) },
		engine.Cox:         func(y float64) float64 { return math.Exp(-y) },
		engine.Multinomial: func(y float64) float64 { return min(max(math.Round(y), -1), 1) + 1 },
	} {
		data := draw(1, 200, 0)
		for i, y := range data.Outcome.Y {
			data.Outcome.Y[i] = code(y)
		}
		data.Outcome.Family, data.Outcome.Classes = family, 3
		if family.IsSurvival() {
			data.Outcome.Event = slices.Repeat([]bool{true}, 200)
		}
		m, sicker := train(t, data), draw(2, 100, 0.8)
		if report := m.Diagnose(m.views(sicker, unchanged), sicker.Covariates, m.predictors); report.IsShifted() || report.CaseMix < 0.4 {
			t.Errorf("%s: %+v", family, report)
		}
	}
}

func TestSummaryOfAWideViewIsSmall(t *testing.T) {
	const n, p = 20, 30_000
	random := rand.New(rand.NewPCG(1, 1))
	columns := make([][]float64, p+1)
	for j := range columns {
		for range n {
			columns[j] = append(columns[j], random.NormFloat64())
		}
	}
	wide := matrixOf(n, columns[:p])
	data := engine.NewData([]*engine.Matrix{wide, wide}, engine.Outcome{Family: engine.Linear, Y: columns[p]})
	data.Batch = slices.Repeat(colset.Sequence(10), 2)
	m := train(t, data)
	text, err := json.MarshalIndent(m.Reference, "  ", "  ")
	if err != nil || len(text) > 4<<20 {
		t.Errorf("%d bytes, error %v", len(text), err)
	}
	shape := Shape{Features: []int{len(m.columns[0]), len(m.columns[1])}, Columns: 1, Batches: 10}
	if err := m.Check(shape); err != nil {
		t.Error(err)
	}
	if m.Views[1].Batches[3].To = nil; m.Check(shape) == nil {
		t.Error("a summary that lacks a list passed its check")
	}
}
