package features

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// Alleles lists those of each feature. It is nil unless the view's file gives them.
func (f *View) Alleles() (alleles []table.Alleles) {
	if len(f.Variables) == 0 || f.lettered == nil && f.Sheet.Alleles(f.Variables[0].Index) == (table.Alleles{}) {
		return nil
	}
	alleles = make([]table.Alleles, len(f.Variables))
	for j, v := range f.Variables {
		alleles[j] = cmp.Or(f.lettered[v.Index], f.Sheet.Alleles(v.Index))
	}
	return alleles
}

// CountAlleles makes the features in Columns count the alleles that they did
// in training. PLINK puts the rarer allele first, and that can differ between cohorts.
func (f *View) CountAlleles(trained map[string]table.Alleles) (list warning.List, err error) {
	agree := func(a, b string) bool { return strings.EqualFold(a, b) || isUnseen(a) || isUnseen(b) }
	var swapped []string
	for j, here := range f.Alleles() {
		name := f.Variables[j].Name
		want, known := trained[name]
		switch {
		case !known:
		case strings.EqualFold(here.Counted, want.Other) && !isUnseen(want.Other) && agree(here.Other, want.Counted),
			strings.EqualFold(here.Other, want.Counted) && !isUnseen(want.Counted) && agree(here.Counted, want.Other):
			if !f.Optional[f.Variables[j].Index] {
				swapped = append(swapped, name)
			}
			for i, count := range f.Columns[j] {
				f.Columns[j][i] = 2 - count
			}
		case agree(here.Counted, want.Counted) && agree(here.Other, want.Other):
		case f.Optional[f.Variables[j].Index]:
			f.Columns[j] = slices.Repeat([]float64{math.NaN()}, f.rows)
		default:
			return nil, fmt.Errorf("%s: %s has the alleles %s and %s, but had %s and %s in training; if it is on the other strand, use plink --flip",
				f.Sheet.Path, name, table.Shorten(here.Counted), table.Shorten(here.Other), table.Shorten(table.Clean(want.Counted)), table.Shorten(table.Clean(want.Other)))
		}
	}
	if swapped != nil {
		list.Add(warning.SwappedAlleles{View: f.View, Features: swapped})
	}
	return list, nil
}

// isUnseen matches what PLINK writes for an allele that no sample has.
func isUnseen(allele string) bool { return slices.Contains([]string{"0", ".", ""}, allele) }

// countAllele adds a term for a variable of genotypes in letters, and tells
// whether it is one with up to two alleles. It counts the allele that training
// did if the letters allow it, and otherwise the rarer, or the later of two as common.
func (f *View) countAllele(v sheet.Variable, name string, t textColumn, trained table.Alleles) bool {
	calls, copies := make([][2]string, len(t.classes)), map[string]int{}
	for k, class := range t.classes {
		first, second, ok := table.Genotype(strings.ToUpper(label.Key(class.Label)))
		if calls[k] = [2]string{first, second}; !ok {
			return false
		}
		copies[first] += class.Count
		copies[second] += class.Count
	}
	delete(copies, "")
	letters := slices.SortedFunc(maps.Keys(copies), func(a, b string) int { return cmp.Or(cmp.Compare(copies[b], copies[a]), cmp.Compare(a, b)) })
	if len(letters) > 2 {
		return false
	}
	isNew := func(letter string) bool { return letter != trained.Counted && letter != trained.Other }
	alleles := trained
	if slices.ContainsFunc(letters, isNew) {
		letters = append(letters, "0")
		alleles = table.Alleles{Counted: letters[1], Other: letters[0]}
	}
	counts := make([]int8, len(calls))
	for k, call := range calls {
		if counts[k] = int8(len(slices.DeleteFunc(slices.Clone(call[:]), func(a string) bool { return a != alleles.Counted }))); call[0] == "" {
			counts[k] = engine.MissingByte
		}
	}
	if f.lettered == nil {
		f.lettered = map[int]table.Alleles{}
	}
	f.lettered[v.Index], f.variableOf[v.Index] = alleles, name
	f.terms = append(f.terms, term{sheet.Variable{Index: v.Index, Name: name}, t.recode(counts)})
	return true
}
