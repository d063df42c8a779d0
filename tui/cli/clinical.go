package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
)

// clinicalFlags choose where cv, predict and report judge a model's risks.
type clinicalFlags struct {
	times        timeList
	threshold    float64
	noAddedValue bool
}

// timeList is a flag of times, which may be given more than once.
type timeList []float64

func (*timeList) Type() string { return "value" }
func (*timeList) combines()    {}

func (l *timeList) String() string { return strings.Trim(fmt.Sprint(*l), "[]") }

func (l *timeList) Set(text string) error {
	for field := range strings.SplitSeq(text, ",") {
		time, err := parseFloat(strings.TrimSpace(field), 0, math.MaxFloat64)
		if err != nil {
			return errors.New("give times of 0 or more, in the outcome's units, such as 12,60")
		}
		if !slices.Contains(*l, time) {
			*l = append(*l, time)
		}
	}
	return nil
}

func (f *clinicalFlags) register(cmd *cobra.Command, atUsage string) {
	cmd.Flags().Var(&f.times, "at", atUsage)
	cmd.Flags().Var(checkedValue[float64]{&f.threshold, func(text string) (float64, error) {
		risk, err := parseFloat(text, 0, 1)
		if err != nil || risk == 0 || risk == 1 {
			return 0, errors.New("give a risk between 0 and 1, such as 0.2")
		}
		return risk, nil
	}}, "threshold", fmt.Sprintf("call a sample positive above this `RISK`, for sensitivity and the like (default %g)", report.DefaultThreshold))
}

// registerHeldOut adds the flags of a command that cross-validates.
func (f *clinicalFlags) registerHeldOut(cmd *cobra.Command) {
	f.register(cmd, "judge the risks of an event by these `TIMES`, such as 12,60 (default the quartiles of the event times)")
	cmd.Flags().BoolVar(&f.noAddedValue, "no-added-value", false, "skip the further fits that measure what each view adds")
}

func (f *clinicalFlags) checkFamily(family engine.Family) error {
	switch {
	case f.times != nil && !family.IsSurvival():
		return usagef("--at needs a survival outcome, and this one is %s", family)
	case f.threshold != 0 && family.IsMatched():
		return usagef("--threshold needs predicted risks, which matched sets do not give")
	case f.threshold != 0 && !family.IsBinary():
		return usagef("--threshold needs a binary outcome, and this one is %s", family)
	}
	return nil
}

func (f *clinicalFlags) options(groups []string, seed uint64) clinical.Options {
	return clinical.Options{Groups: groups, Seed: seed, Times: f.times, Threshold: f.threshold}
}

func (f *clinicalFlags) heldOut(groups []string, seed uint64) report.ClinicalOptions {
	return report.ClinicalOptions{Options: f.options(groups, seed), NoAddedValue: f.noAddedValue}
}

// checkModel refuses flags that a saved model cannot answer, before any data is read.
func (f *clinicalFlags) checkModel(saved *model.Model, path string) error {
	if err := f.checkFamily(saved.Recipe().Family); err != nil || f.times == nil {
		return err
	}
	if err := saved.CheckSurvival(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// evaluate adds intervals, calibration and added value to a cross-validation.
func (j *cvJob) evaluate(v *report.Validation) error {
	scheme, err := j.folds.scheme(v.Study, j.app.seed)
	if err != nil {
		return err
	}
	bar := j.app.startProgress("Measuring calibration")
	notes, err := v.Evaluate(j.cmd.Context(), j.clinical.heldOut(scheme.Groups, scheme.Seed), bar.step)
	bar.stop()
	if err != nil {
		return err
	}
	for _, note := range notes {
		j.note(note)
	}
	return nil
}
