package reproduce

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
)

// Summary is a plan's results so far.
type Summary struct {
	*Plan
	// Rows go by cell, then by method. Those with no finished trial are left out.
	Rows []Row
	Done int // of Fits
}

// Row is one method in one cell, averaged over its finished repetitions.
type Row struct {
	Cell
	Method  compare.Method
	Repeats int
	// Limited counts the repetitions that ran out of iterations.
	Limited int

	Training, Test      compare.Errors
	Seconds, Iterations float64
	// TrainingSE and TestSE are the standard errors of the paper's CER or MSE.
	// They are NaN for one repetition.
	TrainingSE, TestSE float64

	Printed Printed
}

func (p *Plan) summarise(finished map[Key]Trial) *Summary {
	s := &Summary{Plan: p}
	for _, cell := range p.Cells {
		for _, m := range p.Methods {
			var trials []Trial
			for repeat := 1; repeat <= p.Repeats; repeat++ {
				if trial, ok := finished[Key{cell, repeat, m.Key}]; ok {
					trials = append(trials, trial)
				}
			}
			if len(trials) > 0 {
				row := average(trials)
				row.Cell, row.Method, row.Printed = cell, m, p.printed(cell, m.Key)
				s.Rows, s.Done = append(s.Rows, row), s.Done+len(trials)
			}
		}
	}
	return s
}

func average(trials []Trial) Row {
	row := Row{Repeats: len(trials)}
	var training, test []compare.Errors
	for _, trial := range trials {
		training, test = append(training, trial.Training), append(test, trial.Test)
		row.Seconds += trial.Seconds
		row.Iterations += float64(trial.Iterations)
		if trial.Stop == engine.IterationLimit {
			row.Limited++
		}
	}
	row.Seconds /= float64(len(trials))
	row.Iterations /= float64(len(trials))
	row.Training, row.TrainingSE = compare.Mean(training), standardError(training)
	row.Test, row.TestSE = compare.Mean(test), standardError(test)
	return row
}

func standardError(all []compare.Errors) float64 {
	values := make([]float64, len(all))
	for k, e := range all {
		values[k] = e.Paper
	}
	n := float64(len(all))
	return math.Sqrt(stat.MomentAbout(2, values, compare.Mean(all).Paper, nil) / (n - 1))
}
