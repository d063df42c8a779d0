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
	cases := [][]string{{"--family", "cox", "--p1", "5"}, {"--family", "poisson", "--p2", "5"}}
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
	fail(t, exitUsage, "study", "simulate", "out", "--study", "glucose", "--n", "5")
	fail(t, exitFailure, "GB of memory", "simulate", "out", "--n", "1000000000", "--p1", "1000000000")
	if exists("out") {
		t.Error("a refused job made its folder")
	}
}
