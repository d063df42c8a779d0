package cli

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

type printedValidation struct {
	Method   string
	Nested   bool
	Settings map[string]any
	HeldOut  printedScores `json:"held_out"`
	Spread   printedScores
	Baseline map[string]float64
	Splits   []struct {
		Test     int `json:"n_test"`
		Settings map[string]any
		Blend    map[string]any
	}
	Warnings []string
}

// labelledStudy adds a subject for each 4 samples, 3 sites, and a cohort of 15 to a simulated study.
func labelledStudy(t *testing.T, flags ...string) []string {
	t.Helper()
	files := simulateStudy(t, flags...)
	rows := readRows(t, files[2])
	rows[0] = append(rows[0], "subject", "site", "cohort")
	for i := range rows[1:] {
		rows[i+1] = append(rows[i+1], fmt.Sprint("p", i/4), fmt.Sprint("site", i%3), map[bool]string{true: "new", false: "old"}[i >= 45])
	}
	writeRows(t, files[2], rows)
	return append(files, "--response", rows[0][1])
}

func readRows(t testing.TB, path string) [][]string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func writeRows(t testing.TB, path string, rows [][]string) {
	t.Helper()
	var text strings.Builder
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
}

// familyStudy is simulateStudy with the flags that read the family's outcome.
func familyStudy(t *testing.T, family engine.Family) []string {
	files := append(simulateStudy(t, "--family", string(family), "--n", "100"), "--family", string(family))
	if family == engine.Cox {
		files = append(files, "--time", "time", "--event", "event")
	}
	return files
}

func TestCVReportsEveryFamily(t *testing.T) {
	for _, family := range engine.Families() {
		args := with(familyStudy(t, family), "cv", "--s1", "3", "--s2", "3")
		got, text := succeedJSON[printedValidation](t, args...), succeed(t, args...).stdout
		for _, m := range metrics.Measures(family) {
			for _, score := range []string{"x", "z", "combined"} {
				if _, ok := got.HeldOut[score][m.Key]; !ok || !(got.Spread[score][m.Key] > 0) || !strings.Contains(text, m.Label) {
					t.Errorf("%s: %s of %s, or its spread, is missing", family, m.Key, score)
				}
			}
		}
		m := metrics.Headline(family)
		if gain := got.HeldOut["combined"][m.Key] - got.Baseline[m.Key]; gain == 0 || (gain > 0) != m.Higher || !strings.Contains(text, "no features") {
			t.Errorf("%s does not beat its baseline:\n%s", family, text)
		}
	}
}

func TestCVDividesTheSamplesAsAsked(t *testing.T) {
	files := labelledStudy(t)
	for flags, want := range map[string]string{
		"--folds 3 --repeats 2":      "3-fold cross-validation, repeated 2 times [20 20 20 20 20 20]",
		"--folds 4 --group subject":  "grouped 4-fold cross-validation [16 16 16 12]",
		"--fold-column site":         "cross-validation over 3 given folds [20 20 20]",
		"--holdout cohort=new":       "a held-out set of 15 samples [15]",
		"--test-size 9 --repeats 2":  "2 random splits with 9 samples held out [9 9]",
		"--group site --folds 10000": "grouped 3-fold cross-validation [20 20 20]",
	} {
		got := succeedJSON[printedValidation](t, with(files, strings.Fields("cv --s1 2 --s2 2 "+flags)...)...)
		var sizes []int
		for _, split := range got.Splits {
			sizes = append(sizes, split.Test)
		}
		if described := fmt.Sprint(got.Method, " ", sizes); described != want {
			t.Errorf("%s gives %s, want %s", flags, described, want)
		}
	}
	fail(t, exitSuccess, "using 3 folds, not 5, because the number of groups is 3", with(files, "cv", "--group", "site")...)
}

func TestCVRefusesWhatItCannotDo(t *testing.T) {
	files := labelledStudy(t)
	for flags, want := range map[string]string{
		"--folds 1":                           "from 2 to",
		"--folds 3 --holdout cohort=new":      "different ways to divide",
		"--fold-column site --repeats 2":      "--repeats does not apply",
		"--holdout cohort":                    "COLUMN=VALUE",
		"--group=":                            "needs the name of a column",
		"--rule 1se":                          "--rule needs --tune",
		"--tune --start model.json":           "use one",
		"--tune --s1 41":                      "must be from 1 to 40",
		"--tune --inner-folds 2 --rule least": "choose from min, 1se",
	} {
		fail(t, exitUsage, want, with(files, strings.Fields("cv "+flags)...)...)
	}
	fail(t, exitUsage, "would replace", with(files, "cv", "--predictions", files[0])...)
	for flags, want := range map[string]string{
		"--holdout cohort=newer":             "its values are new 15, old",
		"--fold-column site --group subject": `group "p0" has samples both inside and outside`,
		"--test-size 59":                     "cannot hold out 59 of 60",
		"--group ward":                       "ward",
	} {
		fail(t, exitFailure, want, with(files, strings.Fields("cv "+flags)...)...)
	}
}

// A held-out cohort must score as it would had it arrived after the tuning.
func TestNestedHoldoutEqualsTuneThenPredict(t *testing.T) {
	files, folder := labelledStudy(t, "--family", "logistic"), t.TempDir()
	scores, saved, predicted := filepath.Join(folder, "scores.csv"), filepath.Join(folder, "model.json"), filepath.Join(folder, "predicted.csv")
	got := succeedJSON[printedValidation](t, with(files, "cv", "--tune", "--holdout", "cohort=new", "--predictions", scores)...)
	if !got.Nested || got.Settings != nil || got.Splits[0].Blend["learned"] != true {
		t.Errorf("it is not labelled as nested: %+v", got)
	}
	writeRows(t, files[2], readRows(t, files[2])[:46])
	if tuned := succeedJSON[printedFit](t, with(files, "tune", "-o", saved)...); !reflect.DeepEqual(tuned.Settings, got.Splits[0].Settings) {
		t.Fatalf("tune chose %v, and the nested run %v", tuned.Settings, got.Splits[0].Settings)
	}
	succeed(t, "predict", saved, files[0], files[1], "-o", predicted)
	want, rows := readRows(t, predicted)[46:], readRows(t, scores)[1:]
	if len(rows) != len(want) {
		t.Fatalf("%d held-out scores, want %d", len(rows), len(want))
	}
	for i, row := range rows {
		for k := 1; k < len(row); k++ {
			if row[0] != want[i][0] || math.Abs(parsed(t, row[k])-parsed(t, want[i][k])) > 1e-6 {
				t.Fatalf("held out %v, predicted %v", row, want[i])
			}
		}
	}
}

func parsed(t testing.TB, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestCVTakesOnlyTheSettingsOfASavedModel(t *testing.T) {
	files, saved := simulateStudy(t), filepath.Join(t.TempDir(), "model.json")
	succeed(t, with(files, "fit", "--s1", "7", "-c", "0.3", "-o", saved)...)
	got, want := succeedJSON[printedValidation](t, with(files, "cv", "--start", saved)...), succeedJSON[printedValidation](t, with(files, "cv", "--s1", "7", "-c", "0.3")...)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	succeed(t, with(files, "fit", "--suggest", "-o", saved)...)
	if got := succeedJSON[printedValidation](t, with(files, "cv", "--start", saved)...); !got.Nested {
		t.Errorf("a suggestion was validated as the single setting %v", got.Settings)
	}
	succeed(t, with(files, "tune", "--repeats", "1", "--average", "-o", saved)...)
	if got := succeedJSON[printedValidation](t, with(files, "cv", "--start", saved, "--folds", "2")...); !got.Nested {
		t.Errorf("an average was validated as the single setting %v", got.Settings)
	}
}
