package learn

import (
	"fmt"
	"slices"

	lessons "github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// overfitting follows the training and held-out errors as s grows.
type overfitting struct{ swept[lessons.Overfit] }

func newOverfitting(seed uint64, _ bool) lesson {
	return &overfitting{swept[lessons.Overfit]{seed: seed, compute: lessons.Seed.Overfitting, value: 2, most: 20}}
}

func (o *overfitting) controls(screen.State) []control {
	return []control{o.slider("s", "features in each view s")}
}

func (o *overfitting) text() string {
	at := o.sweep.At[0]
	return fmt.Sprintf("There are %d samples, and %d features in each view, of which few matter. The training error is measured on the "+
		"samples that chose the features. The held-out error is measured on %d new ones that the fit has never seen. "+
		"Raise s one step at a time, and call \"stop\".", len(at.Training.Observed), at.Features, len(at.HeldOut.Observed))
}

// best returns the position with the least held-out error.
func (o *overfitting) best() (best int) {
	for k, at := range o.sweep.At {
		if at.HeldOut.RMSE < o.sweep.At[best].HeldOut.RMSE {
			best = k
		}
	}
	return best
}

func (o *overfitting) questions() []lab.Question {
	size, best, last := int(o.sweep.Values[o.best()]), o.sweep.At[o.best()], o.sweep.At[o.last()]
	most := int(o.sweep.Values[o.last()])
	return []lab.Question{among("The training error falls as s grows. Which s will predict new samples best?", size, []int{1, most / 2, most},
		fmt.Sprintf("Its held-out error is %s. In each view %d features matter, %d in all, and further ones fit the noise: at s = %d "+
			"the training error is %s, but new samples get %s. Never choose s by the training error.",
			twoPlaces(best.HeldOut.RMSE), best.TrueSize, 2*best.TrueSize, most, twoPlaces(last.Training.RMSE), twoPlaces(last.HeldOut.RMSE)))}
}

// heldOutShown is how many held-out samples the scatter has room for.
const heldOutShown = 200

func (o *overfitting) draw(c canvas) picture {
	k, sizes := o.place(), o.sweep.Values
	at := o.sweep.At[k]
	training, heldOut := plot.Series{Name: "training", X: sizes}, plot.Series{Name: "held out", X: sizes}
	training.Style, training.Marker = c.theme.Series(0)
	heldOut.Style, heldOut.Marker = c.theme.Series(1)
	for _, other := range o.sweep.At {
		training.Y, heldOut.Y = append(training.Y, other.Training.RMSE), append(heldOut.Y, other.HeldOut.RMSE)
	}
	errors := plot.Chart{
		X:      plot.Axis{Label: "s", Integer: true, Include: sizes},
		Y:      plot.Axis{Include: slices.Concat([]float64{0}, training.Y, heldOut.Y)},
		Rules:  []plot.Rule{{Value: sizes[k], Vertical: true, Style: c.theme.Faint}},
		Legend: true,
	}
	// Until the answer is out, the curves grow with the slider and give nothing away.
	if c.phase == marked {
		errors.Rules = append(errors.Rules, plot.Rule{Value: sizes[o.best()], Vertical: true, Label: "best", Style: c.theme.Good})
	} else {
		training.Y, heldOut.Y = training.Y[:k+1], heldOut.Y[:k+1]
	}
	errors.Series = []plot.Series{training, heldOut}

	observed := slices.Concat(at.Training.Observed, at.HeldOut.Observed[:heldOutShown])
	low, high := slices.Min(observed), slices.Max(observed)
	scatter := plot.Chart{
		X: plot.Axis{Label: "observed", Min: low, Max: high}, Y: plot.Axis{Min: low, Max: high}, Legend: true,
		Series: []plot.Series{
			{Name: heldOut.Name, X: at.HeldOut.Observed[:heldOutShown], Y: at.HeldOut.Score, Kind: plot.Scatter, Style: heldOut.Style},
			{Name: training.Name, X: at.Training.Observed, Y: at.Training.Score, Kind: plot.Scatter, Style: training.Style, Marker: training.Marker},
		},
	}
	widths := layout.Split(c.Width, 5, 4)
	return picture{
		layout.Row(c.box(layout.Box{Title: "Error (RMSE)"}, widths[0], errors.Render),
			c.box(layout.Box{Title: "Predicted against observed"}, widths[1], scatter.Render)),
		[]string{c.figures("training", twoPlaces(at.Training.RMSE), "held out", twoPlaces(at.HeldOut.RMSE)) +
			c.theme.Muted.Render("   in X and Z together: ") + tally(c.theme, at.Found, 2*int(sizes[k])-at.Found)},
	}
}

// tally counts true and false features.
func tally(theme *themes.Theme, right, wrong int) string {
	return theme.Good.Render(theme.Glyphs.Tick) + theme.Text.Render(fmt.Sprintf(" %d true  ", right)) +
		theme.Bad.Render(theme.Glyphs.Cross) + theme.Text.Render(fmt.Sprintf(" %d false", wrong))
}
