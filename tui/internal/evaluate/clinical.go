package evaluate

import (
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// Added value needs further fits, so it is a job of its own, and the rest does not wait for it.
var (
	evaluateJob = &worker.Definition[*evaluated]{Activity: "calibrating", Do: func(r *worker.Run) (*evaluated, error) {
		v, o, err := heldOutOf(r)
		if err != nil {
			return nil, err
		}
		e, err := v.Evaluate(r.Context(), o)
		return &evaluated{e, v.Result.Separating(v.Data)}, err
	}}
	addedValueJob = &worker.Definition[*clinical.AddedValue]{Activity: "leaving views out", Do: func(r *worker.Run) (*clinical.AddedValue, error) {
		v, o, err := heldOutOf(r)
		if err != nil {
			return nil, err
		}
		return v.AddedValue(r.Context(), o, func(done, total int) { r.Progress(validate.Progress{Done: done, Total: total}) })
	}}
)

// evaluated is an evaluation, with the covariates that separate the outcome.
type evaluated struct {
	*clinical.Evaluation
	separating []int
}

func heldOutOf(r *worker.Run) (clinical.Validation, clinical.Options, error) {
	now, err := r.After(worker.HeldOut)
	return clinical.Validation{Data: r.Design().Data(), Result: now.HeldOut},
		clinical.Options{Groups: r.Scheme().Groups, Seed: r.Scheme().Seed, Curves: true}, err
}

// clinicalScreen has the intervals, calibration, decisions and added value of the held-out scores.
type clinicalScreen struct {
	threshold slider.Model // in percent
	dragging  bool
	curve     int // of the classes or the times
	figures   screen.Pager
	choices   []screen.Key // the keys that this outcome has a use for
}

func newClinicalScreen() *clinicalScreen {
	return &clinicalScreen{threshold: slider.Model{
		Label: "threshold", Scale: percentScale{slider.Integer{Min: 1, Max: 99}}, Value: 100 * report.DefaultThreshold, LabelWidth: len("threshold"), ValueWidth: len("99% "),
	}}
}

// percentScale is whole percents, evenly along the track.
type percentScale struct{ slider.Integer }

func (s percentScale) Position(value float64) float64 {
	return (value - float64(s.Min)) / float64(s.Max-s.Min)
}

func (s percentScale) At(position float64) float64 {
	return float64(s.Min) + math.Round(position*float64(s.Max-s.Min))
}

func (s percentScale) Format(value float64) string { return s.Integer.Format(value) + "%" }

func (c *clinicalScreen) Keys(screen.State) []screen.Key {
	return append(slices.Clip(c.choices), screen.Choose.Saying("scroll", "scroll the figures"))
}

func (*clinicalScreen) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "calibration", Meaning: "Whether predictions can be taken at face value. A slope below 1 means that they are too extreme."},
		{Name: "net benefit", Meaning: "True positives less false ones, which count by the odds of the threshold, for each sample."},
	}
}

func (*clinicalScreen) Ask(_ screen.State, r *worker.Request) {
	evaluateJob.Ask(r, nil)
	addedValueJob.Ask(r, nil)
}

// clinicalOf is the evaluation of the settings on screen, or nil.
func clinicalOf(s screen.State) *report.Clinical {
	e := evaluateJob.Result(s.Now())
	if e == nil {
		return nil
	}
	c := report.NewClinical(s.Study, e.Evaluation, addedValueJob.Result(s.Now()), 0)
	c.Separating = engine.Pick(s.Study.Covariates, e.separating)
	return c
}

func (c *clinicalScreen) Update(s screen.State, msg tea.Msg, size screen.Area) screen.Action {
	c.figures.Update(msg)
	result := clinicalOf(s)
	if result == nil {
		return nil
	}
	decides, curves := result.Decisions != nil, len(result.CalibrationCurves())
	switch c.choices = nil; {
	case decides:
		c.choices = []screen.Key{screen.Adjust.Saying("threshold", "move the threshold; with shift, by 10%")}
	case len(result.Horizons) > 1:
		c.choices = []screen.Key{screen.Adjust.Saying("time", "an earlier or a later time")}
	case curves > 1:
		c.choices = []screen.Key{screen.Adjust.Saying("class", "another class")}
	}
	switch msg := msg.(type) {
	case tea.KeyMsg:
		c.threshold = c.threshold.Step(screen.Adjust.Direction(msg), false).Step(screen.Leap.Direction(msg), true)
		if curves > 0 {
			c.curve = (c.curve + curves + screen.Adjust.Direction(msg)) % curves
		}
	case tea.MouseMsg:
		box := layOutClinical(size, result).threshold
		x, width := msg.X-box.X-1, box.Width-2
		if input.Clicked(msg) {
			c.dragging = decides && msg.Y == box.Y+1 && c.threshold.OnTrack(x, width)
		}
		if c.dragging {
			c.threshold, c.dragging = c.threshold.Drag(x, width), msg.Action != tea.MouseActionRelease
		}
	}
	return nil
}

type clinicalLayout struct{ calibration, decision, threshold, figures, doubts screen.Area }

// layOutClinical puts the plots above the figures. Without a threshold, one plot stands beside them.
// The doubts have no area of their own on a small screen, where they follow the figures.
func layOutClinical(size screen.Area, result *report.Clinical) (l clinicalLayout) {
	const thresholdWidth, thresholdHeight, fullFiguresWidth, doubtsWidth, doubtsHeight = 35, 8, 68, 40, 10
	if result.Decisions == nil {
		l.calibration, l.figures = size.CutLeft(size.Width - min(max(size.Width*55/100, leastFiguresWidth), fullFiguresWidth))
		if size.Height >= 3*doubtsHeight {
			l.calibration, l.doubts = l.calibration.CutTop(size.Height - doubtsHeight)
		}
		return l
	}
	plots, below := size.CutTop(size.Height - max(thresholdHeight+1, size.Height*42/100))
	halves := plots.Halves()
	l.calibration, l.decision = halves[0], halves[1]
	l.figures, l.threshold = below.CutLeft(size.Width - max(thresholdWidth, size.Width*28/100))
	if l.figures.Width >= fullFiguresWidth+doubtsWidth {
		l.figures, l.doubts = l.figures.CutLeft(fullFiguresWidth)
	}
	return l
}

func (c *clinicalScreen) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	result := clinicalOf(s)
	if result == nil {
		return size.Message(theme, layout.Box{Title: "Clinical"}, s.WhyMissing(theme, evaluateJob.Activity, evaluateJob.Status(s.Now())))
	}
	l := layOutClinical(size, result)
	box, lines := layout.Box{Title: "With 95% intervals", Note: s.HeldOutLabel()}, clinicalFigures(s, theme, result, l.figures.Width)
	var doubts []string // its box, if it has one
	if l.doubts.Width > 0 {
		doubts = []string{l.doubts.Lines(theme, layout.Box{Title: "Reasons for doubt"}, doubtLines(theme, result, l.doubts.Width))}
	} else if len(result.Doubts) > 0 {
		lines = append(lines, doubtLines(theme, result, l.figures.Width)...)
		box.Note = theme.Warning.Render(words.Count(len(result.Doubts), "doubt") + " below")
	}
	figures := c.figures.View(theme, l.figures, box, lines)
	calibration := calibrationPlot(theme, l.calibration, result.CalibrationCurves(), c.curve)
	decision, decides := result.DecisionAt(c.threshold.Value / 100)
	if !decides {
		return layout.Row(layout.Column(append([]string{calibration}, doubts...)...), figures)
	}
	return layout.Column(
		layout.Row(calibration, decisionPlot(theme, l.decision, result, decision)),
		layout.Row(slices.Concat([]string{figures}, doubts, []string{thresholdBox(theme, l.threshold, c.threshold, decision)})...),
	)
}
