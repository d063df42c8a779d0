package warning

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/audit"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/words"
)

// dropping is the remedy of leaving samples out. It is zero if there are none.
func dropping(ids []string) caution.Remedy {
	if len(ids) == 0 {
		return caution.Remedy{}
	}
	return caution.Remedy{Action: caution.DropSamples, Names: ids}
}

// Duplicates is sets of samples that are copies or technical replicates.
type Duplicates struct {
	Sets [][]string
	// Column, if set, has one value for all the samples of a set.
	Column string
}

func (w Duplicates) String() string {
	sets, samples := make([]string, len(w.Sets)), 0
	for k, set := range w.Sets {
		const named = 4
		sets[k], samples = strings.Join(set[:min(len(set), named)], " ≈ "), samples+len(set)
		if len(set) > named {
			sets[k] += " ≈ …"
		}
	}
	remedy := "keep one of each set, or name each set in a column and give that to --group"
	if w.Column != "" {
		remedy = "give --group " + w.Column + ", or keep one of each set"
	}
	return fmt.Sprintf("%s look like duplicates or replicates (%s), which makes held-out figures too good; %s",
		words.Count(samples, "sample"), words.Some(sets), remedy)
}

// Remedy groups by the Column, or else keeps the first sample of each set.
func (w Duplicates) Remedy() caution.Remedy {
	if w.Column != "" {
		return caution.Remedy{Action: caution.Group, Names: []string{w.Column}}
	}
	var later []string
	for _, set := range w.Sets {
		later = append(later, set[1:]...)
	}
	return dropping(later)
}

// Subjects is a column whose samples resemble each other as those of one person do.
type Subjects struct {
	Column          string
	Values, Samples int
}

func (w Subjects) String() string {
	return fmt.Sprintf("%s looks like a subject: %s share its %s and resemble each other, which makes held-out figures too good; give --group %[1]s",
		w.Column, words.Count(w.Samples, "sample"), words.Count(w.Values, "value"))
}

// Remedy groups by the column.
func (w Subjects) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.Group, Names: []string{w.Column}}
}

// Leak is features of a view that give the outcome away in one form.
type Leak struct {
	View     engine.View
	Features []string
	Form     audit.Form
	// Class describes the samples that have values, for audit.OnlyInClass.
	Class string
}

func (w Leak) String() string {
	subject, them := words.Some(w.Features), "it"
	if len(w.Features) > 1 {
		subject, them = "each of "+subject, "them"
	}
	how := map[audit.Form]string{
		audit.Copied:      "has the same values as the outcome",
		audit.Rescaled:    "is the outcome on another scale",
		audit.Reversed:    "is the outcome reversed",
		audit.Recoded:     "is the outcome in another coding",
		audit.OnlyInClass: "has values only for the samples with " + w.Class,
	}[w.Form]
	return fmt.Sprintf("%v: %s %s, which looks like a leak; take %s out of the view, or give %[4]s to --exclude", w.View, subject, how, them)
}

// Remedy excludes the features.
func (w Leak) Remedy() caution.Remedy {
	return caution.Remedy{Action: caution.ExcludeFeatures, View: int(w.View), Names: w.Features}
}

// Extreme is a few outcomes that lie far from the others, which run from Low to High.
type Extreme struct {
	Column    string
	Samples   []string
	Values    []float64
	Subset    string // the condition that leaves them out
	Low, High float64
}

func (w Extreme) String() string {
	each := make([]string, len(w.Samples))
	for k, id := range w.Samples {
		each[k] = fmt.Sprintf("%s (%.6g)", id, w.Values[k])
	}
	return fmt.Sprintf("%s is extreme for %s, as the others run from %.4g to %.4g; correct any slip, or leave out with --subset %s",
		w.Column, strings.Join(each, ", "), w.Low, w.High, "'"+strings.ReplaceAll(w.Subset, "'", `'\''`)+"'")
}

// Remedy leaves the samples out.
func (w Extreme) Remedy() caution.Remedy { return dropping(w.Samples) }

// UnloggedOffset is an offset that looks like an exposure itself.
type UnloggedOffset struct {
	Column    string
	Low, High float64
}

func (w UnloggedOffset) String() string {
	return fmt.Sprintf("the offset %s (%.4g to %.4g) is added to the log of the rate as it stands, and its log fits the counts far better; if it is an exposure, give --offset a column of its log",
		w.Column, w.Low, w.High)
}

// TwoSpellings is pairs of a column's levels that may each be one.
type TwoSpellings struct {
	Column string
	Pairs  [][2]string
}

func (w TwoSpellings) String() string {
	pairs := make([]string, len(w.Pairs))
	for k, pair := range w.Pairs {
		pairs[k] = fmt.Sprintf("%q and %q", pair[0], pair[1])
	}
	return fmt.Sprintf("%s has levels that may be one spelt two ways, but are fitted apart: %s; if so, spell them alike in the file", w.Column, words.Some(pairs))
}
