package compare

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/baseline"
	"github.com/gpna/gpna/engine/internal/twoview"
)

// Method is a GPNA solver or one of the paper's other methods.
type Method struct {
	Key         string // for a command line, such as "grasp"
	Name, Title string
	Kind        Kind

	unsuited func(engine.Outcome) string
	fit      func(context.Context, *engine.Design, engine.Settings, *stopwatch) (*Fit, error)
}

// Methods lists every method, GPNA's solvers first.
func Methods() []Method {
	methods := []Method{
		solver(engine.Refined, "safeguarded GPNA, then exchanges"),
		solver(engine.Paper, "Algorithm 1 as printed"),
	}
	for _, m := range baseline.Methods() {
		methods = append(methods, rival(m))
	}
	return methods
}

// Keys lists the methods' keys.
func Keys() (keys []string) {
	for _, m := range Methods() {
		keys = append(keys, m.Key)
	}
	return keys
}

// Choose divides the methods with the given keys, or all if there are none,
// into those that suit an outcome and those that do not. None suiting is an error.
func Choose(o engine.Outcome, keys []string) (suited []Method, skipped []Skipped, err error) {
	for _, key := range keys {
		if !slices.Contains(Keys(), key) {
			return nil, nil, fmt.Errorf("unknown method %q: choose from %s", key, strings.Join(Keys(), ", "))
		}
	}
	for _, m := range Methods() {
		if len(keys) > 0 && !slices.Contains(keys, m.Key) {
			continue
		}
		if reason := m.unsuited(o); reason != "" {
			skipped = append(skipped, Skipped{m.Name, reason})
		} else {
			suited = append(suited, m)
		}
	}
	if len(suited) == 0 {
		return nil, nil, fmt.Errorf("cannot run %s (%s): choose another method", skipped[0].Name, skipped[0].Reason)
	}
	return suited, skipped, nil
}

// Fit is one method's answer on one design.
type Fit struct {
	Iterations int
	Stop       engine.Stop
	Selected   [2][]int
	Elapsed    time.Duration // without making the design, which the methods share

	scores func(*engine.Data) (halves [2][]float64, whole []float64)
}

// Fit runs the method from a cold start. observe, unless nil, gets each point
// of its curve; the time that this takes is not counted.
func (m Method) Fit(ctx context.Context, d *engine.Design, s engine.Settings, observe func(Point)) (*Fit, error) {
	if err := twoview.Check("the comparison", d.Data(), s); err != nil {
		return nil, err
	}
	watch := &stopwatch{observe: observe, start: time.Now()}
	fit, err := m.fit(ctx, d, s, watch)
	if err != nil {
		return nil, err
	}
	fit.Elapsed = time.Since(watch.start)
	return fit, nil
}

// stopwatch times a fit, and stands still while it is observed.
type stopwatch struct {
	observe func(Point)
	start   time.Time
}

func (w *stopwatch) lap(loss func() float64) {
	if w.observe == nil {
		return
	}
	elapsed := time.Since(w.start)
	w.observe(Point{loss(), elapsed})
	w.start = time.Now().Add(-elapsed)
}

func solver(name engine.Solver, title string) Method {
	return Method{
		Key: string(name), Name: "GPNA " + string(name), Title: title, Kind: Collaborative,
		unsuited: func(engine.Outcome) string { return "" },
		fit: func(ctx context.Context, d *engine.Design, s engine.Settings, watch *stopwatch) (*Fit, error) {
			s.Solver = name
			var options engine.Options
			if watch.observe != nil {
				options.Observe = func(fit *engine.Fit) {
					if len(fit.Trace) == 1 {
						watch.observe(startOf(fit))
					}
					watch.lap(func() float64 { return trainingLoss(d, fit) })
				}
			}
			fit, err := engine.NewFitter(d).Fit(ctx, s, options)
			if err != nil {
				return nil, err
			}
			if len(fit.Trace) == 0 && watch.observe != nil {
				watch.observe(startOf(fit))
			}
			scores := func(data *engine.Data) ([2][]float64, []float64) {
				halves := fit.ViewScores(data)
				return [2][]float64(halves), fit.Blend().Apply(halves, 1)
			}
			return &Fit{Iterations: len(fit.Trace), Stop: fit.Stop, Selected: supports(fit.Views), scores: scores}, nil
		},
	}
}

// startOf is the first point of a cold fit's curve. Both views then have the
// same score, so f is (a + b) times its loss.
func startOf(fit *engine.Fit) Point {
	return Point{Loss: fit.Initial / (fit.Settings.Weight[engine.X].Value + fit.Settings.Weight[engine.Z].Value)}
}

// trainingLoss is Point.Loss for a fit of GPNA.
func trainingLoss(d *engine.Design, fit *engine.Fit) float64 {
	data, rows := d.Data(), d.Rows()
	weights, total := engine.Pick(data.Weights, rows), float64(len(rows))
	if weights != nil {
		total = 0
		for _, w := range weights {
			total += w
		}
	}
	whole := engine.Pick(fit.Blend().Apply(fit.ViewScores(data), 1), rows)
	return engine.NewLoss(data.Outcome.Subset(rows), weights).Value(whole) / total
}

func rival(m baseline.Method) Method {
	kind := Collaborative
	if m.Merged() {
		kind = Merged
	}
	return Method{
		Key: strings.ToLower(m.Name), Name: m.Name, Title: m.Title, Kind: kind,
		unsuited: m.Unsuited,
		fit: func(ctx context.Context, d *engine.Design, s engine.Settings, watch *stopwatch) (*Fit, error) {
			fit, err := m.Fit(ctx, d, s, func(loss float64) { watch.lap(func() float64 { return loss }) })
			if err != nil {
				return nil, err
			}
			return &Fit{Iterations: fit.Iterations, Stop: fit.Stop, Selected: supports(fit.Views), scores: fit.Scores}, nil
		},
	}
}

func supports(views [2]engine.ViewFit) [2][]int {
	return [2][]int{views[engine.X].Support(), views[engine.Z].Support()}
}
