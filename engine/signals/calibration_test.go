package signals_test

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/signals/internal/trial"
)

// score counts what the signals of many studies got right.
type score struct{ studies, anyReport, effects, found, reported, wrong, members int }

func (s *score) add(study *trial.Study, found []signals.Signal) {
	s.studies, s.effects, s.anyReport = s.studies+1, s.effects+len(study.Truth), s.anyReport+min(1, len(found))
	for _, signal := range found {
		held := 0
		for _, m := range signal.Members {
			if study.Truth[trial.Feature{View: m.View, Column: m.Column}] != 0 {
				held++
			}
		}
		s.reported, s.found, s.members, s.wrong = s.reported+1, s.found+held, s.members+len(signal.Members), s.wrong+1-min(1, held)
	}
}

func ratio(count, of int) float64 { return float64(count) / float64(max(1, of)) }

// scenario is a kind of study. Those within the model's assumptions must keep to the rate.
type scenario struct {
	name string
	trial.Design
	strict, ignoreGroups bool
}

func scenarios() (all []scenario) {
	// The scale gives each family about the same power.
	for _, f := range []struct {
		family engine.Family
		scale  float64
	}{{engine.Linear, 1}, {engine.Logistic, 2.5}, {engine.Poisson, 0.6}, {engine.Cox, 1.25}, {engine.Multinomial, 2.5}} {
		plain := trial.Design{Family: f.family, Samples: 200, Features: []int{200, 150, 50}, Block: 5, Rho: 0.5, Strata: 2}
		for _, effect := range []float64{0.8, 0.6, 0.45, 0.35, 0.25, 0.15} {
			plain.Effects = append(plain.Effects, f.scale*effect)
		}
		vary := func(name string, strict bool, change func(*scenario)) {
			s := scenario{name: string(f.family) + "/" + name, Design: plain, strict: strict}
			change(&s)
			all = append(all, s)
		}
		vary("unequal", true, func(s *scenario) { s.Covariate = true })
		vary("correlated", true, func(s *scenario) { s.Rho = 0.95 })
		vary("grouped", true, func(s *scenario) { s.Samples, s.GroupSize = 300, 3 })
		vary("noise", true, func(s *scenario) { s.Effects = nil })
		vary("heavy", false, func(s *scenario) { s.HeavyTails = true })
		switch f.family {
		case engine.Linear:
			vary("wide", true, func(s *scenario) { s.Features = []int{4000, 1000} })
			vary("ungrouped", false, func(s *scenario) { s.Samples, s.GroupSize, s.ignoreGroups = 300, 3, true })
			vary("heavy-noise", false, func(s *scenario) { s.HeavyTails, s.Effects = true, nil })
			vary("tiny", false, func(s *scenario) { s.Effects = slices.Repeat([]float64{0.12}, 80) })
		case engine.Poisson:
			vary("overdispersed", true, func(s *scenario) { s.Dispersion = 0.5 })
		}
	}
	for _, skew := range []trial.Skew{trial.Rare, trial.Abundances, trial.Sparse} {
		noise := trial.Design{Family: engine.Linear, Samples: 100, Features: []int{300, 200}, Skew: skew, LogNormal: 1.5}
		all = append(all, scenario{name: "skewed/" + string(skew), Design: noise, strict: true})
	}
	return all
}

// TestCalibration prints the table in docs/signals.md. GPNA_TRIALS is the number of studies of each kind.
func TestCalibration(t *testing.T) {
	trials, _ := strconv.Atoi(os.Getenv("GPNA_TRIALS"))
	if trials <= 0 {
		t.Skip("set GPNA_TRIALS, to 100 for instance")
	}
	rates := []float64{0.05, 0.1, 0.2}
	for _, s := range scenarios() {
		t.Run(s.name, func(t *testing.T) {
			scores, warned := make([]score, len(rates)), 0
			for seed := range uint64(trials) {
				study := s.Draw(seed)
				if s.ignoreGroups {
					study.Groups = nil
				}
				posterior := sample(t, study.Data, signals.Options{Groups: study.Groups, Seed: seed})
				for k, rate := range rates {
					scores[k].add(study, posterior.Select(rate).Signals)
				}
				if hasCaution(posterior, signals.ChainsDisagree) || hasCaution(posterior, signals.ManySmallEffects) {
					warned++
				}
			}
			row := "| " + s.name
			for k, rate := range rates {
				share := ratio(scores[k].wrong, scores[k].reported)
				if s.Effects == nil { // any signal is false, so the rate bounds the share of studies with one
					share = ratio(scores[k].anyReport, trials)
				}
				if row += fmt.Sprintf(" | %.3f", share); s.strict && share > rate {
					t.Errorf("%.3f are false at a rate of %g", share, rate)
				}
			}
			at := scores[1]
			fmt.Printf("%s | %d | %.2f | %.1f | %d |\n", row, at.reported, ratio(at.found, at.effects), ratio(at.members, at.reported), warned)
		})
	}
}
