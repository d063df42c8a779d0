package report

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
)

// WriteFeatures writes the selected features and the covariates as CSV: X and
// then Z, the largest effect first.
func (f Fit) WriteFeatures(w io.Writer) error {
	header := []string{"view", "feature", "index", "role", "coefficient", "scaled", "per_sd", "mean", "sd", "stability"}
	ratio := strings.ReplaceAll(f.Fit.Family.RatioName(), " ", "_")
	if ratio != "" {
		header = append(header, ratio, ratio+"_per_sd")
	}
	rows := [][]string{header}
	for _, v := range engine.Views() {
		for _, t := range slices.Concat(f.ranked(v), f.covariates(v)) {
			row := []string{v.String(), csvText(t.name), strconv.Itoa(t.Column + 1), t.role()}
			for _, value := range []float64{t.Value, t.Scaled, t.perSD(), t.Mean, t.SD, t.stability, math.Exp(t.Value), math.Exp(t.perSD())} {
				row = append(row, csvNumber(value))
			}
			rows = append(rows, row[:len(header)])
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
