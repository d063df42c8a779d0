package evaluate

import (
	"strconv"

	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// askGoal offers the goals for which a model can be recommended. Any view that is marked to be measured stays so.
func askGoal(s screen.State) screen.Action {
	if s.Aim == nil {
		return screen.Tell("There is no recommendation for the paper's solver.")
	}
	aimFor := func(goal validate.Goal, rule validate.Rule) screen.Action {
		aim := *s.Aim
		goal.Deploy, goal.HoldJoint = aim.Goal.Deploy, aim.Goal.HoldJoint
		aim.Goal, aim.Rule = goal, rule
		return screen.Recommend(aim)
	}
	limit := screen.Input{Label: "The most features that the panel may have:", Default: strconv.Itoa(panelSize), Answer: func(text string) screen.Action {
		most, err := strconv.Atoi(text)
		if err != nil || most < 1 {
			return screen.Notice{Text: "Give a whole number of features, 1 or more.", Bad: true}
		}
		return aimFor(validate.Goal{MaxFeatures: most}, "")
	}}
	q := screen.Question{Title: "What should the recommendation aim for?", Text: "Its model replaces the one on screen, and u undoes that."}
	var answers []screen.Action
	offer := func(name, description string, answer screen.Action) {
		q.Items, answers = append(q.Items, picker.Item{Name: name, Description: description}), append(answers, answer)
	}
	offer("The paper's model", "quick and safe, with at most 20 features", aimFor(validate.Goal{Suggest: true}, ""))
	offer("The best panel", "the full search, of any size", aimFor(validate.Goal{}, ""))
	offer("The smallest good panel", "within one standard error of the best", aimFor(validate.Goal{}, validate.RuleOneSE))
	offer("A panel of at most…", "as many features as you can afford", limit)
	offer("The best predictions", "an average of many fits", aimFor(validate.Goal{Average: true}, ""))
	q.Answer = func(k int) screen.Action { return answers[k] }
	return q
}

// choosing stands in a part's line until the recommendation arrives.
const choosing = "Choosing a model, which will replace the one on screen…"
