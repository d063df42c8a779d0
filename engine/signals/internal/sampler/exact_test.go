package sampler

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals/internal/trial"
)

func problemOf(t *testing.T, study *trial.Study) *Problem {
	t.Helper()
	design, err := engine.NewDesign(t.Context(), study.Data)
	if err != nil {
		t.Fatal(err)
	}
	p, err := NewProblem(t.Context(), design, engine.Settings{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// sample runs the chains, and returns the share of the draws of each model, as a mask of its features.
func sample(t *testing.T, study *trial.Study, stages, poolSize int) (*Sampler, []float64) {
	t.Helper()
	p := problemOf(t, study)
	s, err := New(p, 1)
	if err != nil {
		t.Fatal(err)
	}
	s.poolSize = func(int) int { return poolSize }
	for s.Stage < BurnIn+stages {
		if err := s.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	shares := make([]float64, 1<<len(p.Features))
	for _, models := range s.Models() {
		for _, model := range models {
			mask := 0
			for _, feature := range model {
				mask |= 1 << feature
			}
			shares[mask] += 1 / float64(Chains*len(models))
		}
	}
	return s, shares
}

func subsets(size, k int) float64 { return float64(combin.Binomial(size, min(k, size/2))) }

// enumerate returns the posterior probability of every model on two views, integrating λ on a grid.
func enumerate(s *Sampler, points int, evidence func(features [][]float64, precision float64) float64) []float64 {
	prior, posterior := s.chains[0].prior, make([]float64, 1<<len(s.Features))
	const low = 0.01 // the posterior has nothing below it
	for mask := range posterior {
		var features [][]float64
		var counts viewCounts
		for j, f := range s.Features {
			if mask>>j&1 == 1 {
				features = append(features, s.Column(j))
				counts[f.View]++
			}
		}
		k := bits.OnesCount(uint(mask))
		alike, byView := 1/subsets(len(s.Features), k), 1/float64(k+1)/subsets(s.viewSizes[0], counts[0])/subsets(s.viewSizes[1], counts[1])
		chance := 0.5 * (alike + byView) / 2
		if k > 0 {
			chance *= 0.25 * math.Pow(0.75, float64(k-1))
		}
		terms := make([]float64, points)
		for g := range terms {
			precision := low * math.Pow(prior.high/low, (float64(g)+0.5)/float64(points))
			density := math.Exp(-1 / (2 * precision))
			if s.quadratic() {
				density = precision / (precision + 1)
			}
			terms[g] = evidence(features, precision) + math.Log(chance*density)
		}
		posterior[mask] = floats.LogSumExp(terms)
	}
	total := floats.LogSumExp(posterior)
	for mask := range posterior {
		posterior[mask] = math.Exp(posterior[mask] - total)
	}
	return posterior
}

// compare checks the probability of every set of features: that a model holds any of them.
func compare(t *testing.T, sampled, exact []float64, tolerance float64) {
	t.Helper()
	worst := 0.0
	for set := range exact {
		difference := 0.0
		for model := range exact {
			if model&set != 0 {
				difference += sampled[model] - exact[model]
			}
		}
		worst = max(worst, math.Abs(difference))
	}
	if t.Logf("the largest error is %.4f, and the likeliest model has %.2f", worst, floats.Max(exact)); !(worst <= tolerance) {
		t.Errorf("a set's probability is off by %.3f, want at most %g", worst, tolerance)
	}
	if floats.Max(exact) > 0.8 {
		t.Error("one model has nearly all the probability, so the test shows little")
	}
}

func TestLinearDrawsMatchTheEnumeratedPosterior(t *testing.T) {
	study := trial.Design{Family: engine.Linear, Samples: 50, Features: []int{6, 3}, Block: 3, Rho: 0.85,
		Effects: []float64{0.7, 0.4}, Covariate: true, Weighted: true}.Draw(3)
	for _, poolSize := range []int{100, 4} {
		t.Run(fmt.Sprint("pools of ", poolSize), func(t *testing.T) {
			s, sampled := sample(t, study, 150, poolSize)
			if pooled := s.chances != nil; pooled != (poolSize < len(s.Features)) {
				t.Fatalf("pools in use: %v", pooled)
			}
			// The closed form, from the data as given, with flat priors on the intercept, the covariate and log σ.
			w, y := s.evidence.weights, study.Data.Outcome.Y
			exact := enumerate(s, 30, func(features [][]float64, precision float64) float64 {
				all := append([][]float64{floats.Span(make([]float64, s.n), 1, 1), study.Data.Covariates.Column(0)}, features...)
				gram, products := mat.NewSymDense(len(all), nil), mat.NewVecDense(len(all), nil)
				weighted := make([]float64, s.n)
				for a, x := range all {
					products.SetVec(a, floats.Dot(floats.MulTo(weighted, w, x), y))
					for b := range a + 1 {
						gram.SetSym(a, b, floats.Dot(weighted, all[b]))
					}
					if a >= 2 {
						gram.SetSym(a, a, gram.At(a, a)+precision)
					}
				}
				var factor mat.Cholesky
				var effects mat.VecDense
				if !factor.Factorize(gram) || factor.SolveVecTo(&effects, products) != nil {
					t.Fatal("singular")
				}
				squares := floats.Dot(floats.MulTo(weighted, w, y), y) - mat.Dot(&effects, products)
				freedom := floats.Sum(w) * float64(s.n-2) / float64(s.n)
				return (float64(len(features))*math.Log(precision) - factor.LogDet() - freedom*math.Log(squares)) / 2
			})
			compare(t, sampled, exact, 0.02)
		})
	}
}

// The reference integrates each family's own likelihood by importance sampling, so this tests Laplace's approximation too.
func TestOtherFamiliesMatchTheIntegratedPosterior(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	for family, effect := range map[engine.Family]float64{engine.Logistic: 1.5, engine.Poisson: 0.3, engine.Cox: 0.8, engine.Multinomial: 1.4} {
		t.Run(string(family), func(t *testing.T) {
			study := trial.Design{Family: family, Samples: 60, Features: []int{2, 2}, Block: 2, Rho: 0.85, Effects: []float64{effect}, Covariate: true, Strata: 2}.Draw(2)
			s, sampled := sample(t, study, 30, 100)
			l, random := newLaplace(s.Problem, s.evidence.weights), rand.New(rand.NewPCG(1, 2))
			exact := enumerate(s, 16, func(features [][]float64, precision float64) float64 {
				size := (len(s.fixed) + len(features)) * s.dims()
				centre := mode{coefficients: make([]float64, size)}
				l.solve(&centre, columns{values: features}, precision)
				const draws, widening = 200, 1.1
				terms, point, step := make([]float64, draws), make([]float64, size), make([]float64, size)
				for d := range terms {
					// A normal draw around the mode, through the Hessian's factor, UᵀD⁻¹U.
					for k := range step {
						z := random.NormFloat64()
						step[k] = widening * z / math.Sqrt(l.hessian.inverse[k])
						terms[d] += z*z/2 + math.Log(widening*math.Sqrt(l.hessian.inverse[k]))
					}
					for k := size - 1; k >= 0; k-- {
						step[k] = (step[k] - floats.Dot(l.hessian.row(k)[1:], step[k+1:])) * l.hessian.inverse[k]
					}
					l.combine(l.trial, floats.AddTo(point, centre.coefficients, step))
					terms[d] -= l.objective(point, l.trial)
				}
				return floats.LogSumExp(terms) + float64(len(features)*s.dims())*math.Log(precision)/2
			})
			compare(t, sampled, exact, 0.035)
		})
	}
}

func TestBlocksByClassGiveTheWholeHessiansEvidence(t *testing.T) {
	for _, classes := range []int{5, 12} {
		study := trial.Design{Family: engine.Multinomial, Classes: classes, Samples: 400, Features: []int{6}, Block: 3, Rho: 0.7,
			Effects: []float64{2, 1.5, 1}, Covariate: true, Weighted: true}.Draw(1)
		p := problemOf(t, study)
		// What each further feature gains.
		gains := func(wholeUpTo int) (gains []float64) {
			p.wholeUpTo = wholeUpTo
			before := 0.0
			for k := range len(p.Features) + 1 {
				m := mode{coefficients: make([]float64, (len(p.fixed)+k)*p.dims())}
				newLaplace(p, p.weights).solve(&m, columns{values: p.kept[:k]}, 2)
				gains, before = append(gains, m.evidence-before), m.evidence
			}
			return gains[1:]
		}
		got, want := gains(0), gains(classes)
		if t.Logf("%d classes: %.2f, and by the whole Hessian %.2f", classes, got, want); !(floats.Distance(got, want, math.Inf(1)) < 0.5) {
			t.Error("a feature's log Bayes factor is off by over 0.5")
		}
	}
}

func TestAModelWithinReachIsNotGivenUp(t *testing.T) {
	for _, family := range []engine.Family{engine.Logistic, engine.Poisson, engine.Cox, engine.Multinomial} {
		p := problemOf(t, trial.Design{Family: family, Samples: 100, Features: []int{6}, Block: 3, Rho: 0.7, Effects: []float64{2, 1.5, 1}}.Draw(1))
		l := newLaplace(p, p.weights)
		whole := mode{coefficients: make([]float64, (len(p.fixed)+len(p.kept))*p.dims())}
		l.solve(&whole, columns{values: p.kept}, 1)
		// Each feature leaves in turn, from the others' effects as they were.
		for j := range p.kept {
			evidence := func(bar float64) float64 {
				at := (len(p.fixed) + j) * p.dims()
				m := mode{coefficients: slices.Delete(slices.Clone(whole.coefficients), at, at+p.dims())}
				l.solveAbove(&m, columns{values: slices.Delete(slices.Clone(p.kept), j, j+1)}, 1, bar)
				return m.evidence
			}
			want := evidence(math.Inf(-1))
			if got := evidence(want - 0.1); got != want {
				t.Errorf("%v without feature %d: gave up at %g, short of %g", family, j, got, want)
			}
		}
	}
}

func TestSinglePrecisionGivesTheSameEvidence(t *testing.T) {
	for _, family := range []engine.Family{engine.Logistic, engine.Poisson, engine.Cox, engine.Multinomial} {
		p := problemOf(t, trial.Design{Family: family, Samples: 1000, Features: []int{12}, Block: 6, Rho: 0.999, Effects: []float64{1, 0.5}, Covariate: true}.Draw(1))
		if p.singles == nil {
			t.Skip("this processor gains nothing by it")
		}
		evidence := func(inSingles bool) float64 {
			m := mode{coefficients: make([]float64, (len(p.fixed)+len(p.kept))*p.dims())}
			weakest := newPrecisionPrior(p, evidence{weights: p.weights}, make([]float64, p.n*p.dims())).information / singleReach
			newLaplace(p, p.weights).solve(&m, columns{p.kept, p.singles, inSingles}, weakest)
			return m.evidence
		}
		if got, want := evidence(true), evidence(false); !(math.Abs(got-want) < 0.01) {
			t.Errorf("%v: the evidence of near copies is %v, and in double precision %v", family, got, want)
		}
	}
}
