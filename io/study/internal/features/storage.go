package features

import (
	"fmt"
	"math"
	"slices"

	"github.com/gpna/gpna/engine"
)

// leastCompact is the fewest values that are worth holding as bytes, which cost a little time to read.
const leastCompact = 1 << 20

// settleStorage leaves all of a view's features in Columns, or all in bytes.
func (f *View) settleStorage() error {
	if f.rows*len(f.Columns) >= leastCompact && f.narrow() {
		return nil
	}
	return f.Widen()
}

// narrow moves the features to bytes, if every one of them fits.
func (f *View) narrow() bool {
	isLarge := func(x float64) bool { return !math.IsNaN(x) && (x != math.Trunc(x) || math.Abs(x) > math.MaxInt8) }
	if slices.ContainsFunc(f.Columns, func(column []float64) bool { return slices.ContainsFunc(column, isLarge) }) {
		return false
	}
	for j, column := range f.Columns {
		if column == nil {
			continue
		}
		f.bytes[j], f.Columns[j] = make([]int8, len(column)), nil
		for i, x := range column {
			if f.bytes[j][i] = int8(x); math.IsNaN(x) {
				f.bytes[j][i] = engine.MissingByte
			}
		}
	}
	return true
}

// Widen puts every feature in Columns.
func (f *View) Widen() error {
	if err := f.Sheet.Widen(f.Columns, f.bytes); err != nil {
		return fmt.Errorf("%s: %w", f.Sheet.Path, err)
	}
	f.bytes = nil
	return nil
}

// Matrix wraps the view's values.
func (f *View) Matrix() (*engine.Matrix, error) {
	if f.bytes != nil {
		return engine.NewByteMatrix(f.rows, f.bytes)
	}
	return engine.NewMatrix(f.rows, f.Columns)
}

// at returns sample i's value of feature j.
func (f *View) at(i, j int) float64 {
	switch {
	case f.bytes == nil:
		return f.Columns[j][i]
	case f.bytes[j][i] == engine.MissingByte:
		return math.NaN()
	}
	return float64(f.bytes[j][i])
}
