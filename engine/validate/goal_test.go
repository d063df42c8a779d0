package validate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/perview"
)

var goals = map[string]Goal{"sparse": {}, "average": {Average: true}, "four": {MaxFeatures: 4}, "suggestion": {Suggest: true}}

// threeViews has signal in the first two views, a covariate with an effect, and some incomplete samples.
func threeViews(family engine.Family, n int) *engine.Data {
	like := family
	if family == engine.Multinomial {
		like = engine.Linear
	}
	data := study{like, n, 12, [2]float64{0.6, 0.4}, 1}.draw()
	data.SetViews([]*engine.Matrix{data.View(engine.X), data.View(engine.Z), study{like, n, 30, [2]float64{}, 2}.draw().View(engine.X)})
	data.Covariates = must(engine.NewMatrix(n, [][]float64{data.Views[engine.Z].Column(0)}))
	data.Absent, data.Outcome.Unknown = [][]bool{nil, make([]bool, n)}, make([]bool, n)
	for i, y := range data.Outcome.Y {
		data.Absent[engine.Z][i], data.Outcome.Unknown[i] = i%9 == 4, i%11 == 5
		if family == engine.Multinomial {
			data.Outcome.Y[i] = math.Round(min(max(y, -1), 1)) + 1
		}
	}
	data.Outcome.Family, data.Outcome.Classes = family, 3
	return data
}

func TestEveryGoalServesEveryFamily(t *testing.T) {
	for _, family := range engine.AllFamilies() {
		data := threeViews(family, 330)
		whole := design(t, data)
		train := must(whole.Subsets(t.Context(), [][]int{colset.Sequence(150)}))[0]
		test := &Folds{Plan: Plan{Splits: []Split{{Train: train.Rows(), Test: colset.Sequence(330)[150:]}}}, design: whole}
		for name, goal := range goals {
			base := engine.Settings{Excluded: [2][]int{{1}}}.WithView(2, engine.ViewSettings{Pinned: []int{7}})
			tuning := must(must(NewFolds(t.Context(), train, Scheme{Folds: 3, Repeats: 1})).Tune(t.Context(), base, TuneOptions{Goal: goal}))
			fit, blend := tuning.Fit, tuning.Chosen.Blend
			most := map[string]int{"sparse": 50, "average": 53, "four": 4, "suggestion": 20}[name]
			for _, v := range engine.EachView(3) {
				selected := len(fit.View(v).Selected)
				if most -= selected; selected != fit.Settings.View(v).Size || (selected > 0) != (blend.Of(v) > 0) {
					t.Errorf("%s, %s: %v has %d features, the size %d and the weight %g", family, name, v, selected, fit.Settings.View(v).Size, blend.Of(v))
				}
			}
			if most < 0 || slices.Contains(fit.View(engine.X).Support(), 1) || !slices.Contains(fit.View(2).Support(), 7) {
				t.Errorf("%s, %s: it selects %v, %v and %v", family, name, fit.View(0).Support(), fit.View(1).Support(), fit.View(2).Support())
			}
			if skill := test.judge([]*engine.Fit{fit.WithBlend(blend)}).Skill; !(skill.Value > 0.02) || tuning.Reason() == "" {
				t.Errorf("%s, %s: the skill on new samples is %+v", family, name, skill)
			}
		}
	}
}

// Undoing a firm ridge multiplies the score by about 4, which must not happen to the covariate's effect.
func TestCalibrationLeavesCovariatesAlone(t *testing.T) {
	data := study{engine.Linear, 400, 10, [2]float64{1, 0}, 3}.draw()
	age := study{engine.Linear, 400, 1, [2]float64{}, 4}.draw().Views[engine.X]
	data.Covariates = age
	floats.AddScaled(data.Outcome.Y, 5, age.Column(0))
	folds, s := divide(t, data, Scheme{}), engine.Settings{Size: [2]int{3, 1}, Ridge: engine.Fixed(2)}
	check := func(name string, fit *engine.Fit, blend engine.Blend) {
		covariate, feature, intercept := 0.0, 0.0, blend.Intercept
		for v, view := range fit.Predictors() {
			weight := blend.Of(engine.View(v))
			covariate, intercept = covariate+weight*view.Covariates[0].Value, intercept+weight*view.Intercept
			if v == 0 && view.Selected[0].Column == 0 {
				feature = weight * view.Selected[0].Value
			}
		}
		near(t, name+": the covariate's effect", covariate, 5, 0.15)
		near(t, name+": a feature's effect", feature, 1, 0.2)
		near(t, name+": the intercept", intercept, 0, 0.15)
	}
	fit, blend := must(folds.CrossValidate(t.Context(), s, Options{LearnBlend: true})).Calibrated(must(engine.Solve(t.Context(), data, s)))
	check("a learned blend", fit, blend)
	for name, goal := range goals {
		tuning := must(folds.Tune(t.Context(), engine.Settings{}, TuneOptions{Goal: goal}))
		check(name, tuning.Fit, tuning.Chosen.Blend)
	}
}

func TestALearnedBlendFindsNothingInNoise(t *testing.T) {
	const studies = 20
	for name, scheme := range map[string]Scheme{"folds": {}, "repeats": {Repeats: 2}, "one split": {TestSize: 20}} {
		skill := 0.0
		for seed := range uint64(studies) {
			folds := divide(t, study{engine.Linear, 60, 8, [2]float64{}, seed}.draw(), scheme)
			skill += must(folds.CrossValidate(t.Context(), threeEach, Options{LearnBlend: true})).Skill.Value / studies
		}
		if t.Logf("%s: skill %.3f", name, skill); !(skill < 0) {
			t.Errorf("%s: the mean skill is %g", name, skill)
		}
	}
}

func TestAShortListWhereFewFeaturesMatter(t *testing.T) {
	data := study{engine.Linear, 200, 100, [2]float64{2, 0}, 8}.draw()
	for _, goal := range []Goal{{}, {Suggest: true}} {
		if tuning := tune(t, data, engine.Settings{}, TuneOptions{Goal: goal}); tuning.Fit.Settings.TotalSize() > 6 {
			t.Errorf("%+v: it keeps %v features, of which 3 matter", goal, tuning.Fit.Settings.Size)
		}
	}
}

// The budget can give a view of noise nothing, although the suggestion must have it in.
func TestAViewOfNoiseGetsNoWeightInTheSuggestion(t *testing.T) {
	for seed := range uint64(10) {
		fit := tune(t, study{engine.Linear, 200, 100, [2]float64{2, 0}, seed}.draw(), engine.Settings{}, TuneOptions{Goal: Goal{Suggest: true}}).Fit
		if x, z := fit.Blend().Of(engine.X), fit.Blend().Of(engine.Z); x < 0.9 || z > 0.3 || len(fit.View(engine.Z).Selected) == 0 {
			t.Errorf("seed %d: sizes %v, with the weights %g and %g", seed, fit.Settings.Size, x, z)
		}
	}
}

// Each feature says little, and together they separate the classes.
func TestALongListWhereItHalvesTheError(t *testing.T) {
	const n, features = 40, 300
	data := study{engine.Logistic, n, features, [2]float64{}, 3}.draw()
	for v := range data.Views {
		columns := perview.Make(features, func(j int) []float64 {
			return perview.Make(n, func(i int) float64 { return data.Views[v].Column(j)[i] + 0.8*data.Outcome.Y[i] })
		})
		data.Views[v] = must(engine.NewMatrix(n, columns))
	}
	if tuning := tune(t, data, engine.Settings{}, TuneOptions{}); tuning.Averaged > 0 || tuning.Fit.Settings.TotalSize() <= 50 || tuning.Chosen.Loss != tuning.Best.Loss {
		t.Errorf("it chose %s, with the loss %g against %g", tuning.Reason(), tuning.Chosen.Loss, tuning.Best.Loss)
	}
	if tuning := tune(t, data, engine.Settings{}, TuneOptions{Goal: Goal{MaxFeatures: 30}}); tuning.Fit.Settings.TotalSize() > 30 {
		t.Errorf("at most 30 features gave %s", tuning.Reason())
	}
}

func TestAWildValueIsLimitedButNoTrainingValueIs(t *testing.T) {
	data := study{engine.Linear, 100, 5, [2]float64{2, 0}, 8}.draw()
	data.Views[engine.X] = edited(data.Views[engine.X], func(_ int, column []float64) { column[0] = -6 })
	c := tune(t, data, engine.Settings{}, TuneOptions{}).Fit.View(engine.X).Selected[0]
	near(t, "the lower limit", c.Limit(-1e6), -6, 0)
	near(t, "the upper limit", c.Limit(1e6), c.Mean+4*c.SD, 1e-12)
	near(t, "an ordinary value", c.Limit(0.5), 0.5, 0)
}

func TestATunedModelSurvivesAPinAndAnExclusion(t *testing.T) {
	for _, family := range engine.AllFamilies() {
		data := threeViews(family, 200)
		folds := divide(t, data, Scheme{Folds: 3, Repeats: 1})
		tuning := must(folds.Tune(t.Context(), engine.Settings{}, TuneOptions{Goal: Goal{MaxFeatures: 21}}))
		amend := func(s engine.Settings) (*engine.Fit, []float64) {
			fit, blend, err := Amend(t.Context(), folds.design, tuning.Fit, tuning.Chosen.Blend, s)
			if err != nil {
				t.Fatal(err)
			}
			return fit, blend.Apply(fit.ViewScores(data), data.Outcome.Columns())
		}
		before := tuning.Chosen.Blend.Apply(tuning.Fit.ViewScores(data), data.Outcome.Columns())
		_, same := amend(engine.Settings{})
		near(t, "the change with nothing to amend", floats.Distance(same, before, math.Inf(1)), 0, 1e-9)
		outsider := colset.Difference(colset.Sequence(30), tuning.Fit.View(2).Support())[0]
		fit, pinned := amend(engine.Settings{}.WithView(2, engine.ViewSettings{Pinned: []int{outsider}}))
		if r := stat.Correlation(pinned, before, nil); r < 0.98 || !slices.Contains(fit.View(2).Support(), outsider) {
			t.Errorf("%s: after a pin the score correlates at %g, and V3 has %v", family, r, fit.View(2).Support())
		}
		if fit, _ := amend(engine.Settings{Excluded: [2][]int{{0}}}); slices.Contains(fit.View(engine.X).Support(), 0) {
			t.Errorf("%s: an excluded feature stays", family)
		}
	}
}

func TestGoalsThatContradictAreRefused(t *testing.T) {
	folds := divide(t, awkward(engine.Linear), Scheme{})
	for words, o := range map[string]TuneOptions{
		"no limit":      {Goal: Goal{Average: true, MaxFeatures: 5}},
		"cannot choose": {Goal: Goal{Average: true}, Rule: RuleOneSE},
		"come to 6":     {Goal: Goal{MaxFeatures: 5}},
		"its own sizes": {Goal: Goal{Average: true}},
	} {
		if _, err := folds.Tune(t.Context(), threeEach, o); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("the error is %v, want %q in it", err, words)
		}
	}
}

// With no ridge, some folds separate and have huge scores, while the fit to all the rows does not.
func TestFoldsThatSeparateDoNotFlattenTheModel(t *testing.T) {
	data := study{engine.Logistic, 60, 30, [2]float64{1, 1}, 2}.draw()
	s := engine.Settings{Size: [2]int{5, 5}, Joint: 1, Agreement: engine.Fixed(0), Ridge: engine.Fixed(0)}
	r := must(divide(t, data, Scheme{}).CrossValidate(t.Context(), s, Options{LearnBlend: true, Search: engine.SearchNone}))
	if !warns(r.Warnings, "separable") {
		t.Fatalf("no fold separates: %q", r.Warnings)
	}
	fit, blend := r.Calibrated(must(engine.NewFitter(design(t, data)).Fit(t.Context(), s, engine.Options{Search: engine.SearchNone})))
	if sd := stat.StdDev(blend.Apply(fit.ViewScores(data), 1), nil); sd < 0.5 || sd > 5 {
		t.Errorf("the calibrated score has the standard deviation %g", sd)
	}
}
