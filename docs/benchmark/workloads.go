package main

import (
	"log"
	"runtime/debug"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

// workload is a simulated study, which is fitted at its true sizes.
type workload struct {
	name string
	simulate.Options
}

func newWorkload(name string, family engine.Family, n, size int, features ...int) workload {
	var views []simulate.ViewOptions
	for _, p := range features {
		views = append(views, simulate.ViewOptions{Features: p, Size: size})
	}
	return workload{name, simulate.Options{Family: family, Samples: n, Rho: 0.5, Seed: 1}.WithViews(views...)}
}

var (
	// fileWorkloads are also written to files, to measure reading and memory.
	fileWorkloads = []workload{
		newWorkload("Linear", engine.Linear, 2000, 100, 6000, 6000),
		newWorkload("Logistic", engine.Logistic, 1000, 200, 10000, 10000),
		newWorkload("Wide", engine.Logistic, 203, 50, 17350, 386165),
	}
	fitWorkloads = slices.Concat(fileWorkloads, []workload{
		newWorkload("Cox", engine.Cox, 1000, 50, 10000, 10000),
		newWorkload("Three-view", engine.Logistic, 1000, 50, 10000, 10000, 10000),
		newWorkload("Multinomial", engine.Multinomial, 1000, 50, 10000, 10000),
	})
)

// chosen drops the workloads that -only leaves out.
func (b *bench) chosen(workloads []workload) []workload {
	return slices.DeleteFunc(slices.Clone(workloads), func(w workload) bool { return !b.only.MatchString(w.name) })
}

func (w workload) settings() (s engine.Settings) {
	for _, v := range engine.EachView(w.NumViews()) {
		s = s.WithSize(v, w.View(v).Size)
	}
	return s
}

// total sums the views' features and sizes.
func (w workload) total() (sum simulate.ViewOptions) {
	for _, v := range engine.EachView(w.NumViews()) {
		sum.Features += w.View(v).Features
		sum.Size += w.View(v).Size
	}
	return sum
}

// megabytes is the size of all the views as 8-byte numbers.
func (w workload) megabytes() float64 { return 8e-6 * float64(w.Samples) * float64(w.total().Features) }

func (b *bench) generate(w workload) (*engine.Data, error) {
	log.Printf("… %s, %.0f MB", w.name, w.megabytes())
	debug.FreeOSMemory()
	study, err := simulate.Generate(b.ctx, w.Options)
	if err != nil {
		return nil, err
	}
	return study.Data, nil
}
