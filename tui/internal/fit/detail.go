package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/byoutcome"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// featureDetail shows one feature: its part in the fit, its values against the
// outcome, and the features most like it.
func featureDetail(s screen.State, theme *themes.Theme, size screen.Area, feature worker.Feature) string {
	facts := screen.Paragraph(featureFacts(s, theme, feature, size.Width), size.Width)
	top, rest := size.CutTop(min(len(facts), 7) + 2)
	values, lists := rest.CutLeft(rest.Width - min(max(rest.Width*42/100, 36), 64))

	view := s.Study.View(feature.View)
	title := layout.Box{Title: layout.Names(theme, view.Features[feature.Column:][:1], size.Width-4)[0], Note: fmt.Sprintf("%s, feature %d", view.Name, feature.Column+1)}
	return layout.Column(top.Lines(theme, title, facts), layout.Row(
		byoutcome.FeaturePlot(s, theme, values, feature),
		correlatedList(s, theme, lists, feature)))
}

func featureFacts(s screen.State, theme *themes.Theme, feature worker.Feature, width int) string {
	v, j := feature.View, feature.Column
	// No-break spaces keep each fact on one line.
	fact := func(label, value string) string {
		return theme.Muted.Render(strings.ReplaceAll(label+" ", " ", "\u00a0")) + theme.Strong.Render(value) + "   "
	}
	role, fit := "not selected", s.Now().Fit
	var effect string
	if fit == nil {
		role = "fitting…"
	} else if k := slices.Index(fit.View(v).Support(), j); k >= 0 {
		role, effect = "selected", effectFacts(s, effects.Of(s.Design.Data(), fit.Fit, fit.Combination).Views[v][k], fact)
	}
	role = [...]string{screen.Free: role, screen.Pinned: "pinned", screen.LeftOut: "left out"}[s.ConstraintOn(feature)]

	mean, sd := s.Design.Moments(v, j)
	missing := floats.Count(math.IsNaN, s.Study.Data.View(v).Column(j))
	values := fact("mean", plot.Number(mean)) + fact("SD", plot.Number(sd)) + fact("missing", strconv.Itoa(missing))
	if stability := s.Now().Stability; stability != nil {
		values += fact("stable", screen.Percent(stability.View(v)[j])) + fact("luck reaches", screen.Percent(stability.Chance(v)))
	}
	if slices.Contains(s.Study.View(v).Truth, j) {
		values += theme.Good.Render(theme.Glyphs.Tick + "\u00a0true\u00a0feature")
	}
	facts := strings.TrimRight(theme.Accent.Render(role)+"   "+effect, " ") + "\n" + strings.TrimRight(values, " ")
	if standIns := standInWords(s, feature); standIns != "" {
		facts += "\n" + theme.Muted.Render("stand-ins ") + theme.Text.Render(standIns)
	}
	if tag, found := s.Tags[feature]; found {
		facts += "\n" + theme.Accent.Render(tag.Mark) + " " + theme.Text.Render(tag.Meaning)
	}
	if name := s.FeatureName(feature); layout.Width(name) > width-4 {
		facts += "\n" + theme.Text.Render(name)
	}
	return facts
}

// standInWords names the features that subsamples select in this one's place, if there are any.
func standInWords(s screen.State, feature worker.Feature) string {
	found := s.Now().StandIns[feature]
	if len(found.Features) == 0 {
		return ""
	}
	var names []string
	for _, other := range found.Features {
		names = append(names, s.FeatureName(worker.Feature{View: other.View, Column: other.Column}))
	}
	return strings.Join(names, ", ") + "; with them " + screen.Percent(found.Together) + " stable"
}

// effectFacts describes a term's part in the combined score.
func effectFacts(s screen.State, term effects.Term, fact func(label, value string) string) (facts string) {
	unit := strings.ReplaceAll(report.DescribeUnit(s.Study, term), " ", "\u00a0")
	switch effect, ratio := term.Effect(), s.Study.Data.Outcome.Family.RatioName(); {
	case len(effect) > 1:
		for class, name := range s.ClassNames() {
			facts += fact(name, fmt.Sprintf("%+.3f", effect[class]))
		}
		return facts + fact("effects", unit)
	case ratio != "":
		return fact(ratio, plot.Number(term.Ratio())+"\u00a0"+unit)
	default:
		return fact("effect", plot.Number(effect[0])+"\u00a0"+unit)
	}
}

// correlatedList shares its lines among the views, and ranks the features of all of them together.
func correlatedList(s screen.State, theme *themes.Theme, box screen.Area, feature worker.Feature) string {
	frame := layout.Box{Title: "Most correlated", Note: "r"}
	if s.Latest.Request.Feature != feature || s.Latest.Similar == nil {
		return box.Message(theme, frame, s.Awaiting(theme, worker.Correlate))
	}
	type entry struct {
		worker.Feature
		r float64
	}
	var entries []entry
	for v, similar := range s.Latest.Similar {
		for _, c := range similar[:min(len(similar), max((box.Height-2)/len(s.Latest.Similar), 1))] {
			entries = append(entries, entry{worker.Feature{View: engine.View(v), Column: c.Column}, c.R})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(math.Abs(b.r), math.Abs(a.r)) })

	names, barWidth := make([]string, len(entries)), box.Width/5|1
	for k, e := range entries {
		names[k] = theme.Spell(s.FeatureName(e.Feature))
	}
	names = layout.Names(theme, names, box.Width-barWidth-len("|* X  +0.00 |"))
	var lines []string
	for k, e := range entries {
		mark := " "
		if fit := s.Now().Fit; fit != nil && slices.Contains(fit.View(e.View).Support(), e.Column) {
			mark = theme.Accent.Render(theme.Glyphs.Gradient)
			frame.Footer = mark + theme.Muted.Render(" selected")
		}
		name := mark + " " + theme.OfView(e.View).Render(s.ViewSymbol(e.View)) + " " + names[k]
		figures := plot.SignedBar(theme, e.r, 1, barWidth) + theme.Text.Render(strings.Replace(fmt.Sprintf(" %+.2f ", e.r), "-", "−", 1))
		lines = append(lines, layout.Spread(theme, name, figures, box.Width-2))
	}
	return box.Lines(theme, frame, lines)
}
