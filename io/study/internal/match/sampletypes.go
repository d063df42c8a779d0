package match

import (
	"maps"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study/internal/sampleid"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// reportSampleTypes tells of the samples that the sheets set aside for their type.
func (r *Roster) reportSampleTypes() {
	for _, s := range r.set.Distinct() {
		r.report(Dropped{Reason: warning.OtherSampleType{Path: s.Path}, IDs: s.OtherTypes[s.Along]})
	}
}

// warnOfMixedTypes tells when patients stand for samples of several types.
// Matching through a table of patients hides that, and can pair a tumour in one
// view with normal tissue in another.
func (r *Roster) warnOfMixedTypes() {
	y := r.set[sheet.Outcome]
	if y.IDs == nil || y.HasChosenTypes() || sampleid.BarcodeLevel(y.IDs.Texts) != sampleid.PatientLevel {
		return
	}
	types := map[string]bool{}
	var have warning.MixedSampleTypes
	for v, s := range r.set[:sheet.Outcome] {
		if s == nil || s.IDs == nil {
			continue
		}
		ids := map[string][]string{}
		for _, found := range r.Samples {
			if !found.isIn(s) {
				continue
			}
			if level, code := sampleid.ParseBarcode(s.IDs.Texts[found.entryIn(s)]); level >= sampleid.SampleLevel {
				ids[code[:2]] = append(ids[code[:2]], found.ID)
			}
		}
		for _, code := range slices.Sorted(maps.Keys(ids)) {
			types[code], have = true, append(have, warning.TypeCount{View: engine.View(v), Code: code, IDs: ids[code]})
		}
	}
	if len(types) > 1 {
		r.Warnings.Add(have)
	}
}
