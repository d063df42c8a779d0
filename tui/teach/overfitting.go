package teach

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
)

func overfittingLesson() Lesson {
	return Lesson{
		Name: "overfitting", Title: "Overfitting", Summary: "Training and held-out error as s grows",
		text: "There are 40 samples and 60 features in each view, and few of them matter. The training error is measured " +
			"on the samples that chose the features; the held-out error, on new samples that the fit has never seen.",
		question: "Raise s, and the training error keeps falling. Which s would you report?",
		label:    "features in each view s",
		load:     staged(lesson.Overfitting, overfittingAnswer, drawOverfitting),
	}
}

// bestSize returns the position with the least held-out error.
func bestSize(sweep lesson.Sweep[lesson.Overfit]) (best int) {
	for k, at := range sweep.At {
		if at.HeldOut.RMSE < sweep.At[best].HeldOut.RMSE {
			best = k
		}
	}
	return best
}

func overfittingAnswer(sweep lesson.Sweep[lesson.Overfit]) string {
	best, last := bestSize(sweep), len(sweep.At)-1
	return fmt.Sprintf("s = %g, where the held-out error is least (%.2f); %d features really matter. Further ones fit the noise: "+
		"at s = %g the training error is %.2f, but new samples get %.2f. Never choose s by the training error.",
		sweep.Values[best], sweep.At[best].HeldOut.RMSE, sweep.At[best].TrueSize,
		sweep.Values[last], sweep.At[last].Training.RMSE, sweep.At[last].HeldOut.RMSE)
}

// heldOutShown is how many held-out samples the scatter has room for.
const heldOutShown = 200

func drawOverfitting(c canvas, sweep lesson.Sweep[lesson.Overfit], k int) picture {
	at, size := sweep.At[k], sweep.Values[k]
	training, heldOut := plot.Series{Name: "training", X: sweep.Values}, plot.Series{Name: "held out", X: sweep.Values}
	training.Style, training.Marker = c.theme.Series(0)
	heldOut.Style, heldOut.Marker = c.theme.Series(1)
	for _, other := range sweep.At {
		training.Y, heldOut.Y = append(training.Y, other.Training.RMSE), append(heldOut.Y, other.HeldOut.RMSE)
	}
	errors := plot.Chart{
		X:      plot.Axis{Label: "s", Integer: true, Include: sweep.Values},
		Y:      plot.Axis{Include: slices.Concat([]float64{0}, training.Y, heldOut.Y)},
		Rules:  []plot.Rule{{Value: size, Vertical: true, Style: c.theme.Faint}},
		Legend: true,
	}
	// Until the answer is out, the curves grow with the slider and give nothing away.
	if c.revealed {
		errors.Rules = append(errors.Rules, plot.Rule{Value: sweep.Values[bestSize(sweep)], Vertical: true, Label: "best", Style: c.theme.Good})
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
	widths := layout.Split(c.width, 5, 4)
	return picture{
		layout.Row(
			layout.Box{Title: "Error (RMSE)"}.Around(c.theme, widths[0], c.height, errors.Render),
			layout.Box{Title: "Predicted against observed"}.Around(c.theme, widths[1], c.height, scatter.Render)),
		c.figures("training", twoPlaces(at.Training.RMSE), "held out", twoPlaces(at.HeldOut.RMSE),
			"true features", strconv.Itoa(at.Found), "false features", strconv.Itoa(2*int(size)-at.Found)),
	}
}
