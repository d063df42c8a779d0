package cli

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// goalFlags say whether to choose the settings, and what kind of model to look for.
type goalFlags struct {
	tune                     bool
	rule                     validate.Rule
	given                    validate.Goal
	innerFolds, innerRepeats int
	deploy                   []string
}

// register adds the flags of 'gpna tune'.
func (g *goalFlags) register(cmd *cobra.Command) {
	g.registerLimit(cmd)
	cmd.Flags().BoolVar(&g.given.Average, "average", false, "tune for the best predictions at any size: an average of many fits")
	addChoiceFlag(cmd, &g.rule, "rule", "`RULE` for tuning: min (default), or 1se for the fewest features within one standard error", validate.Rules()...)
}

func (g *goalFlags) registerLimit(cmd *cobra.Command) {
	cmd.Flags().Var(intBetween(&g.given.MaxFeatures, 1, math.MaxInt32), "max-features", "choose at most `N` features in all, shared among the views as the data ask")
	cmd.Flags().StringSliceVar(&g.deploy, "deploy", nil, "use only these `VIEWS`, by name or number; the others, and samples with no outcome, teach them")
}

// chooses reports whether the settings are chosen by cross-validation.
func (g *goalFlags) chooses() bool { return g.tune || g.given.Suggest }

// goal holds t wherever it was typed, even as 0.
func (g *goalFlags) goal(cmd *cobra.Command) validate.Goal {
	goal := g.given
	goal.HoldJoint = cmd.Flags().Changed("joint")
	return goal
}

// procedure is the one that chooses whatever the held settings leave open.
func (g *goalFlags) procedure(cmd *cobra.Command, st *study.Study, held engine.Settings) (validate.Procedure, error) {
	p := validate.Procedure{Settings: held, Choose: true, Goal: g.goal(cmd), Rule: g.rule, InnerFolds: g.innerFolds, InnerRepeats: g.innerRepeats}
	for _, name := range g.deploy {
		v, err := study.FindView(st.ViewNames(), name)
		if err != nil {
			return p, usagef("--deploy: %w", err)
		}
		p.Goal.Deploy[v] = true
	}
	return p, nil
}

// check refuses flags that contradict each other, before any file is read.
func (g *goalFlags) check(cmd *cobra.Command) error {
	chooser := "--tune"
	if g.given.Suggest || cmd.Flags().Lookup("tune") == nil {
		chooser = "--suggest"
	}
	for _, name := range []string{"max-features", "deploy", "average", "rule", "inner-folds", "inner-repeats"} {
		if !g.chooses() && cmd.Flags().Changed(name) {
			return usagef("--%s needs %s", name, chooser)
		}
	}
	for _, name := range []string{"learn-blend", "no-exchanges"} {
		if g.chooses() && cmd.Flags().Changed(name) {
			return usagef("--%s is for settings that you give: choosing them always does that", name)
		}
	}
	switch {
	case g.tune && g.given.Suggest:
		return usagef("--tune and --suggest are different ways to choose the settings: give one")
	case g.chooses() && cmd.Flags().Changed("start"):
		return usagef("%s chooses the settings and --start gives them: use one", chooser)
	case g.given.Average && g.rule == validate.RuleOneSE:
		return usagef("--average keeps any number of features and --rule 1se the fewest: give one")
	}
	if err := g.given.Check(); err != nil {
		return usageError{err}
	}
	return nil
}
