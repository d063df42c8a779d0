package cli

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

type printedClinical struct {
	HeldOut     struct{ Combined map[string]float64 } `json:"held_out"`
	Performance struct{ Combined map[string]float64 }
	Calibration map[string]float64
	Intervals   map[string][2]float64
	Method      string `json:"interval_method"`
	At          []struct {
		Time   float64
		Values map[string]*float64
	}
	Threshold struct {
		Risk   float64
		Values map[string]float64
	}
	AddedValue *struct {
		Measure string
		All     struct{ Values map[string]float64 }
		Views   []struct {
			Name       string
			Difference float64
			Interval   [2]float64
			Without    struct{ Values map[string]float64 }
		}
	} `json:"added_value"`
}

func (p printedClinical) bracket(t *testing.T, measures map[string]float64) {
	t.Helper()
	for key, value := range measures {
		if interval := p.Intervals[key]; !(interval[0] <= value && value <= interval[1] && interval[0] < interval[1]) {
			t.Errorf("%s is %g, with the interval %v", key, value, interval)
		}
	}
	if len(measures) == 0 || !(p.Calibration["slope"] > 0) {
		t.Errorf("the measures are %v, and the calibration %v", measures, p.Calibration)
	}
}

func TestCVAndPredictGiveIntervalsForEveryFamily(t *testing.T) {
	for _, family := range engine.Families() {
		files := append(familyStudy(t, family), "--sizes", "2")
		cv := succeedJSON[printedClinical](t, with(files, "cv")...)
		cv.bracket(t, cv.HeldOut.Combined)
		m, z := cv.AddedValue.Measure, cv.AddedValue.Views[1]
		withoutZ := succeedJSON[printedClinical](t, with(files[:len(files)-2], "cv", "--sizes", "2,0", "--no-added-value")...)
		if want := cv.HeldOut.Combined[m] - withoutZ.HeldOut.Combined[m]; math.Abs(z.Difference-want) > 1e-9 || withoutZ.AddedValue != nil {
			t.Errorf("%s: %s adds %g, but two runs of cv differ by %g", family, z.Name, z.Difference, want)
		}
		model, _ := savedModel(t, files...)
		predicted := succeedJSON[printedClinical](t, with(files[:3], "predict", model)...)
		predicted.bracket(t, predicted.Performance.Combined)
	}
}

func TestPredictGivesChancesOfSurvivalByStratum(t *testing.T) {
	files := familyStudy(t, engine.Cox)
	files[2] = edited(t, files[2], withColumn("site", "a", "b"))
	model, _ := savedModel(t, append(files, "--strata", "site", "--sizes", "2")...)
	var times []float64
	for _, row := range readRows(t, files[2])[1:] {
		times = append(times, parsed(t, row[1]))
	}
	median := strconv.FormatFloat(slices.Sorted(slices.Values(times))[len(times)/2], 'f', -1, 64)
	got := succeed(t, with(files[:3], "predict", model, "--at", median+",1e9")...)
	rows := parseCSV(t, got.stdout)
	last, hazard := len(rows[0])-1, slices.Index(rows[0], "prediction")
	if !slices.Equal(rows[0][last-1:], []string{"survival_" + median, "survival_1000000000"}) || rows[1][last] != "" || !strings.Contains(got.stderr, "past the follow-up") {
		t.Fatalf("got %v and %v, with %s", rows[0], rows[1], got.stderr)
	}
	baseline := func(i int) float64 { return -math.Log(parsed(t, rows[i][last-1])) / parsed(t, rows[i][hazard]) }
	if math.Abs(baseline(1)/baseline(3)-1) > 1e-6 || math.Abs(baseline(1)/baseline(2)-1) < 1e-3 {
		t.Errorf("the baselines of sites a, b and a are %g, %g and %g", baseline(1), baseline(2), baseline(3))
	}
	if at := succeedJSON[printedClinical](t, with(files[:3], "predict", model, "--at", median+",1e9")...).At; len(at) != 2 || *at[0].Values["auc"] < 0.5 || at[1].Values["brier"] != nil {
		t.Errorf("got %+v", at)
	}
	fail(t, exitFailure, "needs each sample's site", with(files[:2], "predict", model, "--at", "1")...)
	fail(t, exitUsage, "times of 0 or more", with(files[:2], "predict", model, "--at", "-1")...)
	fail(t, exitUsage, "needs a binary outcome", with(files, "cv", "--threshold", "0.2")...)
	released := filepath.Join("..", "internal", "guard", "testdata", "7760a10", "saved", "cox-plain.json")
	fail(t, exitFailure, "must be refitted", with(files[:2], "predict", released, "--at", "1")...)
}

func TestPredictTakesAThresholdAndGroups(t *testing.T) {
	files := labelledStudy(t, "--family", "logistic")
	model, _ := savedModel(t, append(files, "--sizes", "1")...)
	predict := with(files[:3], "predict", model, "--threshold", "0.225")
	rows, outcomes := parseCSV(t, succeed(t, predict...).stdout), readRows(t, files[2])
	risk, class, cases, found := slices.Index(rows[0], "prediction"), slices.Index(rows[0], "class"), 0.0, 0.0
	for i := 1; i < len(rows); i++ {
		if (parsed(t, rows[i][risk]) > 0.225) != (rows[i][class] == "1") {
			t.Errorf("a risk of %s has the class %s", rows[i][risk], rows[i][class])
		}
		cases, found = cases+parsed(t, outcomes[i][1]), found+parsed(t, outcomes[i][1])*parsed(t, rows[i][class])
	}
	plain, grouped := succeedJSON[printedClinical](t, predict...), succeedJSON[printedClinical](t, append(predict, "--group", "subject")...)
	if plain.Threshold.Risk != 0.225 || plain.Threshold.Values["sensitivity"] != found/cases {
		t.Errorf("got %+v, want a sensitivity of %g", plain.Threshold, found/cases)
	}
	if !strings.Contains(plain.Method, "DeLong") || !strings.HasSuffix(grouped.Method, "of the groups.") {
		t.Errorf("the methods are %q and %q", plain.Method, grouped.Method)
	}
	fail(t, exitUsage, "needs a survival outcome", append(predict, "--at", "12")...)
	fail(t, exitUsage, "between 0 and 1", with(files, "cv", "--threshold", "20")...)
}
