// Package lab poses the small problems of the lessons and the worksheet, and
// runs the solvers on them. It draws nothing.
package lab

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/engine"
)

// Problem is least squares on one view, with no intercept and no scaling, so that
// its numbers can be checked by hand: f(θ) = Weight·‖Xθ − y‖²/2n.
type Problem struct {
	Columns [][]float64
	Y       []float64
	Weight  float64
	Truth   []int // the columns that made y, or nil
}

// Residual returns Xθ − y.
func (p Problem) Residual(theta []float64) []float64 {
	r := floats.ScaleTo(make([]float64, len(p.Y)), -1, p.Y)
	for j, value := range theta {
		floats.AddScaled(r, value, p.Columns[j])
	}
	return r
}

// Loss returns f(θ).
func (p Problem) Loss(theta []float64) float64 {
	r := p.Residual(theta)
	return p.Weight * floats.Dot(r, r) / float64(2*len(r))
}

// Gradient returns ∇f(θ) = Weight·Xᵀ(Xθ − y)/n.
func (p Problem) Gradient(theta []float64) []float64 {
	r, gradient := p.Residual(theta), make([]float64, len(p.Columns))
	for j, column := range p.Columns {
		gradient[j] = p.Weight * floats.Dot(column, r) / float64(len(r))
	}
	return gradient
}

// Downhill returns θ − α∇f(θ).
func (p Problem) Downhill(theta []float64, alpha float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(theta)), theta, -alpha, p.Gradient(theta))
}

// Design prepares the problem for the engine.
func (p Problem) Design(ctx context.Context) (*engine.Design, error) {
	return design(ctx, engine.Outcome{Family: engine.Linear, Y: p.Y}, p.Columns)
}

// Settings pose the problem to Algorithm 1, with at most s features.
func (p Problem) Settings(s int) engine.Settings {
	settings := engine.Settings{Agreement: engine.Fixed(0), Scale: engine.ScaleNone, NoIntercept: true, Solver: engine.Paper}
	return settings.WithView(engine.X, engine.ViewSettings{Size: s, Weight: engine.Fixed(p.Weight)})
}

// Nearest is the problem f(θ) = ‖θ − v‖²/2, whose answer is v, hard thresholded. Not every entry may be 0.
func Nearest(v []float64) Problem {
	// A last sample of zeros changes nothing, but keeps y from being constant, which the engine refuses.
	p := Problem{Y: append(slices.Clone(v), 0), Weight: float64(len(v) + 1)}
	for j := range v {
		p.Columns = append(p.Columns, make([]float64, len(p.Y)))
		p.Columns[j][j] = 1
	}
	return p
}

// TinySize is the number of true features in a Tiny problem.
const TinySize = 2

// Tiny returns four samples of five features, all small whole numbers, with y = Xθ for a θ of TinySize entries.
// It suits work by hand: that θ is the only exact one, and Algorithm 1 starts with no tie, has to halve α, and soon ends.
func Tiny(ctx context.Context, seed uint64) (Problem, error) {
	const samples, features, mostIterations = 4, 5, 5
	for random := newRandom(seed); ; {
		p := Problem{Y: make([]float64, samples), Weight: 1, Truth: random.Perm(features)[:TinySize]}
		for range features {
			p.Columns = append(p.Columns, random.whole(samples, -1, 2))
		}
		for _, j := range p.Truth {
			floats.AddScaled(p.Y, random.sign()*float64(1+random.IntN(3)), p.Columns[j])
		}
		if !p.wellPosed() {
			continue
		}
		trace, err := p.Solve(ctx, Paper, TinySize)
		if err != nil || len(trace.Steps) <= mostIterations && len(trace.Steps[0].Trials) > 1 {
			return p, err
		}
	}
}

// wellPosed reports that nothing is constant, no two slopes at θ = 0 tie, and any n features are
// independent. Then no two vectors of n/2 entries can both fit y exactly.
func (p Problem) wellPosed() bool {
	constant := func(values []float64) bool { return slices.Min(values) == slices.Max(values) }
	n, slopes := len(p.Y), p.Gradient(nil)
	for j, slope := range slopes {
		if slices.Contains(slopes[:j], slope) || slices.Contains(slopes[:j], -slope) {
			return false
		}
	}
	for _, some := range combin.Combinations(len(p.Columns), n) {
		if math.Abs(mat.Det(mat.NewDense(n, n, slices.Concat(engine.Pick(p.Columns, some)...)))) < 0.5 { // a whole number
			return false
		}
	}
	return !constant(p.Y) && !slices.ContainsFunc(p.Columns, constant)
}

// Regression returns a problem in which s of the features make y, and neighbouring features correlate at ρ.
// The true coefficients have either sign, and sizes from 1 to 2.
func Regression(seed uint64, samples, features, s int, rho, noise float64) Problem {
	random := newRandom(seed)
	p := Problem{Y: random.normal(samples, noise), Weight: 1, Truth: random.Perm(features)[:s]}
	slices.Sort(p.Truth)
	p.Columns = [][]float64{random.normal(samples, 1)}
	for j := range features - 1 {
		p.Columns = append(p.Columns, random.like(p.Columns[j], rho))
	}
	for _, j := range p.Truth {
		floats.AddScaled(p.Y, random.sign()*(1+random.Float64()), p.Columns[j])
	}
	return p
}

func data(outcome engine.Outcome, views ...[][]float64) (*engine.Data, error) {
	matrices := make([]*engine.Matrix, len(views))
	for v, columns := range views {
		var err error
		if matrices[v], err = engine.NewMatrix(len(outcome.Y), columns); err != nil {
			return nil, err
		}
	}
	return engine.NewData(matrices, outcome), nil
}

func design(ctx context.Context, outcome engine.Outcome, views ...[][]float64) (*engine.Design, error) {
	d, err := data(outcome, views...)
	if err != nil {
		return nil, err
	}
	return engine.NewDesign(ctx, d)
}

// Dense returns a view's coefficients in the data's units, with 0 for those not selected.
func Dense(view engine.ViewFit, features int) []float64 {
	values := make([]float64, features)
	for _, c := range view.Selected {
		values[c.Column] = c.Value
	}
	return values
}

// Support returns the places of the entries that are not 0.
func Support(theta []float64) (columns []int) {
	for j, value := range theta {
		if value != 0 {
			columns = append(columns, j)
		}
	}
	return columns
}

// predictors is θ as the engine takes a start.
func predictors(theta []float64) []engine.ViewFit {
	view := engine.ViewFit{Next: -1}
	for _, j := range Support(theta) {
		view.Selected = append(view.Selected, engine.Coefficient{Column: j, Value: theta[j], Scaled: theta[j]})
	}
	return []engine.ViewFit{view}
}

type random struct{ *rand.Rand }

func newRandom(seed uint64) random { return random{rand.New(rand.NewPCG(seed, 0x9e3779b97f4a7c15))} }

func (r random) sign() float64 { return float64(2*r.IntN(2) - 1) }

func (r random) between(low, high float64) float64 { return low + (high-low)*r.Float64() }

func (r random) whole(count, low, high int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = float64(low + r.IntN(high-low+1))
	}
	return values
}

func (r random) normal(count int, sd float64) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = sd * r.NormFloat64()
	}
	return values
}

// like returns a standard normal column that has the given correlation with another.
func (r random) like(other []float64, correlation float64) []float64 {
	column := r.normal(len(other), math.Sqrt(1-correlation*correlation))
	floats.AddScaled(column, correlation, other)
	return column
}
