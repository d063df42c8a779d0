package signals

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/signals/internal/sampler"
	"github.com/gpna/gpna/engine/signals/internal/sets"
)

// DefaultFDR is the usual false discovery rate, and MaxFDR the highest: a signal is always more likely true than false.
const DefaultFDR, MaxFDR = 0.1, 0.5

// candidates is how many of the sets that fall short a Selection lists.
const candidates = 5

// manyUnlocated effects are so far beyond what the prior expects that the outcome is hardly sparse.
const manyUnlocated = 10

// verySkewed residuals cost so much evidence that a transform is worth while.
const verySkewed = 1

// Posterior is what the chains found. It is immutable.
type Posterior struct {
	// Samples have an outcome. Their weights and groups make them worth EffectiveSamples independent ones.
	Samples          int
	EffectiveSamples float64
	// Tested is the number of features that could be in a signal, and Pinned the number adjusted for.
	Tested, Pinned int
	// Draws is the number of models, from all the Chains.
	Chains, Draws int
	// Effects is the mean number of features in a model, and MaxEffects the most that one could have.
	Effects    float64
	MaxEffects int
	// Disagreement is the largest difference between two chains in the probability of any set.
	Disagreement float64
	// GroupCorrelation is that of the residuals within a group. Dispersion is α in a count's variance, μ + αμ².
	GroupCorrelation, Dispersion float64
	Cautions                     []Caution

	design     *engine.Design
	summary    *sets.Summary
	reportable []sets.Set     // the choice at MaxFDR
	members    map[int]Member // without their correlations
	concerned  map[CautionKind][]int
}

// Concerned returns the rows of the data that a caution counts, if it counts samples.
func (p *Posterior) Concerned(c Caution) []int { return slices.Clone(p.concerned[c.Kind]) }

// ChainsAgree reports whether the probabilities are steady enough to state a false discovery
// rate. If not, a Selection is only what these draws suggest, and another seed may give another.
func (p *Posterior) ChainsAgree() bool { return p.Disagreement <= disagreed }

// settled reports that more draws are not needed.
func (p *Posterior) settled() bool {
	return p.Disagreement <= nearlyAgreed && !slices.ContainsFunc(p.reportable, func(s sets.Set) bool { return s.Range > agreed })
}

// Signal is a set of features, any two of which correlate at 0.5 or more in size.
type Signal struct {
	// Probability is the chance that at least one member has an effect.
	Probability float64
	// Members has the most probable first, which is the lead.
	Members []Member
}

// Member is one feature of a Signal.
type Member struct {
	View   engine.View
	Column int // counted from 0
	// Probability is the chance that this feature has an effect.
	Probability float64
	// Effect is the mean change in the score for one standard deviation, if the
	// feature has an effect. There is one value, or one for each class.
	Effect []float64
	// Correlation is with the lead.
	Correlation float64
}

// Term gives a member's effect its unit: a feature of two values has a contrast, and not an SD.
func (p *Posterior) Term(m Member) effects.Term {
	return effects.OfFeature(p.design, m.View, m.Column, m.Effect)
}

// Selection is the answer at one false discovery rate.
type Selection struct {
	FDR float64
	// Signals share no feature, and the most probable comes first. There may be none.
	Signals []Signal
	// Candidates are the strongest of the sets that fall short.
	Candidates []Signal
}

// ExpectedFalse returns how many of the signals are expected to hold no effect. It is at most FDR times their number.
func (s Selection) ExpectedFalse() (count float64) {
	for _, signal := range s.Signals {
		count += 1 - signal.Probability
	}
	return count
}

// Select chooses as many and as small signals as it can, such that the expected
// share of them that hold no effect is at most fdr, which lies above 0 and up to MaxFDR.
func (p *Posterior) Select(fdr float64) Selection {
	chosen := sets.Choose(p.summary.Sets, fdr)
	return Selection{fdr, p.describe(chosen), p.describe(sets.Next(p.summary.Sets, chosen, candidates))}
}

func (p *Posterior) describe(list []sets.Set) []Signal {
	described := make([]Signal, len(list))
	for k, set := range list {
		described[k].Probability = set.Probability
		for m, feature := range set.Features {
			member := p.members[feature]
			member.Correlation = set.Correlations[m]
			described[k].Members = append(described[k].Members, member)
		}
	}
	return described
}

func newPosterior(s *sampler.Sampler) *Posterior {
	summary := sets.Summarise(s.Models(), s.Column)
	adjustments, effective := s.Evidence()
	p := &Posterior{
		Samples: len(s.Rows), EffectiveSamples: effective, Tested: len(s.Features), Pinned: len(s.Pinned),
		Chains: sampler.Chains, Draws: summary.Draws, MaxEffects: s.Slots,
		GroupCorrelation: adjustments.Correlation, Dispersion: adjustments.Dispersion,
		summary: summary, reportable: sets.Choose(summary.Sets, MaxFDR), members: map[int]Member{},
	}
	total := 0
	for _, count := range summary.Counts {
		total += count
	}
	p.Effects = float64(total) / float64(p.Draws)
	for _, set := range summary.Sets {
		p.Disagreement = max(p.Disagreement, set.Range)
		for _, feature := range set.Features {
			if _, ok := p.members[feature]; !ok {
				f, count := s.Features[feature], summary.Counts[feature]
				p.members[feature] = Member{View: f.View, Column: f.Column, Probability: float64(count) / float64(p.Draws), Effect: s.Effect(feature, count)}
			}
		}
	}
	caution := func(applies bool, kind CautionKind, amount float64) {
		if applies {
			p.Cautions = append(p.Cautions, Caution{kind, amount})
		}
	}
	caution(!p.ChainsAgree(), ChainsDisagree, p.Disagreement)
	caution(s.Full, TooManyEffects, float64(s.Slots))
	unlocated := p.Effects
	for _, set := range p.reportable {
		unlocated -= set.Probability
	}
	caution(unlocated >= manyUnlocated, ManySmallEffects, unlocated)
	p.concerned = map[CautionKind][]int{IncompleteSamples: s.Incomplete, OutlyingOutcomes: engine.Pick(s.Rows, adjustments.Outliers)}
	caution(len(s.Incomplete) > 0, IncompleteSamples, float64(len(s.Incomplete)))
	caution(len(adjustments.Outliers) > 0, OutlyingOutcomes, float64(len(adjustments.Outliers)))
	caution(math.Abs(adjustments.Skewness) > verySkewed, SkewedOutcome, adjustments.Skewness)
	return p
}
