package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/spread"
)

// inBatches has three batches of 40, each with its own origin and scale. Its last feature is the batch's number.
func inBatches(t *testing.T, change func(columns [][]float64)) *Data {
	t.Helper()
	const n, p = 120, 30
	random := rand.New(rand.NewPCG(1, 2))
	columns, y, batch := make([][]float64, p), make([]float64, n), make([]int, n)
	for j := range columns {
		columns[j] = make([]float64, n)
		for i := range n {
			batch[i] = i / 40
			x := random.NormFloat64()
			if j == 0 {
				y[i] = x
			}
			columns[j][i] = x*math.Pow(5, float64(batch[i])) + float64(batch[i]*(j+1)*10)
			if j == p-1 {
				columns[j][i] = 0.1 * float64(batch[i]-1)
			}
		}
	}
	columns[1][3] = math.NaN()
	change(columns)
	m, err := NewMatrix(n, columns)
	if err != nil {
		t.Fatal(err)
	}
	data := NewData([]*Matrix{m}, Outcome{Family: Linear, Y: y})
	data.Batch = batch
	return data
}

func batchDesign(t *testing.T, data *Data, rows ...[]int) *Design {
	t.Helper()
	d, err := NewDesign(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	for _, some := range rows {
		subsets, err := d.Subsets(t.Context(), [][]int{some})
		if err != nil {
			t.Fatal(err)
		}
		d = subsets[0]
	}
	return d
}

func TestBatchesGetOneMeanAndSpread(t *testing.T) {
	data := inBatches(t, func([][]float64) {})
	for name, d := range map[string]*Design{"all": batchDesign(t, data), "one unseen": batchDesign(t, data, colset.Sequence(80))} {
		m := d.Data().View(X)
		for j := range m.Cols() - 1 {
			mean, sd := d.Moments(X, j)
			for _, rows := range data.groupByBatch(colset.Sequence(120)) {
				if own := spread.Of(m.Column(j), rows); math.Abs(own.Mean-mean) > 1e-9*sd || math.Abs(math.Log(own.SD/sd)) > 0.45 {
					t.Errorf("%s: feature %d has %+v in a batch, and mean %g and SD %g in training", name, j, own, mean, sd)
				}
			}
		}
		if _, sd := d.Moments(X, m.Cols()-1); sd != 0 {
			t.Errorf("%s: the batch's own number keeps an SD of %g", name, sd)
		}
		if !math.IsNaN(m.At(3, 1)) || m.At(50, 2) != m.Column(2)[50] {
			t.Errorf("%s: At gives %g and %g", name, m.At(3, 1), m.At(50, 2))
		}
	}
}

func TestBatchesAreLearnedFromTrainingRowsAlone(t *testing.T) {
	heldOut := func(i int) bool { return i%4 == 0 }
	outer := slices.DeleteFunc(colset.Sequence(120), heldOut)
	plain, spoilt := inBatches(t, func([][]float64) {}), inBatches(t, func(columns [][]float64) {
		for _, column := range columns {
			for i := 0; i < len(column); i += 4 {
				column[i] += 1000
			}
		}
	})
	slices.Reverse(spoilt.Outcome.Y)
	// The inner rows lack the last batch, which must then be measured on the outer training rows.
	for _, rows := range [][][]int{{outer}, {outer, outer[:60]}} {
		a, b := batchDesign(t, plain, rows...).Data().View(X), batchDesign(t, spoilt, rows...).Data().View(X)
		if !slices.Equal(Pick(a.Column(5), outer), Pick(b.Column(5), outer)) {
			t.Errorf("at depth %d, held-out values or the outcome changed the correction", len(rows))
		}
	}
}

func TestFitScoresWithItsOwnCorrection(t *testing.T) {
	data := inBatches(t, func([][]float64) {})
	whole, fold := batchDesign(t, data), batchDesign(t, data, colset.Sequence(100))
	fit, err := NewFitter(fold).Fit(t.Context(), Settings{}.WithView(X, ViewSettings{Size: 1}), Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := fit.View(X).Score(fold.Data().View(X), nil)
	for _, given := range []*Data{data, whole.Data()} {
		if !slices.Equal(fit.ViewScores(given)[X], want) {
			t.Error("the scores depend on whose data is given")
		}
	}
	if got := fit.View(X).Support(); !slices.Equal(got, []int{0}) {
		t.Errorf("selected %v, want the true feature", got)
	}
}

func TestBatchesDoNotHideAWildValue(t *testing.T) {
	for _, wild := range []float64{math.Inf(1), 1e200} {
		if _, err := NewDesign(t.Context(), inBatches(t, func(columns [][]float64) { columns[2][7] = wild })); err == nil {
			t.Errorf("%g was accepted", wild)
		}
	}
}
