package baseline

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
)

// planted is the truth of a drawn study: the same columns and effects at any size.
var planted = [2]map[int]float64{{1: 1, 4: -0.8}, {0: 0.9, 3: -1.1}}

const plantedIntercept = 0.5

// drawColumns returns independent normal features, not centred and of unequal spread.
func drawColumns(random *rand.Rand, n, p int) [][]float64 {
	columns := matrix(p, n)
	for j, column := range columns {
		for i := range column {
			column[i] = (1+float64(j%3)/10)*random.NormFloat64() + 0.2
		}
	}
	return columns
}

func wrap(t *testing.T, columns [][]float64) *engine.Matrix {
	t.Helper()
	m, err := engine.NewMatrix(len(columns[0]), columns)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func unwrap(m *engine.Matrix) (columns [][]float64) {
	for j := range m.Cols() {
		columns = append(columns, slices.Clone(m.Column(j)))
	}
	return columns
}

// draw returns a study whose outcome depends on the sum of both views' planted
// effects. A linear outcome has the given noise.
func draw(t *testing.T, family engine.Family, n, p int, noise float64) *engine.Data {
	random := rand.New(rand.NewPCG(uint64(n), uint64(p)))
	data := &engine.Data{Outcome: engine.Outcome{Family: family, Y: make([]float64, n)}}
	for _, v := range engine.EachView(2) {
		data.Views[v] = wrap(t, drawColumns(random, n, p))
	}
	o := &data.Outcome
	for i := range n {
		eta := plantedIntercept
		for v, effects := range planted {
			for j := range 5 {
				eta += effects[j] * data.Views[v].Column(j)[i]
			}
		}
		switch family {
		case engine.Linear:
			o.Y[i] = eta + noise*random.NormFloat64()
		case engine.Logistic:
			o.Y[i] = math.Floor(random.Float64() + family.Mean(2*eta))
		case engine.Poisson:
			for wait := random.ExpFloat64(); wait < math.Exp(eta/2); wait += random.ExpFloat64() {
				o.Y[i]++
			}
		case engine.Cox:
			o.Y[i], o.Event = random.ExpFloat64()*math.Exp(-eta), append(o.Event, i%4 != 0)
		}
	}
	return data
}

func designOf(t *testing.T, data *engine.Data) *engine.Design {
	t.Helper()
	d, err := engine.NewDesign(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func mustFit(t *testing.T, m Method, d *engine.Design, s engine.Settings) *Fit {
	t.Helper()
	fit, err := m.Fit(t.Context(), d, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

// eachPair runs a subtest for every method, on every family that it suits.
func eachPair(t *testing.T, test func(*testing.T, Method, engine.Family)) {
	for _, m := range Methods() {
		for _, family := range m.families {
			t.Run(m.Name+"/"+string(family), func(t *testing.T) { test(t, m, family) })
		}
	}
}

func method(name string) Method {
	return Methods()[slices.IndexFunc(Methods(), func(m Method) bool { return m.Name == name })]
}

func wantClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: %d values, want %d", what, len(got), len(want))
	}
	for k := range got {
		if !(math.Abs(got[k]-want[k]) <= tolerance) {
			t.Fatalf("%s[%d] = %.9g, want %.9g ± %g", what, k, got[k], want[k], tolerance)
		}
	}
}

func wholeScore(fit *Fit, data *engine.Data) []float64 {
	_, whole := fit.Scores(data)
	return whole
}
