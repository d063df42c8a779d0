package learn

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	lessons "github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// agreement moves c in two studies: one that it harms, and one that it helps.
type agreement struct {
	swept[lessons.Agreed]
	taught lab.Teaching // at the values of the sweep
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
	t := a.taught
	return fmt.Sprintf("c is the price of the views' disagreeing. Left: both will be measured again, and each sees strong causes of its own. "+
		"Right, the built-in study %s: only %s will be measured, and just %d of %d samples have an outcome. "+
		"On the others, %[2]s can still learn from the %[5]s.", lab.TaughtStudy, t.Cheap, t.Outcomes, t.Samples, t.Costly)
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
	first, last, t := a.sweep.At[0], a.sweep.At[a.last()], a.taught
	best := floats.MinIdx(t.HeldOut)
	place := 1 // among none, some and the most
	if best == 0 || best == a.last() {
		place = min(best, 2)
	}
	kept := slices.Concat(sources(last, engine.X), sources(last, engine.Z))
	shared := len(slices.DeleteFunc(slices.Clone(kept), func(name string) bool { return name != string(lessons.Shared) }))
	return []lab.Question{
		among(fmt.Sprintf("Left: at c = %g, how many of the %d selected features will be shared ones?", high, len(kept)), shared, []int{0, len(kept) / 2, len(kept)},
			fmt.Sprintf("From c = %g to %g the views' correlation goes from %s to %s, and the held-out error from %s to %s. "+
				"To agree, each view must give up what only it knows.", low, high,
				twoPlaces(first.Correlation), twoPlaces(last.Correlation), twoPlaces(first.HeldOut), twoPlaces(last.HeldOut))),
		{Prompt: fmt.Sprintf("Right: at which c does %s alone predict best?", t.Cheap), Options: []string{entry(low), "in between", entry(high)}, Right: []int{place},
			Because: fmt.Sprintf("Its held-out error is %s at c = %g, least at c = %g with %s, and %s at c = %g. The %s's score stands in for "+
				"the missing outcomes, but a large c makes the views fit each other instead of the outcome.",
				twoPlaces(t.HeldOut[0]), low, a.sweep.Values[best], twoPlaces(t.HeldOut[best]), twoPlaces(t.HeldOut[a.last()]), high, t.Costly)},
	}
}

func (a *agreement) draw(c canvas) picture {
	k := a.place()
	at := a.sweep.At[k]
	var together []float64
	for _, at := range a.sweep.At {
		together = append(together, at.HeldOut)
	}
	panel := func(title string, series, width int, errors []float64, features string) string {
		style, _ := c.theme.Series(series)
		x := a.sweep.Values
		chart := plot.Chart{X: plot.Axis{Label: "c (log, from 0)", Log: true, Min: x[1] / 2, Max: x[a.last()]}, Series: []plot.Series{
			{X: x, Y: errors, Style: style},
			{X: x[k : k+1], Y: errors[k : k+1], Kind: plot.Scatter, Style: c.theme.Strong, Marker: c.theme.Glyphs.Knob},
		}}
		if c.phase == asking { // the curve is the answer
			chart.Series = chart.Series[1:]
		}
		chart.Y.Include = []float64{0.9 * slices.Min(errors), 1.1 * slices.Max(errors)}
		return c.box(layout.Box{Title: title, Note: "held-out RMSE", Footer: features}, width, chart.Render)
	}
	kept := func(v engine.View) string {
		return c.theme.View[v].Render(v.String()+": ") + c.theme.Text.Render(strings.Join(sources(at, v), " "))
	}
	t := a.taught
	return picture{
		layout.Row(
			panel("Both views predict", 0, c.Width/2, together, kept(engine.X)+"  "+kept(engine.Z)),
			panel("One view teaches", 1, c.Width-c.Width/2, t.HeldOut, c.theme.Muted.Render("gpna --study "+lab.TaughtStudy))),
		[]string{c.figures("Held-out RMSE:  both views", twoPlaces(at.HeldOut), "(their r", twoPlaces(at.Correlation)+")",
			t.Cheap+" alone", twoPlaces(t.HeldOut[k]))},
	}
}
