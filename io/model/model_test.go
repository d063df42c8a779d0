package model

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/io/study"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func numbered(prefix string, n int) (names []string) {
	for k := range n {
		names = append(names, fmt.Sprint(prefix, k+1))
	}
	return names
}

// simulated is a small study with one covariate.
func simulated(family engine.Family, seed uint64) *study.Study {
	const n, p = 60, 12
	o := simulate.Options{Family: family, Samples: n, Holdout: n, Features: [2]int{p, p}, Size: [2]int{2, 2}, Seed: seed}
	r := must(simulate.Generate(context.Background(), o))
	r.Data.Covariates = must(engine.NewMatrix(n, [][]float64{r.Test.Views[engine.X].Column(0)}))
	st := study.Study{Samples: numbered("s", n), Data: r.Data, Response: "y", Covariates: []string{"age"}}
	st.Views = [2]study.View{{Name: "genes", Features: numbered("x", p)}, {Name: "proteins", Features: numbered("z", p)}}
	if r.Data.Outcome.Strata() != nil {
		st.Classes = [2]string{"no", "yes"}
	}
	return must(study.New(st))
}

var (
	someSettings = engine.Settings{Size: [2]int{3, 4}, Agreement: engine.Fixed(0.3), Pinned: [2][]int{{5}, nil}, Excluded: [2][]int{nil, {0, 7}}}
	someBlend    = engine.Blend{Intercept: 0.1, Weight: [2]float64{0.9, 0.2}}
)

func saved(st *study.Study, fit *engine.Fit) []byte {
	var out bytes.Buffer
	must(0, New(st, fit, Options{Seed: math.MaxUint64, Blend: &someBlend}).Write(&out))
	return out.Bytes()
}

// fitted returns a fit, and its model after a trip through JSON.
func fitted(st *study.Study, s engine.Settings) (*engine.Fit, *Model) {
	fit := must(engine.Solve(context.Background(), st.Data, s))
	return fit, must(read(bytes.NewReader(saved(st, fit))))
}

func reopen(m *Model, st *study.Study) (Reopened, error) {
	return m.Reopen(context.Background(), st, engine.NewFitter(must(engine.NewDesign(context.Background(), st.Data))))
}

// cohortOf returns a study's own samples, as predict would have read them.
func cohortOf(st *study.Study, m *Model) *study.Cohort {
	n := len(st.Samples)
	c := &study.Cohort{Samples: st.Samples, Covariates: st.Data.Covariates}
	var views []study.CohortView
	for k, view := range m.Views() {
		v := engine.View(k)
		var columns [][]float64
		for _, name := range view.Features {
			columns = append(columns, slices.Clone(st.Data.View(v).Column(slices.Index(st.View(v).Features, name))))
		}
		views = append(views, study.CohortView{Values: must(engine.NewMatrix(n, columns)), Has: slices.Repeat([]bool{true}, n)})
	}
	c.SetViews(views)
	return c
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestAModelReopensAndPredictsAsItsFit(t *testing.T) {
	for _, family := range engine.Families() {
		for _, variant := range []func(*engine.Settings){
			func(*engine.Settings) {},
			func(s *engine.Settings) { s.Scale, s.NoIntercept = engine.ScaleMinMax, true },
			func(s *engine.Settings) { s.Scale, s.Solver, s.MaxIter = engine.ScaleNone, engine.Paper, 2 },
		} {
			st, s := simulated(family, 1), someSettings
			variant(&s)
			fit, m := fitted(st, s)
			r := must(reopen(m, st))
			if !r.Exact || *r.Blend != someBlend || m.Seed() != math.MaxUint64 {
				t.Fatalf("%s %+v reopened as %+v", family, s, r)
			}
			if !bytes.Equal(saved(st, r.Fit), saved(st, fit)) || !reflect.DeepEqual(r.Fit.Settings, fit.Settings) {
				t.Errorf("%s %+v: saving the reopened fit gives another file", family, s)
			}
			p := must(m.Predict(cohortOf(st, m), PredictOptions{}))
			if want := someBlend.Apply(fit.ViewScores(st.Data), 1); !slices.Equal(p.Score, want) || p.Mean[0] != family.Mean(want[0]) || p.Warnings != nil {
				t.Errorf("%s %+v: the predictions differ, or warn: %q", family, s, p.Warnings)
			}
		}
	}
}

func TestReopenMatchesByName(t *testing.T) {
	st := simulated(engine.Logistic, 1)
	fit, m := fitted(st, someSettings)
	mirrored, data := *st, *st.Data
	mirrored.Data = &data
	var columns [][]float64
	mirrored.Views[engine.X].Features = nil
	for j, name := range slices.Backward(st.Views[engine.X].Features) {
		columns = append(columns, data.Views[engine.X].Column(j))
		mirrored.Views[engine.X].Features = append(mirrored.Views[engine.X].Features, name)
	}
	data.Views[engine.X] = must(engine.NewMatrix(data.Samples(), columns))
	r := must(reopen(m, &mirrored))
	if !r.Exact || !floats.EqualApprox(r.Fit.ViewScores(&data)[engine.X], fit.ViewScores(st.Data)[engine.X], 1e-12) || r.Fit.Settings.Pinned[engine.X][0] != 6 {
		t.Errorf("with its features reversed, the study reopened as %+v", r.Fit)
	}
}

func TestReopenKnowsOtherData(t *testing.T) {
	st := simulated(engine.Logistic, 1)
	_, m := fitted(st, someSettings)
	if r := must(reopen(m, simulated(engine.Logistic, 2))); r.Exact || r.Blend != nil {
		t.Errorf("other samples reopened as %+v", r)
	}
	for want, change := range map[string]func(*study.Study){
		"it is logistic, and the outcome is linear": func(s *study.Study) { s.Recipe.Family = engine.Linear },
		`add --positive "yes"`:                      func(s *study.Study) { s.Recipe.Classes = [2]string{"yes", "no"} },
		"X lacks x":                                 func(s *study.Study) { s.Views[engine.X] = s.Views[engine.Z] },
		"are age, and the study's are sex":          func(s *study.Study) { s.Covariates = []string{"sex"} },
	} {
		other := *st
		change(&other)
		_, err := reopen(m, &other)
		wantError(t, err, want)
	}
}

func TestPredictMarksWhatIsMissing(t *testing.T) {
	st := simulated(engine.Linear, 1)
	fit, m := fitted(st, someSettings)
	c, scores := cohortOf(st, m), fit.ViewScores(st.Data)
	c.Has[engine.Z][0], c.Has[engine.X][1] = false, false
	for j := range c.Views[engine.Z].Cols() {
		c.Views[engine.Z].Column(j)[1] = math.NaN()
	}
	first := fit.Views[engine.X].Selected[0]
	filled := scores[engine.X][2] + first.Value*(first.Mean-c.Views[engine.X].Column(0)[2])
	c.Views[engine.X].Column(0)[2] = math.NaN()
	floats.AddConst(1000, c.Views[engine.Z].Column(0))

	p := must(m.Predict(c, PredictOptions{}))
	if p.Score[0] != scores[engine.X][0] || p.Has(0) != [2]bool{true, false} {
		t.Errorf("a sample with X alone scored %g, want %g", p.Score[0], scores[engine.X][0])
	}
	if !math.IsNaN(p.Score[1]) {
		t.Errorf("a sample with no values scored %g", p.Score[1])
	}
	if math.Abs(p.Views[engine.X][2]-filled) > 1e-12 || p.Filled[2] != 1 {
		t.Errorf("a filled sample scored %g, want %g", p.Views[engine.X][2], filled)
	}
	for _, want := range []string{"X alone: s1", "is missing: s2", "mean for: s3", "check Z's units"} {
		if !strings.Contains(strings.Join(p.Warnings, "\n"), want) {
			t.Errorf("no warning with %q in %q", want, p.Warnings)
		}
	}

	c.Absent[engine.X] = m.Views()[engine.X].Features[:1]
	_, err := m.Predict(c, PredictOptions{})
	wantError(t, err, c.Absent[engine.X][0]+"; add --fill-absent")
	must(m.Predict(c, PredictOptions{FillAbsent: true}))
	c.Absent[engine.X] = m.Views()[engine.X].Features
	_, err = m.Predict(c, PredictOptions{FillAbsent: true})
	wantError(t, err, "give the genes file as X")
}

func TestStudyOptionsFillOnlyWhatIsOpen(t *testing.T) {
	m := must(Load(versionOne))
	o := m.StudyOptions(study.Options{})
	if o.Response != "y" || o.Positive != "yes" || o.Family != engine.Logistic || !slices.Equal(o.Adjust, []string{"age"}) {
		t.Errorf("got %+v", o)
	}
	if o = m.StudyOptions(study.Options{Response: "other"}); o.Response != "other" || o.Positive != "" || o.Family != "" {
		t.Errorf("another outcome got %+v", o)
	}
}

// versionOne must never be written again: it stands for the files that users have.
var versionOne = filepath.Join("testdata", "version1.json")

func TestVersionOneStillPredicts(t *testing.T) {
	m := must(Load(versionOne))
	c := &study.Cohort{Samples: []string{"new"}, Has: [2][]bool{{true}, {true}}, Covariates: must(engine.NewMatrix(1, [][]float64{{2}}))}
	for v, view := range m.Views() {
		c.Views[v] = must(engine.NewMatrix(1, slices.Repeat([][]float64{{0.5}}, len(view.Features))))
	}
	// Worked out from the file's numbers, outside this package.
	const want = 0.5181116973636047
	if got := must(m.Predict(c, PredictOptions{})).Mean[0]; math.Abs(got-want) > 1e-12 {
		t.Errorf("got %.15g, want %.15g", got, want)
	}
	s, _, err := m.match(simulated(engine.Logistic, 1))
	if err != nil || s.Agreement != engine.Fixed(0.3) || s.Ridge.Manual || !reflect.DeepEqual(s.Excluded, someSettings.Excluded) {
		t.Errorf("the settings are %+v (%v)", s, err)
	}
}

func TestReadRefusesWhatItCouldMisread(t *testing.T) {
	good := string(must(os.ReadFile(versionOne)))
	edit := func(from, to string) string { return strings.Replace(good, from, to, 1) }
	for _, c := range []struct{ content, want string }{
		{"", "not a gpna model"},
		{"sample,y\ns1,1\n", "not a gpna model"},
		{`{"family": "linear"}`, "not a gpna model"},
		{strings.Repeat("[", 1e5), "not a gpna model"},
		{`{"format": "gpna model", "format_version": 4, "views": "changed"}`, "format version 4, but this gpna reads up to version 3"},
		{good[:len(good)/2], "damaged"},
		{edit(`"format_version": 1,`, ""), "no format_version"},
		{edit(`"coefficient"`, `"coeficient"`), `unknown field "coeficient"`},
		{edit(`"logistic"`, `"gamma"`), `unknown family "gamma"`},
		{edit(`"views": [
    {
      "name"`, `"views": [{}, {"name"`), "3 views"},
		{edit(`"name": "x6"`, `"name": ""`), "blank or repeated"},
		{edit(`"kind": "`, `"kind": "leap `), "unknown kind of step"},
	} {
		_, err := read(strings.NewReader(c.content))
		wantError(t, err, c.want)
	}
	must(read(strings.NewReader("\ufeff" + strings.ReplaceAll(good, "\n", "\r\n"))))
}

func FuzzRead(f *testing.F) {
	f.Add(must(os.ReadFile(versionOne)))
	st := simulated(engine.Logistic, 1)
	f.Fuzz(func(t *testing.T, content []byte) {
		m, err := read(bytes.NewReader(content))
		if err != nil {
			return
		}
		if r, err := reopen(m, st); err == nil && math.IsNaN(r.Fit.Objective) {
			t.Error("a reopened fit has no objective")
		}
	})
}
