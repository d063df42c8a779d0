package engine

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// problem is f for one design and one set of settings.
//
// Once ctx is cancelled its methods return at once, with meaningless numbers.
// A solver checks ctx before it lets any of them out.
type problem struct {
	ctx context.Context
	*workspace
	design   *Design
	settings Settings
	family   *familyRules
	n        int

	loss [2]Loss
	// base is a constant score that the losses add to η, so that Refined starts from the best one.
	base float64
	// unit is the size of a typical residual.
	unit float64

	expandedAt *point // where the losses' Hessians stand

	// work counts multiplications, or their worth in time. It bounds a search as
	// a clock would, yet gives the same answer on every run.
	work, workAtYield int
}

// transcendentalCost is the work of one sample's exponential and logarithm.
const transcendentalCost = 100

func newProblem(ctx context.Context, d *Design, w *workspace, s Settings) *problem {
	if kind := basisKindOf(s); w.basis == nil || w.kind != kind {
		w.basis = newBasis(d, kind)
	}
	p := &problem{ctx: ctx, workspace: w, design: d, settings: s, family: d.outcome.Family.mustRules(), n: len(d.rows)}
	outcome := d.outcome
	outcome.Offset = make([]float64, p.n)
	copy(outcome.Offset, d.outcome.Offset)
	constant, unit := p.family.start(outcome, d.weights)
	p.unit = max(unit, 1/MaxMagnitude)
	if s.Solver == Refined && !s.NoIntercept {
		p.base = constant
		kernel.Axpy(outcome.Offset, constant, ones(p.n))
	}
	for _, v := range Views() {
		p.loss[v] = NewLoss(outcome, d.weights)
	}
	return p
}

// cancelled is asked in every loop of a solver, so it is also where others get a turn.
func (p *problem) cancelled() bool {
	const workPerTurn = 1 << 19
	if p.work-p.workAtYield < workPerTurn {
		return p.ctx.Err() != nil
	}
	p.workAtYield = p.work
	return parallel.Stopped(p.ctx)
}

func (p *problem) supportOf(columns [2][]int) support {
	return support{columns, [2][]*term{p.terms(X, columns[X]), p.terms(Z, columns[Z])}}
}

// eachView runs a job on both views of a support, side by side if that pays.
func (p *problem) eachView(s support, costPerSample int, job func(v View)) {
	cost := p.n * (s.size()/2 + costPerSample)
	p.work += 2 * cost
	parallel.Each(2, cost, func(v int) { job(View(v)) })
}

func (p *problem) lossCost() int {
	if p.family.quadratic {
		return 8
	}
	return transcendentalCost
}

func (p *problem) newPair() [2][]float64 {
	both := make([]float64, 2*p.n)
	return [2][]float64{both[:p.n], both[p.n:]}
}

// evaluate returns the point θ with its objective, which is +Inf where it overflows.
func (p *problem) evaluate(s support, theta []float64) *point {
	pt := &point{support: s, theta: theta, eta: p.newPair()}
	var own [2]float64
	p.eachView(s, p.lossCost(), func(v View) {
		s.combine(pt.eta[v], theta, v)
		penalty := 0.0
		for k, coefficient := range s.part(theta, v) {
			penalty += s.terms[v][k].penalty * coefficient * coefficient
		}
		own[v] = p.settings.Weight[v].Value*p.loss[v].Value(pt.eta[v])/float64(p.n) + p.settings.Ridge.Value/2*penalty
	})
	disagreement := 0.0
	for i, w := range p.design.weights {
		gap := pt.eta[X][i] - pt.eta[Z][i]
		disagreement += w * gap * gap
	}
	pt.objective = own[X] + own[Z] + p.settings.Agreement.Value/2*disagreement/float64(p.n)
	if math.IsNaN(pt.objective) {
		pt.objective = math.Inf(1)
	}
	return pt
}

// along returns the point θ + length·direction.
func (p *problem) along(pt *point, length float64, direction []float64) *point {
	theta := slices.Clone(pt.theta)
	kernel.Axpy(theta, length, direction)
	return p.evaluate(pt.support, theta)
}

// differentiate fills in a point's gradient, and makes it the point at which Hessians are taken.
func (p *problem) differentiate(pt *point) *point {
	if p.expandedAt == pt {
		return pt
	}
	p.expandedAt = pt
	if pt.gradient == nil {
		pt.residual, pt.gradient = p.newPair(), make([]float64, pt.size())
	}
	p.eachView(pt.support, p.lossCost(), func(v View) {
		p.loss[v].Gradient(pt.residual[v], pt.eta[v])
		p.pullBack(pt.support, v, pt.gradient, pt.residual[v], pt.eta, pt.theta)
	})
	return pt
}

// pullBack is the chain rule, which the gradient and the Hessian's products
// share. It turns ofLoss, one view's derivative of ℓ by η, into that of f, and
// stores the derivative of f by the view's coefficients in dst.
func (p *problem) pullBack(s support, v View, dst, ofLoss []float64, eta [2][]float64, theta []float64) {
	weight, agreement := p.settings.Weight[v].Value/float64(p.n), p.settings.Agreement.Value/float64(p.n)
	own, other := eta[v][:p.n], eta[v.Other()][:p.n]
	for i, w := range p.design.weights[:p.n] {
		ofLoss[i] = weight*ofLoss[i] + agreement*w*(own[i]-other[i])
	}
	p.onTerms(s, v, dst, ofLoss, theta)
}

// onTerms stores in dst the derivative of f by one view's coefficients, given that by its η.
func (p *problem) onTerms(s support, v View, dst, byEta, theta []float64) {
	dst, theta = s.part(dst, v), s.part(theta, v)
	for k, t := range s.terms[v] {
		dst[k] = kernel.Dot(t.values, byEta) + p.settings.Ridge.Value*t.penalty*theta[k]
	}
}
