package validate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/internal/regress"
)

// BatchPredictsOutcome is raised when the batches differ in their outcomes.
type BatchPredictsOutcome struct {
	Share float64 // of the outcome's variance that lies between batches, beyond chance
	P     float64
}

func (c BatchPredictsOutcome) String() string {
	return fmt.Sprintf("the batch predicts the outcome (%.0f%% of its variance, p = %.1g), so correcting the batches removes some real differences too; "+
		"to give each batch a level of its own, name its column with --adjust as well (for survival, --strata)", 100*c.Share, max(c.P, 1e-16))
}

// SharedBatches is raised when every held-out sample is of a batch that was trained on.
// Its remedy is a Scheme whose folds are the batches.
type SharedBatches struct{ Batches int }

func (c SharedBatches) String() string {
	return fmt.Sprintf("the held-out samples come from the %d batches that were trained on, so a new batch may do worse; "+
		"to leave one batch out at a time, name its column with --fold-column as well", c.Batches)
}

// smallBatches is raised when batches are too small to tell their means from their samples.
type smallBatches struct{ count, of int }

// leastBatch is the size below which centring a batch removes over a fifth of its samples' variance.
const leastBatch = 5

func (c smallBatches) String() string {
	return fmt.Sprintf("%d of the %d batches have fewer than %d samples, so correcting them removes much of their signal; merge them, or leave out --batch",
		c.count, c.of, leastBatch)
}

// batchCautions is empty for data with fewer than two batches.
func (f *Folds) batchCautions() (cautions caution.List) {
	data := f.design.Data()
	if data.Batch == nil {
		return nil
	}
	sizes, small := map[int]int{}, 0
	for _, i := range f.design.Rows() {
		sizes[data.Batch[i]]++
	}
	if len(sizes) < 2 {
		return nil
	}
	for _, size := range sizes {
		if size < leastBatch {
			small++
		}
	}
	if small > 0 {
		cautions = append(cautions, smallBatches{small, len(sizes)})
	}
	const level, leastShare = 0.01, 0.01
	if c := betweenBatches(data, f.design.Rows()); c.P < level && c.Share > leastShare && !adjustsForBatches(data, f.design.Rows()) {
		cautions = append(cautions, c)
	}
	if !slices.ContainsFunc(f.Splits, func(s Split) bool { return s.testsNewBatch(data.Batch) }) {
		cautions = append(cautions, SharedBatches{len(sizes)})
	}
	return cautions
}

func (s Split) testsNewBatch(batch []int) bool {
	trained := map[int]bool{}
	for _, i := range s.Train {
		trained[batch[i]] = true
	}
	return !slices.ContainsFunc(s.Test, func(i int) bool { return trained[batch[i]] })
}

// betweenBatches is the score test of batch: with residuals of variance 1, Σ n_b·mean_b² over
// the batches and the residuals' columns is χ², on (batches − 1)·columns degrees of freedom.
func betweenBatches(data *engine.Data, rows []int) BatchPredictsOutcome {
	var statistic, freedom, total float64
	for _, residuals := range regress.Residuals(data, rows) {
		sums, counts := make([]float64, slices.Max(data.Batch)+1), make([]float64, slices.Max(data.Batch)+1)
		for i, r := range residuals {
			if !math.IsNaN(r) {
				sums[data.Batch[i]] += r
				counts[data.Batch[i]]++
			}
		}
		freedom--
		for b, n := range counts {
			if n > 0 {
				statistic, freedom, total = statistic+sums[b]*sums[b]/n, freedom+1, total+n
			}
		}
	}
	if freedom < 1 {
		return BatchPredictsOutcome{P: 1}
	}
	return BatchPredictsOutcome{Share: (statistic - freedom) / (total - freedom), P: distuv.ChiSquared{K: freedom}.Survival(statistic)}
}

// adjustsForBatches reports whether as many covariates are constant within every batch as it takes to tell the batches apart.
func adjustsForBatches(data *engine.Data, rows []int) bool {
	first, constant := map[int]int{}, 0
	for _, i := range slices.Backward(rows) {
		first[data.Batch[i]] = i
	}
	for j := range data.Covariates.Cols() {
		column := data.Covariates.Column(j)
		if !slices.ContainsFunc(rows, func(i int) bool { return column[i] != column[first[data.Batch[i]]] }) {
			constant++
		}
	}
	return constant >= len(first)-1
}
