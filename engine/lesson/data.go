package lesson

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// source draws columns of one length.
type source struct {
	*rand.Rand
	samples int
}

func newSource(seed uint64, samples int) source {
	return source{rand.New(rand.NewPCG(seed, uint64(samples))), samples}
}

// normal returns a column of standard normal values.
func (s source) normal() []float64 {
	column := make([]float64, s.samples)
	for i := range column {
		column[i] = s.NormFloat64()
	}
	return column
}

func (s source) independent(count int) [][]float64 {
	columns := make([][]float64, count)
	for j := range columns {
		columns[j] = s.normal()
	}
	return columns
}

// like returns a standard normal column that has the given correlation with another.
func (s source) like(other []float64, correlation float64) []float64 {
	column := s.normal()
	floats.Scale(math.Sqrt(1-correlation*correlation), column)
	floats.AddScaled(column, correlation, other)
	return column
}

// response returns the sum of θⱼ times column j, plus normal noise.
func (s source) response(columns [][]float64, theta []float64, noise float64) []float64 {
	y := s.normal()
	floats.Scale(noise, y)
	for j, value := range theta {
		floats.AddScaled(y, value, columns[j])
	}
	return y
}

// study is a problem's columns, before the engine has seen them.
type study struct {
	views  [2][][]float64
	y      []float64
	family engine.Family
}

func (s study) data() (*engine.Data, error) {
	data := &engine.Data{Outcome: engine.Outcome{Family: s.family, Y: s.y}}
	for _, v := range engine.EachView(2) {
		var err error
		if data.Views[v], err = engine.NewMatrix(len(s.y), s.views[v]); err != nil {
			return nil, err
		}
	}
	return data, nil
}

func (s study) design(ctx context.Context) (*engine.Design, error) {
	data, err := s.data()
	if err != nil {
		return nil, err
	}
	return engine.NewDesign(ctx, data)
}

// heldOutSamples is enough for a held-out error to be within about 2% of the true one.
const heldOutSamples = 2000

// drawTwice returns a study to fit, and a large one of the same kind to judge the fit on.
func drawTwice(ctx context.Context, seed uint64, samples int, draw func(source) study) (*engine.Design, *engine.Data, error) {
	design, err := draw(newSource(seed, samples)).design(ctx)
	if err != nil {
		return nil, nil, err
	}
	heldOut, err := draw(newSource(seed, heldOutSamples)).data()
	return design, heldOut, err
}

// dense returns a view's coefficients in the data's units, with 0 for those not selected.
func dense(view engine.ViewFit, features int) []float64 {
	values := make([]float64, features)
	for _, c := range view.Selected {
		values[c.Column] = c.Value
	}
	return values
}

func both[T any](value T) [2]T { return [2]T{value, value} }

// predict returns a linear fit's combined prediction.
func predict(fit *engine.Fit, data *engine.Data) []float64 {
	return fit.Blend().Apply(fit.ViewScores(data), 1)
}
