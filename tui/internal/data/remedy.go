package data

import (
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/tui/internal/screen"
)

// Remedied returns the change to the study that a remedy asks for. It knows every one but ExcludeFeatures, which changes the model.
func Remedied(s screen.State, r caution.Remedy) screen.Action {
	to, names := s.Analysis, words.Some(r.Names)
	o, says := &to.Options, ""
	switch r.Action {
	case caution.Group:
		to.Folds.Columns.Group, says = r.Names[0], "Samples that share a value of "+names+" now stay together."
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
	case caution.Positive:
		o.Positive, says = quoted(r.Names[0]), names+" now counts as 1."
	case caution.Multinomial:
		o.Family, says = engine.Multinomial, "The values of "+names+" are now classes."
	case caution.KeepIncomplete:
		o.KeepIncomplete, says = true, "Samples that lack a view or the outcome are kept."
	case caution.DropIncomplete:
		o.KeepIncomplete, says = false, "Samples that lack a view or the outcome are dropped."
	case caution.SampleTypes:
		o.SampleTypes, says = r.Names, "Kept only the samples of type "+names+"."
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
	case caution.Positive:
		return "count " + names + " instead"
	case caution.Multinomial:
		return "take them as classes"
	case caution.KeepIncomplete:
		return "keep them"
	case caution.DropIncomplete:
		return "drop the samples that lack a view"
	case caution.SampleTypes:
		return "keep only type " + names
	}
	return string(r.Action) + " " + names
}

// warning is a caution, with what the key does about it. That is nil if the explorer can do nothing.
type warning struct {
	caution.Caution
	offer string
	fix   screen.Action
}

// withFix finds a caution's own remedy, or one that takes the names of this analysis.
func withFix(s screen.State, c caution.Caution) warning {
	batch := s.Analysis.Options.Batch
	remedy, has := caution.RemedyOf(c)
	switch c := c.(type) {
	case validate.SharedBatches:
		return warning{c, "leave one " + batch + " out at a time", foldBy(s, batch)}
	case validate.BatchPredictsOutcome:
		if s.Study.Data.Outcome.Family.IsSurvival() {
			return warning{c, "give each " + batch + " its own baseline", setColumn(s, "Strata", strata, batch)}
		}
		remedy, has = caution.Remedy{Action: caution.Adjust, Names: []string{batch}}, true
	case engine.Warning:
		switch c.Kind {
		case engine.WarnSeparableCovariate:
			return warning{c, "choose a covariate to drop", askCovariate(s)}
		case engine.WarnSeparable:
			s.Settings.Ridge = engine.Fixed(s.Unit / 10)
			return warning{c, "add a light ridge", screen.ChangeSettings{To: s.Settings}}
		}
	}
	if !has {
		return warning{Caution: c}
	}
	return warning{c, remedyWords(s, remedy), screen.Remedy(remedy)}
}

// warnings puts first those that a key can deal with.
func warnings(s screen.State) (list []warning) {
	var rest []warning
	for _, c := range cautions(s) {
		if w := withFix(s, c); w.fix != nil {
			list = append(list, w)
		} else {
			rest = append(rest, w)
		}
	}
	return append(list, rest...)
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
