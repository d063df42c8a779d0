package screen

import (
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/plot"
)

// GreyedIf fades a chart of a fit that is stale.
func GreyedIf(stale bool, theme *themes.Theme, chart plot.Chart) plot.Chart {
	for k := range chart.Series {
		if stale {
			chart.Series[k].Style = theme.Faint
		}
	}
	return chart
}

// Diagonal is the line y = x, over the range that both sets of values share.
func Diagonal(theme *themes.Theme, x, y []float64) plot.Series {
	if x, y = WithoutNaN(x), WithoutNaN(y); len(x) == 0 || len(y) == 0 {
		return plot.Series{}
	}
	ends := []float64{max(slices.Min(x), slices.Min(y)), min(slices.Max(x), slices.Max(y))}
	return plot.Series{X: ends, Y: ends, Style: theme.Faint}
}

// WithoutNaN returns the values that are known.
func WithoutNaN(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), math.IsNaN)
}

// Points is a scatter, with a glyph for each sample where they would not crowd the box, and otherwise a dot.
func Points(theme *themes.Theme, series, samples int, box Area) plot.Series {
	style, marker := theme.Series(series)
	if samples*5 > box.Width*box.Height {
		marker = ""
	}
	return plot.Series{Kind: plot.Scatter, Style: style, Marker: marker}
}

// ByClass is a scatter of all the study's samples, with a series for each class if there are any.
// Samples without an outcome are grey, and lie beneath.
func ByClass(o *Opened, theme *themes.Theme, x, y []float64, box Area) []plot.Series {
	outcome, names := o.Study.Data.Outcome, o.ClassNames()
	series := []plot.Series{{Kind: plot.Scatter, Style: theme.Faint}}
	if names == nil {
		series = append(series, Points(theme, 0, len(x), box))
	}
	for class, name := range names {
		style, marker := theme.Series(class)
		series = append(series, plot.Series{Name: name, Kind: plot.Scatter, Style: style, Marker: marker, Peer: true})
	}
	classes := outcome.Strata()
	for i := range x {
		to := &series[1]
		if !outcome.Known(i) {
			to = &series[0]
		} else if names != nil {
			to = &series[1+classes[i]]
		}
		to.X, to.Y = append(to.X, x[i]), append(to.Y, y[i])
	}
	return series
}

// KnownOutcomes is the outcome's values, with NaN for a sample that has none.
func KnownOutcomes(outcome engine.Outcome) []float64 {
	values := slices.Clone(outcome.Y)
	for i := range values {
		if !outcome.Known(i) {
			values[i] = math.NaN()
		}
	}
	return values
}
