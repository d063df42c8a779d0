package outcome

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
)

var (
	eventName = pattern.New(`(?i)status|stat$|event|vital|death|dead|died|deceas|alive|cens|cnsr|relaps|recur|progress|(^|[^a-z])(os|pfs|pfi|dfs|dfi|rfs|efs|dss|dmfs)($|[^a-z])`)
	timeName  = pattern.New(`(?i)time|days|months|years|weeks|follow|surviv|duration`)
	// otherTimeName is a span that ends before follow-up begins, or is no span of follow-up at all.
	otherTimeName = pattern.New(`(?i)birth|(^|[^a-z])age|pack|smok|collect|procure|to.diagnosis|initial|consent|entry|submit`)
	// pairWord speaks for a pair of columns.
	pairWord     = pattern.New(`(?i)death|follow|contact`)
	followUpName = pattern.New(`(?i)follow|contact`)
	nameWord     = pattern.New(`[a-z]+`)
)

// CouldBeTime tells whether a column's values are numbers, of which at most a slip or two are negative.
func (c Candidate) CouldBeTime() bool {
	negative := len(slices.DeleteFunc(slices.Clone(c.Numbers), func(x float64) bool { return x >= 0 }))
	return c.Numbers != nil && !c.Factor && len(c.Classes) > 2 && 20*negative <= len(c.Numbers)
}

// suggestSurvival fills in Event and Times. The candidates describe the columns.
func suggestSurvival(columns []sheet.Column, candidates []Candidate, rows []int) {
	var times []sheet.Column
	for k, c := range candidates {
		if c.CouldBeTime() && timeName.MatchString(c.Name) && !otherTimeName.MatchString(c.Name) {
			times = append(times, columns[k])
		}
	}
	for k, column := range columns {
		c := &candidates[k]
		if len(c.Classes) != 2 {
			continue
		}
		c.Event, _ = label.CaseOf(c.Classes[0].Label, c.Classes[1].Label)
		if label.IsFlag(c.Classes[c.Event].Label) && directionOf(c.Name) == marksCensoring {
			c.Event = 1 - c.Event
		}
		if eventName.MatchString(c.Name) {
			c.Times = timesFor(column, c.Event, times, present(column, rows))
		}
	}
}

// timesFor lists the columns that give most events and most censored samples a
// time: alone, or as a pair of which the first is filled only for the events.
func timesFor(event sheet.Column, class int, times []sheet.Column, rows []int) (lists []string) {
	const most, few = 0.75, 0.1
	values := event.Values(rows)
	filled := make([]struct{ events, censored float64 }, len(times)) // the shares that have a value
	for k, c := range times {
		missing := c.Missing()
		for i, row := range rows {
			if share := 1 / float64(values.Classes[values.Of[i]].Count); missing(row) {
				continue
			} else if values.Of[i] == class {
				filled[k].events += share
			} else {
				filled[k].censored += share
			}
		}
	}
	const sameEndpoint = 10 // the points for a shared word, which outweigh any pair's
	merit := map[string]int{}
	suggest := func(t Times, points int) { lists, merit[t.list()] = append(lists, t.list()), points }
	for k, first := range times {
		switch {
		case filled[k].events < most:
		case filled[k].censored >= most:
			suggest(Times{first}, sameEndpoint*sharedWords(first.Name, event.Name))
		case filled[k].censored <= few:
			for j, second := range times {
				if filled[j].censored >= most && (filled[j].events < most || followUpName.MatchString(second.Name)) {
					suggest(Times{first, second}, len(pairWord.Regexp().FindAllString(first.Name+" "+second.Name, -1)))
				}
			}
		}
	}
	slices.SortStableFunc(lists, func(a, b string) int { return cmp.Compare(merit[b], merit[a]) })
	return lists
}

// sharedWords counts the words that two names have in common, as OS_MONTHS and OS_STATUS have one.
func sharedWords(a, b string) int {
	theirs := nameWord.Regexp().FindAllString(strings.ToLower(b), -1)
	return len(slices.DeleteFunc(nameWord.Regexp().FindAllString(strings.ToLower(a), -1), func(word string) bool { return !slices.Contains(theirs, word) }))
}
