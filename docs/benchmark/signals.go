package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/signals"
)

// signals times gpna signals against gpna's own fits, and beside susieR.
func (b *bench) signals() error {
	if err := b.onSuite("signals", "susie_study", "susieR"); err != nil {
		return err
	}
	for _, w := range b.chosen(fileWorkloads) {
		if w.name == "Wide" {
			return b.signalsOfWorkload(w)
		}
	}
	return nil
}

func (b *bench) signalsOfWorkload(w workload) error {
	data, err := b.generate(w)
	if err != nil {
		return err
	}
	cold, err := b.coldFit(w, data)
	if err != nil {
		return err
	}
	var silence seconds // the longest wait for news of progress
	whole, err := b.time(func() error {
		design, err := engine.NewDesign(b.ctx, data)
		if err != nil {
			return err
		}
		last := time.Now()
		_, err = signals.Sample(b.ctx, design, signals.Options{Seed: 1, Progress: func(signals.Progress) {
			silence, last = max(silence, since(last)), time.Now()
		}})
		return err
	})
	if err != nil {
		return err
	}
	var waits []seconds
	for k := range 5 {
		delay := time.Duration(float64(whole) * float64(k+1) / 12 * float64(time.Second))
		ctx, cancel := context.WithTimeout(b.ctx, delay)
		start := time.Now()
		_, err := signals.Sample(ctx, cold.design, signals.Options{Seed: 1})
		waits = append(waits, since(start.Add(delay)))
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			return fmt.Errorf("sampling was not cancelled after %v: %v", delay, err)
		}
	}
	path, err := b.writeForPeer(w, data)
	if err != nil {
		return err
	}
	once := *b
	once.runs = 1 // susieR is slow here
	peer, err := once.beside([]any{"susie", path, w.Samples}, func(b *bench) error {
		return b.repeat(func() error { return nil })
	})
	if err != nil {
		return err
	}
	var t table
	t.column(w.name)
	t.set("susieR, one run", peer)
	t.set("Cold fit, refined", cold.whole)
	t.set("Signals", whole.against(whole/cold.whole, "%.1f cold fits"))
	t.set("Longest gap in its progress", silence)
	t.set("Cancelling, at worst", slices.Max(waits))
	t.print()
	return nil
}
