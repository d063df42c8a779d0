package parquetfile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// rangeIndex is an index of evenly spaced whole numbers, of which pandas stores only this description.
type rangeIndex struct {
	Kind              string
	Name              any
	Start, Stop, Step float64
}

// leadWithIndex puts pandas's index where it would be in a CSV file. note is the file's entry for pandas.
func leadWithIndex(f *frame.Frame, note string) {
	var pandas struct {
		Index []json.RawMessage `json:"index_columns"`
	}
	_ = json.Unmarshal([]byte(note), &pandas) // other writers leave no such note
	var names []string
	for _, entry := range pandas.Index {
		var name string
		var r rangeIndex
		if json.Unmarshal(entry, &name) == nil {
			names = append(names, name)
		} else if json.Unmarshal(entry, &r) == nil && r.Kind == "range" {
			names = append(names, r.addTo(f))
		}
	}
	const unnamed = "__index_level_"
	rank := func(c frame.Column) int {
		if strings.HasPrefix(c.Name, unnamed) || slices.Contains(names, c.Name) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(f.Columns, func(a, b frame.Column) int { return cmp.Compare(rank(a), rank(b)) })
	for k := range f.Columns {
		if strings.HasPrefix(f.Columns[k].Name, unnamed) {
			f.Columns[k].Name = ""
		}
	}
}

// addTo makes a column of the index, unless it is the default one that only counts the rows. It returns the column's name.
func (r rangeIndex) addTo(f *frame.Frame) (name string) {
	if r.Name != nil {
		name = fmt.Sprint(r.Name)
	}
	if name == "" && r.Start == 0 && r.Step == 1 {
		return name
	}
	if steps := (r.Stop - r.Start) / r.Step; !(steps > float64(f.Rows-1) && steps <= float64(f.Rows)) {
		f.Warnings = append(f.Warnings, fmt.Sprintf("its pandas index, from %g to %g, does not fit its %d rows, so those IDs are lost; save it with index=True", r.Start, r.Stop, f.Rows))
		return name
	}
	f.Columns = append(f.Columns, frame.Column{Name: name, Read: func(dst []frame.Value) error {
		for i := range dst {
			dst[i] = frame.Value{Number: r.Start + float64(i)*r.Step}
		}
		return nil
	}})
	return name
}
