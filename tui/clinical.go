package tui

import (
	"math"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/clinical"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/slider"
)

// Added value needs further fits, so it is a job of its own, and the rest does not wait for it.
var (
	evaluateJob = worker.Define(worker.Definition[*clinical.Evaluation]{Activity: "calibrating", Do: func(r *worker.Run) (*clinical.Evaluation, error) {
		v, o, err := heldOutOf(r)
		if err != nil {
			return nil, err
		}
		return v.Evaluate(r.Context(), o)
	}})
	addedValueJob = worker.Define(worker.Definition[*clinical.AddedValue]{Activity: "leaving views out", Do: func(r *worker.Run) (*clinical.AddedValue, error) {
		v, o, err := heldOutOf(r)
		if err != nil {
			return nil, err
		}
		return v.AddedValue(r.Context(), o, func(done, total int) { r.Progress(validate.Progress{Done: done, Total: total}) })
	}})
)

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
	figures   pager
	choices   []key.Binding // the keys that this outcome has a use for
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

func (c *clinicalScreen) keys() []key.Binding {
	return append(c.choices, described(keys.vertical, "scroll"))
}

func (*clinicalScreen) help() []key.Binding {
	return []key.Binding{
		described(keys.horizontal, "move the threshold, or choose the time or the class"),
		described(keys.coarse, "move the threshold by 10%"), described(keys.vertical, "scroll the figures"),
	}
}

func (*clinicalScreen) ask(_ state, r *worker.Request) {
	evaluateJob.Ask(r, nil)
	addedValueJob.Ask(r, nil)
}

// clinical is the evaluation of the settings on screen, or nil.
func (s state) clinical() *report.Clinical {
	e := evaluateJob.Result(s.now())
	if e == nil {
		return nil
	}
	return report.NewClinical(s.study, e, addedValueJob.Result(s.now()), 0)
}

func (c *clinicalScreen) update(s state, msg tea.Msg, size area) action {
	c.figures.update(msg)
	result := s.clinical()
	if result == nil {
		return nil
	}
	decides, curves := result.Decisions != nil, len(result.CalibrationCurves())
	switch c.choices = nil; {
	case decides:
		c.choices = []key.Binding{described(keys.horizontal, "threshold"), keys.coarse}
	case len(result.Horizons) > 1:
		c.choices = []key.Binding{described(keys.horizontal, "time")}
	case curves > 1:
		c.choices = []key.Binding{described(keys.horizontal, "class")}
	}
	switch msg := msg.(type) {
	case tea.KeyMsg:
		c.threshold = c.threshold.Step(direction(msg, keys.horizontal), false).Step(direction(msg, keys.coarse), true)
		if curves > 0 {
			c.curve = (c.curve + curves + direction(msg, keys.horizontal)) % curves
		}
	case tea.MouseMsg:
		box := layOutClinical(size, result).threshold
		x, width := msg.X-box.x-1, box.width-2
		if input.Clicked(msg) {
			c.dragging = decides && msg.Y == box.y+1 && c.threshold.OnTrack(x, width)
		}
		if c.dragging {
			c.threshold, c.dragging = c.threshold.Drag(x, width), msg.Action != tea.MouseActionRelease
		}
	}
	return nil
}

type clinicalLayout struct{ calibration, decision, threshold, figures, doubts area }

// layOutClinical puts the plots above the figures. Without a threshold, one plot stands beside them.
// The doubts have no area of their own on a small screen, where they follow the figures.
func layOutClinical(size area, result *report.Clinical) (l clinicalLayout) {
	const thresholdWidth, thresholdHeight, fullFiguresWidth, doubtsWidth, doubtsHeight = 35, 8, 68, 40, 10
	if result.Decisions == nil {
		l.calibration, l.figures = size.cutLeft(size.width - min(max(size.width*55/100, leastFiguresWidth), fullFiguresWidth))
		if size.height >= 3*doubtsHeight {
			l.calibration, l.doubts = l.calibration.cutTop(size.height - doubtsHeight)
		}
		return l
	}
	plots, below := size.cutTop(size.height - max(thresholdHeight+1, size.height*42/100))
	halves := plots.halves()
	l.calibration, l.decision = halves[0], halves[1]
	l.figures, l.threshold = below.cutLeft(size.width - max(thresholdWidth, size.width*28/100))
	if l.figures.width >= fullFiguresWidth+doubtsWidth {
		l.figures, l.doubts = l.figures.cutLeft(fullFiguresWidth)
	}
	return l
}

func (c *clinicalScreen) view(s state, theme *themes.Theme, size area) string {
	result := s.clinical()
	if result == nil {
		return size.message(theme, layout.Box{Title: "Clinical"}, s.whyMissing(theme, evaluateJob.Job))
	}
	l := layOutClinical(size, result)
	box, lines := layout.Box{Title: "With 95% intervals", Note: heldOutLabel(s)}, clinicalFigures(s, theme, result, l.figures.width)
	var doubts []string // its box, if it has one
	if l.doubts.width > 0 {
		doubts = []string{l.doubts.lines(theme, layout.Box{Title: "Reasons for doubt"}, doubtLines(theme, result, l.doubts.width))}
	} else if len(result.Doubts) > 0 {
		lines = append(lines, doubtLines(theme, result, l.figures.width)...)
		box.Note = theme.Warning.Render(words.Count(len(result.Doubts), "doubt") + " below")
	}
	figures := c.figures.view(theme, l.figures, box, lines)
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
