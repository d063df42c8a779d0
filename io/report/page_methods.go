package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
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
	var views []string
	missing := 0
	for _, v := range engine.EachView(st.NumViews()) {
		view := st.Summary.View(v)
		described := fmt.Sprintf("%s (%s)", view.Name, words.Count(view.Features, "feature"))
		if st.NumViews() == 2 {
			described = fmt.Sprintf("%v (%s, %s)", v, view.Name, words.Count(view.Features, "feature"))
		}
		views, missing = append(views, described), missing+view.Missing
	}
	text.add("We modelled the outcome “%s” in %d samples from %s, %s, by sparse collaborative learning (Sun, Kong and Zhou"+
		", “Gradient Projection Newton Algorithm for Sparse Collaborative Learning Using Synthetic and Real Datasets of Applications”), using gpna %s.",
		st.Response, len(st.Samples), words.Count(len(views), "view"), listInWords(views), p.Version)
	if gaps := describeGaps(st); gaps != "" {
		text.add("Incomplete samples (%s) were kept: each term of the objective was summed over the samples that had what it needs, and a sample was predicted from the views that it had.", gaps)
	}
	for _, v := range engine.EachView(st.NumViews()) {
		if transform := st.Recipe.View(v).Transform; transform != "" {
			text.add("The %s transform was applied to %s.", transform, p.views().label(v))
		}
	}
	if batch := st.Recipe.Batch.Name; batch != "" {
		text.add("Each feature was brought to a common mean and SD in every level of %s, without the outcome, and afresh inside each training set.", batch)
	}
	if missing > 0 {
		text.add("Missing values (%d) were filled with their feature's mean over the training samples.", missing)
	}
	text.add("Features were %s.", scalings[p.Fit.Fit.Settings.Scale])
}

var solvers = map[engine.Solver]string{
	engine.Refined: "the gradient projection Newton algorithm, followed by a search that exchanges features",
	engine.Paper:   "the gradient projection Newton algorithm, as published",
}

func (p *Page) describeLoss() string {
	st := p.Study
	switch loss := fmt.Sprintf("the loss of the %s family", p.Fit.Fit.Family); {
	case st.Recipe.Family.IsMatched():
		return fmt.Sprintf("the negative log conditional likelihood of the sets matched by %s (exact conditional logistic regression), with “%s” as the case", st.Recipe.Strata.Name, st.Classes[1])
	case st.Recipe.Family.IsSurvival():
		loss = "Cox's negative log partial likelihood"
		if st.Recipe.Strata.Name != "" {
			loss += ", stratified by " + st.Recipe.Strata.Name
		}
		if st.Data.Outcome.Entry != nil {
			loss += ", in which a sample is at risk only after its entry"
		}
		return loss + ", with Efron's method for ties"
	case st.ClassNames != nil:
		return fmt.Sprintf("the softmax loss over %d classes, with each feature selected for all of them or for none", len(st.ClassNames))
	case st.Classes[1] != "":
		return fmt.Sprintf("%s, with “%s” as class 1", loss, st.Classes[1])
	default:
		return loss
	}
}

// describeObjective gives f in its simplest form that is true of the fit.
func (p *Page) describeObjective(text *prose) {
	const jointObjective = "[(1 − t)·Σ aₖ·ℓ(ηₖ) + t·A·ℓ(η̄) + c/(2(K − 1))·Σ‖ηₖ − ηₗ‖²]/n"
	const jointSymbols = "A = Σ aₖ, η̄ = Σ aₖηₖ/A, the last sum is over pairs of views, "
	s, views := p.Fit.Fit.Settings, p.views()
	var sizes, weights []string
	for _, v := range views.used {
		sizes = append(sizes, fmt.Sprintf("%d of %s", s.View(v).Size, views.label(v)))
		weights = append(weights, fmt.Sprintf("%.3g", s.View(v).Weight.Value))
	}
	subject := fmt.Sprintf("The linear predictors ηₖ of the K = %d views", len(views.used))
	objective := "[Σ aₖ·ℓ(ηₖ) + c/(2(K − 1))·Σ‖ηₖ − ηₗ‖²]/n"
	symbols, values := "the second sum is over pairs of views, ", fmt.Sprintf("aₖ = %s, c = %.3g", strings.Join(weights, ", "), s.Agreement.Value)
	switch {
	case p.averaged() && s.NumViews() > 1:
		subject, objective = "In each candidate fit, the linear predictors ηₖ of its K views", jointObjective
		symbols = jointSymbols
	case len(views.used) == 1:
		subject, objective, symbols, values = "The linear predictor η", "a·ℓ(η)/n", "", "a = "+weights[0]
	case s.Joint != 0:
		objective, symbols, values = jointObjective, jointSymbols, fmt.Sprintf("%s, t = %.3g", values, s.Joint)
	case s.NumViews() == 2:
		subject, objective, symbols = "The two views' linear predictors η₁ and η₂", "[a·ℓ(η₁) + b·ℓ(η₂) + (c/2)‖η₁ − η₂‖²]/n", ""
		values = fmt.Sprintf("a = %s, b = %s, c = %.3g", weights[0], weights[1], s.Agreement.Value)
	}
	text.add("%s minimised %s + (λ/2)‖θ‖², where %sθ holds the coefficients and ℓ is %s.", subject, objective, symbols, p.describeLoss())
	if p.averaged() {
		text.add("Candidates of various sizes and penalties were averaged with weights that fall with their cross-validated loss, and the features kept were %s.", listInWords(sizes))
	} else {
		text.add("The number of features was limited to %s, with %s and λ = %.3g.", listInWords(sizes), values, s.Ridge.Value)
	}
	for _, v := range engine.EachView(s.NumViews()) {
		if s.View(v).Omitted {
			text.add("The view %s was not in the model.", views.label(v))
		}
	}
}

func (p *Page) describeModel(text *prose) {
	st, fit := p.Study, p.Fit.Fit
	s := fit.Settings
	p.describeObjective(text)
	pinned, excluded := 0, 0
	for _, v := range engine.EachView(s.NumViews()) {
		pinned, excluded = pinned+len(s.View(v).Pinned), excluded+len(s.View(v).Excluded)
	}
	if pinned+excluded > 0 {
		text.add("We forced %s into the model, and left %d out.", words.Count(pinned, "feature"), excluded)
	}
	if covariates := st.Recipe.CovariateNames(); covariates != nil {
		text.add("Every view was adjusted for %s, without penalty.", strings.Join(covariates, ", "))
	}
	for _, v := range st.Recipe.Lacks {
		text.add("Whether a sample had %s went with the outcome, so that was a covariate.", st.View(v).Name)
	}
	if st.Recipe.Offset != "" {
		text.add("The offset was %s.", st.Recipe.Offset)
	}
	if st.Recipe.Weights != "" {
		text.add("Samples were weighted by %s.", st.Recipe.Weights)
	}
	if made := p.model().Procedure; made.Holding(s).Search == engine.SearchNone {
		text.add("The solver was the gradient projection Newton algorithm.")
	} else {
		text.add("The solver was %s (%s after %s).", solvers[s.Solver], fit.Stop, words.Count(len(fit.Trace), "iteration"))
	}
	if slices.ContainsFunc(p.terms().Terms(), func(t effects.Term) bool { return finite(t.Low) }) {
		text.add("For prediction, each feature was limited to the wider of its training range and its mean ± 4 SD.")
	}
	text.add("The combined score was %s.", p.describeBlend())
}

func (p *Page) describeValidation(text *prose) {
	if t := p.Tuning; t != nil && t.Finished() {
		text.add("Tuning compared %s by %s, and chose %s.", words.Count(t.Tried, "setting"), t.Description, t.Reason())
	} else if made := p.model().Procedure; made.Choose {
		text.add("The settings were tuned by cross-validation.")
	} else if made.Informed {
		text.add("The settings were chosen with these samples' outcomes in sight.")
	}
	if r := p.HeldOut; r != nil {
		inside := "scaling, imputation and selection"
		if p.nested() {
			inside = "scaling, imputation, selection and the tuning of the settings and the blend"
		}
		m := metrics.Headline(p.Fit.Fit.Family)
		text.add("Performance was estimated by %s (seed %d), with %s repeated inside each training set.", r.Description, p.Seed, inside)
		text.add("The held-out %s of the combined score was %s, against %s with %s.", m.Label, Digits(r.Combined.Pooled.Of(m), 3), Digits(r.Baseline.Pooled.Of(m), 3), BaselineName(p.Study.Recipe))
		if p.optimistic() {
			text.add("That estimate does not allow for the choice of the settings, and so is optimistic.")
		}
	}
	if p.Clinical != nil {
		p.Clinical.describeMethods(text)
	}
	if test := p.hazards(); test != nil {
		text.add("Proportional hazards were checked for the held-out score by Grambsch and Therneau's test (p = %s).", Digits(test.P, 2))
	}
	if t := p.teaching(); t != nil {
		text.add("Only %s entered the model, whose score was also made to agree with that of an average over all the views, on every training sample with or without an outcome. %s", listInWords(t.deployed), t.verdict())
	}
	if p.SetAside != nil {
		text.add("%s", p.SetAside.describe())
	}
	if p.Stability != nil {
		text.add("Stability is the share of %d random half-samples from which a feature was selected; its level of chance is what the top feature stays within, 19 times in 20, when the outcomes are shuffled.", p.Stability.Subsamples)
	}
	text.add("No p-values are given for the features, because they were selected on the same data.")
}

// caveat says how far the performance figures can be trusted.
func (p *Page) caveat() string {
	if p.HeldOut == nil {
		return "These figures are of the training samples only, and so are optimistic."
	}
	text := fmt.Sprintf("From %s; ± is %s. ", p.HeldOut.Description, describeSpread(p.HeldOut))
	if p.Fit.Fit.Family.IsSurvival() {
		text += "The held-out partial likelihood is what the test samples add to the training samples', so compare it only within its column. "
	}
	switch {
	case p.optimistic():
		return text + "The settings were chosen on these same samples, so even the held-out figures are optimistic. 'gpna report --tune' allows for choosing."
	case p.nested():
		return text + "The whole tuning was repeated inside each training set, so the held-out figures allow for it."
	}
	return text + "If the settings were chosen by trying several on these samples, even the held-out figures are optimistic. 'gpna report --tune' allows for that."
}
