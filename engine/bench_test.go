package engine_test

import (
	"slices"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
)

// BenchmarkSolver is for profiling. The figures in docs/performance.md come from docs/benchmark.
func BenchmarkSolver(b *testing.B) {
	workloads := []struct {
		name string
		simulate.Options
	}{
		{"linear", simulate.Options{Family: engine.Linear, Samples: 2000, Features: [2]int{6000, 6000}, Size: [2]int{100, 100}}},
		{"logistic", simulate.Options{Family: engine.Logistic, Samples: 1000, Features: [2]int{10000, 10000}, Size: [2]int{200, 200}}},
		{"wide", simulate.Options{Family: engine.Logistic, Samples: 203, Features: [2]int{17350, 386165}, Size: [2]int{50, 50}}},
		{"cox", simulate.Options{Family: engine.Cox, Samples: 1000, Features: [2]int{10000, 10000}, Size: [2]int{50, 50}}},
		{"multinomial", simulate.Options{Family: engine.Multinomial, Samples: 1000, Features: [2]int{10000, 10000}, Size: [2]int{50, 50}}},
		{"three", simulate.Options{Family: engine.Logistic, Samples: 1000}.WithViews(slices.Repeat([]simulate.ViewOptions{{Features: 10000, Size: 50}}, 3)...)},
		{"small", simulate.Options{Family: engine.Logistic, Samples: 46, Features: [2]int{500, 300}, Size: [2]int{20, 20}}},
	}
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			w.Rho, w.Seed = 0.5, 1
			study, err := simulate.Generate(b.Context(), w.Options)
			if err != nil {
				b.Fatal(err)
			}
			benchmarkStudy(b, study.Data, w.Size)
		})
	}
}

func benchmarkStudy(b *testing.B, data *engine.Data, size [2]int) {
	prepare := func(b *testing.B) *engine.Design {
		design, err := engine.NewDesign(b.Context(), data)
		if err != nil {
			b.Fatal(err)
		}
		return design
	}
	fit := func(b *testing.B, fitter *engine.Fitter, size [2]int, o engine.Options) *engine.Fit {
		s := engine.Settings{Size: size}
		for _, v := range engine.EachView(data.NumViews())[2:] {
			s = s.WithSize(v, size[1])
		}
		fit, err := fitter.Fit(b.Context(), s, o)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(fit.Objective, "objective")
		b.ReportMetric(float64(len(fit.Trace)), "iterations")
		return fit
	}
	design := prepare(b)
	b.Run("prepare", func(b *testing.B) {
		for b.Loop() {
			prepare(b)
		}
	})
	for search, name := range []string{"thorough", "quick", "first"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fit(b, engine.NewFitter(design), size, engine.Options{Search: engine.Search(search)})
			}
		})
	}
	b.Run("slider", func(b *testing.B) {
		fitter := engine.NewFitter(design)
		start := fit(b, fitter, size, engine.Options{})
		for b.Loop() {
			fit(b, fitter, [2]int{size[0] + 1, size[1]}, engine.Options{Start: start, Search: engine.SearchNone})
		}
	})
}
