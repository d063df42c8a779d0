package report

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/words"
)

// prose is a paragraph, built a sentence at a time.
type prose []string

func (p *prose) add(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

// methods is a paragraph for a manuscript.
func (p *Page) methods() string {
	var text prose
	p.describeData(&text)
	p.describeModel(&text)
	p.describeValidation(&text)
	return strings.Join(text, " ")
}

var scalings = map[engine.Scale]string{
	engine.ScaleStandard: "standardised to mean 0 and variance 1",
	engine.ScaleMinMax:   "scaled to [−1, 1]",
	engine.ScaleNone:     "left in their own units",
}

func (p *Page) describeData(text *prose) {
	st := p.Study
	x, z := st.Summary.Views[engine.X], st.Summary.Views[engine.Z]
	text.add("We modelled the outcome “%s” in %d samples from two views, X (%s, %s) and Z (%s, %s), by sparse collaborative learning (Sun, Kong and Zhou"+
		", “Gradient Projection Newton Algorithm for Sparse Collaborative Learning Using Synthetic and Real Datasets of Applications”), using gpna %s.",
		st.Response, len(st.Samples), x.Name, words.Count(x.Features, "feature"), z.Name, words.Count(z.Features, "feature"), p.Version)
	for _, v := range engine.Views() {
		if transform := st.Recipe.Views[v].Transform; transform != "" {
			text.add("The %s transform was applied to %v.", transform, v)
		}
	}
	if missing := x.Missing + z.Missing; missing > 0 {
		text.add("Missing values (%d) were filled with their feature's mean over the training samples.", missing)
	}
	text.add("Features were %s.", scalings[p.Fit.Fit.Settings.Scale])
}

var solvers = map[engine.Solver]string{
	engine.Refined: "the gradient projection Newton algorithm, followed by a search that exchanges features",
	engine.Paper:   "the gradient projection Newton algorithm, as published",
}

func (p *Page) describeModel(text *prose) {
	st, fit := p.Study, p.Fit.Fit
	s := fit.Settings
	loss := fmt.Sprintf("the loss of the %s family", fit.Family)
	if st.Data.Outcome.Event != nil {
		loss = "Cox's negative log partial likelihood, with Efron's method for ties"
	} else if positive := st.Classes[1]; positive != "" {
		loss += fmt.Sprintf(", with “%s” as class 1", positive)
	}
	text.add("The two views' linear predictors η₁ and η₂ minimised [a·ℓ(η₁) + b·ℓ(η₂) + (c/2)‖η₁ − η₂‖²]/n + (λ/2)‖θ‖², where θ holds the coefficients and ℓ is %s.", loss)
	text.add("At most %d features of X and %d of Z could be selected, with a = %.3g, b = %.3g, c = %.3g and λ = %.3g.",
		s.Size[engine.X], s.Size[engine.Z], s.Weight[engine.X].Value, s.Weight[engine.Z].Value, s.Agreement.Value, s.Ridge.Value)
	if pinned, excluded := len(s.Pinned[engine.X])+len(s.Pinned[engine.Z]), len(s.Excluded[engine.X])+len(s.Excluded[engine.Z]); pinned+excluded > 0 {
		text.add("We forced %s into the model, and left %d out.", words.Count(pinned, "feature"), excluded)
	}
	if covariates := st.Recipe.CovariateNames(); covariates != nil {
		text.add("Both views were adjusted for %s, without penalty.", strings.Join(covariates, ", "))
	}
	if st.Recipe.Offset != "" {
		text.add("The offset was %s.", st.Recipe.Offset)
	}
	if st.Recipe.Weights != "" {
		text.add("Samples were weighted by %s.", st.Recipe.Weights)
	}
	text.add("The solver was %s (%s after %s).", solvers[s.Solver], fit.Stop, words.Count(len(fit.Trace), "iteration"))
	text.add("The combined score was %s.", p.describeBlend())
}

func (p *Page) describeValidation(text *prose) {
	if p.Blend != nil {
		text.add("The settings were tuned by cross-validation, and the blend was learned from the out-of-fold scores.")
	}
	if r := p.HeldOut; r != nil {
		inside := "scaling, imputation and selection"
		if p.Nested {
			inside = "scaling, imputation, selection and the tuning of the settings and the blend"
		}
		m := metrics.Headline(p.Fit.Fit.Family)
		text.add("Performance was estimated by %s (seed %d), with %s repeated inside each training set.", r.Description, p.Seed, inside)
		text.add("The held-out %s of the combined score was %s, against %s without features.", m.Label, Digits(r.Combined.Pooled.Of(m), 3), Digits(r.Baseline.Pooled.Of(m), 3))
		if p.Blend != nil && !p.Nested {
			text.add("That estimate does not allow for the tuning, and so is optimistic.")
		}
	}
	if p.Stability != nil {
		text.add("Stability is the share of %d random half-samples from which a feature was selected.", p.Stability.Subsamples)
	}
	text.add("No p-values are given, because the features were selected on the same data.")
}

// caveat says how far the performance figures can be trusted.
func (p *Page) caveat() string {
	if p.HeldOut == nil {
		return "These figures are of the training samples only, and so are optimistic."
	}
	text := fmt.Sprintf("From %s; ± is %s. ", p.HeldOut.Description, describeSpread(p.HeldOut))
	if p.Study.Data.Outcome.Event != nil {
		text += "The held-out partial likelihood is what the test samples add to the training samples', so compare it only within its column. "
	}
	switch {
	case p.Nested:
		return text + "The whole tuning was repeated inside each training set, so the held-out figures allow for it."
	case p.Blend != nil:
		return text + "The settings and the blend were tuned on these same samples, so even the held-out figures are optimistic. 'gpna report --tune' allows for that."
	}
	return text + "If the settings were chosen by trying several on these samples, even the held-out figures are optimistic. 'gpna report --tune' allows for that."
}
