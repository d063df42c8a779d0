package engine

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// record is the study that testdata/record.R simulated, and R's answers.
type record map[string][]float64

func readRecord(t *testing.T) (r record) {
	if err := json.Unmarshal(must(os.ReadFile("testdata/r.json")), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r record) matrix(names ...string) *Matrix {
	var columns [][]float64
	for _, name := range names {
		columns = append(columns, r[name])
	}
	return must(NewMatrix(len(columns[0]), columns))
}

func (r record) equals(name string, value float64) (marks []bool) {
	for _, x := range r[name] {
		marks = append(marks, x == value)
	}
	return marks
}

func (r record) data(family Family) *Data {
	data := NewData([]*Matrix{r.matrix("a1", "a2"), r.matrix("b1", "b2"), r.matrix("c1")},
		Outcome{Family: family, Y: r[string(family)], Event: r.equals("event", 1), Classes: 4})
	data.Covariates, data.Weights = r.matrix("age"), r["weights"]
	return data
}

func wantAllClose(t *testing.T, name string, got, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", name, len(got), len(want))
	}
	for i := range want {
		wantClose(t, name, got[i], want[i], 1e-5)
	}
}

func TestTheJointLossAloneIsOneRegression(t *testing.T) {
	r := readRecord(t)
	for _, family := range AllFamilies() {
		data := r.data(family)
		fit := must(Solve(t.Context(), data, Settings{Joint: 1, Agreement: Fixed(0), Ridge: Fixed(0)}))
		got := fit.Blend().Apply(fit.ViewScores(data), data.Outcome.Columns())
		if family == Multinomial {
			got = Softmax(got, 4)
		}
		wantAllClose(t, string(family), got, r["merged "+string(family)])
		if fit.Stop != Converged || fit.Warnings != nil {
			t.Errorf("%s: %s, with warnings %q", family, fit.Stop, fit.Warnings)
		}
		scores := fit.ViewScores(data)
		for v, view := range fit.Predictors() {
			wantClose(t, "the covariate's effect", view.Covariates[0].Value, fit.View(X).Covariates[0].Value, 1e-10)
			wantClose(t, "the mean score", stat.Mean(scores[v][:90], data.Weights), stat.Mean(scores[X][:90], data.Weights), 1e-10)
		}
	}
}

func TestOneMultinomialViewEqualsR(t *testing.T) {
	r := readRecord(t)
	data := r.data(Multinomial)
	data.Views, data.More = [2]*Matrix{r.matrix("a1", "a2", "b1", "b2", "c1")}, nil
	fit := must(Solve(t.Context(), data, Settings{Ridge: Fixed(0)}))
	wantAllClose(t, "chance", Softmax(fit.ViewScores(data)[X], 4), r["merged multinomial"])
	for k := range fit.View(X).Selected {
		sum := 0.0
		for _, class := range fit.View(X).Classes {
			sum += class.Selected[k].Value
		}
		wantClose(t, "the sum over the classes", sum, 0, 1e-12)
	}
}

func TestEachIncompleteViewIsARegressionOnItsOwnSamples(t *testing.T) {
	r := readRecord(t)
	data := r.data(Linear)
	data.Absent, data.Outcome.Unknown = [][]bool{r.equals("has_a", 0), r.equals("has_b", 0), r.equals("has_c", 0)}, r.equals("known", 0)
	fit := must(Solve(t.Context(), data, Settings{Agreement: Fixed(0)}))
	for v, view := range fit.Predictors() {
		got := []float64{view.Intercept}
		for _, c := range slices.Concat(view.Selected, view.Covariates) {
			got = append(got, c.Value)
		}
		wantAllClose(t, View(v).String(), got, r["own "+"abc"[v:v+1]])

		weights := slices.Clone(data.Weights)
		for i := range weights {
			if !data.Has(View(v), i) || !data.informs(i, EachView(3)) {
				weights[i] = 0
			}
		}
		wantClose(t, "the scale", view.Selected[0].SD, stat.PopStdDev(data.View(View(v)).Column(0), weights), 1e-12)
	}
}

// For a linear outcome f is a sum of squares, which is written out here term by term.
func TestThreeLinearViewsEqualTheClosedForm(t *testing.T) {
	const joint, agreement = 0.4, 0.7
	r, a := readRecord(t), []float64{0.2, 1, 0.5}
	for _, incomplete := range []bool{false, true} {
		data := r.data(Linear)
		data.Covariates, data.Weights = nil, nil
		if incomplete {
			data.Absent, data.Outcome.Unknown = [][]bool{r.equals("has_a", 0), nil, r.equals("has_c", 0)}, r.equals("known", 0)
		}
		s, starts := Settings{Joint: joint, Agreement: Fixed(agreement)}, []int{0, 3, 6, 8}
		for v, weight := range a {
			s = s.WithView(View(v), ViewSettings{Weight: Fixed(weight)})
		}
		var rows, targets []float64
		samples := 0.0
		for i, y := range data.Outcome.Y {
			square := func(weight, target float64, multiples []float64) {
				row := make([]float64, 8)
				for v, multiple := range multiples {
					row[starts[v]] = multiple
					for j := range data.View(View(v)).Cols() {
						row[starts[v]+1+j] = multiple * data.View(View(v)).Column(j)[i]
					}
				}
				floats.Scale(math.Sqrt(weight), row)
				rows, targets = append(rows, row...), append(targets, math.Sqrt(weight)*target)
			}
			before, shares := len(targets), make([]float64, 3)
			for v := range a {
				if !data.Has(View(v), i) {
					continue
				}
				own := make([]float64, 3)
				own[v], shares[v] = 1, a[v]
				if data.Outcome.Known(i) {
					square((1-joint)*a[v], y, own)
				}
				for l := range v {
					if pair := slices.Clone(own); data.Has(View(l), i) {
						pair[l] = -1
						square(agreement/2, 0, pair)
					}
				}
			}
			if floats.Scale(1/floats.Sum(shares), shares); data.Outcome.Known(i) {
				square(joint*floats.Sum(a), y, shares)
			}
			if len(targets) > before {
				samples++
			}
		}
		design, target := mat.NewDense(len(targets), 8, rows), mat.NewVecDense(len(targets), targets)
		var want, fitted mat.VecDense
		if err := want.SolveVec(design, target); err != nil {
			t.Fatal(err)
		}
		fitted.MulVec(design, &want)
		fitted.SubVec(&fitted, target)

		fit := must(Solve(t.Context(), data, s))
		var got []float64
		for _, view := range fit.Predictors() {
			got = append(got, view.Intercept)
			for _, c := range view.Selected {
				got = append(got, c.Value)
			}
		}
		wantAllClose(t, "coefficient", got, want.RawVector().Data)
		wantClose(t, "f", fit.Objective, mat.Dot(&fitted, &fitted)/2/samples, 1e-10)
	}
}
