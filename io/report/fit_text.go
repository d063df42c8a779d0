package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/io/words"
)

// Text is the readable summary: Selection, then the training performance.
func (f Fit) Text() string {
	t := f.training()
	text := f.Selection() + "\nOn the training samples (optimistic: 'gpna cv' gives held-out figures)\n" + t.scores.table(f.Fit.Family, f.views()).String()
	text += indented(describeSharing(f.Fit))
	for _, pair := range t.pairs {
		text += Printable(fmt.Sprintf("  Agreement of %s%s: r = %s\n", f.views().pairName(pair), f.beyondCovariates(), decimals(pair.R)))
	}
	var paper []string
	for _, value := range t.paper {
		paper = append(paper, value.Label+" "+Digits(value.Value, 3))
	}
	if paper != nil && len(t.pairs) > 0 {
		text += fmt.Sprintf("  By the paper's own definitions: %s\n", strings.Join(paper, ", "))
	}
	return text + t.classes.text()
}

// Selection is the study, the settings and the selected features, as text.
func (f Fit) Selection() string {
	overview := Table{Align: "ll"}
	overview.Add("Outcome", DescribeOutcome(f.Study))
	addBatches(&overview, f.Study)
	overview.Add("Settings", f.describeSettings())
	overview.Add("Solver", f.describeSolver())
	if !f.averaged() {
		overview.Add("Certificate", f.describeCertificate())
	}
	overview.Add("Combined", f.describeBlend())
	text := fmt.Sprintf("%s: %s\n%v\n%s", Printable(f.Study.Name), describeSamples(f.Study), overview, paragraph(f.effectsLegend()))
	terms := f.terms()
	for _, v := range engine.EachView(f.Fit.NumViews()) {
		text += "\n" + Printable(f.viewTitle(v)) + "\n"
		if table := terms.table(v); len(table.Rows) > 0 {
			text += table.String() + indented(f.chanceLegend(v))
		}
	}
	if shared := terms.sharedTable(); len(shared.Rows) > 0 {
		text += fmt.Sprintf("\n%s\n%v", sharedTitle, shared)
	}
	return text
}

func addBatches(overview *Table, st *study.Study) {
	if batch := st.Recipe.Batch; batch.Name != "" {
		overview.Add("Batches", fmt.Sprintf("%s: %d, centred and rescaled without the outcome", batch.Name, len(batch.Levels)))
	}
}

// describeSamples counts a study's samples, and any that are incomplete.
func describeSamples(st *study.Study) string {
	text := words.Count(len(st.Samples), "sample")
	if gaps := describeGaps(st); gaps != "" {
		text += " (" + gaps + ")"
	}
	return text
}

// describeGaps counts the samples that lack each view or the outcome. It is empty if all are complete.
func describeGaps(st *study.Study) string {
	var gaps []string
	add := func(what string, has func(row int) bool) {
		lacking := 0
		for i := range st.Samples {
			if !has(i) {
				lacking++
			}
		}
		if lacking > 0 {
			gaps = append(gaps, fmt.Sprintf("%d without %s", lacking, Printable(what)))
		}
	}
	for _, v := range engine.EachView(st.NumViews()) {
		add(st.View(v).Name, func(row int) bool { return st.Data.Has(v, row) })
	}
	add("an outcome", st.Data.Outcome.Known)
	return strings.Join(gaps, ", ")
}

// DescribeOutcome names a study's outcome, its family and the class that counts as 1.
func DescribeOutcome(st *study.Study) string {
	text := fmt.Sprintf("%s, %s", st.Response, st.Data.Outcome.Family)
	if classes := st.Summary.Outcome.Classes; st.Data.Outcome.Family.IsSurvival() {
		text += fmt.Sprintf(", %s (%s) and %d censored", words.Count(classes[1].Count, "event"), classes[1].Label, classes[0].Count)
	} else if st.ClassNames != nil {
		var counts []string
		for _, class := range classes {
			counts = append(counts, fmt.Sprintf("%s (%d)", class.Label, class.Count))
		}
		text += ", classes " + words.UpTo(8, counts)
	} else if classes != nil {
		text += fmt.Sprintf(", positive class %s (%d) against %s (%d)", classes[1].Label, classes[1].Count, classes[0].Label, classes[0].Count)
	}
	return text
}

// describeSettings puts resolved settings on one line.
func describeSettings(s engine.Settings) string {
	weight := func(v engine.View) any {
		if s.View(v).Omitted {
			return absent
		}
		return setting(s.View(v).Weight)
	}
	text := fmt.Sprintf("sizes %s; weights %s; ", describeSizes(s, ", "), joinViews(s.NumViews(), ", ", weight))
	if x, z := s.View(engine.X), s.View(engine.Z); s.NumViews() == 2 {
		text = fmt.Sprintf("s1 %d, s2 %d, a %s, b %s, ", x.Size, z.Size, weight(engine.X), weight(engine.Z))
	} else if s.NumViews() == 1 {
		text = fmt.Sprintf("size %d, weight %s, ", x.Size, setting(x.Weight))
	}
	if s.NumViews() > 1 {
		text += "c " + setting(s.Agreement) + ", "
	}
	if s.Joint != 0 {
		text += fmt.Sprintf("t %.4g, ", s.Joint)
	}
	text += fmt.Sprintf("ridge %s, scale %s", setting(s.Ridge), s.Scale)
	if s.NoIntercept {
		text += ", no intercept"
	}
	return text
}

func describeSizes(s engine.Settings, separator string) string {
	return joinViews(s.NumViews(), separator, func(v engine.View) any { return s.View(v).Size })
}

// describeSettings leaves out those that an average does not have.
func (f Fit) describeSettings() string {
	if s := f.Fit.Settings; f.averaged() {
		return fmt.Sprintf("%s features, scale %s", describeSizes(s, " + "), s.Scale)
	}
	return describeSettings(f.Fit.Settings)
}

func (f Fit) describeSolver() string {
	if f.averaged() {
		return fmt.Sprintf("%s; the model is an average of its fits", f.Fit.Settings.Solver)
	}
	return fmt.Sprintf("%s, %s after %s, objective %s", f.Fit.Settings.Solver, f.Fit.Stop, words.Count(len(f.Fit.Trace), "iteration"), Digits(f.Fit.Objective, 6))
}

func (f Fit) describeCertificate() string {
	c := f.Fit.Certificate
	switch gradient := "gradient " + Digits(c.Gradient, 2) + " on the support"; {
	case f.Fit.Stop == engine.Running:
		return "none yet"
	case f.Fit.Stop != engine.Converged:
		return gradient + ", so not stationary"
	case math.IsInf(c.Alpha, 1):
		return gradient + ", α-stationary for every α"
	default:
		return gradient + ", α-stationary up to α = " + Digits(c.Alpha, 3)
	}
}

func (f Fit) describeBlend() string {
	b, views := f.blend(), f.views()
	var terms []string
	if f.Study.ClassNames != nil && f.learned() {
		terms = append(terms, "a constant for each class")
	} else if b.Intercept != 0 {
		terms = append(terms, fmt.Sprintf("%.3g", b.Intercept))
	}
	for _, v := range views.used {
		terms = append(terms, fmt.Sprintf("%.3g × %s's score", b.Of(v), views.label(v)))
	}
	if f.learned() {
		return strings.Join(terms, " + ") + ", learned from out-of-fold scores"
	}
	return strings.Join(terms, " + ")
}
