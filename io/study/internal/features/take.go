package features

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/match"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
	"github.com/gpna/gpna/io/table"
)

// Take moves the views' numbers out of their sheets, which are then spent.
// Variables that are all text become annotations.
func Take(ctx context.Context, views []*View, samples []match.Sample) (list warning.List, err error) {
	for k, f := range views {
		sameSheet := func(other *View) bool { return other.Sheet == f.Sheet }
		if slices.IndexFunc(views, sameSheet) < k {
			continue
		}
		group := slices.DeleteFunc(slices.Clone(views), func(other *View) bool { return !sameSheet(other) })
		if err := takeSheet(ctx, group, samples, &list); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// takeSheet serves all the views of one sheet at once, since it can be read only once.
func takeSheet(ctx context.Context, views []*View, samples []match.Sample, list *warning.List) error {
	s := views[0].Sheet
	var indices []int
	for _, f := range views {
		indices = slices.Grow(indices, len(f.Variables))
		for _, v := range f.Variables {
			indices = append(indices, v.Index)
		}
	}
	places, ids := placesIn(s, samples)
	var columns [][]float64
	var bytes [][]int8
	var faults map[int]table.Fault
	if len(ids) == 0 {
		columns, bytes = make([][]float64, len(indices)), make([][]int8, len(indices))
		for k := range columns {
			columns[k] = make([]float64, len(samples))
		}
	} else {
		var err error
		if columns, bytes, faults, err = s.TakeCompact(ctx, s.Along, places, indices); err != nil {
			return fmt.Errorf("%s: %w", s.Path, err)
		}
	}
	start := 0
	for _, f := range views {
		end := start + len(f.Variables)
		f.Columns, f.bytes, f.rows = columns[start:end:end], bytes[start:end:end], len(samples)
		own := map[int]table.Fault{}
		for k, fault := range faults {
			if k >= start && k < end && !f.Optional[f.Variables[k-start].Index] {
				own[k-start] = fault
			}
		}
		if err := f.leaveOutText(own, ids, list); err != nil {
			return err
		}
		f.placeTerms()
		if err := f.settleStorage(); err != nil {
			return err
		}
		f.markAbsent(samples)
		start = end
	}
	return nil
}

// placesIn returns the samples' places in a sheet, and the ID at each place. A
// sample that is not there borrows another's, so that no second copy of the
// values is needed to make room for it.
func placesIn(s *sheet.Sheet, samples []match.Sample) (places []int, ids map[int]string) {
	ids = map[int]string{}
	borrowed := -1
	for _, sample := range samples {
		if at := sample.PlaceIn(s); at >= 0 {
			borrowed, ids[at] = at, sample.ID
		}
	}
	for _, sample := range samples {
		at := sample.PlaceIn(s)
		if at < 0 {
			at = borrowed
		}
		places = append(places, at)
	}
	return places, ids
}

func (f *View) markAbsent(samples []match.Sample) {
	rows := slices.DeleteFunc(sheet.Span(0, len(samples)), func(i int) bool { return samples[i].At[f.View] >= 0 })
	if len(rows) == 0 {
		return
	}
	f.Absent = make([]bool, len(samples))
	for _, i := range rows {
		f.Absent[i] = true
	}
	for j, column := range f.Columns {
		for _, i := range rows {
			if f.bytes != nil {
				f.bytes[j][i] = engine.MissingByte
			} else {
				column[i] = math.NaN()
			}
		}
	}
}

// leaveOutText takes out the variables that are all text. Any other fault is an error.
func (f *View) leaveOutText(faults map[int]table.Fault, ids map[int]string, list *warning.List) error {
	s := f.Sheet
	var texts []string
	for _, k := range slices.Sorted(maps.Keys(faults)) {
		fault, name := faults[k], f.Variables[k].Name
		// One sample cannot show that a whole column is text.
		if !fault.AllText || len(faults) == len(f.Variables) && f.terms == nil || len(ids) < 2 {
			return fmt.Errorf("%s, %s (%s, sample %s): %w", s.Path, s.Place(fault.Cell), name, ids[fault.Cell[s.Along]], fault.Err)
		}
		texts = append(texts, name)
	}
	if len(texts) == 0 {
		return nil
	}
	list.Add(warning.TextLeftOut{View: f.View, Axis: s.Along.Other(), Names: texts})
	f.Annotations = append(f.Annotations, texts...)
	f.Keep(func(k int) bool { _, text := faults[k]; return !text })
	return nil
}
