package warning

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/words"
)

// ImpossibleTime is the Reason of samples whose follow-up is negative or infinite.
type ImpossibleTime struct{ Column, Origin string }

func (w ImpossibleTime) String() string {
	if w.Origin != "" {
		return fmt.Sprintf("whose %s is before their %s, or infinite", w.Column, w.Origin)
	}
	return fmt.Sprintf("whose %s is negative or infinite", w.Column)
}

// NeverAtRisk is the Reason of samples that leave before they enter.
type NeverAtRisk struct{ Column, Entry string }

func (w NeverAtRisk) String() string {
	return fmt.Sprintf("whose %s is not after their %s", w.Column, w.Entry)
}

// TimesDiffer is samples with values in several columns of times. The first
// counts, and is the shorter for those that are Shortened.
type TimesDiffer struct {
	Columns               []string
	Shortened, Lengthened []string
	Samples               int
}

func (w TimesDiffer) String() string {
	first, others := w.Columns[0], strings.Join(w.Columns[1:], " or ")
	if len(w.Shortened) == 0 {
		return fmt.Sprintf("%s is taken as the time of %s with an earlier %s: %s; that is right if the latter is a visit before the event",
			first, words.Count(len(w.Lengthened), "sample"), others, words.Some(w.Lengthened))
	}
	reversed := slices.Clone(w.Columns)
	slices.Reverse(reversed)
	advice := "if that is the time of the event, give --time " + strings.Join(reversed, ",")
	if 2*len(w.Shortened) > w.Samples {
		advice = fmt.Sprintf("if follow-up runs from one to the other, give --time %s with --entry %s or --origin %[2]s; %s", reversed[0], first, advice)
	}
	return fmt.Sprintf("%s is taken as the time of %s with a later %s: %s; %s", first, words.Count(len(w.Shortened), "sample"), others, words.Some(w.Shortened), advice)
}

// MayBeDates is follow-up times that all lie where a calendar's numbers do.
type MayBeDates struct{ Column, Calendar string }

func (w MayBeDates) String() string {
	return fmt.Sprintf("%s is taken as a duration, though its values look like dates (%s); if they are, name the start of follow-up with --origin", w.Column, w.Calendar)
}

// NoTimeScale is new samples that lack the model's column of origins or entries.
type NoTimeScale struct{ Path, Column string }

func (w NoTimeScale) String() string {
	return fmt.Sprintf("%s has no %s, so its times are taken as durations, observed from 0; if they are not, add that column", w.Path, w.Column)
}

// UninformativeSets is matched sets that lack a case or a control.
type UninformativeSets struct {
	Column string
	Sets   []string
}

func (w UninformativeSets) String() string {
	return fmt.Sprintf("the fit learns nothing from %s of %s without both a case and a control: %s; check whether their partners were dropped",
		words.Count(len(w.Sets), "matched set"), w.Column, words.Some(w.Sets))
}
