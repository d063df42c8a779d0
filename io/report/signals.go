package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/signals"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// Signals is a study's signals at one error rate, ready to present.
type Signals struct {
	Study     *study.Study
	Posterior *signals.Posterior
	Selection signals.Selection
	Seed      uint64
	Times     Times // Fit is the sampling
}

// Warnings lists the study's warnings and the sampler's.
func (s Signals) Warnings() []string {
	return append([]string{}, slices.Concat(s.Study.Warnings, s.Cautions())...)
}

// Cautions lists the sampler's warnings alone.
func (s Signals) Cautions() (cautions []string) {
	for _, c := range s.Posterior.Cautions {
		text := c.String()
		if c.Kind == signals.ChainsDisagree {
			text += " (gpna signals --effort, or m in the explorer)"
		}
		if rows := s.Posterior.Concerned(c); len(rows) > 0 {
			text += " (" + Printable(words.Some(engine.Pick(s.Study.Samples, rows))) + ")"
		}
		cautions = append(cautions, text)
	}
	return cautions
}

// Chance formats a probability that was estimated from draws, and so is never quite 0 or 1.
func Chance(probability float64) string {
	switch {
	case probability >= 0.995:
		return ">0.99"
	case probability < 0.005:
		return "<0.01"
	}
	return fmt.Sprintf("%.2f", probability)
}

// Headline says in a sentence what was found. It claims no rate if the chains disagree.
func (s Signals) Headline() string {
	rate, count := fmt.Sprintf("a false discovery rate of %.4g%%", 100*s.Selection.FDR), len(s.Selection.Signals)
	switch {
	case !s.Posterior.ChainsAgree() && count == 0:
		return "The chains disagree, so there is no answer yet."
	case !s.Posterior.ChainsAgree():
		return fmt.Sprintf("The chains disagree: %s, with no error rate.", words.Count(count, "tentative signal"))
	case count == 0:
		return "No signal at " + rate + "."
	}
	return fmt.Sprintf("%s at %s; expect %.1f to be false.", words.Count(count, "signal"), rate, s.Selection.ExpectedFalse())
}

// Facts says what was tested, and how.
func (s Signals) Facts() []study.Line {
	p := s.Posterior
	tested := words.Count(p.Tested, "feature")
	var given []string
	if count := len(s.Study.Covariates); count > 0 {
		given = append(given, words.Count(count, "covariate"))
	}
	if p.Pinned > 0 {
		given = append(given, words.Count(p.Pinned, "pinned feature"))
	}
	if given != nil {
		tested += ", adjusted for " + strings.Join(given, " and ")
	}
	samples := words.Grouped(p.Samples) + " with an outcome"
	if p.EffectiveSamples < float64(p.Samples)-0.5 {
		samples += fmt.Sprintf(", worth %.0f independent ones", p.EffectiveSamples)
	}
	facts := []study.Line{{Label: "Tested", Value: tested}, {Label: "Samples", Value: samples}}
	if p.GroupCorrelation > 0 {
		facts = append(facts, study.Line{Label: "Groups", Value: fmt.Sprintf("residuals correlate at %.2f within a group", p.GroupCorrelation)})
	}
	if p.Dispersion > 0 {
		facts = append(facts, study.Line{Label: "Dispersion", Value: fmt.Sprintf("counts vary as mean + %s × mean²", Digits(p.Dispersion, 2))})
	}
	return append(facts,
		study.Line{Label: "Effects", Value: fmt.Sprintf("%.1f in a model on average, with room for %d", p.Effects, p.MaxEffects)},
		study.Line{Label: "Chains", Value: fmt.Sprintf("%d, with %s in all; they differ by at most %.2f", p.Chains, words.Count(p.Draws, "draw"), p.Disagreement)})
}

const (
	signalMeaning = "A signal is a set of correlated features, at least one of which probably helps to predict the outcome, " +
		"given all the others that were measured. That need not make it a cause."
	candidatesTitle = "The strongest candidates, which fall short"
)

// Text is the readable summary. It lists the candidates only where there is no signal.
func (s Signals) Text() string {
	overview := Table{Align: "ll"}
	overview.Add("Outcome", DescribeOutcome(s.Study))
	for _, fact := range s.Facts() {
		overview.Add(fact.Label, fact.Value)
	}
	text := fmt.Sprintf("%s: %s\n%v\n%s\n", Printable(s.Study.Name), words.Count(len(s.Study.Samples), "sample"), overview, s.Headline())
	if len(s.Selection.Signals) > 0 {
		text += s.table(s.Selection.Signals, true).String()
	} else if len(s.Selection.Candidates) > 0 {
		text += fmt.Sprintf("\n%s\n%v", candidatesTitle, s.table(s.Selection.Candidates, false))
	}
	return text + "\n" + paragraph(signalMeaning)
}

// table has a row for each member. Only signals are numbered.
func (s Signals) table(list []signals.Signal, reported bool) Table {
	t := Table{Header: []string{"signal", "chance", "view", "feature", "own chance"}, Align: "lrll"}
	titles := s.Study.ClassNames
	if titles == nil {
		titles = []string{"effect"}
	}
	t.Header = slices.Concat(t.Header, titles, []string{"unit", "r with lead"})
	t.Align += strings.Repeat("r", 1+len(titles)) + "l"
	views := s.Study.ViewNames()
	for k, signal := range list {
		for m, member := range signal.Members {
			label, chance, correlation := "", "", fmt.Sprintf("%+.2f", member.Correlation)
			if m == 0 {
				label, chance, correlation = signalLabel(k, reported), Chance(signal.Probability), ""
			}
			row := []string{label, chance, views[member.View], s.name(member), Chance(member.Probability)}
			term := s.Posterior.Term(member)
			for _, effect := range term.Effect() {
				row = append(row, signed(effect, 3))
			}
			unit := "per SD"
			if term.Unit != effects.PerSD {
				unit = DescribeUnit(s.Study, term)
			}
			t.Add(append(row, unit, correlation)...)
		}
	}
	if !slices.ContainsFunc(list, func(signal signals.Signal) bool { return len(signal.Members) > 1 }) {
		t.Header = t.Header[:len(t.Header)-1]
		for k := range t.Rows {
			t.Rows[k] = t.Rows[k][:len(t.Header)]
		}
	}
	return t
}

func signalLabel(k int, reported bool) string {
	if reported {
		return strconv.Itoa(k + 1)
	}
	return "short"
}

func (s Signals) name(m signals.Member) string { return s.Study.View(m.View).Features[m.Column] }

// direction is "up" or "down", or the class that a feature favours most.
func (s Signals) direction(m signals.Member) string {
	switch {
	case len(m.Effect) > 1:
		return s.Study.ClassNames[slices.Index(m.Effect, slices.Max(m.Effect))]
	case m.Effect[0] < 0:
		return "down"
	}
	return "up"
}

// WriteCSV writes a row for each member of each signal, and then of each candidate.
func (s Signals) WriteCSV(w io.Writer) error {
	header := []string{"signal", "status", "signal_probability", "view", "feature", "index", "probability", "correlation", "direction"}
	for _, class := range s.Study.ClassNames {
		header = append(header, "per_sd_"+class)
	}
	if s.Study.ClassNames == nil {
		header = append(header, "per_sd")
	}
	rows, views := [][]string{header}, s.Study.ViewNames()
	for k, signal := range slices.Concat(s.Selection.Signals, s.Selection.Candidates) {
		status := "signal"
		if k >= len(s.Selection.Signals) {
			status = "short"
		}
		for _, m := range signal.Members {
			row := []string{strconv.Itoa(k + 1), status, csvNumber(signal.Probability), csvText(views[m.View]), csvText(s.name(m)),
				strconv.Itoa(m.Column + 1), csvNumber(m.Probability), csvNumber(m.Correlation), csvText(s.direction(m))}
			for _, effect := range m.Effect {
				row = append(row, csvNumber(effect))
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
