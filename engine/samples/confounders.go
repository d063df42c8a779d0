package samples

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/rank"
)

// Variable is something known of each sample: a number, or else a level.
type Variable struct {
	Name string
	// Values holds the numbers, or each sample's place in Levels. NaN is missing.
	Values []float64
	Levels []string // nil for numbers
}

// Levels makes a Variable from each sample's place among some levels, of which −1 is missing.
func Levels(name string, levels []string, places []int) Variable {
	v := Variable{name, unknown(len(places)), levels}
	for i, place := range places {
		if place >= 0 {
			v.Values[i] = float64(place)
		}
	}
	return v
}

// Association is how strongly two variables go together, on the samples that have both.
type Association struct {
	// Strength runs from 0 to 1, and is NaN if it cannot be measured. It is the size of
	// Spearman's ρ for two numbers, the correlation ratio of the ranks for a number and
	// levels, and Cramér's V for two sets of levels. What chance adds with many levels is taken off.
	Strength float64
	// P is from the χ² test of no association, which takes the samples as independent.
	P float64
}

// Clear tells whether an association is both beyond chance and large enough to matter.
func (a Association) Clear() bool { return a.P < 0.01 && a.Strength >= 0.2 }

// Target is what a column is set against. Of several variables, as for the classes' scores, the strongest counts.
type Target struct {
	Name      string
	Variables []Variable
}

// NumberTarget makes a Target of a score, a component or a feature of n samples.
func NumberTarget(name string, values []float64, n int) Target {
	t := Target{Name: name}
	for column := range slices.Chunk(values, n) {
		t.Variables = append(t.Variables, Variable{Values: column})
	}
	return t
}

// OutcomeTarget stands for classes by their levels, for a count by its rate, and
// for survival and matched sets by the residuals of the model with no terms.
func OutcomeTarget(data *engine.Data) Target {
	o, n := data.Outcome, data.Samples()
	v := Variable{Values: unknown(n)}
	if o.Family.HasClasses() {
		v.Levels = make([]string, max(o.Classes, 2))
	}
	var means []float64
	if !o.Family.HasIntercept() {
		means = expected(o, data.Weights, make([]float64, n))
	}
	for _, i := range rowsWhere(n, o.Known) {
		switch v.Values[i] = o.Y[i]; {
		case means != nil:
			v.Values[i] = observed(o, i) - means[i]
		case o.Offset != nil && o.Family.IsCount():
			v.Values[i] /= math.Exp(o.Offset[i])
		}
	}
	return Target{"outcome", []Variable{v}}
}

// Confounding is one column's row of the confounder table.
type Confounding struct {
	Column         string
	Outcome, Score Association
	Others         []Association // one for each of the other targets
}

// Suspect tells whether the column goes clearly with both the outcome and the score, as a confounder does.
func (c Confounding) Suspect() bool { return c.Outcome.Clear() && c.Score.Clear() }

// Strongest is the largest Strength that is clear, or 0.
func (c Confounding) Strongest() (strength float64) {
	for _, a := range append([]Association{c.Outcome, c.Score}, c.Others...) {
		if a.Clear() {
			strength = max(strength, a.Strength)
		}
	}
	return strength
}

// Confounders sets each column against the outcome, a score (which may be nil) and other targets.
// Suspects come first, and then the rest by strength. A column that is constant, or
// has a level for every other sample as IDs do, is left out.
func Confounders(data *engine.Data, columns []Variable, score []float64, others []Target) (table []Confounding) {
	targets := append([]Target{OutcomeTarget(data), NumberTarget("score", score, data.Samples())}, others...)
	for t, target := range targets {
		targets[t].Variables = slices.Clone(target.Variables)
		for k, v := range target.Variables {
			targets[t].Variables[k] = v.ranked()
		}
	}
	for _, column := range columns {
		if _, scale := meanAndScale(column.Values); scale == 0 || len(column.Levels) > max(len(column.Values)/2, 2) {
			continue
		}
		row, ranked := make([]Association, len(targets)), column.ranked()
		for t, target := range targets {
			row[t] = Association{math.NaN(), math.NaN()}
			for _, v := range target.Variables {
				if a := associate(ranked, v); !(a.Strength <= row[t].Strength) && isNumber(a.Strength) {
					row[t] = Association{a.Strength, min(a.P*float64(len(target.Variables)), 1)}
				}
			}
		}
		table = append(table, Confounding{column.Name, row[0], row[1], row[2:]})
	}
	urgency := func(c Confounding) float64 {
		if c.Suspect() {
			return 1 + min(c.Outcome.Strength, c.Score.Strength)
		}
		return c.Strongest()
	}
	slices.SortStableFunc(table, func(a, b Confounding) int { return cmp.Compare(urgency(b), urgency(a)) })
	return table
}

func (v Variable) ranked() Variable {
	if v.Levels == nil {
		v.Values = rank.Of(v.Values)
	}
	return v
}

// associate takes variables that are ranked.
func associate(a, b Variable) Association {
	const fewest = 5
	if a.Levels == nil {
		a, b = b, a
	}
	rows := rowsWhere(len(a.Values), func(i int) bool { return isNumber(a.Values[i]) && isNumber(b.Values[i]) })
	if len(rows) < fewest {
		return Association{math.NaN(), math.NaN()}
	}
	if len(rows) < len(a.Values) {
		a.Values, b.Values = engine.Pick(a.Values, rows), engine.Pick(b.Values, rows)
		a, b = a.ranked(), b.ranked()
	}
	// explained sums the squared canonical correlations, of which there are dimensions.
	var explained float64
	freedom, dimensions, n := 1.0, 1.0, float64(len(rows))
	switch {
	case a.Levels == nil:
		explained = math.Pow(stat.Correlation(a.Values, b.Values, nil), 2)
	case b.Levels == nil:
		explained, freedom = correlationRatio(a, b.Values)
	default:
		explained, freedom, dimensions = meanSquareContingency(a, b)
	}
	if math.IsNaN(explained) || freedom < 1 {
		return Association{math.NaN(), math.NaN()}
	}
	byChance := min((freedom-1)/(n-1), dimensions*(1-1/n)) // beyond that of a single correlation
	return Association{
		Strength: math.Sqrt(min(max(explained-byChance, 0)/(dimensions-byChance), 1)),
		P:        distuv.ChiSquared{K: freedom}.Survival(max(explained, 0) * (n - 1)),
	}
}

// counts returns the size of each level, and the number of those that are not empty, less 1.
func (v Variable) counts() (sizes []float64, freedom float64) {
	sizes, freedom = make([]float64, len(v.Levels)), -1
	for _, level := range v.Values {
		if sizes[int(level)]++; sizes[int(level)] == 1 {
			freedom++
		}
	}
	return sizes, freedom
}

// correlationRatio is η²: the share of the variance of x that lies between the levels.
func correlationRatio(v Variable, x []float64) (share, freedom float64) {
	sizes, freedom := v.counts()
	mean, variance := stat.PopMeanVariance(x, nil)
	sums := make([]float64, len(sizes))
	for i, level := range v.Values {
		sums[int(level)] += x[i] - mean
	}
	for k, sum := range sums {
		share += sum * sum / max(sizes[k], 1)
	}
	return share / (variance * float64(len(x))), freedom
}

// meanSquareContingency is φ² = χ²/n = Σ nₐᵦ²/(nₐ nᵦ) − 1.
func meanSquareContingency(a, b Variable) (phi2, freedom, dimensions float64) {
	sizesA, freedomA := a.counts()
	sizesB, freedomB := b.counts()
	cells := make([]float64, len(sizesA)*len(sizesB))
	for i, level := range a.Values {
		cells[int(level)*len(sizesB)+int(b.Values[i])]++
	}
	for k, count := range cells {
		phi2 += count * count / max(sizesA[k/len(sizesB)]*sizesB[k%len(sizesB)], 1)
	}
	return phi2 - 1, freedomA * freedomB, min(freedomA, freedomB)
}
