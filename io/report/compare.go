package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/study"
)

// Comparison presents a finished comparison of methods on a study.
type Comparison struct {
	Study *study.Study
	*compare.Comparison
}

// Text is the readable summary: conventional measures, then the paper's. chart
// is the convergence curves, drawn as text.
func (c Comparison) Text(chart string) string {
	overview := Table{Align: "ll"}
	overview.Add("Outcome", DescribeOutcome(c.Study))
	label := "Settings"
	for line := range strings.SplitSeq(ansi.Wordwrap(describeSettings(c.Settings), 67, ""), "\n") {
		overview.Add(label, line)
		label = ""
	}
	overview.Add("Held out", c.Validation)
	spread := "the SD between folds"
	if c.Folds == 1 {
		spread = "a standard error"
	}
	text := fmt.Sprintf("%s: %d samples\n%v", Printable(c.Study.Name), len(c.Study.Samples), overview) +
		"\nThe whole predictor, in training and held out (± is " + spread + ")\n" + c.wholeTable().String() +
		"\n" + c.paperTitle() + "\n" + c.paperTable().String() +
		"\nThe fit to all the samples\n" + c.effortTable().String() +
		"\nConvergence: " + compare.CurveLabel + "\n" + chart + "\n"
	for _, note := range c.Notes {
		text += paragraph(note)
	}
	return text + describeSkipped(c.Skipped)
}

// Warnings name the methods that failed.
func (c Comparison) Warnings() (warnings []string) {
	for _, r := range c.Results {
		if r.State == compare.Failed {
			warnings = append(warnings, fmt.Sprintf("%s failed: %v", r.Name, r.Err))
		}
	}
	return warnings
}

// table has a row for each method.
func (c Comparison) table(header []string, cells func(compare.Result) []string) Table {
	table := Table{Header: append([]string{"method"}, header...)}
	for _, r := range c.Results {
		if r.State == compare.Failed {
			table.Add(r.Name, "failed")
		} else {
			table.Add(append([]string{r.Name}, cells(r)...)...)
		}
	}
	return table
}

func (c Comparison) wholeTable() Table {
	header, headline := []string{c.Measure, "held out", "±"}, metrics.Headline(c.Family)
	both := headline != metrics.Loss(c.Family)
	if both {
		header = append(header, headline.Label, "held out")
	}
	return c.table(header, func(r compare.Result) []string {
		cells := []string{Digits(r.Training.Whole, 3), Digits(r.HeldOut.Whole, 3), Digits(r.Spread, 2)}
		if both {
			cells = append(cells, decimals(r.Measures.Training.Of(headline)), decimals(r.Measures.HeldOut.Of(headline)))
		}
		return cells
	})
}

func (c Comparison) paperTitle() string {
	if c.PaperMeasure == "" {
		return fmt.Sprintf("By the paper's own definition (it has no error measure for a %s outcome)", c.Family)
	}
	return fmt.Sprintf("By the paper's own definitions (%s adds the errors of the two halves;\n"+
		"\"whole\" puts the whole predictor in place of each)", c.PaperMeasure)
}

func (c Comparison) paperTable() Table {
	header := []string{c.PaperMeasure, "held out", "whole", "held out", "CCV", "held out"}
	first := 0
	if c.PaperMeasure == "" {
		first = len(header) - 2
	}
	return c.table(header[first:], func(r compare.Result) (cells []string) {
		t, h := r.Training, r.HeldOut
		for _, value := range []float64{t.Paper, h.Paper, t.PaperWhole, h.PaperWhole, t.CCV, h.CCV}[first:] {
			cells = append(cells, Digits(value, 3))
		}
		return cells
	})
}

func (c Comparison) effortTable() Table {
	table := c.table([]string{"kind", "X + Z", "iterations", "seconds", "stop"}, func(r compare.Result) []string {
		return []string{
			string(r.Kind), fmt.Sprintf("%d + %d", len(r.Selected[engine.X]), len(r.Selected[engine.Z])),
			strconv.Itoa(r.Iterations), Digits(r.Elapsed.Seconds(), 2), string(r.Stop),
		}
	})
	table.Align = "llrrrl"
	return table
}

// describeSkipped has a sentence for each reason why methods were not run.
func describeSkipped(skipped []compare.Skipped) (text string) {
	var names []string
	for k, s := range skipped {
		names = append(names, s.Name)
		if k+1 == len(skipped) || skipped[k+1].Reason != s.Reason {
			text += paragraph(fmt.Sprintf("Not run: %s (%s).", strings.Join(names, ", "), s.Reason))
			names = nil
		}
	}
	return text
}
