package baseline

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
)

// lasso is collaborative regression (Gross and Tibshirani, 2015), the paper's
// SCoRe baseline. With u = Xθ₁ and v = Zθ₂, it minimises
//
//	[a‖y − u‖² + b‖y − v‖² + c‖u − v‖²]/2n + λ₁‖θ₁‖₁ + λ₂‖θ₂‖₁
//
// by coordinate descent. Free and pinned columns are not penalised.
type lasso struct {
	*columns
	y         []float64
	weight    [2]float64 // a and b
	agreement float64    // c
	// threshold bounds the fall in the objective that ends the sweeps.
	threshold float64
	sweeps    int

	// active has the coordinates that have ever been wanted.
	active   [2][]coordinate
	isActive []bool
	score    [2][]float64 // u and v
	// pull is minus the gradient of the squares, for each feature, as of the last pass.
	pull []float64
}

type coordinate struct {
	index     int
	column    []float64
	curvature float64
	penalised bool
	value     float64
}

const (
	pathLength = 100
	maxSweeps  = 100_000 // over the whole path
)

// fitLasso follows the path λᵥ = ρ·(the least λᵥ that keeps θᵥ at 0), and
// returns its last fit with at most s₁ + s₂ features. An iteration is one ρ.
func fitLasso(ctx context.Context, a *columns, s engine.Settings, record func(loss float64)) (*Fit, error) {
	l := newLasso(a, s)
	greatest, err := l.start(ctx)
	if err != nil {
		return nil, err
	}
	blend := (&engine.Fit{Settings: s}).Blend()
	whole := func(halves [2][]float64, _ *engine.Data) []float64 {
		return fromTarget(a.outcome.Family, blend.Apply(halves[:], 1))
	}
	fit := &Fit{Stop: engine.Converged, whole: whole}
	for k, rho := range penaltyPath(a.rows(), a.features()) {
		if k > 0 {
			if err := l.solve(ctx, [2]float64{rho * greatest[engine.X], rho * greatest[engine.Z]}); err != nil {
				return nil, err
			}
		}
		if l.sweeps >= maxSweeps {
			fit.Stop = engine.IterationLimit
			break
		}
		views := l.viewFits()
		if len(views[engine.X].Selected)+len(views[engine.Z].Selected) > s.Size[engine.X]+s.Size[engine.Z] {
			break
		}
		fit.Views = views
		record(a.loss.Value(whole(l.score, nil)))
	}
	return fit, nil
}

// penaltyPath is glmnet's grid of ρ.
func penaltyPath(samples, features int) []float64 {
	least := 0.01
	if samples >= features {
		least = 1e-4
	}
	return floats.LogSpan(make([]float64, pathLength), 1, least)
}

// toTarget codes classes as ±1, so that a score's sign is its class.
func toTarget(o engine.Outcome) []float64 {
	y := slices.Clone(o.Y)
	if o.Family == engine.Logistic {
		floats.Scale(2, y)
		floats.AddConst(-1, y)
	}
	return y
}

// fromTarget overwrites estimates of ±1 with log odds. Least squares can
// overshoot, so the probability that it implies is kept within 1% of certainty.
func fromTarget(family engine.Family, score []float64) []float64 {
	const surest = 2*0.99 - 1
	if family == engine.Logistic {
		for i, t := range score {
			score[i] = 2 * math.Atanh(max(-surest, min(t, surest)))
		}
	}
	return score
}

func newLasso(a *columns, s engine.Settings) *lasso {
	l := &lasso{
		columns:   a,
		y:         toTarget(a.outcome),
		agreement: s.Agreement.Value,
		isActive:  make([]bool, a.count()),
		pull:      make([]float64, a.features()),
	}
	for _, v := range engine.EachView(2) {
		l.weight[v] = s.Weight[v].Value
		l.score[v] = make([]float64, a.rows())
		for _, j := range a.free {
			l.activate(v, j, false)
		}
		for _, j := range s.Pinned[v] {
			l.activate(v, a.first[v]+j, false)
		}
	}
	centre := 0.0
	if a.intercept {
		centre = kernel.Dot(l.y, a.weights)
	}
	l.threshold = 1e-7 * (l.weight[engine.X] + l.weight[engine.Z]) * kernel.Summarise(l.y, centre, a.weights).Squares
	return l
}

func (l *lasso) activate(v engine.View, j int, penalised bool) {
	column := l.column(j)
	curvature := (l.weight[v] + l.agreement) * kernel.Summarise(column, 0, l.weights).Squares
	l.active[v] = append(l.active[v], coordinate{index: j, column: column, curvature: curvature, penalised: penalised})
	l.isActive[j] = true
}

// start fits the unpenalised columns, and returns the least penalties that keep the rest out.
func (l *lasso) start(ctx context.Context) (greatest [2]float64, err error) {
	if err := l.settle(ctx, greatest); err != nil {
		return greatest, err
	}
	for _, v := range engine.EachView(2) {
		for j := l.first[v]; j < l.first[v+1]; j++ {
			if !l.isActive[j] {
				greatest[v] = max(greatest[v], math.Abs(l.pull[j]))
			}
		}
	}
	return greatest, nil
}

// solve moves to the minimiser for new penalties. It sweeps only the active
// coordinates, and ends when a pass over all the features finds no other to add.
func (l *lasso) solve(ctx context.Context, penalty [2]float64) error {
	l.admit(penalty)
	for {
		if err := l.settle(ctx, penalty); err != nil || !l.admit(penalty) {
			return err
		}
	}
}

// admit activates the features whose pull exceeds their penalty, and reports whether there were any.
func (l *lasso) admit(penalty [2]float64) (found bool) {
	for _, v := range engine.EachView(2) {
		for j := l.first[v]; j < l.first[v+1]; j++ {
			if !l.isActive[j] && math.Abs(l.pull[j]) > penalty[v] {
				l.activate(v, j, true)
				found = true
			}
		}
	}
	return found
}

// settle sweeps the active coordinates until they rest, then updates pull.
func (l *lasso) settle(ctx context.Context, penalty [2]float64) error {
	for ; l.sweeps < maxSweeps && ctx.Err() == nil; l.sweeps++ {
		if max(l.sweep(engine.X, penalty[engine.X]), l.sweep(engine.Z, penalty[engine.Z])) <= l.threshold {
			break
		}
	}
	return l.mulTrans(ctx, l.pull, [2][]float64{l.residual(engine.X), l.residual(engine.Z)})
}

// residual returns [a(y − u) + c(v − u)]/n for X, and its mirror image for Z.
func (l *lasso) residual(v engine.View) []float64 {
	r := make([]float64, l.rows())
	for i, own := range l.score[v] {
		r[i] = l.weights[i] * (l.weight[v]*(l.y[i]-own) + l.agreement*(l.score[1-v][i]-own))
	}
	return r
}

// sweep minimises over each of a view's coordinates in turn, and returns the
// greatest curvature·change².
func (l *lasso) sweep(v engine.View, penalty float64) (greatest float64) {
	r, weighted := l.residual(v), make([]float64, l.rows())
	for k := range l.active[v] {
		c := &l.active[v][k]
		if c.curvature == 0 {
			continue
		}
		target := c.curvature*c.value + kernel.Dot(c.column, r)
		if c.penalised {
			target = math.Copysign(max(math.Abs(target)-penalty, 0), target)
		}
		value := target / c.curvature
		if change := value - c.value; change != 0 {
			c.value = value
			kernel.Axpy(l.score[v], change, c.column)
			kernel.Axpy(r, -change*(l.weight[v]+l.agreement), floats.MulTo(weighted, l.weights, c.column))
			greatest = max(greatest, c.curvature*change*change)
		}
	}
	return greatest
}

func (l *lasso) viewFits() (views [2]engine.ViewFit) {
	for _, v := range engine.EachView(2) {
		var indices []int
		var values []float64
		for _, c := range slices.SortedFunc(slices.Values(l.active[v]), func(c, d coordinate) int { return c.index - d.index }) {
			if c.value != 0 || !c.penalised {
				indices, values = append(indices, c.index), append(values, c.value)
			}
		}
		views[v] = l.viewFit(indices, values)
	}
	return views
}
