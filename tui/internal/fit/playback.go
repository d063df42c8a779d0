package fit

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// playback shows a fit's own iterations, one after another. It is also the message that moves it on.
type playback struct {
	frames   []worker.Frame
	at       int
	interval time.Duration
	// cold is set for a fit from scratch that was made to be watched, and is not the one on screen.
	cold bool
}

const (
	refitTime    = 480 * time.Millisecond // for all the frames of a refit
	slowestRefit = 160 * time.Millisecond // for one
	coldTime     = 8 * time.Second
	slowestCold  = 600 * time.Millisecond
	// repeatGap is the longest wait between two changes that counts as a held key or a drag.
	repeatGap = 150 * time.Millisecond
)

// refitPlayback leaves out the last iteration, which is the fit itself. It is nil if that leaves none.
func refitPlayback(fit *worker.Fitted) *playback {
	frames := slices.DeleteFunc(slices.Clone(fit.Frames), func(f worker.Frame) bool { return len(f.Fit.Trace) >= len(fit.Trace) })
	if len(frames) == 0 {
		return nil
	}
	return &playback{frames: frames, interval: min(refitTime/time.Duration(len(frames)), slowestRefit)}
}

func coldPlayback(frames []worker.Frame) *playback {
	return &playback{frames: frames, interval: min(coldTime/time.Duration(len(frames)), slowestCold), cold: true}
}

// next is nil after the last frame.
func (p *playback) next() *playback {
	if p.at+1 == len(p.frames) {
		return nil
	}
	next := *p
	next.at++
	return &next
}

// wait sends the playback back after its interval.
func (p *playback) wait() screen.Action {
	if p == nil {
		return nil
	}
	return screen.Command(tea.Tick(p.interval, func(time.Time) tea.Msg { return p }))
}

// coldJob fits the settings from scratch, and keeps every iteration.
var coldJob = &worker.Definition[[]worker.Frame]{Activity: "fitting from scratch", Urgent: true, Do: func(r *worker.Run) ([]worker.Frame, error) {
	var fits []*engine.Fit
	settings, fitter := r.Request().Settings, engine.NewFitter(r.Design())
	last, err := fitter.Fit(r.Context(), settings, engine.Options{Search: r.Request().Search(), Observe: func(fit *engine.Fit) { fits = append(fits, fit) }})
	if err != nil {
		return nil, err
	}
	fits = append(fits, last)
	terms, err := fitter.Terms(r.Context(), settings, fits...)
	frames := make([]worker.Frame, len(terms))
	for k := range terms {
		frames[k] = worker.Frame{Fit: fits[k], Terms: terms[k]}
	}
	return frames, err
}}
