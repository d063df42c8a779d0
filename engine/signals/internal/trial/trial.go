// Package trial draws studies with known effects, on which tests measure the error rate of signals.
package trial

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
)

// Design describes a kind of study.
type Design struct {
	Family   engine.Family
	Samples  int
	Features []int // in each view
	// Features come in blocks that span the views, and correlate at Rho within one.
	Block int
	Rho   float64
	// Effects go to features drawn at random, with random signs. For a linear outcome the noise is 1.
	Effects []float64

	// GroupSize, if above 1, gives each person so many samples. The person accounts for
	// 70% of each feature's variance, and adds a standard normal term to the score.
	GroupSize int
	// HeavyTails draws the features and a linear outcome's noise from Student's t with 3 degrees of freedom.
	HeavyTails bool
	// Skew changes each feature's values, and LogNormal, if above 0, is the SD of the
	// log of a linear outcome's noise, or of a factor in each count's mean.
	Skew      Skew
	LogNormal float64
	// Dispersion is α in a count's variance, μ + αμ².
	Dispersion float64
	// Covariate adds one with an effect of 1, which correlates with the first block.
	Covariate bool
	Weighted  bool
	Strata    int // of a Cox outcome
	Classes   int // of a multinomial one; 0 means 3
}

// Skew is a kind of feature that a few samples dominate.
type Skew string

// The kinds.
const (
	Rare       Skew = "rare"       // 1 in about 1 to 7% of the samples, and otherwise 0, as mutations are
	Abundances Skew = "abundances" // log-normal
	Sparse     Skew = "sparse"     // log-normal in about 16% of the samples, and otherwise 0, as taxa are
)

// skewed turns standard normal values into the design's kind, with a variance of about 1.
func (s source) skewed(column []float64) []float64 {
	if s.Skew == "" {
		return column
	}
	threshold := 1.5 + s.Float64()
	for i, z := range column {
		switch {
		case s.Skew == Rare && z > threshold:
			column[i] = 1
		case s.Skew == Abundances:
			column[i] = math.Exp(1.5 * z)
		case s.Skew == Sparse && z > 1:
			column[i] = math.Exp(1.5 * s.NormFloat64())
		default:
			column[i] = 0
		}
	}
	if sd := stat.StdDev(column, nil); sd > 0 {
		floats.Scale(1/sd, column)
	}
	return column
}

// Feature is one column of one view.
type Feature struct {
	View   engine.View
	Column int
}

// Study is one draw from a Design.
type Study struct {
	Data   *engine.Data
	Groups []string
	Truth  map[Feature]float64
}

const personShare = 0.7

type source struct {
	Design
	*rand.Rand
}

// Draw returns the study of one seed.
func (d Design) Draw(seed uint64) *Study {
	d.Classes = cmp.Or(d.Classes, 3)
	s := source{d, rand.New(rand.NewPCG(seed, 0x5167))}
	study := &Study{Truth: map[Feature]float64{}}
	views := make([][][]float64, len(d.Features))
	var all []Feature
	var shared, first []float64
	for more := true; more; {
		more = false
		for v, count := range d.Features {
			if len(views[v]) == count {
				continue
			}
			if len(all)%max(1, d.Block) == 0 {
				shared = s.column()
			}
			if first == nil {
				first = shared
			}
			all, more = append(all, Feature{engine.View(v), len(views[v])}), true
			views[v] = append(views[v], s.skewed(mix(shared, s.column(), d.Rho)))
		}
	}

	// Each effect acts on one class of several, and other families read the first score.
	scores := make([][]float64, d.Classes)
	for c := range scores {
		scores[c] = make([]float64, d.Samples)
		if d.GroupSize > 1 {
			scores[c] = s.byPerson()
		}
	}
	levels := slices.Clone(scores[0])
	for k, j := range s.Perm(len(all))[:len(d.Effects)] {
		f, class := all[j], 0
		if d.Family == engine.Multinomial {
			class = k % d.Classes
		}
		study.Truth[f] = d.Effects[k] * float64(2*s.IntN(2)-1)
		floats.AddScaled(scores[class], study.Truth[f], views[f.View][f.Column])
	}
	var covariates *engine.Matrix
	if d.Covariate {
		covariate := mix(first, s.column(), 0.5)
		floats.Add(scores[0], covariate)
		covariates = s.matrix([][]float64{covariate})
	}
	var matrices []*engine.Matrix
	for _, columns := range views {
		matrices = append(matrices, s.matrix(columns))
	}
	study.Data = engine.NewData(matrices, s.outcome(scores, levels))
	study.Data.Covariates = covariates
	for i := range d.Samples {
		if d.Weighted {
			study.Data.Weights = append(study.Data.Weights, 0.5+s.ExpFloat64())
		}
		if d.GroupSize > 1 {
			study.Groups = append(study.Groups, strconv.Itoa(i/d.GroupSize))
		}
	}
	return study
}

func (s source) matrix(columns [][]float64) *engine.Matrix {
	m, err := engine.NewMatrix(s.Samples, columns)
	if err != nil {
		panic(err) // every column has s.Samples values
	}
	return m
}

// mix overwrites own with a column that owes the given share of its variance to shared.
func mix(shared, own []float64, share float64) []float64 {
	floats.Scale(math.Sqrt(1-share), own)
	floats.AddScaled(own, math.Sqrt(share), shared)
	return own
}

// value has a mean of 0 and a variance of 1.
func (s source) value() float64 {
	if s.HeavyTails {
		return distuv.StudentsT{Sigma: 1 / math.Sqrt(3), Nu: 3, Src: s.Rand}.Rand()
	}
	return s.NormFloat64()
}

func (s source) column() []float64 {
	column := make([]float64, s.Samples)
	for i := range column {
		column[i] = s.value()
	}
	if s.GroupSize > 1 {
		return mix(s.byPerson(), column, personShare)
	}
	return column
}

func (s source) byPerson() []float64 {
	column := make([]float64, s.Samples)
	for i := range column {
		if i%s.GroupSize == 0 {
			column[i] = s.value()
		} else {
			column[i] = column[i-1]
		}
	}
	return column
}

func (s source) outcome(scores [][]float64, levels []float64) engine.Outcome {
	o := engine.Outcome{Family: s.Family, Y: make([]float64, s.Samples)}
	for i, score := range scores[0] {
		switch s.Family {
		case engine.Linear:
			o.Y[i] = score + s.value()
			if s.LogNormal > 0 { // a person's own level is in the noise
				o.Y[i] = score - levels[i] + math.Exp(s.LogNormal*(levels[i]+o.Y[i]-score))
			}
		case engine.Logistic:
			o.Y[i] = distuv.Bernoulli{P: s.Family.Mean(score), Src: s.Rand}.Rand()
		case engine.Poisson:
			o.Offset = append(o.Offset, s.Float64())
			mean := math.Exp(score + o.Offset[i])
			if s.LogNormal > 0 {
				mean *= math.Exp(s.LogNormal * s.value())
			}
			if s.Dispersion > 0 {
				mean *= distuv.Gamma{Alpha: 1 / s.Dispersion, Beta: 1 / s.Dispersion, Src: s.Rand}.Rand()
			}
			o.Y[i] = distuv.Poisson{Lambda: mean, Src: s.Rand}.Rand()
		case engine.Cox:
			if s.Strata > 1 {
				o.Baseline = append(o.Baseline, i%s.Strata)
				score += float64(i % s.Strata)
			}
			event, censoring := s.ExpFloat64()/math.Exp(score), 3*s.ExpFloat64()
			o.Y[i], o.Event = min(event, censoring), append(o.Event, event <= censoring)
		case engine.Multinomial:
			waits := make([]float64, s.Classes)
			for c := range waits {
				waits[c] = s.ExpFloat64() / math.Exp(scores[c][i])
			}
			o.Y[i], o.Classes = float64(floats.MinIdx(waits)), s.Classes
		}
	}
	return o
}
