package warning

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// UnmeasuredZeros is zeros that probably stand for missing values. Flag, if set, would give a log scale.
type UnmeasuredZeros struct {
	View         engine.View
	Zeros, Cells int
	Lowest       float64
	Flag         string
}

func (w UnmeasuredZeros) String() string {
	text := fmt.Sprintf("%v has %s (%.2g%% of its values; the next lowest is %.4g), which probably mean \"not measured\"; they are fitted as 0, so write NA to have them filled in",
		w.View, words.Count(w.Zeros, "zero"), min(100*float64(w.Zeros)/float64(w.Cells), 99), w.Lowest)
	if w.Flag != "" {
		text += ", and consider " + w.Flag
	}
	return text
}
