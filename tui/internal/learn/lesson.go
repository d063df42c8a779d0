// Package learn is the course on hard thresholding: the explorer's Learn screen,
// and all of gpna teach. Packages lab and lesson compute what it shows.
package learn

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	lessons "github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// Entry names a lesson.
type Entry struct {
	Name    string // on the command line
	Title   string
	Summary string

	start  func(seed uint64, alone bool) lesson
	shape  shape
	onLast bool // it opens with the focus on its last control
	// ofStudy marks a lesson that is always about the open study, and so has no data to redraw.
	ofStudy bool
}

// Catalogue returns the course, in order.
func Catalogue() []Entry {
	return []Entry{
		{Name: "projection", Title: "Hard beside soft", Summary: "Two operators on a vector of yours", start: newProjection},
		{Name: "recovery", Title: "When does it work?", Summary: "Exact recovery, against the lasso", start: newRecovery},
		{Name: "minima", Title: "Two coefficients", Summary: "Steps, starts and local minima", start: newMinima, shape: beside},
		{Name: "newton", Title: "Why Newton", Summary: "A race, digit by digit", start: newNewton},
		{Name: "agreement", Title: "Agreement", Summary: "When c hurts, and when it helps", start: newAgreement},
		{Name: "overfitting", Title: "Overfitting", Summary: "Training and held-out error", start: newOverfitting},
		{Name: "signals", Title: "Selected is not true", Summary: "Why to say \"one of these\"", start: newSignals},
		{Name: "steps", Title: "Step by step", Summary: "Every move of a solver", start: newSteps, shape: whole, onLast: true},
		{Name: "compare", Title: "The other methods", Summary: "The paper's rivals on this study", start: newCompare, shape: whole, ofStudy: true},
		{Name: "certificate", Title: "The certificate", Summary: "And each view's own coefficients", start: newCertificate, ofStudy: true},
	}
}

// Shrinkage is another name of the first lesson.
const Shrinkage = "shrinkage"

// Contents is the place of the list of lessons, where a place in Catalogue is expected.
const Contents = -1

// Find returns the place in Catalogue of the lesson with that name or number.
func Find(name string) (int, error) {
	var choices []string
	for k, e := range Catalogue() {
		if strings.EqualFold(name, e.Name) || name == strconv.Itoa(k+1) || k == 0 && strings.EqualFold(name, Shrinkage) {
			return k, nil
		}
		choices = append(choices, e.Name)
	}
	return Contents, fmt.Errorf("there is no lesson %q: choose from %s, or give a number from 1 to %d", name, strings.Join(choices, ", "), len(choices))
}

// lesson is one picture, and what the class has done to it. All of that is in its controls.
type lesson interface {
	controls(screen.State) []control
	// task is what must be computed for the controls as they stand. The methods below wait for its result.
	task(screen.State) task
	// take gets each result of a task, finished or not.
	take(result any)

	// text fits four lines of 76 cells. It quotes no number that was not computed.
	text() string
	// questions are about what is not on screen while they are open.
	questions() []lab.Question
	draw(canvas) picture
}

// task is a computation for the worker. The zero task is none, and one with a key but nothing to do waits for the study's fit.
type task struct {
	key string // names all that the result depends on
	do  func(ctx context.Context, show func(partial any)) (any, error)
	// steady keeps the last picture until the next is ready, which suits a drag.
	steady bool
}

func (t task) String() string { return t.key }

// outcome is a task's result, so far or finished.
type outcome struct {
	key      string
	result   any
	err      error
	finished bool
}

var job = &worker.Definition[*outcome]{
	Activity: "working out the lesson", Key: worker.InputOnly, Urgent: true,
	Do: func(r *worker.Run) (*outcome, error) {
		t := r.Input().(task)
		result, err := t.do(r.Context(), func(partial any) { r.Show(&outcome{key: t.key, result: partial}) })
		return &outcome{t.key, result, err, true}, r.Context().Err()
	},
}

// swept is the shared part of the lessons that have one slider, and compute all its positions at once.
type swept[T any] struct {
	seed    uint64
	compute func(lessons.Seed, context.Context) (lessons.Sweep[T], error)
	sweep   lessons.Sweep[T]
	value   float64
	most    float64 // the slider's end, which is needed before the sweep has come
}

func (s *swept[T]) task(screen.State) task {
	seed, compute := s.seed, s.compute
	return task{key: fmt.Sprintf("%T %d", s, seed), do: func(ctx context.Context, _ func(any)) (any, error) {
		return compute(lessons.Seed(seed), ctx)
	}}
}

func (s *swept[T]) take(result any) { s.sweep = result.(lessons.Sweep[T]) }

// slider takes any value up to its end until the sweep has come, and then the nearest above it.
func (s *swept[T]) slider(name, label string) control {
	if s.sweep.Values == nil {
		return control{name: name, label: label, scale: span{0, s.most, s.most / 10}, value: &s.value}
	}
	s.value = s.sweep.Values[s.place()]
	return control{name: name, label: label, scale: slider.List(s.sweep.Values), value: &s.value}
}

func (s *swept[T]) place() int { return slider.List(s.sweep.Values).Index(s.value) }
func (s *swept[T]) last() int  { return len(s.sweep.At) - 1 }
