package cli

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func parseCSV(t *testing.T, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// edited writes a changed copy of a CSV file.
func edited(t *testing.T, path string, change func(rows [][]string) [][]string) string {
	t.Helper()
	var text strings.Builder
	copied := filepath.Join(t.TempDir(), filepath.Base(path))
	if err := csv.NewWriter(&text).WriteAll(change(parseCSV(t, contentOf(t, path)))); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(copied, []byte(text.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	return copied
}

// withColumn adds a column whose cells cycle through values.
func withColumn(name string, values ...string) func([][]string) [][]string {
	return func(rows [][]string) [][]string {
		rows[0] = append(rows[0], name)
		for i := range rows[1:] {
			rows[i+1] = append(rows[i+1], values[i%len(values)])
		}
		return rows
	}
}

func savedModel(t *testing.T, args ...string) (path string, fit printedFit) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "model.json")
	return path, succeedJSON[printedFit](t, with(args, "fit", "-o", path)...)
}

func TestPredictRepeatsTheTrainingFigures(t *testing.T) {
	for family, flags := range map[string][]string{
		"linear":   {"--response", "y", "--adjust", "site", "--weights", "w"},
		"logistic": {"--response", "y", "--positive", "0", "--adjust", "site,w"},
		"poisson":  {"--response", "y", "--family", "poisson", "--offset", "w"},
		"cox":      {"--time", "time", "--event", "event", "--adjust", "site"},
	} {
		files := simulateStudy(t, "--family", family)
		files[2] = edited(t, edited(t, files[2], withColumn("site", "north", "east", "west")), withColumn("w", "0.5", "1", "2", "1.5"))
		model, fit := savedModel(t, append(files, flags...)...)
		got := succeedJSON[struct {
			Measured    int
			Performance printedScores
		}](t, with(files, "predict", model)...)
		for score, measures := range fit.Training {
			for measure, want := range measures {
				if value := got.Performance[score][measure]; got.Measured != fit.N || math.Abs(value-want) > 1e-12 {
					t.Errorf("%s: %s of %s is %g over %d samples, want %g", family, measure, score, value, got.Measured, want)
				}
			}
		}
	}
}

func TestSubsetTrainsOnOneCohortAndTestsOnAnother(t *testing.T) {
	files := simulateStudy(t)
	files[2] = edited(t, files[2], withColumn("cohort", "train", "Train", "test", "train", "NA"))
	model, fit := savedModel(t, append(files, "--subset", "cohort=train")...)
	trainOnly := edited(t, files[2], func(rows [][]string) [][]string {
		return slices.DeleteFunc(rows, func(row []string) bool { return row[2] == "test" || row[2] == "NA" })
	})
	want := succeedJSON[printedFit](t, "fit", files[0], files[1], trainOnly, "--response", "y")
	reopened := succeedJSON[printedFit](t, with(files, "fit", "--start", model)...)
	if fit.N != 36 || fit.Objective != want.Objective || reopened.Objective != want.Objective {
		t.Errorf("%d samples and objective %g, reopened as %g; want 36 and %g", fit.N, fit.Objective, reopened.Objective, want.Objective)
	}
	tested := succeedJSON[struct{ N, Measured int }](t, with(files, "predict", model, "--subset", "cohort=test")...)
	if tested.N != 12 || tested.Measured != 12 {
		t.Errorf("predicted %+v, want 12 samples", tested)
	}
	fail(t, exitFailure, `--subset: no sample has cohort = "new"; its values are test 12, train 36`, with(files, "fit", "--subset", "cohort=new")...)
	fail(t, exitUsage, "COLUMN=VALUE", with(files, "fit", "--subset", "cohort")...)
	fail(t, exitFailure, "--subset needs the table", "predict", model, files[0], files[1], "--subset", "cohort=test")
}

func TestPredictMatchesFeaturesByName(t *testing.T) {
	files := simulateStudy(t, "--family", "logistic")
	model, fit := savedModel(t, files...)
	all := succeed(t, with(files, "predict", model)...)
	rows := parseCSV(t, all.stdout)
	if got := strings.Join(rows[0], ","); got != "sample,score_x,score_z,score,prediction,views,filled,class" || len(rows) != 61 || !strings.Contains(all.stderr, "AUC") {
		t.Fatalf("got %d rows of %s, and %q", len(rows), got, all.stderr)
	}
	// The printed coefficients give the printed scores.
	x, want := parseCSV(t, contentOf(t, files[0]))[1], fit.Views[0].Intercept
	for _, feature := range fit.Views[0].Selected {
		value, _ := strconv.ParseFloat(x[feature.Index], 64)
		want += feature.Coefficient * value
	}
	if got, _ := strconv.ParseFloat(rows[1][1], 64); math.Abs(got-want) > 1e-12 {
		t.Errorf("score_x is %g, want %g", got, want)
	}

	// One sample, in a column, with its features reversed.
	oneSample := func(rows [][]string) (turned [][]string) {
		for j := range rows[0] {
			turned = append(turned, []string{rows[0][j], rows[1][j]})
		}
		slices.Reverse(turned[1:])
		return turned
	}
	one := parseCSV(t, succeed(t, "predict", model, edited(t, files[0], oneSample), edited(t, files[1], oneSample)).stdout)
	if len(one) != 2 || !slices.Equal(one[1], rows[1]) {
		t.Errorf("alone, the first sample gets %q, not %q", one[1:], rows[1])
	}
}

func TestPredictWithPartsMissing(t *testing.T) {
	files := simulateStudy(t)
	model, fit := savedModel(t, files...)
	fewer := edited(t, files[1], func(rows [][]string) [][]string { return rows[:len(rows)-1] })
	rows := parseCSV(t, succeed(t, "predict", model, files[0], fewer).stdout)
	if last := rows[60]; last[2] != "" || last[3] != last[1] || last[5] != "x" || rows[1][5] != "both" {
		t.Errorf("a sample without Z gets %q", last)
	}
	hostile := edited(t, files[1], func(rows [][]string) [][]string { rows[1][0] = "=1+1"; return rows })
	if row := parseCSV(t, succeed(t, "predict", model, "none", hostile).stdout)[1]; row[0] != "'=1+1" || row[3] != rows[1][2] || row[5] != "z" {
		t.Errorf("without X, the first sample gets %q", row)
	}

	feature := fit.Views[0].Selected[0]
	lacking := edited(t, files[0], func(rows [][]string) [][]string { rows[0][feature.Index] = "renamed"; return rows })
	fail(t, exitFailure, ": "+feature.Name+";", "predict", model, lacking, files[1])
	if got := succeed(t, "predict", model, lacking, files[1], "--fill-absent"); parseCSV(t, got.stdout)[1][6] != "1" || !strings.Contains(got.stderr, feature.Name) {
		t.Errorf("filling %s said %q", feature.Name, got.stderr)
	}
	fail(t, exitFailure, "features", "predict", model, files[1], files[0])
	fail(t, exitUsage, "at least one", "predict", model, "none", "none")
	fail(t, exitUsage, "each of the model's views (x, z)", "predict", model, files[0])
	fail(t, exitUsage, "would replace", "predict", model, files[0], files[1], "-o", model)
}
