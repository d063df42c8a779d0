package rclass

import (
	"cmp"

	"github.com/gpna/gpna/io/table/internal/rdata"
)

// Labels returns the codes of a column that came from SPSS, Stata or SAS, named
// by their labels, as haven and foreign keep them. It is nil for other columns.
func Labels(o *rdata.Object) *rdata.Object {
	codes := cmp.Or(o.Attribute("labels"), o.Attribute("value.labels"))
	if !codes.IsVector() || len(codes.Names()) != codes.Len() || o.Inherits("factor") {
		return nil
	}
	return codes
}

// UserMissing returns a test of whether element k of a vector is among the
// values or in the range that column o declares missing. It is nil if o declares none.
func UserMissing(o *rdata.Object) func(vector *rdata.Object, k int) bool {
	values, bounds := o.Attribute("na_values"), o.Attribute("na_range")
	if values == nil && bounds == nil {
		return nil
	}
	numbers, texts := map[float64]bool{}, map[string]bool{}
	for k := range min(values.Len(), mostRuns) {
		if values.IsNumeric() {
			numbers[values.Number(k)] = true
		} else {
			texts[values.Text(k)] = true
		}
	}
	return func(vector *rdata.Object, k int) bool {
		if !vector.IsNumeric() {
			text := vector.Text(k)
			return texts[text] || bounds.Len() == 2 && bounds.Kind == rdata.String && text >= bounds.Text(0) && text <= bounds.Text(1)
		}
		x := vector.Number(k)
		return numbers[x] || bounds.Len() == 2 && bounds.IsNumeric() && x >= bounds.Number(0) && x <= bounds.Number(1)
	}
}
