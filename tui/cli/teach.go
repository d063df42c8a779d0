package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/tui"
	"github.com/gpna/gpna/tui/internal/learn"
	"github.com/gpna/gpna/tui/internal/terminal"
	"github.com/gpna/gpna/tui/internal/worksheet"
)

func init() { register(newTeachCommand) }

func newTeachCommand(a *app) *cobra.Command {
	var list strings.Builder
	var names []cobra.Completion
	for k, l := range learn.Catalogue() {
		fmt.Fprintf(&list, "\n %2d  %-12s %-21s %s", k+1, l.Name, l.Title, l.Summary)
		names = append(names, cobra.CompletionWithDesc(l.Name, l.Summary))
	}
	cmd := &cobra.Command{
		Use:   "teach [LESSON]",
		Short: "Show a course on hard thresholding, or write its homework",
		Long: `Teach shows lessons on small problems that the class can change, with questions
that it marks. Name or number a lesson, or choose one from the contents. --seed
redraws the data. The explorer's Learn screen has the same lessons.
` + list.String(),
		Example: `  gpna teach --theme projector
  gpna teach projection --set vector=5,-1,3,-4 --set s=2
  gpna teach --worksheet homework --seed 7`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: append(names, cobra.CompletionWithDesc(learn.Shrinkage, "The same as projection")),
	}
	look, o, folder := addThemeFlags(cmd), learn.Options{Lesson: learn.Contents}, ""
	addSetFlag(cmd, &o.Set)
	cmd.Flags().StringVar(&folder, "worksheet", "", "write questions, solutions and answers.json to `DIR`, and show nothing")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if cmd.Flags().Changed("worksheet") {
			if folder == "" || len(args)+len(o.Set) > 0 {
				return usagef("the worksheet covers the whole course: give --worksheet a folder, and leave out the lesson and --set")
			}
			return writeWorksheet(cmd.Context(), a, folder)
		}
		if len(args) > 0 {
			if o.Lesson, err = learn.Find(args[0]); err != nil {
				return usageError{err}
			}
		}
		if a.json {
			return usagef("the lessons have no result to print, so leave out --json")
		}
		o.Seed = a.seed
		err = learn.Run(cmd.Context(), a.stdout.Writer, *look, o)
		switch {
		case errors.Is(err, terminal.ErrAbsent):
			return usagef("the lessons need a terminal, but %w: run gpna teach without a pipe or redirection", err)
		case errors.Is(err, terminal.ErrDumb), isLessonError(err):
			return usageError{err}
		}
		return err
	}
	return cmd
}

func addSetFlag(cmd *cobra.Command, settings *[]string) {
	cmd.Flags().StringArrayVar(settings, "set", nil, "set one of the lesson's controls, as `NAME=VALUE`; the y key prints these")
}

func isLessonError(err error) bool { return errors.As(err, new(learn.SettingError)) }

// lessonFlags open the explorer on its Learn screen, where a lesson can be about the user's study.
type lessonFlags struct {
	name     string
	settings []string
}

func (f *lessonFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.name, "lesson", "", "open on the lesson `NAME`, such as steps; 'gpna teach --help' lists them")
	addSetFlag(cmd, &f.settings)
}

func (f *lessonFlags) apply(o *tui.Options) error {
	if f.name == "" && f.settings != nil {
		return usagef("--set changes a lesson, so name one with --lesson")
	}
	if _, err := learn.Find(f.name); err != nil && f.name != "" {
		return usageError{err}
	}
	o.Lesson, o.Set = f.name, f.settings
	return nil
}

// writeWorksheet lists the files that it wrote, or under --json prints the answers.
func writeWorksheet(ctx context.Context, a *app, folder string) error {
	sheet, err := worksheet.New(ctx, a.seed)
	if err != nil {
		return err
	}
	files := sheet.Files()
	if err := safefile.WriteFolder(folder, files); err != nil {
		return err
	}
	if a.json {
		return files[len(files)-1].Fill(a.stdout)
	}
	for _, file := range files {
		fmt.Fprintln(a.stdout, report.Printable(filepath.Join(folder, file.Name)))
	}
	return nil
}
