package cli

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine/enginetest"
	"github.com/gpna/gpna/io/study"
)

// fitAnswer is the part of fit's JSON that must not depend on a file's form.
type fitAnswer struct {
	N         int
	Objective float64
	Views     []struct {
		Selected []struct {
			Name        string
			Coefficient float64
		}
	}
	Warnings []string
}

func (got fitAnswer) requireSame(t *testing.T, want fitAnswer) {
	t.Helper()
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(b)) }
	if got.N != want.N || !near(got.Objective, want.Objective) {
		t.Fatalf("n = %d and f = %v; want %d and %v", got.N, got.Objective, want.N, want.Objective)
	}
	for v, view := range want.Views {
		for k, feature := range view.Selected {
			if mine := got.Views[v].Selected[k]; mine.Name != feature.Name || !near(mine.Coefficient, feature.Coefficient) {
				t.Errorf("selected %v; want %v", mine, feature)
			}
		}
	}
}

func TestEveryFormOfOneStudy(t *testing.T) {
	t.Chdir(enginetest.Shared(t, "data", "forms"))
	var file struct {
		Cases []struct {
			Name                 string
			Args, Warning, Error []string
			Same                 bool
			N                    int
		}
	}
	text, err := os.ReadFile("cases.json")
	if err == nil {
		err = json.Unmarshal(text, &file)
	}
	if err != nil || len(file.Cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	command := func(args []string) []string { return slices.Concat([]string{"fit", "--s1", "2", "--s2", "2"}, args) }
	clean := succeedJSON[fitAnswer](t, command(file.Cases[0].Args)...)
	for _, c := range file.Cases {
		t.Run(c.Name, func(t *testing.T) {
			for _, word := range c.Error {
				fail(t, exitFailure, word, command(c.Args)...)
			}
			if c.Error != nil {
				return
			}
			got := succeedJSON[fitAnswer](t, command(c.Args)...)
			if c.Same {
				got.requireSame(t, clean)
			} else if got.N != c.N {
				t.Errorf("n = %d, want %d", got.N, c.N)
			}
			for _, word := range c.Warning {
				if !strings.Contains(strings.Join(got.Warnings, "\n"), word) {
					t.Errorf("the warnings %q lack %q", got.Warnings, word)
				}
			}
		})
	}
}

func TestRFilesFitAsTheirCSVFilesDo(t *testing.T) {
	for name, files := range map[string][2][]string{
		"alcohol": {{"alcohol.rda:meth", "alcohol.rda:gene", "alcohol.rda:disorder"}, {"methylation.csv", "expression.csv", "outcome.csv"}},
		"mouse":   {{"mouse.rda:geno", "mouse.rda:mouse$expr", "mouse.rda:bmi"}, {"genotype.csv", "expression.csv", "outcome.csv"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(enginetest.Shared(t, "data", name))
			succeedJSON[fitAnswer](t, append([]string{"fit"}, files[0]...)...).requireSame(t, succeedJSON[fitAnswer](t, append([]string{"fit"}, files[1]...)...))
		})
	}
}

func TestPublicLayoutsOpenAsTheyAre(t *testing.T) {
	t.Chdir(enginetest.Shared(t, "data", "layouts"))
	portal := "cbioportal/data_expression_median.txt cbioportal/data_methylation_hm27.txt cbioportal/data_clinical_patients.txt"
	for args, want := range map[string][4]int{ // samples, features of X and Z, and the size of class 1
		portal + " --response OS_STATUS":                                                                          {310, 6, 8, 35},
		portal + " --time OS_MONTHS --event OS_STATUS":                                                            {310, 6, 8, 35},
		strings.Repeat("gct/test_p100.gct ", 3) + "--response pert_type --positive ctrl_vehicle":                  {96, 96, 96, 3},
		strings.Repeat("r_table/SRP029880.raw_counts.tsv ", 2) + "r_table/SRP029880.colData.tsv --response group": {10, 19719, 19719, 5},
	} {
		s := succeedJSON[study.Summary](t, strings.Fields("check "+args)...)
		if got := [4]int{s.Samples, s.Views[0].Features, s.Views[1].Features, s.Outcome.Classes[1].Count}; got != want {
			t.Errorf("%s gave %v, want %v", args, got, want)
		}
	}
}

func TestCheckShowsHowFilesWereRead(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"x.csv": "id;a;b\x1b[2J\nS-1;0,5;1\nS-2;1,5;\nS-3;2,5;0\nS-4;3;2\n",
		"z.tsv": "gene\tS.3\tS.2\tS.1\ng\t1\t2\t4\n",
		"y.csv": "id,status\nS-1,case\nS-2,control\nS-3,control\nS-4,case\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	got := succeed(t, "check", "x.csv", "z.tsv", "y.csv")
	for _, want := range []string{"semicolon-separated text, decimal commas", "3 samples in columns", "make.names", "1 not in z.tsv: S-4", "1 value", "case, 1 sample"} {
		if !strings.Contains(got.stdout, want) {
			t.Errorf("the output lacks %q:\n%s", want, got.stdout)
		}
	}
	if strings.Contains(got.stdout+got.stderr, "\x1b") {
		t.Error("a control character reached the output")
	}
	if result := succeedJSON[checkResult](t, "check", "x.csv", "z.tsv", "y.csv"); result.Samples != 3 || len(result.Warnings) != 3 {
		t.Errorf("--json gave %d samples and the warnings %q", result.Samples, result.Warnings)
	}
	fail(t, exitUsage, "three files", "check", "x.csv")
	fail(t, exitUsage, "--event", "check", "x.csv", "z.tsv", "y.csv", "--time", "months")
	fail(t, exitFailure, "absent.csv", "check", "x.csv", "absent.csv", "y.csv")
}
