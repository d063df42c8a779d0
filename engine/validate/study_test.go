package validate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// must stops the test, by a panic that names the line, if a step it relies on fails.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// study describes simulated data with independent features. The first three of
// each view have the view's effect on the score, and the rest have none.
type study struct {
	family      engine.Family
	n, features int
	effect      [2]float64
	seed        uint64
}

func (s study) draw() *engine.Data {
	random := rand.New(rand.NewPCG(s.seed, 0))
	data := &engine.Data{Outcome: engine.Outcome{Family: s.family}}
	score := make([]float64, s.n)
	for _, v := range engine.EachView(2) {
		columns := make([][]float64, s.features)
		for j := range columns {
			for i := range score {
				x := random.NormFloat64()
				if columns[j] = append(columns[j], x); j < 3 {
					score[i] += s.effect[v] * x
				}
			}
		}
		data.Views[v] = must(engine.NewMatrix(s.n, columns))
	}
	o := &data.Outcome
	for _, eta := range score {
		y, mean := 0.0, s.family.Mean(eta)
		switch s.family {
		case engine.Linear:
			y = mean + random.NormFloat64()
		case engine.Logistic:
			y = math.Floor(mean + random.Float64())
		case engine.Poisson:
			for wait := random.ExpFloat64(); wait < mean; wait += random.ExpFloat64() {
				y++
			}
		case engine.Cox:
			y, o.Event = random.ExpFloat64()/mean, append(o.Event, random.Float64() < 0.7)
		}
		o.Y = append(o.Y, y)
	}
	return data
}

func design(t testing.TB, data *engine.Data) *engine.Design {
	return must(engine.NewDesign(t.Context(), data))
}

func divide(t testing.TB, data *engine.Data, scheme Scheme) *Folds {
	return must(NewFolds(t.Context(), design(t, data), scheme))
}

// edited returns a copy of m, with each column changed by edit.
func edited(m *engine.Matrix, edit func(j int, column []float64)) *engine.Matrix {
	columns := make([][]float64, m.Cols())
	for j := range columns {
		columns[j] = slices.Clone(m.Column(j))
		edit(j, columns[j])
	}
	return must(engine.NewMatrix(m.Rows(), columns))
}

func loss(data *engine.Data, e metrics.Estimate) float64 {
	return e.Pooled.Of(metrics.Loss(data.Outcome.Family))
}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %g", name, got, want, tolerance)
	}
}

func forEachFamily(t *testing.T, test func(*testing.T, engine.Family)) {
	for _, family := range engine.Families() {
		t.Run(string(family), func(t *testing.T) { test(t, family) })
	}
}
