package steps

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// caption is a frame in words: one plain sentence, then formulas with their numbers.
type caption struct {
	sentence string
	formulas []string // styled
}

// formulaLines is the most formulas in a caption.
const formulaLines = 4

// narrator writes the captions of one iteration.
type narrator struct {
	theme  *themes.Theme
	fit    *engine.Fit
	step   engine.Step
	panels [2]panel
	views  []engine.View // those on show
	method lab.Method
	// bridge marks the step from the end of the solver's run to the fit that was asked for.
	bridge bool
}

func (n narrator) caption(f frame) caption {
	if n.bridge {
		return n.handover(f.stage == exchangeStage)
	}
	switch f.stage {
	case gradientStage:
		return n.gradient()
	case moveStage:
		return n.move()
	case cutStage:
		return n.cut()
	case trialStage:
		return n.trial(f.trial)
	case conditionsStage:
		return n.conditions()
	case newtonStage:
		return n.newton()
	case proposalStage:
		return n.proposal()
	}
	return n.exchange()
}

func (n narrator) gradient() caption {
	c := caption{sentence: "The gradient ∇f says how f changes with each coefficient: a long bar " +
		"on an unselected feature marks one that would help."}
	if n.panels[engine.X].held()+n.panels[engine.Z].held() == 0 {
		c.sentence = "The solver starts from θ = 0, and the gradient ∇f shows which features would lower f fastest."
	}
	c.formulas = append([]string{n.linef("f(θ) = %s", objective(n.step.Before))}, n.eachView(func(v engine.View, p panel) string {
		var steepest [2]float64
		for _, r := range p.rows {
			if r.held {
				steepest[0] = max(steepest[0], math.Abs(r.gradient))
			} else {
				steepest[1] = max(steepest[1], math.Abs(r.gradient))
			}
		}
		return fmt.Sprintf("largest |∇f| is %s on the %d selected, and %s off them",
			plot.Number(steepest[0]), p.held(), plot.Number(steepest[1]))
	})...)
	if len(n.step.Trials) == 0 {
		c.sentence = "The gradient is too small for a gradient step to lower f measurably, so the line search is skipped."
	}
	return n.withGrowth(c)
}

// withGrowth says why fewer features are kept than were asked for, while that is so.
func (n narrator) withGrowth(c caption) caption {
	var now, asked []string
	for _, v := range n.views {
		now, asked = append(now, strconv.Itoa(n.step.Size[v])), append(asked, strconv.Itoa(n.fit.Settings.Size[v]))
	}
	if !slices.Equal(now, asked) {
		c.formulas = append(c.formulas, n.notef("Only %s of %s yet: s grows, so that lookalikes cannot fill it at once.",
			strings.Join(now, " + "), strings.Join(asked, " + ")))
	}
	return c
}

func (n narrator) move() caption {
	trial := n.step.Trials[0]
	alpha := stepSize(trial.Alpha)
	stride := "α = " + alpha
	switch n.method {
	case lab.Plain:
		stride = "the fixed α = 1/L_f = " + alpha
	case lab.Refined:
		stride = "α/h, where α = " + alpha + " and h is the view's curvature"
	}
	return n.withGrowth(caption{
		sentence: fmt.Sprintf("Step downhill by %s, and draw a line at the s-th largest magnitude.", stride),
		formulas: n.eachView(func(v engine.View, _ panel) string {
			formula := fmt.Sprintf("θ − %s⋅∇f", stepSize(trial.Length[v]))
			if n.method == lab.Refined {
				formula = fmt.Sprintf("θ − (%s/%s)⋅∇f = %s", alpha, stepSize(trial.Alpha/trial.Length[v]), formula)
			}
			return fmt.Sprintf("%s   s = %d   threshold %s", formula, n.step.Size[v], plot.Number(trial.Threshold[v]))
		}),
	})
}

func (n narrator) cut() caption {
	c := n.withGrowth(caption{
		sentence: "Hard thresholding: every bar below the line falls to zero, and those above it stay exactly as they are.",
		formulas: append([]string{n.linef("u = Π(%s)", stepped(n.method))}, n.eachView(func(v engine.View, p panel) string {
			return fmt.Sprintf("keeps the %d with magnitude ≥ %s; %s", p.held(), plot.Number(p.threshold), traffic(p))
		})...),
	})
	if n.method == lab.Plain {
		c.formulas = append(c.formulas, n.outcome()...)
	}
	return c
}

func (n narrator) trial(k int) caption {
	trial := n.step.Trials[k]
	var c caption
	next := "so the line search gives up and θ stays"
	if k+1 < len(n.step.Trials) {
		next = "so try α = " + stepSize(n.step.Trials[k+1].Alpha)
	}
	now, before := apart(trial.Objective, n.step.Before)
	switch alpha := stepSize(trial.Alpha); {
	case trial.Accepted && trial.Objective >= n.step.Before:
		c.sentence = fmt.Sprintf("With α = %s the step no longer moves the point, and f stays at %s, so it passes.", alpha, now)
	case trial.Accepted:
		c.sentence = fmt.Sprintf("With α = %s, f falls from %s to %s, which is enough, so the step is taken.", alpha, before, now)
	case trial.Objective < n.step.Before:
		c.sentence = fmt.Sprintf("With α = %s, f falls too little for a step of this length, %s.", alpha, next)
	case trial.Objective == n.step.Before:
		c.sentence = fmt.Sprintf("With α = %s, f does not fall at all, %s.", alpha, next)
	default:
		c.sentence = fmt.Sprintf("With α = %s the step overshoots and f rises from %s to %s, %s.", alpha, before, now, next)
	}
	c.formulas = []string{n.notef("Is f(u) ≤ f(θ) − (σ/2)‖u − θ‖²?  Here σ = %s.", stepSize(n.step.Sigma))}
	for j := max(k+2-formulaLines, 0); j <= k; j++ {
		t := n.step.Trials[j]
		c.formulas = append(c.formulas, n.check(t.Accepted, "trial %d   α = %-8s  f(u) = %s", j+1, stepSize(t.Alpha), atMost(t.Objective, t.Required)))
	}
	return c
}

func (n narrator) conditions() caption {
	s := n.step.Switch
	if n.fit.NumViews() != 2 || len(n.views) != 2 {
		return n.conditionsByView()
	}
	var same, flat [2]string
	for _, v := range engine.EachView(2) {
		same[v] = n.part(s.SameSupport[v], "%v keeps its support", v)
		flat[v] = n.part(s.Gradient[v] < s.Epsilon, "‖∇%sf‖ < ε", subscript(v)) + n.notef(" (%s)", plot.Number(s.Gradient[v]))
	}
	const x, z = engine.X, engine.Z
	parts := [4][2]string{{same[x], same[z]}, {flat[x], same[z]}, {flat[z], same[x]}, {flat[x], flat[z]}}
	widest := max(layout.Width(same[x]), layout.Width(flat[x]), layout.Width(flat[z]))

	c := caption{sentence: "None of the four conditions holds, so it is too early for a Newton step"}
	if s.Overdue {
		c.sentence = "None of the four conditions holds, but the refined solver tries a Newton step anyway, as a safeguard"
	}
	conditions := s.Conditions()
	for k := len(conditions) - 1; k >= 0; k-- {
		if conditions[k] {
			c.sentence = fmt.Sprintf("Condition %d holds, and one is enough, so a Newton step is worth trying", k+1)
		}
	}
	c.sentence += fmt.Sprintf(" (ε\u00a0=\u00a0%s).", stepSize(s.Epsilon))
	for k, holds := range conditions {
		c.formulas = append(c.formulas, n.check(holds, "%d)  ", k+1)+layout.Pad(parts[k][0], widest)+n.notef("  and  ")+parts[k][1])
	}
	return c
}

// conditionsByView is the paper's test for other than two views: each must pass one of its two halves.
func (n narrator) conditionsByView() caption {
	s := n.step.Switch
	c := caption{sentence: "The support has changed and the gradient is not yet small, so it is too early for a Newton step."}
	settled := true
	for _, v := range n.views {
		same, flat := s.SameSupport[v], s.Gradient[v] < s.Epsilon
		settled = settled && (same || flat)
		c.formulas = append(c.formulas, n.check(same || flat, "")+n.part(same, "%v keeps its support", v)+n.notef("  or  ")+
			n.part(flat, "‖∇f‖ < %s", stepSize(s.Epsilon))+n.notef(" (%s)", plot.Number(s.Gradient[v])))
	}
	switch {
	case settled && n.step.Newton.Tried:
		c.sentence = "The support has settled, or the gradient is small, so a Newton step is worth trying."
	case n.step.Newton.Tried:
		c.sentence = "The support has not settled, but the refined solver tries a Newton step anyway, as a safeguard."
	case settled:
		c.sentence = "A view that is not shown has not settled, so it is too early for a Newton step."
	}
	return c
}

func (n narrator) newton() caption {
	newton := n.step.Newton
	var c caption
	switch {
	case !newton.Tried:
		c.sentence = "No Newton step is tried, so the iteration ends on the thresholded point u."
	case !newton.Solved:
		c.sentence = "The Newton equations have no unique solution on this support, so the iteration ends on u."
	case !newton.Accepted:
		c.sentence = "The Newton point v does not lower f enough, so it is rejected and the iteration ends on u."
	case newton.Length < 1:
		c.sentence = fmt.Sprintf("The full Newton step overshoots, so it is damped to %s of its length, and then accepted.", stepSize(newton.Length))
	default:
		c.sentence = "Newton's step uses the curvature H to move all the selected coefficients at once; f falls enough, so it is accepted."
	}
	if newton.Tried {
		size := n.panels[engine.X].held() + n.panels[engine.Z].held()
		c.formulas = append(c.formulas, n.check(newton.Solved, "solve H(v − u) = −∇f(u) on the %d selected features", size))
	}
	if newton.Solved {
		fall := "− (σ/2)‖v − u‖²"
		if n.fit.Settings.Solver == engine.Refined {
			fall = "+ σ ∇f(u)⋅(v − u)"
		}
		c.formulas = append(c.formulas, n.check(newton.Accepted, "f(v) ≤ f(u) %s:  %s", fall, atMost(newton.Objective, newton.Required)))
	}
	c.formulas = append(c.formulas, n.outcome()...)
	return c
}

func (n narrator) proposal() caption {
	return caption{
		sentence: "Gradient steps have stopped changing the support, so the refined solver tries an exchange: " +
			"promising outsiders (+) for the least useful members (-).",
		formulas: append([]string{n.linef("f(θ) = %s", objective(n.step.Before))},
			n.eachView(func(_ engine.View, p panel) string { return traffic(p) })...),
	}
}

func (n narrator) exchange() caption {
	return caption{
		sentence: "The coefficients are solved again on the new support, and f is lower, so the exchange is kept.",
		formulas: n.outcome(),
	}
}

// handover tells how the fit on the Fit screen differs from the end of a cold start.
func (n narrator) handover(done bool) caption {
	c := caption{
		sentence: "The run from θ = 0 ends here. The Fit screen's fit set out from an earlier fit or a saved model, " +
			"and ended elsewhere. This move is no iteration: it shows the difference.",
		formulas: append([]string{n.linef("f(θ) = %s", objective(n.step.Before))},
			n.eachView(func(_ engine.View, p panel) string { return traffic(p) })...),
	}
	if n.fit.Stop == engine.Averaged {
		c.sentence = "The run from θ = 0 ends here. The Fit screen's model is an average of many such fits. " +
			"This move is no iteration: it shows the difference."
	}
	if done {
		c = caption{"These are the coefficients of the fit on the Fit screen.", n.outcome()[:1]}
	}
	return c
}

// outcome is what the trace records of the iteration.
func (n narrator) outcome() []string {
	after, before := apart(n.step.Objective, n.step.Before)
	return []string{
		n.linef("  f: %s → %s", before, after),
		n.stationary(n.step.Gradient),
	}
}

func (n narrator) stationary(gradient float64) string {
	return n.check(gradient <= n.fit.Tolerance, "‖∇f‖ on the support is %s, against a tolerance of %s",
		plot.Number(gradient), plot.Number(n.fit.Tolerance))
}

func (n narrator) certificate(lipschitz float64) caption {
	// L_f is known to about six digits, and a tie for the last place puts α exactly at 1/L_f.
	const slack = 1e-4
	proof := n.fit.Certificate
	longEnough := proof.Alpha*lipschitz >= 1-slack
	c := caption{formulas: []string{
		n.stationary(proof.Gradient),
		n.linef("  α-stationary up to %s", largestAlpha(proof)),
	}}
	switch {
	case math.IsInf(lipschitz, 1):
		c.formulas = append(c.formulas, n.notef("  The %s loss has no fixed bound on its curvature, so there is no L_f.", n.fit.Family))
	case lipschitz > 0:
		c.formulas = append(c.formulas, n.check(longEnough, "α ≥ 1/L_f = 1/%s = %s, as at every global minimum",
			plot.Number(lipschitz), plot.Number(1/lipschitz)))
	default:
		c.formulas = append(c.formulas, n.notef("  L_f is not known yet."))
	}
	switch {
	case n.fit.Stop == engine.Averaged:
		c.sentence = "This model is an average of many fits. It does not minimise f, so nothing is certified."
	case n.fit.Stop != engine.Converged:
		c.sentence = fmt.Sprintf("The solver stopped (%s) before the gradient vanished on the support, so nothing is certified.", n.fit.Stop)
	case math.IsInf(proof.Alpha, 1):
		c.sentence = "The gradient vanishes on the support and no other feature can lower f, so this is the global minimum."
	case proof.Alpha == 0:
		c.sentence = "A view has room for a feature that would still lower f, so this is not the global minimum."
	case lipschitz > 0 && !longEnough:
		c.sentence = "This is a local minimum but not the global one: a step shorter than 1/L_f would change the support and lower f."
	default:
		c.sentence = "This is a local minimum that no step up to α can leave; that does not prove that it is the global one."
	}
	return c
}

// largestAlpha fills in Lemma 3.1 for the view that sets the limit, if one does.
func largestAlpha(c engine.Certificate) string {
	for v := range engine.View(engine.MaxViews) {
		if smallest, steepest := c.Of(v); c.Alpha > 0 && steepest > 0 && smallest/steepest == c.Alpha {
			return fmt.Sprintf("%v's min|θ|/max|∇f| = %s/%s = %s", v, plot.Number(smallest), plot.Number(steepest), plot.Number(c.Alpha))
		}
	}
	return plot.Number(c.Alpha)
}
