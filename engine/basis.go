package engine

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// term is one column of a predictor, on the training rows and in the solver's coordinates.
type term struct {
	column  int // of the view or the covariates; interceptColumn for the intercept
	values  []float64
	single  kernel.Single // the values again, once a product has wanted them so
	penalty float64       // the multiple of λ that its coefficient bears
}

const interceptColumn = -1

// basisKind is all that a basis depends on, besides the design.
type basisKind struct {
	scale                  Scale
	solver                 Solver
	hasIntercept, hasRidge bool
}

func basisKindOf(s Settings) basisKind {
	// Under the standard scaling, the ridge makes no difference to the coordinates.
	return basisKind{s.Scale, s.Solver, !s.NoIntercept, s.Ridge.Value > 0 && s.Scale != ScaleStandard}
}

// basis is the coordinates in which a solver works. Paper's are the scaled
// features. Refined poses the same problem on columns of unit size, so that one
// step size suits them all whatever the scaling.
type basis struct {
	kind       basisKind
	views      []*viewBasis
	covariates *Scaled
	// free holds the terms that every view always has: covariates, then any intercept.
	free []*term
}

// viewBasis is one view's coordinates, with the columns lately in use.
type viewBasis struct {
	*Scaled
	scaled *Scaled // the features on which f is defined
	// Once recent is full it becomes older, and what is still in older is forgotten.
	recent, older map[int]*term
}

func newBasis(d *Design, kind basisKind) *basis {
	b := &basis{kind: kind}
	// An intercept absorbs centring. A loss that ignores a constant needs it, for the agreement term.
	mustCentre := !d.outcome.Family.HasIntercept()
	mayCentre := mustCentre || kind.hasIntercept
	for v := range View(len(d.views)) {
		scaled := d.Scaled(v, kind.scale)
		working := scaled
		switch {
		case kind.scale == ScaleStandard:
		case kind.solver == Refined:
			working = scaled.unitSize(mayCentre, kind.hasRidge)
		case mustCentre:
			working = &Scaled{d, scaled.moments, scaled.mean, scaled.divisor}
		}
		b.views = append(b.views, &viewBasis{Scaled: working, scaled: scaled, recent: map[int]*term{}})
	}
	b.covariates = d.unscaled(d.covariates).unitSize(mayCentre, false)
	for j, divisor := range b.covariates.divisor {
		if divisor > 0 {
			t := &term{column: j, values: make([]float64, len(d.rows))}
			b.covariates.Column(t.values, j)
			b.free = append(b.free, t)
		}
	}
	if kind.hasIntercept {
		b.free = append(b.free, &term{column: interceptColumn, values: vec.Ones(len(d.rows))})
	}
	return b
}

// unitSize rescales each column to a mean square of 1, after centring it if
// asked. With a ridge, a column is not stretched so far that its penalty would
// dwarf every other curvature.
func (s *Scaled) unitSize(centred, ridged bool) *Scaled {
	const maxStretch = 10
	return s.design.scaleBy(s.moments, 8, func(j int) (centre, divisor float64) {
		centre = s.centre[j]
		if centred {
			centre = s.mean[j]
		}
		divisor = math.Hypot(s.sd[j], s.mean[j]-centre)
		if ridged {
			divisor = max(divisor, s.divisor[j]/maxStretch)
		}
		return centre, divisor
	})
}

// cachedValues bounds one generation of a view's cache, unless a single request needs more.
const cachedValues = 1 << 18

// terms returns the given columns, followed by the free terms.
func (view *viewBasis) terms(columns []int, free []*term) []*term {
	if len(view.recent) > max(cachedValues/view.Rows(), 2*len(columns)) {
		view.recent, view.older = map[int]*term{}, view.recent
	}
	terms := make([]*term, len(columns), len(columns)+len(free))
	var absent []*term
	for k, j := range columns {
		t := view.recent[j]
		if t == nil {
			if t = view.older[j]; t == nil {
				ratio := view.scaled.divisor[j] / view.divisor[j]
				t = &term{column: j, penalty: ratio * ratio}
				absent = append(absent, t)
			}
			view.recent[j] = t
		}
		terms[k] = t
	}
	parallel.Each(len(absent), 8*view.Rows(), func(k int) {
		absent[k].values = make([]float64, view.Rows())
		view.Column(absent[k].values, absent[k].column)
	})
	return append(terms, free...)
}
