package learn

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// page is a lesson, with its result and its quiz.
type page struct {
	Entry
	lesson lesson
	seed   uint64
	alone  bool // there is no explorer around it

	have    *outcome // the last that the lesson took, or nil
	quiz    quiz
	focus   int  // among the controls
	picking bool // the focus is on the open question instead
}

func newPage(e Entry, seed uint64, alone bool) *page {
	p := &page{Entry: e, lesson: e.start(seed, alone), seed: seed, alone: alone}
	if e.onLast {
		p.focus = math.MaxInt // until refresh knows the controls
	}
	return p
}

// refresh takes in whatever the worker has of the lesson's task.
func (p *page) refresh(s screen.State) {
	if o := job.Result(s.Latest); o != nil && o != p.have && o.key == p.lesson.task(s).key && p.wants(s) {
		if p.have = o; o.err == nil {
			p.lesson.take(o.result)
		}
	}
	p.focus = min(p.focus, len(p.lesson.controls(s))-1)
	if p.ready(s) && (!p.wants(s) || p.have.key == p.lesson.task(s).key && len(p.lesson.questions()) > 0) {
		p.quiz.follow(p.lesson.questions())
	}
	p.picking = p.picking && p.quiz.phase == asking
}

// wants reports whether the lesson's task has yet to finish.
func (p *page) wants(s screen.State) bool {
	key := p.lesson.task(s).key
	return key != "" && (p.have == nil || p.have.key != key || !p.have.finished)
}

// ready reports whether the lesson can be drawn.
func (p *page) ready(s screen.State) bool {
	t := p.lesson.task(s)
	return t.key == "" || p.have != nil && p.have.err == nil && (p.have.key == t.key || t.steady)
}

// showsStudy reports whether the picture is of the open study, and not of the lesson's own data.
func (p *page) showsStudy() bool {
	st, isSteps := p.lesson.(*stepper)
	return p.ofStudy || isSteps && st.posed() == theFit
}

// question returns the open question, if there is one.
func (p *page) question(s screen.State) (lab.Question, bool) {
	if p.quiz.phase == reading || !p.ready(s) {
		return lab.Question{}, false
	}
	questions := p.lesson.questions()
	if p.quiz.number >= len(questions) {
		return lab.Question{}, false
	}
	return questions[p.quiz.number], true
}

// find returns the first control that passes a test.
func (p *page) find(s screen.State, test func(control) bool) (control, bool) {
	controls := p.lesson.controls(s)
	if k := slices.IndexFunc(controls, test); k >= 0 {
		return controls[k], true
	}
	return control{}, false
}

func isTimeline(c control) bool { return c.timeline > 0 }
func isVaried(c control) bool   { return c.varied }

// mostOptions is the most that any question has.
const mostOptions = 9

// The names under which the quiz is handed over.
const (
	questionName = "question"
	answerName   = "answer"
	revealed     = "shown"
)

// settings returns what set needs, in order, to bring a new page of the same seed to this state.
func (p *page) settings(s screen.State) (settings []string) {
	// Setting one control can change others, so each is compared with a page that has had those before it.
	fresh := newPage(p.Entry, p.seed, p.alone)
	for _, c := range p.lesson.controls(s) {
		twin, _ := fresh.find(s, func(other control) bool { return other.name == c.name })
		if c.name != "" && (twin.name == "" || twin.String() != c.String()) {
			settings = append(settings, c.name+"="+c.String())
			_ = fresh.set(s, settings[len(settings)-1]) // the value is one that the control has had
		}
	}
	if p.quiz.phase != reading {
		settings = append(settings, fmt.Sprintf("%s=%d", questionName, p.quiz.number+1))
	}
	var picked []float64
	for _, k := range p.quiz.picked {
		picked = append(picked, float64(k+1))
	}
	if picked != nil {
		return append(settings, answerName+"="+joinNumbers(picked))
	} else if p.quiz.phase == marked {
		return append(settings, answerName+"="+revealed)
	}
	return settings
}

// set obeys one NAME=VALUE.
func (p *page) set(s screen.State, setting string) error {
	name, text, _ := strings.Cut(setting, "=")
	if name == questionName || name == answerName {
		return p.setQuiz(name, text)
	}
	var names []string
	for _, c := range p.lesson.controls(s) {
		if c.name != "" && c.name == name {
			return c.parse(text)
		} else if c.name != "" {
			names = append(names, c.name)
		}
	}
	return fmt.Errorf("%s has only %s, %s and %s", p.Name, strings.Join(names, ", "), questionName, answerName)
}

func (p *page) setQuiz(name, text string) error {
	p.quiz.phase, p.picking = max(p.quiz.phase, asking), true
	if name == answerName && text == revealed {
		p.quiz.phase = marked
		return nil
	}
	var places []int
	for _, number := range splitNumbers(text) {
		if err := (slider.Integer{Min: 1, Max: mostOptions}).Check(number); err != nil {
			return err
		}
		places = append(places, int(number)-1)
	}
	switch {
	case len(places) == 0 || name == questionName && len(places) > 1:
		return errors.New("give its number, counted from 1")
	case name == questionName:
		p.quiz.number = places[0]
	default:
		p.quiz.picked = slices.Compact(slices.Sorted(slices.Values(places)))
	}
	return nil
}

// redrawn returns the page with the data of another seed, and its other controls as they stand.
func (p *page) redrawn(s screen.State, seed uint64) *page {
	next := newPage(p.Entry, seed, p.alone)
	for _, c := range p.lesson.controls(s) {
		if c.name != "" && c.vector == nil {
			_ = next.set(s, c.name+"="+c.String()) // one that does not suit the new data keeps its default
		}
	}
	next.focus, next.picking = p.focus, p.picking
	if p.quiz.phase != reading {
		next.quiz, next.picking = quiz{phase: asking, number: p.quiz.number}, true
	}
	return next
}
