package engine

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gpna/gpna/engine/internal/colset"
)

// swapRows is the search of single swaps where a feature has a row of
// coefficients, which the tableau cannot hold. It takes in each watched
// outsider in turn, steepest first, and drops the feature that f's second-order
// model would miss least. It returns a point below target, or nil.
func (r *run) swapRows(target float64) *point {
	type outsider struct {
		view, column int
		gain         float64
	}
	var queue []outsider
	r.differentiate(r.at)
	curvature := r.typicalCurvature()
	for v, watched := range r.watched {
		for k, j := range watched.columns {
			if slope := scalarOf(watched.gradient[k*r.width:][:r.width]); !colset.Contains(r.at.columns[v], j) {
				queue = append(queue, outsider{v, j, coarse(slope * slope / curvature[v])})
			}
		}
	}
	slices.SortStableFunc(queue, func(a, b outsider) int { return cmp.Compare(b.gain, a.gain) })
	for _, in := range queue {
		if !r.mayWork() {
			break
		}
		columns := slices.Clone(r.at.columns)
		columns[in.view] = colset.Union(columns[in.view], []int{in.column})
		widened := r.supportOf(columns)
		wide, _ := r.roughNewton(r.evaluate(widened, r.at.carry(r.at.theta, widened)))
		// The model is only a guide, so it gets the benefit of a factor of two.
		if narrow := r.dropCheapest(wide, in.view, in.column, 2*(target-wide.objective)); narrow != nil {
			if better := r.beat(narrow, target); better != nil {
				return better
			}
		}
	}
	return nil
}

// dropCheapest removes the feature of view v, other than the newcomer, that costs
// least once the rest have adjusted: θᵀ[(H⁻¹)ₖₖ]⁻¹θ/2. It returns nil if that is above the limit.
func (r *run) dropCheapest(wide *point, v, newcomer int, limit float64) *point {
	m, w := r.differentiate(wide).size(), r.width
	if m > maxFormedSize/4 {
		return nil
	}
	r.work += m * m * m
	h := r.hessianLower(wide.support)
	for i := range m { // gonum reads the upper triangle, and needs it to be regular
		for j := range i {
			h[j*m+i] = h[i*m+j]
		}
		h[i*m+i] *= 1 + 1e-9
	}
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(mat.NewSymDense(m, h)) || factor.InverseTo(&inverse) != nil {
		return nil
	}
	var move mat.VecDense
	least, out := math.Inf(1), -1
	for k, j := range wide.columns[v] {
		at := wide.offset(v) + k*w
		row := mat.NewVecDense(w, wide.theta[at:at+w])
		var pull mat.VecDense
		if j == newcomer || colset.Contains(r.views[v].Pinned, j) || pull.SolveVec(inverse.SliceSym(at, at+w), row) != nil {
			continue
		}
		if cost := mat.Dot(row, &pull) / 2; cost < min(least, limit) {
			least, out = cost, k
			padded := mat.NewVecDense(m, nil)
			copy(padded.RawVector().Data[at:], pull.RawVector().Data)
			move.MulVec(&inverse, padded)
		}
	}
	if out < 0 {
		return nil
	}
	theta := slices.Clone(wide.theta)
	for i := range theta {
		theta[i] -= move.AtVec(i)
	}
	clear(wide.part(theta, v)[out*w:][:w])
	return r.truncate(wide.support, theta, r.sizes)
}
