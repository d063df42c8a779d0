package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/io/report/figure"
)

// CalibrationCurve is one of an evaluation's curves, with its words.
type CalibrationCurve struct {
	clinical.Curve
	Title string
	// OfRisks says that both axes are chances, from 0 to 1.
	OfRisks bool
}

// CalibrationCurves has one for the outcome, for each of several classes, or for each time.
func (c *Clinical) CalibrationCurves() (curves []CalibrationCurve) {
	for k, curve := range c.Curves {
		switch family := c.recipe.Family; {
		case family.IsBinary():
			curves = append(curves, CalibrationCurve{curve, "Risk of " + shortLabel(c.recipe.Response+" = "+c.recipe.Classes[1]), true})
		case family.HasClasses():
			curves = append(curves, CalibrationCurve{curve, "Chance of " + shortLabel(c.recipe.ClassNames[k]), true})
		default:
			curves = append(curves, CalibrationCurve{curve, shortLabel(c.recipe.Response), false})
		}
	}
	for _, h := range c.Horizons {
		if h.Curve != nil {
			curves = append(curves, CalibrationCurve{*h.Curve, fmt.Sprintf("Risk by %s %s", shortLabel(c.recipe.Time), exact(h.Time)), true})
		}
	}
	return curves
}

func (c *Clinical) calibrationFigure() *pageFigure {
	curves := c.CalibrationCurves()
	if len(curves) == 0 {
		return nil
	}
	f := newPageFigure("calibration", "What was observed against what was predicted, on "+c.judged()+". Calibrated predictions lie on the dashed line, "+
		"and those below it are too high. Each mark is an equal share of the samples.")
	var panels []*plot.Plot
	for k, curve := range curves {
		panel := figure.NewPlot(curve.Title, "predicted", "observed")
		band, line, bins := figure.Nth(0).Band(curve.Predicted, curve.Low, curve.High), figure.Nth(0).Line(curve.Predicted, curve.Observed), figure.Nth(1).Points(curve.Bins.X, curve.Bins.Y)
		panel.Add(band)
		if curve.OfRisks {
			addDiagonal(panel, []float64{0}, []float64{min(1, 1.1*slices.Max(slices.Concat(curve.Predicted, curve.Bins.Y)))})
		} else {
			addDiagonal(panel, curve.Predicted, nil)
		}
		panel.Add(line, bins)
		figure.Frame(panel)
		if panels = append(panels, panel); k == 0 {
			f.AddKey("smooth curve, with its 95% interval", band, line)
			f.AddKey("groups of similar prediction", bins)
		}
	}
	if len(curves) == 1 {
		panels = append(panels, histogramPanel(curves[0].Histogram))
	}
	f.tile(panels)
	return f
}

func histogramPanel(bars metrics.Curve) *plot.Plot {
	panel := figure.NewPlot("Spread of the predictions", "predicted", "share of the samples")
	panel.Add(figure.Nth(0).Band(bars.X, make([]float64, len(bars.X)), bars.Y), figure.Nth(0).Line(bars.X, bars.Y))
	figure.Frame(panel)
	return panel
}

func (c *Clinical) addedValueFigure() *pageFigure {
	rows, better := c.Contrasts(), "left"
	if c.Headline().Higher {
		better = "right"
	}
	f := newPageFigure("added-value", fmt.Sprintf("The change in held-out %s, with its 95%% interval. To the %s of the dashed line is better.", c.Headline().Label, better))
	f.Height = 56 + 18*vg.Length(len(rows))
	panel := figure.NewPlot("", "change in "+c.Headline().Label, "")
	panel.Add(figure.Guide().Line([]float64{0, 0}, []float64{0.5, 0.5 - float64(len(rows))}))
	var ticks plot.ConstantTicks
	for k, row := range rows {
		look, y := figure.Nth(0), -float64(k)
		if row.View == nil {
			look = figure.Guide()
		}
		look.Dashes = nil
		panel.Add(look.Line([]float64{row.Difference.Low, row.Difference.High}, []float64{y, y}), look.Points([]float64{row.Difference.Value}, []float64{y}))
		ticks = append(ticks, plot.Tick{Value: y, Label: shortLabel(row.Added) + ", to " + row.To})
	}
	panel.Y.Tick.Marker = ticks
	f.add(panel)
	return f
}

// DecisionSeries returns one figure of the decisions, against their thresholds.
func (c *Clinical) DecisionSeries(of func(clinical.Decision) float64) (thresholds, values []float64) {
	for _, d := range c.Decisions {
		thresholds, values = append(thresholds, d.Threshold), append(values, of(d))
	}
	return thresholds, values
}

func (c *Clinical) decisionFigure() *pageFigure {
	f := newPageFigure("decisions", "Left: net benefit counts the true positives, less the false ones weighed by the threshold's odds, for each sample. "+
		"The model is useful at thresholds where it is above the other lines. Right: how the threshold trades sensitivity for specificity.")
	draw := func(panel *plot.Plot, name string, look figure.Series, of func(clinical.Decision) float64) {
		if line := look.Line(c.DecisionSeries(of)); len(line.XYs) > 0 {
			panel.Add(line)
			f.AddKey(name, line)
		}
	}
	benefit := figure.NewPlot("Decision curve", "threshold", "net benefit")
	draw(benefit, "call none", figure.Nth(6), func(clinical.Decision) float64 { return 0 })
	draw(benefit, "call all", figure.Guide(), func(d clinical.Decision) float64 { return d.AllPositive })
	draw(benefit, "covariates", figure.Nth(1), func(d clinical.Decision) float64 { return d.Covariates })
	draw(benefit, "model", figure.Nth(0), func(d clinical.Decision) float64 { return d.NetBenefit.Value })
	benefit.Y.Min = -benefit.Y.Max / 5
	f.add(benefit)
	trade := figure.NewPlot("Sensitivity and specificity", "threshold", "share")
	draw(trade, "sensitivity", figure.Nth(4), func(d clinical.Decision) float64 { return d.Sensitivity.Value })
	draw(trade, "specificity", figure.Nth(3), func(d clinical.Decision) float64 { return d.Specificity.Value })
	trade.Y.Min, trade.Y.Max = 0, 1
	f.add(trade)
	return f
}
