package engine

import (
	"cmp"
	"math"
	"reflect"
	"testing"

	"github.com/gpna/gpna/engine/internal/colset"
)

// wholeNumbers returns the same data with X as floats, and as bytes. Its columns
// are genotypes, far from 0, at the ends of the range, constant, or mostly missing.
func wholeNumbers(family Family) (floats, bytes *Data) {
	data := recipe{family: family, n: 70, p: 2100, truth: 3, weighted: true, missingShare: 0.03}.data()
	data.Weights[5] = 0
	var packed [][]int8
	floats = edited(data, X, func(columns [][]float64) {
		for j, column := range columns {
			packed = append(packed, make([]int8, len(column)))
			for i, x := range column {
				x = min(max(math.Round(x), -1), 1)
				column[i] = [...]float64{x + 1, x + 120, 127 * x, 2, x}[j%5]
				if j%5 == 4 && i%3 > 0 {
					column[i] = math.NaN()
				}
				if packed[j][i] = int8(column[i]); math.IsNaN(column[i]) {
					packed[j][i] = MissingByte
				}
			}
		}
	})
	bytes = new(*floats)
	bytes.Views[X] = must(NewByteMatrix(70, packed))
	return floats, bytes
}

func TestBytesGiveTheSameFitsAndSureBounds(t *testing.T) {
	floats, bytes := wholeNumbers(Logistic)
	designs := func(data *Data) []*Design {
		whole := must(NewDesign(t.Context(), data))
		return append(must(whole.Subsets(t.Context(), [][]int{append(colset.Sequence(70)[25:], 30, 30)})), whole)
	}
	plain := designs(floats)
	for k, d := range designs(bytes) {
		for _, scale := range []Scale{ScaleStandard, ScaleMinMax, ScaleNone} {
			s := Settings{Scale: scale}.WithSize(X, 4).WithSize(Z, 2)
			got, want := must(NewFitter(d).Fit(t.Context(), s, Options{})), must(NewFitter(plain[k]).Fit(t.Context(), s, Options{}))
			if got.Objective != want.Objective || !reflect.DeepEqual(got.Predictors(), want.Predictors()) || !reflect.DeepEqual(got.ViewScores(bytes), want.ViewScores(floats)) {
				t.Errorf("%s: bytes gave %+v, and floats %+v", scale, got.View(X), want.View(X))
			}
			view, r := d.Scaled(X, scale), make([]float64, len(d.rows))
			for i := range r {
				r[i] = math.Sin(float64(i * i))
			}
			exact, bounds := make([]float64, view.Cols()), make([]float64, view.Cols())
			if err := cmp.Or(view.MulTrans(t.Context(), exact, r), d.sketches[X].bound(t.Context(), bounds, view, d.scatter(r))); err != nil {
				t.Fatal(err)
			}
			for j, bound := range bounds {
				if excess := bound - math.Abs(exact[j]); !(excess >= 0) || j%5 == 0 && excess > 0.02 {
					t.Fatalf("%s: column %d has gradient %g and the bound %g", scale, j, exact[j], bound)
				}
			}
		}
	}
	for j := range 5 {
		for i, want := range floats.View(X).Column(j) {
			if at, copied := bytes.View(X).At(i, j), bytes.View(X).Column(j)[i]; cmp.Compare(at, want) != 0 || cmp.Compare(copied, want) != 0 {
				t.Errorf("row %d of column %d is %v or %v, not %v", i, j, at, copied, want)
			}
		}
	}
}
