package features

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// versioned is an Ensembl or RefSeq ID with its version. GENCODE may add a mapping's number, and mark a copy on Y.
var versioned = pattern.New(`^(ENS[A-Z]*\d{11}|[NX][MRP]_\d+)\.\d+(?:_\d+)?(_PAR_Y)?$`)

// unversioned is a name without any version.
func unversioned(name string) string {
	if !strings.Contains(name, ".") {
		return name
	}
	return versioned.ReplaceAllString(name, "$1$2")
}

// looseName is the same for names that differ in version, in letter case or as R would change them.
func looseName(name string) string { return label.PlainName(unversioned(name)) }

// Renaming gives features other names. The zero value changes none.
type Renaming struct {
	// forward and backward lead from a name without its version to the other name of its pair.
	forward, backward map[string]string
	// ambiguous marks the names that were given several new ones, and take the first.
	ambiguous map[string]bool
}

// NewRenaming takes pairs of an old name and a new one.
func NewRenaming(pairs [][2]string) Renaming {
	r := Renaming{forward: map[string]string{}, backward: map[string]string{}, ambiguous: map[string]bool{}}
	for _, pair := range pairs {
		from, to := unversioned(pair[0]), pair[1]
		if first, seen := r.forward[from]; !seen {
			r.forward[from] = to
		} else if first != to {
			r.ambiguous[from] = true
		}
		if _, seen := r.backward[unversioned(to)]; !seen {
			r.backward[unversioned(to)] = pair[0]
		}
	}
	return r
}

// With returns the renaming with more pairs, for the names that it leaves alone.
func (r Renaming) With(more map[string]string) Renaming {
	if len(more) == 0 {
		return r
	}
	both := Renaming{forward: map[string]string{}, backward: r.backward, ambiguous: r.ambiguous}
	for from, to := range more {
		both.forward[unversioned(from)] = to
	}
	maps.Copy(both.forward, r.forward)
	return both
}

// Changes gives the new name of each of some features that has one. It is nil if none has.
func (r Renaming) Changes(names []string) (changes map[string]string) {
	for _, name := range names {
		if other := r.Of(name); other != name {
			if changes == nil {
				changes = map[string]string{}
			}
			changes[name] = other
		}
	}
	return changes
}

// Of returns a feature's new name, which may be its own.
func (r Renaming) Of(name string) string { return lookUp(r.forward, name) }

func lookUp(names map[string]string, name string) string {
	if len(names) == 0 {
		return name
	}
	return cmp.Or(names[unversioned(name)], name)
}

// Match gives the wanted name that each of a table's own names stands for, if
// any. It tries the new names, then the own ones, and then the pairs the other
// way round; each exactly, and then loosely where that leaves one choice.
// Several own names stand for one only if the renaming says so.
func Match(own, wanted []string, r Renaming) map[string]string {
	matched, open := map[string]string{}, map[string]bool{}
	for _, name := range wanted {
		open[name] = true
	}
	same := func(name string) string { return name }
	spellings := []func(string) string{r.Of}
	if r.forward != nil {
		spellings = append(spellings, same, func(name string) string { return lookUp(r.backward, name) })
	}
	for _, spell := range spellings {
		for _, key := range []func(string) string{same, unversioned, looseName} {
			if len(open) > 0 {
				matchBy(own, spell, key, open, matched)
			}
		}
	}
	return matched
}

// matchBy moves to matched the open names whose key only one spelling has, and no other open name.
func matchBy(own []string, spell, key func(string) string, open map[string]bool, matched map[string]string) {
	wanted, found := map[string][]string{}, map[string][]string{}
	for name := range open {
		wanted[key(name)] = append(wanted[key(name)], name)
	}
	for _, name := range own {
		if k := key(spell(name)); len(wanted[k]) == 1 && matched[name] == "" {
			found[k] = append(found[k], name)
		}
	}
	for k, names := range found {
		if slices.ContainsFunc(names, func(name string) bool { return spell(name) != spell(names[0]) }) {
			continue
		}
		for _, name := range names {
			matched[name] = wanted[k][0]
		}
		delete(open, wanted[k][0])
	}
}

// Rename gives new names to some features of a view that has been taken. Those
// that then share a name become their mean, in the place of the first.
func (f *View) Rename(names map[string]string) error {
	places := map[string][]int{}
	for j := range f.Variables {
		name := &f.Variables[j].Name
		*name = cmp.Or(names[*name], *name)
		places[*name] = append(places[*name], j)
	}
	if len(places) == len(f.Variables) {
		return nil
	}
	if err := f.Widen(); err != nil {
		return err
	}
	for _, shared := range places {
		for i := 0; i < f.rows && len(shared) > 1; i++ {
			var sum, count float64
			for _, j := range shared {
				if x := f.Columns[j][i]; !math.IsNaN(x) {
					sum, count = sum+x, count+1
				}
			}
			f.Columns[shared[0]][i] = sum / count // NaN if all are missing
		}
	}
	f.Keep(func(j int) bool { return places[f.Variables[j].Name][0] == j })
	return nil
}

// AddZeros adds features that are 0 for every sample that has the view, which must be wide.
func (f *View) AddZeros(names []string) {
	zeros := make([]float64, f.rows)
	for i := range zeros {
		if f.Lacks(i) {
			zeros[i] = math.NaN()
		}
	}
	for _, name := range names {
		f.Variables, f.Columns = append(f.Variables, sheet.Variable{Index: -1, Name: name}), append(f.Columns, slices.Clone(zeros))
	}
}

// Apply renames the features of a view that has been taken, but for terms, which
// have their names already. It warns of any doubt.
func (r Renaming) Apply(f *View) (list warning.List, err error) {
	if r.forward == nil {
		return nil, nil
	}
	names := map[string]string{}
	for _, v := range f.Variables {
		if name := r.Of(v.Name); name != v.Name && f.variableOf[v.Index] == "" {
			names[v.Name] = name
		}
	}
	list = r.Warn(f, names)
	return list, f.Rename(names)
}

// Warn tells of the features that would share a name, or had a choice of names.
func (r Renaming) Warn(f *View, names map[string]string) (list warning.List) {
	averaged, ambiguous, counts := warning.Averaged{View: f.View}, warning.AmbiguousNames{View: f.View}, map[string]int{}
	for _, v := range f.Variables {
		name := cmp.Or(names[v.Name], v.Name)
		if counts[name]++; counts[name] == 2 && !f.Optional[v.Index] {
			averaged.Names = append(averaged.Names, name)
		}
		if r.ambiguous[unversioned(v.Name)] && !f.Optional[v.Index] {
			ambiguous.Features = append(ambiguous.Features, v.Name)
		}
	}
	if averaged.Names != nil {
		list.Add(averaged)
	}
	if ambiguous.Features != nil {
		list.Add(ambiguous)
	}
	return list
}

// KeepListed keeps the features that another table has too, and counts the
// others. lines holds each row or column of that table that could name features,
// and the one with the most in common counts.
func (f *View) KeepListed(lines [][]string, r Renaming) (removed int) {
	// A term is kept if its variable is listed.
	own := make([]string, len(f.Variables))
	for j, v := range f.Variables {
		own[j] = cmp.Or(f.variableOf[v.Index], v.Name)
	}
	var best map[string]bool
	for _, line := range lines {
		listed := map[string]bool{}
		for _, name := range Match(slices.Compact(slices.Sorted(slices.Values(line))), own, r) {
			listed[name] = true
		}
		if len(listed) > len(best) {
			best = listed
		}
	}
	return f.Keep(func(j int) bool { return best[own[j]] })
}
