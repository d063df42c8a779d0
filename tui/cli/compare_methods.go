package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
)

// methodsFlag is --methods: keys of compare.Methods, with commas, in any letter case.
type methodsFlag []string

func (f *methodsFlag) register(cmd *cobra.Command, byDefault string) {
	cmd.Flags().Var(f, "methods", fmt.Sprintf("run only these `METHODS`, with commas: %s (default %s)", strings.Join(compare.Keys(), ", "), byDefault))
	// This fails only for a flag that does not exist, or is registered twice.
	_ = cmd.RegisterFlagCompletionFunc("methods", cobra.FixedCompletions(compare.Keys(), cobra.ShellCompDirectiveNoFileComp))
}

func (f *methodsFlag) Type() string   { return "value" }
func (f *methodsFlag) String() string { return strings.Join(*f, ",") }

func (f *methodsFlag) combines() {}

func (f *methodsFlag) Set(text string) error {
	for key := range strings.SplitSeq(strings.ToLower(text), ",") {
		if key = strings.TrimSpace(key); !slices.Contains(compare.Keys(), key) {
			return fmt.Errorf("choose from %s", strings.Join(compare.Keys(), ", "))
		}
		*f = append(*f, key)
	}
	return nil
}

// keysFor returns the keys, unless none of their methods suits the outcome.
func (f *methodsFlag) keysFor(o engine.Outcome) ([]string, error) {
	if _, _, err := compare.Choose(o, *f); err != nil {
		return nil, usageError{err}
	}
	return *f, nil
}
