package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
)

func init() { register(newCheckCommand) }

func newCheckCommand(a *app) *cobra.Command {
	var input inputFlags
	cmd := &cobra.Command{
		Use:   "check V1 ... VK Y",
		Short: "Show how the files are read and joined",
		Long: `Check reads the files as every other command does, and shows what it found: each
file's format and orientation, how the samples were matched, which were dropped,
the missing values and the outcome's distribution. It fits nothing.

A file may be delimited text (compressed or not), a GEO series matrix, a GCT,
cBioPortal, featureCounts or PLINK .raw file, a sheet (book.xlsx:SHEET) or an R
object (study.RData:NAME). "-" is standard input.

Give 1 to 8 views and then the outcome table. One wide table, or one
MultiAssayExperiment, can hold them all.`,
		Example: `  gpna check methylation.csv expression.tsv.gz clinical.xlsx --response status
  gpna check study.RData:meth study.RData:expr study.RData:pheno --time months --event dead
  gpna check wide.csv --columns 'cpg=cg*' --columns rna=TP53..SEPT9 --response status
  gpna check study.rds --response subtype --family multinomial --incomplete keep`,
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := input.load(a, cmd, args)
			if err != nil {
				return err
			}
			if a.json {
				err = a.printJSON(newCheckResult(s))
			} else {
				a.printSections(s.Sections())
			}
			a.warn(s.Warnings...)
			return err
		},
	}
	input.register(cmd)
	return cmd
}

type checkResult struct {
	study.Summary
	// Views has them all, and hides the summary's first two.
	Views    []study.ViewSummary `json:"views"`
	Warnings []string            `json:"warnings"`
}

func newCheckResult(s *study.Study) checkResult {
	result := checkResult{s.Summary, s.Summary.AllViews(), append([]string{}, s.Warnings...)}
	result.More = nil
	return result
}

func (a *app) printSections(sections []study.Section) {
	for k, section := range sections {
		if k > 0 {
			fmt.Fprintln(a.stdout)
		}
		facts := report.Table{Align: "ll"}
		for _, line := range section.Lines {
			facts.Add(fmt.Sprintf("%-11s", line.Label), line.Value)
		}
		fmt.Fprintf(a.stdout, "%s\n%v", report.Printable(section.Title), facts)
	}
}
