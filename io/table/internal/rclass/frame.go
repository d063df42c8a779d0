// Package rclass knows how R's classes lay out their data: data frames, dates,
// the Matrix package and Bioconductor's containers. It tells an S4 class by its
// slots, since a file does not say what a class extends.
package rclass

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gpna/gpna/io/table/internal/rdata"
)

// Frame is any vector, matrix or data frame, as blocks of columns side by side.
type Frame struct {
	Rows, Cols int
	// RowNames is nil if there are none, or if R made them up.
	RowNames *rdata.Object
	Blocks   []Block
	// Skipped names the columns that hold lists or objects in place of values.
	Skipped []string
}

// IsTable tells whether Flatten is meant for an object.
func IsTable(o *rdata.Object) bool {
	return o.IsVector() || IsFrame(o) || isMatrixClass(o) || isDelayed(o) || isRle(o)
}

// IsFrame tells whether an object is a data frame, or a list with the shape of one.
func IsFrame(o *rdata.Object) bool {
	if o == nil || o.Kind != rdata.List || o.Inherits("POSIXlt") {
		return false
	}
	return isDeclaredFrame(o) || !o.IsS4() && o.Len() > 0 && len(o.Names()) == o.Len() && !slices.ContainsFunc(o.Items, func(item *rdata.Object) bool {
		// Named vectors need not be in the same order, so they are not columns.
		return !item.IsVector() || item.Len() != o.Items[0].Len() || item.Attribute("dim") != nil || item.Attribute("names") != nil
	})
}

func isDeclaredFrame(o *rdata.Object) bool {
	return o.IsList() && o.Inherits("data.frame") || isDataFrameS4(o) || isAnnotatedFrame(o)
}

// isDataFrameS4 tells S4Vectors' DataFrame and DFrame.
func isDataFrameS4(o *rdata.Object) bool {
	return o.Attribute("listData").IsList() && o.Attribute("nrows").IsNumeric()
}

// isAnnotatedFrame tells Biobase's AnnotatedDataFrame.
func isAnnotatedFrame(o *rdata.Object) bool {
	return o.IsS4() && o.Attribute("varMetadata") != nil && o.Attribute("data").IsList()
}

func isRle(o *rdata.Object) bool {
	return o.IsS4() && o.Attribute("values").IsVector() && o.Attribute("lengths").IsNumeric()
}

// Contents returns the list that holds the columns of a data frame or the items
// of a SimpleList, and otherwise the object itself.
func Contents(o *rdata.Object) *rdata.Object {
	switch {
	case isAnnotatedFrame(o):
		return o.Attribute("data")
	case o.IsS4() && o.Attribute("listData").IsList():
		return o.Attribute("listData")
	}
	return o
}

// RowNames returns a data frame's row names, or nil.
func RowNames(o *rdata.Object) *rdata.Object {
	names := Contents(o).Attribute("row.names")
	if isDataFrameS4(o) {
		names = o.Attribute("rownames")
	}
	// Automatic row names are stored as NA and the count.
	if !names.IsVector() || names.IsNumeric() && names.Len() == 2 && math.IsNaN(names.Number(0)) {
		return nil
	}
	return names
}

// Flatten lays out an object. name is for a vector's one column.
func Flatten(o *rdata.Object, name string) (*Frame, error) {
	f := &Frame{}
	var err error
	if IsFrame(o) {
		f.RowNames = RowNames(o)
		if f.Rows = f.RowNames.Len(); isDataFrameS4(o) {
			f.Rows, _ = wholeAt(o.Attribute("nrows"), 0, math.MaxInt32)
		}
		err = f.addFrame(o, "")
	} else {
		var block Block
		block, f.Rows, f.RowNames, err = blockOf(o)
		if isRle(o) || o.IsVector() && o.Attribute("dim").Len() < 2 {
			block.prefix = name
		}
		f.Blocks, f.Cols = []Block{block}, block.Cols
	}
	if err != nil {
		return nil, err
	}
	return f, f.Rename(f.RowNames, nil)
}

// ColNames returns the names of all the columns.
func (f *Frame) ColNames() (names []string) {
	for _, b := range f.Blocks {
		for j := range b.Cols {
			names = append(names, b.Name(j))
		}
	}
	return names
}

// Rename gives the frame other row names and, unless cols is nil, other column names.
func (f *Frame) Rename(rows, cols *rdata.Object) error {
	if rows.IsVector() && rows.Len() != f.Rows {
		return errors.New("its row names do not match its rows; save it again")
	}
	if f.RowNames = rows; cols == nil {
		return nil
	}
	if cols.Len() != f.Cols {
		return errors.New("its column names do not match its columns; save it again")
	}
	if len(f.Blocks) == 1 {
		f.Blocks[0].prefix, f.Blocks[0].colNames = "", cols
		return nil
	}
	if cols.Kind != rdata.String {
		return errors.New("its column names are not text; save it again")
	}
	start := 0
	for k := range f.Blocks {
		b := &f.Blocks[k]
		b.prefix, b.colNames = "", rdata.NewStrings(cols.Strings[start:start+b.Cols])
		start += b.Cols
	}
	return nil
}

// addFrame adds the columns of a data frame, and of those inside it.
func (f *Frame) addFrame(o *rdata.Object, prefix string) error {
	columns := Contents(o)
	names := columns.Names()
	for k, item := range columns.Items {
		name := ""
		if k < len(names) {
			name = names[k]
		}
		if prefix != "" && columns.Len() > 1 {
			name = prefix + "." + cmp.Or(name, strconv.Itoa(k+1))
		} else if prefix != "" {
			name = prefix
		}
		var err error
		switch {
		case isDeclaredFrame(item):
			err = f.addFrame(item, name)
		case item.Inherits("POSIXlt"):
			err = f.addColumn(brokenDownTimes(item), name)
		case item.IsList():
			if values := unlist(item); values != nil {
				err = f.addColumn(values, name)
			} else {
				f.Skipped = append(f.Skipped, name)
			}
		case item.Inherits("Period"): // lubridate keeps only its seconds in the vector
			f.Skipped = append(f.Skipped, name)
		case item.IsVector() || isRle(item) || isMatrixClass(item) || isDelayed(item):
			err = f.addColumn(item, name)
		case item != nil && item.Kind == rdata.List:
			f.Skipped = append(f.Skipped, name)
		default:
			err = fmt.Errorf("its column %q is not numbers or text that R alone can read; save it as a plain vector", name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *Frame) addColumn(o *rdata.Object, name string) error {
	block, rows, _, err := blockOf(o)
	if err != nil {
		return err
	}
	if len(f.Blocks) > 0 && rows != f.Rows {
		return errors.New("a data frame's columns differ in length; save it again")
	}
	block.prefix = name
	f.Blocks, f.Rows, f.Cols = append(f.Blocks, block), rows, f.Cols+block.Cols
	return nil
}

// unlist returns a list of single plain numbers as a vector, or nil for any other list.
func unlist(o *rdata.Object) *rdata.Object {
	numbers := make([]float64, o.Len())
	for k, item := range o.Items {
		if !item.IsNumeric() || item.Len() != 1 || item.Class() != "" {
			return nil
		}
		numbers[k] = item.Number(0)
	}
	if o.Class() != "" && o.Class() != "AsIs" { // a record, whose items are fields
		return nil
	}
	return rdata.NewNumbers(numbers)
}

// Describe names an object's kind and size, such as "matrix, 3 by 2".
func Describe(o *rdata.Object) string {
	f, err := Flatten(o, "")
	switch {
	case err != nil && o.Attribute("dim").Len() > 2:
		return "array"
	case err != nil:
		return cmp.Or(o.Class(), "damaged")
	case IsFrame(o):
		return fmt.Sprintf("data frame, %d by %d", f.Rows, Contents(o).Len())
	case isMatrixClass(o) || isDelayed(o):
		return fmt.Sprintf("%s, %d by %d", o.Class(), f.Rows, f.Cols)
	case o.Attribute("dim").Len() == 2:
		return fmt.Sprintf("matrix, %d by %d", f.Rows, f.Cols)
	case o.Inherits("factor"):
		return fmt.Sprintf("factor of %d", f.Rows)
	}
	return fmt.Sprintf("vector of %d", f.Rows)
}
