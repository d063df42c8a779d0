package report

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

var updateGolden = flag.Bool("update", false, "rewrite the golden reports")

// plainStudy has a 0/1 feature among its measured ones, and is adjusted for age and sex.
func plainStudy(t *testing.T, family engine.Family) (*study.Study, *engine.Design) {
	t.Helper()
	const n, p = 120, 6
	r, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: n, Features: [2]int{p, p}, Size: [2]int{2, 2}, Seed: 2})
	if err != nil {
		t.Fatal(err)
	}
	given := study.Study{Name: "plain", Response: "y", Data: r.Data, Covariates: []string{"age", "sex=male"}}
	given.Recipe.Covariates = []study.Covariate{{Name: "age"}, {Name: "sex", Levels: []string{"female", "male"}}}
	given.Views = [2]study.View{{Name: "genes", Features: strings.Fields("g1 g2 g3 g4 g5 mutated")}, {Name: "proteins", Features: strings.Fields("p1 p2 p3 p4 p5 p6")}}
	age, male, mutated := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		given.Samples = append(given.Samples, fmt.Sprint("S", i+1))
		age[i], male[i], mutated[i] = float64(40+i*7%31), float64(i%2), float64(i%5/4)
	}
	var genes [][]float64
	for j := range p - 1 {
		genes = append(genes, r.Data.View(engine.X).Column(j))
	}
	r.Data.Views[engine.X], _ = engine.NewMatrix(n, append(genes, mutated))
	r.Data.Covariates, _ = engine.NewMatrix(n, [][]float64{age, male})
	if family.HasColumnPerClass() {
		given.ClassNames = []string{"A", "B", "C"}
	} else if r.Data.Outcome.Strata() != nil {
		given.Classes = [2]string{"no", "yes"}
	}
	st, err := study.New(given)
	if err != nil {
		t.Fatal(err)
	}
	design, err := engine.NewDesign(t.Context(), st.Data)
	if err != nil {
		t.Fatal(err)
	}
	return st, design
}

var plainProcedure = validate.Procedure{
	Settings: engine.Settings{Size: [2]int{3, 2}, Pinned: [2][]int{{5}}, Ridge: engine.Fixed(0.1)}, Scheme: validate.Scheme{Seed: 1},
}

func madeBy(t *testing.T, p validate.Procedure, family engine.Family) (*Page, *engine.Design) {
	t.Helper()
	st, design := plainStudy(t, family)
	m, err := p.Run(t.Context(), design, validate.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return &Page{Fit: Fit{Study: st, Fit: m.Fit, Procedure: &m.Procedure}, Tuning: m.Tuning, Seed: 1, Version: "test"}, design
}

// unsteady matches what a golden file leaves out: drawings, embedded files, styles, and the solver's last digits.
var unsteady = regexp.MustCompile(`(?s)<svg.*?</svg>|base64,[^"]*|<style>.*?</style>|gradient \S+ on|after \d+ iterations?`)

func matchGolden(t *testing.T, name, got string) {
	t.Helper()
	got, path := unsteady.ReplaceAllString(got, "…"), filepath.Join("testdata", name)
	if *updateGolden {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines, wanted := strings.Split(got+"(end)", "\n"), strings.Split(strings.ReplaceAll(string(want), "\r\n", "\n")+"(end)", "\n")
	for k := range min(len(lines), len(wanted)) {
		if lines[k] != wanted[k] {
			t.Fatalf("%s:%d differs; if that is meant, run go test ./io/report -run Golden -update\n got %s\nwant %s", path, k+1, lines[k], wanted[k])
		}
	}
}

func TestGoldenText(t *testing.T) {
	for _, family := range []engine.Family{engine.Linear, engine.Logistic, engine.Poisson, engine.Cox, engine.Multinomial} {
		page, design := madeBy(t, plainProcedure, family)
		v := Validation{Study: page.Study, Settings: &page.Fit.Fit.Settings}
		var err error
		if v.Result, err = plainProcedure.Validate(t.Context(), design, validate.RunOptions{}); err != nil {
			t.Fatal(err)
		}
		if _, err := v.Evaluate(t.Context(), ClinicalOptions{}, nil); err != nil {
			t.Fatal(err)
		}
		matchGolden(t, string(family)+".txt", page.Text()+"\n"+v.Text())
	}
	page, _ := madeBy(t, validate.Procedure{Choose: true, Goal: validate.Goal{MaxFeatures: 6}}, engine.Cox)
	matchGolden(t, "tuned.txt", Tuning{page.Fit, page.Tuning}.Text())
}

func TestGoldenPage(t *testing.T) {
	for _, family := range []engine.Family{engine.Logistic, engine.Cox} {
		page, design := madeBy(t, plainProcedure, family)
		if err := page.Measure(t.Context(), design, MeasureOptions{Subsamples: 10}); err != nil {
			t.Fatal(err)
		}
		page.Posterior = nil // its draws magnify rounding, which differs between processors
		var out strings.Builder
		if err := page.WriteHTML(&out); err != nil {
			t.Fatal(err)
		}
		matchGolden(t, string(family)+".html", out.String())
	}
}

func TestThePlainTableGivesTheScore(t *testing.T) {
	p := plainProcedure
	p.LearnBlend = true
	page, _ := madeBy(t, p, engine.Cox)
	var out bytes.Buffer
	if err := page.WriteEffects(&out); err != nil {
		t.Fatal(err)
	}
	rows, _ := csv.NewReader(&out).ReadAll()
	if got := strings.Join(rows[0], ","); got != "term,view,role,effect,hazard_ratio,unit,unit_size,centre,low,high,if_missing,transform" || len(rows) != 1+5+2+1 {
		t.Fatalf("the table is %q", rows)
	}
	st, columns, units := page.Study, map[string][]float64{}, map[string]string{}
	for v, names := range [][]string{st.View(engine.X).Features, st.View(engine.Z).Features, st.Covariates} {
		for j, name := range names {
			columns[name] = []*engine.Matrix{st.Data.View(engine.X), st.Data.View(engine.Z), st.Data.Covariates}[v].Column(j)
		}
	}
	for i, want := range page.blend().Apply(page.Fit.Fit.ViewScores(st.Data), 1) {
		got := 0.0
		for _, row := range rows[1:] {
			number := func(k int) float64 { value, _ := strconv.ParseFloat(row[k], 64); return value }
			if units[row[0]] = row[5]; row[2] == baselineRole {
				got += number(3)
			} else {
				got += math.Log(number(4)) * (columns[row[0]][i] - number(7)) / number(6)
			}
		}
		if math.Abs(got-want) > 1e-10 {
			t.Fatalf("the table gives sample %d a score of %g, and the model %g", i, got, want)
		}
	}
	if units["mutated"] != "1 vs 0" || units["sex=male"] != "male vs female" || units["age"] != "per 1" {
		t.Errorf("the units are %q", units)
	}
}

func TestAPageFollowsItsProcedureAndSaysIfThatIsOptimistic(t *testing.T) {
	chosen := validate.Procedure{Settings: engine.Settings{Ridge: engine.Fixed(5)}, Choose: true, Goal: validate.Goal{Suggest: true}, Scheme: validate.Scheme{Folds: 3, Seed: 7}}
	for phrase, p := range map[string]validate.Procedure{
		"--suggest --ridge 5 --folds 3 --seed 7": chosen,
		"--learn-blend --informed":               chosen.Holding(plainProcedure.Settings),
	} {
		page, design := madeBy(t, p, engine.Linear)
		if err := page.Measure(t.Context(), design, MeasureOptions{Subsamples: 2, Clinical: ClinicalOptions{NoAddedValue: true}}); err != nil {
			t.Fatal(err)
		}
		want, err := p.Validate(t.Context(), design, validate.RunOptions{})
		if err != nil || page.HeldOut.Skill != want.Skill {
			t.Errorf("the page has a skill of %v, and the procedure %v (%v)", page.HeldOut.Skill, want.Skill, err)
		}
		shown := show(t, page)
		shown.says(t, phrase, "covariates only")
		if strings.Contains(shown.text, "(optimistic)") == p.Choose || strings.Contains(shown.text, "no features") {
			t.Errorf("the page of %+v is mislabelled", p)
		}
	}
}

func TestAPageCountsTheScoringsOfACohortSetAside(t *testing.T) {
	page, _ := madeBy(t, plainProcedure, engine.Linear)
	page.SetAside = &SetAside{Name: "site=B", Samples: 40, Scorings: 3}
	show(t, page).says(t, "40 samples (site=B) was set aside, and was scored 3 times", "has not been scored on it")
}

func TestADeployedModelSaysWhatTeachingBought(t *testing.T) {
	p := validate.Procedure{Choose: true, Goal: validate.Goal{Suggest: true, Deploy: [engine.MaxViews]bool{engine.Z: true}}}
	page, design := madeBy(t, p, engine.Linear)
	if text := (Tuning{page.Fit, page.Tuning}).Text(); !strings.Contains(text, "What teaching bought (optimistic") {
		t.Errorf("the text is %s", text)
	}
	if err := page.Measure(t.Context(), design, MeasureOptions{Subsamples: 2}); err != nil {
		t.Fatal(err)
	}
	const studentT = 2.776445 // for 5 folds
	gain := page.HeldOut.Teaching.Gain
	show(t, page).says(t, "What teaching bought, held out", "proteins, taught", "--suggest --deploy 2",
		signedWithInterval(clinical.Estimate{Value: gain.Value, Low: gain.Value - studentT*gain.SE, High: gain.Value + studentT*gain.SE}))
}
