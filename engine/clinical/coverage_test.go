package clinical_test

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

// studies is how many to simulate for each design.
func studies(t *testing.T) uint64 {
	count, err := strconv.ParseUint(os.Getenv("GPNA_STUDIES"), 10, 32)
	if err != nil {
		t.Skip("set GPNA_STUDIES, to 400 say, to simulate that many studies")
	}
	return count
}

// shares counts how often each named thing held.
type shares map[string][2]int

func (s shares) count(name string, held bool) {
	tally := s[name]
	if tally[1]++; held {
		tally[0]++
	}
	s[name] = tally
}

func (s shares) cover(name string, e clinical.Estimate, truth float64) {
	s.count(name, e.Low <= truth && truth <= e.High)
}

// report logs the percentages, and fails any outside the bounds.
func (s shares) report(t *testing.T, title string, least, most float64) {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(s)) {
		share := 100 * float64(s[name][0]) / float64(s[name][1])
		if parts = append(parts, fmt.Sprintf("%s %.1f", name, share)); share < least || share > most {
			t.Errorf("%s: %s is %.1f%%, outside %g to %g", title, name, share, least, most)
		}
	}
	t.Logf("%s: %s", title, strings.Join(parts, ", "))
}

var designs = map[string]population{
	"linear":      {family: engine.Linear, views: 2, features: 30, effects: [2]float64{0.8, 0.5}},
	"logistic":    {family: engine.Logistic, views: 2, features: 30, effects: [2]float64{0.8, 0.5}},
	"poisson":     {family: engine.Poisson, views: 2, features: 30, effects: [2]float64{0.8, 0.5}},
	"cox":         {family: engine.Cox, views: 2, features: 30, effects: [2]float64{0.8, 0.5}},
	"multinomial": {family: engine.Multinomial, views: 2, features: 30, effects: [2]float64{0.8, 0.5}},
	"grouped":     {family: engine.Logistic, views: 2, features: 30, effects: [2]float64{0.8, 0.5}, groupSize: 4},
	"weak":        {family: engine.Logistic, views: 2, features: 100, effects: [2]float64{0.4, 0}},
}

const studySize = 150

// allEstimates names all of an evaluation's that have a value in the population.
// The partial likelihood has none: it grows with the number of samples.
func allEstimates(e *clinical.Evaluation) map[string]clinical.Estimate {
	named := map[string]clinical.Estimate{}
	estimates := slices.Concat(e.Performance, e.Calibration)
	if d, found := e.DecisionAt(0.4); found {
		estimates = append(estimates, d.Estimates()...)
	}
	for _, h := range e.Horizons {
		estimates = append(estimates, h.Brier, h.AUC, h.Observed)
	}
	for _, estimate := range estimates {
		named[estimate.Key] = estimate
	}
	delete(named, "partial_likelihood")
	return named
}

func TestIntervalsCoverOnANewCohort(t *testing.T) {
	count := studies(t)
	for name, p := range designs {
		t.Run(name, func(t *testing.T) {
			train, _ := p.draw(0, studySize)
			fit := must(engine.Solve(t.Context(), train, sized(2, 3)))
			judge := func(seed uint64, n int) map[string]clinical.Estimate {
				data, groups := p.draw(seed, n)
				c := clinical.Cohort{Outcome: data.Outcome, Score: scoreOf(fit, data)}
				if p.family == engine.Cox {
					c.Hazard = clinical.NewHazard(train.Outcome, nil, scoreOf(fit, train))
				}
				return allEstimates(evaluate(t, c, clinical.Options{Groups: groups, Seed: seed, Times: []float64{8}}))
			}
			truth, covered := judge(1, 40_000), shares{}
			for seed := range count {
				for key, e := range judge(2+seed, studySize) {
					covered.cover(key, e, truth[key].Value)
				}
			}
			covered.report(t, "covered", 90, 99)
		})
	}
}

func TestIntervalsCoverInCrossValidation(t *testing.T) {
	count := studies(t)
	for name, p := range designs {
		t.Run(name, func(t *testing.T) {
			fresh, _ := p.draw(0, 8000)
			truth := func(fit *engine.Fit) metrics.Values { return metrics.Score(fresh.Outcome, nil, scoreOf(fit, fresh)) }
			ofSplits, ofFinal := shares{}, shares{}
			for seed := range count {
				data, groups := p.draw(1+seed, studySize)
				v := crossValidate(t, data, sized(2, 3), validate.Scheme{Seed: seed, Groups: groups})
				e := must(v.Evaluate(t.Context(), clinical.Options{Groups: groups, Seed: seed, Times: []float64{}}))
				final, splits := truth(must(engine.Solve(t.Context(), data, sized(2, 3)))), make([]float64, len(e.Performance))
				for _, fit := range v.Result.Fits {
					for k, value := range truth(fit) {
						splits[k] += value.Value / float64(len(v.Result.Fits))
					}
				}
				for k, estimate := range e.Performance {
					if estimate.Key != "partial_likelihood" {
						ofSplits.cover(estimate.Key, estimate, splits[k])
						ofFinal.cover(estimate.Key, estimate, final[k].Value)
					}
				}
			}
			ofSplits.report(t, "the splits' models", 90, 99)
			ofFinal.report(t, "the model of all the samples", 0, 100)
		})
	}
}

func TestNoiseSeldomAddsValue(t *testing.T) {
	count := studies(t)
	for _, family := range engine.AllFamilies() {
		// With 10 features a view the fits are overfitted, and any noise tempers them.
		for _, size := range []int{2, 10} {
			t.Run(fmt.Sprintf("%s/%d", family, size), func(t *testing.T) {
				p, noise, besides := population{family: family, views: 2, features: 30, effects: [2]float64{0.8, 0}, covariate: 0.7}, shares{}, shares{}
				for seed := range count {
					data, _ := p.draw(seed, studySize)
					v := crossValidate(t, data, sized(2, size), validate.Scheme{Seed: seed})
					added := must(v.AddedValue(t.Context(), clinical.Options{Seed: seed}, nil))
					noise.count("adds", added.Views[engine.Z].Verdict == clinical.Adds)
					besides.count("noise tempers", added.Views[engine.Z].Verdict == clinical.Tempers)
					besides.count("the real view adds", added.Views[engine.X].Verdict == clinical.Adds)
				}
				noise.report(t, "noise", 0, 5)
				besides.report(t, "besides", 0, 100)
			})
		}
	}
}

// A linear outcome is the cheapest, and its true slope has a closed form.
func TestIntervalsCoverUnderOtherSchemes(t *testing.T) {
	count, p := studies(t), designs["linear"]
	fresh, _ := p.draw(0, 4000)
	for name, scheme := range map[string]validate.Scheme{
		"five folds": {}, "ten folds": {Folds: 10}, "repeated": {Repeats: 4}, "random splits": {TestSize: 30, Repeats: 10}, "one split": {TestSize: 50},
	} {
		t.Run(name, func(t *testing.T) {
			covered := shares{}
			for scheme.Seed = range count {
				data, _ := p.draw(1+scheme.Seed, studySize)
				v := crossValidate(t, data, sized(2, 3), scheme)
				e := must(v.Evaluate(t.Context(), clinical.Options{Seed: scheme.Seed}))
				var scores []float64
				for _, fit := range v.Result.Fits {
					scores = append(scores, scoreOf(fit, fresh)...)
				}
				all := engine.Outcome{Family: engine.Linear, Y: slices.Repeat(fresh.Outcome.Y, len(v.Result.Fits))}
				for _, truth := range metrics.Score(all, nil, scores) {
					covered.cover(truth.Key, e.Performance.Of(truth.Measure), truth.Value)
				}
				_, slope := stat.LinearRegression(scores, all.Y, nil, false)
				covered.cover("slope", e.Calibration.Of(clinical.Slope), slope)
			}
			covered.report(t, "the splits' models", 90, 99)
		})
	}
}
