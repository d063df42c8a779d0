package data

import (
	"cmp"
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
	set := func(aside screen.Aside) screen.Action {
		to := withSubset(s.Analysis, old.Subset, aside.Subset)
		to.Aside = aside
		return screen.ChangeStudy{To: to, Says: "Set aside: " + cmp.Or(aside.Name, "nothing") + ". Evaluate scores the model on it."}
	}
	c := choice{label: "Set aside", value: old.Name, change: func() screen.Action { return askAside(s, set) }}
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

func askAside(s screen.State, set func(screen.Aside) screen.Action) screen.Action {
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
					return screen.Question{Title: "Set which aside?", Items: items(c.Levels, ""), Answer: func(k int) screen.Action {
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

// askFiles asks for the next of each view's file and then the outcome table.
func askFiles(s screen.State, files []string, set func(screen.Aside) screen.Action) screen.Action {
	names := append(s.Study.ViewNames(), "the outcome table")
	if len(files) == len(names) {
		return set(screen.Aside{Name: filepath.Base(files[len(files)-1]), Files: files})
	}
	return screen.Input{Label: "The other cohort's file of " + names[len(files)] + ":", Answer: func(path string) screen.Action {
		return askFiles(s, append(slices.Clip(files), path), set)
	}}
}
