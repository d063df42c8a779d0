package engine

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/gpna/gpna/engine/internal/colset"
)

func TestLargestAgreesWithAStableSort(t *testing.T) {
	if got := Largest([]float64{2, 4, 3, -3, 1}, 2); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("the paper's tie keeps %v", got)
	}
	rapid.Check(t, func(t *rapid.T) {
		tied := rapid.SampledFrom([]float64{0, 1, -1, 2.5, -7, 7, math.Inf(-1), math.NaN()})
		value := rapid.SampledFrom([]*rapid.Generator[float64]{tied, rapid.OneOf(tied, rapid.Float64Range(-9, 9))}).Draw(t, "kind")
		least := rapid.SampledFrom([]int{0, 150}).Draw(t, "least") // long enough for the leaders to be cut back
		values := rapid.SliceOfN(value, least, -1).Draw(t, "values")
		order := colset.Sequence(len(values))
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(math.Abs(values[j]), math.Abs(values[i])) })
		for s := range len(values) + 2 {
			if got, want := Largest(values, s), colset.Of(order[:min(s, len(order))]); !slices.Equal(got, want) {
				t.Fatalf("s = %d keeps %v, want %v", s, got, want)
			}
		}
	})
}

// awkward has outliers, gaps, huge means, constants and copies: all that could fool a sketch.
func awkward(family Family) *Data {
	data := recipe{family: family, n: 70, p: 2100, truth: 3, weighted: true, missingShare: 0.03}.data()
	data.Weights[5] = 0
	return edited(data, X, func(columns [][]float64) {
		for j, column := range columns {
			switch j % 7 {
			case 1:
				column[j%70] = 1e6
			case 2:
				for i := range column {
					column[i] += 1e9
				}
			case 3:
				copy(column, columns[0])
			case 4:
				clear(column[j%30:])
			}
		}
	})
}

func TestSketchFindsTheSameColumnsAsAnExactPass(t *testing.T) {
	for _, family := range []Family{Linear, Poisson} {
		whole := must(NewDesign(t.Context(), awkward(family)))
		if whole.sketches[X] == nil {
			t.Fatal("the view is too small to be sketched")
		}
		resample := append(colset.Sequence(70)[25:], 30, 30, 31)
		for _, d := range append(must(whole.Subsets(t.Context(), [][]int{resample})), whole) {
			for _, scale := range []Scale{ScaleStandard, ScaleMinMax, ScaleNone} {
				s := must(Settings{Scale: scale, NoIntercept: scale != ScaleStandard, Excluded: [2][]int{{3}}}.Resolve(d.data))
				p := newProblem(t.Context(), d, &workspace{}, s, nil)
				on := p.supportOf([][]int{{0, 1}, {2}})
				pt := p.differentiate(p.evaluate(on, slices.Repeat([]float64{0.1}, on.size())))
				view, exact, bounds := p.views[X].Scaled, make([]float64, 2100), make([]float64, 2100)
				if err := cmp.Or(view.MulTrans(t.Context(), exact, pt.residual[X]), d.sketches[X].bound(t.Context(), bounds, view, d.scatter(pt.residual[X]))); err != nil {
					t.Fatal(err)
				}
				for j, bound := range bounds {
					if !(math.Abs(exact[j]) <= bound) {
						t.Fatalf("%s: column %d has gradient %g above its bound %g", scale, j, exact[j], bound)
					}
				}
				for _, count := range []int{1, 40, 250} {
					if got, want := p.steepest(pt, 0, view, count), p.largestOutside(pt, 0, slices.Clone(exact), count); !slices.Equal(got, want) {
						t.Fatalf("%s: the %d steepest are %v, want %v", scale, count, got, want)
					}
				}
			}
		}
	}
}

func TestScalingsUseTheTrainingRowsWithGapsFilled(t *testing.T) {
	view := must(NewMatrix(5, [][]float64{{1, math.NaN(), 3, 8, 1000}, {2, 2, math.NaN(), 2, 5}}))
	data := &Data{Views: [2]*Matrix{view, view}, Outcome: Outcome{Family: Linear, Y: []float64{1, 2, 3, 4, 5}}}
	fold := must(must(NewDesign(t.Context(), data)).Subsets(t.Context(), [][]int{{0, 1, 2, 3}}))[0]
	sd := math.Sqrt(stat.PopVariance([]float64{1, 4, 3, 8}, nil))
	for scale, want := range map[Scale][]float64{
		ScaleStandard: {-3 / sd, 0, -1 / sd, 4 / sd},
		ScaleMinMax:   {-1, -1.0 / 7, -3.0 / 7, 1},
		ScaleNone:     {1, 4, 3, 8},
	} {
		got, products := make([]float64, 4), make([]float64, 2)
		fold.Scaled(X, scale).Column(got, 0)
		for i := range want {
			wantClose(t, string(scale), got[i], want[i], 1e-14)
		}
		if err := fold.Scaled(X, scale).MulTrans(t.Context(), products, []float64{1, 2, 0, -1}); err != nil {
			t.Fatal(err)
		}
		wantClose(t, "product", products[0], want[0]+2*want[1]-want[3], 1e-14)
		wantClose(t, "product with a column that is constant in the fold", products[1], 0, 0)
	}
}
