package tui

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/study"
)

// plantedStudy writes two views that share five factors. The first has three plates and an outlier, S41, and
// in the second S17 and S63 are swapped. A third view is counts of species, many of them rare.
func plantedStudy(t *testing.T) study.Options {
	const n, p, factors = 90, 60, 5
	random, folder := rand.New(rand.NewPCG(1, 3)), t.TempDir()
	normal := func(count int) []float64 {
		values := make([]float64, count)
		for i := range values {
			values[i] = random.NormFloat64()
		}
		return values
	}
	write := func(name string, columns []string, cell func(i, j int) any) study.Source {
		var text strings.Builder
		text.WriteString("id," + strings.Join(columns, ","))
		for i := range n {
			fmt.Fprintf(&text, "\nS%d", i)
			for j := range columns {
				fmt.Fprint(&text, ",", cell(i, j))
			}
		}
		path := filepath.Join(folder, name+".csv")
		if err := os.WriteFile(path, []byte(text.String()), 0o666); err != nil {
			t.Fatal(err)
		}
		return study.Source{Path: path}
	}
	hidden := normal(n * factors)
	for f := range factors { // unlike samples, as a swap of like ones cannot show
		hidden[17*factors+f], hidden[63*factors+f] = 0.8, -0.8
	}
	view := func(name string, alter func(i, j int, value func(i int) float64) any) study.ViewSource {
		loadings, noise, names := normal(p*factors), normal(n*p), make([]string, p)
		for j := range names {
			names[j] = fmt.Sprintf("%s|*%d", name, j)
		}
		return study.ViewSource{Source: write(name, names, func(i, j int) any {
			return alter(i, j, func(i int) float64 {
				x := noise[i*p+j]
				for f := range factors {
					x += 0.7 * loadings[j*factors+f] * hidden[i*factors+f]
				}
				return x
			})
		})}
	}
	shifts := normal(3 * p)
	var o study.Options
	o.SetViews([]study.ViewSource{
		view("rna", func(i, j int, value func(int) float64) any {
			if i == 41 {
				return 12 * random.NormFloat64()
			}
			return value(i) + 2*shifts[3*j+i%3]
		}),
		view("protein", func(i, _ int, value func(int) float64) any {
			if i == 17 || i == 63 {
				i = 17 + 63 - i
			}
			return value(i)
		}),
		view("species", func(i, _ int, value func(int) float64) any { return math.Floor(math.Exp(value(i) / 2)) }),
	})
	o.Response, o.Outcome = "status", write("clinic", []string{"status", "age", "plate"}, func(i, j int) any {
		status := map[bool]string{true: "case", false: "control"}[hidden[i*factors]+random.NormFloat64()/2 > 0]
		return []any{status, 40 + random.IntN(40), "ABC"[i%3 : i%3+1]}[j]
	})
	return o
}

// plantedPair is that study without the species.
func plantedPair(t *testing.T) Options {
	o := plantedStudy(t)
	o.SetViews([]study.ViewSource{o.View(0), o.View(1)})
	return suggesting(Options{Files: &o})
}

func TestPlantedFaultsAreFoundAndDealtWith(t *testing.T) {
	d := drive(t, plantedPair(t)).do("Samples").shows("S41 is an outlier in rna", "S17 and S63 look swapped", "plate goes with PC")
	d.do("f").shows("Left out S41").click("look swapped").do("f").shows("Left out S17, S63")
	d.click("plate goes with").shows("coloured by plate").do("f enter").shows("rna, corrected", "No sample or column stands out")
	d.do("Evaluate").shows("A new plate may do worse").do("m enter").shows("3 given folds").hides("may do worse")

	d.do("w").do("e enter").do("e down enter").shows("for-R")
	saved, result := d.savedModel(), d.close()
	if r := saved.Recipe(); r.Batch.Name != "plate" || r.Subset != "sample!=S41" || !slices.Equal(r.MoreSubsets, []string{"sample!=S17,S63"}) {
		t.Errorf("the model has batch %q and subsets %q, %q", r.Batch.Name, r.Subset, r.MoreSubsets)
	}
	page, _ := os.ReadFile(result.Written[2])
	for _, want := range []string{"--batch plate", "S41", "S17,S63"} {
		if command := strings.Join(result.Command, " "); !strings.Contains(command, want) || !strings.Contains(string(page), want) {
			t.Errorf("the report lacks %s, or the command does: %s", want, command)
		}
	}
	exported, _ := os.ReadFile(filepath.Join(result.Written[3], "samples.csv"))
	if text := string(exported); strings.Count(text, "\n") != 1+87 || strings.Contains(text, "S41") || !exists(filepath.Join(result.Written[3], "score.R")) {
		t.Errorf("the export has:\n%s", text)
	}
}

func TestLeavingOutABatchIsARemedyAndIsUndone(t *testing.T) {
	d := drive(t, plantedPair(t)).change("Batch").click("plate  3").shows("f: leave one plate out at a time")
	if d.do("f").shows("one plate left out"); len(d.session.Now().HeldOut.Splits) != 3 || !strings.Contains(strings.Join(d.script(), " "), "--fold-column plate") {
		t.Errorf("the command is %q", d.script())
	}
	if d.do("u").shows("5 at random"); len(d.session.Now().HeldOut.Splits) != 5 {
		t.Error("the folds were not restored")
	}
}

// The species are filtered and centred over those that training kept, whatever the other samples hold.
func TestACohortSetAsideIsScoredAsPredictScoresIt(t *testing.T) {
	o := plantedStudy(t)
	species := o.View(2)
	species.Transform, species.MinPresent = study.CLR, 0.5
	o.SetViews([]study.ViewSource{species})
	o.Adjust = []string{"age"}
	d := drive(t, suggesting(Options{Files: &o})).change("Set aside").click("A cohort").click("plate").do("enter").shows("plate=A", "60 samples")
	d.do("Evaluate [ enter").shows("30 samples", "covariates only").do("w")

	saved := d.savedModel()
	reading := saved.CohortOptions([]string{species.Path}, o.Outcome.Path)
	reading.Subset = "plate=A"
	cohort, err := study.LoadCohort(t.Context(), reading)
	if err != nil {
		t.Fatal(err)
	}
	predicted, err := saved.Predict(cohort, model.PredictOptions{})
	if err != nil {
		t.Fatal(err)
	}
	want, err := predicted.Evaluate(t.Context(), clinical.Options{})
	if err != nil {
		t.Fatal(err)
	}
	loss := metrics.Loss(engine.Logistic)
	if got, want := d.page().SetAside.Evaluation.Performance.Of(loss).Value, want.Performance.Of(loss).Value; !(math.Abs(got-want) < 1e-10) {
		t.Errorf("the loss is %v, and predict finds %v", got, want)
	}
}

func TestAnotherCohortsFilesAreCheckedAndMayLackAView(t *testing.T) {
	o := plantedPair(t)
	d := drive(t, o)
	give := func(paths ...string) *driver {
		d.change("Set aside").click("Other files")
		for _, path := range paths {
			d.keys("ctrl+u " + path + " enter")
		}
		return d.settle()
	}
	give("-", "nowhere.csv", o.Files.Outcome.Path).shows("there is no file nowhere.csv")
	give("-", o.Files.View(1).Path, o.Files.Outcome.Path).do("Evaluate [ enter").shows("90 samples, with 95%")
	d.do("down down down down").shows("the IDs of training")
}

func TestEachViewsPanelCanBecomeTheModel(t *testing.T) {
	d := drive(t, plantedPair(t)).do("Evaluate").click("Views").shows("Each view's best panel", "all the views", "Teaching")
	s := d.do("down enter").session
	panel := s.Shown.View(engine.Z).Support()
	if len(s.Shown.View(engine.X).Support()) > 0 || len(panel) == 0 || len(panel) > 10 || !s.Procedure.Goal.Deploy[engine.Z] {
		t.Fatalf("the model has %+v", s.Shown.Settings)
	}
	for _, name := range engine.Pick(s.Study.View(engine.Z).Features, panel) {
		d.shows(name + " ")
	}
	// The mark follows its view, which is now the first.
	if d.do("Data").click("rna: ").do("d"); s.Study.NumViews() != 1 || !s.Aim.Goal.Deploy[0] || s.Aim.Goal.Deploy[1] {
		t.Errorf("the aim deploys %v", s.Aim.Goal.Deploy)
	}
}
