package learn

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
	"github.com/gpna/gpna/tui/internal/steps"
)

// stepper plays a solver on one of several problems.
type stepper struct {
	seed     uint64
	problems choice
	// problem and solver are places in their choices.
	problem, solver, s, move float64
	vector                   []float64
	run                      steps.Run
}

// The problems.
const (
	theFit   = "fit"
	tiny     = "tiny"
	typed    = "vector"
	oneView  = "one-view"
	twoViews = "two-views"
)

func newSteps(seed uint64, alone bool) lesson {
	st := &stepper{seed: seed, problems: choice{theFit, tiny, typed, oneView, twoViews}, s: lab.TinySize, vector: startingVector(seed)}
	if alone {
		st.problems = st.problems[1:]
	}
	return st
}

func (st *stepper) posed() string { return st.problems.Format(st.problem) }

// solvers lists what can run on the problem. All but the fit's are in the order of lab's methods.
func (st *stepper) solvers() choice {
	switch st.posed() {
	case theFit:
		return choice{"own", "paper"}
	case twoViews:
		return choice{"paper", "refined"}
	}
	return choice{"paper", "refined", "iht"}
}

func (st *stepper) mostFeatures() int {
	switch st.posed() {
	case tiny:
		return 3
	case typed:
		return len(st.vector)
	}
	return 10
}

func (st *stepper) controls(screen.State) []control {
	rewind := func() {
		st.move, st.solver, st.s = 0, min(st.solver, float64(len(st.solvers())-1)), min(st.s, float64(st.mostFeatures()))
	}
	controls := []control{{name: "problem", label: "on", scale: st.problems, value: &st.problem, changed: rewind}}
	controls = append(controls, control{name: "solver", label: "by", scale: st.solvers(), value: &st.solver, changed: rewind})
	if st.posed() == typed {
		controls = append(controls, control{name: "vector", label: "v", vector: &st.vector, changed: rewind})
	}
	if st.posed() != theFit {
		controls = append(controls, control{name: "s", label: "s", scale: slider.Integer{Min: 1, Max: st.mostFeatures()}, value: &st.s, changed: rewind})
	}
	line := frames{st.run.Last()}
	return append(controls, control{name: "move", label: "move", scale: line, value: &st.move, timeline: 1500 * time.Millisecond,
		leap: func(direction int) float64 { return line.value(st.run.Leap(line.of(st.move), direction)) }})
}

func (st *stepper) task(s screen.State) task {
	if st.posed() == theFit {
		return retracing(s, st.solver == 1)
	}
	seed, posed, method, size, v := st.seed, st.posed(), lab.Method(st.solver), int(st.s), st.vector
	return task{key: fmt.Sprintln("steps", seed, posed, method, size, v), do: func(ctx context.Context, _ func(any)) (_ any, err error) {
		var run steps.Run
		var p lab.Problem
		switch posed {
		case twoViews:
			return simulatedRun(ctx, seed, method, size)
		case typed:
			p, run.Note = lab.Nearest(v), "f(θ) = ‖θ − v‖²/2, so the answer is Π(v)"
		case oneView:
			p = lab.Regression(seed, 40, 20, lab.StudySize, 0.5, 0.5)
			run.Note = fmt.Sprintf("%d samples of %d features", len(p.Y), len(p.Columns))
		default:
			if p, err = lab.Tiny(ctx, seed); err != nil {
				return nil, err
			}
			run.Problem = &p
		}
		run.Truth[engine.X] = p.Truth
		run.Trace, err = p.Solve(ctx, method, size)
		return run, err
	}}
}

func labelled(st *study.Study) (run steps.Run) {
	for v := range engine.View(min(st.NumViews(), len(run.Names))) {
		view := st.View(v)
		run.Names[v], run.ViewNames[v], run.Truth[v] = view.Features, view.Name, view.Truth
	}
	return run
}

func simulatedRun(ctx context.Context, seed uint64, method lab.Method, size int) (run steps.Run, err error) {
	st, design, err := lab.Study(ctx, seed)
	if err != nil {
		return run, err
	}
	settings := engine.Settings{Size: [2]int{size, size}}
	if method == lab.Paper {
		settings.Solver = engine.Paper
	}
	run = labelled(st)
	run.Trace, err = lab.Record(ctx, design, settings)
	return run, err
}

// awaitingFit is the task of a lesson whose study has no settled fit yet.
var awaitingFit = task{key: "awaiting the fit"}

// settledFit returns the fit on the Fit screen, once it has stopped changing.
func settledFit(s screen.State) *engine.Fit {
	if now := s.Now(); now.Fit != nil && now.Status(worker.Fit).Finished {
		return now.Fit.Fit
	}
	return nil
}

// retracing follows the fit on the Fit screen, or else Algorithm 1 on its problem.
func retracing(s screen.State, paper bool) task {
	fit, before, design, st := settledFit(s), s.Previous, s.Design, s.Study
	if fit == nil {
		return awaitingFit
	}
	key := fmt.Sprintf("steps %p %v %v %v", design, fit.Settings, fit.Objective, paper)
	return task{key: key, do: func(ctx context.Context, _ func(any)) (_ any, err error) {
		run, notes := labelled(st), []string{"ends on the Fit screen's fit"}
		if settings := fit.Settings; paper {
			notes = []string{"on the Fit screen's problem"}
			if settings.Joint > 0 {
				notes[0] += ", but at t = 0"
			}
			settings.Solver, settings.Joint = engine.Paper, 0
			run.Trace, err = lab.Record(ctx, design, settings)
		} else {
			run.Trace, err = lab.Retrace(ctx, design, fit, before)
		}
		if run.Warm {
			notes[0] = "from the last setting's fit to the Fit screen's"
		}
		if st.NumViews() > len(run.Names) {
			notes = append(notes, "bars for the first two views only")
		}
		if design.Data().Outcome.Columns() > 1 {
			notes = append(notes, "norms over the classes")
		}
		run.Note = strings.Join(notes, "; ")
		return run, err
	}}
}

func (st *stepper) take(result any) { st.run = result.(steps.Run) }
func (st *stepper) text() string    { return "" }

func (st *stepper) questions() []lab.Question { return st.run.At(int(st.move)).Questions() }

func (st *stepper) draw(c canvas) picture {
	return picture{block: st.run.At(int(st.move)).View(c.theme, c.Width, c.Height)}
}
