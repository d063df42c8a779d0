package learn

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	lessons "github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// agreement moves c in two studies: one that it harms, and one that it helps.
type agreement struct {
	swept[lessons.Agreed]
	taught []lab.Taught // for each value of the sweep
}

func newAgreement(seed uint64, _ bool) lesson {
	return &agreement{swept: swept[lessons.Agreed]{seed: seed, most: 10}}
}

func (a *agreement) controls(screen.State) []control { return []control{a.slider("c", "agreement c")} }

func (a *agreement) task(screen.State) task {
	seed := a.seed
	return task{key: fmt.Sprint("agreement", seed), do: func(ctx context.Context, _ func(any)) (_ any, err error) {
		both := &agreement{}
		if both.sweep, err = lessons.Seed(seed).Agreement(ctx); err == nil {
			both.taught, err = lab.Teach(ctx, seed, both.sweep.Values)
		}
		return both, err
	}}
}

func (a *agreement) take(result any) {
	both := result.(*agreement)
	a.sweep, a.taught = both.sweep, both.taught
}

func (a *agreement) text() string {
	return fmt.Sprintf("c is the price of the views' disagreeing. Left: both will be measured again, and each sees strong causes of its own "+
		"besides shared ones. Right: only the cheap view X will be measured, and just %d of %d samples have an outcome. "+
		"On the others, X can still learn from the costly, sharp Z.", lab.TaughtOutcomes, lab.TaughtSamples)
}

// sources names what a view's selected features measure.
func sources(at lessons.Agreed, v engine.View) (names []string) {
	for _, j := range lab.Support(at.Coefficients[v]) {
		names = append(names, string(at.Sources[j]))
	}
	return names
}

func (a *agreement) questions() []lab.Question {
	low, high := a.sweep.Values[0], a.sweep.Values[a.last()]
	first, last, alone, taught := a.sweep.At[0], a.sweep.At[a.last()], a.taught[0], a.taught[a.last()]
	kept := slices.Concat(sources(last, engine.X), sources(last, engine.Z))
	shared := len(slices.DeleteFunc(slices.Clone(kept), func(name string) bool { return name != string(lessons.Shared) }))
	return []lab.Question{
		among(fmt.Sprintf("Left: at c = %g, how many of the %d selected features will be shared ones?", high, len(kept)), shared, []int{0, len(kept) / 2, len(kept)},
			fmt.Sprintf("From c = %g to %g the views' correlation goes from %s to %s, and the held-out error from %s to %s. "+
				"To agree, each view must give up what only it knows.", low, high,
				twoPlaces(first.Correlation), twoPlaces(last.Correlation), twoPlaces(first.HeldOut), twoPlaces(last.HeldOut))),
		among(fmt.Sprintf("Right: alone, X finds %d of its %d true features. How many will it find at c = %g?", alone.Found, lab.TaughtSize, high),
			taught.Found, []int{0, 1, 2, lab.TaughtSize},
			fmt.Sprintf("Its held-out error goes from %s to %s. Z's score stands in for the outcome where there is none, so X learns from "+
				"%d samples instead of %d. Agreement pays when one view must stand alone.",
				twoPlaces(alone.HeldOut), twoPlaces(taught.HeldOut), lab.TaughtSamples, lab.TaughtOutcomes)),
	}
}

func (a *agreement) draw(c canvas) picture {
	k := a.place()
	at := a.sweep.At[k]
	var together, alone []float64
	for j := range a.sweep.At {
		together, alone = append(together, a.sweep.At[j].HeldOut), append(alone, a.taught[j].HeldOut)
	}
	panel := func(title string, series, width int, errors []float64, features string) string {
		style, _ := c.theme.Series(series)
		x := a.sweep.Values
		chart := plot.Chart{X: plot.Axis{Label: "c (log, from 0)", Log: true, Min: x[1] / 2, Max: x[a.last()]}, Series: []plot.Series{
			{X: x, Y: errors, Style: style},
			{X: x[k : k+1], Y: errors[k : k+1], Kind: plot.Scatter, Style: c.theme.Strong, Marker: c.theme.Glyphs.Knob},
		}}
		chart.Y.Include = []float64{0.9 * slices.Min(errors), 1.1 * slices.Max(errors)}
		return c.box(layout.Box{Title: title, Note: "held-out RMSE", Footer: features}, width, chart.Render)
	}
	kept := func(v engine.View) string {
		return c.theme.View[v].Render(v.String()+": ") + c.theme.Text.Render(strings.Join(sources(at, v), " "))
	}
	found := a.taught[k].Found
	return picture{
		layout.Row(
			panel("Both views predict", 0, c.Width/2, together, kept(engine.X)+"  "+kept(engine.Z)),
			panel("Z teaches X", 1, c.Width-c.Width/2, alone, c.theme.View[engine.X].Render("X: ")+tally(c.theme, found, lab.TaughtSize-found))),
		[]string{c.figures("Held-out RMSE:  both views", twoPlaces(at.HeldOut), "(their r", twoPlaces(at.Correlation)+")", "X alone", twoPlaces(alone[k]))},
	}
}

// tally counts true and false features.
func tally(theme *themes.Theme, right, wrong int) string {
	return theme.Good.Render(theme.Glyphs.Tick) + theme.Text.Render(fmt.Sprintf(" %d true  ", right)) +
		theme.Bad.Render(theme.Glyphs.Cross) + theme.Text.Render(fmt.Sprintf(" %d false", wrong))
}
