package study

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// rule turns an ID into the key by which it is matched.
type rule struct {
	// name completes "Samples were matched by".
	name string
	key  func(id string) string
}

var (
	exact = &rule{"exact ID", func(id string) string { return id }}
	// spellingRules each allow for more than the one before.
	spellingRules = []*rule{
		exact,
		{"ID, ignoring letter case", fold},
		{"ID, ignoring case and the changes of R's make.names", plainName},
		{"ID, ignoring folders and endings such as .bam", fileStem},
		{"ID, ignoring zeros that pad a number", unpadded},
	}
)

func fold(id string) string { return strings.ToLower(norm.NFKC.String(id)) }

// plainName undoes the difference between a name and what R makes of it: a dot
// for each other sign, and an X before a leading digit or sign.
func plainName(id string) string {
	id = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '.'
	}, fold(id))
	if len(id) > 1 && id[0] == 'x' && (id[1] == '.' || id[1]-'0' <= 9) {
		return id[1:]
	}
	return id
}

var (
	// fileEnding is a file's type, after any words that a pipeline's steps added.
	fileEnding = regexp.MustCompile(`(?i)([._-]?Aligned(\.sortedByCoord|\.toTranscriptome)?\.out|` +
		`[._/\\-](sorted|sort|dedup|markdup|rmdup|nodup|aligned|mapped|unique|filtered|trimmed|recal|star|hisat2?|bwa|bowtie2?|subread))*` +
		`\.(bam|sam|cram|cel|idat|fastq|fq)(\.gz)?$`)
	// geoFile is how GEO names a sample's files: by its accession, and then freely.
	geoFile = regexp.MustCompile(`(?i)(?:^|[/\\])(GSM\d+)[._-]`)
)

// fileStem is the sample's part of a path such as aligned/P-01.sorted.bam.
// Where all the files have one name, it is the folder's.
func fileStem(id string) string {
	if parts := geoFile.FindStringSubmatch(id); parts != nil {
		return fold(parts[1])
	}
	if ending := fileEnding.FindStringIndex(id); ending != nil {
		id = strings.TrimRight(strings.TrimSuffix(id[:ending[0]], "accepted_hits"), `/\`)
		id = id[strings.LastIndexAny(id, `/\`)+1:]
	}
	return plainName(id)
}

var (
	paddingZeros = regexp.MustCompile(`(^|\D)0+(\d)`)
	// wholeFloat is how pandas and R write a numeric ID: 12.0, and 1e+05.
	wholeFloat = regexp.MustCompile(`^\d+\.0$|^\d(\.\d+)?[eE]\+\d\d$`)
)

func unpadded(id string) string {
	if wholeFloat.MatchString(id) {
		x, _ := strconv.ParseFloat(id, 64) // it is well formed
		id = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return paddingZeros.ReplaceAllString(fileStem(id), "$1$2")
}

// rulesFor lists the rules to try on two lists, the strictest first. Barcodes
// are cut to the patient only if one list has no more: otherwise a tumour could
// be paired with normal tissue.
func rulesFor(a, b *idList) []*rule {
	rules := spellingRules[:len(spellingRules):len(spellingRules)]
	switch level := min(barcodeLevel(a.texts), barcodeLevel(b.texts)); level {
	case noBarcode:
		return rules
	case vialLevel:
		return append(rules, barcodeRules[vialLevel], barcodeRules[sampleLevel])
	default:
		return append(rules, barcodeRules[level])
	}
}
