package study

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/audit"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// audit names what package audit finds.
func (s *Study) audit() warning.List {
	return slices.Concat(s.warnOfRepeats(), s.warnOfLeaks(), s.warnOfSlips())
}

// warnOfRepeats tells of duplicates and subjects, unless a label, such as the group, keeps them together.
func (s *Study) warnOfRepeats() (list warning.List) {
	profiles := audit.Profile(s.Data)
	var given [][]int
	for _, name := range s.Options.Labels {
		if name != "" {
			given = append(given, s.valuesOf(name).Of)
		}
	}
	if s.Data.Outcome.Family.IsMatched() {
		given = append(given, s.Data.Outcome.Baseline)
	}
	sets := slices.DeleteFunc(profiles.Duplicates(), func(set []int) bool {
		return slices.ContainsFunc(given, func(levels []int) bool { return shareLevel(levels, set) })
	})
	subject, found := s.findSubject(profiles, given)
	if found {
		w := warning.Subjects{Column: subject.Name}
		for _, size := range subject.sizes() {
			if size > 1 {
				w.Values, w.Samples = w.Values+1, w.Samples+size
			}
		}
		list.Add(w)
	}
	if len(sets) == 0 {
		return list
	}
	var w warning.Duplicates
	for _, set := range sets {
		w.Sets = append(w.Sets, engine.Pick(s.Samples, set))
	}
	if found && !slices.ContainsFunc(sets, func(set []int) bool { return !shareLevel(subject.Level, set) }) {
		w.Column = subject.Name
	}
	return append(list, w)
}

func shareLevel(levels, rows []int) bool {
	return !slices.ContainsFunc(rows, func(i int) bool { return levels[i] < 0 || levels[i] != levels[rows[0]] })
}

var (
	subjectName = pattern.New(`(?i)patient|subj|donor|person|particip|individ|animal|mouse|family|(^|[^a-z])(id|pid)$`)
	batchName   = pattern.New(`(?i)batch|plate|chip|slide|lane|date|cent(re|er)|hospital|(^|[^a-z])(run|site)([^a-z]|$)`)
)

// findSubject returns the column with small levels whose samples resemble each other most.
func (s *Study) findSubject(profiles *audit.Profiles, given [][]int) (subject Column, found bool) {
	const (
		// Unless its name says so, a subject has at least this many levels, of at most this mean size,
		fewestLevels, largestLevels = 8, 20
		// and this resemblance. A name that says so is worth this much more.
		leastResemblance, named = 0.08, 0.06
	)
	best := leastResemblance
	for _, c := range s.Columns {
		if c.Level == nil || c.Use != Unused && c.Use != AsCovariate || len(c.Levels) == len(c.Level) {
			continue
		}
		bonus := 0.0
		if subjectName.MatchString(c.Name) {
			bonus = named
		} else if batchName.MatchString(c.Name) || len(c.Levels) < max(fewestLevels, len(c.Level)/largestLevels) {
			continue
		}
		share := profiles.Resemblance(c.Level, nil)
		for _, groups := range given {
			share = min(share, profiles.Resemblance(c.Level, groups))
		}
		if score := share + bonus; share > 0 && score > best {
			subject, found, best = c, true, score
		}
	}
	return subject, found
}

// sizes counts the samples of each level.
func (c Column) sizes() []int {
	sizes := make([]int, len(c.Levels))
	for _, level := range c.Level {
		if level >= 0 {
			sizes[level]++
		}
	}
	return sizes
}

// Variable returns the column as package samples takes it. A few whole numbers, which may be codes, are levels.
func (c Column) Variable() samples.Variable {
	const mostCodes = 12
	if c.Level == nil || c.Numbers != nil && len(c.Levels) > min(mostCodes, len(c.Level)/4) {
		return samples.Variable{Name: c.Name, Values: c.Numbers}
	}
	return samples.Levels(c.Name, c.Levels, c.Level)
}

// Variables returns the Columns that could confound: all but the IDs and the outcome's own.
func (s *Study) Variables() (variables []samples.Variable) {
	for _, c := range s.Columns {
		if c.Use != AsID && c.Use != AsOutcome {
			variables = append(variables, c.Variable())
		}
	}
	return variables
}

// warnOfLeaks has one warning for each form of leak in a view.
func (s *Study) warnOfLeaks() (list warning.List) {
	classes := s.Classes[:]
	if s.ClassNames != nil {
		classes = s.ClassNames
	}
	place := map[audit.Leak]int{}
	var leaks []warning.Leak
	for _, leak := range audit.Leaks(s.Data) {
		name := s.View(leak.View).Features[leak.Feature]
		leak.Feature = 0
		if _, seen := place[leak]; !seen {
			class := cmp.Or(s.Recipe.Event, s.Response) + " = " + classes[leak.Class]
			place[leak], leaks = len(leaks), append(leaks, warning.Leak{View: leak.View, Form: leak.Form, Class: class})
		}
		leaks[place[leak]].Features = append(leaks[place[leak]].Features, name)
	}
	for _, w := range leaks {
		list.Add(w)
	}
	return list
}

func (s *Study) warnOfSlips() (list warning.List) {
	o := s.Data.Outcome
	var others, offsets []float64
	extremes := audit.Extremes(o)
	for i, y := range o.Y {
		if o.Known(i) && !slices.Contains(extremes, i) {
			others = append(others, y)
		}
		if o.Known(i) && o.Offset != nil {
			offsets = append(offsets, o.Offset[i])
		}
	}
	if ids := engine.Pick(s.Samples, extremes); len(ids) > 0 {
		list.Add(warning.Extreme{Column: cmp.Or(s.Recipe.Time, s.Response), Samples: ids, Values: engine.Pick(o.Y, extremes),
			Subset: s.LeavingOut(ids...), Low: slices.Min(others), High: slices.Max(others)})
	}
	if name := s.Recipe.Offset; !strings.Contains(label.Fold(name), "log") && audit.UnloggedOffset(o) {
		list.Add(warning.UnloggedOffset{Column: name, Low: slices.Min(offsets), High: slices.Max(offsets)})
	}
	for _, c := range s.Columns {
		isClasses := c.Use == AsOutcome && o.Family.HasClasses()
		if c.Numbers != nil || !isClasses && c.Use != AsCovariate && c.Use != AsStrata && c.Use != AsBatch {
			continue
		}
		var classes label.Classes
		for k, size := range c.sizes() {
			classes = append(classes, label.Class{Label: c.Levels[k], Count: size})
		}
		if pairs := classes.Respellings(); pairs != nil {
			list.Add(warning.TwoSpellings{Column: c.Name, Pairs: pairs})
		}
	}
	return list
}
