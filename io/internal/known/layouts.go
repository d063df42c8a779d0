package known

const (
	// lineage is a taxon with its rank, as Greengenes, SILVA, GTDB and MetaPhlAn write it, or what stands for none.
	lineage = `([kd]|D_0|sk)__.*|(bacteria|archaea|eukaryota|fungi|viruses|root|unassigned|unclassified|unknown|others?)([;|.].*)?`

	somaFields = `plate (id|run date|position)|scanner id|slide id|subarray|sample (type|matrix|notes|description|group|number|name)|percent dilution|` +
		`barcode(2d)?|aliquoting notes|assay notes|time point|ext identifier|ssf ext id|site id|tube unique id|cli|row check|` +
		`hyb control norm scale|norm scale.*|anml fraction used.*`
	olinkControl = `(inc|det|ext|amp) ctrl.*|(incubation|detection|extension|amplification) control.*`
	olinkWell    = `(sample|plate|negative|neg) c(on)?tro?l.*|control sample.*`
	probeClass   = `code class|class name`
	probeName    = `((probe|gene) )?name`
)

// Layouts lists the exports that are known. Several may apply to one table.
var Layouts = []Layout{
	{Name: "featureCounts", Leading: []string{"Geneid", "Chr", "Start", "End", "Strand", "Length"}},
	{Name: "cBioPortal", Leading: []string{"Hugo_Symbol", "Entrez_Gene_Id"}},
	{Name: "cBioPortal", Leading: []string{"Entrez_Gene_Id", "Hugo_Symbol"}},
	{Name: "cBioPortal", Leading: []string{"Hugo_Symbol"}},
	{Name: "cBioPortal", Leading: []string{"Entrez_Gene_Id"}},
	{Name: "cBioPortal", Leading: []string{"Composite.Element.REF"}},
	{Name: "cBioPortal", Leading: []string{"ENTITY_STABLE_ID"}},
	byName("HTSeq", `__(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)`),
	byName("STAR", `N_(unmapped|multimapping|noFeature|ambiguous)`),
	byName("HUMAnN", `(?-i:(READS_)?UNMAPPED|UNINTEGRATED|UNGROUPED|UniRef\d+_unknown)([|:.].*)?`),
	{
		Name:        "MetaPhlAn",
		Signs:       []Pattern{`(?-i:UNCLASSIFIED|UNKNOWN)|(ncbi|clade) tax id`, `[kd]__.*|clade name`},
		Bookkeeping: []Rule{{Value: `(?-i:UNCLASSIFIED|UNKNOWN)`}},
		Notes:       []Rule{{Value: `(ncbi|clade) tax id`}},
	},
	{Name: "QIIME 2", Signs: []Pattern{`index`, `([kd]|D_0|sk)__.*|(bacteria|archaea|eukaryota|fungi);.*`}, Features: lineage},
	{Name: "the taxon table", Features: lineage, Loose: true},
	{Name: "mothur", Signs: []Pattern{`num(otus|asvs)`, `label`}, Bookkeeping: []Rule{{Value: `num(otus|asvs)|label`}}},
	{
		Name:        "CIBERSORT",
		Signs:       []Pattern{`rmse`, `p[-.]?value`, `(pearson )?correlation`},
		Bookkeeping: []Rule{{Value: `rmse|p[-.]?value|(pearson )?correlation|absolute score.*`}},
	},
	{
		Name:        "NanoString",
		Signs:       []Pattern{probeClass, `accession.?.?|` + probeName},
		Names:       probeName,
		Bookkeeping: []Rule{{Field: probeClass, Value: `positive\d?|negative\d?|ligation|spike-? in|binding|purification`}},
		Notes:       []Rule{{Value: `.*samples above threshold|(avg|min|max|stddev of) count|(%|x\.) cv|(ns )?probe id|positive flag|annotation`}},
	},
	byName("NanoString", `(?-i:(POS|NEG)_[A-H])([(.][\d.]+[).])?|neg probe-wtx`),
	{
		Name:     "SomaScan",
		Signs:    []Pattern{`hyb control norm scale|norm scale.*|row check|subarray`, `slide id|plate id|seq\.\d+\.\d+`},
		Features: `\d{4,5}-\d{1,3}(_\d+)?|(x|[a-z].*[._])\d{4,5}[._]\d{1,3}([._]\d+)?`,
		Bookkeeping: []Rule{{Value: somaFields},
			{Field: `type`, Value: `hybridization control.*|non-(biotin|cleavable|human)|spuriomer|deprecated`}, {Field: `organism`, Value: `mouse`}},
		Wells: []Rule{{Field: `sample type`, Value: `qc|calibrator|buffer|blank`}},
	},
	{Name: "SomaScan", Features: `seq\.\d{4,5}\.\d{1,3}`},
	{
		Name:        "Biocrates",
		Signs:       []Pattern{`sample identification`, `(plate|sample) bar code|measurement time|well position`},
		LastNote:    `measurement time`,
		Bookkeeping: []Rule{{Value: `(plate|sample) bar code|sample (type|volume|description)|well position|measurement time|(run|injection) number|plate (note|production no\.?)|submission name|.+[\s.]status`}},
		Notes:       []Rule{{Field: `sample identification`, Value: `()`}},
		Wells:       []Rule{{Field: `sample type`, Value: `blank|zero sample|(qc|standard|calibrat(or|ion)).*`}},
	},
	{
		Name:   "Olink",
		Signs:  []Pattern{`olink id|OID\d{5}|qc warning|qc deviation from median.*`},
		Header: "OlinkID", Spare: "Assay",
		Features: `OID\d{5}`,
		Long: Columns{
			Sample:  []string{"SampleID", "Sample_ID", "Sample ID"},
			Feature: []string{"OlinkID", "Olink_ID", "Olink ID", "Assay"},
			Value:   []string{"NPX", "Quantified_value", "QuantifiedValue"},
		},
		Bookkeeping: []Rule{{Value: `(plate id|qc warning|qc deviation from median).*|` + olinkControl},
			{Field: `assay`, Value: olinkControl}, {Field: `assay type`, Value: `.*_ctrl`}},
		Notes: []Rule{{Value: `panel|assay|uniprot id|olink id|unit|((max|plate) )?lod|missing data freq.*|normali[sz]ation|assay warning|lowest quantifiable level|[lu]loq`}},
		Wells: []Rule{{Value: olinkWell}, {Field: `sample type`, Value: `control|` + olinkWell}},
	},
	{Name: "DIA-NN", Long: Columns{Sample: []string{"Run"}, Feature: []string{"Protein.Group"}, Value: []string{"PG.MaxLFQ"}, Unassigned: true}},
}

// byName is a layout whose bookkeeping has names that nothing else would have.
func byName(name string, bookkeeping Pattern) Layout {
	return Layout{Name: name, Signs: []Pattern{bookkeeping}, Bookkeeping: []Rule{{Value: bookkeeping}}}
}
