package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// combining marks the value of a flag whose uses add up.
type combining interface{ combines() }

// checkRepeatedFlags refuses a flag that was given two values and can hold only
// one, since the first would be lost without a word.
func checkRepeatedFlags(cmd *cobra.Command, args []string) error {
	flags := pflag.NewFlagSet(cmd.Name(), pflag.ContinueOnError)
	flags.SetNormalizeFunc(cmd.Flags().GetNormalizeFunc())
	flags.SetOutput(io.Discard)
	flags.AddFlagSet(cmd.Flags())
	given := map[*pflag.Flag]string{}
	err := flags.ParseAll(args, func(flag *pflag.Flag, value string) error {
		switch flag.Value.(type) {
		case combining, pflag.SliceValue:
			return nil
		}
		if earlier, seen := given[flag]; seen && earlier != value {
			return fmt.Errorf("--%s is given twice, as %q and as %q; give it once", flag.Name, earlier, value)
		}
		given[flag] = value
		return nil
	})
	if err != nil {
		return usageError{err}
	}
	return nil
}
