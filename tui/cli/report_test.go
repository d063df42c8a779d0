package cli

import (
	"html"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
)

type printedReport struct {
	printedFit
	HeldOut printedScores `json:"held_out"`
}

func TestReportAgreesWithTheOtherCommands(t *testing.T) {
	skipIfShort(t)
	files, page := simulateStudy(t, "--family", "logistic"), filepath.Join(t.TempDir(), "report.html")
	files[2] = edited(t, files[2], withColumn("subject", strings.Split("abcdefghijkl", "")...))
	files = append(files, "--response", "y", "--s1", "2", "--s2", "3", "--seed", "5")
	for _, c := range []struct{ fit, flags []string }{
		{[]string{"fit"}, []string{"--folds", "3", "--group", "subject"}},
		{[]string{"tune", "--folds", "2", "--group", "subject"}, []string{"--tune", "--folds", "2", "--group", "subject"}},
	} {
		got := succeedJSON[printedReport](t, slices.Concat([]string{"report", "-o", page}, files, c.flags)...)
		fit := succeedJSON[printedFit](t, with(files, c.fit...)...)
		cv := succeedJSON[printedReport](t, slices.Concat([]string{"cv"}, files, c.flags)...)
		if got.Objective != fit.Objective || !reflect.DeepEqual(got.Blend, fit.Blend) || got.HeldOut == nil || !reflect.DeepEqual(got.HeldOut, cv.HeldOut) {
			t.Errorf("with %q the report has f = %g and %v; want %g and %v", c.flags, got.Objective, got.HeldOut, fit.Objective, cv.HeldOut)
		}
		if auc := report.Digits(cv.HeldOut["combined"]["auc"], 3); !strings.Contains(contentOf(t, page), "<strong>"+auc) {
			t.Errorf("with %q the page does not lead with the AUC of %s", c.flags, auc)
		}
	}
}

func TestATunedModelKeepsItsBlendUntilTheSettingsChange(t *testing.T) {
	files, folder := simulateStudy(t), t.TempDir()
	model, page := filepath.Join(folder, "model.json"), filepath.Join(folder, "report.html")
	tuned := succeedJSON[printedFit](t, with(files, "tune", "--s1", "2", "--s2", "2", "-o", model)...)
	if got := succeedJSON[printedFit](t, with(files, "report", "--start", model, "-o", page)...); !reflect.DeepEqual(got.Training, tuned.Training) || got.Blend["learned"] != true {
		t.Errorf("reopened with the blend %v, not %v", got.Blend, tuned.Blend)
	}
	if !strings.Contains(contentOf(t, page), "The whole tuning was repeated") {
		t.Error("the page does not repeat the saved tuning")
	}
	if got := succeedJSON[printedFit](t, with(files, "fit", "--start", model, "--s1", "3")...); got.Blend["learned"] != false || len(got.Warnings) != 1 {
		t.Errorf("another size has the blend %v, and warns %q", got.Blend, got.Warnings)
	}
}

func TestAReportsCommandWritesItAgain(t *testing.T) {
	skipIfShort(t)
	files := simulateStudy(t, "--family", "cox")
	t.Chdir(filepath.Dir(files[0]))
	succeed(t, strings.Fields("report x.csv z.csv y.csv --time time --event event --s1 2 --s2 2 -o page.html --figures a/b --figure-format pdf")...)
	first := contentOf(t, "page.html")
	_, command, _ := strings.Cut(first, "<code>gpna ")
	command, _, _ = strings.Cut(command, "\n")
	if succeed(t, strings.Fields(html.UnescapeString(command))...); contentOf(t, "page.html") != first {
		t.Errorf("gpna %s wrote another page", command)
	}
	if figures, _ := filepath.Glob("a/b/*"); len(figures) != 9 || !slices.Contains(figures, filepath.FromSlash("a/b/signals.pdf")) || !strings.HasPrefix(contentOf(t, "a/b/held-out.pdf"), "%PDF") {
		t.Errorf("the figures are %q", figures)
	}
}

func TestSettingsSurviveBeingWrittenAsFlags(t *testing.T) {
	files := simulateStudy(t)
	files[0] = edited(t, files[0], func(rows [][]string) [][]string {
		copy(rows[0][1:], []string{"a,b", "z1", "Z:z2", "--s1"})
		return rows
	})
	var input inputFlags
	options, _ := input.options(files)
	st, err := study.Load(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	want, err := engine.Settings{
		Size: [2]int{4, 2}, Weight: [2]engine.Param{engine.Fixed(1.0 / 3)}, Agreement: engine.Fixed(0), Ridge: engine.Fixed(1e-5),
		Scale: engine.ScaleMinMax, NoIntercept: true, Solver: engine.Paper, Tol: 1e-9, MaxIter: 7,
		Pinned: [2][]int{{0, 1, 2}}, Excluded: [2][]int{{3}, {0}},
	}.Resolve(st.Data)
	if err != nil {
		t.Fatal(err)
	}
	flags := addModelFlags(&cobra.Command{})
	if err := flags.flags.Parse(report.SettingsArgs(st, want)); err != nil {
		t.Fatal(err)
	}
	if got, err := flags.settings(st); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v (%v), want %+v", got, err, want)
	}
}

func TestReportRefusesMistakes(t *testing.T) {
	files, page := simulateStudy(t), filepath.Join(t.TempDir(), "report.html")
	fail(t, exitUsage, "-o report.html", with(files, "report")...)
	fail(t, exitUsage, "would replace", with(files, "report", "-o", files[0])...)
	fail(t, exitUsage, "needs --figures", with(files, "report", "-o", page, "--figure-format", "png")...)
	fail(t, exitUsage, "needs --tune", with(files, "report", "-o", page, "--rule", "1se")...)
	fail(t, exitUsage, "use one", with(files, "report", "-o", page, "--tune", "--start", "model.json")...)
	fail(t, exitFailure, "cannot write", with(files, "report", "-o", page, "--figures", files[0])...)
	fail(t, exitFailure, "60", with(files, "report", "-o", page, "--test-size", "60")...)
	if exists(page) {
		t.Error("a refused job wrote its page")
	}
}

func TestAFrozenModelGetsItsOwnPage(t *testing.T) {
	for family, flags := range map[string]string{"logistic": "--response y", "cox": "--time time --event event", "multinomial": "--response y --family multinomial"} {
		files, folder := simulateStudy(t, "--family", family, "--n", "120"), t.TempDir()
		files[2] = edited(t, files[2], withColumn("age", "41", "67", "55", "70", "38"))
		model, page := filepath.Join(folder, "model.json"), filepath.Join(folder, "page.html")
		succeed(t, with(files, append(strings.Fields("fit --sizes 2 --adjust age "+flags), "-o", model)...)...)
		got := succeedJSON[struct {
			Added struct {
				Measure         string
				All, Covariates struct{ Values map[string]float64 }
			} `json:"added_value"`
			Performance printedScores
		}](t, with(files, "predict", "--report", page, model)...)
		if a := got.Added; a.All.Values[a.Measure] != got.Performance["combined"][a.Measure] || a.Covariates.Values[a.Measure] == a.All.Values[a.Measure] {
			t.Errorf("%s: the comparison is %+v, and the performance %v", family, a, got.Performance["combined"])
		}
		for _, phrase := range []string{"Discrimination", "calibration slope", "Risk groups", "Both models were frozen", "No view has clearly shifted"} {
			if !strings.Contains(contentOf(t, page), phrase) {
				t.Errorf("%s: the page does not say %q", family, phrase)
			}
		}
	}
}
