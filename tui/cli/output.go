package cli

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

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
	model, features string
	stability       bool
}

// register adds -o, --features and --stability.
func (o *fitOutputs) register(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.model, "output", "o", "", "save the model to `FILE`, for predict and --start")
	cmd.Flags().StringVar(&o.features, "features", "", "save the selected features to `FILE` as CSV")
	cmd.Flags().BoolVar(&o.stability, "stability", false, "measure how often half-samples select each feature")
}

// check is checkOutput for both files.
func (o *fitOutputs) check(inputs []string) error {
	if err := checkOutput(o.model, inputs...); err != nil {
		return err
	}
	return checkOutput(o.features, append([]string{o.model}, inputs...)...)
}

// write saves whichever files were asked for. Call it before printing, so that
// a closed pipe cannot cost the model.
func (o *fitOutputs) write(a *app, fit report.Fit) error {
	if o.model != "" {
		if err := model.New(fit.Study, fit.Fit, model.Options{Seed: a.seed, Blend: fit.Blend}).Save(o.model); err != nil {
			return err
		}
		a.notef("Saved the model to %s", o.model)
	}
	if o.features != "" {
		if err := safefile.Write(o.features, fit.WriteFeatures); err != nil {
			return err
		}
		a.notef("Saved the selected features to %s", o.features)
	}
	return nil
}
