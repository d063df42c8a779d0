package screen

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/tui/internal/plot"
)

// Figure writes a measure's value. Undefined ones are a dash.
func Figure(value float64) string {
	if size := math.Abs(value); size < 10 && (size >= 0.01 || size == 0) {
		return strconv.FormatFloat(value, 'f', 3, 64)
	}
	return plot.Number(value)
}

// TwoPlaces writes a value near 1, such as a correlation.
func TwoPlaces(value float64) string {
	if math.IsNaN(value) || math.Abs(value) >= 100 {
		return plot.Number(value)
	}
	return strings.NewReplacer("-0.00", "0.00", "-", "−").Replace(fmt.Sprintf("%.2f", value))
}

// Baseline names the model that every other is judged against.
func (o *Opened) Baseline() string { return report.BaselineName(o.Study.Recipe) }

// Percent writes a share.
func Percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
