package features

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// Alleles lists those of each feature. It is nil unless the view's file gives them.
func (f *View) Alleles() (alleles []table.Alleles) {
	if len(f.Variables) == 0 || f.Sheet.Alleles(f.Variables[0].Index) == (table.Alleles{}) {
		return nil
	}
	alleles = make([]table.Alleles, len(f.Variables))
	for j, v := range f.Variables {
		alleles[j] = f.Sheet.Alleles(v.Index)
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
			swapped = append(swapped, name)
			for i, count := range f.Columns[j] {
				f.Columns[j][i] = 2 - count
			}
		case !agree(here.Counted, want.Counted) || !agree(here.Other, want.Other):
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
