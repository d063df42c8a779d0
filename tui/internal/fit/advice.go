package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// verdict is what the held-out skill says of a setting.
type verdict int

const (
	acceptable verdict = iota
	noSkill
	belowRecommended
	unclearSkill // above 0, but by less than its standard error
)

// judge takes the recommendation's skill, which may be nil.
func judge(skill validate.Skill, recommended *validate.Skill) verdict {
	const leastGap = 0.05
	switch {
	case skill.Value <= 0:
		return noSkill
	case recommended != nil && recommended.Value-skill.Value > leastGap && !(recommended.Value-skill.Value < recommended.SE):
		return belowRecommended
	case skill.Value < skill.SE:
		return unclearSkill
	}
	return acceptable
}

// verdictWords is "" unless the model on screen predicts badly.
func verdictWords(s screen.State) string {
	heldOut, found := s.Now().HeldOut, s.Recommended
	if heldOut == nil || s.Following {
		return ""
	}
	var recommended *validate.Skill
	remedy := "."
	switch {
	case s.OnRecommendation():
		remedy = ", even as recommended."
	case found == nil || found.HeldOut == nil:
	case found.HeldOut.Honesty == heldOut.Honesty: // an optimistic figure is no match for an honest one
		recommended, remedy = &found.HeldOut.Skill, ". b: back to the recommendation."
	}
	skill := screen.TwoPlaces(heldOut.Skill.Value)
	switch judge(heldOut.Skill, recommended) {
	case noSkill:
		return "No better than " + s.Baseline() + " (skill " + skill + ")" + remedy
	case unclearSkill:
		return "Not clearly better than " + s.Baseline() + " (skill " + skill + " ± " + screen.TwoPlaces(heldOut.Skill.SE) + ")" + remedy
	case belowRecommended:
		return fmt.Sprintf("Much worse than recommended: skill %s against %s. b goes back.", skill, screen.TwoPlaces(recommended.Value))
	}
	return ""
}

// weightlessWords names the views that are fitted, but have no weight in the combined score.
func weightlessWords(s screen.State) string {
	now := s.Now()
	if now.Fit == nil || now.HeldOut == nil {
		return ""
	}
	var names []string
	for _, v := range screen.ViewsInUse(s.Settings) {
		if features.Weightless(now.Fit.Fit, now.Fit.Combination, v) {
			names = append(names, s.ViewName(v))
		}
	}
	if names == nil {
		return ""
	}
	return "Next to no weight goes to " + words.Some(names) + ", which added little held out."
}

// change is the last move of the sliders, and the figures from before it.
type change struct {
	before   screen.Choice
	fit      *worker.Fitted   // of before
	heldOut  *validate.Result // of before, or nil
	teachers []engine.View    // the views that heldOut does without
}

// changeWords says what the last move did, as fully as width allows. It is "" if there has been none.
func (f *Screen) changeWords(s screen.State, width int) string {
	c, now := f.change, s.Now()
	if c.fit == nil || now.Fit == nil || s.BeyondSliders() || c.fit.Settings.Equal(now.Fit.Settings) {
		return ""
	}
	moved, was := "", s
	was.Choice = c.before
	for _, g := range append([]setting{f.controls.chosen()}, slices.Concat(f.controls.main, f.controls.more)...) {
		if from, to := g.slider(was), g.slider(s); moved == "" && from.Value != to.Value {
			moved = fmt.Sprintf("%s %s → %s: ", cmp.Or(g.symbol, g.name), from.Scale.Format(from.Value), to.Scale.Format(to.Value))
		}
	}
	entered, left := 0, 0
	for _, v := range s.Views() {
		before, after := c.fit.View(v).Support(), now.Fit.View(v).Support()
		stayed := len(slices.DeleteFunc(slices.Clone(after), func(j int) bool { return !slices.Contains(before, j) }))
		entered, left = entered+len(after)-stayed, left+len(before)-stayed
	}
	text := moved + fmt.Sprintf("%d in, %d out", entered, left)
	if entered+left == 0 {
		text = moved + "same features"
	}
	add := func(label string, from, to float64) {
		write := screen.TwoPlaces
		if write(from) == write(to) {
			write = screen.Figure
		}
		if longer := text + " · " + label + " " + write(from) + " → " + write(to); layout.Width(longer) <= width && write(from) != write(to) && !math.IsNaN(from+to) {
			text = longer
		}
	}
	add("agree r", c.fit.Agreement, now.Fit.Agreement)
	if measure, heldOut := metrics.Headline(now.Fit.Family), s.Followed(); c.heldOut != nil && heldOut != nil {
		add(measure.Label, c.heldOut.Combined.Pooled.Of(measure), heldOut.Combined.Pooled.Of(measure))
	}
	return text
}

// advice is at most two lines: what the last move did, and the one thing most worth saying. The Data screen lists every warning.
func (f *Screen) advice(s screen.State, theme *themes.Theme, size screen.Area) (lines []string) {
	width := size.Width
	if f.browsing && !f.inList && !f.controls.explains(f.layOut(size, 1).controls) {
		first, _, _ := strings.Cut(f.controls.chosen().meaning, ". ")
		return []string{layout.Truncate(theme, " "+theme.Muted.Render(strings.TrimSuffix(first, ".")+"."), width)}
	}
	warn := func(text string) string {
		return s.Faded(theme, theme.Warning).Render(theme.Glyphs.Warning + " " + screen.OneLine(text))
	}
	if text := f.changeWords(s, width-2); text != "" {
		lines = []string{" " + theme.Text.Render(text)}
	}
	var text string
	switch verdict, weightless := verdictWords(s), weightlessWords(s); {
	case s.Now().Status(worker.Fit).Err != nil:
		text = s.Awaiting(theme, worker.Fit)
	case s.Following && len(s.Measured()) > 0:
		text = theme.Muted.Render("The taught panel replaces this fit, unless you move a slider first.")
	case s.Following:
		text = theme.Muted.Render("A first guess. The recommendation replaces it, unless you move a slider first.")
	case len(s.Teachers()) > 0 && lines == nil:
		text = theme.Text.Render(teachingWords(s, width-2))
	case len(s.Teachers()) > 0: // any verdict would be on all the views together
		return lines
	case verdict != "":
		text = warn(verdict)
	case s.Shown != nil && len(s.Shown.Warnings) > 0:
		text = warn(s.Shown.Warnings[0])
	case weightless != "":
		text = theme.Text.Render(weightless)
	case lines != nil:
		return lines
	case s.Taught() && s.Tuning != nil && s.Tuning.Teaching.Untaught > 0:
		text = warn("Teaching did not help on held-out samples, so this panel is untaught.")
	case s.Taught():
		text = theme.Text.Render("A panel that needs no other view. w saves it; a slider brings the rest back.")
	case s.OnRecommendation() && s.Tuning != nil:
		reason := s.Tuning.Reason()
		if brief, _, _ := strings.Cut(reason, ":"); layout.Width("Recommending "+reason)+len(" . ") > width { // the lists need the room more
			reason = brief
		}
		text = theme.Accent.Render("Recommending ") + theme.Text.Render(reason+".")
	case s.Averaged():
		text = theme.Muted.Render("A tuned average of several fits. Moving a slider makes a single fit.")
	}
	const mostLines = 2
	if lines = append(lines, layout.Indented(text, width)...); len(lines) > mostLines {
		lines = []string{lines[0], layout.Truncate(theme, strings.Join(lines[1:], ""), width)}
	}
	return lines
}
