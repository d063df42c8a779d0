package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
)

// checkedValue is a flag that is refused while the command line is parsed, so
// that a mistake costs no wait for the data. Its default is what target holds.
type checkedValue[T comparable] struct {
	target *T
	parse  func(string) (T, error)
}

func (v checkedValue[T]) Type() string { return "value" }

func (v checkedValue[T]) String() string {
	var zero T
	if *v.target == zero {
		return ""
	}
	return fmt.Sprint(*v.target)
}

func (v checkedValue[T]) Set(text string) error {
	value, err := v.parse(text)
	if err == nil {
		*v.target = value
	}
	return err
}

// intBetween is a whole number from least to greatest.
func intBetween(target *int, least, greatest int) checkedValue[int] {
	return checkedValue[int]{target, func(text string) (int, error) {
		value, err := strconv.Atoi(text)
		if err != nil || value < least || value > greatest {
			return 0, fmt.Errorf("give a whole number from %d to %d", least, greatest)
		}
		return value, nil
	}}
}

// floatBetween is a number from least to greatest.
func floatBetween(target *float64, least, greatest float64) checkedValue[float64] {
	return checkedValue[float64]{target, func(text string) (float64, error) { return parseFloat(text, least, greatest) }}
}

// paramBetween is a number from least to greatest, or "auto".
func paramBetween(target *engine.Param, least, greatest float64) checkedValue[engine.Param] {
	return checkedValue[engine.Param]{target, func(text string) (engine.Param, error) {
		if text == "auto" {
			return engine.Param{}, nil
		}
		value, err := parseFloat(text, least, greatest)
		if err != nil {
			return engine.Param{}, fmt.Errorf("%w, or auto", err)
		}
		return engine.Fixed(value), nil
	}}
}

func parseFloat(text string, least, greatest float64) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= least && value <= greatest) {
		return 0, fmt.Errorf("give a number from %g to %g", least, greatest)
	}
	return value + 0, nil // adding 0 turns −0 into 0
}

// actionValue is a flag that hands its text to a function.
type actionValue func(text string) error

func (actionValue) Type() string            { return "value" }
func (actionValue) String() string          { return "" }
func (v actionValue) Set(text string) error { return v(text) }

// combiningValue is an actionValue that may be given several times.
type combiningValue struct{ actionValue }

func (combiningValue) combines() {}

// parseChoice finds a word among a few, in any letter case.
func parseChoice[T ~string](text string, choices ...T) (T, error) {
	k := slices.IndexFunc(choices, func(choice T) bool { return strings.EqualFold(string(choice), text) })
	if k < 0 {
		return "", fmt.Errorf("choose from %s", strings.Join(choiceWords(choices), ", "))
	}
	return choices[k], nil
}

func choiceWords[T ~string](choices []T) []string {
	words := make([]string, len(choices))
	for k, choice := range choices {
		words[k] = string(choice)
	}
	return words
}

// completeChoices has the shell complete a flag's few words.
func completeChoices(cmd *cobra.Command, name string, choices ...string) {
	// This fails only for a flag that does not exist, or is registered twice.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// addChoiceFlag adds a flag that takes one of a few words, and completes them in the shell.
func addChoiceFlag[T ~string](cmd *cobra.Command, target *T, name, usage string, choices ...T) {
	cmd.Flags().Var(checkedValue[T]{target, func(text string) (T, error) { return parseChoice(text, choices...) }}, name, usage)
	completeChoices(cmd, name, choiceWords(choices)...)
}
