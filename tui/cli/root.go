package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var (
	commandBuilders []func(*app) *cobra.Command
	rootBuilders    []func(*app, *cobra.Command)
)

// register adds a command. Each command's file calls it from init.
func register(build func(*app) *cobra.Command) { commandBuilders = append(commandBuilders, build) }

// registerRoot adds the flags, Args and RunE of gpna without a command.
func registerRoot(build func(*app, *cobra.Command)) { rootBuilders = append(rootBuilders, build) }

// version is set by a release build, with -ldflags -X.
var version string

func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}

const maxThreads = 1024

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "gpna [VIEW... Y]",
		Short: "Explore sparse collaborative learning",
		Long: `gpna works on several views of the same samples, such as methylation and expression.
It picks a few features from each, so that they predict an outcome Y and agree.

Without a command it opens the explorer: on your files, or on a built-in study.`,
		Example: `  gpna
  gpna methylation.csv expression.csv outcome.csv
  gpna tune methylation.csv expression.csv outcome.csv -o model.json
  gpna predict model.json new_methylation.csv new_expression.csv`,
		Version:                    fmt.Sprintf("%s (%s, %s/%s)", programVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH),
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetUsageFunc(a.printUsage)
	root.SetVersionTemplate("gpna {{.Version}}\n")
	root.SetGlobalNormalizationFunc(longWeightNames)

	flags := root.PersistentFlags()
	flags.Uint64Var(&a.seed, "seed", 1, "seed `N` for folds, subsamples and simulations")
	flags.Var(intBetween(&a.threads, 1, maxThreads), "threads", "use at most `N` cores (default all)")
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")

	root.Flags().BoolFunc("help-all", "list every flag, not only these common ones", func(string) error {
		a.helpAll = true
		return root.Flags().Set("help", "true")
	})

	for _, build := range rootBuilders {
		build(a, root)
	}
	for _, build := range commandBuilders {
		root.AddCommand(build(a))
	}
	addCompletionCommand(root)
	a.prepare(root)
	return root
}

// addCompletionCommand adds cobra's own, but makes an unknown shell a mistake:
// its help would otherwise be taken for the script.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil && completion != root {
		completion.Short = "Print a script that completes commands and flags in your shell"
		completion.RunE = func(*cobra.Command, []string) error { return usagef("name a shell: bash, zsh, fish or powershell") }
	}
}

// prepare gives a command and those below it what all commands share.
func (a *app) prepare(cmd *cobra.Command) {
	if cmd.RunE != nil {
		cmd.RunE = a.asJob(cmd.RunE)
	}
	cmd.Flags().SortFlags = false
	for _, sub := range cmd.Commands() {
		a.prepare(sub)
	}
}

// longWeightNames lets --a, --b and --c stand for -a, -b and -c.
func longWeightNames(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	switch name {
	case "a":
		name = "weight-x"
	case "b":
		name = "weight-z"
	case "c":
		name = "agreement"
	}
	return pflag.NormalizedName(name)
}
