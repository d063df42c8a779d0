package engine

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// problem is f for one design and one set of settings. It holds only the views
// that are not left out, and numbers them by their place in that list.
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
	scoreShape

	views    []posedView
	sizes    []int // s, by view
	budget   int   // the most features in all the views together, or 0 for no such limit
	coupling *coupling
	// constant is the best score with no features, for each of its columns. With
	// fromConstant, the losses add it to η, so that Refined starts from there.
	constant     []float64
	fromConstant bool
	// unit is the size of a typical residual.
	unit float64

	expandedAt    *point            // where the losses' Hessians stand
	curvature     []float64         // typicalCurvature there, once it has been asked for
	change, image [][]float64       // scratch space for hessianTimes
	ownValues     [MaxViews]float64 // and for evaluate
	boundedAt     [MaxViews]boundsSource
	borrowers     []*point // of lendScores

	// work counts multiplications, or their worth in time. It bounds a search as
	// a clock would, yet gives the same answer on every run. A quicker way to
	// do the same step must count the same, or searches end on other supports, some worse.
	work, workAtYield int
}

// posedView is a view that the problem uses.
type posedView struct {
	id View
	*viewBasis
	ViewSettings
}

// transcendentalCost is the work of one sample's exponential and logarithm.
const transcendentalCost = 100

// listingCost is the worth in multiplications of ranking one feature, or of looking it up.
const listingCost = 100

func newProblem(ctx context.Context, d *Design, w *workspace, s Settings, teacher *Teacher) *problem {
	if kind := basisKindOf(s); w.basis == nil || w.basis.kind != kind {
		w.basis = newBasis(d, kind)
	}
	p := &problem{ctx: ctx, workspace: w, design: d, settings: s, family: d.outcome.Family.mustRules(), n: len(d.rows), scoreShape: shapeOf(d.outcome)}
	used := s.usedViews()
	for _, v := range used {
		p.views, p.sizes = append(p.views, posedView{v, w.basis.views[v], s.View(v)}), append(p.sizes, s.View(v).Size)
	}
	outcome := d.outcome
	outcome.Offset = make([]float64, p.n*p.columns)
	copy(outcome.Offset, d.outcome.Offset)
	p.constant, p.unit = p.family.start(outcome, outcome.knownWeights(d.weights))
	p.unit = max(p.unit, 1/MaxMagnitude)
	if p.fromConstant = s.Solver == Refined && !s.NoIntercept; p.fromConstant {
		for i := range outcome.Offset {
			outcome.Offset[i] += p.constant[i/p.n]
		}
	}
	w.losses.takeBack()
	p.coupling = newCoupling(d, s, used, p.width, func(weights []float64) Loss {
		loss := w.losses.lend(outcome, weights, p.fromConstant)
		if teacher != nil {
			loss = p.teach(teacher, loss, weights)
		}
		if p.columns > 1 {
			return newContrastLoss(loss, p.n, p.columns)
		}
		return loss
	})
	if teacher != nil { // every sample enters its term
		p.coupling.samples = float64(p.n)
	}
	return p
}

// base returns what the losses add to each column of the score.
func (p *problem) base() []float64 {
	if p.fromConstant {
		return slices.Clone(p.constant)
	}
	return make([]float64, p.columns)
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

func (p *problem) supportOf(columns [][]int) support { return p.supportNear(support{}, columns) }

// supportNear is supportOf. It shares the terms of any view that has the same columns in another support.
func (p *problem) supportNear(other support, columns [][]int) support {
	if other.hasColumns(columns) {
		return other
	}
	s := support{columns: columns, terms: make([][]*term, len(columns)), values: make([][][]float64, len(columns)), width: p.width}
	parallel.Each(len(p.views), listingCost*len(columns[0]), func(v int) {
		if other.columns != nil && slices.Equal(other.columns[v], columns[v]) {
			s.terms[v], s.values[v] = other.terms[v], other.values[v]
			return
		}
		s.terms[v] = p.views[v].terms(columns[v], p.basis.free)
		s.values[v] = make([][]float64, len(s.terms[v]))
		for k, t := range s.terms[v] {
			s.values[v][k] = t.values
		}
	})
	return s
}

// eachView runs a job on every view of a support, side by side if that pays.
func (p *problem) eachView(s support, costPerSample int, job func(v int)) {
	cost := p.n * (s.size()/len(p.views) + costPerSample*p.width)
	p.work += len(p.views) * cost
	parallel.Each(len(p.views), cost, job)
}

func (p *problem) lossCost() int {
	if p.family.quadratic {
		return 8
	}
	return transcendentalCost
}

// evaluate returns the point θ with its objective, which is +Inf where it overflows.
func (p *problem) evaluate(s support, theta []float64) *point {
	pt := &point{support: s, theta: theta, eta: p.lendScores()}
	p.borrowers = append(p.borrowers, pt)
	own := p.ownValues[:len(p.views)]
	p.eachView(s, p.lossCost(), func(v int) {
		s.combine(pt.eta[v], theta, v)
		penalty, part := 0.0, s.part(theta, v)
		for k, t := range s.terms[v] {
			for _, coefficient := range part[k*s.width:][:s.width] {
				penalty += t.penalty * coefficient * coefficient
			}
		}
		own[v] = p.coupling.ownValue(v, pt.eta[v]) + p.settings.Ridge.Value/2*penalty
	})
	for _, value := range own {
		pt.objective += value
	}
	if pt.objective += p.coupling.sharedValue(pt.eta); math.IsNaN(pt.objective) {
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
	p.expandedAt, p.curvature = pt, nil
	if pt.gradient == nil {
		pt.residual, pt.gradient = p.lendScores(), make([]float64, pt.size())
	}
	p.coupling.prepare(Loss.Gradient, pt.eta)
	p.eachView(pt.support, p.lossCost(), func(v int) {
		p.coupling.derive(Loss.Gradient, pt.residual[v], v, pt.eta)
		p.onTerms(pt.support, v, pt.gradient, pt.residual[v], pt.theta)
	})
	return pt
}

// onTerms stores in dst the derivative of f by one view's coefficients, given that by its η.
func (p *problem) onTerms(s support, v int, dst, byEta, theta []float64) {
	s.dots(dst, byEta, v)
	p.addRidge(s, v, dst, theta)
}

// addRidge adds the ridge's derivative at θ to one view's part of dst.
func (p *problem) addRidge(s support, v int, dst, theta []float64) {
	dst, theta = s.part(dst, v), s.part(theta, v)
	for j, t := range s.terms[v] {
		for k := j * s.width; k < (j+1)*s.width; k++ {
			dst[k] += p.settings.Ridge.Value * t.penalty * theta[k]
		}
	}
}
