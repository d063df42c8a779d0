package baseline

import (
	"context"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// cacheValues bounds the scaled columns kept, unless an iteration needs more.
const cacheValues = 8 << 20

// columns is A = [X Z covariates 1] on the training rows, scaled. The columns
// after the features are free: always fitted, unpenalised and outside s.
type columns struct {
	outcome engine.Outcome
	loss    meanLoss
	weights []float64 // they sum to 1

	views      [2]*engine.Scaled
	covariates *engine.Scaled // nil for none
	first      [3]int         // the index of X's, Z's and the free columns' first
	free       []int
	intercept  bool
	pinned     []int
	excluded   []int

	cache    map[int][]float64
	capacity int
}

func newColumns(ctx context.Context, d *engine.Design, s engine.Settings) (*columns, error) {
	data, rows := d.Data(), d.Rows()
	a := &columns{
		outcome:   data.Outcome.Subset(rows),
		intercept: !s.NoIntercept,
		cache:     map[int][]float64{},
		capacity:  max(cacheValues/len(rows), 4*(s.Size[engine.X]+s.Size[engine.Z])),
	}
	a.loss, a.weights = newMeanLoss(a.outcome, engine.Pick(data.Weights, rows))
	for _, v := range engine.EachView(2) {
		a.views[v] = d.Scaled(v, s.Scale)
		a.first[v+1] = a.first[v] + a.views[v].Cols()
		for _, j := range s.Pinned[v] {
			a.pinned = append(a.pinned, a.first[v]+j)
		}
		for _, j := range s.Excluded[v] {
			a.excluded = append(a.excluded, a.first[v]+j)
		}
	}
	for k := range data.Covariates.Cols() {
		a.free = append(a.free, a.features()+k)
	}
	if a.intercept {
		a.free = append(a.free, a.features()+len(a.free))
	}
	if data.Covariates.Cols() == 0 {
		return a, nil
	}
	var err error
	a.covariates, err = scaleCovariates(ctx, d, s.Scale)
	return a, err
}

// scaleCovariates treats the covariates as a view, on the design's rows.
func scaleCovariates(ctx context.Context, d *engine.Design, scale engine.Scale) (*engine.Scaled, error) {
	data := *d.Data()
	data.Views, data.Covariates = [2]*engine.Matrix{data.Covariates, data.Covariates}, nil
	all, err := engine.NewDesign(ctx, &data)
	if err != nil {
		return nil, err
	}
	training, err := all.Subsets(ctx, [][]int{d.Rows()})
	if err != nil {
		return nil, err
	}
	return training[0].Scaled(engine.X, scale), nil
}

func (a *columns) rows() int     { return len(a.weights) }
func (a *columns) features() int { return a.first[2] }
func (a *columns) count() int    { return a.features() + len(a.free) }

// locate finds column j in its matrix, which is nil for the intercept.
func (a *columns) locate(j int) (*engine.Scaled, int) {
	for _, v := range engine.EachView(2) {
		if j < a.first[v+1] {
			return a.views[v], j - a.first[v]
		}
	}
	if a.intercept && j == a.count()-1 {
		return nil, 0
	}
	return a.covariates, j - a.features()
}

// column returns column j, which the caller must not change.
func (a *columns) column(j int) []float64 {
	if column, ok := a.cache[j]; ok {
		return column
	}
	if len(a.cache) >= a.capacity {
		clear(a.cache)
	}
	column := vec.Ones(a.rows())
	if matrix, k := a.locate(j); matrix != nil {
		matrix.Column(column, k)
	}
	a.cache[j] = column
	return column
}

func (a *columns) gather(indices []int) [][]float64 {
	block := make([][]float64, len(indices))
	for k, j := range indices {
		block[k] = a.column(j)
	}
	return block
}

// mulTrans stores Xᵀr[X] and Zᵀr[Z] in dst, in one pass. An excluded feature
// gets 0, as a constant one does, so that nothing draws it in.
func (a *columns) mulTrans(ctx context.Context, dst []float64, r [2][]float64) error {
	for _, v := range engine.EachView(2) {
		if err := a.views[v].MulTrans(ctx, dst[a.first[v]:a.first[v+1]], r[v]); err != nil {
			return err
		}
	}
	for _, j := range a.excluded {
		dst[j] = 0
	}
	return nil
}

// viewFit puts a predictor in the data's own units. The indices ascend, and
// hold the free columns and the features of at most one view.
func (a *columns) viewFit(indices []int, values []float64) engine.ViewFit {
	fit := engine.ViewFit{Next: -1}
	for k, j := range indices {
		matrix, column := a.locate(j)
		if matrix == nil {
			fit.Intercept += values[k]
			continue
		}
		coefficient, constant := matrix.Coefficient(column, values[k])
		fit.Intercept += constant
		if j < a.features() {
			fit.Selected = append(fit.Selected, coefficient)
		} else {
			fit.Covariates = append(fit.Covariates, coefficient)
		}
	}
	return fit
}

// combine returns Σ values[k]·block[k], of n rows.
func combine(n int, block [][]float64, values []float64) []float64 {
	sum := make([]float64, n)
	for k, column := range block {
		kernel.Axpy(sum, values[k], column)
	}
	return sum
}
