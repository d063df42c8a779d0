package data

import (
	"cmp"
	"fmt"
	"path/filepath"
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
	// change asks what it should be instead. drop, which may be nil, removes it or brings it back.
	change, drop func() screen.Action
}

func choices(s screen.State) []choice {
	o, family := s.Analysis.Options, s.Study.Data.Outcome.Family
	list := []choice{
		{label: "Outcome", value: s.Target() + " (" + string(family) + ")", change: func() screen.Action { return askOutcome(s) }},
		{label: "Covariates", value: strings.Join(o.Adjust, ", "), change: func() screen.Action { return askCovariate(s) },
			drop: func() screen.Action {
				return Remedied(s, caution.Remedy{Action: caution.DropCovariates, Names: o.Adjust})
			}},
		columnChoice(s, "Groups", "Samples that share a value stay on the same side of every split.", func(a *screen.Analysis) *string { return &a.Group }),
		columnChoice(s, "Batch", "The features are corrected for it, inside each fold and blind to the outcome.", func(a *screen.Analysis) *string { return &a.Options.Batch }),
	}
	if family.IsSurvival() || o.Strata != "" {
		list = append(list, columnChoice(s, "Strata", "Each value gets a baseline of its own.", func(a *screen.Analysis) *string { return &a.Options.Strata }))
	}
	list = append(list, subsetChoices(s)...)
	incomplete := func() screen.Action {
		to := s.Analysis
		to.Options.KeepIncomplete = !o.KeepIncomplete
		return screen.ChangeStudy{To: to, Says: "Samples that lack a view or the outcome are " + keptOrDropped(!o.KeepIncomplete) + "."}
	}
	list = append(list, choice{label: "Incomplete", value: "samples that lack a view or the outcome are " + keptOrDropped(o.KeepIncomplete), change: incomplete}, asideChoice(s))
	list = append(list, viewChoices(s)...)
	if s.BuiltIn {
		list = append(list, choice{label: "Study", value: s.Study.Name + ", one of those built in", change: askBuiltIn})
	}
	return list
}

func keptOrDropped(kept bool) string {
	if kept {
		return "kept"
	}
	return "dropped"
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

func anyColumn(study.Column) bool   { return true }
func hasLevels(c study.Column) bool { return len(c.Levels) > 1 }

func askCovariate(s screen.State) screen.Action {
	return askColumn(s, "Adjust for which column?", "Pick one that is a covariate already to remove it. Samples that lack a value are dropped.", anyColumn,
		func(c study.Column) screen.Action {
			if c.Use == study.AsCovariate {
				return screen.Remedy{Action: caution.DropCovariates, Names: []string{c.Name}}
			}
			return screen.Remedy{Action: caution.Adjust, Names: []string{c.Name}}
		})
}

// columnChoice is a use that one column can have.
func columnChoice(s screen.State, label, meaning string, field func(*screen.Analysis) *string) choice {
	set := func(name string) screen.Action {
		to := s.Analysis
		if *field(&to) == name {
			return nil
		}
		*field(&to) = name
		return screen.ChangeStudy{To: to, Says: label + ": " + cmp.Or(name, "none") + "."}
	}
	return choice{label: label, value: *field(&s.Analysis), drop: func() screen.Action { return set("") }, change: func() screen.Action {
		return askColumn(s, label+" by which column?", meaning, hasLevels, func(c study.Column) screen.Action { return set(c.Name) })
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
	for _, condition := range without(s.Analysis.Options.Subsets(), s.Analysis.Aside.Subset) {
		list = append(list, choice{label: "Subset", value: condition,
			change: func() screen.Action { return screen.Input{Label: hint, Text: condition, Answer: replace(condition)} },
			drop: func() screen.Action {
				return screen.ChangeStudy{To: withSubset(s.Analysis, condition, ""), Says: "No longer only " + condition + "."}
			}})
	}
	add := choice{label: "Subset", change: func() screen.Action {
		return askColumn(s, "Keep samples by which column?", "", anyColumn, func(c study.Column) screen.Action {
			if c.Numbers != nil && (c.Levels == nil || len(c.Levels) > mostLevels) {
				return screen.Input{Label: hint, Text: c.Name + ">=", Answer: replace("")}
			}
			conditions := slices.Concat(levelConditions(c, "="), levelConditions(c, "!="))
			return screen.Question{Title: "Keep which samples?", Items: items(conditions, ""), Answer: func(k int) screen.Action { return replace("")(conditions[k]) }}
		})
	}}
	if list != nil {
		add.value = "add another…"
	}
	return append(list, add)
}

// mostLevels is the most values that whole numbers may have, and still be offered as a list.
const mostLevels = 12

func levelConditions(c study.Column, operator string) (conditions []string) {
	for _, level := range c.Levels {
		if strings.ContainsAny(level, `,"`) { // a value is a list, written as a line of CSV
			level = `"` + strings.ReplaceAll(level, `"`, `""`) + `"`
		}
		conditions = append(conditions, c.Name+operator+level)
	}
	return conditions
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
		list = append(list, choice{label: "View", value: value, change: func() screen.Action { return askTransform(s, v) }, drop: func() screen.Action {
			if len(views) == 1 {
				return screen.Tell("It is the only view.")
			}
			return move(slices.Delete(slices.Clone(views), int(v), int(v)+1), append(slices.Clip(s.Analysis.Spare), views[v]), "Left out the view "+s.ViewName(v)+".")
		}})
	}
	for k, view := range s.Analysis.Spare {
		name := cmp.Or(view.Name, filepath.Base(view.Path))
		back := func() screen.Action {
			return move(append(slices.Clip(views), view), slices.Delete(slices.Clone(s.Analysis.Spare), k, k+1), "Brought back the view "+name+".")
		}
		list = append(list, choice{label: "View", value: name + ": left out", change: back, drop: back})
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
		return screen.Input{Label: "The least share of samples in which a feature is present, from 0 to 1:", Text: "0.1", Answer: func(text string) screen.Action {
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
