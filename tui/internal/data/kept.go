package data

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// askToKeep offers a name that says what is special about the analysis.
func askToKeep(s screen.State) screen.Action {
	now := s.Now()
	if !s.Settled() || now.Fit == nil || !now.Status(worker.HeldOut).Finished {
		return screen.Tell("The model has not settled yet.")
	}
	name := "unadjusted"
	if adjust := s.Analysis.Options.Adjust; len(adjust) > 0 {
		name = "with " + strings.Join(adjust, ", ")
	}
	if slices.ContainsFunc(s.Kept, func(k screen.Kept) bool { return k.Name == name && k.Choice.Fit != nil }) {
		name += fmt.Sprint(" ", len(s.Kept)+1)
	}
	kept := keep(s)
	kept.Command = s.Command()
	return screen.Input{Label: "Keep the model on screen as:", Default: name, Answer: func(name string) screen.Action {
		kept.Name = screen.OneLine(name)
		others := slices.DeleteFunc(slices.Clone(s.Kept), func(k screen.Kept) bool { return k.Name == kept.Name })
		return screen.Several{screen.Keep(append(others, kept)), screen.Tell("Kept %s. Change anything, and Kept models compares the two.", name)}
	}}
}

// keep records the model on screen, which must have a fit.
func keep(s screen.State) screen.Kept {
	now, st := s.Now(), s.Study
	kept := screen.Kept{Name: "on screen", Aside: s.Analysis.Aside, Analysis: s.Analysis, Choice: s.Choice, Aim: s.Aim, Outcome: outcomeOf(s)}
	kept.Says = words.Count(len(st.Samples), "sample") + ", " + words.Count(now.Fit.Settings.TotalSize(), "feature")
	kept.Choice.Fit = now.Fit.Fit // a refit could end on other features
	for _, term := range effects.Of(s.Design.Data(), now.Fit.Fit, now.Fit.Combination).Terms() {
		if term.Role != effects.Covariate {
			kept.Features = append(kept.Features, s.ViewName(term.View)+": "+st.View(term.View).Features[term.Column])
		}
	}
	if r := now.HeldOut; r != nil {
		measure := metrics.Headline(now.Fit.Family)
		kept.Says += ", " + measure.Label + " " + screen.TwoPlaces(r.Combined.Pooled.Of(measure)) + " " + s.HeldOutLabel()
		kept.Samples, kept.Scores = engine.Pick(st.Samples, r.OutOfFold.Rows), r.OutOfFold.Combined
	}
	return kept
}

// keptPart sets one kept model against the one on screen.
type keptPart struct{ cursor int }

// pairing is the input of pairJob.
type pairing struct {
	kept *screen.Kept
	ids  []string // of the study on screen
}

func (p pairing) String() string { return fmt.Sprintf("%p", &p.kept.Scores[0]) }

// paired is the held-out loss of the model on screen, less that of a kept one.
type paired struct {
	of string
	validate.Difference
}

var pairJob = &worker.Definition[*paired]{Activity: "comparing", Do: func(r *worker.Run) (*paired, error) {
	now, err := r.After(worker.HeldOut)
	if err != nil {
		return nil, err
	}
	p, out, place := r.Input().(pairing), now.HeldOut.OutOfFold, map[string]int{}
	for k, id := range p.kept.Samples {
		place[id] = k
	}
	var here, there []int // the samples that both held out
	for k, row := range out.Rows {
		if at, shared := place[p.ids[row]]; shared {
			here, there = append(here, k), append(there, at)
		}
	}
	difference, err := validate.CompareScores(r.Design().Data(), engine.Pick(out.Rows, here), r.Scheme().Groups,
		engine.PickScores(out.Combined, len(out.Rows), here), engine.PickScores(p.kept.Scores, len(p.kept.Samples), there))
	return &paired{p.String(), difference}, err
}}

// pairing returns what to compare, or else why the losses cannot be.
func (p *keptPart) pairing(s screen.State) (_ pairing, whyNot string) {
	kept, st := &s.Kept[min(p.cursor, len(s.Kept)-1)], s.Study
	switch {
	case kept.Choice.Fit == nil:
		return pairing{}, "It is from an earlier run, whose scores were not saved. Enter makes it again; keep it then, and the losses can be paired."
	case len(kept.Scores) == 0:
		return pairing{}, "It has no held-out scores, so the losses cannot be compared."
	case kept.Outcome != outcomeOf(s):
		return pairing{}, "It has another outcome, so the losses cannot be compared."
	}
	return pairing{kept, st.Samples}, ""
}

// outcomeOf names all that a loss depends on, apart from the scores.
func outcomeOf(s screen.State) string {
	recipe := s.Study.Recipe
	return fmt.Sprintln(s.Target(), recipe.Family, recipe.Time, recipe.Strata.Name, recipe.Offset)
}

func (*keptPart) Keys(screen.State) []screen.Key {
	return []screen.Key{screen.KeepModel, screen.Choose, screen.Enter.Saying("go back to it", "make it the model on screen again, with its analysis"), screen.LeaveOut.Saying("forget", "forget it")}
}

func (*keptPart) Terms(screen.State) []screen.Term {
	return []screen.Term{{Name: "paired", Meaning: "The two models' held-out losses on the same samples, with a 95% jackknife interval for their difference."}}
}

func (p *keptPart) Ask(s screen.State, r *worker.Request) {
	if len(s.Kept) == 0 {
		return
	}
	if input, whyNot := p.pairing(s); whyNot == "" {
		pairJob.Ask(r, input)
	}
}

func (p *keptPart) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	p.cursor = max(min(p.cursor+screen.Scrolled(msg, 1), len(s.Kept)-1), 0)
	switch {
	case screen.KeepModel.Is(msg):
		return askToKeep(s)
	case len(s.Kept) == 0:
	case screen.LeaveOut.Is(msg):
		return screen.Keep(slices.Delete(slices.Clone(s.Kept), p.cursor, p.cursor+1))
	case screen.Enter.Is(msg) && s.Kept[p.cursor].Choice.Fit == nil:
		return screen.Reopen(s.Kept[p.cursor])
	case screen.Enter.Is(msg):
		kept := s.Kept[p.cursor]
		return screen.Return{Analysis: kept.Analysis, Choice: kept.Choice, Aim: kept.Aim}
	}
	return nil
}

func (p *keptPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	const mostListed, verdictHeight = 4, 4
	frame := layout.Box{Title: "Kept models"}
	if len(s.Kept) == 0 {
		return size.Message(theme, frame, theme.Muted.Render("Press + to keep the model on screen.\nThen change the covariates, the samples or the sliders,\nand this sets the two side by side."))
	}
	p.cursor = min(p.cursor, len(s.Kept)-1)
	current := screen.Kept{Name: "on screen", Says: "fitting…"}
	if s.Now().Fit != nil {
		current = keep(s)
	}
	line := func(pointer string, style themes.Style, k screen.Kept) string {
		return pointer + " " + style.Render(layout.Cell(theme, theme.Spell(k.Name), size.Width/4)) + " " + theme.Muted.Render(k.Says)
	}
	lines, first := []string{line(" ", theme.Accent, current)}, max(p.cursor-mostListed+1, 0)
	for k := first; k < min(first+mostListed, len(s.Kept)); k++ {
		if k == p.cursor {
			lines = append(lines, line(theme.Accent.Render(theme.Glyphs.Pointer), theme.Cursor, s.Kept[k]))
		} else {
			lines = append(lines, line(" ", theme.Text, s.Kept[k]))
		}
	}
	list, rest := size.CutTop(len(lines) + 2)
	verdict, rest := rest.CutTop(verdictHeight)
	kept, boxes := s.Kept[p.cursor], rest.Columns(3)
	onlyHere, onlyThere := without(current.Features, kept.Features...), without(kept.Features, current.Features...)
	return layout.Column(list.Lines(theme, frame, lines),
		verdict.Lines(theme, layout.Box{Title: "Paired held-out loss"}, screen.Paragraph(p.verdict(s, theme), verdict.Width)),
		layout.Row(nameBox(theme, boxes[0], "In both", without(current.Features, onlyHere...)),
			nameBox(theme, boxes[1], "Only on screen", onlyHere), nameBox(theme, boxes[2], "Only in "+kept.Name, onlyThere)))
}

func (p *keptPart) verdict(s screen.State, theme *themes.Theme) string {
	input, whyNot := p.pairing(s)
	if whyNot != "" {
		return theme.Muted.Render(screen.OneLine(whyNot))
	}
	d := pairJob.Result(s.Now())
	if d == nil || d.of != input.String() {
		return s.WhyMissing(theme, pairJob.Activity, pairJob.Status(s.Now()))
	}
	if d.Low == d.High {
		return theme.Text.Render("The two have the same held-out scores. Change the covariates, the samples or the sliders, and come back.")
	}
	verdict := "Neither is clearly better."
	if d.High < 0 {
		verdict = "The model on screen is better."
	} else if d.Low > 0 {
		verdict = input.kept.Name + " is better."
	}
	return theme.Strong.Render(verdict) + theme.Text.Render(fmt.Sprintf(" %s, on screen minus kept: %s (95%%: %s to %s), on %s that both held out.",
		metrics.Loss(s.Study.Data.Outcome.Family).Label, plot.Signed(d.Value), plot.Signed(d.Low), plot.Signed(d.High), words.Count(d.Samples, "sample")))
}

func nameBox(theme *themes.Theme, box screen.Area, title string, names []string) string {
	frame := layout.Box{Title: layout.Truncate(theme, theme.Title.Render(title), box.Width-9), Note: strconv.Itoa(len(names))}
	if more := len(names) - (box.Height - 2); more > 0 {
		frame.Footer, names = fmt.Sprintf("%d more", more), names[:box.Height-2]
	}
	lines := make([]string, len(names))
	for k, name := range names {
		_, feature, _ := strings.Cut(name, ": ")
		lines[k] = theme.Spell(feature)
	}
	for k, name := range layout.Names(theme, lines, box.Width-4) {
		lines[k] = " " + name
	}
	return box.Lines(theme, frame, lines)
}
