package steps

import (
	"cmp"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/lab"
)

// stage is a kind of frame.
type stage int

const (
	gradientStage stage = iota
	moveStage           // θ − α∇f and the threshold
	cutStage            // the bars below it fall
	trialStage
	conditionsStage
	newtonStage
	proposalStage // an exchange, before
	exchangeStage // and after
	certificateStage
)

// frame is one moment of an iteration.
type frame struct {
	stage stage
	trial int // the backtracking trial that it shows or follows
}

func framesOf(step engine.Step, method lab.Method) []frame {
	if step.Kind == engine.ExchangeStep {
		return []frame{{stage: proposalStage}, {stage: exchangeStage}}
	}
	frames := []frame{{stage: gradientStage}}
	if len(step.Trials) > 0 {
		frames = append(frames, frame{stage: moveStage}, frame{stage: cutStage})
	}
	if method == lab.Plain {
		return frames
	}
	for k := range step.Trials {
		frames = append(frames, frame{trialStage, k})
	}
	last := len(step.Trials) - 1
	return append(frames, frame{conditionsStage, last}, frame{newtonStage, last})
}

// row is one feature in one frame.
type row struct {
	column int
	// value is the bar, ghost is where it was, and gradient has a bar of its own in gradientStage.
	value, ghost, gradient float64
	// held is whether the feature is in the support that this frame shows, and
	// was, whether it was when the iteration began.
	held, was bool
	rank      float64 // larger comes first
}

// panel is what a frame shows of one view.
type panel struct {
	heading string // of the values
	rows    []row  // the held ones first
	// focus is the row to keep in the middle when they do not all fit.
	focus     int
	threshold float64
}

// held returns how many rows are held.
func (p panel) held() int {
	if k := slices.IndexFunc(p.rows, func(r row) bool { return !r.held }); k >= 0 {
		return k
	}
	return len(p.rows)
}

// sorted puts the rows in order. They arrive by ascending column, so ties keep the solver's order.
func (p panel) sorted() panel {
	slices.SortStableFunc(p.rows, func(a, b row) int {
		if a.held && !b.held {
			return -1
		} else if b.held && !a.held {
			return 1
		}
		return cmp.Compare(b.rank, a.rank)
	})
	p.focus = p.held()
	return p
}

// panelOf returns one view's part of a frame of an iteration.
func panelOf(step engine.Step, f frame, v engine.View, pinned []int) panel {
	switch f.stage {
	case moveStage, cutStage, trialStage:
		return trialPanel(step, f, v, pinned)
	case proposalStage, exchangeStage:
		return exchangePanel(step.Entries[v], f.stage == exchangeStage)
	}
	p := panel{heading: map[stage]string{gradientStage: "θ", conditionsStage: "u", newtonStage: "new θ"}[f.stage]}
	for _, e := range step.Entries[v] {
		r := row{column: e.Column, value: e.Projected, gradient: e.Gradient, was: e.Theta != 0, rank: math.Abs(e.Projected)}
		switch f.stage {
		case gradientStage:
			r.value, r.rank = e.Theta, math.Abs(e.Theta)
		case conditionsStage:
			r.ghost = e.Theta
		case newtonStage:
			r.value, r.ghost = e.After, e.Projected
		}
		if r.held = r.value != 0; !r.held {
			r.rank = math.Abs(e.Gradient)
			if r.was {
				r.rank = math.Inf(1) // just left
			}
		}
		p.rows = append(p.rows, r)
	}
	return p.sorted()
}

// trialPanel shows θ − α∇f, and which entries of it the projection keeps.
func trialPanel(step engine.Step, f frame, v engine.View, pinned []int) panel {
	trial := step.Trials[f.trial]
	p := panel{heading: "θ − α∇f", threshold: trial.Threshold[v]}
	if trial.Length[v] != trial.Alpha {
		p.heading = "θ − (α/h)∇f"
	}
	ranks := make([]float64, len(step.Entries[v]))
	for k, e := range step.Entries[v] {
		moved := e.Theta - trial.Length[v]*e.Gradient
		// In single precision, values that differ only by rounding error tie, as they do in the solver.
		if ranks[k] = float64(float32(math.Abs(moved))); slices.Contains(pinned, e.Column) {
			ranks[k] = math.MaxFloat64
		}
		p.rows = append(p.rows, row{column: e.Column, value: moved, was: e.Theta != 0, rank: ranks[k]})
	}
	for _, k := range engine.Largest(ranks, min(step.Size[v], len(ranks))) {
		p.rows[k].held = p.rows[k].value != 0 && (p.threshold > 0 || ranks[k] == math.MaxFloat64)
	}
	if trial.Accepted { // the solver's own word settles near ties
		for k, e := range step.Entries[v] {
			p.rows[k].held = e.Projected != 0
		}
	}
	if f.stage != moveStage {
		p.heading = "u"
		for k, r := range p.rows {
			if !r.held {
				p.rows[k].value, p.rows[k].ghost = 0, r.value
			}
		}
	}
	return p.sorted()
}

// exchangePanel sets the features that change places on either side of the line.
func exchangePanel(entries []engine.StepEntry, done bool) panel {
	p := panel{heading: "θ"}
	if done {
		p.heading = "new θ"
	}
	for _, e := range entries {
		if e.Theta == 0 && e.After == 0 {
			continue
		}
		r := row{column: e.Column, value: e.Theta, held: e.After != 0, was: e.Theta != 0, rank: math.Abs(e.Theta)}
		if done {
			r.value, r.ghost = e.After, e.Theta
		}
		p.rows = append(p.rows, r)
	}
	return p.sorted()
}

// certificatePanel shows the fit, and how far the steepest outsider
// would get in a step of the largest α that leaves the point alone.
func certificatePanel(fit *engine.Fit, v engine.View) panel {
	c := fit.Certificate
	p := panel{heading: "θ, then α⋅|∇f|", threshold: c.Smallest[v]}
	for _, s := range fit.Views[v].Selected {
		p.rows = append(p.rows, row{column: s.Column, value: s.Scaled, held: true, was: true, rank: math.Abs(s.Scaled)})
	}
	if next := fit.Views[v].Next; next >= 0 && p.threshold > 0 && !math.IsInf(c.Alpha, 1) {
		p.rows = append(p.rows, row{column: next, value: c.Alpha * c.Steepest[v]})
	}
	return p.sorted()
}

// changes counts the features that enter and leave the support.
func (p panel) changes() (entered, left int) {
	for _, r := range p.rows {
		if r.held && !r.was {
			entered++
		} else if r.was && !r.held {
			left++
		}
	}
	return entered, left
}
