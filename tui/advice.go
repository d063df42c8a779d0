package tui

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// verdict is what the held-out skill says of a setting.
type verdict int

const (
	acceptable verdict = iota
	noSkill
	belowSuggestion
	unclearSkill // above 0, but by less than its standard error
)

// judge takes the suggestion's skill, which may be nil.
func judge(skill validate.Skill, suggested *validate.Skill) verdict {
	const leastGap = 0.05
	switch {
	case skill.Value <= 0:
		return noSkill
	case suggested != nil && suggested.Value-skill.Value > leastGap && !(suggested.Value-skill.Value < suggested.SE):
		return belowSuggestion
	case skill.Value < skill.SE:
		return unclearSkill
	}
	return acceptable
}

// verdictWords is "" unless the settings on screen predict badly.
func verdictWords(s state) string {
	heldOut, found := s.now().HeldOut, s.suggestion()
	if heldOut == nil || s.following {
		return ""
	}
	var suggested *validate.Skill
	remedy := "."
	if s.onSuggestion() {
		remedy = ", even as suggested."
	} else if found != nil {
		suggested, remedy = &found.heldOut.Skill, ". "+keys.suggestion.Help().Key+": the suggestion"
	}
	skill := twoPlaces(heldOut.Skill.Value)
	switch judge(heldOut.Skill, suggested) {
	case noSkill:
		return "This predicts no better than no features (skill " + skill + ")" + remedy
	case unclearSkill:
		return "Not clearly better than no features (skill " + skill + " ± " + twoPlaces(heldOut.Skill.SE) + ")" + remedy
	case belowSuggestion:
		return fmt.Sprintf("Much worse than the suggestion: skill %s against %s. %s goes back to it.",
			skill, twoPlaces(suggested.Value), keys.suggestion.Help().Key)
	}
	return ""
}

func (s state) onSuggestion() bool {
	found := s.suggestion()
	return found != nil && s.fit == found.fit && found.settings.Equal(s.settings)
}

func suggestionWords(s state) string {
	found := s.suggestion().search
	if len(found.Dropped) == 0 {
		return found.Reason() + "."
	}
	return fmt.Sprintf("%s. It leaves out %s, which would add nothing.", found.Reason(), viewNames(s, found.Dropped))
}

func viewNames(s state, views []engine.View) string {
	names := make([]string, len(views))
	for k, v := range views {
		names[k] = s.viewName(v)
	}
	return words.Some(names)
}

// droppedWords names the views that are fitted, but have no weight in the combined score.
func droppedWords(s state) string {
	now := s.now()
	if now.Fit == nil || now.HeldOut == nil {
		return ""
	}
	dropped := slices.DeleteFunc(viewsInUse(s.settings), func(v engine.View) bool { return now.Fit.Combination.Of(v) != 0 })
	switch len(dropped) {
	case 0:
		return ""
	case 1:
		return viewNames(s, dropped) + " adds nothing on held-out samples, so the combined score drops it."
	}
	return viewNames(s, dropped) + " add nothing on held-out samples, so the combined score drops them."
}

// advice is the one thing most worth saying about the settings on screen. The Data screen lists every warning.
func advice(s state, theme *themes.Theme) string {
	warn := func(text string) string {
		return fitStyle(s, theme, theme.Warning).Render(theme.Glyphs.Warning + " " + oneLine(text))
	}
	verdict, dropped := verdictWords(s), droppedWords(s)
	switch {
	case s.now().Status(worker.Fit).Err != nil:
		return s.whyMissing(theme, worker.Fit)
	case s.following:
		return theme.Muted.Render("A first guess. The suggestion replaces it, unless you move a slider first.")
	case verdict != "":
		return warn(verdict)
	case s.onSuggestion():
		return theme.Accent.Render("Suggested: ") + theme.Text.Render(suggestionWords(s))
	case s.shown != nil && len(s.shown.Warnings) > 0:
		return warn(s.shown.Warnings[0])
	case dropped != "":
		return theme.Text.Render(dropped)
	case s.averaged() && s.heldOut == nil:
		return theme.Muted.Render("A tuned average. The held-out figures are of a single fit with its settings.")
	case s.averaged():
		return theme.Muted.Render("A tuned average of several fits. Moving a slider makes a single fit.")
	}
	return ""
}

var measuringTheme = themes.Plain(false)

// adviceHeight keeps one line even when there is nothing to say, so that the screen holds still.
func adviceHeight(s state, width int) int {
	return max(min(len(layout.Indented(advice(s, measuringTheme), width)), 2), 1)
}

func adviceLines(s state, theme *themes.Theme, box area) string {
	lines := layout.Indented(advice(s, theme), box.width)
	if len(lines) > box.height {
		lines[box.height-1] = layout.Truncate(theme, lines[box.height-1]+lines[box.height], box.width)
	}
	return layout.FitLines(lines, box.width, box.height)
}
