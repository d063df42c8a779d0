package validate

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate/internal/constants"
)

func tune(t *testing.T, data *engine.Data, base engine.Settings, o TuneOptions) *Tuning {
	return must(divide(t, data, Scheme{Repeats: 1}).Tune(t.Context(), base, o))
}

func warns(warnings []string, words string) bool {
	return slices.ContainsFunc(warnings, func(warning string) bool { return strings.Contains(warning, words) })
}

func TestTuningFindsTheViewWithSignal(t *testing.T) {
	if testing.Short() {
		t.Skip("it tunes on 400 samples for each family")
	}
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		data := study{family, 400, 15, [2]float64{0, 0.9}, 4}.draw()
		tuning := tune(t, data, engine.Settings{}, TuneOptions{Rule: RuleOneSE})
		if support := tuning.Fit.Views[engine.Z].Support(); len(support) > 5 || !slices.Equal(support[:min(len(support), 3)], []int{0, 1, 2}) {
			t.Errorf("Z selects %v", support)
		}
		chosen := tuning.Chosen
		tuner := must(divide(t, data, Scheme{Repeats: 1}).newTuner(engine.Settings{}, TuneOptions{}))
		must(tuner.run(t.Context()))
		best := slices.MinFunc(tuner.frontier(), func(a, b *Candidate) int { return cmp.Compare(a.Loss, b.Loss) })
		if !slices.Equal(tuning.Dropped, []engine.View{engine.X}) || !warns(tuning.Warnings, "X is left out") || chosen.Blend.Weight[engine.Z] < 0.5 || warns(tuning.Warnings, "may be noise") {
			t.Errorf("chose the sizes %v and the blend %v, with the warnings %q", chosen.Settings.Size, chosen.Blend.Weight, tuning.Warnings)
		}
		for _, p := range tuning.Frontier {
			if p.Loss <= best.Loss+best.SE && p.Features < chosen.features() {
				t.Errorf("%d features have the loss %g, against %g ± %g", p.Features, p.Loss, best.Loss, best.SE)
			}
		}
		if !(chosen.Loss <= best.Loss+best.SE) {
			t.Errorf("chose the loss %g, against %g ± %g", chosen.Loss, best.Loss, best.SE)
		}
		near(t, "the score of the choice", loss(data, tuning.Score.Combined), chosen.Loss, 1e-12)
		sameModel(t, tuning.Fit, must(engine.Solve(t.Context(), data, chosen.Settings)), data)
	})
}

// A cell off the diagonal is put together from two fits, and never fitted itself.
func TestEveryCellIsASolutionOfItsOwnSettings(t *testing.T) {
	data := awkward(engine.Logistic)
	folds := divide(t, data, Scheme{Folds: 3, Repeats: 1})
	tuning := must(folds.Tune(t.Context(), engine.Settings{}, TuneOptions{}))
	for i, row := range tuning.Grid {
		for j, c := range row {
			if want := [2]int{tuning.Sizes[engine.X][i], tuning.Sizes[engine.Z][j]}; c.Settings.Size != want {
				t.Fatalf("the cell of %v has the sizes %v", want, c.Settings.Size)
			}
			fit := must(engine.NewFitter(folds.subsets[1]).EvaluatePredictors(t.Context(), c.Settings, c.trial.fits[1].Predictors()))
			if sizes := [2]int{len(fit.Views[engine.X].Selected), len(fit.Views[engine.Z].Selected)}; sizes != c.Settings.Size || fit.Certificate.Gradient > 2*constants.SearchTol {
				t.Errorf("the cell of %v selects %v, with the gradient %g", c.Settings.Size, sizes, fit.Certificate.Gradient)
			}
		}
	}
}

func TestTuningHoldsWhatWasGiven(t *testing.T) {
	data := awkward(engine.Linear)
	for name, base := range map[string]engine.Settings{
		"a size":      {Size: [2]int{0, 4}},
		"c":           {Agreement: engine.Fixed(0.2), Weight: [2]engine.Param{engine.Fixed(2)}},
		"the ridge":   {Ridge: engine.Fixed(0), Pinned: [2][]int{{9, 10}}, Excluded: [2][]int{nil, {0}}},
		"all of them": {Size: [2]int{2, 4}, Agreement: engine.Fixed(0), Ridge: engine.Fixed(1), Solver: engine.Paper},
	} {
		tuning := tune(t, data, base, TuneOptions{})
		for _, c := range slices.Concat(slices.Concat(tuning.Grid...), tuning.Curve, []*Candidate{tuning.Best, tuning.Chosen}) {
			if c == nil {
				continue
			}
			s := c.Settings
			for _, pair := range [][2]engine.Param{{base.Agreement, s.Agreement}, {base.Ridge, s.Ridge}, {base.Weight[engine.X], s.Weight[engine.X]}} {
				if pair[0].Manual && pair[0] != pair[1] || base.Size[engine.Z] > 0 && s.Size[engine.Z] != 4 {
					t.Fatalf("holding %s, it tried %+v", name, s)
				}
			}
		}
		x, z := tuning.Fit.Views[engine.X].Support(), tuning.Fit.Views[engine.Z].Support()
		if base.Pinned[engine.X] != nil && (!slices.Contains(x, 9) || !slices.Contains(x, 10) || slices.Contains(z, 0)) {
			t.Errorf("with pinned and excluded features, it selects %v and %v", x, z)
		}
	}
}

func TestAGivenCStillTriesUnequalSizes(t *testing.T) {
	data := study{engine.Linear, 100, 12, [2]float64{1, 0}, 5}.draw()
	tuning := tune(t, data, engine.Settings{Agreement: engine.Fixed(0.01)}, TuneOptions{Rule: RuleOneSE})
	if size := tuning.Chosen.Settings.Size; size[engine.X] < 3 || size[engine.Z] != 0 {
		t.Errorf("chose the sizes %v", size)
	}
}

func TestSnapshotsFillInAndNeverChange(t *testing.T) {
	filled := func(s *Tuning) int {
		return len(slices.DeleteFunc(slices.Concat(s.Grid...), func(c *Candidate) bool { return c == nil })) + len(s.Curve) + len(s.Frontier)
	}
	var snapshots []*Tuning
	var then []int
	last := tune(t, awkward(engine.Linear), engine.Settings{}, TuneOptions{Observe: func(s *Tuning) {
		snapshots, then = append(snapshots, s), append(then, filled(s))
	}})
	for k, s := range snapshots {
		if filled(s) != then[k] || s.Finished() != (s == last) {
			t.Errorf("snapshot %d had %d entries, has %d, and finished is %v", k, then[k], filled(s), s.Finished())
		}
	}
	if !slices.Equal(then[:4], []int{0, 1, 2, 3}) || filled(last) != 9+5*5+1+len(constants.Agreements) {
		t.Errorf("the snapshots had %v entries", then)
	}
}

func TestTuningIgnoresTheUnitsOfOutcomeAndWeights(t *testing.T) {
	for _, family := range []engine.Family{engine.Linear, engine.Logistic} {
		data, scaled, unit := awkward(family), awkward(family), 1.0
		if family == engine.Linear {
			unit = 1024
		}
		for i := range scaled.Weights {
			scaled.Weights[i] /= 64
			scaled.Outcome.Y[i] *= unit
			scaled.Outcome.Offset[i] *= unit
		}
		want, got := tune(t, data, engine.Settings{}, TuneOptions{}).Chosen, tune(t, scaled, engine.Settings{}, TuneOptions{}).Chosen
		if !got.Settings.Equal(want.Settings) {
			t.Errorf("%s: chose %+v, want %+v", family, got.Settings, want.Settings)
		}
		near(t, "loss", got.Loss/unit, want.Loss, 1e-6)
	}
}

func TestSmallStudiesAreTunedOnRepeatedFolds(t *testing.T) {
	one := engine.Settings{Size: [2]int{1, 1}, Agreement: engine.Fixed(0)}
	for n, splits := range map[int]int{40: 15, 300: 10, 500: 5} {
		folds := divide(t, study{engine.Linear, n, 3, [2]float64{1, 1}, 1}.draw(), Scheme{})
		if got := len(must(folds.Tune(t.Context(), one, TuneOptions{})).Splits); got != splits {
			t.Errorf("%d samples get %d splits, want %d", n, got, splits)
		}
	}
}

func TestOneSplitHasAStandardErrorToo(t *testing.T) {
	folds := divide(t, study{engine.Linear, 200, 20, [2]float64{1, 0}, 6}.draw(), Scheme{TestSize: 60})
	tuning := must(folds.Tune(t.Context(), engine.Settings{}, TuneOptions{Rule: RuleOneSE}))
	if size := tuning.Chosen.Settings.Size; size != [2]int{3, 0} {
		t.Errorf("chose the sizes %v", size)
	}
}

// Tuning's own score finds signal in noise. The nested one must not.
func TestShuffledOutcomesGiveANestedAUCNearAHalf(t *testing.T) {
	if testing.Short() {
		t.Skip("it tunes 240 times")
	}
	const shuffles = 12
	auc := metrics.Headline(engine.Logistic)
	for name, goal := range goals {
		var honest, optimistic, skill, warned float64
		for seed := range uint64(shuffles) {
			data := study{engine.Logistic, 80, 15, [2]float64{1, 1}, seed}.draw()
			y := data.Outcome.Y
			rand.New(rand.NewPCG(seed, 2)).Shuffle(len(y), func(i, j int) { y[i], y[j] = y[j], y[i] })
			folds := divide(t, data, Scheme{Folds: 4, Repeats: 1})
			nested := must(folds.Nested(t.Context(), engine.Settings{}, NestedOptions{Folds: 4, Repeats: 1, Goal: goal}))
			honest, skill = honest+nested.Combined.Pooled.Of(auc)/shuffles, skill+nested.Skill.Value/shuffles
			tuning := must(folds.Tune(t.Context(), engine.Settings{}, TuneOptions{Goal: goal}))
			optimistic += tuning.Score.Skill.Value / shuffles
			if warns(tuning.Warnings, "may be noise") {
				warned++
			}
		}
		t.Logf("%s: nested AUC %.3f and skill %.3f, tuning's skill %.3f, %g of %d warned", name, honest, skill, optimistic, warned, shuffles)
		near(t, "nested AUC", honest, 0.5, 0.05) // about 2.5 standard errors
		if skill > 0 || optimistic <= 0 || warned < shuffles*3/4 {
			t.Errorf("%s: the nested skill is %g and tuning's %g, and it warned %g times", name, skill, optimistic, warned)
		}
	}
}

func TestATallStudyIsTunedOnFewerFoldsUnlessTheyAreGiven(t *testing.T) {
	data := study{engine.Linear, constants.TallStudy + 1, 4, [2]float64{0, 0.9}, 4}.draw()
	for given, want := range map[int]int{0: constants.TallFolds, DefaultFolds: DefaultFolds} {
		tuning := must(divide(t, data, Scheme{Folds: given}).Tune(t.Context(), engine.Settings{}, TuneOptions{}))
		if len(tuning.Splits) != want || len(tuning.Score.OutOfFold.Rows) != data.Samples() {
			t.Errorf("given %d folds, %d held out %d samples", given, len(tuning.Splits), len(tuning.Score.OutOfFold.Rows))
		}
	}
}
