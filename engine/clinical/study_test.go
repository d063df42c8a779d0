package clinical_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/validate"
)

// population has a covariate and three kinds of view: X and Z each have two
// features with an effect, unless that is 0, and any further view is noise.
type population struct {
	family          engine.Family
	views, features int
	effects         [2]float64
	covariate       float64 // its effect; 0 leaves it out
	groupSize       int     // samples that share half of their variance; 0 means 1
}

func (p population) draw(seed uint64, n int) (data *engine.Data, groups []string) {
	random := rand.New(rand.NewPCG(seed, 16))
	column := func() []float64 {
		values, shared := make([]float64, n), 0.0
		for i := range values {
			if values[i] = random.NormFloat64(); p.groupSize > 1 {
				if i%p.groupSize == 0 {
					shared = random.NormFloat64()
				}
				values[i] = (values[i] + shared) / math.Sqrt2
			}
		}
		return values
	}
	eta := make([]float64, n)
	matrix := func(features int, effects ...float64) *engine.Matrix {
		columns := make([][]float64, features)
		for j := range columns {
			columns[j] = column()
		}
		for j, effect := range effects {
			for i := range eta {
				eta[i] += effect * columns[j][i]
			}
		}
		m, _ := engine.NewMatrix(n, columns)
		return m
	}
	var views []*engine.Matrix
	for v := range p.views {
		effect := append(p.effects[:], make([]float64, p.views)...)[v]
		views = append(views, matrix(p.features, effect, -effect))
	}
	data = engine.NewData(views, engine.Outcome{Family: p.family, Y: make([]float64, n)})
	if p.covariate != 0 {
		data.Covariates = matrix(1, p.covariate)
	}
	o := &data.Outcome
	for i, noise := range column() {
		uniform := (1 + math.Erf(noise/math.Sqrt2)) / 2
		switch logistic := math.Log(uniform / (1 - uniform)); p.family {
		case engine.Linear:
			o.Y[i] = eta[i] + 1.5*noise
		case engine.Logistic:
			o.Y[i] = math.Max(0, math.Copysign(1, eta[i]+logistic-0.5))
		case engine.Multinomial:
			o.Y[i], o.Classes = math.Floor(min(max((eta[i]+logistic+3)/2, 0), 2)), 3
		case engine.Poisson:
			mean := math.Exp(0.5 + eta[i]/2)
			for chance := math.Exp(-mean); uniform > chance && chance > 0; chance *= mean / o.Y[i] {
				uniform, o.Y[i] = uniform-chance, o.Y[i]+1
			}
		case engine.Cox:
			failure, censoring := -10*math.Log(uniform)*math.Exp(-eta[i]/1.5), 30*random.Float64()
			o.Y[i], o.Event = min(failure, censoring), append(o.Event, failure <= censoring)
		}
		if p.groupSize > 1 {
			groups = append(groups, strconv.Itoa(i/p.groupSize))
		}
	}
	return data, groups
}

func sized(views, size int) (s engine.Settings) {
	for _, v := range engine.EachView(views) {
		s = s.WithSize(v, size)
	}
	return s
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func crossValidate(t testing.TB, data *engine.Data, s engine.Settings, scheme validate.Scheme) clinical.Validation {
	folds := must(validate.NewFolds(t.Context(), must(engine.NewDesign(t.Context(), data)), scheme))
	return clinical.Validation{Data: data, Result: must(folds.CrossValidate(t.Context(), s, validate.Options{}))}
}

func scoreOf(fit *engine.Fit, data *engine.Data) []float64 {
	return fit.Blend().Apply(fit.ViewScores(data), data.Outcome.Columns())
}
