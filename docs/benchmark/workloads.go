package main

import (
	"log"
	"runtime/debug"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

// workload is a simulated study, which is fitted at its true sizes.
type workload struct {
	name string
	simulate.Options
}

func newWorkload(name string, family engine.Family, n, p1, p2, size int) workload {
	return workload{name, simulate.Options{Family: family, Samples: n, Features: [2]int{p1, p2}, Size: [2]int{size, size}, Rho: 0.5, Seed: 1}}
}

var (
	workloads = []workload{
		newWorkload("Linear", engine.Linear, 2000, 6000, 6000, 100),
		newWorkload("Logistic", engine.Logistic, 1000, 10000, 10000, 200),
		newWorkload("Wide", engine.Logistic, 203, 17350, 386165, 50),
	}
	survival = newWorkload("Cox", engine.Cox, 1000, 10000, 10000, 50)
)

func (w workload) settings() engine.Settings { return engine.Settings{Size: w.Size} }

// megabytes is the size of both views as 8-byte numbers.
func (w workload) megabytes() float64 {
	return 8e-6 * float64(w.Samples) * float64(w.Features[engine.X]+w.Features[engine.Z])
}

func (b *bench) generate(w workload) (*engine.Data, error) {
	log.Printf("… %s, %.0f MB", w.name, w.megabytes())
	debug.FreeOSMemory()
	study, err := simulate.Generate(b.ctx, w.Options)
	if err != nil {
		return nil, err
	}
	return study.Data, nil
}
