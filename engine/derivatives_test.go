package engine

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gpna/gpna/engine/internal/colset"
)

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	for _, family := range AllFamilies() {
		for k, scale := range []Scale{ScaleStandard, ScaleMinMax, ScaleNone, ScaleStandard, ScaleNone, ScaleStandard, ScaleStandard} {
			t.Run(fmt.Sprint(family, "/", k), func(t *testing.T) {
				study := recipe{family: family, n: 41, p: 9, truth: 2, rho: 0.5, covariates: 1, weighted: true, missingShare: 0.05}
				data, s := study.data(), Settings{Size: [2]int{3, 2}, Agreement: Fixed(0.3), Ridge: Fixed(0.2), Scale: scale}
				if k >= 3 {
					data = threeViews(study, k > 3)
					s.Joint, s.Agreement = []float64{0.4, 0.4, 1, 0}[k-3], Fixed([]float64{0.3, 0.3, 0, 0}[k-3])
				}
				for i := 0; family == Cox && k == 4 && i < study.n; i++ {
					data.Outcome.Baseline = append(data.Outcome.Baseline, i%3)
				}
				p := newProblem(t.Context(), must(NewDesign(t.Context(), data)), &workspace{}, must(s.Resolve(data)), nil)
				on := p.supportOf([][]int{{0, 4, 7}, {1, 8}, {3}}[:data.NumViews()])
				m, random := on.size(), rand.New(rand.NewPCG(1, 2))
				theta := make([]float64, m)
				for k := range theta {
					theta[k] = 0.4 * random.NormFloat64()
				}
				gradient := fd.Gradient(nil, func(x []float64) float64 { return p.evaluate(on, x).objective }, theta, &fd.Settings{Formula: fd.Central})
				hessian := mat.NewDense(m, m, nil)
				fd.Jacobian(hessian, func(dst, x []float64) { copy(dst, p.differentiate(p.evaluate(on, x)).gradient) }, theta, &fd.JacobianSettings{Formula: fd.Central})

				pt := p.differentiate(p.evaluate(on, theta))
				rows, product := make([]float64, m*m), make([]float64, m)
				p.hessianRows(rows, on, colset.Sequence(m), false)
				lower := p.hessianLower(on)
				for k, entry := range p.termCurvatures(on) {
					i := k / p.width
					wantClose(t, "a term's block", entry, hessian.At(i, i-i%p.width+k%p.width), 1e-7)
				}
				if err := p.hessianTimes(on, 0)(product, theta); err != nil {
					t.Fatal(err)
				}
				for i := range m {
					wantClose(t, "gradient", pt.gradient[i], gradient[i], 1e-7)
					wantClose(t, "H·θ", product[i], mat.Dot(hessian.RowView(i), mat.NewVecDense(m, theta)), 1e-7)
					for j := range m {
						wantClose(t, "Hessian", rows[i*m+j], hessian.At(i, j), 1e-7)
						wantClose(t, "lower triangle", lower[max(i, j)*m+min(i, j)], hessian.At(i, j), 1e-7)
					}
				}
			})
		}
	}
}

func TestLossesSurviveExtremeScores(t *testing.T) {
	eta := []float64{1e5, -1e5, 800, -800}
	cases := []struct {
		outcome Outcome
		want    float64
	}{
		{Outcome{Family: Logistic, Y: []float64{1, 0, 0, 1}}, 1600},
		{Outcome{Family: Cox, Y: []float64{1, 4, 3, 2}, Event: []bool{true, true, true, true}}, 1600},
	}
	for _, c := range cases {
		loss, gradient, image := NewLoss(c.outcome, nil), make([]float64, 4), make([]float64, 4)
		wantClose(t, string(c.outcome.Family), loss.Value(eta), c.want, 1e-12)
		loss.Gradient(gradient, eta)
		loss.Hessian(image, eta)
		if slices.ContainsFunc(append(gradient, image...), func(x float64) bool { return !(math.Abs(x) <= 1) }) {
			t.Errorf("%s: gradient %v and Hessian product %v", c.outcome.Family, gradient, image)
		}
	}
}

func TestLipschitzIsTheLargestEigenvalue(t *testing.T) {
	const n, features, a, b, c, ridge = 30, 12, 0.3, 0.9, 0.4, 0.05
	s := Settings{Weight: [2]Param{Fixed(a), Fixed(b)}, Agreement: Fixed(c), Ridge: Fixed(ridge), Scale: ScaleMinMax}
	for family, bound := range map[Family]float64{Linear: 1, Logistic: 0.25, Poisson: 0, Cox: 0} {
		d := must(NewDesign(t.Context(), recipe{family: family, n: n, p: features, truth: 2, rho: 0.6}.data()))
		got := must(NewFitter(d).Lipschitz(t.Context(), s))
		if bound == 0 {
			wantClose(t, string(family), got, math.Inf(1), 0)
			continue
		}
		both := mat.NewDense(2*features, n, nil)
		for j := range 2 * features {
			d.Scaled(View(j/features), s.Scale).Column(both.RawRowView(j), j%features)
		}
		var hessian mat.SymDense
		hessian.SymOuterK(1.0/n, both)
		factors := [3]float64{a*bound + c, -c, b*bound + c}
		for i := range 2 * features {
			for j := range i + 1 {
				hessian.SetSym(i, j, hessian.At(i, j)*factors[i/features+j/features])
			}
		}
		var eigen mat.EigenSym
		eigen.Factorize(&hessian, false)
		wantClose(t, string(family), got, slices.Max(eigen.Values(nil))+ridge, 1e-5)
	}
}

// largePoint returns a point whose terms are too many for a core's own cache.
func largePoint(t *testing.T, family Family) (*problem, *point) {
	const size = 110
	data := recipe{family: family, n: 603, p: size, truth: 5, rho: 0.5, covariates: 1, weighted: true}.data()
	s := must(Settings{Size: [2]int{size, size}, Ridge: Fixed(0.05)}.Resolve(data))
	p := newProblem(t.Context(), must(NewDesign(t.Context(), data)), &workspace{}, s, nil)
	on := p.supportOf([][]int{colset.Sequence(size), colset.Sequence(size)})
	return p, p.differentiate(p.evaluate(on, make([]float64, on.size())))
}

func TestRoughProductsAreAsAccurateAsAsked(t *testing.T) {
	for _, family := range AllFamilies() {
		p, pt := largePoint(t, family)
		exact, rough := make([]float64, pt.size()), make([]float64, pt.size())
		if err := errors.Join(p.hessianTimes(pt.support, 0)(exact, pt.gradient), p.hessianTimes(pt.support, singleAccuracy)(rough, pt.gradient)); err != nil {
			t.Fatal(err)
		}
		if share := floats.Distance(exact, rough, 2) / floats.Norm(exact, 2); !(share > 0 && share < singleAccuracy/100) {
			t.Errorf("%s: single precision is out by a share of %g", family, share)
		}
	}
}

func TestAClassWithNoChanceCostsTheOthersNothing(t *testing.T) {
	loss, never := NewLoss(Outcome{Family: Multinomial, Classes: 3, Y: []float64{0, 1}}, nil), math.Inf(-1)
	wantClose(t, "the loss", loss.Value([]float64{0, never, 0, 0, never, 0}), 2*math.Ln2, 1e-15)
}
