package validate

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/vec"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// record is the study that testdata/record.R simulated, and R's coefficients.
type record map[string][]float64

func readRecord(t *testing.T) (r record) {
	if err := json.Unmarshal(must(os.ReadFile("testdata/r.json")), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r record) matrix(names ...string) *engine.Matrix {
	var columns [][]float64
	for _, name := range names {
		columns = append(columns, r[name])
	}
	return must(engine.NewMatrix(len(columns[0]), columns))
}

// data has covariates, weights and an offset if its kind is "adjusted".
func (r record) data(family engine.Family, kind string) *engine.Data {
	data := &engine.Data{
		Views:   [2]*engine.Matrix{r.matrix("x1", "x2", "x3"), r.matrix("z1", "z2")},
		Outcome: engine.Outcome{Family: family, Y: r[string(family)]},
	}
	for _, event := range r["event"] {
		data.Outcome.Event = append(data.Outcome.Event, event == 1)
	}
	if kind == "adjusted" {
		data.Covariates, data.Weights, data.Outcome.Offset = r.matrix("age", "sex"), r["weights"], r["offset"]
	}
	return data
}

// With c = 0, λ = 0 and every feature in, each view is R's lm, glm or coxph.
func TestEachViewEqualsR(t *testing.T) {
	r := readRecord(t)
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		for _, kind := range []string{"plain", "adjusted"} {
			for _, scale := range []engine.Scale{engine.ScaleStandard, engine.ScaleMinMax, engine.ScaleNone} {
				s := engine.Settings{Size: [2]int{3, 2}, Agreement: engine.Fixed(0), Ridge: engine.Fixed(0), Scale: scale}
				fit := must(engine.Solve(t.Context(), r.data(family, kind), s))
				for _, v := range engine.EachView(2) {
					var got []float64
					if family.HasIntercept() {
						got = append(got, fit.Views[v].Intercept)
					}
					for _, coefficients := range [][]engine.Coefficient{fit.Views[v].Selected, fit.Views[v].Covariates} {
						for _, c := range coefficients {
							got = append(got, c.Value)
						}
					}
					key := fmt.Sprint(family, " ", kind, " ", v)
					if len(got) != len(r[key]) {
						t.Fatalf("%s: %d coefficients, want %d", key, len(got), len(r[key]))
					}
					for j, want := range r[key] {
						near(t, fmt.Sprintf("%s, scale %s: coefficient %d", key, scale, j), got[j], want, 1e-5)
					}
				}
			}
		}
	})
}

func TestBaselineEqualsR(t *testing.T) {
	r := readRecord(t)
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		data, beta := r.data(family, "adjusted"), r[string(family)+" adjusted baseline"]
		got := calibrate.FitBaseline(data, newPool(data, nil, nil).rows, family.HasIntercept()).Score(data)
		want := make([]float64, len(got))
		for i := range want {
			want[i] = beta[len(beta)-2]*r["age"][i] + beta[len(beta)-1]*r["sex"][i]
		}
		intercept := -vec.Mean(want, data.Weights)
		if family.HasIntercept() {
			intercept = beta[0]
		}
		for i := range want {
			near(t, "score", got[i], intercept+want[i], 1e-4)
		}
	})
}
