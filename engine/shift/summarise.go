package shift

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/linsolve"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/regress"
	"github.com/gpna/gpna/engine/internal/spread"
	"github.com/gpna/gpna/engine/internal/vec"
)

const (
	// A view's summary has at most mostFeatures, and all together at most mostNumbers
	// (about 3 MB of JSON), unless the selected features alone need more.
	mostFeatures, mostNumbers = 2000, 100_000
	// Σ is taken from at most mostRows samples.
	mostRows = 1000
)

// Summarise describes the samples that a fit was trained on, after any correction for
// batches. It also returns the columns that each view's summary is of.
func Summarise(data *engine.Data, fit *engine.Fit) (*Reference, [][]int) {
	data = fit.Corrected(data)
	rows := slices.DeleteFunc(colset.Sequence(data.Samples()), func(i int) bool { return data.Weights != nil && data.Weights[i] == 0 })
	outcomes, batches := regress.Residuals(data, rows), 0
	if data.Batch != nil {
		batches = slices.Max(data.Batch) + 1
	}
	const ofMoments, ofDirection, ofBatch = 4, 2, 3 // numbers for each feature, with its name as one
	room := min(mostFeatures, mostNumbers/data.NumViews()/(ofMoments+ofDirection*len(outcomes)+ofBatch*batches))

	r, chosen := &Reference{}, make([][]int, data.NumViews())
	for _, v := range engine.EachView(data.NumViews()) {
		m, present := data.View(v), slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !data.Has(v, i) })
		chosen[v] = choose(fit.View(v).Support(), m.Cols(), room)
		view := View{Features: measure(m, chosen[v], present), Batches: batchesOf(m, chosen[v], batches)}
		view.Directions = directions(m, chosen[v], present, view.Features, outcomes)
		score := featureScore(fit.View(v), m)
		view.Score = measure(score, colset.Sequence(score.Cols()), present)
		r.Views = append(r.Views, view)
	}
	if count := data.Covariates.Cols(); count > 0 {
		r.Covariates = new(measure(data.Covariates, colset.Sequence(count), rows))
	}
	return r, chosen
}

// choose returns the selected columns, and then as many of the others as there is room for.
func choose(selected []int, columns, room int) []int {
	return slices.Concat(selected, evenly(colset.Difference(colset.Sequence(columns), selected), room-len(selected)))
}

// evenly returns at most count entries, from the whole length of a list.
func evenly(list []int, count int) []int {
	picked := make([]int, max(min(count, len(list)), 0))
	for k := range picked {
		picked[k] = list[k*len(list)/len(picked)]
	}
	return picked
}

func measure(m *engine.Matrix, columns, rows []int) Features {
	f := Features{max(len(rows), 1), make([]float64, len(columns)), make([]float64, len(columns)), make([]float64, len(columns))}
	parallel.Each(len(columns), 8*len(rows), func(k int) {
		m.WithColumn(columns[k], func(column []float64) {
			moments := spread.Of(column, rows)
			f.Mean[k], f.SD[k], f.Kurtosis[k] = moments.Mean, moments.SD, rounded(moments.Kurtosis)
		})
	})
	return f
}

// rounded shortens a number that has no units, to keep the file small.
func rounded(x float64) float64 { return math.Round(x*1e6) / 1e6 }

func batchesOf(m *engine.Matrix, columns []int, count int) (batches []Batch) {
	for batch := range count {
		b := Batch{make([]float64, len(columns)), make([]float64, len(columns)), make([]float64, len(columns))}
		for k, j := range columns {
			c := m.Correction(j, batch)
			b.From[k], b.Factor[k], b.To[k] = c.From, c.Factor, c.To
		}
		batches = append(batches, b)
	}
	return batches
}

// featureScore returns a view's score without its covariates, with a column for each of the score's.
func featureScore(view engine.ViewFit, features *engine.Matrix) *engine.Matrix {
	var columns [][]float64
	for _, predictor := range view.ByColumn() {
		columns = append(columns, engine.ViewFit{Selected: predictor.Selected}.Score(features, nil))
	}
	return matrixOf(features.Rows(), columns)
}

func matrixOf(rows int, columns [][]float64) *engine.Matrix {
	m, _ := engine.NewMatrix(rows, columns) // the columns are made with that length
	return m
}

// directions finds M and C⁻¹M. Conjugate gradients need only products with Σ = ZᵀZ/n.
func directions(m *engine.Matrix, columns, rows []int, f Features, outcomes [][]float64) []Direction {
	sampled := evenly(rows, mostRows)
	z, correlations := vec.Blocks(len(columns), len(sampled)), vec.Blocks(len(outcomes), len(columns))
	parallel.Each(len(columns), (1+len(outcomes))*len(rows), func(k int) {
		if f.SD[k] == 0 {
			return
		}
		m.WithColumn(columns[k], func(column []float64) {
			for at, i := range sampled {
				if !math.IsNaN(column[i]) {
					z[k][at] = (column[i] - f.Mean[k]) / f.SD[k]
				}
			}
			for d, outcome := range outcomes {
				correlations[d][k] = rounded(covariance(column, outcome, rows) / f.SD[k])
			}
		})
	})
	bySample := make([]float64, len(sampled))
	c := linsolve.System{Diagonal: vec.Ones(len(columns)), Multiply: func(dst, x []float64) error {
		clear(bySample)
		for k, column := range z {
			kernel.Axpy(bySample, x[k], column)
		}
		for k, column := range z {
			dst[k] = (kernel.Dot(column, bySample)/float64(max(len(sampled), 1)) + x[k]) / 2
		}
		return nil
	}}
	var found []Direction
	for _, correlation := range correlations {
		const tolerance, steps = 1e-7, 300 // any weights give a sound estimate, so a rough solve would do
		weight := slices.Clone(correlation)
		new(linsolve.CG).Solve(c, weight, tolerance*vec.Norm(correlation), steps)
		for k, w := range weight {
			weight[k] = rounded(w)
		}
		found = append(found, Direction{correlation, weight})
	}
	return found
}

// covariance is over those of the rows where both are known.
func covariance(x, y []float64, rows []int) float64 {
	var n, meanX, meanY, sum float64
	for _, i := range rows {
		if dx := x[i] - meanX; !math.IsNaN(dx + y[i]) {
			n++
			meanX, meanY = meanX+dx/n, meanY+(y[i]-meanY)/n
			sum += dx * (y[i] - meanY)
		}
	}
	return sum / max(n, 1)
}
