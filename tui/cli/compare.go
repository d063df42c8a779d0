package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/plot"
)

func init() { register(newCompareCommand) }

type compareCommand struct {
	*app
	methods  methodsFlag
	plotPath string
	folds    foldFlags
	model    *modelFlags
	input    inputFlags
}

func newCompareCommand(a *app) *cobra.Command {
	c := &compareCommand{app: a}
	cmd := &cobra.Command{
		Use:   "compare X Z Y",
		Short: "Run GPNA beside the paper's other methods",
		Long: `Run both GPNA solvers beside those of the paper's other methods that suit the
outcome, with the same folds, scaling, covariates and total number of features.

` + listMethods() + `
--tol and --max-iter apply to GPNA alone; the others keep their own rules.`,
		Example: `  gpna compare x.csv z.csv y.csv --s1 20 --s2 20
  gpna compare x.csv z.csv y.csv --methods refined,score,grasp --plot curves.svg`,
		RunE: c.run,
	}
	c.methods.register(cmd, "all that suit the outcome")
	cmd.Flags().StringVar(&c.plotPath, "plot", "", "save the convergence curves to `FILE`: .svg, .pdf or .png")
	c.folds.register(cmd)
	c.model = addModelFlags(cmd)
	c.input.register(cmd)
	return cmd
}

func listMethods() string {
	table := report.Table{Align: "ll"}
	for _, m := range compare.Methods() {
		table.Add(m.Key, m.Title)
	}
	return table.String()
}

func (c *compareCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.checkFlags(cmd, args); err != nil {
		return err
	}
	st, err := c.input.load(c.app, cmd, args, c.folds.labels()...)
	if err != nil {
		return err
	}
	c.warn(st.Warnings...)
	settings, err := c.model.settings(st)
	if err != nil {
		return err
	}
	var options compare.Options
	if options.Scheme, err = c.folds.scheme(st, c.seed); err != nil {
		return err
	}
	if options.Methods, err = c.methods.keysFor(st.Data.Outcome); err != nil {
		return err
	}

	bar := c.startProgress("Comparing")
	defer bar.stop()
	options.Observe = func(so *compare.Comparison) { bar.step(describeStage(so), so.Done, so.Total) }
	design, err := engine.NewDesign(cmd.Context(), st.Data)
	if err != nil {
		return err
	}
	result := report.Comparison{Study: st}
	if result.Comparison, err = compare.Run(cmd.Context(), design, settings, options); err != nil {
		return err
	}
	bar.stop()
	return c.present(result)
}

func (c *compareCommand) checkFlags(cmd *cobra.Command, inputs []string) error {
	if cmd.Flags().Changed("solver") {
		return usagef("--solver does not apply to compare, which runs both: choose with --methods")
	}
	if c.plotPath != "" && !slices.Contains(figure.Formats(), figure.FormatOf(c.plotPath)) {
		return usagef("--plot %s: end the name with .svg, .pdf or .png", c.plotPath)
	}
	if err := c.folds.check(cmd); err != nil {
		return err
	}
	return checkOutput(c.plotPath, inputs...)
}

func describeStage(c *compare.Comparison) string {
	for _, stage := range []struct {
		state compare.State
		verb  string
	}{{compare.Waiting, "Fitting"}, {compare.Fitted, "Validating"}} {
		if k := slices.IndexFunc(c.Results, func(r compare.Result) bool { return r.State == stage.state }); k >= 0 {
			return stage.verb + " " + c.Results[k].Name
		}
	}
	return "Comparing"
}

func (c *compareCommand) present(result report.Comparison) error {
	failures := result.Warnings()
	if len(failures) == len(result.Results) {
		return fmt.Errorf("no method gave a result: %s", failures[0])
	}
	c.warn(failures...)
	if c.plotPath != "" {
		if err := result.Figure().Save(c.plotPath); err != nil {
			return err
		}
		c.notef("Saved the curves to %s", c.plotPath)
	}
	if c.json {
		return c.printJSON(result.JSON())
	}
	_, err := fmt.Fprint(c.stdout, result.Text(drawCurves(result.Comparison)))
	return err
}

// drawCurves overlays the convergence curves as plain text.
func drawCurves(c *compare.Comparison) string {
	const width, height = 79, 18
	theme := themes.Plain(false)
	chart := plot.Chart{X: plot.Axis{Label: "iteration (log)", Log: true, Integer: true}, Y: plot.Axis{Log: true}, Legend: true}
	for k, r := range c.Results {
		series := plot.Series{Name: r.Name}
		series.Style, series.Marker = theme.Series(k)
		series.X, _, series.Y = r.Iterates()
		chart.Series = append(chart.Series, series)
	}
	text := ""
	for line := range strings.Lines(chart.Render(theme, width, height)) {
		text += strings.TrimRight(line, " \n") + "\n"
	}
	return text
}
