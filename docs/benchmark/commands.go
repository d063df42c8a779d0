package main

import (
	"encoding/json"
	"fmt"
	"runtime"
	"strconv"

	"github.com/gpna/gpna/engine"
)

// These sections measure the real program, run on files.

// job returns the arguments that run a command of gpna on a workload's files.
func (w workload) job(command string, paths []string) []string {
	return append([]string{command, "--json", "--s1", strconv.Itoa(w.Size[engine.X]), "--s2", strconv.Itoa(w.Size[engine.Z])}, paths...)
}

// reportedTimes runs gpna fit, and returns the medians of the times that it prints.
func (b *bench) reportedTimes(w workload, paths []string) (load, first, fit seconds, err error) {
	var loads, firsts, fits []seconds
	err = b.repeat(func() error {
		out, err := b.output(b.program, w.job("fit", paths)...)
		if err != nil {
			return err
		}
		var result struct {
			Seconds struct{ Load, First, Fit seconds }
		}
		err = json.Unmarshal([]byte(out), &result)
		loads, firsts, fits = append(loads, result.Seconds.Load), append(firsts, result.Seconds.First), append(fits, result.Seconds.Fit)
		return err
	})
	if err != nil {
		return 0, 0, 0, err
	}
	return median(loads), median(firsts), median(fits), nil
}

// reading times gpna reading and joining all three files, beside fread reading X and Z.
func (b *bench) reading() error {
	var t table
	for _, w := range b.chosen(fileWorkloads) {
		t.column(w.name)
		for k, layout := range []string{"samples in rows", "samples in columns"} {
			paths, err := b.writeStudy(w, k == 1)
			if err != nil {
				return err
			}
			var load seconds
			peer, err := b.beside([]any{"fread", runtime.GOMAXPROCS(0), paths[0], paths[1]}, func(b *bench) (err error) {
				load, _, _, err = b.reportedTimes(w, paths)
				return err
			})
			if err != nil {
				return err
			}
			t.set("fread, "+layout, peer)
			t.set("gpna, "+layout, load.against(peer/load, "%.1f× faster"))
		}
	}
	t.print()
	return nil
}

// memory measures the peak of gpna cv, from reading the files to the last fold.
func (b *bench) memory() error {
	var t table
	for _, w := range b.chosen(fileWorkloads) {
		t.column(w.name)
		t.set("The 8-byte matrix", fmt.Sprintf("%.0f MB", w.megabytes()))
		t.set("1.4 times that, plus 100 MB", fmt.Sprintf("%.0f MB", 1.4*w.megabytes()+100))
		for k, layout := range []string{"samples in rows", "samples in columns"} {
			paths, err := b.writeStudy(w, k == 1)
			if err != nil {
				return err
			}
			peak, err := b.peakMegabytes(w.job("cv", paths))
			if err != nil {
				return err
			}
			t.set("Peak, "+layout, fmt.Sprintf("%.0f MB, %.2f×", peak, peak/w.megabytes()))
		}
	}
	t.print()
	return nil
}

// growth compares a study with one of ten times the features, and one of ten times the samples.
func (b *bench) growth() error {
	var t table
	var base struct {
		load, first, fit seconds
		peak             float64
	}
	for k, w := range []workload{
		newWorkload("500 × 20,000", engine.Logistic, 500, 20, 10_000, 10_000),
		newWorkload("500 × 200,000", engine.Logistic, 500, 20, 100_000, 100_000),
		newWorkload("5,000 × 20,000", engine.Logistic, 5000, 20, 10_000, 10_000),
	} {
		paths, err := b.writeStudy(w, false)
		if err != nil {
			return err
		}
		load, first, fit, err := b.reportedTimes(w, paths)
		if err != nil {
			return err
		}
		peak, err := b.peakMegabytes(w.job("cv", paths))
		if err != nil {
			return err
		}
		if k == 0 {
			base.load, base.first, base.fit, base.peak = load, first, fit, peak
		}
		t.column(w.name)
		t.set("Reading", load.against(load/base.load, "%.1f×"))
		t.set("Cold fit, to first convergence", first.against(first/base.first, "%.1f×"))
		t.set("Cold fit, refined", fit.against(fit/base.fit, "%.1f×"))
		t.set("Peak memory of `cv`", fmt.Sprintf("%.0f MB, %.1f×", peak, peak/base.peak))
	}
	t.print()
	return nil
}

// keys runs the explorer's own benchmark, which needs its internals.
func (b *bench) keys() error {
	out, err := b.output("go", "test", "./tui", "-run", "^$", "-bench", "KeyToFrame")
	fmt.Printf("\n%s", out)
	return err
}
