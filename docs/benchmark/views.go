package main

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
)

// views adds views of equal width and size, and gives each cost as a multiple of the first column's.
func (b *bench) views() error {
	const samples, size, width = 500, 20, 10_000
	var t table
	var base []seconds
	for _, count := range []int{2, 3, 4, 8} {
		w := newWorkload(fmt.Sprintf("%d views", count), engine.Logistic, samples, size, slices.Repeat([]int{width}, count)...)
		data, err := b.generate(w)
		if err != nil {
			return err
		}
		cold, err := b.coldFit(w, data)
		if err != nil {
			return err
		}
		step, err := b.sliderStep(cold)
		if err != nil {
			return err
		}
		cv, err := b.time(func() error { return b.crossValidate(w, data) })
		if err != nil {
			return err
		}
		times := []seconds{cold.first, cold.whole, step, cv}
		if base == nil {
			base = times
		}
		t.column(w.name)
		t.set("Features", fmt.Sprintf("%.1f×", float64(count)/2))
		for k, row := range []string{"Cold fit, to first convergence", "Cold fit, refined", "Slider step", "5-fold cross-validation"} {
			t.set(row, times[k].against(times[k]/base[k], "%.1f×"))
		}
	}
	t.print()
	return nil
}
