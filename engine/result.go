package engine

import (
	"math"
	"slices"
	"time"

	"github.com/gpna/gpna/engine/internal/colset"
	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/vec"
)

// snapshot returns the current point as a Fit, without a certificate or warnings.
func (r *run) snapshot(stop Stop) *Fit {
	fit := &Fit{
		Family: r.family.family, Settings: r.settings, Objective: r.at.objective,
		Initial: r.initial, Trace: slices.Clip(r.trace), Tolerance: r.tolerance, Stop: stop,
		Warm: r.warm, Search: r.options.Search, First: r.first, Elapsed: time.Since(r.began), budget: r.budget, batches: r.design.batches,
	}
	predictors := make([]ViewFit, r.settings.NumViews())
	for v := range predictors {
		if r.settings.View(View(v)).Omitted {
			predictors[v] = r.emptyPredictor()
		}
	}
	theta := r.evenFreeTerms(r.at)
	for v, view := range r.views {
		predictors[view.id] = r.predictor(v, r.at.part(theta, v))
	}
	r.fillUnseenCovariates(predictors)
	fit.SetPredictors(predictors)
	return fit
}

// finish returns the answer, unless the context has been cancelled.
func (r *run) finish(stop Stop) (*Fit, error) {
	if r.settings.Solver == Refined {
		r.survey(r.sizes)
	}
	fit := r.snapshot(stop)
	for v, view := range r.views {
		fit.watched[view.id] = r.watched[v].columns
	}
	fit.Certificate = r.certify(fit)
	fit.SetCautions(r.warnings(fit))
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	fit.Elapsed = time.Since(r.began)
	return fit, nil
}

// evenFreeTerms returns θ, with the intercepts and the covariates' effects made
// equal across any views where f determines only their weighted mean.
func (p *problem) evenFreeTerms(pt *point) []float64 {
	if p.settings.Joint < 1 {
		return pt.theta
	}
	theta := slices.Clone(pt.theta)
	for v := range p.views {
		_, even := pt.split(theta, v)
		sum, total := make([]float64, len(even)), 0.0
		for l, other := range p.views {
			if l == v || p.coupling.interchangeable(v, l) {
				_, free := pt.split(pt.theta, l)
				kernel.Axpy(sum, other.Weight.Value, free)
				total += other.Weight.Value
			}
		}
		clear(even)
		kernel.Axpy(even, 1/total, sum)
	}
	return theta
}

// fillUnseenCovariates gives a view the other views' mean effect for a covariate that is 0 in every
// sample that has it, such as the mark of lacking it. f leaves that effect open, and it changes no score.
func (p *problem) fillUnseenCovariates(predictors []ViewFit) {
	data := p.design.data
	for j := 0; data.Absent != nil && j < data.Covariates.Cols(); j++ {
		var seen, unseen []posedView
		total, column := 0.0, data.Covariates.Column(j)
		for _, view := range p.views {
			if slices.ContainsFunc(p.design.rows, func(i int) bool { return column[i] != 0 && data.Has(view.id, i) }) {
				seen, total = append(seen, view), total+view.Weight.Value
			} else {
				unseen = append(unseen, view)
			}
		}
		for _, view := range unseen {
			columns := predictors[view.id].ByColumn()
			for c := range columns {
				own := &columns[c].Covariates[j]
				own.Value, own.Scaled = 0, 0
				for _, other := range seen {
					effect := predictors[other.id].ByColumn()[c].Covariates[j]
					own.Value += other.Weight.Value / total * effect.Value
					own.Scaled += other.Weight.Value / total * effect.Scaled
				}
			}
			if len(columns) > 1 {
				predictors[view.id] = JoinColumns(columns)
			}
		}
	}
}

// predictor puts one view's part of θ into the data's own units.
func (r *run) predictor(v int, theta []float64) ViewFit {
	view, columns := r.views[v], r.at.columns[v]
	byColumn := r.constantPredictors(r.base())
	for c := range byColumn {
		byColumn[c].Selected = make([]Coefficient, len(columns))
	}
	for k, t := range r.at.terms[v] {
		for c, value := range r.toScore(theta[k*r.width:][:r.width]) {
			fit, shift := &byColumn[c], value
			if k < len(columns) {
				fit.Selected[k], shift = view.Coefficient(t.column, value)
				fit.Selected[k].Scaled *= view.scaled.divisor[t.column] / view.divisor[t.column]
			} else if t.column != interceptColumn {
				fit.Covariates[t.column], shift = r.basis.covariates.Coefficient(t.column, value)
			}
			fit.Intercept += shift
		}
	}
	fit := JoinColumns(byColumn)
	if next := r.outsiders(r.watched[v], columns, 1); len(next) > 0 {
		fit.Next = next[0]
	}
	return fit
}

// emptyPredictor is that of a view which is left out: the best constant.
func (p *problem) emptyPredictor() ViewFit {
	if p.settings.NoIntercept {
		return JoinColumns(p.constantPredictors(make([]float64, p.columns)))
	}
	return JoinColumns(p.constantPredictors(p.constant))
}

// constantPredictors returns a predictor for each intercept, with every covariate's effect at 0.
func (p *problem) constantPredictors(intercepts []float64) []ViewFit {
	fits := make([]ViewFit, len(intercepts))
	for c := range fits {
		fits[c] = ViewFit{Intercept: intercepts[c], Selected: []Coefficient{}, Next: -1}
		for j := range p.basis.covariates.Cols() {
			covariate, _ := p.basis.covariates.Coefficient(j, 0)
			fits[c].Covariates = append(fits[c].Covariates, covariate)
		}
	}
	return fits
}

// certify makes the check of Lemma 3.1, on the scaled features where f is defined.
func (r *run) certify(fit *Fit) Certificate {
	c := Certificate{Alpha: math.Inf(1)}
	var smallest, steepest [MaxViews]float64
	for v, view := range r.views {
		predictor := fit.View(view.id)
		gradient, freeGradient := r.at.split(r.differentiate(r.at).gradient, v)
		if view.Scaled != view.scaled {
			gradient = r.scaledGradient(v)
		}
		least := math.Inf(1)
		for _, selected := range predictor.Selected {
			if !colset.Contains(view.Pinned, selected.Column) {
				least = min(least, math.Abs(selected.Scaled))
				smallest[view.id] = least
			}
		}
		c.Gradient += vec.SquaredNorm(gradient) + vec.SquaredNorm(freeGradient)

		next := []int{predictor.Next}
		if view.Scaled != view.scaled {
			next = append(r.steepest(r.at, v, view.scaled, 1), predictor.Next)[:1]
		}
		if next[0] < 0 {
			continue
		}
		steepest[view.id] = r.slopeOf(r.at, v, view.scaled, next[0])
		constantPins := len(view.Pinned) - len(r.selectable(v, view.Pinned))
		if r.room(v) <= constantPins {
			c.Alpha = min(c.Alpha, least/steepest[view.id])
		} else if r.slopeOf(r.at, v, view.Scaled, next[0]) > r.tolerance {
			c.Alpha = 0
		}
	}
	c.Gradient = math.Sqrt(c.Gradient)
	c.Smallest, c.MoreSmallest = [2]float64(smallest[:]), [MaxViews - 2]float64(smallest[2:])
	c.Steepest, c.MoreSteepest = [2]float64(steepest[:]), [MaxViews - 2]float64(steepest[2:])
	return c
}

// scaledGradient returns ∇f on a view's selected features, where the solver's coordinates are not those of f.
func (r *run) scaledGradient(v int) []float64 {
	view := r.views[v]
	theta, _ := r.at.split(r.at.theta, v)
	gradient := r.appendGradient(nil, view.scaled, r.at.columns[v], r.residualOf(r.at, v))
	for k, j := range r.at.columns[v] {
		toScaled := view.scaled.divisor[j] / view.divisor[j]
		kernel.Axpy(gradient[k*r.width:][:r.width], r.settings.Ridge.Value*toScaled, theta[k*r.width:])
	}
	return gradient
}
