package cli

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine/review"
	"github.com/gpna/gpna/io/export"
	"github.com/gpna/gpna/io/safefile"
)

func init() { register(newExportCommand) }

type exportJob struct {
	*fitJob
	folder string
	force  bool
}

func newExportCommand(a *app) *cobra.Command {
	j := &exportJob{}
	cmd := &cobra.Command{
		Use:   "export VIEW... Y --start MODEL -o DIR",
		Short: "Hand a study and its model over to R",
		Long: `Write a folder for R: the joined views, the outcome, the effects, and each sample's
fold, held-out score, residual and principal components.

'Rscript score.R' there scores the samples as 'gpna predict' does, in base R,
and the script holds a function for new samples.`,
		Example: `  gpna export x.csv z.csv y.csv --start model.json -o handover`,
		RunE:    j.run,
	}
	cmd.Flags().StringVarP(&j.folder, "output", "o", "", "write the files into the folder `DIR`")
	cmd.Flags().BoolVar(&j.force, "force", false, "replace files of the same names, even if DIR holds no earlier export")
	j.fitJob = newFitJob(a, cmd)
	j.registerBlend()
	j.folds.register(cmd)
	return cmd
}

func (j *exportJob) run(cmd *cobra.Command, args []string) error {
	if j.folder == "" {
		return usagef("name the folder to write, as in -o handover")
	}
	if err := cmp.Or(j.folds.check(cmd), safefile.CheckFolder(j.folder)); err != nil {
		return err
	}
	if err := j.load(args); err != nil {
		return err
	}
	if err := j.solve(); err != nil {
		return err
	}
	bar := j.app.startProgress("Cross-validating")
	defer bar.stop()
	heldOut, err := review.HeldOut(cmd.Context(), j.design, j.made, bar.follow)
	if err != nil {
		return err
	}
	j.noteHonesty(heldOut)
	files, err := export.Files(cmd.Context(), j.result.Study, j.design, j.made, heldOut, bar.step)
	if err != nil {
		return err
	}
	var paths []string
	for _, file := range files {
		paths = append(paths, filepath.Join(j.folder, file.Name))
	}
	if err := j.protect(paths); err != nil {
		return err
	}
	if err := safefile.WriteFolder(j.folder, files); err != nil {
		return err
	}
	bar.stop()
	j.app.notef("Saved the study and its model in %s. In that folder, run: Rscript %s", j.folder, export.Script)
	if j.app.json {
		return j.app.printJSON(map[string]any{"files": paths, "warnings": j.result.Warnings()})
	}
	return nil
}

// protect keeps the user's own files, one of which may well be called outcome.csv, from being replaced.
func (j *exportJob) protect(paths []string) error {
	for _, path := range paths {
		for _, input := range j.result.Study.Recipe.Inputs {
			if sameFile(path, input.Path) {
				return usagef("writing %s would replace one of this job's files: choose another folder", path)
			}
		}
		if exists(path) && !j.force && !exists(filepath.Join(j.folder, export.Script)) {
			return fmt.Errorf("%s exists, and is not part of an export: choose another folder, or add --force", path)
		}
	}
	return nil
}
