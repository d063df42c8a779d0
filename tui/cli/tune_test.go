package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/enginetest"
)

type printedCandidate struct{ S1, S2, C, Ridge, Loss, SE, Joint float64 }

type printedTuning struct {
	printedFit
	Tuning struct {
		Rule         string
		Best, Chosen printedCandidate
		Grid, Curve  []printedCandidate
		Dropped      []string
		Frontier     []struct {
			Features  int
			Skill, SE float64
		}
	}
}

// Tuning makes no exchanges, so a plain fit has to be told its features.
func TestASuggestionSolvesItsSettings(t *testing.T) {
	for _, family := range engine.Families() {
		files := familyStudy(t, family)
		tuned := succeedJSON[printedTuning](t, with(files, "fit", "--suggest", "--folds", "3")...)
		s, c := tuned.Settings, tuned.Tuning.Chosen
		flags := fmt.Sprintf("fit --sizes %g,%g -a %g -b %g -c %g --joint %g --ridge %g", c.S1, c.S2, s["a"], s["b"], c.C, c.Joint, c.Ridge)
		for _, feature := range slices.Concat(tuned.Views[0].Selected, tuned.Views[1].Selected) {
			flags += " --pin " + feature.Name
		}
		if fit := succeedJSON[printedFit](t, with(files, strings.Fields(flags)...)...); math.Abs(fit.Objective-tuned.Objective) > 1e-6*tuned.Objective {
			t.Errorf("%s: %s gives %v, and the suggestion %v", family, flags, fit.Views, tuned.Views)
		}
		if tuned.Blend["learned"] != true || c.S1+c.S2 > 20 {
			t.Errorf("%s: the blend is %v, and the search %+v", family, tuned.Blend, tuned.Tuning)
		}
	}
}

func TestTuningKeepsToItsLimitAndItsRule(t *testing.T) {
	files := simulateStudy(t, "--family", "logistic")
	got := succeedJSON[printedTuning](t, with(files, "tune", "--repeats", "1", "--max-features", "3", "--joint", "0")...)
	frontier := got.Tuning.Frontier
	if count := len(got.Views[0].Selected) + len(got.Views[1].Selected); count > 3 || got.Settings["joint"] != 0.0 || frontier[len(frontier)-1].Features != 3 || !(frontier[0].SE > 0) {
		t.Errorf("%d features, from %+v", count, got.Tuning)
	}
	search := succeedJSON[printedTuning](t, with(files, "tune", "--repeats", "1", "--rule", "1se")...).Tuning
	if search.Rule != "1se" || search.Chosen.Loss > search.Best.Loss+search.Best.SE || len(search.Grid) == 0 {
		t.Errorf("the search is %+v", search)
	}
	for flags, want := range map[string]string{
		"tune --average --max-features 5": "either an average",
		"tune --average --rule 1se":       "give one",
		"fit --max-features 5":            "needs --suggest",
		"fit --folds 3":                   "needs --suggest",
		"fit --suggest --start m.json":    "use one",
		"cv --average":                    "needs --tune",
		"cv --tune --suggest":             "give one",
	} {
		fail(t, exitUsage, want, with(files, strings.Fields(flags)...)...)
	}
}

// The listed effects must be all that a reader needs to repeat the predictions.
func TestTheListedEffectsGiveThePredictions(t *testing.T) {
	files, saved := labelledStudy(t, "--family", "logistic"), filepath.Join(t.TempDir(), "model.json")
	for _, command := range []string{"fit", "fit --suggest", "tune --repeats 1", "tune --repeats 1 --average", "fit --pin x40 --start " + saved} {
		type effect struct {
			Index  int
			Name   string
			Effect float64
		}
		got := succeedJSON[struct {
			Combined struct{ Intercept float64 } `json:"combined_score"`
			Views    []struct{ Selected, Covariates []effect }
		}](t, with(files, append(strings.Fields(command), "--adjust", "cohort", "-o", saved)...)...)
		predicted := succeedJSON[struct{ Predictions []struct{ Score float64 } }](t, "predict", saved, files[0], files[1], files[2])
		tables := [][][]string{readRows(t, files[0]), readRows(t, files[1]), readRows(t, files[2])}
		for i, p := range predicted.Predictions {
			score, cohort := got.Combined.Intercept, got.Views[0].Covariates[0]
			if cohort.Name == "cohort="+tables[2][i+1][4] {
				score += cohort.Effect
			}
			for v, view := range got.Views {
				for _, feature := range view.Selected {
					score += feature.Effect * parsed(t, tables[v][i+1][feature.Index])
				}
			}
			if math.Abs(score-p.Score) > 1e-9 {
				t.Fatalf("%s: the effects give sample %d a score of %g, and predict %g", command, i+1, score, p.Score)
			}
		}
	}
}

func TestATunedModelSurvivesAPin(t *testing.T) {
	files, saved := simulateStudy(t), filepath.Join(t.TempDir(), "model.json")
	for _, command := range []string{"fit --suggest --sizes 3,0", "tune --repeats 1"} {
		tuned := succeedJSON[printedFit](t, with(files, append(strings.Fields(command), "-o", saved)...)...)
		got := succeedJSON[printedFit](t, with(files, "fit", "--start", saved, "--pin", "2:z30")...)
		pinned := slices.ContainsFunc(got.Views[engine.Z].Selected, func(f printedFeature) bool { return f.Name == "z30" && f.Pinned })
		before, after := tuned.Training["combined"]["r2"], got.Training["combined"]["r2"]
		if !pinned || got.Blend["learned"] != true || len(got.Views[engine.X].Selected) != len(tuned.Views[engine.X].Selected) || after < before-1e-3 {
			t.Errorf("%s: R² went from %g to %g, with %+v", command, before, after, got)
		}
	}
}

// With covariates, calibration rescales the coefficients themselves.
func TestATunedModelWithCovariatesReopensExactly(t *testing.T) {
	files, saved := labelledStudy(t), filepath.Join(t.TempDir(), "model.json")
	for _, command := range []string{"fit --suggest", "tune --max-features 4", "tune --rule 1se", "tune", "tune --average"} {
		tuned := succeedJSON[printedFit](t, with(files, append(strings.Fields(command), "--adjust", "cohort", "-o", saved)...)...)
		again := succeedJSON[printedFit](t, with(files, "fit", "--start", saved)...)
		if !reflect.DeepEqual(tuned.Views, again.Views) || !reflect.DeepEqual(tuned.Training, again.Training) {
			t.Errorf("%s was saved as\n%+v\nand reopened as\n%+v", command, tuned, again)
		}
	}
}

func TestTuneHoldsFlagsAndLabelsItsScore(t *testing.T) {
	files := labelledStudy(t)
	args := with(files, "tune", "--s2", "4", "--ridge", "0.2", "--pin", "x9", "--group", "subject", "--stability")
	got := succeedJSON[printedTuning](t, args...)
	for _, c := range append(got.Tuning.Grid, got.Tuning.Curve...) {
		if c.S2 != 4 || c.Ridge != 0.2 {
			t.Errorf("it tried %+v", c)
		}
	}
	pinned := 0
	for _, feature := range got.Views[engine.X].Selected {
		if feature.Pinned && *feature.Stability == 1 {
			pinned++
		}
	}
	if pinned != 1 {
		t.Errorf("X selects %+v", got.Views[engine.X].Selected)
	}
	text := succeed(t, args...).stdout
	for _, want := range []string{"Tuning score (optimistic", "grouped 5-fold", "Over c, at", "learned from out-of-fold scores"} {
		if !strings.Contains(text, want) {
			t.Errorf("the summary lacks %q:\n%s", want, text)
		}
	}
	fail(t, exitSuccess, "join the final fit", with(files, "tune", "--holdout", "cohort=new")...)
}

// BenchmarkTunedSplits runs 'gpna tune' with its defaults on the training
// samples of each reference split, and 'gpna predict' on the rest.
func BenchmarkTunedSplits(b *testing.B) {
	for _, c := range []struct {
		study, x, z, response, measure string
		target                         float64
	}{
		{"alcohol", "methylation", "expression", "disorder", "log_loss", 0.10},
		{"breast", "mrna", "mirna", "her2", "log_loss", 0.22},
		{"mouse", "genotype", "expression", "bmi", "rmse", 0.35},
	} {
		b.Run(c.study, func(b *testing.B) {
			table := func(name string) string { return enginetest.Shared(b, "data", c.study, name+".csv") }
			splits := readRows(b, enginetest.Shared(b, "data", "splits", c.study+".csv"))
			var losses, features []float64
			for b.Loop() {
				losses, features = nil, nil
				for split := 1; split < len(splits[0]); split++ {
					side := map[string]string{}
					for _, row := range splits[1:] {
						side[row[0]] = row[split]
					}
					train, test := writeSide(b, side, "train", table(c.x), table(c.z), table("outcome")), writeSide(b, side, "test", table(c.x), table(c.z), table("outcome"))
					saved := filepath.Join(b.TempDir(), "model.json")
					var tuned printedFit
					var predicted struct{ Performance printedScores }
					runJSON(b, &tuned, with(train, "tune", "--response", c.response, "-o", saved))
					runJSON(b, &predicted, with(test, "predict", saved))
					losses = append(losses, predicted.Performance["combined"][c.measure])
					features = append(features, float64(len(tuned.Views[engine.X].Selected)+len(tuned.Views[engine.Z].Selected)))
				}
			}
			loss, sd := stat.MeanStdDev(losses, nil)
			b.ReportMetric(loss, c.measure)
			b.ReportMetric(sd/math.Sqrt(float64(len(losses))), "se")
			b.ReportMetric(stat.Mean(features, nil), "features")
			if !(loss > 0 && loss <= c.target) {
				b.Errorf("the mean %s is %g, and should be at most %g", c.measure, loss, c.target)
			}
		})
	}
}

// writeSide copies the samples on one side of a split from each table.
func writeSide(b *testing.B, side map[string]string, want string, tables ...string) (paths []string) {
	for _, table := range tables {
		var kept [][]string
		for i, row := range readRows(b, table) {
			if i == 0 || side[row[0]] == want {
				kept = append(kept, row)
			}
		}
		paths = append(paths, filepath.Join(b.TempDir(), filepath.Base(table)))
		writeRows(b, paths[len(paths)-1], kept)
	}
	return paths
}

func runJSON(b *testing.B, result any, args []string) {
	var stdout, stderr strings.Builder
	if run(b.Context(), append(args, "--json"), strings.NewReader(""), &stdout, &stderr) != exitSuccess {
		b.Fatalf("gpna %q: %s", args, &stderr)
	}
	if err := json.Unmarshal([]byte(stdout.String()), result); err != nil {
		b.Fatal(err)
	}
}
