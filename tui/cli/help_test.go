package cli

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func eachCommand(cmd *cobra.Command, visit func(*cobra.Command)) {
	visit(cmd)
	for _, sub := range cmd.Commands() {
		eachCommand(sub, visit)
	}
}

func TestHelpListsEveryFlagOnceUnderItsPurpose(t *testing.T) {
	known := map[string]bool{"help": true, "version": true} // cobra adds these as it runs
	eachCommand(newRootCommand(&app{}), func(cmd *cobra.Command) {
		help := succeed(t, append(strings.Fields(cmd.CommandPath())[1:], "--help")...).stdout
		if !cmd.HasParent() {
			if count := strings.Count(help, "  --"); count > 15 || !strings.Contains(help, "--help-all") {
				t.Errorf("the first help has %d flags, or does not say how to see the rest", count)
			}
			help = succeed(t, "--help-all").stdout
		}
		if _, ungrouped, found := strings.Cut(help, ungroupedTitle); found {
			t.Errorf("%s has flags that help.go does not group%s", cmd.CommandPath(), ungrouped)
		}
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			known[flag.Name] = true
			if lines := regexp.MustCompile(`(?m)^  (-., |    )--`+flag.Name+` `).FindAllString(help, -1); len(lines) != 1 && !flag.Hidden {
				t.Errorf("%s lists --%s %d times", cmd.CommandPath(), flag.Name, len(lines))
			}
		})
		if sections := flagSections(cmd); len(sections) > 2 && sections[0].title != commonTitle {
			t.Errorf("%s does not start with its common flags", cmd.CommandPath())
		}
		for _, group := range ownGroups[cmd.Name()] {
			if absent := slices.DeleteFunc(strings.Fields(group.names), func(name string) bool { return cmd.Flag(name) != nil || name == "help" || name == "version" }); len(absent) > 0 {
				t.Errorf("%s has no flags %q", cmd.CommandPath(), absent)
			}
		}
	})
	for _, group := range sharedGroups {
		for name := range strings.FieldsSeq(group.names) {
			if !known[name] {
				t.Errorf("no command has --%s", name)
			}
		}
	}
}
