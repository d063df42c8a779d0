package tui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

// featureDetail shows one feature: its part in the fit, its values against the
// outcome, and the features most like it.
func featureDetail(s state, theme *themes.Theme, size area, feature worker.Feature) string {
	facts := paragraph(featureFacts(s, theme, feature), size.width)
	top, rest := size.cutTop(min(len(facts), 7) + 2)
	values, lists := rest.cutLeft(rest.width - min(max(rest.width*42/100, 36), 64))

	view := s.study.View(feature.View)
	title := layout.Box{Title: view.Features[feature.Column], Note: fmt.Sprintf("%s %s, feature %d", s.viewSymbol(feature.View), view.Name, feature.Column+1)}
	return layout.Column(top.lines(theme, title, facts), layout.Row(
		values.chart(theme, layout.Box{Title: "Against " + s.study.Response}, featureChart(s.opened, theme, feature, values)),
		correlatedList(s, theme, lists, feature)))
}

func featureFacts(s state, theme *themes.Theme, feature worker.Feature) string {
	v, j := feature.View, feature.Column
	// No-break spaces keep each fact on one line.
	fact := func(label, value string) string {
		return theme.Muted.Render(strings.ReplaceAll(label+" ", " ", "\u00a0")) + theme.Strong.Render(value) + "   "
	}
	role, fit := "not selected", s.now().Fit
	var effect string
	if fit == nil {
		role = "fitting…"
	} else if k := slices.Index(fit.View(v).Support(), j); k >= 0 {
		role, effect = "selected", effectFacts(s, fit, v, k, fact)
	}
	role = [...]string{free: role, pinned: "pinned", leftOut: "left out"}[constraintOn(s.settings, feature)]

	mean, sd := s.design.Moments(v, j)
	missing := floats.Count(math.IsNaN, s.study.Data.View(v).Column(j))
	values := fact("mean", plot.Number(mean)) + fact("SD", plot.Number(sd)) + fact("missing", strconv.Itoa(missing))
	if stability := s.now().Stability; stability != nil {
		values += fact("stability", percent(stability.View(v)[j])) + fact("by chance", percent(stability.Chance(v)))
	}
	if slices.Contains(s.study.View(v).Truth, j) {
		values += theme.Good.Render(theme.Glyphs.Tick + "\u00a0true\u00a0feature")
	}
	facts := strings.TrimRight(theme.Accent.Render(role)+"   "+effect, " ") + "\n" + strings.TrimRight(values, " ")
	if standIns := standInWords(s, feature); standIns != "" {
		facts += "\n" + theme.Muted.Render("stand-ins ") + theme.Text.Render(standIns)
	}
	if tag, found := s.tags[feature]; found {
		facts += "\n" + theme.Accent.Render(tag.mark) + " " + theme.Text.Render(tag.meaning)
	}
	return facts
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// standInWords names the features that subsamples select in this one's place, if there are any.
func standInWords(s state, feature worker.Feature) string {
	found := s.now().StandIns[feature]
	if len(found.Features) == 0 {
		return ""
	}
	var names []string
	for _, other := range found.Features {
		names = append(names, s.featureName(worker.Feature{View: other.View, Column: other.Column}))
	}
	return strings.Join(names, ", ") + "; with them " + percent(found.Together) + " stable"
}

// effectFacts describes the part of a view's k-th selected feature in the combined score.
func effectFacts(s state, fit *worker.Fitted, v engine.View, k int, fact func(label, value string) string) (facts string) {
	effects, c := features.Effects(fit.Fit, fit.Combination, v, k), fit.View(v).Selected[k]
	if len(effects) > 1 {
		for class, name := range s.classNames() {
			if class == 0 {
				name = "effect per SD: " + name
			}
			facts += fact(name, fmt.Sprintf("%+.3f", effects[class]))
		}
		return facts
	}
	facts = fact("effect per SD", plot.Number(effects[0])) + fact("per unit", plot.Number(fit.Combination.Of(v)*c.Value))
	if fit.Family.HasLogScale() {
		facts += fact(fit.Family.RatioName()+" per SD", plot.Number(math.Exp(effects[0])))
	}
	return facts + fact("view's weight in the blend", plot.Number(fit.Combination.Of(v)))
}

func featureChart(o *opened, theme *themes.Theme, feature worker.Feature, box area) plot.Chart {
	outcome := o.study.Data.Outcome
	values, y := o.study.Data.View(feature.View).Column(feature.Column), knownOutcomes(outcome)
	chart := plot.Chart{X: plot.Axis{Label: "value"}, Y: plot.Axis{Label: o.study.Response}, Legend: true}
	if kind := metrics.PlotOf(outcome.Family); kind == metrics.ROCPlot || kind == metrics.ClassesPlot {
		// Spread each class over a band, evenly and the same way every time.
		for i := range y {
			y[i] += 0.6 * (math.Mod(float64(i)*math.Phi, 1) - 0.5)
		}
		chart.Y.Integer = true
	}
	chart.Series = byClass(o, theme, values, y, box)
	return chart
}

// correlatedList shares its lines among the views, and ranks the features of all of them together.
func correlatedList(s state, theme *themes.Theme, box area, feature worker.Feature) string {
	frame := layout.Box{Title: "Most correlated", Note: "r"}
	if s.latest.Request.Feature != feature || s.latest.Similar == nil {
		return box.message(theme, frame, s.whyMissing(theme, worker.Correlate))
	}
	type entry struct {
		worker.Feature
		r float64
	}
	var entries []entry
	for v, similar := range s.latest.Similar {
		for _, c := range similar[:min(len(similar), max((box.height-2)/len(s.latest.Similar), 1))] {
			entries = append(entries, entry{worker.Feature{View: engine.View(v), Column: c.Column}, c.R})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(math.Abs(b.r), math.Abs(a.r)) })

	var lines []string
	for _, e := range entries {
		mark := " "
		if fit := s.now().Fit; fit != nil && slices.Contains(fit.View(e.View).Support(), e.Column) {
			mark = theme.Accent.Render(theme.Glyphs.Gradient)
			frame.Footer = mark + theme.Muted.Render(" selected")
		}
		name := mark + " " + theme.OfView(e.View).Render(s.viewSymbol(e.View)) + " " + theme.Spell(s.featureName(e.Feature))
		figures := plot.SignedBar(theme, e.r, 1, box.width/5|1) + theme.Text.Render(strings.Replace(fmt.Sprintf(" %+.2f ", e.r), "-", "−", 1))
		lines = append(lines, layout.Spread(theme, name, figures, box.width-2))
	}
	return box.lines(theme, frame, lines)
}
