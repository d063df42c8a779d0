// Package worksheet sets homework on hard thresholding, and has the solvers answer it.
package worksheet

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/lab"
)

// Sheet is one seed's questions. It is also the layout of answers.json, in which features are counted from 1.
type Sheet struct {
	Seed      uint64     `json:"seed"`
	Questions []Question `json:"questions"`
}

// Question has what is needed to work it out, and its answer.
type Question struct {
	Number int    `json:"number"`
	Kind   string `json:"kind"`
	Text   string `json:"text"`

	Vector []float64   `json:"vector,omitempty"`
	S      int         `json:"s,omitempty"`
	Lambda float64     `json:"lambda,omitempty"`
	X      [][]float64 `json:"x,omitempty"` // by sample
	Y      []float64   `json:"y,omitempty"`
	Theta  []float64   `json:"theta,omitempty"`
	Alpha  float64     `json:"alpha,omitempty"`

	Answer  any      `json:"answer"` // a vector or a number
	Working []string `json:"working"`
}

// New sets the questions of a seed.
func New(ctx context.Context, seed uint64) (*Sheet, error) {
	p, err := lab.Tiny(ctx, seed)
	if err != nil {
		return nil, err
	}
	solving, err := solverQuestions(ctx, p)
	if err != nil {
		return nil, err
	}
	for k := range solving {
		solving[k].X, solving[k].Y, solving[k].S = rows(p.Columns), p.Y, lab.TinySize
	}
	sheet := &Sheet{seed, append(operatorQuestions(seed), solving...)}
	for k := range sheet.Questions {
		sheet.Questions[k].Number = k + 1
	}
	return sheet, nil
}

func rows(columns [][]float64) [][]float64 {
	rows := make([][]float64, len(columns[0]))
	for _, column := range columns {
		for i, value := range column {
			rows[i] = append(rows[i], value)
		}
	}
	return rows
}

func operatorQuestions(seed uint64) []Question {
	v, s := lab.Vector(seed, 6), 2+int(seed%3)
	kept := lab.Hard(v, s)
	lambda := lab.Cut(v, s+1)

	// The tie is made by copying the least entry kept, with the other sign, over the least of all.
	tied := lab.Vector(^seed, 5)
	at := func(size float64) int {
		return slices.IndexFunc(tied, func(x float64) bool { return math.Abs(x) == size })
	}
	tied[at(lab.Cut(tied, len(tied)))] = -tied[at(lab.Cut(tied, 2))]
	return []Question{{
		Kind: "hard_threshold", Vector: v, S: s, Answer: kept,
		Text:    fmt.Sprintf("Let v = %s. Find Π(v) with s = %d: the nearest vector that has at most %[2]d non-zero entries.", vector(v), s),
		Working: []string{fmt.Sprintf("Keep the magnitudes of %s or more, whatever their signs, and set the rest to 0.", number(lab.Cut(v, s)))},
	}, {
		Kind: "soft_threshold", Vector: v, Lambda: lambda, Answer: lab.Soft(v, lambda),
		Text: fmt.Sprintf("Soft threshold the same v = %s with λ = %s. How does the result differ from Π(v)?", vector(v), number(lambda)),
		Working: []string{"Each entry becomes sign(v)·max(|v| − λ, 0).",
			fmt.Sprintf("The same entries survive, but each is %s nearer to 0.", number(lambda))},
	}, {
		Kind: "hard_threshold", Vector: tied, S: 2, Answer: lab.Hard(tied, 2),
		Text: fmt.Sprintf("Let v = %s and s = 2. Two vectors are nearest. Which does the solver take, and why can there be two?", vector(tied)),
		Working: []string{fmt.Sprintf("Two entries tie at a magnitude of %s, and the lower index wins. The other nearest vector is %s.",
			number(lab.Cut(tied, 2)), vector(lab.Rival(tied, 2))), "The sparse vectors are not a convex set, so a projection need not be unique."},
	}}
}

// solverQuestions follow Algorithm 1 through its first iteration, and then ask about minima.
func solverQuestions(ctx context.Context, p lab.Problem) ([]Question, error) {
	trace, err := p.Solve(ctx, lab.Paper, lab.TinySize)
	if err != nil {
		return nil, err
	}
	step, zero := trace.Steps[0], make([]float64, len(p.Columns))
	first := lab.PointOf(step, len(p.Columns))
	gradient, u, long := exact(first.Gradient), exact(first.Projected), lab.Hard(exact(p.Downhill(zero, 1)), lab.TinySize)
	var trials []string
	for _, t := range step.Trials {
		trials = append(trials, fmt.Sprintf("α = %s gives f(u) = %s, against a bound of %s.", number(t.Alpha), number(t.Objective), number(t.Required)))
	}
	minima, err := everyMinimum(ctx, p)
	if err != nil {
		return nil, err
	}
	local := minima[slices.IndexFunc(minima, func(m minimum) bool { return slices.Equal(m.support, lab.Support(u)) })]
	// The second best minimum is a trap for short steps, unless a coefficient of it is 0.
	trap := minima[1+max(slices.IndexFunc(minima[1:], func(m minimum) bool { return m.isTrap() }), 0)]
	return []Question{{
		Kind: "gradient", Theta: zero, Answer: gradient,
		Text:    "Find ∇f at θ = 0.",
		Working: []string{fmt.Sprintf("∇f(0) = −Xᵀy/%d, and Xᵀy = %s.", len(p.Y), vector(floats.ScaleTo(slices.Clone(zero), -float64(len(p.Y)), gradient)))},
	}, {
		Kind: "iht_step", Theta: zero, Alpha: 1, Answer: long,
		Text: "Take one step of iterative hard thresholding from θ = 0 with α = 1: find Π(θ − α∇f). Does f fall?",
		Working: []string{fmt.Sprintf("θ − α∇f = %s.", vector(p.Downhill(zero, 1))),
			fmt.Sprintf("f goes from %s to %s.", number(step.Before), number(step.Trials[0].Objective))},
	}, {
		Kind: "line_search", Theta: zero, Answer: step.Alpha,
		Text: fmt.Sprintf("From θ = 0, Algorithm 1 tries α = 1, 1/2, 1/4 and so on, until u = Π(θ − α∇f) has f(u) ≤ f(θ) − (σ/2)‖u − θ‖², "+
			"with σ = %s. Which α does it take?", number(step.Sigma)),
		Working: append(trials, fmt.Sprintf("So u = %s.", vector(u))),
	}, {
		Kind: "newton_step", Theta: u, Answer: local.theta,
		Text: fmt.Sprintf("Take a Newton step on features %s alone, from any θ that has only those. Where does it land, and why is one step enough?",
			features(local.support)),
		Working: []string{normalEquations(p, local.support),
			fmt.Sprintf("f is quadratic, so the step lands on the least-squares fit of those features, where f = %s.", number(local.fit.Objective))},
	}, {
		Kind: "stationarity", Theta: trap.theta, Answer: trap.fit.Certificate.Alpha,
		Text: fmt.Sprintf("The best fit on features %s is θ = %s. Up to which α does Π(θ − α∇f) keep the same features?",
			features(trap.support), vector(trap.theta)),
		Working: []string{fmt.Sprintf("∇f = %s.", vector(p.Gradient(trap.theta))),
			fmt.Sprintf("An outsider enters once α·|∇f| beats the least |θ| kept, so α = %s/%s.",
				number(trap.fit.Certificate.Smallest[engine.X]), number(trap.fit.Certificate.Steepest[engine.X]))},
	}, {
		Kind: "best_subset", Answer: minima[0].theta,
		Text: fmt.Sprintf("Some %d features fit y exactly. Find that θ, which is the global minimum. How many supports would you have to try to be sure?",
			lab.TinySize),
		Working: []string{fmt.Sprintf("There are %d supports. The next best has f = %s.", len(minima), number(minima[1].fit.Objective)),
			fmt.Sprintf("Algorithm 1 ends on features %s, with f = %s.", features(trace.Fit.Views[engine.X].Support()), number(trace.Fit.Objective))},
	}}, nil
}

// minimum is the best fit on one support.
type minimum struct {
	support []int
	theta   []float64
	fit     *engine.Fit
}

func (m minimum) isTrap() bool {
	return len(lab.Support(m.theta)) == len(m.support) && m.fit.Certificate.Steepest[engine.X] > 1e-6
}

// everyMinimum solves every support, and returns them from the best.
func everyMinimum(ctx context.Context, p lab.Problem) (minima []minimum, err error) {
	design, err := p.Design(ctx)
	if err != nil {
		return nil, err
	}
	fitter, free := engine.NewFitter(design), p.Settings(lab.TinySize)
	for _, support := range combin.Combinations(len(p.Columns), lab.TinySize) {
		pinned := free
		pinned.Pinned[engine.X], pinned.Tol = support, 1e-11
		fit, err := fitter.Fit(ctx, pinned, engine.Options{})
		if err != nil {
			return nil, err
		}
		// The certificate has to be that of the problem without pins.
		if fit, err = fitter.EvaluatePredictors(ctx, free, fit.Predictors()); err != nil {
			return nil, err
		}
		minima = append(minima, minimum{support, exact(lab.Dense(fit.Views[engine.X], len(p.Columns))), fit})
	}
	slices.SortStableFunc(minima, func(a, b minimum) int { return cmp.Compare(a.fit.Objective, b.fit.Objective) })
	return minima, nil
}

func normalEquations(p lab.Problem, support []int) string {
	var equations []string
	for _, j := range support {
		var terms []string
		for _, k := range support {
			terms = append(terms, fmt.Sprintf("%s·θ%c", number(floats.Dot(p.Columns[j], p.Columns[k])), '₁'+k))
		}
		equations = append(equations, strings.ReplaceAll(strings.Join(terms, " + "), "+ −", "− ")+" = "+number(floats.Dot(p.Columns[j], p.Y)))
	}
	return "Solve " + strings.Join(equations, " and ") + "."
}

// exact takes the solver's rounding error from numbers that a student would get exactly.
func exact(values []float64) []float64 {
	rounded := make([]float64, len(values))
	for j, value := range values {
		rounded[j] = math.Round(value*1e10)/1e10 + 0
	}
	return rounded
}

func number(value float64) string {
	return strings.Replace(strconv.FormatFloat(math.Round(value*1e4)/1e4+0, 'f', -1, 64), "-", "−", 1)
}

func vector(values []float64) string {
	entries := make([]string, len(values))
	for j, value := range values {
		entries[j] = number(value)
	}
	return "(" + strings.Join(entries, ", ") + ")"
}

func features(columns []int) string {
	names := make([]string, len(columns))
	for k, j := range columns {
		names[k] = strconv.Itoa(j + 1)
	}
	return strings.Join(names, " and ")
}
