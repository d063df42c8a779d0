package tui

import (
	"fmt"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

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
	candidates := e.source.candidates
	items := make([]picker.Item, len(candidates))
	for k, c := range candidates {
		items[k] = picker.Item{Name: oneLine(c.Name), Description: oneLine(c.Description)}
	}
	text := e.theme.Muted.Render(oneLine(e.source.files.Outcome.Path) + " has several columns.\n" +
		"--response NAME skips this question. For a survival outcome, give --time NAME --event NAME.")
	if cause != nil && e.source.files.Response != "" {
		text = e.theme.Bad.Render(oneLine(cause.Error()))
	}
	e.question = &question{
		Model: picker.New("Which column is the outcome?", text, items),
		answer: func(k int) tea.Cmd {
			c, positive := candidates[k], e.options.Files.Positive
			if len(c.Classes) == 0 || positive != "" {
				return e.loadOutcome(c.Name, positive)
			}
			e.askClass(c)
			return nil
		},
	}
}

func (e *explorer) askClass(c study.Candidate) {
	items := make([]picker.Item, len(c.Classes))
	for k, class := range c.Classes {
		items[k] = picker.Item{Name: oneLine(class), Description: "against the rest"}
	}
	text := e.theme.Muted.Render(fmt.Sprintf("%s has %d classes. --positive LABEL skips this question.", oneLine(c.Name), len(items)))
	e.question = &question{
		Model:  picker.New("Which class counts as 1?", text, items),
		answer: func(k int) tea.Cmd { return e.loadOutcome(c.Name, c.Classes[k]) },
		before: e.question,
	}
}

func (e *explorer) loadOutcome(response, positive string) tea.Cmd {
	from, files := e.source, *e.source.files
	files.Response, files.Positive = response, positive
	from.files = &files
	return e.load(from)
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
