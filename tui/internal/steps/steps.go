// Package steps draws a solver's iterations, one move at a time. It computes
// no fit: every frame is drawn from the events that the engine reported.
package steps

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/lab"
)

// Run is one finished fit, with the account of its iterations. Its frames are numbered from 0 to Last.
type Run struct {
	lab.Trace
	Names     [2][]string // of the features, safe to print
	ViewNames [2]string
	Truth     [2][]int     // the true columns, or nil if they are not known
	Problem   *lab.Problem // set if it is small enough to show whole
	Note      string       // about the whole run
}

// views returns those of X and Z that are in the fit. The engine gives no account of any others.
func (r Run) views() []engine.View {
	return slices.DeleteFunc(engine.EachView(min(r.Fit.NumViews(), 2)), func(v engine.View) bool { return r.Fit.Settings.View(v).Omitted })
}

// algorithm names the method. Algorithm 1 is the paper's, whose f has no joint term.
func (r Run) algorithm() string {
	switch t := r.Fit.Settings.Joint; {
	case r.Method == lab.Plain:
		return "plain IHT"
	case r.Method == lab.Refined:
		return "refined solver"
	case t > 0:
		return fmt.Sprintf("paper solver at t = %.3g", t)
	}
	return "Algorithm 1"
}

func (r Run) iterations() int {
	if r.Bridged {
		return len(r.Steps) - 1
	}
	return len(r.Steps)
}

// startOf returns the first frame of an iteration, counted from 0.
func (r Run) startOf(iteration int) (position int) {
	for _, step := range r.Steps[:max(min(iteration, len(r.Steps)), 0)] {
		position += len(framesOf(step, r.Method))
	}
	return position
}

// Last returns the last frame, which is the certificate.
func (r Run) Last() int { return r.startOf(len(r.Steps)) }

// Leap returns the first frame of the iteration that is some before or after a frame's.
func (r Run) Leap(position, iterations int) int {
	return r.startOf(r.At(position).iteration + iterations)
}

// Model is a run at one of its frames.
type Model struct {
	run Run
	// iteration indexes run.Steps, and is one past them at the certificate.
	iteration, frame int
}

// At returns a frame, or the last if there are fewer.
func (r Run) At(position int) Model {
	for k, step := range r.Steps {
		count := len(framesOf(step, r.Method))
		if position < count {
			return Model{r, k, position}
		}
		position -= count
	}
	return Model{r, len(r.Steps), 0}
}

func (m Model) atEnd() bool { return m.iteration == len(m.run.Steps) }

func (m Model) onBridge() bool { return m.run.Bridged && m.iteration == len(m.run.Steps)-1 }

// frames returns the frames of the iteration on show.
func (m Model) frames() []frame {
	if m.atEnd() {
		return []frame{{stage: certificateStage}}
	}
	return framesOf(m.run.Steps[m.iteration], m.run.Method)
}

func (m Model) now() frame { return m.frames()[m.frame] }
