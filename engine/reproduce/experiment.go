// Package reproduce reruns the experiments of the paper (Sun, Kong and Zhou,
// arXiv 2108.06605), and sets its printed figures beside the results.
//
// Every fit is of the paper's own problem: no intercept, no ridge, simulated
// features as drawn and real ones scaled to [−1, 1].
package reproduce

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
)

// Layout is what an experiment varies, and so how to show it.
type Layout int

// The layouts.
const (
	Table     Layout = iota // methods in each cell, beside the printed figures
	OverB                   // a curve over b
	OverC                   // a curve over c
	OverSizes               // a map over s₁ × s₂
)

// Cell is one setting of an experiment.
type Cell struct {
	Rho  float64 // the correlation of neighbouring simulated features
	Size [2]int  // s₁ and s₂; also the true sizes of a simulation
	// B and C are b and c, with a = 1. Both are 0 for the paper's rule.
	B, C float64
}

// Weights returns a cell's a, b and c.
func (c Cell) Weights() (a, b, agreement float64) {
	if c.B != 0 {
		return 1, c.B, c.C
	}
	s := float64(c.Size[engine.X] + c.Size[engine.Z])
	return float64(c.Size[engine.X]) / s, float64(c.Size[engine.Z]) / s, 1 / s
}

// Experiment is one of the paper's tables or figures.
type Experiment struct {
	Name   string // such as "table4"
	Title  string
	Family engine.Family
	Layout Layout
	// Claim is what the paper says of a figure, which has no printed numbers.
	Claim string

	studies []source
}

// source is an experiment's data: a real study if it has a name, or else a simulation.
type source struct {
	name     string
	samples  int
	features [2]int
	test     int // samples held out of a real study, or drawn beyond a simulated one
	// cells is the paper's grid, and quick the default part of it; nil means all.
	cells, quick []Cell
	repeats      int // by default
}

// NeedsStudy reports whether the experiment runs on a real study's files.
func (e Experiment) NeedsStudy() bool { return e.studies[0].name != "" }

// Experiments lists what can be reproduced.
func Experiments() []Experiment {
	logistic := func(quickRho float64, rhos ...float64) []source {
		return []source{{"", 1000, [2]int{10000, 10000}, 1000, grid(rhos, 200, 300, 500), grid([]float64{quickRho}, 200), 1}}
	}
	linear := []source{{"", 2000, [2]int{6000, 6000}, 2000, grid([]float64{0, 0.5}, 100, 200, 500), sizes(100, 100, 200, 200), 1}}
	alcohol := source{"alcohol", 46, [2]int{500, 300}, 10, sizes(20, 10, 20, 20, 35, 20, 35, 35), nil, 20}
	mouse := source{"mouse", 294, [2]int{163, 215}, 140, sizes(20, 10, 20, 20, 40, 20, 40, 40), nil, 20}
	lymphoma := source{"DLBCL", 203, [2]int{17350, 386165}, 50, sizes(50, 50, 50, 100, 100, 100, 100, 150), sizes(50, 50), 1}

	// The paper gives ρ for its second figure only, and the first borrows it.
	const rho = 0.5
	small := func(cells, quick []Cell, repeats int) []source {
		return []source{{"", 200, [2]int{2000, 2000}, 200, cells, quick, repeats}}
	}
	var overB, overC []Cell
	for _, b := range []float64{0.01, 0.03, 0.1, 0.3, 1, 3, 10} {
		overB = append(overB, Cell{rho, [2]int{20, 20}, b, 0.01})
	}
	for _, c := range []float64{0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1} {
		overC = append(overC, Cell{rho, [2]int{20, 20}, 1, c})
	}
	overSizes := small(grid([]float64{rho}, 5, 10, 15, 20, 25, 30, 35, 40), grid([]float64{rho}, 10, 20, 30, 40), 30)

	return []Experiment{
		{"table1", "Table 1: simulated classes, ρ = 0 and 0.5", engine.Logistic, Table, "", logistic(0, 0, 0.5)},
		{"table2", "Table 2: simulated classes, ρ = 0.8", engine.Logistic, Table, "", logistic(0.8, 0.8)},
		{"table3", "Table 3: the alcohol or DLBCL study", engine.Logistic, Table, "", []source{alcohol, lymphoma}},
		{"table4", "Table 4: simulated measurements", engine.Linear, Table, "", linear},
		{"table5", "Table 5: the mouse or DLBCL study", engine.Linear, Table, "", []source{mouse, lymphoma}},
		{"effect-b", "Figure 1, top: the effect of b", engine.Logistic, OverB,
			"CER falls as b grows, and b = a = 1 gives the least CCV and time.", small(overB, nil, PaperRepeats)},
		{"effect-c", "Figure 1, bottom: the effect of c", engine.Logistic, OverC,
			"A larger c gives a smaller CCV and a longer time. Up to 0.01, c hardly moves CER.", small(overC, nil, PaperRepeats)},
		{"effect-s", "Figure 2: the effect of s₁ and s₂", engine.Logistic, OverSizes,
			"Larger sizes perform better, and the closer s₁ is to s₂, the smaller is CCV.", overSizes},
	}
}

// Find returns the experiment of the given name, in any letter case.
func Find(name string) (Experiment, error) {
	var names []string
	for _, e := range Experiments() {
		if strings.EqualFold(e.Name, name) {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Experiment{}, fmt.Errorf("unknown experiment %q: choose from %s", name, strings.Join(names, ", "))
}

// grid crosses every ρ with every pair of sizes.
func grid(rhos []float64, each ...int) (cells []Cell) {
	for _, rho := range rhos {
		for _, s1 := range each {
			for _, s2 := range each {
				cells = append(cells, Cell{Rho: rho, Size: [2]int{s1, s2}})
			}
		}
	}
	return cells
}

// sizes takes s₁ and s₂ for each cell in turn.
func sizes(pairs ...int) (cells []Cell) {
	for k := 0; k < len(pairs); k += 2 {
		cells = append(cells, Cell{Size: [2]int(pairs[k:])})
	}
	return cells
}
