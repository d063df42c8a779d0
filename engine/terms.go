package engine

import "context"

// Terms are the parts of f, each with its weight, so that they add up to it.
type Terms struct {
	Losses       []float64 // (1 − t)·aₖ·ℓ(ηₖ)/n for each view, and 0 for one that is left out
	Joint        float64   // t·A·ℓ(η̄)/n
	Disagreement float64   // c/(2(K − 1))·Σ‖ηₖ − ηₗ‖²/n
	Ridge        float64   // (λ/2)·Σ‖θₖ‖²
}

// Total is f.
func (t Terms) Total() float64 {
	total := t.Joint + t.Disagreement + t.Ridge
	for _, loss := range t.Losses {
		total += loss
	}
	return total
}

// Terms takes f apart at each of some fits' predictors. It reads only their features.
func (f *Fitter) Terms(ctx context.Context, s Settings, fits ...*Fit) ([]Terms, error) {
	r, err := f.begin(ctx, s, Options{Search: SearchNone})
	if err != nil {
		return nil, err
	}
	terms := make([]Terms, len(fits))
	for k, fit := range fits {
		if err := checkPredictors(f.design.data, fit.Predictors()); err != nil {
			return nil, err
		}
		terms[k] = r.termsAt(r.evaluate(r.coordinatesOf(fit.Predictors())))
	}
	return terms, ctx.Err()
}

func (p *problem) termsAt(pt *point) Terms {
	t, c := Terms{Losses: make([]float64, p.settings.NumViews())}, p.coupling
	for v, view := range p.views {
		t.Losses[view.id] = c.ownValue(v, pt.eta[v])
		for k, coefficient := range pt.part(pt.theta, v) {
			t.Ridge += p.settings.Ridge.Value / 2 * pt.termOf(v, k).penalty * coefficient * coefficient
		}
	}
	if c.jointLoss != nil {
		t.Joint = c.joint * c.jointLoss.Value(c.average(pt.eta)) / c.samples
	}
	if c.agreement > 0 {
		t.Disagreement = max(c.sharedValue(pt.eta)-t.Joint, 0)
	}
	return t
}
