// Package samples describes a study sample by sample: where each lies in each
// view, how well a model does on it, and what else goes with the outcome and the
// score. Every slice by sample has one entry for each row of the data, with NaN
// where the figure does not apply. With batches, the views are those that the
// design has corrected.
package samples

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// Components is the leading principal components of one standardised view.
// Up to sign they equal those of R's prcomp(x, scale. = TRUE) on the samples that
// have the view, with each gap filled by its feature's mean and constant features left out.
type Components struct {
	// Scores has each component by sample, and Shares its share of the variance.
	// There are fewer than were asked for if the view has fewer dimensions.
	Scores [][]float64
	Shares []float64
	// Used of the view's Features went into them: those with the largest SDs, if not all.
	Used, Features int
	// Distance is each sample's distance from the centre over those features, as a multiple of the median one.
	Distance []float64
	// Outliers lists the rows that are at least 1.5 times as far as that, and 4 robust SDs beyond it on a log scale.
	Outliers []int
}

// Reach says how many of a view's features go into its components.
type Reach bool

// The reaches.
const (
	AllFeatures Reach = true
	// MostVariable keeps as many features as take about the time of one fit, and at least 1,000.
	MostVariable Reach = false
)

const (
	fewestKept = 1000
	quickWork  = 4e8 // features × samples²
	// Up to this many samples, their n × n products are formed once.
	mostForGram = 1500
	// Beyond that, Z itself is kept if it has at most this many values.
	mostStored = 1 << 24
)

// ProjectViews returns the first count components of each view. It tells progress how far it is, in thousandths of a view.
func ProjectViews(ctx context.Context, design *engine.Design, count int, reach Reach, progress func(done, total int)) (views []*Components, err error) {
	const steps = 1000
	done, total := 0, steps*design.Data().NumViews()
	for _, v := range engine.EachView(design.Data().NumViews()) {
		progress(done, total)
		c, err := project(ctx, design, v, count, reach, func(share float64) {
			if reached := steps * (float64(v) + min(share, 1)); reached > float64(done) {
				done = int(reached)
				progress(done, total)
			}
		})
		if err != nil {
			return nil, err
		}
		views, done = append(views, c), steps*(len(views)+1)
	}
	return views, nil
}

func project(ctx context.Context, design *engine.Design, v engine.View, count int, reach Reach, progress func(share float64)) (*Components, error) {
	z := standardise(design, v, reach)
	n := len(z.rows)
	if err := z.measure(ctx); err != nil {
		return nil, err
	}
	multiply := z.multiply
	if z.gram != nil {
		multiply = func(_ context.Context, dst, x []float64) error {
			kernel.Gram(dst, n, [][]float64{x}, z.gram)
			return nil
		}
	}
	values, vectors, err := leadingEigen(ctx, n, count, multiply, progress)
	if err != nil {
		return nil, err
	}
	c := &Components{Used: len(z.columns), Features: z.m.Cols()}
	for k, u := range vectors {
		// A component rises with the mean feature, so that its sign survives a small change of samples.
		floats.Scale(math.Copysign(math.Sqrt(values[k]), kernel.Dot(u, z.sums)), u)
		c.Scores, c.Shares = append(c.Scores, scatter(u, z.rows, z.m.Rows())), append(c.Shares, values[k]/floats.Sum(z.squares))
	}
	usual := median(z.squares)
	for i, square := range z.squares {
		z.squares[i] = math.Sqrt(square / usual)
	}
	c.Distance = scatter(z.squares, z.rows, z.m.Rows())
	c.Outliers = outliers(c.Distance)
	return c, nil
}

// standardised is Z: some columns of a view on the rows that have it, each with mean 0 and SD 1.
type standardised struct {
	m             *engine.Matrix
	rows, columns []int
	mean, scale   []float64
	// measure fills in each row's sum and sum of squares, and for few rows ZZᵀ, or else for few values Z.
	sums, squares []float64
	gram, stored  [][]float64
}

func standardise(design *engine.Design, v engine.View, reach Reach) *standardised {
	data := design.Data()
	z := &standardised{m: data.View(v), columns: colset.Sequence(data.View(v).Cols())}
	z.rows = rowsWhere(data.Samples(), func(i int) bool { return data.Has(v, i) })
	n := float64(len(z.rows))
	if kept := max(int(quickWork/(n*n)), fewestKept); reach == MostVariable && kept < len(z.columns) {
		z.columns = largest(kept, len(z.columns), func(j int) float64 {
			_, sd := design.Moments(v, j)
			return sd
		})
	}
	z.mean, z.scale = make([]float64, len(z.columns)), make([]float64, len(z.columns))
	return z
}

// largest returns, in ascending order, the count indices below n with the largest sizes.
func largest(count, n int, size func(int) float64) []int {
	var kept []int
	trim := func() {
		slices.SortFunc(kept, func(a, b int) int { return cmp.Or(cmp.Compare(size(b), size(a)), a-b) })
		kept = kept[:min(count, len(kept))]
	}
	bar := math.Inf(-1)
	for j := range n {
		if size(j) > bar {
			if kept = append(kept, j); len(kept) == 3*count {
				trim()
				bar = size(kept[count-1])
			}
		}
	}
	trim()
	slices.Sort(kept)
	return kept
}

// column stores the kth column of Z in dst. With learn, it first finds the column's mean and scale.
func (z *standardised) column(dst []float64, k int, learn bool) {
	z.m.WithColumn(z.columns[k], func(column []float64) {
		for r, i := range z.rows {
			dst[r] = column[i]
		}
	})
	if learn {
		z.mean[k], z.scale[k] = meanAndScale(dst)
	}
	mean, scale := z.mean[k], z.scale[k]
	for r, x := range dst {
		if dst[r] = (x - mean) * scale; math.IsNaN(x) {
			dst[r] = 0
		}
	}
}

// meanAndScale returns the mean and 1/SD of values whose gaps hold their mean. Both are 0 if they are constant.
func meanAndScale(values []float64) (mean, scale float64) {
	first := slices.IndexFunc(values, isNumber)
	if first < 0 {
		return 0, 0
	}
	var sum, squares, count float64
	for _, x := range values {
		if gap := x - values[first]; isNumber(gap) { // the shift makes a constant exactly 0
			sum, squares, count = sum+gap, squares+gap*gap, count+1
		}
	}
	if squares -= sum * sum / count; squares <= 0 {
		return 0, 0
	}
	return values[first] + sum/count, math.Sqrt(float64(len(values)-1) / squares)
}

func (z *standardised) measure(ctx context.Context) error {
	const blockColumns, stripe = 256, 24
	n := len(z.rows)
	z.sums, z.squares = make([]float64, n), make([]float64, n)
	if n > mostForGram {
		column := make([]float64, n)
		for k := 0; k < len(z.columns) && !parallel.Stopped(ctx); k++ {
			z.column(column, k, true)
			if z.tally(column); n*len(z.columns) <= mostStored {
				z.stored = append(z.stored, slices.Clone(column))
			}
		}
		return ctx.Err()
	}
	z.gram = vec.Blocks(n, n)
	columns, rows := vec.Blocks(blockColumns, n), vec.Blocks(n, blockColumns)
	products := make([]float64, n*n)
	for lo := 0; lo < len(z.columns); lo += blockColumns {
		width := min(blockColumns, len(z.columns)-lo)
		parallel.Each(width, 8*n, func(k int) { z.column(columns[k], lo+k, true) })
		for _, column := range columns[:width] {
			z.tally(column)
		}
		for i := range rows {
			rows[i] = rows[i][:width]
			for k := range width {
				rows[i][k] = columns[k][i]
			}
		}
		err := parallel.For(ctx, (n+stripe-1)/stripe, stripe*n*width/2, func(from, to int) {
			for s := from; s < to; s++ {
				top, bottom := s*stripe, min((s+1)*stripe, n)
				kernel.Gram(products[top*n:], n, rows[top:bottom], rows[:bottom])
				for i := top; i < bottom; i++ {
					kernel.Axpy(z.gram[i][:i+1], 1, products[i*n:][:i+1])
				}
			}
		})
		if err != nil {
			return err
		}
	}
	for i, row := range z.gram {
		for j := range i {
			z.gram[j][i] = row[j]
		}
	}
	return nil
}

func (z *standardised) tally(column []float64) {
	kernel.Axpy(z.sums, 1, column)
	kernel.AddProduct(z.squares, 1, 1, column, column)
}

// multiply stores ZZᵀx in dst, in one pass over the columns.
func (z *standardised) multiply(ctx context.Context, dst, x []float64) error {
	const parts = 8 // fixed, so that the number of cores changes nothing
	n, p := len(x), len(z.columns)
	sums := vec.Blocks(parts, n)
	err := parallel.For(ctx, parts, 4*n*p/parts, func(from, to int) {
		column := make([]float64, n)
		for part := from; part < to; part++ {
			for k := part * p / parts; k < (part+1)*p/parts; k++ {
				if z.stored != nil {
					column = z.stored[k]
				} else {
					z.column(column, k, false)
				}
				kernel.Axpy(sums[part], kernel.Dot(column, x), column)
			}
		}
	})
	clear(dst)
	for _, sum := range sums {
		kernel.Axpy(dst, 1, sum)
	}
	return err
}

func outliers(distances []float64) []int {
	const leastRatio, sds, madToSD = 1.5, 4, 1.4826
	gaps := make([]float64, len(distances))
	for i, d := range distances {
		gaps[i] = math.Abs(math.Log(d))
	}
	spread := madToSD * median(gaps)
	if spread < 1e-9 { // most samples are the same, as with rare mutations, so any other would look far
		return nil
	}
	bar := max(leastRatio, math.Exp(sds*spread))
	return rowsWhere(len(distances), func(i int) bool { return distances[i] > bar })
}

// Missing returns each sample's share of missing values over all the views. A view that it lacks is all missing.
func Missing(ctx context.Context, data *engine.Data) ([]float64, error) {
	shares, features := make([]float64, data.Samples()), 0
	for _, v := range engine.EachView(data.NumViews()) {
		m := data.View(v)
		features += m.Cols()
		for j := range m.Cols() {
			if j%256 == 0 && parallel.Stopped(ctx) {
				return nil, ctx.Err()
			}
			m.WithColumn(j, func(column []float64) {
				if isNumber(kernel.Dot(column, column)) {
					return
				}
				for i, x := range column {
					if math.IsNaN(x) {
						shares[i]++
					}
				}
			})
		}
	}
	floats.Scale(1/float64(features), shares)
	return shares, nil
}
