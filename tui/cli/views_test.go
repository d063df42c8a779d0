package cli

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine/enginetest"
)

// threeViews writes a study of three views and three classes, and returns its four files.
func threeViews(t *testing.T, flags ...string) []string {
	folder := t.TempDir()
	return succeedJSON[struct{ Files []string }](t, append([]string{"simulate", folder, "--n", "90", "--p", "20,15,12", "--classes", "3"}, flags...)...).Files[:4]
}

var keepAll = []string{"--family", "multinomial", "--incomplete", "keep"}

type printedViews struct {
	N        int
	Classes  []string
	Settings struct {
		Sizes       []int
		ViewWeights []float64 `json:"view_weights"`
		Joint       float64
	}
	Views []struct {
		Name     string
		Selected []struct {
			Name    string
			Pinned  bool
			Classes []struct{ Effect float64 }
		}
	}
	Blend                 struct{ Weights []float64 }
	Training, Performance printedScores
	HeldOut               printedScores `json:"held_out"`
	Classification        struct {
		Confusion [][]float64
		ROC       []struct{ AUC float64 }
	}
}

func TestSettingsOfEachView(t *testing.T) {
	files := append(threeViews(t), keepAll...)
	last := readRows(t, files[2])[0][12]
	got := succeedJSON[printedViews](t, with(files, "fit", "--sizes", "2,0,3", "--view-weights", "1,auto,3", "--joint", "0.5", "--pin", "3:"+last)...)
	if s := got.Settings; !slices.Equal(s.Sizes, []int{2, 0, 3}) || s.Joint != 0.5 || !slices.Equal(got.Blend.Weights, []float64{0.25, 0, 0.75}) {
		t.Errorf("the settings are %+v, and the blend %v", s, got.Blend)
	}
	if pin := got.Views[2].Selected[2]; pin.Name != last || !pin.Pinned || math.Abs(pin.Classes[0].Effect+pin.Classes[1].Effect+pin.Classes[2].Effect) > 1e-12 {
		t.Errorf("the pinned feature is %+v", pin)
	}
	if got := succeedJSON[printedViews](t, with(files, "fit", "--sizes", "13")...).Settings.Sizes; !slices.Equal(got, []int{13, 13, 12}) {
		t.Errorf("one size for all gave %v", got)
	}
	for flags, want := range map[string]string{
		"--sizes 1,2":          "2 values for 3 views",
		"--sizes 1,2,99":       "from 1 to 12",
		"--sizes 0":            "every view is left out",
		"--sizes 2 --s1 3":     "give one",
		"--sizes 1,,2":         "whole number",
		"--view-weights 1,0,1": "give a number",
		"--joint 2":            "from 0 to 1",
		"--pin 4:" + last:      "no view has",
	} {
		fail(t, exitUsage, want, with(files, strings.Fields("fit "+flags)...)...)
	}
}

func TestOneViewFitsAndPredicts(t *testing.T) {
	files, saved := simulateStudy(t), filepath.Join(t.TempDir(), "model.json")
	fit := succeedJSON[printedViews](t, "fit", files[0], files[2], "--sizes", "3", "-o", saved)
	if got := succeedJSON[printedViews](t, "predict", saved, files[0], files[2]); len(fit.Views) != 1 || !reflect.DeepEqual(got.Performance, fit.Training) {
		t.Errorf("predict measures %v, and fit %v", got.Performance, fit.Training)
	}
	if got := succeed(t, "predict", saved, files[0]).stdout; !strings.HasPrefix(got, "sample,score_1,score,prediction,views,filled\n") {
		t.Errorf("predict prints %.60q", got)
	}
	fail(t, exitUsage, "only one", "fit", files[0], files[2], "--s2", "3")
}

func TestPredictWarnsOfThreeViewsByTheirNames(t *testing.T) {
	files, saved := threeViews(t), filepath.Join(t.TempDir(), "model.json")
	succeed(t, append([]string{"fit", "--family", "multinomial", "--sizes", "2", "-o", saved}, files...)...)
	if got, want := succeed(t, "predict", saved, files[0], "none", files[2]).stderr, "predicted from x and v3 alone"; !strings.Contains(got, want) {
		t.Errorf("predict warns %q, want %q", got, want)
	}
}

func TestIncompleteViewsAndClassesGoThroughEveryCommand(t *testing.T) {
	checkWholePath(t, threeViews(t, "--absent", "0.2", "--unlabelled", "0.1"), keepAll, 90)
}

func TestTheBreastSubtypesGoThroughEveryCommand(t *testing.T) {
	skipIfShort(t)
	var files []string
	for _, name := range []string{"mrna", "mirna", "protein", "outcome"} {
		files = append(files, enginetest.Shared(t, "data", "breast", name+".csv"))
	}
	checkWholePath(t, files, append([]string{"--response", "subtype"}, keepAll...), 220)
}

func checkWholePath(t *testing.T, files, flags []string, samples int) {
	folder, input := t.TempDir(), slices.Concat(files, flags)
	path := func(name string) string { return filepath.Join(folder, name) }
	for _, command := range []string{"tune --max-features 6 --repeats 1", "fit --sizes 3"} {
		fit := succeedJSON[printedViews](t, with(input, append(strings.Fields(command), "-o", path("model.json"))...)...)
		predicted := succeedJSON[printedViews](t, with(files, "predict", path("model.json"), "-o", path("predicted.csv"))...)
		reopened := succeedJSON[printedViews](t, with(files, "fit", "--start", path("model.json"))...)
		if fit.N != samples || !reflect.DeepEqual(reopened, fit) || !reflect.DeepEqual(predicted.Classification.Confusion, fit.Classification.Confusion) {
			t.Errorf("%s gave %+v\nreopened as %+v\nand predicted %+v", command, fit, reopened, predicted)
		}
		rows := readRows(t, path("predicted.csv"))
		if want := []string{"sample", "p_" + fit.Classes[0], "p_" + fit.Classes[1], "p_" + fit.Classes[2], "class"}; !slices.Equal(rows[0][:5], want) {
			t.Fatalf("the columns are %q", rows[0])
		}
		for _, row := range rows[1:] {
			if row[4] == "" { // it has no view that the model uses
				continue
			}
			chances := []float64{parsed(t, row[1]), parsed(t, row[2]), parsed(t, row[3])}
			if math.Abs(chances[0]+chances[1]+chances[2]-1) > 1e-12 || row[4] != fit.Classes[slices.Index(chances, slices.Max(chances))] {
				t.Fatalf("%s predicts %q", command, row)
			}
		}
	}

	cv := succeedJSON[printedViews](t, with(input, "cv", "--sizes", "3", "--confusion", path("confusion.csv"), "--roc", path("roc.csv"))...)
	var wrong, all float64
	for _, row := range readRows(t, path("confusion.csv"))[1:] {
		if all += parsed(t, row[2]); row[0] != row[1] {
			wrong += parsed(t, row[2])
		}
	}
	if rate := cv.HeldOut["combined"]["error"]; math.Abs(wrong/all-rate) > 1e-12 || cv.HeldOut["3"] == nil || len(cv.Classification.ROC) != 3 || !exists(path("roc.csv")) {
		t.Errorf("%g of %g are confused, in %+v", wrong, all, cv)
	}

	succeed(t, with(files, "report", "--start", path("model.json"), "-o", path("report.html"))...)
	for _, want := range []string{"Observed against predicted classes", "Incomplete samples (", "softmax loss over 3 classes", "K = 3 views"} {
		if !strings.Contains(contentOf(t, path("report.html")), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}
