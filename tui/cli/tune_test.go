package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/enginetest"
)

type printedCandidate struct{ S1, S2, C, Ridge, Loss, SE float64 }

type printedTuning struct {
	printedFit
	Tuning struct {
		Rule         string
		Best, Chosen printedCandidate
		Grid, Curve  []printedCandidate
	}
}

func TestTheTunedModelIsTheFitOfItsSettings(t *testing.T) {
	for _, family := range engine.Families() {
		files := familyStudy(t, family)
		tuned := succeedJSON[printedTuning](t, with(files, "tune", "--repeats", "1", "--rule", "1se")...)
		c := tuned.Tuning.Chosen
		flags := fmt.Sprintf("fit --s1 %g --s2 %g -a 0.5 -b 0.5 -c %g --ridge %g", c.S1, c.S2, c.C, c.Ridge)
		if fit := succeedJSON[printedFit](t, with(files, strings.Fields(flags)...)...); !reflect.DeepEqual(fit.Views, tuned.Views) {
			t.Errorf("%s: %s gives %v, and tune %v", family, flags, fit.Views, tuned.Views)
		}
		if best := tuned.Tuning.Best; tuned.Blend["learned"] != true || tuned.Tuning.Rule != "1se" || c.Loss > best.Loss+best.SE || len(tuned.Tuning.Grid) != 10*9 {
			t.Errorf("%s: the blend is %v, and the search %+v", family, tuned.Blend, tuned.Tuning)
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
