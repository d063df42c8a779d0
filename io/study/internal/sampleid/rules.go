// Package sampleid knows the ways in which two files can spell one sample's ID.
package sampleid

import (
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/study/internal/decorated"
	"github.com/gpna/gpna/io/study/internal/label"
)

// Rule turns an ID into the key by which it is matched.
type Rule struct {
	// Name completes "Samples were matched by".
	Name string
	Key  func(id string) string
}

var (
	// Exact takes each ID as it is.
	Exact = &Rule{"exact ID", func(id string) string { return id }}
	// spellingRules each allow for more than the one before.
	spellingRules = []*Rule{
		Exact,
		{"ID, ignoring letter case", label.Fold},
		{"ID, ignoring case and the changes of R's make.names", label.PlainName},
		{"ID, ignoring folders and endings such as .bam", fileStem},
		{"ID, ignoring zeros that pad a number", unpadded},
	}
)

var (
	// fileEnding is a file's type, after any words that a pipeline's steps added.
	fileEnding = pattern.New(`(?i)([._-]?Aligned(\.sortedByCoord|\.toTranscriptome)?\.out|` +
		`[._/\\-](sorted|sort|dedup|markdup|rmdup|nodup|aligned|mapped|unique|filtered|trimmed|recal|star|hisat2?|bwa|bowtie2?|subread))*` +
		`\.(bam|sam|cram|cel|idat|fastq|fq)(\.gz)?$`)
	// geoFile is how GEO names a sample's files: by its accession, and then freely.
	geoFile = pattern.New(`(?i)(?:^|[/\\])(GSM\d+)[._-]`)
)

// fileStem is the sample's part of a path such as aligned/P-01.sorted.bam.
// Where all the files have one name, it is the folder's.
func fileStem(id string) string {
	if parts := geoFile.FindStringSubmatch(id); parts != nil {
		return label.Fold(parts[1])
	}
	if ending := fileEnding.FindStringIndex(id); ending != nil {
		id = strings.TrimRight(strings.TrimSuffix(id[:ending[0]], "accepted_hits"), `/\`)
		id = id[strings.LastIndexAny(id, `/\`)+1:]
	}
	return label.PlainName(decorated.RunName(id))
}

var (
	paddingZeros = pattern.New(`(^|\D)0+(\d)`)
	// wholeFloat is how pandas and R write a numeric ID: 12.0, and 1e+05.
	wholeFloat = pattern.New(`^\d+\.0$|^\d(\.\d+)?[eE]\+\d\d$`)
)

func unpadded(id string) string {
	if wholeFloat.MatchString(id) {
		x, _ := strconv.ParseFloat(id, 64) // it is well formed
		id = strconv.FormatFloat(x, 'f', -1, 64)
	}
	if id = fileStem(id); !strings.Contains(id, "0") {
		return id
	}
	return paddingZeros.ReplaceAllString(id, "$1$2")
}

// RulesFor lists the rules to try on two lists, the strictest first. Barcodes
// are cut to the patient only if one list has no more: otherwise a tumour could
// be paired with normal tissue.
func RulesFor(a, b []string) []*Rule {
	rules := spellingRules[:len(spellingRules):len(spellingRules)]
	switch level := min(BarcodeLevel(a), BarcodeLevel(b)); level {
	case NoBarcode:
		return rules
	case VialLevel:
		return append(rules, barcodeRules[VialLevel], barcodeRules[SampleLevel])
	default:
		return append(rules, barcodeRules[level])
	}
}
