package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// BookkeepingLeftOut is what a layout writes beside its measurements. Flag would ask it back.
type BookkeepingLeftOut struct {
	Path, Layout, Flag string
	Names              []string
}

func (w BookkeepingLeftOut) String() string {
	const listed = 12
	return fmt.Sprintf("%s: left out %s's bookkeeping, controls and sample annotations: %s; to use one as a feature, name it, as in %s '*,NAME'",
		w.Path, cmp.Or(w.Layout, "the table"), words.UpTo(listed, w.Names), w.Flag)
}

// OddNames is features at the ends of a table that may be metadata, since they are not named as the others are.
type OddNames struct {
	Path, Flag string
	Names      []string
}

func (w OddNames) String() string {
	return fmt.Sprintf("%s: kept %s not named as the others are: %s; take out any that describes the samples, as in %s '!NAME'",
		w.Path, words.Count(len(w.Names), "feature"), words.Some(w.Names), w.Flag)
}

// WellsLeftOut is the samples that a table marks as the laboratory's controls.
type WellsLeftOut struct {
	Path string
	IDs  []string
}

func (w WellsLeftOut) String() string {
	return fmt.Sprintf("%s: left out %s: %s", w.Path, words.Count(len(w.IDs), "control well"), words.Some(slices.Compact(slices.Sorted(slices.Values(w.IDs)))))
}

// SharedLabel is codes of one column that have the same label, and so are one class.
type SharedLabel struct {
	Path, Column, Label string
	Codes               []string
}

func (w SharedLabel) String() string {
	return fmt.Sprintf("%s: the codes %s of %s are all labelled %q, so they count as one class; to keep them apart, give each its own label",
		w.Path, words.Some(w.Codes), w.Column, w.Label)
}

// LabelKept is a valid code whose label, such as Unknown, would be a missing value in a text file.
type LabelKept struct {
	Path, Column string
	table.ValueLabel
}

func (w LabelKept) String() string {
	return fmt.Sprintf("%s: code %s of %s, labelled %q, counts as a class; if it means a missing value, declare that in the file, or keep the other classes with --subset",
		w.Path, w.Code, w.Column, w.Label)
}

// NestedLevels is features of which some are the sums of others, as a genus is of its species.
type NestedLevels struct {
	Path, Flag   string
	Levels       int
	Whole, Part  string
	OneLevelGlob string
}

func (w NestedLevels) String() string {
	return fmt.Sprintf("%s nests %d levels of taxa or strata, so the same reads count several times: %s is part of %s; keep one level, as with %s '%s'",
		w.Path, w.Levels, w.Part, w.Whole, w.Flag, w.OneLevelGlob)
}

// rankStart is where a taxon's rank follows another in a lineage. R writes a point for either separator.
var rankStart = pattern.New(`[;.] ?([a-z]|D_\d+)__`)

// parentOf returns the name of the level above, or "".
func parentOf(name string) string {
	if k := strings.LastIndexByte(name, '|'); k >= 0 {
		return name[:k]
	}
	if strings.Contains(name, "__") {
		if starts := rankStart.Regexp().FindAllStringIndex(name, -1); starts != nil {
			return name[:starts[len(starts)-1][0]]
		}
	}
	return ""
}

// findNesting reports features of which a good share are parts of others.
func findNesting(variables []Variable) (found NestedLevels, ok bool) {
	const probed, leastParts, leastShare = 200, 2, 0.1
	if !slices.ContainsFunc(variables[:min(len(variables), probed)], func(v Variable) bool { return parentOf(v.Name) != "" }) {
		return found, false
	}
	present := map[string]bool{}
	for _, v := range variables {
		present[v.Name] = v.Kind == Value
	}
	parts, deepest := 0, ""
	for _, v := range variables {
		levels := 1
		for name := parentOf(v.Name); name != "" && v.Kind == Value; name = parentOf(name) {
			if present[name] {
				if levels++; found.Part == "" {
					found.Part, found.Whole = v.Name, name
				}
			}
		}
		if levels > 1 {
			parts++
		}
		if levels > found.Levels {
			found.Levels, deepest = levels, v.Name
		}
	}
	switch bars := strings.Count(deepest, "|"); {
	case bars == 1 && !strings.Contains(found.Whole, "__"): // a pathway or a gene family, and its strata
		found.OneLevelGlob = "!*|*"
	case strings.Contains(deepest, "t__") && strings.Contains(deepest, "s__"):
		found.OneLevelGlob = "*s__*,!*t__*"
	case bars > 0:
		found.OneLevelGlob = "*" + strings.Repeat("|*", bars)
	default:
		found.OneLevelGlob = "*" + rankStart.Regexp().FindString(deepest[len(parentOf(deepest)):]) + "*"
	}
	return found, parts >= leastParts && float64(parts) >= leastShare*float64(len(variables))
}
