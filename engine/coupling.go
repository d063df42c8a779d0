package engine

import (
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// coupling is f as a function of the views' scores, without the ridge: each
// view's own loss, the joint loss of their mean, and their disagreement. It is
// the only place that knows how the views act on each other, or which samples
// lack one. Every vector holds width columns of n rows.
type coupling struct {
	n, width int
	samples  float64 // the n of f: those that enter any term
	members  []member

	agreement float64 // c/(K − 1)
	joint     float64 // t·A
	jointLoss Loss    // nil if t is 0
	// mean is η̄ or a change in it, and ofJoint the joint loss's derivative there.
	mean, ofJoint []float64
}

// member is one view's part in the coupling. Its slices are by row.
type member struct {
	weight float64   // (1 − t)·a
	loss   Loss      // nil if t is 1
	share  []float64 // of η̄; nil if t is 0
	// with is, for each view, the weights of the samples that have both. Its own
	// entry is the sum of the others.
	with [][]float64
}

// derivative is Loss.Gradient or Loss.Hessian. The chain rule is the same for both.
type derivative func(l Loss, dst, x []float64)

// newCoupling couples the given views. newLoss returns ℓ for some weights of the design's rows.
func newCoupling(d *Design, s Settings, views []View, width int, newLoss func(weights []float64) Loss) *coupling {
	n := len(d.rows)
	c := &coupling{n: n, width: width, samples: float64(n), members: make([]member, len(views))}
	if len(views) > 1 {
		c.agreement = s.Agreement.Value / float64(len(views)-1)
	}
	for k := 0; k < n && len(views) < len(d.views); k++ {
		if !d.data.informs(d.rows[k], views) { // it needed a view that is left out
			c.samples -= d.weights[k]
		}
	}
	for v, view := range views {
		m, a := &c.members[v], s.View(view).Weight.Value
		c.joint += s.Joint * a
		if m.weight = (1 - s.Joint) * a; m.weight > 0 {
			m.loss = newLoss(d.weightsWith(view))
		}
		m.with = make([][]float64, len(views))
		m.with[v] = make([]float64, n)
		for l, other := range views {
			if l != v && c.agreement > 0 {
				m.with[l] = d.weightsWith(view, other)
				kernel.Axpy(m.with[v], 1, m.with[l])
			}
		}
	}
	if s.Joint > 0 {
		c.jointLoss = newLoss(c.shareOut(d, s, views))
		c.mean, c.ofJoint = make([]float64, n*width), make([]float64, n*width)
	}
	return c
}

// shareOut divides each sample's η̄ between the views that it has. It returns the
// weights of the samples that have any.
func (c *coupling) shareOut(d *Design, s Settings, views []View) []float64 {
	totals := make([]float64, c.n)
	for v, view := range views {
		share, a := make([]float64, c.n), s.View(view).Weight.Value
		for k, i := range d.rows {
			if d.data.Has(view, i) {
				share[k] = a
				totals[k] += a
			}
		}
		c.members[v].share = share
	}
	weights := slices.Clone(d.weights)
	for k, total := range totals {
		if total == 0 {
			weights[k] = 0
			continue
		}
		for _, m := range c.members {
			m.share[k] /= total
		}
	}
	return weights
}

// addProduct replaces each column of dst with keep·dst + alpha·byRow·x.
func (c *coupling) addProduct(dst []float64, keep, alpha float64, byRow, x []float64) {
	for at := 0; at < c.n*c.width; at += c.n {
		kernel.AddProduct(dst[at:at+c.n], keep, alpha, byRow, x[at:])
	}
}

// ownValue is one view's own loss. Different views may be asked at once.
func (c *coupling) ownValue(v int, eta []float64) float64 {
	m := &c.members[v]
	if m.loss == nil {
		return 0
	}
	return m.weight * m.loss.Value(eta) / c.samples
}

// sharedValue is the disagreement and the joint loss.
func (c *coupling) sharedValue(eta [][]float64) float64 {
	disagreement := 0.0
	for v := 0; v < len(eta) && c.agreement > 0; v++ {
		for l := range v {
			for at := 0; at < c.n*c.width; at += c.n {
				one, other := eta[l][at:][:c.n], eta[v][at:][:c.n]
				for i, w := range c.members[v].with[l][:c.n] {
					gap := one[i] - other[i]
					disagreement += w * gap * gap
				}
			}
		}
	}
	value := c.agreement / 2 * disagreement / c.samples
	if c.jointLoss != nil {
		value += c.joint * c.jointLoss.Value(c.average(eta)) / c.samples
	}
	return value
}

// average returns η̄, which is valid until the next call.
func (c *coupling) average(x [][]float64) []float64 {
	clear(c.mean)
	for v, m := range c.members {
		c.addProduct(c.mean, 1, 1, m.share, x[v])
	}
	return c.mean
}

// prepare takes the joint loss's derivative at the views' x, for derive.
func (c *coupling) prepare(of derivative, x [][]float64) {
	if c.jointLoss != nil {
		of(c.jointLoss, c.ofJoint, c.average(x))
	}
}

// derive stores in dst the gradient by ηᵥ at scores x, or that block of the
// Hessian's product with a change x. Different views may be asked at once.
func (c *coupling) derive(of derivative, dst []float64, v int, x [][]float64) {
	m := &c.members[v]
	keep := c.deriveOwn(of, dst, v, x[v])
	for l := 0; l < len(x) && c.agreement > 0; l++ {
		if l == v {
			continue
		}
		pull := c.agreement / c.samples
		for at := 0; at < c.n*c.width; at += c.n {
			slope, own, other := dst[at:][:c.n], x[v][at:][:c.n], x[l][at:][:c.n]
			for i, w := range m.with[l][:c.n] {
				slope[i] = keep*slope[i] + pull*w*(own[i]-other[i])
			}
		}
		keep = 1
	}
	if c.jointLoss != nil {
		c.addProduct(dst, keep, c.joint/c.samples, m.share, c.ofJoint)
	} else if keep != 1 {
		c.addProduct(dst, keep, 0, m.with[v], x[v])
	}
}

// deriveOwn stores the derivative of a view's own ℓ in dst, and returns its factor in f.
func (c *coupling) deriveOwn(of derivative, dst []float64, v int, x []float64) (factor float64) {
	m := &c.members[v]
	if m.loss == nil {
		clear(dst)
		return 0
	}
	of(m.loss, dst, x)
	return m.weight / c.samples
}

// isJoint reports whether there is a joint loss. Then curve uses scratch space
// that the views share, so only one may be asked at a time.
func (c *coupling) isJoint() bool { return c.jointLoss != nil }

// separable reports whether each view's fit owes nothing to the others'.
func (c *coupling) separable() bool { return c.agreement == 0 && !c.isJoint() }

// curve stores (∂²f/∂ηᵥ²)·change in dst. If there is a joint loss, it leaves
// in ofJoint what crossCurve needs.
func (c *coupling) curve(dst, ofJoint []float64, v int, change []float64) {
	m := &c.members[v]
	if keep := c.deriveOwn(Loss.Hessian, dst, v, change); m.loss != nil || c.agreement > 0 {
		c.addProduct(dst, keep, c.agreement/c.samples, m.with[v], change)
	}
	if c.jointLoss != nil {
		for at := 0; at < c.n*c.width; at += c.n {
			kernel.Multiply(c.mean[at:at+c.n], m.share, change[at:])
		}
		c.jointLoss.Hessian(ofJoint, c.mean)
		c.addProduct(dst, 1, c.joint/c.samples, m.share, ofJoint)
	}
}

// crossCurve stores (∂²f/∂ηₗ∂ηᵥ)·change in dst, after curve.
func (c *coupling) crossCurve(dst, ofJoint []float64, v, l int, change []float64) {
	clear(dst)
	if c.agreement > 0 {
		c.addProduct(dst, 0, -c.agreement/c.samples, c.members[v].with[l], change)
	}
	if c.jointLoss != nil {
		c.addProduct(dst, 1, c.joint/c.samples, c.members[l].share, ofJoint)
	}
}

// interchangeable reports whether f sees only the weighted mean of two views'
// intercepts and covariates: when it is the joint loss alone, and the same samples have both.
func (c *coupling) interchangeable(v, l int) bool {
	return c.agreement == 0 && c.members[v].loss == nil &&
		slices.EqualFunc(c.members[v].share, c.members[l].share, func(a, b float64) bool { return (a == 0) == (b == 0) })
}

// newScores returns a vector of zeros for each view.
func (c *coupling) newScores() [][]float64 { return vec.Blocks(len(c.members), c.n*c.width) }
