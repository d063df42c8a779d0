package validate

import (
	"context"
	"slices"

	"github.com/gpna/gpna/engine"
)

// evenBlend is where the search for a blend begins when no better start is known.
var evenBlend = engine.Blend{Weight: [2]float64{0.5, 0.5}}

// climb fits both views at growing sizes, along one warm-started path for each ridge.
func (t *tuner) climb(ctx context.Context) error {
	paths := make([]*ridgePath, len(t.space.ridges))
	for r := range paths {
		paths[r] = &ridgePath{blender: t.newBlender()}
	}
	for rung := range t.space.rungs() {
		// Go on past the usual sizes only while one of the last two is the best.
		if rung >= usualRungs {
			if best := t.space.place(t.state.Best.Settings.Size); max(best[engine.X], best[engine.Z]) < rung-2 {
				break
			}
			t.rungs = rung + 1
		}
		trials := make([]*trial, len(paths))
		for r, path := range paths {
			trials[r] = &trial{settings: t.space.settings(t.space.diagonal(rung), t.space.agreements[0], t.space.ridges[r]), start: path.last}
		}
		if err := t.folds.fit(ctx, trials...); err != nil {
			return err
		}
		found := make([][]*Candidate, len(paths))
		if err := sideBySide(ctx, len(paths), func(r int) { found[r] = paths[r].extend(trials[r], t.space) }); err != nil {
			return err
		}
		t.record(len(trials), slices.Concat(found...)...)
	}
	return nil
}

// ridgePath is the trials of one ridge, by rung.
type ridgePath struct {
	blender *blender
	trials  []*trial
	last    *Candidate // the latest trial's own
}

// extend returns the candidates that a further trial makes possible: itself, and
// where the views are separable, each of its views with every smaller other one.
func (p *ridgePath) extend(next *trial, s space) []*Candidate {
	start := evenBlend
	if p.last != nil {
		start = p.last.Blend
	}
	p.last = p.blender.candidate(next, next, start)
	found, rung := []*Candidate{p.last}, len(p.trials)
	for _, v := range engine.Views() {
		if !s.separable() || rung >= len(s.sizes[v]) {
			continue
		}
		neighbour := p.last
		for _, smaller := range slices.Backward(p.trials[:min(rung, len(s.sizes[v.Other()])-1)]) {
			var pair [2]*trial
			pair[v], pair[v.Other()] = next, smaller
			neighbour = p.blender.candidate(pair[engine.X], pair[engine.Z], neighbour.Blend)
			found = append(found, neighbour)
		}
	}
	p.trials = append(p.trials, next)
	return found
}

// step tries a change to a candidate's settings, starting from its fits.
func (t *tuner) step(ctx context.Context, from *Candidate, change func(*engine.Settings)) (*Candidate, error) {
	next := &trial{settings: from.Settings, start: from}
	change(&next.settings)
	if err := t.folds.fit(ctx, next); err != nil {
		return nil, err
	}
	return t.blender.candidate(next, next, from.Blend), nil
}

// fadeRidge tries almost no ridge, if the least so far did best.
func (t *tuner) fadeRidge(ctx context.Context) error {
	if ridges := t.space.ridges; len(ridges) == 1 || t.state.Best.Settings.Ridge.Value != slices.Min(ridges) {
		return nil
	}
	found, err := t.step(ctx, t.state.Best, func(s *engine.Settings) { s.Ridge = engine.Fixed(t.space.faintRidge) })
	if err == nil {
		t.record(1, found)
	}
	return err
}

// raiseAgreement walks up the values of c, at the best sizes and ridge.
func (t *tuner) raiseAgreement(ctx context.Context) (err error) {
	last := t.state.Best
	t.state.Curve = []*Candidate{last}
	for _, c := range t.space.agreements[1:] {
		if last, err = t.step(ctx, last, func(s *engine.Settings) { s.Agreement = engine.Fixed(c) }); err != nil {
			return err
		}
		t.state.Curve = append(t.state.Curve, last)
		t.record(1, last)
	}
	return nil
}

// adjustSizes moves one view's size at a time, where c above 0 ties the views
// together. If every pair of sizes has been seen at c = 0, it goes each way
// only for as long as the loss falls.
func (t *tuner) adjustSizes(ctx context.Context) error {
	for _, v := range engine.Views() {
		centre, sizes := t.state.Best, t.sizes(v)
		if centre.Settings.Agreement.Value == 0 {
			return nil
		}
		here := slices.Index(sizes, centre.Settings.Size[v])
		smaller := slices.Clone(sizes[:here])
		slices.Reverse(smaller)
		for _, run := range [][]int{smaller, sizes[here+1:]} {
			last := centre
			for _, size := range run {
				next, err := t.step(ctx, last, func(s *engine.Settings) { s.Size[v] = size })
				if err != nil {
					return err
				}
				t.record(1, next)
				if t.space.separable() && next.Loss >= last.Loss {
					break
				}
				last = next
			}
		}
	}
	return nil
}
