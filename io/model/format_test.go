package model

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// versionTwo must never be written again. It has three views, one of them left
// out, three classes, a joint term, a learned blend and limits.
var versionTwo = filepath.Join("testdata", "version2.json")

func TestVersionTwoStillPredicts(t *testing.T) {
	m := must(Load(versionTwo))
	view := func(has []bool, columns ...[]float64) study.CohortView {
		return study.CohortView{Has: has, Values: must(engine.NewMatrix(2, columns))}
	}
	c := &study.Cohort{Samples: []string{"extreme", "unmeasured"}}
	c.SetViews([]study.CohortView{view([]bool{true, false}, []float64{9, 0}, []float64{0.5, 0}), view([]bool{false, true}), view([]bool{true, false}, []float64{0.5, 0})})
	p := must(m.Predict(c, PredictOptions{}))
	// Worked out from the file's numbers, outside this package.
	want := []float64{0.8107817002759312, 0.10625203979469384, 0.08296625992937504}
	if got := engine.PickScores(p.Mean, 2, []int{0}); !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
	if len(p.Cautions) != 2 || p.Cautions[0].Kind != WarnLimitedValues || p.Cautions[1].Kind != WarnNotPredicted || !math.IsNaN(p.Mean[1]) {
		t.Errorf("the warnings are %q", p.Warnings)
	}
	if s := m.file.Settings.restore(); s.Joint != 0.5 || !s.View(engine.Z).Omitted || s.View(2).Size != 1 {
		t.Errorf("the settings are %+v", s)
	}
}

func TestVersionTwoRefusesWhatItCouldMisread(t *testing.T) {
	good := string(must(os.ReadFile(versionTwo)))
	for want, damage := range map[string]func(*file){
		"needs format 2":             func(f *file) { f.Version = 1 },
		"2 views, not 3":             func(f *file) { f.Views = f.Views[:2] },
		"settings.sizes":             func(f *file) { f.Settings.Sizes = nil },
		"settings.view_weights":      func(f *file) { f.Settings.A = 7 },
		"blend.weights":              func(f *file) { f.Blend.Weights = f.Blend.Weights[:2] },
		"blend.intercepts":           func(f *file) { f.Blend.Intercepts = nil },
		"0 intercepts for 3 classes": func(f *file) { f.Views[2].Intercepts = nil },
		"0 coefficients of x3":       func(f *file) { f.Views[0].Selected[0].Classes = nil },
		"wrong way round":            func(f *file) { slices.Reverse(f.Views[0].Selected[0].Limits[:]) },
		"with 0 class_names":         func(f *file) { f.Study.ClassNames = nil },
	} {
		m := must(read(strings.NewReader(good)))
		damage(&m.file)
		var damaged bytes.Buffer
		must(0, m.Write(&damaged))
		_, err := read(&damaged)
		wantError(t, err, want)
	}
}

func TestFormatOneIsWrittenWheneverItCanHoldTheModel(t *testing.T) {
	st := simulated(engine.Logistic, 1)
	for version, s := range map[int][]engine.Settings{1: {someSettings}, 2: {{Joint: 0.5}, someSettings.WithSize(engine.Z, 0)}} {
		for _, s := range s {
			fit, m := fitted(st, s)
			if m.file.Version != version || !must(reopen(m, st)).Exact {
				t.Errorf("%+v has format %d, or does not reopen", s, m.file.Version)
			}
			// Releases that read only format 1 refuse any key that they do not know.
			for _, key := range []string{`"sizes"`, `"view_weights"`, `"weights"`} {
				if bytes.Contains(saved(st, fit), []byte(key)) != (version == 2) {
					t.Errorf("format %d is wrong about %s", version, key)
				}
			}
		}
	}
}

// The file of format 3 must never be written again. It was tuned on the study
// beside it, with a covariate, batches, groups, a pin and a held ridge.
func TestVersionThreeOpensWhole(t *testing.T) {
	path := filepath.Join("testdata", "version3")
	m := must(Load(path + ".json"))
	x, z, y := filepath.Join(path, "x.csv"), filepath.Join(path, "z.csv"), filepath.Join(path, "y.csv")

	cohort := must(study.LoadCohort(t.Context(), m.CohortOptions([]string{x, z}, y)))
	// The first sample of each batch, worked out from the file's numbers outside this package.
	want := []float64{4.927096078797017, 3.524102116556688}
	if got := engine.PickScores(must(m.Predict(cohort, PredictOptions{})).Mean, 48, []int{0, 24}); !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
	if err := m.CheckAlign(); err != nil {
		t.Error(err)
	}

	var files study.Options
	files.SetViews([]study.ViewSource{{Source: study.Source{Path: x}}, {Source: study.Source{Path: z}}})
	files.Outcome.Path = y
	st := must(study.Load(t.Context(), m.StudyOptions(files)))
	r := must(m.Reopen(t.Context(), st, engine.NewFitter(must(engine.NewDesign(t.Context(), st.Data)))))
	p := r.Model.Procedure
	if !r.Exact || r.Assumed != nil || !p.Choose || p.Goal.MaxFeatures != 3 || p.Settings.Ridge != engine.Fixed(0.5) ||
		!slices.Equal(p.Settings.View(engine.Z).Pinned, []int{0}) || p.Scheme.Folds != 4 || p.Scheme.Columns.Group != "patient" || m.Seed() != 7 {
		t.Errorf("exact is %v, and the procedure %+v", r.Exact, p)
	}
}
