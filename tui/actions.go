package tui

import (
	"context"
	"reflect"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/tui/internal/data"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// apply takes a screen's action.
func (e *explorer) apply(action screen.Action) tea.Cmd {
	switch s := e.session; a := action.(type) {
	case screen.Several:
		cmds := make([]tea.Cmd, len(a))
		for k, each := range a {
			cmds[k] = e.apply(each)
		}
		return tea.Batch(cmds...)
	case screen.Command:
		return tea.Cmd(a)
	case screen.Question:
		e.question = &question{picker.New(a.Title, a.Text, a.Items), a.Answer, e.answering}
		if a.Finding {
			e.question.Find()
		}
	case screen.Input:
		e.input = &inputLine{screen.NewPrompt(a.Text, a.Label), a.Answer}
		e.input.Default = a.Default
	case screen.ChangeStudy:
		return e.changeStudy(a)
	case screen.Notice:
		s.notice = a
	case screen.ChangeSettings:
		s.changeSettings(a.To, a.Gesture)
	case screen.Choice:
		s.choose(a, nil)
	case screen.Constrain:
		s.constrain(a)
	case screen.Recommend:
		s.recommend(validate.Procedure(a))
	case screen.Remedy:
		return e.remedy(a)
	case screen.Return:
		return e.goTo(step{analysis: a.Analysis, choice: a.Choice, aim: a.Aim}, s.remember)
	case screen.Reopen:
		return e.reopen(screen.Kept(a))
	case screen.Keep:
		s.Kept = a
	case screen.Looked:
		s.Looks++
	case screen.WarningsSeen:
		s.unread = 0
	case screen.OpenBuiltIn:
		return e.openBuiltIn(string(a))
	case screen.SaveFile:
		return e.saveFile(a)
	}
	return nil
}

// travel takes the last step of one history, and leaves the present in the other.
func (e *explorer) travel(from, to *[]step, verb string) tea.Cmd {
	last := len(*from) - 1
	if last < 0 {
		e.session.notice = screen.Tell("There is nothing to %s.", verb)
		return nil
	}
	return e.goTo((*from)[last], func() { *from, *to = (*from)[:last], append(*to, e.session.step()) })
}

// goTo returns to an earlier step. It calls leaving just before, and only if the step can be taken.
func (e *explorer) goTo(to step, leaving func()) tea.Cmd {
	s := e.session
	if !reflect.DeepEqual(to.analysis, s.Analysis) {
		return e.rejoin(to.analysis, leaving, func(_ context.Context, o *opened) error {
			o.first, o.note = to, "The study is as it was then."
			return nil
		})
	}
	leaving()
	s.take(to)
	s.followRecommendation()
	return nil
}

// changeStudy carries the settings over to another analysis. If they were the recommended ones, it recommends anew.
func (e *explorer) changeStudy(change screen.ChangeStudy) tea.Cmd {
	s := e.session
	if s == nil { // it is the answer about the outcome
		return e.openFirst(change.To)
	}
	before := s.State
	return e.rejoin(change.To, s.remember, func(_ context.Context, o *opened) error {
		o.note = change.Says + " " + words.Count(len(o.Study.Samples), "sample") + "; u undoes it."
		if !reflect.DeepEqual(change.To.Aside, before.Analysis.Aside) {
			if err := findFiles(change.To.Aside); err != nil {
				return err
			}
		}
		return o.carryOver(before)
	})
}

// remedy makes the change that a caution asks for.
func (e *explorer) remedy(r screen.Remedy) tea.Cmd {
	s := e.session
	if r.Action != caution.ExcludeFeatures {
		return e.apply(data.Remedied(s.State, caution.Remedy(r)))
	}
	leave := screen.Constrain{To: screen.LeftOut}
	for j, name := range s.Study.View(engine.View(r.View)).Features {
		if slices.Contains(r.Names, name) {
			leave.Features = append(leave.Features, worker.Feature{View: engine.View(r.View), Column: j})
		}
	}
	anew := s.Following || s.OnRecommendation()
	if s.constrain(leave); s.Aim != nil { // no recommendation may bring them back
		aim := *s.Aim
		aim.Settings = constrained(aim.Settings, leave)
		s.take(step{choice: s.Choice, aim: &aim, following: anew})
	}
	return nil
}

// question is a list to pick from, in place of the screens.
type question struct {
	*picker.Model
	answer func(item int) screen.Action
	// before is the question that escape returns to. It may be nil.
	before *question
}

func (e *explorer) answerQuestion(msg tea.Msg) tea.Cmd {
	q := e.question
	if screen.Back.Is(msg) && !q.Finding() {
		if q.before != nil || e.session != nil {
			e.question = q.before
		}
		return nil
	}
	item, picked := q.Update(msg)
	if !picked {
		return nil
	}
	e.question, e.answering = nil, q
	defer func() { e.answering = nil }()
	return e.apply(q.answer(item))
}

// inputLine is a line of text being typed in the status line.
type inputLine struct {
	*screen.Prompt
	answer func(string) screen.Action
}

func (e *explorer) answerInput(msg tea.KeyMsg) tea.Cmd {
	line := e.input
	if !screen.Enter.Is(msg) && !screen.Back.Is(msg) {
		line.Edit(msg)
		return nil
	}
	e.input = nil
	if text := strings.TrimSpace(line.Text()); screen.Enter.Is(msg) && text != "" {
		return e.apply(line.answer(text))
	}
	return nil
}
