package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
)

// checkOutput refuses, before any long job, a file that cannot be written or
// that is one of the others that the job names. An empty path passes.
func checkOutput(path string, others ...string) error {
	if path == "" {
		return nil
	}
	if path == "-" {
		return usagef("- is not a file to write: give a name, or /dev/stdout")
	}
	for _, other := range others {
		// An input may be FILE:PART, and FILE may hold a colon too.
		if sameFile(path, other) || sameFile(path, other[:max(strings.LastIndex(other, ":"), 0)]) {
			return usagef("writing %s would replace another of this job's files: choose another name", path)
		}
	}
	return safefile.Check(path)
}

// sameFile is false for devices, which several outputs can share.
func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return b != "" && filepath.Clean(a) == filepath.Clean(b)
	}
	second, err := os.Stat(b)
	return err == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// fitOutputs are what a command can give of a fit, beside its summary.
type fitOutputs struct {
	model, features, effects string
	stability                bool
}

// register adds -o, --effects, --features and --stability.
func (o *fitOutputs) register(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.model, "output", "o", "", "save the model to `FILE`, for predict and --start")
	cmd.Flags().StringVar(&o.effects, "effects", "", "save the effects that predict to `FILE` as CSV: one row for each term, with its unit")
	cmd.Flags().StringVar(&o.features, "features", "", "save each view's own coefficients to `FILE` as CSV")
	cmd.Flags().BoolVar(&o.stability, "stability", false, "measure how often half-samples select each feature")
}

// check is checkOutput for each file. Only the model may replace the one that it started from.
func (o *fitOutputs) check(inputs []string, start string) error {
	return cmp.Or(
		checkOutput(o.model, inputs...),
		checkOutput(o.features, append([]string{start, o.model}, inputs...)...),
		checkOutput(o.effects, append([]string{start, o.model, o.features}, inputs...)...),
	)
}

// write saves whichever files were asked for. Call it before printing, so that
// a closed pipe cannot cost the model.
func (o *fitOutputs) write(a *app, fit report.Fit, made *validate.Model) error {
	if o.model != "" {
		if err := model.Of(fit.Study, made).Save(o.model); err != nil {
			return err
		}
		a.notef("Saved the model to %s", o.model)
	}
	if o.effects != "" {
		if err := safefile.Write(o.effects, fit.WriteEffects); err != nil {
			return err
		}
		a.notef("Saved the effects to %s", o.effects)
	}
	if o.features != "" {
		if err := safefile.Write(o.features, fit.WriteFeatures); err != nil {
			return err
		}
		a.notef("Saved the selected features to %s", o.features)
	}
	return nil
}
