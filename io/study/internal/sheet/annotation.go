package sheet

import (
	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
)

var (
	// positionName is a column that places a feature on the genome.
	positionName = pattern.New(`(?i)^#?(chr|chrom|chromosome|seqnames?|(gene|chrom|tx)?[ ._]?(start|end|stop)|strand|pos|position|bp|\(c\)m|cm|mapinfo|genomic[ ._]coordinate|cytoband)$`)
	// descriptionName is any other column that describes a feature, and may hold numbers.
	descriptionName = pattern.New(`(?i)^#?((entrez|ncbi|gene|locus|probe|probe_?set|transcript|protein|feature|hugo|hgnc)[ ._-]?(gene)?[ ._-]?(ids?|symbol|name|type|version)?|` +
		`(gene|effective|eff|exon)?[ ._]?(length|width)|id_ref|name|symbol|description|snp|counted|ref|alt|gc|m/?z|rt|retention[ ._]time|mass|unnamed: 0|\.\.\.1)$`)
	// allelesName is a column that lists each variant's alleles as a genotype would.
	allelesName = pattern.New(`(?i)allele|^(snp|variant|change|ref.?alt)$`)
	// summaryName is a row or a column that a spreadsheet user added to sum up the others.
	summaryName = pattern.New(`(?i)^((grand )?totals?|sum|mean|average|median):?$`)
	// totalName is a summary that cannot be a feature, as a mean could.
	totalName = pattern.New(`(?i)^((grand )?totals?|sum):?$`)
)

// isAnnotationName tells whether a column of this name describes features,
// in a table whose other columns are samples.
func isAnnotationName(name string) bool {
	return len(name) <= 32 && (positionName.MatchString(name) || descriptionName.MatchString(name) || summaryName.MatchString(name) || table.NamesIDs(name))
}

// IsTotal tells whether a variable of this name sums up the others.
func IsTotal(name string) bool { return totalName.MatchString(name) }
