package cli

import (
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

// table5Args runs two quick methods on a study of the mouse study's shape.
func table5Args(t *testing.T, dir string, flags ...string) []string {
	files := drawnStudy(t, append([]string{"--n", "294", "--p1", "163", "--p2", "215"}, flags...)...)
	return slices.Concat([]string{"reproduce", "table5", "--methods", "sp,lna", "-o", dir}, files)
}

func readRecords(t *testing.T, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func TestReproducePrintsThePaperBesideOurs(t *testing.T) {
	dir := t.TempDir()
	args := append(table5Args(t, dir), "--repeats", "2")
	wantReadable(t, succeed(t, args...).stdout, "Repetitions: 2 (", "154 and 140", "s = 40 + 40", "(0.337)", "(0.239)")

	records := readRecords(t, filepath.Join(dir, "table5-mouse.csv"))
	if len(records) != 1+4*2 || records[1][0] != "SP" || records[1][slices.Index(records[0], "paper_held_out_mse")] != "0.344" {
		t.Errorf("the CSV is %v", records)
	}
	got := succeedJSON[struct {
		Finished bool
		Rows     []struct{ Figures map[string]float64 }
	}](t, args...)
	if figures := got.Rows[7].Figures; !got.Finished || figures["paper_mse"] != 0.253 || figures["repeats"] != 2 || figures["mse"] <= 0 {
		t.Errorf("the JSON is %+v", got)
	}
}

func TestReproduceUsesSavedFitsOnlyOfTheSameRun(t *testing.T) {
	dir := t.TempDir()
	args := append(table5Args(t, dir), "--repeats", "1")
	first := succeed(t, args...)
	// Even the times are equal, so nothing was fitted again.
	if again := succeed(t, args...); again.stdout != first.stdout || !strings.Contains(again.stderr, "Used 8 saved fits") {
		t.Errorf("the second run said:\n%s%s", again.stdout, again.stderr)
	}
	for _, c := range []struct {
		name  string
		args  []string
		lines int
	}{
		{"--fresh", append(slices.Clone(args), "--fresh"), 8},
		{"another seed", append(slices.Clone(args), "--seed", "2"), 16},
		{"other data", append(table5Args(t, dir, "--seed", "2"), "--repeats", "1"), 24},
	} {
		said := succeed(t, c.args...).stderr
		if lines := len(readRecords(t, filepath.Join(dir, "table5-mouse-trials.csv"))) - 1; strings.Contains(said, "saved fits") || lines != c.lines {
			t.Errorf("%s left %d trials, want %d, and said %q", c.name, lines, c.lines, said)
		}
	}
}

func TestAnInterruptedReproductionKeepsItsFits(t *testing.T) {
	dir := t.TempDir()
	args, trials := table5Args(t, dir), filepath.Join(dir, "table5-mouse-trials.csv")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for ctx.Err() == nil && !exists(trials) {
			time.Sleep(time.Millisecond)
		}
		cancel()
	}()
	var stdout, stderr strings.Builder
	if status := run(ctx, append(slices.Clone(args), "--repeats", "10000"), nil, &stdout, &stderr); status == exitSuccess {
		t.Fatal("the run was not interrupted")
	}
	wantReadable(t, stdout.String(), "Unfinished", "SP ×")
	if !strings.Contains(stderr.String(), "of 80000 fits are saved") || !exists(filepath.Join(dir, "table5-mouse.svg")) {
		t.Errorf("no plot, or no word on resuming: %s", stderr.String())
	}
	saved := readRecords(t, trials)
	succeed(t, append(args, "--repeats", "3")...)
	if resumed := readRecords(t, trials); len(resumed) != max(len(saved), 1+24) || !reflect.DeepEqual(resumed[:len(saved)], saved) {
		t.Errorf("%d lines became %d, or changed", len(saved), len(resumed))
	}
}

func TestReproduceLeavesAForeignFileAlone(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "table4-trials.csv")
	if err := os.WriteFile(path, []byte("my,notes\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	fail(t, exitFailure, "move it away", "reproduce", "table4", "-o", dir)
	if records := readRecords(t, path); len(records) != 1 || records[0][0] != "my" {
		t.Errorf("the file became %v", records)
	}
}

func TestReproduceDrawsTheSensitivityFigures(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates a study for each cell")
	}
	for name, label := range map[string]string{"effect-b": "b = 10", "effect-c": "c = 0.0001", "effect-s": "s = 40 + 10"} {
		dir := t.TempDir()
		wantReadable(t, succeed(t, "reproduce", name, "--repeats", "1", "--methods", "score", "-o", dir).stdout, label, "It finds:")
		if svg, err := os.ReadFile(filepath.Join(dir, name+".svg")); err != nil || !strings.Contains(string(svg), "held-out CER") {
			t.Errorf("%s has no panel of held-out error: %v", name, err)
		}
	}
}

func TestReproduceUsage(t *testing.T) {
	for want, args := range map[string][]string{
		"name an experiment":        {},
		"choose from table1":        {"table6"},
		"needs the study's files":   {"table3"},
		"simulates its own linear":  {"table4", "--family", "cox"},
		"files and input flags":     {"table1", "x", "z", "y"},
		"not a method for a linear": {"table4", "--methods", "ntgp"},
	} {
		fail(t, exitUsage, want, append([]string{"reproduce"}, args...)...)
	}
}
