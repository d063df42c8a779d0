package main

import (
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// simulated writes a study of two views with gpna simulate, and returns the paths of its files.
func (b *bench) simulated(family string, samples, features int, more ...string) ([]string, error) {
	log.Printf("… %s, %d × %d", family, samples, features)
	folder := filepath.Join(b.scratch, "simulated")
	args := []string{"simulate", folder, "--family", family, "--rho", "0.5", "--n", strconv.Itoa(samples), "--p", strconv.Itoa(features / 2)}
	_, err := b.output(b.program, append(args, more...)...)
	return []string{filepath.Join(folder, "x.csv"), filepath.Join(folder, "z.csv"), filepath.Join(folder, "y.csv")}, err
}

// process returns the median time of a whole run of gpna, and the greatest peak of its memory in MB.
func (b *bench) process(args ...[]string) (whole seconds, peak float64, err error) {
	var times []seconds
	for range b.runs {
		start := time.Now()
		megabytes, err := b.peakMegabytes(slices.Concat(args...))
		if err != nil {
			return 0, 0, fmt.Errorf("gpna %s: %w", args[0][0], err)
		}
		times, peak = append(times, since(start)), max(peak, megabytes)
	}
	return median(times), peak, nil
}

// tall runs each command once on survival studies of many samples.
func (b *bench) tall() error {
	var times, peaks table
	once := *b
	once.runs = 1
	for _, w := range []struct {
		name              string
		samples, features int
	}{{"5,000 × 200", 5000, 200}, {"50,000 × 200", 50_000, 200}, {"50,000 × 2,000", 50_000, 2000}} {
		if !b.only.MatchString(w.name) {
			continue
		}
		paths, err := b.simulated("cox", w.samples, w.features)
		if err != nil {
			return err
		}
		times.column(w.name)
		peaks.column(w.name)
		for _, command := range []string{"fit", "cv", "tune", "signals"} {
			whole, peak, err := once.process([]string{command, "--time", "time", "--event", "event"}, paths)
			if err != nil {
				return err
			}
			times.set("`"+command+"`", whole)
			peaks.set("`"+command+"`", fmt.Sprintf("%.0f MB, %.0f bytes a value", peak, max(peak-100, 0)*1e6/float64(w.samples*w.features)))
		}
	}
	times.print()
	peaks.print()
	return nil
}

// classes times gpna signals with 3 classes, and with ten times as many.
func (b *bench) classes() error {
	var t table
	var base seconds
	for k, classes := range []string{"3", "30"} {
		paths, err := b.simulated("multinomial", 600, 1000, "--classes", classes)
		if err != nil {
			return err
		}
		whole, _, err := b.process([]string{"signals", "--family", "multinomial"}, paths)
		if err != nil {
			return err
		}
		if k == 0 {
			base = whole
		}
		t.column(classes + " classes")
		t.set("`signals`", whole.against(whole/base, "%.1f×"))
	}
	t.print()
	return nil
}

// report times the longest job on a small study: a tuned report on three views and three classes.
func (b *bench) report() error {
	folder, ok := sharedData("breast")
	if !ok {
		return nil
	}
	args := []string{"report", "--tune", "--response", "subtype", "--family", "multinomial", "-o", filepath.Join(b.scratch, "report.html")}
	for _, name := range []string{"mrna", "mirna", "protein", "outcome"} {
		args = append(args, filepath.Join(folder, name+".csv"))
	}
	whole, _, err := b.process(args)
	if err != nil {
		return err
	}
	var t table
	t.column("Breast")
	t.set("`report --tune`", whole)
	t.print()
	return nil
}
