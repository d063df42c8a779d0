package sampledata

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

func eachStudy(t *testing.T, test func(*testing.T, Sample, *study.Study)) {
	for _, sample := range All() {
		t.Run(sample.Name, func(t *testing.T) {
			st, err := sample.Load()
			if err != nil {
				t.Fatal(err)
			}
			test(t, sample, st)
		})
	}
}

func TestLoadEqualsReadingTheFiles(t *testing.T) {
	eachStudy(t, func(t *testing.T, sample Sample, st *study.Study) {
		files, err := sample.Files()
		if err != nil {
			t.Fatal(err)
		}
		folder := t.TempDir()
		if err := os.CopyFS(folder, files); err != nil {
			t.Fatal(err)
		}
		read, err := study.Load(t.Context(), sample.Options(folder))
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range engine.EachView(st.NumViews()) {
			for j := range st.Data.View(v).Cols() {
				if !floats.Same(read.Data.View(v).Column(j), st.Data.View(v).Column(j)) {
					t.Fatalf("column %d of %v differs", j, v)
				}
			}
		}
		if !reflect.DeepEqual(read.Data.Absent, st.Data.Absent) || !reflect.DeepEqual(read.Data.Outcome, st.Data.Outcome) {
			t.Error("the outcomes or the absent samples differ")
		}
		if read.Classes != st.Classes || !slices.Equal(read.ClassNames, st.ClassNames) || read.Response != st.Response || !slices.Equal(read.Samples, st.Samples) {
			t.Errorf("read %q %q, but loaded %q %q", read.Response, read.Classes, st.Response, st.Classes)
		}
		if len(read.Warnings)+len(st.Warnings) > 0 || !strings.Contains(st.Name, "simulated") {
			t.Errorf("%s has warnings %q and %q", st.Name, read.Warnings, st.Warnings)
		}
	})
}

func TestTheTruthIsFoundAndAgreementMatters(t *testing.T) {
	eachStudy(t, func(t *testing.T, sample Sample, st *study.Study) {
		if sample == All()[0] {
			return // its views have no causes of their own to lose; see the next test
		}
		solve := func(c float64) (agreement float64, found int) {
			fit, err := engine.Solve(t.Context(), st.Data, engine.Settings{Agreement: engine.Fixed(c)})
			if err != nil {
				t.Fatal(err)
			}
			for _, v := range engine.EachView(st.NumViews()) {
				for _, j := range fit.View(v).Support() {
					if slices.Contains(st.View(v).Truth, j) {
						found++
					}
				}
			}
			return metrics.MeanAgreement(metrics.Agreements(fit.ViewScores(st.Data), nil, st.Data.Outcome.Columns())), found
		}
		loose, foundLoose := solve(0)
		tight, foundTight := solve(10)
		truths := 0
		for _, v := range engine.EachView(st.NumViews()) {
			truths += len(st.View(v).Truth)
		}
		if truths != 10*st.NumViews() || 4*foundLoose < 3*truths {
			t.Errorf("found %d of %d true features", foundLoose, truths)
		}
		if tight < loose+0.15 || foundTight > foundLoose-3 {
			t.Errorf("c = 10 took r from %.2f to %.2f, and the true features from %d to %d", loose, tight, foundLoose, foundTight)
		}
	})
}

func TestAgreementHelpsTheFirstStudyUpToAPoint(t *testing.T) {
	st, err := All()[0].Load()
	if err != nil {
		t.Fatal(err)
	}
	design, err := engine.NewDesign(t.Context(), st.Data)
	if err != nil {
		t.Fatal(err)
	}
	suggested, err := validate.Procedure{Choose: true, Goal: validate.Goal{Suggest: true}, Scheme: validate.Scheme{Seed: 1}}.Run(t.Context(), design, validate.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	skills := func(c float64) (both, blood float64) {
		settings := suggested.Fit.Settings
		settings.Agreement = engine.Fixed(c)
		all, err := suggested.Procedure.Holding(settings).Validate(t.Context(), design, validate.RunOptions{})
		if err != nil {
			t.Fatal(err)
		}
		alone, err := all.Unmeasured(t.Context(), []engine.View{engine.Z})
		if err != nil {
			t.Fatal(err)
		}
		return all.Skill.Value, alone.Skill.Value
	}
	_, untaught := skills(0)
	opening, _ := skills(suggested.Fit.Settings.Agreement.Value)
	raised, taught := skills(2)
	tooFar, _ := skills(20)
	if raised < opening+0.05 || tooFar > raised-0.05 || taught < untaught+0.1 {
		t.Errorf("as c rises the skill goes %.2f, %.2f, %.2f, and that of blood from %.2f to %.2f", opening, raised, tooFar, untaught, taught)
	}
}

func TestFindListsTheChoices(t *testing.T) {
	if _, err := Find("lymphoma"); err == nil || !strings.Contains(err.Error(), "response, glucose, survival") {
		t.Errorf("got %v", err)
	}
}
