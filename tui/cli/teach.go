package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/tui/internal/terminal"
	"github.com/gpna/gpna/tui/teach"
)

func init() { register(newTeachCommand) }

func newTeachCommand(a *app) *cobra.Command {
	var list strings.Builder
	var names []cobra.Completion
	for k, l := range teach.Lessons() {
		fmt.Fprintf(&list, "\n  %d  %-12s %s", k+1, l.Name, l.Summary)
		names = append(names, cobra.CompletionWithDesc(l.Name, l.Summary))
	}
	cmd := &cobra.Command{
		Use:   "teach [LESSON]",
		Short: "Show short lessons on hard thresholding and GPNA",
		Long: `Teach shows lessons on tiny simulated problems. Each has a slider, a question for
the class and its answer. Name or number a lesson, or choose one from the menu.
` + list.String(),
		Example: `  gpna teach
  gpna teach overfitting --theme projector`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: names,
	}
	look := addThemeFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		first := teach.Menu
		if len(args) > 0 {
			if first, err = teach.Find(args[0]); err != nil {
				return usageError{err}
			}
		}
		if a.json || cmd.Flags().Changed("seed") {
			return usagef("the lessons are fixed and have no result to print, so leave out --json and --seed")
		}
		if err = teach.Run(cmd.Context(), a.stdout.Writer, *look, first); errors.Is(err, terminal.ErrAbsent) {
			return usagef("the lessons need a terminal, but %w: run gpna teach without a pipe or redirection", err)
		}
		if errors.Is(err, terminal.ErrDumb) {
			return usageError{err}
		}
		return err
	}
	return cmd
}
