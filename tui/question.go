package tui

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/tui/internal/picker"
)

// question is a list to pick from, in place of the screens.
type question struct {
	*picker.Model
	answer func(item int) tea.Cmd
	// before is the question that escape returns to. It may be nil.
	before *question
}

// askToOpen offers whatever else can be opened without leaving.
func (e *explorer) askToOpen() {
	switch {
	case e.source.files == nil:
		e.askSample()
	case len(e.source.candidates) > 0:
		e.askOutcome(nil)
	default:
		e.session.notice = tell("To choose among outcomes, start gpna without --response, on a table that has several.")
	}
}

func (e *explorer) askSample() {
	samples := sampledata.All()
	items := make([]picker.Item, len(samples))
	for k, sample := range samples {
		items[k] = picker.Item{Name: sample.Name, Description: sample.Description}
	}
	text := e.theme.Muted.Render("These are simulated, so their true features are known and ticked. " +
		"For your own data, run: gpna X.csv Z.csv outcome.csv")
	e.question = &question{
		Model:  picker.New("Built-in studies", text, items),
		answer: func(k int) tea.Cmd { return e.load(source{sample: samples[k], plain: true}) },
	}
}

// askOutcome offers the outcome table's columns. Cause is why the last choice did not work, or nil.
func (e *explorer) askOutcome(cause error) {
	candidates, given := e.source.candidates, e.options.Files
	failed := cause != nil && e.source.answered
	if len(candidates) == 1 && len(candidates[0].Classes) > 0 && !failed {
		e.askClass(candidates[0])
		return
	}
	items := candidateItems(candidates)
	if slices.ContainsFunc(candidates, couldBeTime) && slices.ContainsFunc(candidates, couldBeEvent) && cmp.Or(given.Family, engine.Cox) == engine.Cox {
		items = append(items, picker.Item{Name: "Survival…", Description: "two columns: a time and an event"})
	}
	text := e.theme.Muted.Render(oneLine(given.Outcome.Path) + " has several columns.\n--response NAME skips this question.")
	if failed {
		text = e.theme.Bad.Render(oneLine(cause.Error()))
	}
	e.question = &question{
		Model: picker.New("Which column is the outcome?", text, items),
		answer: func(k int) tea.Cmd {
			switch {
			case k == len(candidates):
				e.askSurvival()
			case len(candidates[k].Classes) > 0 && given.Positive == "" && given.Family != engine.Multinomial:
				e.askClass(candidates[k])
			default:
				return e.loadOutcome(func(o *study.Options) { o.Response = candidates[k].Name })
			}
			return nil
		},
	}
}

// askClass offers all of a column's classes together, or any one against the rest.
func (e *explorer) askClass(c study.Candidate) {
	var items []picker.Item
	if len(c.Classes) <= engine.MaxClasses && e.options.Files.Family == "" {
		items = append(items, picker.Item{Name: fmt.Sprintf("All %d classes", len(c.Classes)), Description: "tell each from the others (multinomial)"})
	}
	firstClass := len(items)
	for _, class := range c.Classes {
		items = append(items, picker.Item{Name: oneLine(class), Description: "against the rest (logistic)"})
	}
	text := e.theme.Muted.Render(oneLine(c.Name+" has "+c.Description) + ".\n--family multinomial or --positive LABEL skips this question.")
	e.question = &question{
		Model: picker.New("Which classes should be told apart?", text, items),
		answer: func(k int) tea.Cmd {
			return e.loadOutcome(func(o *study.Options) {
				if o.Response = c.Name; k < firstClass {
					o.Family = engine.Multinomial
				} else {
					o.Positive = c.Classes[k-firstClass]
				}
			})
		},
		before: e.question,
	}
}

// loadOutcome opens the files again, with the outcome that choose sets.
func (e *explorer) loadOutcome(choose func(*study.Options)) tea.Cmd {
	from, files := e.source, *e.options.Files
	choose(&files)
	from.files, from.answered = &files, true
	return e.load(from)
}

// askSurvival asks for a column of times, and then for one of events.
func (e *explorer) askSurvival() {
	ask := func(title, text string, suits func(study.Candidate) bool, answer func(study.Candidate) tea.Cmd) {
		candidates := suiting(e.source.candidates, suits)
		e.question = &question{
			Model:  picker.New(title, e.theme.Muted.Render(text), candidateItems(candidates)),
			answer: func(k int) tea.Cmd { return answer(candidates[k]) },
			before: e.question,
		}
	}
	ask("Which column is the time?", "The time until the event, or until the sample was last seen without it.", couldBeTime, func(time study.Candidate) tea.Cmd {
		ask("Which column is the event?", "It tells whether that time ended in the event. --time NAME --event NAME skips these questions.",
			couldBeEvent, func(event study.Candidate) tea.Cmd { return e.askEvent(time, event) })
		return nil
	})
}

// askEvent asks which of a column's two labels is the event, unless that was given.
func (e *explorer) askEvent(time, event study.Candidate) tea.Cmd {
	load := func(positive string) tea.Cmd {
		return e.loadOutcome(func(o *study.Options) { o.Response, o.Time, o.Event, o.Positive = "", time.Name, event.Name, positive })
	}
	if given := e.options.Files.Positive; given != "" {
		return load(given)
	}
	var items []picker.Item
	for _, label := range event.EventLabels {
		items = append(items, picker.Item{Name: oneLine(label), Description: "is the event; the other is censored"})
	}
	e.question = &question{
		Model:  picker.New("Which value is the event?", e.theme.Muted.Render(oneLine(event.Name+" has "+event.Description)+"."), items),
		answer: func(k int) tea.Cmd { return load(event.EventLabels[k]) },
		before: e.question,
	}
	return nil
}

func couldBeTime(c study.Candidate) bool  { return c.CouldBeTime }
func couldBeEvent(c study.Candidate) bool { return c.CouldBeEvent }

func suiting(candidates []study.Candidate, suits func(study.Candidate) bool) []study.Candidate {
	return slices.DeleteFunc(slices.Clone(candidates), func(c study.Candidate) bool { return !suits(c) })
}

func candidateItems(candidates []study.Candidate) []picker.Item {
	items := make([]picker.Item, len(candidates))
	for k, c := range candidates {
		items[k] = picker.Item{Name: oneLine(c.Name), Description: oneLine(c.Description)}
	}
	return items
}

func (e *explorer) answerQuestion(msg tea.Msg) tea.Cmd {
	q := e.question
	if press, ok := msg.(tea.KeyMsg); ok && key.Matches(press, keys.back) && !q.Finding() {
		if q.before != nil || e.session != nil {
			e.question = q.before
		}
		return nil
	}
	if item, picked := q.Update(msg); picked {
		return q.answer(item)
	}
	return nil
}
