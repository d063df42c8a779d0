package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/terminal"
)

// addThemeFlags adds --theme and --ascii to a command that takes over the screen.
func addThemeFlags(cmd *cobra.Command) *themes.Options {
	look := &themes.Options{}
	addChoiceFlag(cmd, &look.Name, "theme", "`NAME` of the colours: auto (default), "+strings.Join(themes.Names(), ", "),
		append(themes.Names(), themes.Auto)...)
	cmd.Flags().BoolVar(&look.ASCII, "ascii", terminal.NeedsASCII(), "draw with ASCII characters only; --ascii=false overrules the locale and TERM")
	return look
}
