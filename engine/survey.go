package engine

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/vec"
)

// candidates is the features of one view that a projection could keep: the
// support and the steepest outsiders, by ascending column. Each has a row of θ and of ∇f.
type candidates struct {
	columns         []int
	theta, gradient []float64
}

// candidatesAt returns θ and ∇f on a point's support and on some other columns.
func (p *problem) candidatesAt(pt *point, v int, others []int) candidates {
	columns := colset.Union(pt.columns[v], others)
	size := len(columns) * p.width
	both, known := make([]float64, 2*size), p.gradientOn(pt, v, columns)
	theta, own := both[:size:size], pt.part(pt.theta, v)
	for at, k := 0, 0; k < len(pt.columns[v]); at++ {
		// Each place takes the next row of the support, which stays only if it is that place's own.
		isOwn := oneIf(columns[at] == pt.columns[v][k])
		for c := range p.width {
			theta[at*p.width+c] = math.Float64frombits(math.Float64bits(own[k*p.width+c]) * uint64(isOwn))
		}
		k += isOwn
	}
	return candidates{columns, theta, known.gather(both[size:size], columns, p.width)}
}

// allSlopes stores in a buffer, and returns, a magnitude for every feature of a
// view: the norm of what measure gives for each column of the residual.
func (p *problem) allSlopes(buffer *[]float64, view *Scaled, residual []scattered, measure func(dst []float64, r scattered)) []float64 {
	count := view.Cols()
	*buffer = slices.Grow((*buffer)[:0], min(p.width, 2)*count)
	slopes := (*buffer)[:count]
	measure(slopes, residual[0])
	for _, r := range residual[1:] {
		next := (*buffer)[count : 2*count]
		measure(next, r)
		for j, slope := range next {
			slopes[j] = math.Sqrt(slopes[j]*slopes[j] + slope*slope)
		}
	}
	return slopes
}

// exactSlopes is allSlopes of ∇f itself. It is valid until the next call for that view.
func (p *problem) exactSlopes(pt *point, v int, view *Scaled) []float64 {
	return p.allSlopes(&p.slopes[v], view, p.residualOf(pt, v), func(dst []float64, r scattered) {
		_ = view.mulTrans(p.ctx, dst, r) // the solver checks the context
	})
}

// boundsSource is the point and the coordinates at which a sketch was read.
type boundsSource struct {
	at   *point
	view *Scaled
}

// slopeBounds returns a bound on the slope of every feature that could enter, and 0 for the rest.
// A search asks again at the point that was just surveyed, so the last answer is kept.
func (p *problem) slopeBounds(pt *point, v int, view *Scaled, s sketch) []float64 {
	if source := (boundsSource{pt, view}); p.boundedAt[v] != source {
		p.boundedAt[v] = source
		p.clearBarred(pt, v, p.allSlopes(&p.bounds[v], view, p.residualOf(pt, v), func(dst []float64, r scattered) {
			_ = s.bound(p.ctx, dst, view, r) // the solver checks the context
		}))
	}
	return p.bounds[v][:view.Cols()]
}

// surveyCost is the work of steepest.
func (p *problem) surveyCost(v int) int { return p.n * p.views[v].Cols() * p.width / 4 }

// keptGradients is the most entries of ∇f that a survey keeps for a view.
const keptGradients = 1 << 16

// steepest returns the count columns off a point's support where ∇f is largest,
// ascending. It considers every feature that may be selected, and is exact.
// The view gives the coordinates in which ∇f is taken.
func (p *problem) steepest(pt *point, v int, view *Scaled, count int) []int {
	sketch, many := p.design.sketches[p.views[v].id], 8*count > view.Cols()
	switch {
	case many && view.Cols()*p.width <= keptGradients: // they will be asked for again
		slopes := p.coarseSlopes(pt, v, view, colset.Sequence(view.Cols()))
		p.clearBarred(pt, v, slopes)
		return appendLargestNonzero(make([]int, 0, count+1), slopes, count)
	case many || sketch == nil:
		return p.largestOutside(pt, v, p.exactSlopes(pt, v, view), count)
	}
	bounds := p.slopeBounds(pt, v, view, sketch)
	if p.ctx.Err() != nil {
		return nil
	}
	return p.steepestWithin(bounds, pt, v, view, count)
}

// steepestWithin is steepest, given a bound on each slope. The columns with the
// highest bounds set a bar, which others can reach only if their bounds do.
func (p *problem) steepestWithin(bounds []float64, pt *point, v int, view *Scaled, count int) []int {
	s := &p.shortlists[v]
	s.columns = appendLargestNonzero(s.columns[:0], bounds, count+count/4+4) // more than are wanted, as some bounds are far too high
	slopes := p.coarseSlopes(pt, v, view, s.columns)
	s.kept = appendLargestNonzero(s.kept[:0], slopes, count)
	bar := math.SmallestNonzeroFloat64
	if len(s.kept) == count {
		bar = leastAt(slopes, s.kept) * (1 - coarseError)
	}
	if leastAt(bounds, s.columns) >= bar {
		s.columns = s.columns[:0]
		for j, bound := range bounds {
			if bound >= bar {
				s.columns = append(s.columns, j)
			}
		}
		s.kept = appendLargestNonzero(s.kept[:0], p.coarseSlopes(pt, v, view, s.columns), count)
	}
	return Pick(s.columns, s.kept)
}

// shortlist is steepest's scratch space: the columns that it reads exactly, and the places of those that it keeps.
type shortlist struct {
	columns, kept []int
	rows, slopes  []float64
}

// coarseSlopes returns the coarse norm of ∇f for each of some columns. It is valid until the next call for that view.
func (p *problem) coarseSlopes(pt *point, v int, view *Scaled, columns []int) []float64 {
	s := &p.shortlists[v]
	s.rows = p.gradientOf(s.rows[:0], pt, v, view, columns)
	s.slopes = appendCoarseNorms(s.slopes[:0], s.rows, p.width)
	return s.slopes
}

func leastAt(values []float64, places []int) float64 {
	least := math.Inf(1)
	for _, k := range places {
		least = min(least, values[k])
	}
	return least
}

// largestOutside is steepest, given every feature's slope. It overwrites those.
func (p *problem) largestOutside(pt *point, v int, slopes []float64, count int) []int {
	p.clearBarred(pt, v, slopes)
	return p.largestNonzero(slopes, count)
}

func (p *problem) clearBarred(pt *point, v int, slopes []float64) {
	for _, barred := range [][]int{pt.columns[v], p.views[v].Excluded} {
		for _, j := range barred {
			slopes[j] = 0
		}
	}
}

// largestNonzero is Largest without the zeros. Values that differ only by rounding
// error count as ties, and so go to the lower index. It overwrites the values.
func (p *problem) largestNonzero(values []float64, count int) []int {
	for k, value := range values {
		values[k] = coarse(value)
	}
	return appendLargestNonzero(nil, values, count)
}

// outsiders returns the count steepest candidates that are not on a support, ascending.
func (p *problem) outsiders(c candidates, inside []int, count int) []int {
	slopes := appendCoarseNorms(nil, c.gradient, p.width)
	for k := range colset.Shared(c.columns, inside) {
		slopes[k] = 0
	}
	return Pick(c.columns, appendLargestNonzero(nil, slopes, count))
}

// fullGradient returns the candidates at a point from an exact pass over every
// feature, and the norm of each view's whole gradient.
func (p *problem) fullGradient(pt *point) (c []candidates, norms []float64) {
	for v, view := range p.views {
		slopes := p.exactSlopes(pt, v, view.Scaled)
		p.clearBarred(pt, v, slopes)
		norms = append(norms, math.Hypot(vec.Norm(slopes), vec.Norm(pt.part(pt.gradient, v))))
		c = append(c, p.candidatesAt(pt, v, p.largestNonzero(slopes, watchSize(view.Size))))
	}
	return c, norms
}
