package validate

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

var deployX = Goal{MaxFeatures: 5, Deploy: [engine.MaxViews]bool{true}}

// sharedCause has one cause behind the outcome, the first five features of X, faintly, and
// those of Z, by the given strength. Only the first labelled samples have an outcome.
func sharedCause(n, labelled int, strength float64, seed uint64) *engine.Data {
	random, data := rand.New(rand.NewPCG(seed, 7)), study{engine.Linear, n, 60, [2]float64{}, seed}.draw()
	cause := make([]float64, n)
	data.Outcome.Unknown = make([]bool, n)
	for i := range cause {
		cause[i] = random.NormFloat64()
		if data.Outcome.Y[i] += cause[i]; i >= labelled {
			data.Outcome.Y[i], data.Outcome.Unknown[i] = 0, true
		}
	}
	for v, loading := range []float64{0.5, strength} {
		data.Views[v] = edited(data.Views[v], func(j int, column []float64) {
			for i := 0; j < 5 && i < n; i++ {
				column[i] += loading * cause[i]
			}
		})
	}
	return data
}

func TestTeachingHelpsAndANoiseTeacherDoesNoHarm(t *testing.T) {
	const studies, n = 6, 250
	for strength, least := range map[float64]float64{2: 0.03, 0: -0.01} {
		fresh, gain := sharedCause(2000, 2000, strength, 99), 0.0
		rows := design(t, fresh).Rows()
		test := &Folds{Plan: Plan{Splits: []Split{{Train: rows, Test: rows}}}, design: design(t, fresh)}
		for seed := range uint64(studies) {
			tuning := must(divide(t, sharedCause(n, 50, strength, seed), Scheme{Repeats: 1}).Tune(t.Context(), engine.Settings{}, TuneOptions{Goal: deployX}))
			gain += (test.judge([]*engine.Fit{tuning.Fit}).Skill.Value - test.judge([]*engine.Fit{tuning.lesson.alone}).Skill.Value) / studies
		}
		if t.Logf("a teacher of strength %g gains %+.3f", strength, gain); !(gain >= least) {
			t.Errorf("that is less than %g", least)
		}
	}
}

func TestADeployedPanelKeepsToItsViews(t *testing.T) {
	for _, family := range engine.AllFamilies() {
		views := slices.Repeat([]simulate.ViewOptions{{Features: 12, Size: 2}}, 3)
		drawn := must(simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: 120, Holdout: 120, Unknown: 0.3, Seed: 3}.WithViews(views...)))
		drawn.Data.Covariates = must(engine.NewMatrix(120, [][]float64{drawn.Test.View(engine.X).Column(0)}))
		p := Procedure{Choose: true, Goal: Goal{Suggest: true, MaxFeatures: 4, Deploy: [engine.MaxViews]bool{0: true, 2: true}}}
		p.Settings.Pinned[engine.X] = []int{7}
		m := must(p.Run(t.Context(), design(t, drawn.Data), RunOptions{}))
		if _, err := m.Stability(t.Context(), design(t, drawn.Data), StabilityOptions{}); !errors.Is(err, ErrTaught) {
			t.Errorf("%s: stability gave %v", family, err)
		}
		if fit := m.Fit; len(fit.View(engine.Z).Selected) > 0 || fit.Settings.TotalSize() > 4 || !slices.Contains(fit.View(engine.X).Support(), 7) || !(m.Tuning.Teaching.Taught.Value > 0) {
			t.Errorf("%s: the sizes are %v and %v, and the teaching %+v", family, fit.Settings.Size, fit.Settings.View(2).Size, m.Tuning.Teaching)
		}
	}
}

func TestNestedTeachingFindsNothingInNoise(t *testing.T) {
	const studies = 4
	skill := 0.0
	for seed := range uint64(studies) {
		data := sharedCause(150, 75, 2, seed)
		y := data.Outcome.Y[:75]
		rand.New(rand.NewPCG(seed, 8)).Shuffle(len(y), func(i, j int) { y[i], y[j] = y[j], y[i] })
		r := must(Procedure{Choose: true, Goal: deployX, Scheme: Scheme{Folds: 3}, InnerRepeats: 1}.Validate(t.Context(), design(t, data), RunOptions{}))
		if skill += r.Skill.Value / studies; r.Teaching.Models != 3 || r.Honesty != Honest {
			t.Errorf("the result is %v, with %+v", r.Honesty, r.Teaching)
		}
	}
	if t.Logf("skill %.3f", skill); !(skill < 0.01) {
		t.Error("it finds something")
	}
}

func TestAnUnmeasuredViewThatTaughtNothingIsAsGoodAsLeftOut(t *testing.T) {
	data, z := sharedCause(120, 120, 2, 1), []engine.View{engine.Z}
	data.Outcome.Unknown = nil
	// Every feature is in, so that both fits reach the one minimum.
	settings := engine.Settings{Size: [2]int{60, 60}, Weight: [2]engine.Param{engine.Fixed(1), engine.Fixed(1)}, Agreement: engine.Fixed(0), Ridge: engine.Fixed(3)}
	both := must(Procedure{Settings: settings, LearnBlend: true}.Validate(t.Context(), design(t, data), RunOptions{}))
	unmeasured, without := must(both.Unmeasured(t.Context(), z)).Skill.Value, must(both.Without(t.Context(), z)).Skill.Value
	if math.Abs(unmeasured-without) > 1e-5 || unmeasured > both.Skill.Value-0.05 {
		t.Errorf("the skill is %v with Z, %v if it is not measured and %v without it", both.Skill.Value, unmeasured, without)
	}
}
