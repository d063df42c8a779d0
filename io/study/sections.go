package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Section is a titled list of facts.
type Section struct {
	Title string
	Lines []Line
}

// Line is one fact. Value is plain text that may need wrapping.
type Line struct{ Label, Value string }

func (s *Section) add(label, value string) {
	if value != "" {
		s.Lines = append(s.Lines, Line{label, value})
	}
}

func (s *Section) addSamples(label string, ids []string) {
	if len(ids) > 0 {
		s.add(label, fmt.Sprintf("for %s: %s", words.Count(len(ids), "sample"), words.Some(ids)))
	}
}

func (s *Section) addCount(label string, count int, noun, which string) {
	if count > 0 {
		s.add(label, words.Count(count, noun)+" "+which)
	}
}

func (s *Section) addCounts(label, column string, classes []ClassCount) {
	var counts []string
	for _, class := range classes {
		counts = append(counts, fmt.Sprintf("%s (%s)", class.Label, words.Grouped(class.Count)))
	}
	if counts != nil {
		s.add(label, column+": "+words.Some(counts))
	}
}

// Sections words the Summary: the samples, each view and the outcome. Show the
// study's Warnings after them.
func (s *Study) Sections() []Section {
	samples := Section{Title: "Samples"}
	samples.add("Used", words.Grouped(s.Summary.Samples))
	samples.add("Matched by", s.Summary.IDRule)
	for _, dropped := range s.Summary.Dropped {
		samples.add("Dropped", fmt.Sprintf("%s %s: %s", words.Grouped(len(dropped.Samples)), dropped.Reason, words.Some(dropped.Samples)))
	}
	sections := []Section{samples}
	for _, v := range engine.EachView(s.NumViews()) {
		sections = append(sections, s.viewSection(v))
	}
	return append(sections, s.outcomeSection())
}

func (t TableSummary) section(title string) Section {
	section := Section{Title: title}
	if t.Path != "" {
		section.add("File", t.Path)
		section.add("Format", t.Format)
		section.add("Layout", fmt.Sprintf("%s in %s", words.Count(t.Samples, "sample"), t.Orientation))
		section.add("Sample IDs", t.IDs)
		section.add("Annotations", words.Some(t.Annotations))
	}
	return section
}

func (s *Study) viewSection(v engine.View) Section {
	view := s.Summary.View(v)
	section := view.Table.section(fmt.Sprintf("%v: %s", v, view.Name))
	section.add("Features", fmt.Sprintf("%s (%s)", words.Grouped(view.Features), sheet.Ends(s.View(v).Features)))
	recipe := s.Recipe.View(v)
	section.addCount("Renamed", view.Renamed, "feature", "by "+table.Clean(s.Options.Rename))
	section.addCount("Left out", view.Unlisted, "feature", "not in "+table.Clean(s.Options.View(v).FeaturesIn))
	section.addCount("Left out", view.Rare, "feature", fmt.Sprintf("present in under %.4g%% of the samples", 100*recipe.MinPresent))
	section.addCount("Coded", len(recipe.Levels), "variable", "of text, as 0/1 terms")
	section.addCount("Filled", view.BelowLimit, "value", "below a detection limit, with half of it or of the feature's least")
	section.addSamples("Absent", view.Absent)
	section.add("Transform", string(view.Transform))
	section.add("Values", fmt.Sprintf("%s to %s", rounded(view.Min), rounded(view.Max)))
	missing := "none"
	if view.Missing > 0 {
		share := 100 * float64(view.Missing) / float64(view.Features*(s.Summary.Samples-len(view.Absent)))
		missing = fmt.Sprintf("%s (%.2g%%) in %s", words.Count(view.Missing, "value"), share, words.Count(view.Incomplete, "feature"))
	}
	section.add("Missing", missing)
	if len(view.Constant) > 0 {
		section.add("Set aside", fmt.Sprintf("%s constant: %s", words.Grouped(len(view.Constant)), words.Some(view.Constant)))
	}
	if len(view.Empty) > 0 {
		section.add("Set aside", fmt.Sprintf("%s empty: %s", words.Grouped(len(view.Empty)), words.Some(view.Empty)))
	}
	return section
}

func (s *Study) outcomeSection() Section {
	summary := s.Summary.Outcome
	section := summary.Table.section("Outcome: " + summary.Name)
	section.add("Family", string(summary.Family))
	classLabels, spreadLabel := [2]string{"Class 0", "Class 1"}, "Values"
	if summary.Family.IsSurvival() {
		classLabels, spreadLabel = [2]string{"Censored", "Events"}, "Times"
	}
	share := func(class ClassCount) string {
		return fmt.Sprintf("%s, %s (%.0f%%)", class.Label, words.Count(class.Count, "sample"),
			100*float64(class.Count)/float64(s.Summary.Samples-len(summary.Unknown)))
	}
	if summary.Family.HasColumnPerClass() {
		for _, class := range summary.Classes {
			section.add("Class", share(class))
		}
	} else {
		for k, class := range slices.Backward(summary.Classes) {
			section.add(classLabels[k], share(class))
		}
	}
	section.addSamples("Unknown", summary.Unknown)
	section.add("Pooled as 0", words.Some(s.Recipe.Rest))
	if spread := summary.Spread; spread != nil {
		section.add(spreadLabel, fmt.Sprintf("%s to %s, median %s, mean %s, SD %s",
			rounded(spread.Min), rounded(spread.Max), rounded(spread.Median), rounded(spread.Mean), rounded(spread.SD)))
	}
	section.add("Origin", s.Recipe.Origin)
	section.add("Entry", s.Recipe.Entry)
	var covariates []string
	for _, c := range s.Recipe.Covariates {
		if len(c.Levels) > 0 {
			c.Name += fmt.Sprintf(" (%d levels, against %s)", len(c.Levels), c.Levels[0])
		}
		covariates = append(covariates, c.Name)
	}
	covariates = append(covariates, s.Covariates[len(s.Covariates)-len(s.Recipe.Lacks):]...)
	section.add("Covariates", strings.Join(covariates, ", "))
	section.addCount("Matched", summary.Sets, "set", "by "+s.Recipe.Strata.Name)
	section.addCounts("Strata", s.Recipe.Strata.Name, summary.Strata)
	section.addCounts("Batches", s.Recipe.Batch.Name, summary.Batches)
	section.add("Offset", s.Recipe.Offset)
	section.add("Weights", s.Recipe.Weights)
	return section
}

// rounded writes four significant digits, or all the digits of a whole part.
func rounded(x float64) string {
	if size := math.Abs(x); size >= 1000 && size < 1e12 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}
