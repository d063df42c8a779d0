package rclass

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table/internal/rdata"
)

// Member is a named object inside another.
type Member struct {
	Name   string
	Object *rdata.Object
}

// Members lists the items of a list, an environment or an S4 object. One without a name has its number.
func Members(o *rdata.Object) (members []Member) {
	if o == nil {
		return nil
	}
	names := o.Names()
	for k, item := range o.Items {
		members = append(members, Member{strconv.Itoa(k + 1), item})
		if k < len(names) && names[k] != "" {
			members[k].Name = names[k]
		}
	}
	return members
}

// Experiment is a SummarizedExperiment or an eSet: assays with features in
// their rows, and a table of the samples in their columns.
type Experiment struct {
	Class   string
	Assays  []Member
	Samples Member
	// Alternatives and Reductions are a SingleCellExperiment's altExps and reducedDims.
	Alternatives, Reductions []Member

	object *rdata.Object
	eSet   bool
}

// AsExperiment returns nil if the object is none.
func AsExperiment(o *rdata.Object) *Experiment {
	e := &Experiment{Class: o.Class(), object: o}
	switch {
	case o.Attribute("assayData") != nil && isAnnotatedFrame(o.Attribute("phenoData")):
		e.eSet, e.Samples = true, Member{"phenoData", o.Attribute("phenoData")}
		e.Assays = Members(o.Attribute("assayData"))
		slices.SortFunc(e.Assays, func(a, b Member) int { return cmp.Compare(a.Name, b.Name) }) // an environment has no order
	case isDataFrameS4(o.Attribute("colData")) && (o.Attribute("assays") != nil || o.Attribute("elementMetadata") != nil) && !IsMultiAssay(o):
		e.Samples, e.Assays = Member{"colData", o.Attribute("colData")}, Members(assayList(o.Attribute("assays")))
		internal := Contents(o.Attribute("int_colData"))
		e.Reductions = Members(Contents(cmp.Or(internal.Named("reducedDims"), o.Attribute("reducedDims"))))
		for _, m := range Members(Contents(internal.Named("altExps"))) {
			e.Alternatives = append(e.Alternatives, Member{m.Name, m.Object.Attribute("se")})
		}
	default:
		return nil
	}
	return e
}

// assayList finds the list inside an Assays object. Before 2019 that was a
// reference class, an environment whose typed field "data" is kept as ".->data".
func assayList(assays *rdata.Object) *rdata.Object {
	if fields := cmp.Or(assays.Attribute(".xData"), assays.Attribute("envir"), assays); fields.IsEnvironment() {
		return Contents(cmp.Or(fields.Named(".->data"), fields.Named("data")))
	}
	return Contents(cmp.Or(assays.Attribute("data"), assays))
}

// byProducts are the assays that a class keeps beside its measurements.
var byProducts = map[string][]string{
	"ExpressionSet": {"se.exprs"},
	"DESeqDataSet":  {"mu", "H", "cooks", "replaceCounts", "replaceCooks", "originalCounts", "normalizationFactors", "avgTxLength", "weights"},
}

// OnlyAssay returns the place of the one assay that holds measurements, or −1.
func (e *Experiment) OnlyAssay() int {
	only := -1
	for k, assay := range e.Assays {
		if slices.Contains(byProducts[e.Class], assay.Name) {
			continue
		}
		if only >= 0 {
			return -1
		}
		only = k
	}
	return only
}

// Name gives an assay the names that R shows for it. Those of a
// SummarizedExperiment override the assay's own, which may be stale.
func (e *Experiment) Name(assay *Frame) error {
	samples := RowNames(e.Samples.Object)
	if e.eSet {
		if len(assay.Blocks) > 0 && assay.Blocks[0].Name(0) != "" {
			samples = nil
		}
		return assay.Rename(cmp.Or(assay.RowNames, RowNames(e.object.Attribute("featureData"))), samples)
	}
	if samples == nil {
		samples = rdata.NewStrings(make([]string, assay.Cols))
	}
	features := e.object.Attribute("NAMES")
	// Before 2015 the ranges were called rowData.
	if ranges := cmp.Or(e.object.Attribute("rowRanges"), e.object.Attribute("rowData")); ranges != nil {
		features = cmp.Or(ranges.Attribute("ranges").Attribute("NAMES"), ranges.Attribute("partitioning").Attribute("NAMES"),
			ranges.Attribute("listData").Attribute("names"), positions(ranges, assay.Rows))
	}
	return assay.Rename(features, samples)
}

// positions names the ranges of a GRanges as R prints them, or returns nil.
func positions(ranges *rdata.Object, count int) *rdata.Object {
	chromosomes, spans := ranges.Attribute("seqnames"), ranges.Attribute("ranges")
	starts, widths := spans.Attribute("start"), spans.Attribute("width")
	if spans.Attribute("NAMES") != nil || !isRle(chromosomes) || !starts.IsNumeric() || !widths.IsNumeric() || starts.Len() != count || widths.Len() != count {
		return nil
	}
	runs, rows, err := rleBlock(chromosomes)
	if err != nil || rows != count {
		return nil
	}
	names := make([]string, count)
	for k := range names {
		names[k] = fmt.Sprintf("%s:%.0f", runs.Values.Text(runs.Index(k)), starts.Number(k))
		if width := widths.Number(k); width != 1 {
			names[k] += fmt.Sprintf("-%.0f", starts.Number(k)+width-1)
		}
	}
	return rdata.NewStrings(names)
}

// IsMultiAssay tells a MultiAssayExperiment.
func IsMultiAssay(o *rdata.Object) bool {
	return isDataFrameS4(o.Attribute("sampleMap")) && o.Attribute("ExperimentList") != nil
}

// MultiAssay returns a MultiAssayExperiment's experiments and its table of samples.
func MultiAssay(o *rdata.Object) (experiments []Member, samples Member) {
	// It was called pData before 2017.
	return Members(Contents(o.Attribute("ExperimentList"))), Member{"colData", cmp.Or(o.Attribute("colData"), o.Attribute("pData"))}
}

// Primaries returns whose sample each of an experiment's columns is, by the
// sampleMap of a MultiAssayExperiment. A column that is not there gets "".
func Primaries(o *rdata.Object, experiment string, columns []string) ([]string, error) {
	links, err := Flatten(o.Attribute("sampleMap"), "")
	if err != nil {
		return nil, err
	}
	var fields [3]Block
	for k, name := range []string{"assay", "primary", "colname"} {
		at := slices.IndexFunc(links.Blocks, func(b Block) bool { return b.prefix == name && b.Cols == 1 && b.Sparse == nil })
		if at < 0 || links.Rows > mostRuns {
			return nil, fmt.Errorf("its sampleMap has no usable column %q; save it again after updateObject()", name)
		}
		fields[k] = links.Blocks[at]
	}
	text := func(field, row int) string { return fields[field].Values.Text(fields[field].Index(row)) }
	owners := map[string]string{}
	for row := range links.Rows {
		if text(0, row) != experiment {
			continue
		}
		primary, column := text(1, row), text(2, row)
		if earlier, seen := owners[column]; seen && earlier != primary {
			return nil, fmt.Errorf("its sampleMap gives column %q to both %q and %q; correct it", column, earlier, primary)
		}
		owners[column] = primary
	}
	primaries := make([]string, len(columns))
	for k, column := range columns {
		primaries[k] = owners[column]
	}
	if needsBarcodes(columns, primaries) {
		return columns, nil
	}
	return primaries, nil
}

// needsBarcodes tells whether TCGA barcodes say more than their patients do:
// which of a patient's samples each is. They still lead to the same patients.
func needsBarcodes(columns, primaries []string) bool {
	const patientEnd, typeEnd = len("TCGA-OR-A5J1"), len("TCGA-OR-A5J1-01")
	patients, types := map[string]bool{}, map[string]bool{}
	for k, column := range columns {
		if len(column) < typeEnd || !strings.HasPrefix(column, "TCGA") || column[:patientEnd] != primaries[k] {
			return false
		}
		patients[primaries[k]], types[column[patientEnd:typeEnd]] = true, true
	}
	return len(patients) < len(columns) || len(types) > 1
}
