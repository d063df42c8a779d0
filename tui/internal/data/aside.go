package data

import (
	"path/filepath"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

func asideChoice(s screen.State) choice {
	old := s.Analysis.Aside
	c := choice{label: "Set aside", value: old.Name, meaning: "Samples that nothing uses, until Evaluate is asked to score them.",
		change: func() screen.Action { return AskAside(s) }}
	if old.Name != "" {
		c.drop = func() screen.Action {
			to := withSubset(s.Analysis, old.Subset, "")
			to.Aside = screen.Aside{}
			return screen.ChangeStudy{To: to, Says: "Nothing is set aside."}
		}
		c.change = func() screen.Action {
			return screen.Tell("Bring these samples back with d, before setting others aside.")
		}
	}
	return c
}

// AskAside offers the ways to set samples aside, in an analysis that has none.
func AskAside(s screen.State) screen.Action {
	set := func(aside screen.Aside) screen.Action {
		to := withSubset(s.Analysis, "", aside.Subset)
		to.Aside = aside
		return screen.ChangeStudy{To: to, Says: "Set aside " + aside.Name + "."}
	}
	return screen.Question{Title: "Set which samples aside?",
		Text: "Nothing on screen uses them, until you score the model on them in Evaluate. Do this before you move the sliders.",
		Items: []picker.Item{
			{Name: "A random quarter", Description: "with any groups kept whole, and the classes in proportion"},
			{Name: "A cohort…", Description: "one value of a column"},
			{Name: "Other files…", Description: "another cohort's views and outcome table"},
		},
		Answer: func(k int) screen.Action {
			switch k {
			case 0:
				return setQuarterAside(s, set)
			case 1:
				return askColumn(s, "Which column names the cohorts?", "", hasLevels, func(c study.Column) screen.Action {
					return screen.Question{Title: "Set which aside?", Items: levelItems(c), Answer: func(k int) screen.Action {
						return set(screen.Aside{Name: c.Name + "=" + c.Levels[k], Subset: levelConditions(c, "!=")[k]})
					}}
				})
			}
			return askFiles(s, nil, set)
		}}
}

// setQuarterAside takes one of four folds, which follow the seed, the groups and the classes.
func setQuarterAside(s screen.State, set func(screen.Aside) screen.Action) screen.Action {
	plan, err := validate.Scheme{Folds: 4, Seed: s.Scheme.Seed, Groups: s.Scheme.Groups}.Plan(s.Study.Data, s.Design.Rows())
	if err != nil {
		return screen.Failure(err)
	}
	ids := engine.Pick(s.Study.Samples, plan.Splits[0].Test)
	return set(screen.Aside{Name: words.Count(len(ids), "sample") + " at random", Subset: s.Study.LeavingOut(ids...)})
}

// levelItems counts the samples of each level.
func levelItems(c study.Column) []picker.Item {
	counts, list := map[int]int{}, items(c.Levels, "")
	for _, level := range c.Level {
		counts[level]++
	}
	for k := range list {
		list[k].Description = words.Count(counts[k], "sample")
	}
	return list
}

// unmeasured is typed for a view that the other cohort lacks.
const unmeasured = "-"

// askFiles asks for the next of each view's file and then the outcome table. It proposes the study's own name for it, in the last folder.
func askFiles(s screen.State, files []string, set func(screen.Aside) screen.Action) screen.Action {
	names, o := s.Study.ViewNames(), s.Analysis.Options
	if len(files) > len(names) {
		aside := screen.Aside{Name: files[len(names)], Outcome: files[len(names)], Views: map[string]string{}}
		for v, name := range names {
			if files[v] != unmeasured {
				aside.Views[name] = files[v]
			}
		}
		return set(aside)
	}
	line, own := screen.Input{Label: "The other cohort's outcome table:"}, o.Outcome.Path
	if v := len(files); v < len(names) {
		line.Label, own = "The other cohort's file of "+names[v]+", or "+unmeasured+" if it has none:", o.View(engine.View(v)).Path
	}
	if given := without(files, unmeasured); given != nil {
		if folder := filepath.Dir(given[len(given)-1]); folder != filepath.Dir(own) {
			line.Text = filepath.Join(folder, filepath.Base(own))
		}
	}
	line.Answer = func(path string) screen.Action { return askFiles(s, append(slices.Clip(files), path), set) }
	return line
}
