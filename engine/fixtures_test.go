package engine

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/gpna/gpna/engine/enginetest"
	"github.com/gpna/gpna/engine/internal/colset"
)

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantClose(t tester, name string, got, want, tolerance float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, tolerance, tolerance) {
		t.Fatalf("%s = %.12g, want %.12g", name, got, want)
	}
}

// recipe describes a random study. The first truth features of X carry the
// signal, and those of Z are noisy copies of them.
type recipe struct {
	family       Family
	n, p, truth  int
	rho          float64
	seed         uint64
	covariates   int
	weighted     bool
	missingShare float64
}

func (r recipe) data() *Data {
	random := rand.New(rand.NewPCG(r.seed, 7))
	draw := func(columns int) [][]float64 {
		m := make([][]float64, columns)
		for j := range m {
			m[j] = make([]float64, r.n)
			for i := range m[j] {
				m[j][i] = random.NormFloat64()
				if j > 0 {
					m[j][i] = r.rho*m[j-1][i] + math.Sqrt(1-r.rho*r.rho)*m[j][i]
				}
			}
		}
		return m
	}
	x, z := draw(r.p), draw(r.p)
	score := make([]float64, r.n)
	for j := range r.truth {
		for i := range score {
			z[j][i] = x[j][i] + 0.3*z[j][i]
			score[i] += x[j][i] * 1.5 / math.Sqrt(float64(r.truth))
		}
	}
	data := &Data{Outcome: drawOutcome(r.family, score, random)}
	for v, m := range [][][]float64{x, z} {
		for j, column := range m {
			for i := range column {
				column[i] = column[i]*(1+float64(j%3)) + float64(j%5)
				if random.Float64() < r.missingShare {
					column[i] = math.NaN()
				}
			}
		}
		data.Views[v] = must(NewMatrix(r.n, m))
	}
	if r.covariates > 0 {
		data.Covariates = must(NewMatrix(r.n, draw(r.covariates)))
	}
	for range r.n {
		if r.weighted {
			data.Weights = append(data.Weights, 0.5+2*random.Float64())
		}
	}
	return data
}

func drawOutcome(family Family, score []float64, random *rand.Rand) Outcome {
	o := Outcome{Family: family, Y: make([]float64, len(score))}
	for i, eta := range score {
		switch family {
		case Linear:
			o.Y[i] = 3 + eta + 0.5*random.NormFloat64()
		case Logistic:
			if i == 0 || i > 1 && random.Float64() < sigmoid(eta) {
				o.Y[i] = 1
			}
		case Poisson:
			o.Offset = append(o.Offset, random.Float64())
			for wait := random.ExpFloat64(); wait < math.Exp(eta/2+o.Offset[i]) || i == 0 && o.Y[0] == 0; wait += random.ExpFloat64() {
				o.Y[i]++
			}
		case Multinomial:
			chance := Softmax([]float64{eta, 0, -eta}, 3)
			draw := random.Float64()
			for o.Classes = 3; draw > chance[int(o.Y[i])]; o.Y[i]++ {
				draw -= chance[int(o.Y[i])]
			}
			if i < o.Classes {
				o.Y[i] = float64(i)
			}
		case Cox:
			o.Y[i] = math.Round(10 * random.ExpFloat64() / math.Exp(eta)) // rounding makes ties
			o.Event = append(o.Event, i == 0 || random.Float64() < 0.7)
		}
	}
	return o
}

// edited returns a copy of data in which one view's columns have been changed.
func edited(data *Data, v View, edit func(columns [][]float64)) *Data {
	columns := make([][]float64, data.Views[v].Cols())
	for j := range columns {
		columns[j] = slices.Clone(data.Views[v].Column(j))
	}
	edit(columns)
	changed := *data
	changed.Views[v] = must(NewMatrix(data.Samples(), columns))
	return &changed
}

// referenceCase is a case of any of the reference files.
type referenceCase struct {
	X, Z, Y, Response string
	Family            Family
	S1, S2            int
	Rows              []int
	XColumns          []int `json:"x_columns"`
	ZColumns          []int `json:"z_columns"`
	A, B, C, Ridge    float64
	Objective         float64
	Trace             []struct {
		Objective, Step, Tol float64
		Newton               bool
	}
	Selected [2][]struct {
		Index  int
		Scaled float64
	}
}

func referenceCases(t *testing.T, name string) []referenceCase {
	var file struct{ Cases []referenceCase }
	if err := json.Unmarshal(must(os.ReadFile(enginetest.Shared(t, "reference", name))), &file); err != nil {
		t.Fatal(err)
	}
	return file.Cases
}

var sharedTables = map[string][][]string{}

// sharedTable reads a reference CSV file. Those of one study all list the samples in the same order.
func sharedTable(t *testing.T, path string) [][]string {
	if sharedTables[path] == nil {
		file := must(os.Open(enginetest.Shared(t, "data", path)))
		defer file.Close()
		sharedTables[path] = must(csv.NewReader(file).ReadAll())
	}
	return sharedTables[path]
}

func (c referenceCase) data(t *testing.T) *Data {
	outcomes := sharedTable(t, c.Y)
	orAll := func(numbers []int, count int) []int {
		if numbers == nil {
			return colset.Sequence(count + 1)[1:]
		}
		return numbers
	}
	rows := orAll(c.Rows, len(outcomes)-1)
	column := func(table [][]string, j int) (values []float64) {
		for _, i := range rows {
			if table[i][0] != outcomes[i][0] {
				t.Fatalf("row %d is sample %s in one file and %s in another", i, table[i][0], outcomes[i][0])
			}
			values = append(values, must(strconv.ParseFloat(table[i][j], 64)))
		}
		return values
	}
	data := &Data{Outcome: Outcome{Family: c.Family, Y: column(outcomes, slices.Index(outcomes[0], c.Response))}}
	for v, path := range []string{c.X, c.Z} {
		table := sharedTable(t, path)
		var columns [][]float64
		for _, j := range orAll([][]int{c.XColumns, c.ZColumns}[v], len(table[0])-1) {
			columns = append(columns, column(table, j))
		}
		data.Views[v] = must(NewMatrix(len(rows), columns))
	}
	return data
}
