package lab

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

// The square of the plane that is drawn, and in which a run may start.
const (
	PlaneLow  = -2.0
	PlaneHigh = 4.0
)

// Plane is a problem in two coefficients, of which one may be kept:
// f(θ) = (θ − θ̂)ᵀH(θ − θ̂)/2, where H has 1 on its diagonal and ρ off it.
type Plane struct {
	Problem
	Rho    float64
	Centre []float64 // θ̂, the minimum without a constraint
}

// NewPlane draws a plane whose worse minimum traps short steps, but not those of α = 1.
// On seed 1, and about half of the others, the first axis holds the lower minimum.
func NewPlane(seed uint64) Plane {
	for random := newRandom(seed); ; {
		rho, centre := random.between(0.3, 0.45), []float64{random.between(2.1, 2.4), random.between(0.85, 1.1)}
		if seed != 1 && random.IntN(2) == 0 {
			slices.Reverse(centre)
		}
		if p := planeAround(centre, rho); p.Escape(1-p.Best()) < 0.9 {
			return p
		}
	}
}

func planeAround(centre []float64, rho float64) Plane {
	// Two samples are enough: X/√2 is the Cholesky factor of H.
	columns := [][]float64{{math.Sqrt2, 0}, {math.Sqrt2 * rho, math.Sqrt2 * math.Sqrt(1-rho*rho)}}
	p := Problem{Columns: columns, Y: make([]float64, 2), Weight: 1}
	p.Y = p.Residual(centre)
	return Plane{p, rho, centre}
}

// Minimum returns the best point on an axis.
func (p Plane) Minimum(axis int) []float64 {
	theta := make([]float64, 2)
	theta[axis] = p.Centre[axis] + p.Rho*p.Centre[1-axis]
	return theta
}

// Best returns the axis that holds the global minimum.
func (p Plane) Best() int {
	if p.Loss(p.Minimum(0)) <= p.Loss(p.Minimum(1)) {
		return 0
	}
	return 1
}

// Escape returns the largest α for which an axis's minimum is α-stationary: |θ| over the other axis's |∇f|.
func (p Plane) Escape(axis int) float64 {
	theta := p.Minimum(axis)
	return math.Abs(theta[axis] / p.Gradient(theta)[1-axis])
}

// Contour returns points around the ellipse on which f has a value.
func (p Plane) Contour(f float64) (x, y []float64) {
	const points = 96
	// H has the eigenvalue 1 + ρ along (1, 1), and 1 − ρ along (1, −1).
	short, long := math.Sqrt(f/(1+p.Rho)), math.Sqrt(f/(1-p.Rho))
	for k := range points + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / points)
		x, y = append(x, p.Centre[0]+short*cos+long*sin), append(y, p.Centre[1]+short*cos-long*sin)
	}
	return x, y
}

// Rule is how to move in a plane.
type Rule struct {
	Method Method  // Paper or Plain
	Alpha  float64 // α₀ for Paper, and the fixed step otherwise
	// Radius, if above 0, puts the ℓ₁ ball in place of the axes. The steps are then plain ones.
	Radius float64
}

// MoveKind is a part of an iteration.
type MoveKind int

// The kinds of move.
const (
	GradientMove MoveKind = iota
	ProjectionMove
	NewtonMove
)

// Move is one straight piece of a run.
type Move struct {
	Kind      MoveKind
	Iteration int
	Alpha     float64
	From, To  []float64
}

// route gathers the moves of a run.
type route struct {
	Plane
	at         []float64
	moves      []Move
	iterations int
}

func (r *route) move(kind MoveKind, alpha float64, to []float64) {
	r.moves, r.at = append(r.moves, Move{kind, r.iterations, alpha, r.at, to}), to
}

// iterate adds a gradient step and its projection.
func (r *route) iterate(alpha float64, project func([]float64) []float64) {
	r.iterations++
	r.move(GradientMove, alpha, r.Downhill(r.at, alpha))
	r.move(ProjectionMove, alpha, project(r.at))
}

// Run returns the moves from a start to where the rule stops.
func (p Plane) Run(ctx context.Context, start []float64, rule Rule) ([]Move, error) {
	d, err := p.Design(ctx)
	if err != nil {
		return nil, err
	}
	return p.run(ctx, engine.NewFitter(d), start, rule)
}

func (p Plane) run(ctx context.Context, fitter *engine.Fitter, start []float64, rule Rule) ([]Move, error) {
	const still = 1e-3 // a move that is too short to see
	r := &route{Plane: p, at: start}
	project := func(v []float64) []float64 { return Hard(v, 1) }
	if rule.Radius > 0 {
		project = func(v []float64) []float64 { return ontoBall(v, rule.Radius) }
	}
	// The start may be outside the set, so its first step cannot be asked to lower f.
	r.iterate(rule.Alpha, project)
	if rule.Radius > 0 || rule.Method == Plain {
		for before := start; floats.Distance(before, r.at, 2) > still*rule.Alpha && r.iterations < plainIterations; {
			before = r.at
			r.iterate(rule.Alpha, project)
		}
		return r.moves, nil
	}

	// The engine fixes α₀ at 1, but a step of 1 on α₀·f is a step of α₀ on f.
	scaled := p.Problem
	scaled.Weight *= rule.Alpha
	from := &engine.Fit{}
	from.SetPredictors(predictors(r.at))
	_, err := fitter.Fit(ctx, scaled.Settings(1), engine.Options{Start: from, Explain: func(step engine.Step) {
		point := PointOf(step, 2)
		r.iterate(step.Alpha*rule.Alpha, func([]float64) []float64 { return point.Projected })
		if step.Newton.Accepted {
			r.move(NewtonMove, 0, point.After)
		}
	}})
	return r.moves, err
}

// Axis returns the axis nearest to a point.
func Axis(theta []float64) int { return engine.Largest(theta, 1)[0] }

// basinSide is the number of starts along each side of the square, which is every 0.1.
const basinSide = 61

// Basins has the axis on which a run ends, for a grid of starts.
type Basins [basinSide][basinSide]int8

// Basins runs a rule, without the ball, from every start of the grid.
func (p Plane) Basins(ctx context.Context, rule Rule) (*Basins, error) {
	d, err := p.Design(ctx)
	if err != nil {
		return nil, err
	}
	b, fitter := &Basins{}, engine.NewFitter(d)
	places := floats.Span(make([]float64, basinSide), PlaneLow, PlaneHigh)
	for i, x := range places {
		for j, y := range places {
			moves, err := p.run(ctx, fitter, []float64{x, y}, rule)
			if err != nil {
				return nil, err
			}
			b[i][j] = int8(Axis(moves[len(moves)-1].To))
		}
	}
	return b, ctx.Err()
}

// At returns the axis that the nearest start of the grid ends on.
func (b *Basins) At(x, y float64) int {
	place := func(value float64) int {
		return int(math.Round((basinSide - 1) * max(min((value-PlaneLow)/(PlaneHigh-PlaneLow), 1), 0)))
	}
	return int(b[place(x)][place(y)])
}

// Share returns the share of the starts that end on an axis.
func (b *Basins) Share(axis int) float64 {
	count := 0
	for _, column := range b {
		for _, end := range column {
			if int(end) == axis {
				count++
			}
		}
	}
	return float64(count) / (basinSide * basinSide)
}
