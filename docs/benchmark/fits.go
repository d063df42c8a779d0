package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
)

// fits times the engine on studies in memory.
func (b *bench) fits() error {
	var t table
	for _, w := range b.chosen(fitWorkloads) {
		t.column(w.name)
		if err := b.fitWorkload(&t, w); err != nil {
			return err
		}
	}
	t.print()
	return nil
}

func (b *bench) fitWorkload(t *table, w workload) error {
	data, err := b.generate(w)
	if err != nil {
		return err
	}
	path, err := b.writeForPeer(w, data)
	if err != nil {
		return err
	}
	var cold coldFit
	peer, err := b.beside([]any{"glmnet", path, w.Family, w.Samples, w.total().Size}, func(b *bench) (err error) {
		cold, err = b.coldFit(w, data)
		return err
	})
	if err != nil {
		return err
	}
	pass, err := b.onePass(cold.design)
	if err != nil {
		return err
	}
	step, err := b.sliderStep(cold)
	if err != nil {
		return err
	}
	cancel, slowest, err := b.cancellation(cold)
	if err != nil {
		return err
	}
	cv, err := b.time(func() error { return b.crossValidate(w, data) })
	if err != nil {
		return err
	}
	t.set("glmnet", peer)
	t.set("One pass", pass)
	t.set("Cold fit, to first convergence", cold.first.against(peer/cold.first, "%.1f× faster"))
	t.set("… its objective", fmt.Sprintf("%.4f", cold.firstObjective))
	t.set("Cold fit, refined", cold.whole.against(peer/cold.whole, "%.1f× faster"))
	t.set("… its objective ", fmt.Sprintf("%.4f", cold.fit.Objective))
	t.set("Slider step", step.against(step/pass, "%.2f passes"))
	t.set("Cancelling, median", cancel.against(cancel/pass, "%.2f passes"))
	t.set("Cancelling, at worst", slowest.against(slowest/pass, "%.2f passes"))
	t.set("5-fold cross-validation", cv.against(cv/cold.whole, "%.1f cold fits"))
	return nil
}

// coldFit is a fit from nothing. Its times include the scaling.
type coldFit struct {
	design         *engine.Design
	fit            *engine.Fit
	first, whole   seconds
	firstObjective float64
}

func (b *bench) coldFit(w workload, data *engine.Data) (c coldFit, err error) {
	var firsts []seconds
	c.whole, err = b.time(func() (err error) {
		start := time.Now()
		if c.design, err = engine.NewDesign(b.ctx, data); err != nil {
			return err
		}
		scaling := since(start)
		if c.fit, err = engine.NewFitter(c.design).Fit(b.ctx, w.settings(), engine.Options{}); err != nil {
			return err
		}
		firsts = append(firsts, scaling+seconds(c.fit.First.Seconds()))
		return converged(c.fit)
	})
	if err != nil {
		return c, err
	}
	first, err := engine.NewFitter(c.design).Fit(b.ctx, w.settings(), engine.Options{Search: engine.SearchNone})
	if err != nil {
		return c, err
	}
	c.first, c.firstObjective = median(firsts), first.Objective
	return c, nil
}

func converged(fit *engine.Fit) error {
	if fit.Stop != engine.Converged {
		return fmt.Errorf("a fit ended as %q", fit.Stop)
	}
	return nil
}

// onePass times one plain gradient, which reads every value once on all cores.
func (b *bench) onePass(d *engine.Design) (seconds, error) {
	data := d.Data()
	var gradients [][]float64
	for _, v := range engine.EachView(data.NumViews()) {
		gradients = append(gradients, make([]float64, data.View(v).Cols()))
	}
	return b.time(func() (err error) {
		for v, gradient := range gradients {
			err = errors.Join(err, d.Scaled(engine.View(v), engine.ScaleStandard).MulTrans(b.ctx, gradient, data.Outcome.Y))
		}
		return err
	})
}

// sliderStep moves s₁, s₂ and c five steps up and five down, and returns the median time to converge again.
func (b *bench) sliderStep(cold coldFit) (seconds, error) {
	fitter, fit := engine.NewFitter(cold.design), cold.fit
	var times []seconds
	for step := range 30 {
		s, direction := fit.Settings, 1-2*(step/5%2)
		if v := engine.View(step / 10); v <= engine.Z {
			s = s.WithSize(v, s.View(v).Size+direction)
		} else {
			s.Agreement = engine.Fixed(s.Agreement.Value * (1 + 0.25*float64(direction)))
		}
		start := time.Now()
		var err error
		if fit, err = fitter.Fit(b.ctx, s, engine.Options{Start: fit, Search: engine.SearchNone}); err != nil {
			return 0, err
		}
		times = append(times, since(start))
		if err := converged(fit); err != nil {
			return 0, err
		}
	}
	return median(times), nil
}

// cancellation cancels a cold fit at 20 moments of its course, and returns the median and longest waits.
func (b *bench) cancellation(cold coldFit) (typical, worst seconds, err error) {
	const moments = 20
	var waits []seconds
	for k := range moments {
		ctx, cancel := context.WithCancel(b.ctx)
		cancelledAt := make(chan time.Time, 1)
		time.AfterFunc(cold.fit.Elapsed*time.Duration(k)/moments, func() { cancelledAt <- time.Now(); cancel() })
		if _, err := engine.NewFitter(cold.design).Fit(ctx, cold.fit.Settings, engine.Options{}); err != nil {
			waits = append(waits, since(<-cancelledAt))
		}
		cancel()
	}
	if len(waits) == 0 {
		return 0, 0, errors.New("every fit ended before it was cancelled")
	}
	return median(waits), slices.Max(waits), b.ctx.Err()
}

func (b *bench) crossValidate(w workload, data *engine.Data) error {
	design, err := engine.NewDesign(b.ctx, data)
	if err != nil {
		return err
	}
	folds, err := validate.NewFolds(b.ctx, design, validate.Scheme{Folds: 5, Repeats: 1, Seed: 1})
	if err != nil {
		return err
	}
	_, err = folds.CrossValidate(b.ctx, w.settings(), validate.Options{})
	return err
}
