package outcome

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// OnlyEvents labels class 0 where no time was censored.
const OnlyEvents = "censored"

func (coded *Coded) codeSurvival(c Columns, rows []int, ids []string) error {
	coded.Name, coded.Outcome.Family = c.Times.name()+", "+c.Event.Name, engine.Cox
	coded.Coding.Time, coded.Coding.Event, coded.Coding.Origin, coded.Coding.Entry = c.Times.list(), c.Event.Name, c.Origin.Name, c.Entry.Name
	f, err := c.ReadFollowUp(rows)
	if err != nil {
		return err
	}
	coded.Outcome.Y, coded.Outcome.Entry = f.Exit, f.Entry
	coded.Warnings = append(coded.Warnings, c.WarnOfTimes(f, ids)...)
	if err := coded.codeEvents(c.Event, c.request.Positive, rows); err != nil || !c.Strata.InUse() {
		return err
	}
	strata, err := readStrata(c.Strata, rows)
	coded.Outcome.Baseline, coded.Coding.Strata = strata.Of, Covariate{c.Strata.Name, strata.Classes.Labels()}
	return err
}

// codeEvents reads 0/1, 1/2, logicals and evident labels. A wrong guess would
// turn every hazard ratio over, so anything else needs --positive.
func (coded *Coded) codeEvents(c sheet.Column, given string, rows []int) (err error) {
	if c.IsNumeric(rows) {
		if _, err := c.Numbers(rows); err != nil {
			return err
		}
	}
	values := c.Values(rows)
	events := make([]int, 1)
	if given != "" {
		events, _, err = choosePositive(c, values.Classes, given)
	} else {
		events[0], err = evidentEvent(c, values.Classes)
	}
	if err != nil {
		return err
	}
	for _, k := range values.Of {
		coded.Outcome.Event = append(coded.Outcome.Event, slices.Contains(events, k))
	}
	coded.Coding.nameClasses(values.Classes, events)
	classes := coded.Coding.Classes
	if given != "" || !label.IsFlag(classes[1]) {
		return nil
	}
	switch directionOf(c.Name) {
	case marksCensoring:
		if len(values.Classes) == 1 {
			return fmt.Errorf("%s: %s is %s for every sample, which by its name means that all are censored; if all had the event, give --positive %[3]s", c.Sheet.Path, c.Name, classes[1])
		}
		return fmt.Errorf("%s: by its name, %s = %s marks the censored samples, not the events; if so, give --positive %s, and otherwise --positive %[3]s",
			c.Sheet.Path, c.Name, classes[1], classes[0])
	case marksEither:
		if len(values.Classes) == 2 {
			coded.Warnings.Add(warning.MayMarkCensoring{Column: c.Name, Classes: classes})
		}
	}
	return nil
}

// evidentEvent returns the class whose label says that it is the event.
func evidentEvent(c sheet.Column, classes label.Classes) (int, error) {
	var keys []string
	for _, class := range classes {
		keys = append(keys, label.Key(class.Label))
	}
	slices.Sort(keys)
	coding := strings.Join(keys, "/")
	_, numeric := label.Number(keys[0])
	usual := slices.Contains([]string{"0/1", "1/2", "-1/1", "1"}, coding)
	switch sense := label.SenseOf(keys[0]); {
	case len(classes) == 1 && (coding == "0" || sense <= label.Control):
		return 0, fmt.Errorf("%s: there are no events, since %s is %s for every sample", c.Sheet.Path, c.Name, classes[0].Label)
	case len(classes) == 1 && (usual || sense == label.Case):
		return 0, nil
	case len(classes) == 2 && (usual || !numeric):
		// "Not recovered" is no more evidently the event beside a control than beside "recovered".
		k, grounds := label.CaseOf(classes[0].Label, classes[1].Label)
		if grounds == label.Evident && label.SenseOf(classes[k].Label) >= label.Neutral {
			return k, nil
		}
	}
	return 0, fmt.Errorf("%s: %s has %v, so it is not clear which is the event; name it with --positive, and the rest count as censored", c.Sheet.Path, c.Name, classes)
}

// direction is what 1 or yes stands for in a column of some name.
type direction int

const (
	marksEvents direction = iota
	// marksEither is a name such as "cens", under which some files mark events and others censoring.
	marksEither
	marksCensoring
)

var (
	// camelHump is where a word starts in a name such as isAlive.
	camelHump     = pattern.New(`(\p{Ll})(\p{Lu})`)
	censoredWord  = pattern.New(`^(is|os|pfs|dfs|rfs|efs|dss|right)?(censored|cnsr|alive|living|survived|survivor|survivors|survive)$`)
	censoringWord = pattern.New(`^(is|os|pfs|dfs|rfs|efs|dss)?(cens|censor|censoring|censorship)$`)
	negationWord  = pattern.New(`^(no|non|not|without)$`)
)

func directionOf(name string) direction {
	parts := strings.FieldsFunc(label.Fold(camelHump.ReplaceAllString(name, "$1 $2")), func(r rune) bool { return !unicode.IsLetter(r) })
	has := func(word *pattern.Pattern) bool { return slices.ContainsFunc(parts, word.MatchString) }
	namesEvent := slices.ContainsFunc(parts, func(part string) bool { return len(part) > 1 && label.SenseOf(part) == label.Case })
	switch {
	case has(censoredWord) && has(negationWord):
		return marksEvents
	case has(censoredWord) && !namesEvent:
		return marksCensoring
	case has(censoredWord), has(censoringWord), namesEvent && has(negationWord), len(parts) > 0 && strings.HasSuffix(parts[len(parts)-1], "free"):
		return marksEither
	}
	return marksEvents
}
