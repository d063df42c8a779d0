package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// pairedStudy is two views of eight features, of which the first of each bears on y. lacks
// says whether a sample with an outcome lacks a view. Each subject has two samples.
func pairedStudy(t *testing.T, n int, seed uint64, lacks func(view int, y bool, chance float64) bool) []string {
	t.Helper()
	random, folder := rand.New(rand.NewPCG(seed, 1)), t.TempDir()
	tables := []string{"id,x1,x2,x3,x4,x5,x6,x7,x8\n", "id,z1,z2,z3,z4,z5,z6,z7,z8\n", "id,y,subject,age,by_age\n"}
	var rows [3]strings.Builder
	for i := range n {
		shared, chance, age := random.NormFloat64(), random.Float64(), random.NormFloat64()
		y := random.Float64() < 1/(1+math.Exp(-1.5*shared))
		for v := range 2 {
			row := fmt.Sprintf("s%d,%.4f", i, shared+0.7*random.NormFloat64())
			for range 7 {
				row += fmt.Sprintf(",%.4f", random.NormFloat64()+0.5*age)
			}
			if lacks == nil || !lacks(v, y, chance) {
				rows[v].WriteString(row + "\n")
			}
		}
		subject := []string{"%d", "%d.0"}[i%2] // one subject, spelt two ways
		fmt.Fprintf(&rows[2], "s%d,%v,"+subject+",%.4f,%.4f\n", i, y, i/2, age, 10*age+random.NormFloat64())
	}
	var files []string
	for k, name := range []string{"x.csv", "z.csv", "y.csv"} {
		files = append(files, filepath.Join(folder, name))
		if err := os.WriteFile(files[k], []byte(tables[k]+rows[k].String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

type heldOutFigures struct {
	HeldOut    struct{ Combined map[string]float64 } `json:"held_out"`
	Skill      struct{ Skill float64 }
	Optimistic bool
	Warnings   []string
}

func TestASavedModelIsValidatedAsItWasMade(t *testing.T) {
	skipIfShort(t)
	files, saved := pairedStudy(t, 60, 1, nil), filepath.Join(t.TempDir(), "model.json")
	const common = " --response y --group subject --folds 3 --seed 4"
	for made, validated := range map[string]string{
		"fit --sizes 2": "cv --sizes 2",
		"fit --sizes 2 --learn-blend --no-exchanges": "cv --sizes 2 --learn-blend --no-exchanges",
		"fit --sizes 2 --informed":                   "cv --sizes 2 --informed",
		"fit --suggest --pin x5":                     "cv --suggest --pin x5",
		"tune --ridge 5":                             "cv --tune --ridge 5",
		"tune --average --joint 0 -c 0.2":            "cv --tune --average --joint 0 -c 0.2",
		"tune --max-features 3 --exclude z1":         "cv --tune --max-features 3 --exclude z1",
		"tune --rule 1se --s1 2":                     "cv --tune --rule 1se --s1 2",
		"fit --suggest --deploy z --max-features 3":  "cv --suggest --deploy z --max-features 3",
	} {
		succeed(t, with(files, append(strings.Fields(made+common), "-o", saved)...)...)
		want := succeedJSON[heldOutFigures](t, with(files, strings.Fields(validated+common)...)...)
		if want.Optimistic != strings.Contains(made, "informed") || want.HeldOut.Combined == nil {
			t.Errorf("%s gives %+v", validated, want)
		}
		for _, trip := range []string{"saved", "saved again"} {
			if got := succeedJSON[heldOutFigures](t, "cv", "--start", saved); !reflect.DeepEqual(got, want) {
				t.Errorf("%s, %s: cv --start gives\n%+v, and the flags\n%+v", made, trip, got, want)
			}
			succeed(t, with(files, "fit", "--start", saved, "-o", saved)...)
		}
	}
}

func TestChangingATunedModelMakesItsFiguresOptimistic(t *testing.T) {
	files, saved := pairedStudy(t, 60, 1, nil), filepath.Join(t.TempDir(), "model.json")
	succeed(t, with(files, "fit", "--suggest", "--response", "y", "--group", "subject", "-o", saved)...)
	if got := succeedJSON[heldOutFigures](t, with(files, "cv", "--start", saved, "--ridge", "2")...); !got.Optimistic {
		t.Errorf("got %+v", got)
	}
	// Other data need not have the column of the groups.
	other := simulateStudy(t, "--family", "logistic")
	succeed(t, with(other, "fit", "--sizes", "2", "-o", saved)...)
	content := strings.Replace(contentOf(t, saved), `"folds": {}`, `"folds": {"group": "subject"}`, 1)
	if err := os.WriteFile(saved, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := succeed(t, with(other, "cv", "--start", saved)...); !strings.Contains(got.stderr, "divided by subject") {
		t.Errorf("it says %q", got.stderr)
	}
}

func TestViewsDoNotAgreeThroughACovariate(t *testing.T) {
	got := succeedJSON[struct{ Agreement float64 }](t, with(pairedStudy(t, 300, 2, nil), "fit", "--response", "by_age", "--adjust", "age", "--sizes", "4", "--exclude", "x1,z1")...)
	if got.Agreement == 0 || math.Abs(got.Agreement) > 0.3 {
		t.Errorf("views of noise agree at r = %g", got.Agreement)
	}
}

// logLossOn scores a saved model on a pairedStudy. predict gets no outcomes, as its intervals would take long.
func logLossOn(t *testing.T, saved string, files []string) (loss float64) {
	outcomes := contentOf(t, files[2])
	isCase := map[string]bool{}
	for line := range strings.Lines(outcomes) {
		cells := strings.Split(line, ",")
		isCase[cells[0]] = cells[1] == "true"
	}
	type prediction struct {
		Sample     string
		Prediction float64
	}
	all := succeedJSON[struct{ Predictions []prediction }](t, "predict", saved, files[0], files[1]).Predictions
	for _, p := range all {
		if !isCase[p.Sample] {
			p.Prediction = 1 - p.Prediction
		}
		loss -= math.Log(p.Prediction) / float64(len(all))
	}
	return loss
}

// For each pattern of absence, cv's loss is that of the saved model on fresh samples.
func TestHeldOutLossIsThatOfFreshSamples(t *testing.T) {
	skipIfShort(t)
	const studies, n = 6, 300
	for name, lacks := range map[string]func(int, bool, float64) bool{
		"at random":                func(v int, _ bool, u float64) bool { return int(u*4) == v },
		"cases lack Z":             func(v int, y bool, u float64) bool { return v == 1 && (y && u < 0.7 || u < 0.1) },
		"cases lack Z, controls X": func(v int, y bool, u float64) bool { return y == (v == 1) && u < 0.5 },
	} {
		for _, goal := range []string{"fit --sizes 2", "fit --suggest", "tune --max-features 1 --repeats 1"} {
			fresh, saved := pairedStudy(t, 3000, 99, lacks), filepath.Join(t.TempDir(), "model.json")
			var gaps []float64
			for seed := range uint64(studies) {
				succeed(t, with(pairedStudy(t, n, seed, lacks), append(strings.Fields(goal), "--response", "y", "--incomplete", "keep", "-o", saved)...)...)
				heldOut := succeedJSON[heldOutFigures](t, "cv", "--start", saved, "--repeats", "1", "--no-added-value")
				gaps = append(gaps, heldOut.HeldOut.Combined["log_loss"]-logLossOn(t, saved, fresh))
			}
			// One study's held-out log loss has a standard error of about 0.025.
			if t.Logf("%s, %s: cv − fresh = %+.3f", name, goal, stat.Mean(gaps, nil)); !(math.Abs(stat.Mean(gaps, nil)) < 0.035) {
				t.Errorf("%s, %s: the gaps are %.3f", name, goal, gaps)
			}
		}
	}
}

func TestSamplesWithoutAnOutcomeTeachWithoutAGroup(t *testing.T) {
	files := pairedStudy(t, 60, 1, nil)
	rows := strings.SplitAfter(contentOf(t, files[2]), "\n")
	labelled := strings.Join(rows[:41], "") + "s40,NA,NA,0,0\ns41,NA,NA,0,0\n" // the rest are not in the table
	if err := os.WriteFile(files[2], []byte(labelled), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, folds := range []string{"--group subject --folds 4", "--fold-column subject --no-added-value"} {
		type split struct {
			Train int `json:"n_train"`
			Test  int `json:"n_test"`
		}
		got := succeedJSON[struct{ Splits []split }](t, with(files, strings.Fields("cv --sizes 1 --response y --incomplete keep "+folds)...)...)
		for _, s := range got.Splits {
			if s.Train+s.Test != 60 || s.Test > 18 {
				t.Errorf("%s: a split trains on %d samples and tests %d", folds, s.Train, s.Test)
			}
		}
	}
}
