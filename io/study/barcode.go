package study

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// The levels of a TCGA barcode, such as TCGA-A1-A0SB-01A.
const (
	noBarcode = iota - 1
	patientLevel
	sampleLevel // with the sample type, 01
	vialLevel   // and the vial, A
)

// barcodeRules cut barcodes to each level.
var barcodeRules = []*rule{
	patientLevel: {"TCGA barcode, cut to the patient", cutBarcode(12)},
	sampleLevel:  {"TCGA barcode, cut to the sample", cutBarcode(15)},
	vialLevel:    {"TCGA barcode, cut to the vial", cutBarcode(16)},
}

var (
	tcgaBarcode    = regexp.MustCompile(`^tcga\.\w\w\.\w{4}(?:\.(\d\d[a-z]?))?(?:\.|$)`)
	sampleTypeCode = regexp.MustCompile(`^\d\d[A-Za-z]?$`)
)

func cutBarcode(length int) func(string) string {
	return func(id string) string {
		if id = fileStem(id); tcgaBarcode.MatchString(id) {
			return id[:min(length, len(id))]
		}
		return id
	}
}

// parseBarcode returns an ID's level, and its sample type with any vial, such as 01A.
func parseBarcode(id string) (level int, code string) {
	parts := tcgaBarcode.FindStringSubmatch(fileStem(id))
	if parts == nil {
		return noBarcode, ""
	}
	return max(len(parts[1])-1, patientLevel), strings.ToUpper(parts[1])
}

// barcodeLevel returns the commonest level of the barcodes among some IDs.
func barcodeLevel(ids []string) int {
	var counts [vialLevel + 1]int
	for _, id := range ids[:min(len(ids), 200)] {
		if level, _ := parseBarcode(id); level != noBarcode {
			counts[level]++
		}
	}
	if most := slices.Max(counts[:]); most > 0 {
		return slices.Index(counts[:], most)
	}
	return noBarcode
}

func checkSampleTypes(codes []string) error {
	for _, code := range codes {
		if !sampleTypeCode.MatchString(code) {
			return fmt.Errorf("--sample-type takes the two digits after the patient in a TCGA barcode, such as 01, or 01A with the vial; got %q", code)
		}
	}
	return nil
}

// keepSampleTypes sets aside the entries along an axis whose barcode is of a
// sample type that was not asked for.
func (s *sheet) keepSampleTypes(along table.Axis) error {
	s.otherTypes[along] = nil
	if len(s.sampleTypes) == 0 {
		return nil
	}
	k := slices.IndexFunc(s.candidates[along], func(l *idList) bool { return barcodeLevel(l.texts) >= sampleLevel })
	if k < 0 {
		return nil
	}
	var kept []int
	for entry, id := range s.candidates[along][k].texts {
		_, code := parseBarcode(id)
		// A file without vials passes on the type alone.
		if slices.ContainsFunc(s.sampleTypes, func(wanted string) bool {
			return strings.HasPrefix(code, strings.ToUpper(wanted)) || strings.HasPrefix(wanted, code)
		}) {
			kept = append(kept, s.entries[along][entry])
		} else {
			s.otherTypes[along] = append(s.otherTypes[along], id)
		}
	}
	if kept == nil {
		return fmt.Errorf("%s has no sample of --sample-type %s; it has %s", s.path, strings.Join(s.sampleTypes, ","), words.Some(s.otherTypes[along]))
	}
	s.entries[along] = kept
	s.candidates[along] = s.findIDs(along)
	return nil
}

// reportSampleTypes tells of the samples that keepSampleTypes set aside.
func (r *roster) reportSampleTypes(sheets []*sheet) {
	for _, s := range sheets {
		r.report("of another sample type in "+s.path, s.otherTypes[s.along])
	}
}

// sampleTypeAdvice says how to part two barcodes of one patient, or is "" if
// their sample types do not tell them apart.
func sampleTypeAdvice(a, b string) string {
	_, first := parseBarcode(a)
	_, second := parseBarcode(b)
	if first == second || first == "" || second == "" {
		return ""
	}
	code := min(first, second)
	if first[:2] != second[:2] {
		code = code[:2]
	}
	return fmt.Sprintf("keep one kind with --sample-type %s (01 is a primary tumour, 06 a metastasis and 11 normal tissue)", code)
}

// warnOfMixedTypes tells when patients stand for samples of several types.
// Matching through a table of patients hides that, and can pair a tumour in one
// view with normal tissue in the other.
func (r *roster) warnOfMixedTypes(byRole [3]*sheet) {
	y := byRole[outcomeRole]
	if y.ids == nil || len(y.sampleTypes) > 0 || barcodeLevel(y.ids.texts) != patientLevel {
		return
	}
	types := map[string]bool{}
	var have []string
	for _, v := range engine.Views() {
		s, counts := byRole[v], map[string]int{}
		if s.ids == nil {
			continue
		}
		for _, at := range r.places(role(v)) {
			if level, code := parseBarcode(s.Text(s.along.At(at, s.ids.index))); level >= sampleLevel {
				counts[code[:2]]++
			}
		}
		for _, code := range slices.Sorted(maps.Keys(counts)) {
			types[code], have = true, append(have, fmt.Sprintf("%s of type %s in %v", words.Grouped(counts[code]), code, v))
		}
	}
	if len(types) > 1 {
		r.warnf("the patients' samples are of different types: %s; to keep only primary tumours, give --sample-type 01", strings.Join(have, ", "))
	}
}
