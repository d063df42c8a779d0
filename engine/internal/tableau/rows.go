package tableau

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// RowNeighbours is Neighbours where the variables, and the slots, go in and out in
// rows of the given width. At most perRow of the subsets take in the same row.
// blocks holds H on each row, as width entries for every variable. A pair of rows costs about 3·width³.
func (t *Tableau) RowNeighbours(ctx context.Context, count, perRow, width int, blocks []float64) []Subset {
	s := rowSolver{t, ctx, width, make([]float64, width*width), make([]float64, width), make([]float64, width), vec.Blocks(width, width)}
	var exits []rowExit
	taken := make([]bool, len(t.gradient)/width)
	for r, slot := range t.slots {
		if slot.Variable != Empty {
			taken[slot.Variable/width] = true
		}
		if r%width == 0 && slot.From < slot.To {
			exits = append(exits, s.exit(r))
		}
	}
	var swaps []rowSwap
	for j := 0; j < len(t.gradient) && !parallel.Stopped(ctx); j += width {
		if taken[j/width] {
			continue
		}
		unexplained, from := s.unexplainedOn(j, blocks[j*width:]), len(swaps)
		for k := range exits {
			if slot := t.slots[exits[k].slot]; j < slot.From || j >= slot.To {
				continue
			}
			if change := s.enter(&exits[k], j, unexplained); !math.IsInf(change, 1) {
				swaps = append(swaps, rowSwap{&exits[k], j, unexplained, t.value + change})
			}
		}
		swaps = swaps[:from+len(lowest(swaps[from:], perRow, rowSwap.result))]
	}
	var subsets []Subset
	for _, swap := range lowest(swaps, count, rowSwap.result) {
		subsets = append(subsets, s.after(swap.exit, swap.variable, swap.unexplained))
	}
	return subsets
}

// rowSwap is one move, and the q that it leads to.
type rowSwap struct {
	exit        *rowExit
	variable    int // the first of the row that enters
	unexplained []float64
	value       float64
}

func (s rowSwap) result() float64 { return s.value }

// rowSolver is bestFor and after, with small matrices in the place of numbers.
type rowSolver struct {
	*Tableau
	ctx   context.Context
	width int

	// enter leaves the newcomer's θ in entering. The rest is its scratch space.
	system, entering, slope []float64
	load                    [][]float64
}

// rowExit is what emptying a row of slots does.
type rowExit struct {
	slot   int
	spread [][]float64 // the inverse of the row's block of the inverse
	pull   []float64   // spread·θ
	loss   float64     // twice the rise in q
}

func (s rowSolver) exit(r int) rowExit {
	w := s.width
	block, filled := Quadratic{Row: func(c int) []float64 { return s.inverse[r+c][r:] }}, make([]Slot, w)
	for c := range w {
		block.Diagonal, filled[c].Variable = append(block.Diagonal, s.inverse[r+c][r+c]), c
	}
	var f factor
	f.reset(s.ctx, block, filled)
	e := rowExit{slot: r, spread: f.inverse(), pull: make([]float64, w)}
	kernel.AddColumns(e.pull, e.spread, s.theta[r:], 1)
	e.loss = kernel.Dot(e.pull, s.theta[r:])
	return e
}

// unexplainedOn returns the part of H on the row at j that the slots leave unexplained.
func (s rowSolver) unexplainedOn(j int, block []float64) []float64 {
	w := s.width
	rest := slices.Clone(block[:w*w])
	for r, slot := range s.slots {
		if slot.Variable == Empty {
			continue
		}
		for c, entry := range s.q.Row(slot.Variable)[j:][:w] {
			kernel.Axpy(rest[c*w:][:w], -entry, s.loadings[r][j:])
		}
	}
	return rest
}

// enter solves for the row at j in an exit's place, and returns the change in q.
func (s rowSolver) enter(e *rowExit, j int, unexplained []float64) float64 {
	w := s.width
	for a := range w {
		for c := range w {
			s.load[a][c] = s.loadings[e.slot+c][j+a]
		}
	}
	for a, load := range s.load {
		for c, spread := range e.spread {
			s.entering[c] = kernel.Dot(spread, load)
		}
		for c, other := range s.load[:a+1] {
			s.system[a*w+c] = unexplained[a*w+c] + kernel.Dot(s.entering, other)
		}
		s.slope[a] = kernel.Dot(e.pull, load) - s.gradient[j+a]
		if s.system[a*w+a] <= dependent*s.q.Diagonal[j+a] {
			return math.Inf(1)
		}
	}
	copy(s.entering, s.slope)
	linsolve.Cholesky(s.ctx, s.system, s.entering)
	return (e.loss - kernel.Dot(s.slope, s.entering)) / 2
}

func (s rowSolver) after(e *rowExit, j int, unexplained []float64) Subset {
	subset := s.current()
	subset.Value += s.enter(e, j, unexplained)
	// The slots answer the newcomer, and then make up for what is left in the row that goes.
	for k := range s.slots {
		subset.Theta[k] -= kernel.Dot(s.entering, s.loadings[k][j:])
	}
	pull := make([]float64, s.width)
	kernel.AddColumns(pull, e.spread, subset.Theta[e.slot:], 1)
	for c, share := range pull {
		kernel.Axpy(subset.Theta, -share, s.inverse[e.slot+c])
	}
	for c, theta := range s.entering {
		subset.Variables[e.slot+c], subset.Theta[e.slot+c] = j+c, theta
	}
	return subset
}
