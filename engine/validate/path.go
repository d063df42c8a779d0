package validate

import (
	"context"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/perview"
)

// Axis is the setting that a Path varies.
type Axis int

// The axes.
const (
	OverSize      Axis = iota // the sizes together, in proportion, up to twice their values
	OverAgreement             // c, from 0 up
)

// String returns "s" or "c".
func (a Axis) String() string { return [...]string{"s", "c"}[a] }

// PathOptions adjust TracePath.
type PathOptions struct {
	Axis     Axis
	Progress func(Progress)
}

// Path is the coefficients of a run of fits that differ in one setting.
type Path struct {
	Axis Axis
	// Fits ascend along the axis. Fits[Here] is the fit that the path was traced from.
	Fits []*engine.Fit
	Here int
	// Lines has the features that any fit selects, in order of first appearance.
	Lines [2][]Line
	// More holds the views after the first two.
	//
	// Deprecated: use View, which reaches every view.
	More [][]Line
}

// View returns one view's lines.
func (p *Path) View(v engine.View) []Line { return perview.At(p.Lines, p.More, v) }

// Line is one feature's effect per standard deviation in each fit of a Path,
// with 0 where it is not selected. For several classes it is the norm of their effects.
type Line struct {
	Column int
	Effect []float64
}

// Positions returns where each fit lies on the axis: the view's size, or c.
func (p *Path) Positions(v engine.View) []float64 {
	positions := make([]float64, len(p.Fits))
	for k, fit := range p.Fits {
		positions[k] = float64(fit.Settings.View(v).Size)
		if p.Axis == OverAgreement {
			positions[k] = fit.Settings.Agreement.Value
		}
	}
	return positions
}

// TracePath walks outwards from a fit of the design in both directions, each
// fit starting from its neighbour, so the path passes through that very fit.
func TracePath(ctx context.Context, design *engine.Design, from *engine.Fit, o PathOptions) (*Path, error) {
	settings := sizeSteps(from.Settings, design.Data())
	if o.Axis == OverAgreement {
		settings = agreementSteps(from.Settings)
	}
	p := &Path{Axis: o.Axis, Fits: make([]*engine.Fit, len(settings))}
	p.Here = slices.IndexFunc(settings, from.Settings.Equal)
	p.Fits[p.Here] = from
	fitter, progress := engine.NewFitter(design), newCounter(len(settings)-1, o.Progress)
	for _, step := range []int{-1, 1} {
		for k := p.Here + step; k >= 0 && k < len(settings); k += step {
			fit, err := fitter.Fit(ctx, settings[k], engine.Options{Start: p.Fits[k-step], Search: engine.SearchQuick})
			if err != nil {
				return nil, err
			}
			p.Fits[k] = fit
			progress.add(1)
		}
	}
	p.Lines, p.More = perview.Split(perview.Make(from.NumViews(), func(v engine.View) []Line { return lines(p.Fits, v) }))
	return p, nil
}

// sizeSteps holds a, b and c still, so that only the sizes move.
func sizeSteps(s engine.Settings, data *engine.Data) (steps []engine.Settings) {
	const stepsToHere = 12
	s.Agreement = engine.Fixed(s.Agreement.Value)
	for k := range 2*stepsToHere + 1 {
		step := s
		for _, v := range engine.EachView(s.NumViews()) {
			view := s.View(v)
			if view.Weight.Manual = true; !view.Omitted {
				size := int(math.Round(float64(view.Size*k) / stepsToHere))
				view.Size = min(max(size, 1, len(view.Pinned)), data.View(v).Cols())
			}
			step = step.WithView(v, view)
		}
		steps = append(steps, step)
	}
	return slices.CompactFunc(steps, engine.Settings.Equal)
}

// agreementSteps is 0, then 0.001 to 10 by thirds of a decade, with s's own c among them.
func agreementSteps(s engine.Settings) (steps []engine.Settings) {
	values := []float64{0, s.Agreement.Value, 10}
	for _, scale := range []float64{1000, 100, 10, 1} {
		values = append(values, 1/scale, 2/scale, 5/scale)
	}
	slices.Sort(values)
	for _, c := range slices.Compact(values) {
		s.Agreement = engine.Fixed(c)
		steps = append(steps, s)
	}
	return steps
}

func lines(fits []*engine.Fit, v engine.View) (lines []Line) {
	place := map[int]int{}
	for k, fit := range fits {
		for _, c := range fit.View(v).Selected {
			if _, seen := place[c.Column]; !seen {
				place[c.Column] = len(lines)
				lines = append(lines, Line{c.Column, make([]float64, len(fits))})
			}
			lines[place[c.Column]].Effect[k] = c.Value * c.SD
		}
	}
	return lines
}
