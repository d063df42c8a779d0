package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	sampledata "github.com/gpna/gpna/sample_data"
)

func TestASimulationsTruthIsRecoveredFromItsFiles(t *testing.T) {
	files := simulateStudy(t, "--n", "101", "--rho", "0.5")
	fit := succeedJSON[printedFit](t, with(files, "fit", "--s1", "4", "--s2", "4")...)
	truth := parseCSV(t, contentOf(t, filepath.Join(filepath.Dir(files[0]), "truth.csv")))
	if fit.N != 101 || len(truth) != 5 {
		t.Fatalf("got %d samples, and the truth %q", fit.N, truth)
	}
	for _, row := range truth[1:] {
		if !slices.ContainsFunc(fit.Views[strings.Index("XZ", row[0])].Selected, func(f printedFeature) bool { return f.Name == row[1] }) {
			t.Errorf("%q was not selected", row)
		}
	}
}

func TestSimulatePrintsACommandThatReadsItsFiles(t *testing.T) {
	skipIfShort(t)
	t.Chdir(t.TempDir())
	cases := [][]string{{"--family", "cox", "--p1", "5"}, {"--family", "poisson", "--p2", "5"},
		{"--family", "linear", "--views", "1"}, {"--family", "multinomial", "--p", "20,15,12", "--absent", "0.2", "--unlabelled", "0.1"}}
	for _, name := range sampledata.Names() {
		cases = append(cases, []string{"--study", name})
	}
	for _, flags := range cases {
		got := succeedJSON[struct{ Command string }](t, with(flags, "simulate", flags[1])...)
		fit := succeedJSON[printedFit](t, with(strings.Fields(got.Command)[1:], "fit")...)
		if !fit.Converged || flags[0] == "--family" && fit.Family != flags[1] {
			t.Errorf("%s gave a %s fit that is %s", got.Command, fit.Family, fit.Stop)
		}
	}
}

func TestSimulateWritesViewsClassesAndIncompleteSamples(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "simulate", ".", "--n", "40", "--p", "5,4,3", "--sizes", "2", "--classes", "4", "--absent", "0.3", "--unlabelled", "0.1")
	if rows := parseCSV(t, contentOf(t, "v3.csv")); len(rows) != 1+40-4 || !slices.Equal(rows[0], []string{"sample", "v3_1", "v3_2", "v3_3"}) {
		t.Errorf("the third view has %d rows under %q", len(rows), rows[0])
	}
	if y := contentOf(t, "y.csv"); strings.Count(y, ",\n") != 4 || strings.Count(y, ",c") != 36 {
		t.Errorf("the outcome is:\n%s", y)
	}
	if truth := parseCSV(t, contentOf(t, "truth.csv")); len(truth) != 1+3*2*4 || truth[24][0] != "V3" || truth[24][4] != "c4" {
		t.Errorf("the truth is %q", truth)
	}
	fail(t, exitFailure, "exactly two views", "compare", "x.csv", "z.csv", "v3.csv", "y.csv", "--family", "multinomial")
}

func TestSimulateKeepsOtherPeoplesFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("y.csv", []byte("precious"), 0o666); err != nil {
		t.Fatal(err)
	}
	fail(t, exitFailure, "--force", "simulate", ".", "--n", "5")
	if contentOf(t, "y.csv") != "precious" || exists("x.csv") {
		t.Error("the folder changed")
	}
	succeed(t, "simulate", ".", "--n", "5", "--force")
	first := contentOf(t, "x.csv")
	if succeed(t, "simulate", ".", "--n", "5", "--seed", "2"); contentOf(t, "x.csv") == first {
		t.Error("another seed did not replace the simulation")
	}
}

func TestSimulateRefusesMistakes(t *testing.T) {
	t.Chdir(t.TempDir())
	fail(t, exitUsage, "one folder", "simulate")
	fail(t, exitUsage, "below 1", "simulate", "out", "--rho", "1")
	fail(t, exitUsage, "p1, which is 5", "simulate", "out", "--p1", "5", "--s1", "6")
	fail(t, exitUsage, "2 numbers for 3 views", "simulate", "out", "--views", "3", "--p", "5,6")
	fail(t, exitUsage, "described twice", "simulate", "out", "--p1", "5", "--p", "5,6")
	fail(t, exitUsage, "only one", "simulate", "out", "--views", "1", "--s2", "5")
	fail(t, exitUsage, "study", "simulate", "out", "--study", "glucose", "--n", "5")
	fail(t, exitFailure, "GB of memory", "simulate", "out", "--n", "1000000000", "--p1", "1000000000")
	if exists("out") {
		t.Error("a refused job made its folder")
	}
}
