// Package decorated finds samples whose names carry more than their IDs: a
// prefix or a suffix that they share, or the path of an instrument's file. It
// knows the tables of the proteomics search engines, which write such names.
package decorated

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gpna/gpna/io/internal/pattern"
)

// Affix is what stands before and after every ID of a block.
type Affix struct{ Prefix, Suffix string }

// String returns the affix as a glob, such as "LFQ intensity *".
func (a Affix) String() string { return a.Prefix + "*" + a.Suffix }

// ParseAffix reads a glob with one star, and something beside it.
func ParseAffix(glob string) (Affix, bool) {
	prefix, suffix, ok := strings.Cut(strings.TrimSpace(glob), "*")
	return Affix{prefix, suffix}, ok && prefix+suffix != "" && !strings.Contains(suffix, "*")
}

// Strip returns the ID in a name, and whether the name has the affix.
func (a Affix) Strip(name string) (string, bool) {
	id, hasPrefix := strings.CutPrefix(name, a.Prefix)
	id, hasSuffix := strings.CutSuffix(id, a.Suffix)
	if !hasPrefix || !hasSuffix || id == "" {
		return name, false
	}
	return id, true
}

// Resembles tells whether two affixes differ only in letter case and signs, as R's names do.
func (a Affix) Resembles(b Affix) bool {
	return plain(a.Prefix) == plain(b.Prefix) && plain(a.Suffix) == plain(b.Suffix)
}

// Shared returns the whole words with which two or more names all start and end.
func Shared(names []string) (a Affix) {
	if names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" }); len(names) < 2 {
		return a
	}
	starts, ends := wordEdges(names[0])
	grow := func(longer Affix) {
		if !slices.ContainsFunc(names, func(name string) bool { _, ok := longer.Strip(name); return !ok }) {
			a = longer
		}
	}
	for _, end := range slices.Backward(ends) {
		grow(Affix{Suffix: names[0][end:]})
	}
	for _, start := range starts {
		grow(Affix{names[0][:start], a.Suffix})
	}
	return a
}

const instrumentTypes = `raw|d|wiff2?|mzml|mzxml|mgf|dia|htrms|lcd`

var (
	// instrumentFile is a mass spectrometer's file or folder, perhaps converted.
	instrumentFile = pattern.New(`(?i)(_(un)?calibrated)?(\.(` + instrumentTypes + `))+(\.gz|\.zip)?[/\\]?$`)
	// instrumentEnding is how that ends, and is far quicker to rule out.
	instrumentEnding = pattern.New(`(?i)^\.(` + instrumentTypes + `|gz|zip)[/\\]?$`)
)

// RunName returns the name in a path such as D:\runs\S01.raw, or else the text as it is.
func RunName(path string) string {
	if dot := strings.LastIndexByte(path, '.'); dot < 0 || !instrumentEnding.MatchString(path[dot:]) {
		return path
	}
	ending := instrumentFile.FindStringIndex(path)
	if ending == nil || ending[0] == 0 {
		return path
	}
	return path[strings.LastIndexAny(path[:ending[0]], `/\`)+1 : ending[0]]
}

// Discover finds the affixes that turn names into IDs of another table, those
// with the most first. An affix ends at a space or a sign, never inside a word.
func Discover(names []string, isID func(string) bool) []Affix {
	counts := map[Affix]int{}
	for _, name := range names {
		starts, ends := wordEdges(name)
		for _, start := range starts {
			for _, end := range ends {
				if start < end && end-start < len(name) && isID(name[start:end]) {
					counts[Affix{name[:start], name[end:]}]++
				}
			}
		}
	}
	most := 0
	for _, count := range counts {
		most = max(most, count)
	}
	var found []Affix
	for affix, count := range counts {
		// One name says nothing of what is shared, and a few match by chance.
		if count >= 2 && 5*count >= most {
			found = append(found, affix)
		}
	}
	slices.SortFunc(found, func(a, b Affix) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a.String(), b.String()))
	})
	return found
}

// wordEdges returns where the runs of letters and digits start and end.
func wordEdges(name string) (starts, ends []int) {
	const mostWords = 24
	inside := false
	for i, r := range name {
		letter := unicode.IsLetter(r) || unicode.IsDigit(r) || r == utf8.RuneError
		if letter && !inside {
			starts = append(starts, i)
		} else if !letter && inside {
			ends = append(ends, i)
		}
		inside = letter
	}
	if len(starts) > mostWords {
		return nil, nil
	}
	return starts, append(ends, len(name))
}
