package engine

import (
	"errors"
	"slices"

	"github.com/gpna/gpna/engine/internal/colset"
)

// Reshuffled returns the design with each training row given the outcome of
// another: Rows()[k] gets that of from[k], which must be a reordering of Rows().
// Fits to it show what chance alone selects. The features are not read again.
func (d *Design) Reshuffled(from []int) (*Design, error) {
	if !slices.Equal(slices.Sorted(slices.Values(from)), slices.Sorted(slices.Values(d.rows))) {
		return nil, errors.New("the outcomes must come from the design's own rows, each once")
	}
	source := colset.Sequence(d.data.Samples())
	for k, i := range d.rows {
		if d.data.Outcome.Known(i) != d.data.Outcome.Known(from[k]) {
			return nil, &SampleError{i, "a sample with an outcome cannot change places with one without"}
		}
		source[i] = from[k]
	}
	data, shuffled := *d.data, *d
	data.Outcome = data.Outcome.Subset(source)
	shuffled.data, shuffled.outcome = &data, data.Outcome.Subset(d.rows)
	return &shuffled, nil
}
