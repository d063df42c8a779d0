package main

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
)

// design is what sets one study apart from the others.
type design struct {
	name    string
	seed    uint64
	samples int
	views   []assay
	causes  causes
	columns []string
	// classes, if there are several, each have a score. The factors are dealt out among them.
	classes []string
	// outcome draws one sample's columns from its scores, whose variances sum to about 1.
	outcome func(random *rand.Rand, scores []float64) []string
	// lacking counts the samples that are missing from a table, by the table's name.
	lacking map[string]int
}

var designs = []design{
	{
		name: "response", seed: 1, samples: 260, causes: mixed, views: []assay{methylation, expression}, columns: []string{"responded"},
		outcome: func(random *rand.Rand, scores []float64) []string {
			if random.Float64() < engine.Logistic.Mean(6*scores[0]-0.5) {
				return []string{"yes"}
			}
			return []string{"no"}
		},
	},
	{
		name: "glucose", seed: 2, samples: 200, causes: mixed, views: []assay{microbiome, metabolites}, columns: []string{"glucose"},
		outcome: func(random *rand.Rand, scores []float64) []string {
			return []string{decimal(5.6+0.7*scores[0]+0.25*random.NormFloat64(), 2)}
		},
	},
	{
		name: "survival", seed: 3, samples: 240, causes: mixed, views: []assay{expression, proteins}, columns: []string{"months", "status"},
		outcome: func(random *rand.Rand, scores []float64) []string {
			// Weibull times, and follow-up that ends after two to ten years.
			death, followUp := 48*math.Pow(random.ExpFloat64()/math.Exp(2*scores[0]), 1/1.4), 24+96*random.Float64()
			if death <= followUp {
				return []string{decimal(death, 1), "died"}
			}
			return []string{decimal(followUp, 1), "censored"}
		},
	},
	{
		name: "subtypes", seed: 4, samples: 300, causes: mixed, views: []assay{expression, methylation, proteins}, columns: []string{"subtype"},
		classes: subtypes, lacking: map[string]int{"methylation": 15, "proteins": 40, "outcome": 20},
		outcome: func(random *rand.Rand, scores []float64) []string {
			chances := engine.Softmax(floats.ScaleTo(make([]float64, len(scores)), 10, scores), len(scores))
			return []string{subtypes[int(distuv.NewCategorical(chances, random).Rand())]}
		},
	},
	{
		name: "fibrosis", seed: 4, samples: 400, causes: common, views: []assay{blood, biopsy}, columns: []string{"stiffness"},
		lacking: map[string]int{"outcome": 300},
		outcome: func(random *rand.Rand, scores []float64) []string {
			return []string{decimal(9+2*scores[0]+0.7*random.NormFloat64(), 1)}
		},
	},
}

var subtypes = []string{"immune", "proliferative", "stromal"}

// assay dresses standard normal features as one kind of measurement. The names are invented.
type assay struct {
	name     string
	features int
	label    func(random *rand.Rand) string
	// units draws one feature's level and spread.
	units func(random *rand.Rand) func(standard float64) string
	// blur is the share by which its features follow their factors less closely.
	blur float64
}

// names returns a distinct name for each feature, in order.
func (a assay) names(random *rand.Rand) []string {
	seen := map[string]bool{}
	for len(seen) < a.features {
		seen[a.label(random)] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

var (
	methylation = assay{name: "methylation", features: 240, label: numbered("cg%08d", 28_000_000), units: proportion}
	expression  = assay{name: "expression", features: 160, label: symbol, units: logScale(8, 1.5)}
	microbiome  = assay{name: "microbiome", features: 150, label: numbered("ASV%04d", 3000), units: logScale(0, 1.2)}
	metabolites = assay{name: "metabolites", features: 200, label: peak, units: logScale(14, 2)}
	proteins    = assay{name: "proteins", features: 120, label: protein, units: logScale(0, 0.4)}
	blood       = assay{name: "blood", features: 200, label: protein, units: logScale(0, 0.4), blur: 0.1}
	biopsy      = assay{name: "biopsy", features: 66, label: symbol, units: logScale(8, 1.5)}
)

func proportion(random *rand.Rand) func(float64) string {
	level, spread := 1.2*random.NormFloat64(), 0.25+0.3*random.Float64()
	return func(x float64) string { return decimal(engine.Logistic.Mean(level+spread*x), 3) }
}

func logScale(centre, between float64) func(*rand.Rand) func(float64) string {
	return func(random *rand.Rand) func(float64) string {
		level, spread := centre+between*random.NormFloat64(), 0.4+0.8*random.Float64()
		return func(x float64) string { return decimal(level+spread*x, 2) }
	}
}

func numbered(format string, limit int) func(*rand.Rand) string {
	return func(random *rand.Rand) string { return fmt.Sprintf(format, 1+random.IntN(limit)) }
}

// peak names a metabolite by its mass and retention time.
func peak(random *rand.Rand) string {
	return fmt.Sprintf("M%dT%d", 100+random.IntN(800), 30+random.IntN(600))
}

func protein(random *rand.Rand) string { return "p-" + symbol(random) }

// symbol looks like a gene's.
func symbol(random *rand.Rand) string {
	letter := func(from string) byte { return from[random.IntN(len(from))] }
	const consonants, vowels = "BCDFGHKLMNPRSTVZ", "AEOY"
	return fmt.Sprintf("%c%c%c%c%d", letter(consonants), letter(consonants), letter(vowels), letter(consonants), 1+random.IntN(12))
}
