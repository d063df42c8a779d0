package validate

import (
	"maps"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
)

func TestStabilityTellsTrueFeaturesFromNoise(t *testing.T) {
	forEachFamily(t, func(t *testing.T, family engine.Family) {
		s := engine.Settings{Size: [2]int{4, 2}, Pinned: [2][]int{nil, {7}}}
		stability := must(MeasureStability(t.Context(), design(t, study{family, 300, 60, [2]float64{0.9, 0}, 7}.draw()), s, StabilityOptions{Subsamples: 21}))
		sum := 0.0
		for column := range 60 {
			frequency := stability.Frequency[engine.X][column]
			if sum += frequency; (frequency > 0.75) != (column < 3) {
				t.Errorf("feature %d has the frequency %g", column, frequency)
			}
		}
		near(t, "the sum of the frequencies", sum, 4, 1e-9)
		near(t, "a pinned feature's frequency", stability.Frequency[engine.Z][7], 1, 0)
	})
}

func TestPathsPassThroughTheirFit(t *testing.T) {
	data := study{engine.Linear, 120, 15, [2]float64{1, 0.5}, 8}.draw()
	from := must(engine.Solve(t.Context(), data, engine.Settings{Size: [2]int{4, 10}}))
	for axis, ends := range map[Axis][2]float64{OverSize: {1, 15}, OverAgreement: {0, 10}} {
		p := must(TracePath(t.Context(), design(t, data), from, PathOptions{Axis: axis}))
		positions := p.Positions(engine.Z)
		if p.Fits[p.Here] != from || !slices.IsSorted(positions) || [2]float64{positions[0], positions[len(positions)-1]} != ends {
			t.Errorf("the path over %v has the positions %v, and its own fit at %d", axis, positions, p.Here)
		}
		for k, fit := range p.Fits {
			want := map[int]float64{}
			for _, c := range fit.Views[engine.X].Selected {
				want[c.Column] = c.Scaled
			}
			for _, line := range p.Lines[engine.X] {
				near(t, "effect", line.Effect[k], want[line.Column], 1e-12)
				delete(want, line.Column)
			}
			if len(want) > 0 || fit.Settings.Weight[engine.X].Value != from.Settings.Weight[engine.X].Value {
				t.Errorf("over %v, fit %d has the settings %+v, and no lines for %v", axis, k, fit.Settings, want)
			}
		}
	}
}

func TestStabilityShowsChanceAndNamesStandIns(t *testing.T) {
	data := study{engine.Linear, 200, 40, [2]float64{1, 0}, 7}.draw()
	original := data.Views[engine.X]
	data.Views[engine.X] = edited(original, func(j int, column []float64) {
		if j == 0 || j == 20 { // two noisy measures of the first true feature
			floats.AddScaledTo(column, original.Column(0), 0.15, original.Column(30+j/20))
		}
	})
	stability := must(MeasureStability(t.Context(), design(t, data), engine.Settings{Size: [2]int{3, 3}}, StabilityOptions{}))
	if chance := stability.Chance(engine.X); chance < 3.0/40 || chance > 0.9 || stability.View(engine.X)[1] != 1 {
		t.Errorf("chance is %g, and a true feature's frequency %g", chance, stability.View(engine.X)[1])
	}
	standIns, together := stability.StandIns(engine.X, 0)
	if len(standIns) != 1 || standIns[0].Column != 20 || standIns[0].Correlation < 0.9 || together != 1 {
		t.Errorf("the stand-ins are %+v, and together they have %g", standIns, together)
	}
}

func TestNoiseIsSeldomAboveChance(t *testing.T) {
	const studies = 30
	above, found := 0, 0
	for seed := range uint64(studies) {
		family := []engine.Family{engine.Linear, engine.Logistic}[seed%2]
		for _, effect := range []float64{0, 1} {
			data := study{family, 120, 40, [2]float64{effect, 0}, seed}.draw()
			stability := must(MeasureStability(t.Context(), design(t, data), threeEach, StabilityOptions{Seed: seed}))
			for _, v := range engine.EachView(2) {
				switch top := slices.Max(slices.Collect(maps.Values(stability.View(v)))); {
				case top <= stability.Chance(v):
				case effect == 0:
					above++
				case v == engine.X:
					found++
				}
			}
		}
	}
	if t.Logf("%d of %d views of noise, and %d of %d with effects", above, 2*studies, found, studies); above > 2*studies/20 || found < studies*2/3 {
		t.Error("too many views of noise, or too few with effects, have a feature above chance")
	}
}
