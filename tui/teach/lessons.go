package teach

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/slider"
)

// Lesson is one screen of the course.
type Lesson struct {
	Name    string // on the command line
	Title   string
	Summary string

	// At 80 columns the text and the answer each fit three lines, and the question one.
	text, question string
	label          string // of the slider
	load           func(context.Context) (*stage, error)
}

// Lessons returns the course, in order.
func Lessons() []Lesson {
	return []Lesson{projectionLesson(), shrinkageLesson(), minimaLesson(), newtonLesson(), agreementLesson(), overfittingLesson(), signalsLesson()}
}

// Menu is the place of the menu, where a lesson's place in Lessons is expected.
const Menu = -1

// Find returns the place in Lessons of the lesson with that name or number.
func Find(name string) (int, error) {
	var choices []string
	for k, l := range Lessons() {
		if strings.EqualFold(name, l.Name) || name == strconv.Itoa(k+1) {
			return k, nil
		}
		choices = append(choices, l.Name)
	}
	return Menu, fmt.Errorf("there is no lesson %q: choose from %s, or give a number from 1 to %d", name, strings.Join(choices, ", "), len(choices))
}

// stage is a lesson with its figures worked out for every position of the slider.
type stage struct {
	values slider.List
	start  int
	answer string
	draw   func(c canvas, position int) picture
}

// staged joins a lesson's computation to its answer and its drawing.
func staged[T any](
	compute func(context.Context) (lesson.Sweep[T], error),
	answer func(lesson.Sweep[T]) string,
	draw func(c canvas, sweep lesson.Sweep[T], position int) picture,
) func(context.Context) (*stage, error) {
	return func(ctx context.Context) (*stage, error) {
		sweep, err := compute(ctx)
		if err != nil {
			return nil, err
		}
		return &stage{sweep.Values, sweep.Start, answer(sweep), func(c canvas, k int) picture { return draw(c, sweep, k) }}, nil
	}
}
