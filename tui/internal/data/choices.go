package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// choice is one line of what is analysed.
type choice struct {
	label, value string
	meaning      string // of at most 66 cells
	// change asks what it should be instead. drop, which may be nil, removes it or brings it back.
	change, drop func() screen.Action
}

func choices(s screen.State) []choice {
	o, family := s.Analysis.Options, s.Study.Data.Outcome.Family
	list := []choice{
		{label: "Outcome", value: describeOutcome(s), meaning: "What the model predicts.", change: func() screen.Action { return askOutcome(s) }},
		covariateChoice(s),
		columnChoice(s, "Groups", "Samples that share a value, such as a person's, stay in one fold.", hasLevels, group),
		columnChoice(s, "Batch", "A site or plate, whose differences are taken out of the features.", hasLevels, batch),
	}
	switch {
	case family.IsSurvival():
		list = append(list, columnChoice(s, "Strata", "Each value gets a baseline hazard of its own.", hasLevels, strata))
	case family.IsBinary() || family.IsMatched():
		list = append(list, columnChoice(s, "Strata", "The sets of a matched case–control study.", hasLevels, strata))
	}
	if family == engine.Poisson || o.Offset != "" {
		list = append(list, columnChoice(s, "Offset", "Added to the score as it stands, such as the log of an exposure.", hasNumbers, offset))
	}
	if o.Weights != "" {
		list = append(list, columnChoice(s, "Weights", "How much each sample counts.", hasNumbers, weights))
	}
	return slices.Concat(list, subsetChoices(s), []choice{incompleteChoice(s), foldsChoice(s), asideChoice(s)}, viewChoices(s), builtInChoice(s))
}

func describeOutcome(s screen.State) string {
	family := s.Study.Data.Outcome.Family
	if family.IsSurvival() {
		return s.Target() + ", timed by " + s.Study.Recipe.Time
	}
	return s.Target() + " (" + string(family) + ")"
}

func covariateChoice(s screen.State) choice {
	adjust := s.Analysis.Options.Adjust
	c := choice{label: "Covariates", value: strings.Join(adjust, ", "), meaning: "Always in the model, so that features count for what they add.",
		change: func() screen.Action { return askCovariate(s) }}
	if len(adjust) > 0 {
		c.drop = func() screen.Action { return screen.Remedy{Action: caution.DropCovariates, Names: adjust} }
	}
	return c
}

func incompleteChoice(s screen.State) choice {
	value, other := "dropped", caution.KeepIncomplete
	if s.Analysis.Options.KeepIncomplete {
		value, other = "kept", caution.DropIncomplete
	}
	return choice{label: "Incomplete", value: value, meaning: "Whether to use the samples that lack a view or the outcome.",
		change: func() screen.Action { return screen.Remedy{Action: other} }}
}

func builtInChoice(s screen.State) []choice {
	if !s.BuiltIn {
		return nil
	}
	return []choice{{label: "Study", value: s.Study.Name, meaning: "One of the built-in studies, which are simulated.", change: askBuiltIn}}
}

func askOutcome(s screen.State) screen.Action {
	base := s.Analysis
	o := &base.Options
	o.Response, o.Positive, o.Family, o.Time, o.Event, o.Strata, o.Offset = "", "", "", "", "", "", ""
	o.Entry, o.Origin = "", ""
	if len(s.Candidates) == 0 {
		return screen.Tell("The outcome table has no other column that could be the outcome.")
	}
	return AskOutcome(s.Candidates, base, nil)
}

// askColumn offers the columns of the outcome table that suit, but never the IDs or the outcome.
func askColumn(s screen.State, title, text string, suits func(study.Column) bool, answer func(study.Column) screen.Action) screen.Action {
	columns := slices.DeleteFunc(slices.Clone(s.Study.Columns), func(c study.Column) bool { return c.Use == study.AsID || c.Use == study.AsOutcome || !suits(c) })
	if len(columns) == 0 {
		return screen.Tell("The outcome table has no column for that.")
	}
	q := screen.Question{Title: title, Text: text, Answer: func(k int) screen.Action { return answer(columns[k]) }}
	for _, c := range columns {
		q.Items = append(q.Items, picker.Item{Name: screen.OneLine(c.Name), Description: screen.OneLine(describe(c))})
	}
	return q
}

func describe(c study.Column) (text string) {
	const mostNamed = 6
	missing := 0
	if known := screen.WithoutNaN(c.Numbers); len(known) > 0 && (c.Levels == nil || len(c.Levels) > mostNamed) {
		text, missing = plot.Number(slices.Min(known))+" to "+plot.Number(slices.Max(known)), len(c.Numbers)-len(known)
	} else {
		text = words.Count(len(c.Levels), "value") + ": " + words.Some(c.Levels)
		missing = len(slices.DeleteFunc(slices.Clone(c.Level), func(level int) bool { return level >= 0 }))
	}
	if missing > 0 {
		text = fmt.Sprintf("%d missing; %s", missing, text)
	}
	if c.Use == study.AsCovariate {
		text = "a covariate now; " + text
	}
	return text
}

func anyColumn(study.Column) bool    { return true }
func hasNumbers(c study.Column) bool { return c.Numbers != nil }

// hasLevels reports whether a column divides the samples, and does not just name them.
func hasLevels(c study.Column) bool { return 1 < len(c.Levels) && len(c.Levels) < len(c.Level) }

func couldBeCovariate(c study.Column) bool {
	return c.Use == study.AsCovariate || hasLevels(c) || hasNumbers(c) && len(c.Levels) != 1
}

func askCovariate(s screen.State) screen.Action {
	return askColumn(s, "Adjust for which column?", "Pick one that is a covariate already to remove it. Samples that lack a value are dropped.", couldBeCovariate,
		func(c study.Column) screen.Action {
			if c.Use == study.AsCovariate {
				return screen.Remedy{Action: caution.DropCovariates, Names: []string{c.Name}}
			}
			return screen.Remedy{Action: caution.Adjust, Names: []string{c.Name}}
		})
}

// use is the field of an analysis that names a column.
type use func(*screen.Analysis) *string

func group(a *screen.Analysis) *string   { return &a.Folds.Columns.Group }
func batch(a *screen.Analysis) *string   { return &a.Options.Batch }
func strata(a *screen.Analysis) *string  { return &a.Options.Strata }
func offset(a *screen.Analysis) *string  { return &a.Options.Offset }
func weights(a *screen.Analysis) *string { return &a.Options.Weights }

// setColumn gives a use to a column, or with "" to none.
func setColumn(s screen.State, label string, field use, name string) screen.Action {
	to := s.Analysis
	if *field(&to) == name {
		return nil
	}
	if *field(&to) = name; to.Options.Family.IsMatched() { // which goes with the strata
		to.Options.Family = ""
	}
	return screen.ChangeStudy{To: to, Says: label + ": " + cmp.Or(name, "none") + "."}
}

func columnChoice(s screen.State, label, meaning string, suits func(study.Column) bool, field use) choice {
	return choice{label: label, value: *field(&s.Analysis), meaning: meaning,
		drop: func() screen.Action { return setColumn(s, label, field, "") },
		change: func() screen.Action {
			return askColumn(s, label+": which column?", meaning, suits, func(c study.Column) screen.Action { return setColumn(s, label, field, c.Name) })
		}}
}

// withSubset replaces one condition by another. Either may be "".
func withSubset(a screen.Analysis, old, condition string) screen.Analysis {
	a.Options.SetSubsets(without(append(without(a.Options.Subsets(), old, condition), condition), ""))
	return a
}

// subsetChoices has a line for each condition, and one on which to add another.
func subsetChoices(s screen.State) (list []choice) {
	const hint = "Keep the samples with COLUMN=VALUE, or with !=, <, <=, > or >=, as in age>=50:"
	replace := func(old string) func(string) screen.Action {
		return func(condition string) screen.Action {
			return screen.ChangeStudy{To: withSubset(s.Analysis, old, condition), Says: "Kept only " + condition + "."}
		}
	}
	const meaning = "A condition that every sample must meet."
	for _, condition := range without(s.Analysis.Options.Subsets(), s.Analysis.Aside.Subset) {
		c, says := choice{label: "Subset", value: condition, meaning: meaning}, "No longer only "+condition+"."
		if ids, found := strings.CutPrefix(condition, s.Study.LeavingOut()); found {
			c, says = choice{label: "Left out", value: ids, meaning: "Samples that were left out by ID; d brings them back."}, "Brought back "+ids+"."
		}
		c.change = func() screen.Action { return screen.Input{Label: hint, Text: condition, Answer: replace(condition)} }
		c.drop = func() screen.Action { return screen.ChangeStudy{To: withSubset(s.Analysis, condition, ""), Says: says} }
		list = append(list, c)
	}
	add := choice{label: "Subset", meaning: meaning, change: func() screen.Action {
		return askColumn(s, "Keep samples by which column?", "", anyColumn, func(c study.Column) screen.Action {
			if c.Numbers != nil && (c.Levels == nil || len(c.Levels) > mostLevels) {
				return screen.Input{Label: hint, Text: c.Name + ">=", Answer: replace("")}
			}
			conditions := slices.Concat(levelConditions(c, "="), levelConditions(c, "!="))
			return screen.Question{Title: "Keep which samples?", Items: items(conditions, ""), Answer: func(k int) screen.Action { return replace("")(conditions[k]) }}
		})
	}}
	if list != nil {
		add.value = "add a condition…"
	}
	return append(list, add)
}

// mostLevels is the most values that whole numbers may have, and still be offered as a list.
const mostLevels = 12

func levelConditions(c study.Column, operator string) (conditions []string) {
	for _, level := range c.Levels {
		conditions = append(conditions, c.Name+operator+quoted(level))
	}
	return conditions
}

// quoted writes a value for an option that takes a list, as a line of CSV.
func quoted(value string) string {
	if strings.ContainsAny(value, `,"`) {
		return `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
	}
	return value
}

func sources(o study.Options) []study.ViewSource {
	views := make([]study.ViewSource, o.NumViews())
	for v := range views {
		views[v] = o.View(engine.View(v))
	}
	return views
}

func changeView(s screen.State, v engine.View, says string, change func(*study.ViewSource)) screen.Action {
	to, views := s.Analysis, sources(s.Analysis.Options)
	change(&views[v])
	to.Options.SetViews(views)
	return screen.ChangeStudy{To: to, Says: s.ViewName(v) + " " + says + "."}
}

const viewMeaning = "Enter transforms or filters it; d leaves it out or brings it back."

// viewChoices has a line for each view that was read, in the analysis or not.
func viewChoices(s screen.State) (list []choice) {
	views := sources(s.Analysis.Options)
	move := func(in, spare []study.ViewSource, says string) screen.Action {
		to := s.Analysis
		to.Options.SetViews(in)
		to.Spare = append([]study.ViewSource(nil), spare...)
		return screen.ChangeStudy{To: to, Says: says}
	}
	for _, v := range s.Views() {
		value := s.ViewName(v) + ": " + words.Count(len(s.Study.View(v).Features), "feature")
		if views[v].Transform != "" {
			value += ", " + string(views[v].Transform)
		}
		if views[v].MinPresent > 0 {
			value += ", each present in " + screen.Percent(views[v].MinPresent) + " or more"
		}
		list = append(list, choice{label: "View", value: value, meaning: viewMeaning, change: func() screen.Action { return askTransform(s, v) }, drop: func() screen.Action {
			if len(views) == 1 {
				return screen.Tell("It is the only view.")
			}
			spare := views[v]
			spare.Name = s.ViewName(v)
			return move(slices.Delete(slices.Clone(views), int(v), int(v)+1), append(slices.Clip(s.Analysis.Spare), spare), "Left out the view "+s.ViewName(v)+".")
		}})
	}
	for k, view := range s.Analysis.Spare {
		name := view.Name
		back := func() screen.Action {
			return move(append(slices.Clip(views), view), slices.Delete(slices.Clone(s.Analysis.Spare), k, k+1), "Brought back the view "+name+".")
		}
		list = append(list, choice{label: "View", value: name + ": left out", meaning: viewMeaning, change: back, drop: back})
	}
	return list
}

func askTransform(s screen.State, v engine.View) screen.Action {
	transforms := []study.Transform{"", study.Log2, study.LogCPM, study.CLR}
	return screen.Question{Title: "How should " + s.ViewName(v) + " be prepared?", Items: []picker.Item{
		{Name: "As it is", Description: "no transform"},
		{Name: string(study.Log2), Description: "for intensities and other skewed values"},
		{Name: string(study.LogCPM), Description: "for counts from libraries of different sizes"},
		{Name: string(study.CLR), Description: "for compositions, such as microbial abundances"},
		{Name: "Filter…", Description: "keep the features that enough samples have"},
	}, Answer: func(k int) screen.Action {
		if k < len(transforms) {
			return changeView(s, v, "is now "+cmp.Or(string(transforms[k]), "as it was read"), func(view *study.ViewSource) { view.Transform = transforms[k] })
		}
		return screen.Input{Label: "The least share of samples in which a feature is present, from 0 to 1:", Default: "0.1", Answer: func(text string) screen.Action {
			typed, err := slider.Model{Scale: slider.Fraction{}}.Type(text)
			if err != nil {
				return screen.Failure(err)
			}
			return changeView(s, v, "is filtered", func(view *study.ViewSource) { view.MinPresent = typed.Value })
		}}
	}}
}

func askBuiltIn() screen.Action {
	samples := sampledata.All()
	q := screen.Question{Title: "Built-in studies", Answer: func(k int) screen.Action { return screen.OpenBuiltIn(samples[k].Name) },
		Text: "These are simulated, so their true features are known and ticked. For your own data, run: gpna X.csv Z.csv outcome.csv"}
	for _, sample := range samples {
		q.Items = append(q.Items, picker.Item{Name: sample.Name, Description: sample.Description})
	}
	return q
}
