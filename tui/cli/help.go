package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroup is a heading of --help, and the names of its flags in their order.
type flagGroup struct{ title, names string }

const (
	commonTitle    = "Common flags"
	ungroupedTitle = "Other flags"
)

// ownGroups come first in a command's help, and take their flags from the shared groups.
var ownGroups = map[string][]flagGroup{
	"gpna":    {{commonTitle, "study response positive time event adjust group subset sizes start resume theme help-all help version"}},
	"check":   {{commonTitle, "response"}},
	"fit":     {{commonTitle, "response suggest sizes output effects"}},
	"cv":      {{commonTitle, "response tune sizes folds group predictions"}},
	"tune":    {{commonTitle, "response max-features average deploy group output effects"}},
	"signals": {{commonTitle, "response fdr group output"}, {"The search", "pin exclude effort"}},
	"predict": {{commonTitle, "output align report at response"}, {"Features that the new samples lack", "fill-absent zero-absent"}},
	"export":  {{commonTitle, "start output force"}},
	"teach":   {{commonTitle, "seed set worksheet"}},
	"report":  {{commonTitle, "output response tune start sizes group"}},
	"compare": {{commonTitle, "response sizes methods plot"}},
	"reproduce": {
		{commonTitle, "full repeats methods output"},
		{"Saving", "format fresh"},
	},
	"simulate": {
		{commonTitle, "study family n p sizes force"},
		{"The study", "views classes rho absent unlabelled"},
		{"The first two views", "p1 s1 p2 s2"},
	},
}

var sharedGroups = []flagGroup{
	{"The outcome", "response positive family time event origin entry adjust strata offset weights"},
	{"Choosing a model", "tune suggest max-features average deploy rule inner-folds inner-repeats"},
	{"The model", "sizes agreement joint ridge view-weights pin exclude start from learn-blend informed"},
	{"Held-out samples", "folds repeats group fold-column holdout test-size"},
	{"Further results", "effects features stability fdr at threshold no-added-value predictions confusion roc figures figure-format"},
	{"Samples and features", "incomplete subset sample-type batch columns transform min-present features-in rename below-limit"},
	{"How files are read", "id samples feature value decimal y-id y-samples"},
	{"The first two views", `s1 s2 weight-x weight-z x-columns z-columns x-transform z-transform
		x-min-present z-min-present x-features-in z-features-in x-id z-id x-samples z-samples x-feature z-feature x-value z-value`},
	{"The solver", "scale no-intercept solver no-exchanges tol max-iter"},
	{"The screen", "theme ascii lesson set"},
	{"General", "json seed threads no-descriptions help version"},
}

// flagSection is a group's flags in one command.
type flagSection struct {
	title string
	flags *pflag.FlagSet
}

// flagSections puts each of a command's visible flags under one heading.
func flagSections(cmd *cobra.Command) (sections []flagSection) {
	left := map[string]*pflag.Flag{}
	var names []string
	for _, flags := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
		flags.VisitAll(func(flag *pflag.Flag) { left[flag.Name], names = flag, append(names, flag.Name) })
	}
	rest := flagGroup{ungroupedTitle, strings.Join(names, " ")}
	for _, group := range slices.Concat(ownGroups[cmd.Name()], sharedGroups, []flagGroup{rest}) {
		flags := pflag.NewFlagSet(group.title, pflag.ContinueOnError)
		flags.SortFlags = false
		for name := range strings.FieldsSeq(group.names) {
			if flag, ok := left[name]; ok {
				flags.AddFlag(flag)
				delete(left, name)
			}
		}
		if flags.HasAvailableFlags() {
			sections = append(sections, flagSection{group.title, flags})
		}
	}
	return sections
}

// printUsage is the part of --help that follows a command's description.
func (a *app) printUsage(cmd *cobra.Command) error {
	out := cmd.OutOrStderr()
	fmt.Fprintf(out, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(out, "  %s [command]\n", cmd.CommandPath())
	}
	if cmd.HasExample() {
		fmt.Fprintf(out, "\nExamples:\n%s\n", cmd.Example)
	}
	if cmd.HasAvailableSubCommands() {
		fmt.Fprint(out, "\nCommands:\n")
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(out, "  %-*s %s\n", sub.NamePadding(), sub.Name(), sub.Short)
			}
		}
	}
	sections := flagSections(cmd)
	if !cmd.HasParent() && !a.helpAll {
		sections = sections[:1]
	}
	for _, section := range sections {
		fmt.Fprintf(out, "\n%s:\n%s", section.title, section.flags.FlagUsagesWrapped(a.helpWidth()))
	}
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(out, "\nRun '%s COMMAND --help' for more about a command.\n", cmd.CommandPath())
	}
	return nil
}

// helpWidth is the terminal's. It is 0 for a pipe, where each flag keeps to one line for grep.
func (a *app) helpWidth() int {
	if file, ok := a.stdout.Writer.(*os.File); ok {
		if width, _, err := term.GetSize(file.Fd()); err == nil {
			return width
		}
	}
	return 0
}
