package data

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/tui/internal/screen"
)

// Remedied returns the change to the study that a remedy asks for. It knows every one but ExcludeFeatures, which changes the model.
func Remedied(s screen.State, r caution.Remedy) screen.Action {
	if len(r.Names) == 0 {
		return nil
	}
	to, names := s.Analysis, words.Some(r.Names)
	o, says := &to.Options, ""
	switch r.Action {
	case caution.Group:
		to.Group, says = r.Names[0], "Samples that share a value of "+names+" now stay together."
	case caution.Batch:
		o.Batch, o.Adjust, says = r.Names[0], without(o.Adjust, r.Names...), "The features are corrected for "+names+"."
	case caution.Adjust:
		o.Adjust, says = append(without(o.Adjust, r.Names...), r.Names...), "Adjusted for "+names+"."
	case caution.DropCovariates:
		o.Adjust, says = without(o.Adjust, r.Names...), "No longer adjusted for "+names+"."
	case caution.DropSamples:
		o.SetSubsets(append(slices.Clone(o.Subsets()), s.Study.LeavingOut(r.Names...)))
		says = "Left out " + names + "."
	case caution.Transform:
		return changeView(s, engine.View(r.View), "is transformed by "+names, func(v *study.ViewSource) { v.Transform = study.Transform(r.Names[0]) })
	default:
		return screen.Tell("That has to be done outside the explorer.")
	}
	return screen.ChangeStudy{To: to, Says: says}
}

// remedyWords says what the key will do.
func remedyWords(s screen.State, r caution.Remedy) string {
	names := words.Some(r.Names)
	switch r.Action {
	case caution.Group:
		return "group by " + names
	case caution.Batch:
		return "correct for " + names
	case caution.Adjust:
		return "adjust for " + names
	case caution.DropCovariates:
		return "stop adjusting for " + names
	case caution.DropSamples, caution.ExcludeFeatures:
		return "leave out " + names
	case caution.Transform:
		return "transform " + s.ViewName(engine.View(r.View)) + " by " + names
	}
	return string(r.Action) + " " + names
}

// cautions lists those of the study, the fit, the folds and the search, each once. One whose features are left out has been dealt with.
func cautions(s screen.State) caution.List {
	list, now := slices.Clone(s.Study.Cautions), s.Now()
	if now.Fit != nil {
		list = append(list, caution.Of(now.Fit.Cautions)...)
	}
	if now.HeldOut != nil {
		for _, note := range now.HeldOut.Notes {
			list = append(list, caution.Text(note))
		}
		list = append(list, now.HeldOut.Cautions...)
	}
	if s.Tuning != nil {
		list = append(list, s.Tuning.Cautions...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(list, func(c caution.Caution) bool {
		repeated := seen[c.String()]
		seen[c.String()] = true
		return repeated || excluded(s, c)
	})
}

func excluded(s screen.State, c caution.Caution) bool {
	r, ok := caution.RemedyOf(c)
	if !ok || r.Action != caution.ExcludeFeatures {
		return false
	}
	v := engine.View(r.View)
	return without(r.Names, engine.Pick(s.Study.View(v).Features, s.Settings.View(v).Excluded)...) == nil
}
