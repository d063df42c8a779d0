package data

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// AskOutcome offers the outcome table's columns. The analysis's family and positive class, if it has them,
// answer the questions about those. Failure is why the last answer did not work, or nil.
func AskOutcome(candidates []study.Candidate, base screen.Analysis, failure error) screen.Action {
	o, given := outcomes{candidates, base}, base.Options
	if len(candidates) == 1 && len(candidates[0].Classes) > 0 && failure == nil {
		return o.askClass(candidates[0])
	}
	q := screen.Question{Title: "Which column is the outcome?", Text: "--response NAME skips this question."}
	if failure != nil {
		q.Text = "That did not work: " + screen.OneLine(failure.Error())
	}
	var answers []func() screen.Action
	for _, c := range candidates {
		answers = append(answers, func() screen.Action {
			if len(c.Classes) > 0 && given.Positive == "" && !given.Family.HasColumnPerClass() {
				return o.askClass(c)
			}
			return o.choose(func(to *study.Options) { to.Response = c.Name })
		})
	}
	q.Items = candidateItems(candidates)
	offer := func(at int, item picker.Item, answer func() screen.Action) {
		q.Items, answers = slices.Insert(q.Items, at, item), slices.Insert(answers, at, answer)
	}
	times := o.times(study.Candidate{})
	if slices.ContainsFunc(candidates, couldBeEvent) && len(times) > 0 && (given.Family == "" || given.Family.IsSurvival()) {
		at := len(answers)
		if given.Family != "" || slices.ContainsFunc(times, timeName.MatchString) {
			at = 0
		}
		offer(at, picker.Item{Name: "Survival…", Description: "a time, and an event"}, o.askEvent)
	}
	if len(times) > 0 && given.Family == "" {
		offer(len(answers), picker.Item{Name: "Counts…", Description: "whole numbers, as a rate (Poisson)"}, o.askCounts)
	}
	q.Answer = func(k int) screen.Action { return answers[k]() }
	return q
}

// timeName is the name of a column that makes survival the likeliest outcome.
var timeName = regexp.MustCompile(`(?i)time|days|weeks|months|surv|follow|^(os|pfs|dfs|rfs)`)

// outcomes is the questions that lead to one.
type outcomes struct {
	candidates []study.Candidate
	base       screen.Analysis
}

// choose changes the study to the outcome that set gives it, which can then be no covariate.
func (o outcomes) choose(set func(*study.Options)) screen.Action {
	to := o.base
	set(&to.Options)
	used := append(strings.Split(to.Options.Time, ","), to.Options.Response, to.Options.Event)
	to.Options.Adjust = without(to.Options.Adjust, used...)
	return screen.ChangeStudy{To: to, Says: "The outcome is now " + cmp.Or(to.Options.Response, to.Options.Event) + "."}
}

// askClass offers all of a column's classes together, or any one against the rest.
func (o outcomes) askClass(c study.Candidate) screen.Action {
	q := screen.Question{Title: "Which classes should be told apart?",
		Text: screen.OneLine(c.Name+" has "+c.Description) + ".\n--family multinomial or --positive LABEL skips this question."}
	if len(c.Classes) <= engine.MaxClasses && o.base.Options.Family == "" {
		q.Items = []picker.Item{{Name: fmt.Sprintf("All %d classes", len(c.Classes)), Description: "tell each from the others (multinomial)"}}
	}
	first := len(q.Items)
	q.Items = append(q.Items, items(c.Classes, "against the rest (logistic)")...)
	q.Answer = func(k int) screen.Action {
		return o.choose(func(to *study.Options) {
			if to.Response = c.Name; k < first {
				to.Family = engine.Multinomial
			} else {
				to.Positive = quoted(c.Classes[k-first])
			}
		})
	}
	return q
}

// askCounts offers the columns that could be times, since those are the numbers with none below 0.
func (o outcomes) askCounts() screen.Action {
	counts := slices.DeleteFunc(slices.Clone(o.candidates), func(c study.Candidate) bool { return !c.CouldBeTime })
	return screen.Question{Title: "Which column has the counts?", Items: candidateItems(counts), Answer: func(k int) screen.Action {
		return o.choose(func(to *study.Options) { to.Response, to.Family = counts[k].Name, engine.Poisson })
	}}
}

func couldBeEvent(c study.Candidate) bool { return c.CouldBeEvent }

// askEvent starts with the columns that have times to go with them.
func (o outcomes) askEvent() screen.Action {
	events := slices.DeleteFunc(slices.Clone(o.candidates), func(c study.Candidate) bool { return !c.CouldBeEvent })
	slices.SortStableFunc(events, func(a, b study.Candidate) int { return cmp.Compare(eventRank(a), eventRank(b)) })
	return screen.Question{Title: "Which column tells of the event?", Items: candidateItems(events),
		Text:   "It says whether each time ended in the event, or was censored. --time NAME --event NAME skips these questions.",
		Answer: func(k int) screen.Action { return o.askTime(events[k]) }}
}

// eventRank is lowest for a column whose time is split in two by it, as TCGA's is, and then for one with a telling name.
func eventRank(c study.Candidate) int {
	name := strings.ToLower(c.Name)
	switch {
	case len(c.Times) > 0 && strings.Contains(c.Times[0], ","):
		return 0
	case strings.Contains(name, "status") || strings.Contains(name, "event"):
		return 1
	}
	return 2
}

// times lists the values of Options.Time that could go with an event, the likeliest first.
func (o outcomes) times(event study.Candidate) []string {
	var named, rest []string
	for _, c := range o.candidates {
		switch {
		case !c.CouldBeTime || c.Name == event.Name || slices.Contains(event.Times, c.Name):
		case timeName.MatchString(c.Name):
			named = append(named, c.Name)
		default:
			rest = append(rest, c.Name)
		}
	}
	return slices.Concat(event.Times, named, rest)
}

func (o outcomes) askTime(event study.Candidate) screen.Action {
	times := o.times(event)
	q := screen.Question{Title: "Which column is the time?", Items: items(times, "the first that has a value"),
		Text: "The time until the event, or until the sample was last seen without it."}
	for k, name := range times {
		if at := slices.IndexFunc(o.candidates, func(c study.Candidate) bool { return c.Name == name }); at >= 0 {
			q.Items[k].Description = screen.OneLine(o.candidates[at].Description)
		}
	}
	q.Answer = func(k int) screen.Action {
		choose := func(positive string) screen.Action {
			return o.choose(func(to *study.Options) {
				to.Response, to.Time, to.Event, to.Positive = "", times[k], event.Name, positive
			})
		}
		if given := o.base.Options.Positive; given != "" {
			return choose(given)
		}
		return screen.Question{Title: "Which value is the event?", Text: screen.OneLine(event.Name+" has "+event.Description) + ".",
			Items: items(event.EventLabels, "is the event; the other is censored"), Answer: func(k int) screen.Action { return choose(quoted(event.EventLabels[k])) }}
	}
	return q
}

func candidateItems(candidates []study.Candidate) []picker.Item {
	list := make([]picker.Item, len(candidates))
	for k, c := range candidates {
		list[k] = picker.Item{Name: screen.OneLine(c.Name), Description: screen.OneLine(c.Description)}
	}
	return list
}

func items(names []string, description string) []picker.Item {
	list := make([]picker.Item, len(names))
	for k, name := range names {
		list[k] = picker.Item{Name: screen.OneLine(name), Description: description}
	}
	return list
}

// without returns a copy of a list that lacks some names. It is nil if that leaves none.
func without(list []string, names ...string) (rest []string) {
	for _, name := range list {
		if !slices.Contains(names, name) {
			rest = append(rest, name)
		}
	}
	return rest
}
