package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/io/internal/cell"
	"github.com/gpna/gpna/io/study"
)

// firstValue is the place in R, which counts from 1, of the column after the IDs.
const firstValue = 2

// outcomeColumns are the outcome as it was coded, the covariates, and then the rest of the outcome table.
func (h handover) outcomeColumns() []column {
	columns := slices.Concat(h.codedOutcome(), h.covariates())
	for _, c := range h.study.Columns {
		taken := slices.ContainsFunc(columns, func(other column) bool { return other.name == c.Name })
		if c.Use != study.AsID && c.Use != study.AsOutcome && c.Use != study.AsCovariate && !taken {
			columns = append(columns, texts(c.Name, c.Text))
		}
	}
	return columns
}

// codedOutcome has 0 and 1 for two classes or an event, as R's models take them.
func (h handover) codedOutcome() (columns []column) {
	o := h.data.Outcome
	add := func(c column) {
		columns = append(columns, column{c.name, func(i int) string {
			if !o.Known(i) {
				return ""
			}
			return c.cell(i)
		}})
	}
	switch {
	case o.Family.IsSurvival():
		if o.Entry != nil {
			add(numbers("entry", o.Entry))
		}
		events := o.Strata()
		add(numbers("time", o.Y))
		add(column{"event", func(i int) string { return strconv.Itoa(events[i]) }})
	case h.study.ClassNames != nil:
		add(texts(h.study.Response, func(i int) string { return h.study.ClassNames[int(o.Y[i])] }))
	default:
		add(numbers(h.study.Response, o.Y))
	}
	return columns
}

// covariates turns each text covariate's 0/1 columns back into its levels.
func (h handover) covariates() (columns []column) {
	coded, next := h.data.Covariates, 0
	for _, c := range h.study.Recipe.Covariates {
		first := next
		if next += max(len(c.Levels)-1, 1); c.Levels == nil {
			columns = append(columns, numbers(c.Name, coded.Column(first)))
			continue
		}
		columns = append(columns, texts(c.Name, func(i int) string {
			for k, level := range c.Levels[1:] {
				if coded.At(i, first+k) == 1 {
					return level
				}
			}
			return c.Levels[0]
		}))
	}
	return columns
}

// sampleColumns leave the held-out figures empty for a sample that no split held out.
func (h handover) sampleColumns() []column {
	n, judged := len(h.study.Samples), samples.Judge(h.data, h.heldOut)
	folds := make([][]string, n) // several, if the folds were drawn again
	for k, split := range h.heldOut.Splits {
		for _, i := range split.Test {
			folds[i] = append(folds[i], strconv.Itoa(k+1))
		}
	}
	columns := []column{{"fold", func(i int) string { return cell.Text(strings.Join(folds[i], ";")) }}}
	if h.study.ClassNames == nil {
		columns = append(columns, numbers("score", judged.Score))
	}
	for c, class := range h.study.ClassNames {
		columns = append(columns, numbers("score_"+class, judged.Score[c*n:]))
	}
	columns = append(columns, numbers("residual", judged.Residual))
	for v, view := range h.components {
		for k, scores := range view.Scores {
			columns = append(columns, numbers(fmt.Sprintf("pc%d_%d", k+1, v+1), scores))
		}
	}
	return columns
}
