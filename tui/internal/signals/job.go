package signals

import (
	"fmt"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// errorRates are the false discovery rates that the slider offers.
var errorRates = slider.List{0.01, 0.02, 0.05, signals.DefaultFDR, 0.15, 0.2, 0.25, 0.3, 0.4, signals.MaxFDR}

// percent is a scale that is read in hundredths.
type percent struct{ slider.List }

func (percent) Format(share float64) string { return screen.Percent(share) }

// signalsQuestion is all that the sampling depends on. No slider of the fit is among it.
type signalsQuestion struct {
	pinned, excluded [engine.MaxViews][]int
	effort           int
}

// signalsAnswer is a posterior, with what it gives at each of errorRates. It is immutable.
type signalsAnswer struct {
	question   signalsQuestion
	posterior  *signals.Posterior
	selections []signals.Selection
	tags       []map[worker.Feature]screen.Tag
	// terms give each member's effect its unit.
	terms map[worker.Feature]effects.Term
}

var signalsJob = &worker.Definition[*signalsAnswer]{
	Activity:  "finding signals",
	Key:       worker.InputOnly,
	Resumable: true,
	Do: func(r *worker.Run) (answer *signalsAnswer, err error) {
		question := r.Input().(signalsQuestion)
		options := signals.Options{
			Groups: r.Scheme().Groups, Seed: r.Scheme().Seed, Effort: question.effort,
			Progress: func(at signals.Progress) { r.Progress(validate.Progress(at)) },
			Observe: func(p *signals.Posterior) {
				answer = newSignalsAnswer(question, p)
				r.Show(answer)
			},
		}
		for _, v := range engine.EachView(r.Design().Data().NumViews()) {
			options.Settings = options.Settings.WithView(v, engine.ViewSettings{Pinned: question.pinned[v], Excluded: question.excluded[v]})
		}
		_, err = signals.Sample(r.Context(), r.Design(), options) // the last posterior observed is the final one
		return answer, err
	},
}

func newSignalsAnswer(question signalsQuestion, p *signals.Posterior) *signalsAnswer {
	const longestMark = 99
	a := &signalsAnswer{question: question, posterior: p, terms: map[worker.Feature]effects.Term{}}
	for _, rate := range errorRates {
		selection, tags := p.Select(rate), map[worker.Feature]screen.Tag{}
		for k, signal := range selection.Signals {
			mark := "S"
			if k < longestMark {
				mark += strconv.Itoa(k + 1)
			}
			for _, m := range signal.Members {
				meaning := fmt.Sprintf("signal %d, with a chance of %s", k+1, report.Chance(signal.Probability))
				if size := len(signal.Members); size > 1 {
					meaning = fmt.Sprintf("one of %d in %s; its own is %s", size, meaning, report.Chance(m.Probability))
				}
				tags[featureOf(m)] = screen.Tag{Mark: mark, Meaning: meaning}
			}
		}
		for _, row := range signalRows(selection) {
			if _, known := a.terms[featureOf(row.Member)]; !known {
				a.terms[featureOf(row.Member)] = p.Term(row.Member)
			}
		}
		a.selections, a.tags = append(a.selections, selection), append(a.tags, tags)
	}
	return a
}

func featureOf(m signals.Member) worker.Feature {
	return worker.Feature{View: m.View, Column: m.Column}
}
