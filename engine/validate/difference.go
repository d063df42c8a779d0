package validate

import (
	"errors"
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
)

// Difference is one score's loss less another's on the same samples, with a 95% interval.
type Difference struct {
	Value, Low, High float64
	Samples          int
}

// CompareScores pairs two held-out scores of some rows of the data. Groups, which may be nil, has a label for every row of the data.
//
// The interval is a jackknife's, which needs no loss of a single sample and so suits survival too. With dⱼ
// the difference without the j-th of B blocks of whole groups, SE² = (B − 1)/B · Σ(dⱼ − d̄)². It allows
// for which samples were tested, but not for which were trained on.
func CompareScores(data *engine.Data, rows []int, groups []string, first, second []float64) (Difference, error) {
	const mostBlocks, leastBlocks = 40, 5
	block, numbers := make([]int, len(rows)), map[string]int{}
	for k, row := range rows {
		label := strconv.Itoa(row)
		if groups != nil {
			label = groups[row]
		}
		if _, seen := numbers[label]; !seen {
			numbers[label] = len(numbers)
		}
		block[k] = numbers[label] % mostBlocks
	}
	blocks, loss := min(len(numbers), mostBlocks), metrics.Loss(data.Outcome.Family)
	if blocks < leastBlocks {
		return Difference{}, errors.New("the two models share too few held-out samples to be compared")
	}
	without := func(omitted int) float64 {
		var kept []int
		for k := range rows {
			if block[k] != omitted {
				kept = append(kept, k)
			}
		}
		outcome, weights := data.Outcome.Subset(engine.Pick(rows, kept)), engine.Pick(data.Weights, engine.Pick(rows, kept))
		of := func(score []float64) float64 {
			return metrics.Score(outcome, weights, engine.PickScores(score, len(rows), kept)).Of(loss)
		}
		return of(first) - of(second)
	}
	partial := make([]float64, blocks)
	for j := range partial {
		partial[j] = without(j)
	}
	b, value := float64(blocks), without(-1)
	margin := distuv.StudentsT{Sigma: 1, Nu: b - 1}.Quantile(0.975) * (b - 1) / math.Sqrt(b) * stat.StdDev(partial, nil)
	return Difference{value, value - margin, value + margin, len(rows)}, nil
}
