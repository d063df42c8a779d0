package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
)

// drawnStudy simulates a study with the given flags, and returns X, Z and Y.
func drawnStudy(t *testing.T, flags ...string) []string {
	t.Helper()
	dir := t.TempDir()
	succeed(t, append([]string{"simulate", dir}, flags...)...)
	return []string{filepath.Join(dir, "x.csv"), filepath.Join(dir, "z.csv"), filepath.Join(dir, "y.csv")}
}

func compareArgs(t *testing.T, family string, flags ...string) []string {
	files := drawnStudy(t, "--family", family, "--n", "50", "--p1", "12", "--p2", "12", "--s1", "2", "--s2", "2")
	return slices.Concat([]string{"compare", "--s1", "2", "--s2", "2"}, files, flags)
}

// wantReadable checks that a command's text has every phrase, and fits 80 columns.
func wantReadable(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("no %q in:\n%s", phrase, text)
		}
	}
	for line := range strings.SplitSeq(text, "\n") {
		if ansi.StringWidth(line) > 80 || strings.Contains(line, "NaN") {
			t.Errorf("bad line: %s", line)
		}
	}
}

func TestCompareText(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "curves.svg")
	wantReadable(t, succeed(t, compareArgs(t, "logistic", "--plot", plot)...).stdout,
		"log loss held out ± AUC held out", "paper's own definitions", "NTGP merged", "iteration (log)",
		"Not run: SP, LNA (not a method for a logistic outcome)")
	if svg, err := os.ReadFile(plot); err != nil || !strings.Contains(string(svg), "GraSP") {
		t.Errorf("the plot has no key: %v", err)
	}
}

func TestCompareSaysWhatDoesNotApplyToSurvival(t *testing.T) {
	args := compareArgs(t, "cox", "--time", "time", "--event", "event")
	wantReadable(t, succeed(t, args...).stdout,
		"Harrell's C", "no error measure for a cox outcome", "Not run: SCoRe, GPGN, NTGP, SP, LNA (not a method for a cox outcome)")
	fail(t, exitUsage, "cannot run SP (not a method for a cox outcome)", append(args, "--methods", "sp")...)
}

func TestCompareJSON(t *testing.T) {
	type measures map[string]float64
	got := succeedJSON[struct {
		Methods []struct {
			Name       string
			Training   measures
			HeldOut    measures `json:"held_out"`
			Paper      map[string]measures
			Selected   [2][]string
			Iterations int
			Curve      []measures
		}
		Skipped []struct{ Name string }
	}](t, compareArgs(t, "linear", "--methods", "LNA,paper,gpgn")...)
	if len(got.Methods) != 2 || got.Methods[0].Name != "GPNA paper" || got.Methods[1].Name != "LNA" || got.Skipped[0].Name != "GPGN" {
		t.Fatalf("got %+v", got)
	}
	for _, m := range got.Methods {
		paper := m.Paper["held_out"]
		if min(m.Training["rmse"], m.HeldOut["rmse"], paper["mse"], paper["mse_whole"], paper["ccv"]) <= 0 ||
			len(m.Selected[0])+len(m.Selected[1]) != 4 || len(m.Curve) != m.Iterations+1 {
			t.Errorf("got %+v", m)
		}
	}
}

func TestCompareTakesTheFoldFlags(t *testing.T) {
	wantReadable(t, succeed(t, compareArgs(t, "poisson", "--family", "poisson", "--folds", "3")...).stdout, "3-fold", "deviance")
	wantReadable(t, succeed(t, compareArgs(t, "linear", "--test-size", "10")...).stdout, "± is a standard error")
}

func TestCompareRefusesBadFlagsBeforeReading(t *testing.T) {
	for want, flags := range map[string][]string{
		"choose from refined, paper, score": {"--methods", "lasso"},
		"--solver does not apply":           {"--solver", "paper"},
		".svg, .pdf or .png":                {"--plot", "curves.gif"},
	} {
		fail(t, exitUsage, want, append([]string{"compare", "no-x", "no-z", "no-y"}, flags...)...)
	}
}

func TestTheReproductionPageRuns(t *testing.T) {
	_, rest, _ := strings.Cut(contentOf(t, filepath.Join("..", "..", "docs", "reproduction.md")), "```sh")
	block, _, _ := strings.Cut(rest, "```")
	t.Chdir(t.TempDir())
	for line := range strings.Lines(strings.TrimSpace(block)) {
		succeed(t, strings.Fields(line)[1:]...)
	}
	if !exists("curves.svg") {
		t.Error("the examples did not write the plot")
	}
}
