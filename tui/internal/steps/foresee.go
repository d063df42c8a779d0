package steps

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/plot"
)

// Questions asks what the frames after this one will show. The last has none to ask.
func (m Model) Questions() (questions []lab.Question) {
	if m.atEnd() || m.onBridge() {
		return nil
	}
	step, at := m.run.Steps[m.iteration], m.now().stage
	if q, ok := m.survivors(step); ok && at == gradientStage {
		questions = append(questions, q)
	}
	if at < trialStage && len(step.Trials) > 0 && m.run.Method != lab.Plain {
		first := step.Trials[0]
		questions = append(questions, lab.YesOrNo(
			fmt.Sprintf("In iteration %d, will the first step size, α = %s, lower f enough?", step.Number, stepSize(first.Alpha)), first.Accepted,
			fmt.Sprintf("The test compares f(u) with a little less than f(θ), and finds %s. The number of step sizes tried is %d.",
				atMost(first.Objective, first.Required), len(step.Trials))))
	}
	if at < conditionsStage && m.run.Method != lab.Plain {
		because := "It waits until every view has kept its support or has a small gradient, and that is not yet so."
		if step.Newton.Tried {
			because = "It is tried once every view has kept its support or has a small gradient."
		}
		if step.Switch.Overdue {
			because = "The refined solver tries one whenever the last iteration had none, or the line search found nothing."
		}
		questions = append(questions, lab.YesOrNo(fmt.Sprintf("Will iteration %d try a Newton step?", step.Number), step.Newton.Tried, because))
	}
	return append(questions, lab.YesOrNo(
		fmt.Sprintf("Is iteration %d the last?", step.Number), step.Number == m.run.iterations(),
		fmt.Sprintf("It leaves ‖∇f‖ on the support at %s, against a tolerance of %s. The run ends with iteration %d.",
			plot.Number(step.Gradient), plot.Number(m.run.Fit.Tolerance), m.run.iterations())))
}

// survivors asks which features the first projection keeps, if they are few enough to list.
func (m Model) survivors(step engine.Step) (q lab.Question, ok bool) {
	const most = 9
	if len(step.Trials) == 0 || len(step.Entries[engine.X]) > most || m.run.Names[engine.X] != nil {
		return q, false
	}
	p := trialPanel(step, frame{stage: moveStage}, engine.X, nil)
	q.Prompt = fmt.Sprintf("In iteration %d, which features will survive Π(θ − %s⋅∇f)?", step.Number, stepSize(step.Trials[0].Length[engine.X]))
	q.Because = fmt.Sprintf("They have the largest magnitudes after the step, down to %s.", plot.Number(p.threshold))
	for k, e := range step.Entries[engine.X] {
		q.Options = append(q.Options, fmt.Sprintf("X%d", e.Column+1))
		if slices.ContainsFunc(p.rows, func(r row) bool { return r.held && r.column == e.Column }) {
			q.Right = append(q.Right, k)
		}
	}
	return q, len(q.Right) > 0
}
