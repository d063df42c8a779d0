package samples

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/metrics"
)

// mostTerms is how many of a view's largest coefficients count towards influence.
const mostTerms = 100

// Influence is each sample's Cook's distance, averaged over the views in use:
//
//	r² h / (k φ (1 − h)²),
//
// for its Pearson residual r and leverage h among a view's k terms, under the
// ridge. It holds the selection as it is, and leaves out the pull of the other
// views. Survival and matched sets are taken as Poisson counts, and several classes one at a time.
func Influence(design *engine.Design, fit *engine.Fit) []float64 {
	data := design.Data()
	o, n := data.Outcome, data.Samples()
	total, parts := make([]float64, n), make([]float64, n)
	for v, score := range fit.ViewScores(data) {
		view := fit.View(engine.View(v))
		rows := slices.DeleteFunc(slices.Clone(design.Rows()), func(i int) bool { return !o.Known(i) || math.IsNaN(score[i]) })
		if len(view.Selected)+len(view.Covariates) == 0 || len(rows) == 0 {
			continue
		}
		means := metrics.Predictions(o, score)
		if !o.Family.HasIntercept() {
			means = expected(o, data.Weights, score)
		}
		for class := range o.Columns() {
			residuals, roots := pearson(data, rows, means[class*n:], class)
			h, terms := leverages(data, engine.View(v), view, fit.Settings.Ridge.Value, rows, roots)
			dispersion := 1.0
			if !o.Family.HasLogScale() {
				dispersion = kernel.Dot(residuals, residuals) / max(float64(len(rows))-floats.Sum(h), 1)
			}
			for k, i := range rows {
				left := max(1-h[k], 1/float64(len(rows)))
				total[i] += residuals[k] * residuals[k] * h[k] / (float64(terms) * dispersion * left * left)
				parts[i]++
			}
		}
	}
	floats.Div(total, parts)
	return total
}

// pearson returns the rows' residuals over their SDs, and the roots of their working weights.
func pearson(data *engine.Data, rows []int, means []float64, class int) (residuals, roots []float64) {
	o, meanWeight := data.Outcome, 0.0
	for _, i := range rows {
		meanWeight += weightOf(data.Weights, i) / float64(len(rows))
	}
	for _, i := range rows {
		y, variance, weight := observed(o, i), 1.0, weightOf(data.Weights, i)/meanWeight
		if o.Family.HasColumnPerClass() && int(o.Y[i]) != class {
			y = 0
		}
		if o.Family.HasClasses() {
			variance = means[i] * (1 - means[i])
		} else if o.Family.HasLogScale() {
			variance = means[i]
		}
		variance = max(variance, leastChance)
		residuals, roots = append(residuals, (y-means[i])*math.Sqrt(weight/variance)), append(roots, math.Sqrt(weight*variance))
	}
	return residuals, roots
}

// leverages is the diagonal of A(AᵀA + nλ)⁻¹Aᵀ, for the terms A with each row times its root. The
// ridge is a row of its own under each feature, so that the diagonal is that of an orthonormal basis.
func leverages(data *engine.Data, v engine.View, view engine.ViewFit, ridge float64, rows []int, roots []float64) (h []float64, terms int) {
	n := len(rows)
	features := slices.SortedStableFunc(slices.Values(view.Selected), func(a, b engine.Coefficient) int {
		return cmp.Compare(math.Abs(b.Value*b.SD), math.Abs(a.Value*a.SD))
	})
	features = features[:min(len(features), mostTerms)]
	term := func(m *engine.Matrix, c engine.Coefficient) []float64 {
		column := make([]float64, n+len(features))
		m.WithColumn(c.Column, func(x []float64) {
			for k, i := range rows {
				column[k] = roots[k] * (c.Limit(x[i]) - c.Mean)
			}
		})
		return column
	}
	columns := [][]float64{append(slices.Clone(roots), make([]float64, len(features))...)}
	for _, c := range view.Covariates {
		columns = append(columns, term(data.Covariates, c))
	}
	for k, c := range features {
		column := term(data.View(v), c)
		column[n+k] = math.Sqrt(float64(n)*ridge) * c.SD
		columns = append(columns, column)
	}
	h = make([]float64, n)
	basis := orthonormal(columns, n+len(features))
	for _, q := range basis {
		kernel.AddProduct(h, 1, 1, q[:n], q[:n])
	}
	return h, len(basis)
}

// orthonormal turns columns into a basis of their span, in place, over their first m entries.
func orthonormal(columns [][]float64, m int) (basis [][]float64) {
	const dependent = 1e-8
	for _, column := range columns {
		before := floats.Norm(column[:m], 2)
		removeParts(column, basis, m)
		if after := floats.Norm(column[:m], 2); after > dependent*before {
			floats.Scale(1/after, column)
			basis = append(basis, column)
		}
	}
	return basis
}

// Driver is one term's part in a sample's score.
type Driver struct {
	effects.Term
	// Value is the sample's own, which may be missing.
	Value float64
	// Part is what it adds to the score of a sample that is average in every term.
	Part float64
}

// Drivers returns the terms' parts in one column of a sample's score, the largest
// first. The parts sum to the score, less the average one, if the sample has every view.
func Drivers(data *engine.Data, terms []effects.Term, row, column int) (drivers []Driver) {
	for _, t := range terms {
		m := data.Covariates
		if t.Role != effects.Covariate {
			m = data.View(t.View)
		}
		d := Driver{Term: t, Value: m.At(row, t.Column)}
		if isNumber(d.Value) {
			d.Part = t.Slope[column] * (min(max(d.Value, t.Low), t.High) - t.Mean)
		}
		drivers = append(drivers, d)
	}
	slices.SortStableFunc(drivers, func(a, b Driver) int { return cmp.Compare(math.Abs(b.Part), math.Abs(a.Part)) })
	return drivers
}
