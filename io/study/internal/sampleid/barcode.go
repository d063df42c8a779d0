package sampleid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// The levels of a TCGA barcode, such as TCGA-A1-A0SB-01A.
const (
	NoBarcode = iota - 1
	PatientLevel
	SampleLevel // with the sample type, 01
	VialLevel   // and the vial, A
)

// barcodeRules cut barcodes to each level.
var barcodeRules = []*Rule{
	PatientLevel: {"TCGA barcode, cut to the patient", cutBarcode(12)},
	SampleLevel:  {"TCGA barcode, cut to the sample", cutBarcode(15)},
	VialLevel:    {"TCGA barcode, cut to the vial", cutBarcode(16)},
}

var (
	tcgaBarcode    = pattern.New(`^tcga\.\w\w\.\w{4}(?:\.(\d\d[a-z]?))?(?:\.|$)`)
	sampleTypeCode = pattern.New(`^\d\d[A-Za-z]?$`)
)

func cutBarcode(length int) func(string) string {
	return func(id string) string {
		if id = fileStem(id); tcgaBarcode.MatchString(id) {
			return id[:min(length, len(id))]
		}
		return id
	}
}

// ParseBarcode returns an ID's level, and its sample type with any vial, such as 01A.
func ParseBarcode(id string) (level int, code string) {
	parts := tcgaBarcode.FindStringSubmatch(fileStem(id))
	if parts == nil {
		return NoBarcode, ""
	}
	return max(len(parts[1])-1, PatientLevel), strings.ToUpper(parts[1])
}

// BarcodeLevel returns the commonest level of the barcodes among some IDs.
func BarcodeLevel(ids []string) int {
	var counts [VialLevel + 1]int
	for _, id := range ids[:min(len(ids), 200)] {
		if level, _ := ParseBarcode(id); level != NoBarcode {
			counts[level]++
		}
	}
	if most := slices.Max(counts[:]); most > 0 {
		return slices.Index(counts[:], most)
	}
	return NoBarcode
}

// CheckSampleTypes reports a code that is no sample type.
func CheckSampleTypes(codes []string) error {
	for _, code := range codes {
		if !sampleTypeCode.MatchString(code) {
			return fmt.Errorf("--sample-type takes the two digits after the patient in a TCGA barcode, such as 01, or 01A with the vial; got %q", code)
		}
	}
	return nil
}

// SampleTypeAdvice says how to part two barcodes of one patient, or is "" if
// their sample types do not tell them apart.
func SampleTypeAdvice(a, b string) string {
	_, first := ParseBarcode(a)
	_, second := ParseBarcode(b)
	if first == second || first == "" || second == "" {
		return ""
	}
	code := min(first, second)
	if first[:2] != second[:2] {
		code = code[:2]
	}
	return fmt.Sprintf("keep one kind with --sample-type %s (01 is a primary tumour, 06 a metastasis and 11 normal tissue)", code)
}
