package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// The fixed columns of a VCF file. The samples follow them.
const (
	vcfChrom = iota
	vcfPos
	vcfID
	vcfRef
	vcfAlt
	_ // QUAL
	vcfFilter
	_ // INFO
	vcfFormat
	vcfSamples
)

func isVCF(first []byte) bool {
	return bytes.HasPrefix(first, []byte("##fileformat=VCF")) || bytes.HasPrefix(first, []byte("#CHROM\tPOS\tID\tREF\tALT\tQUAL"))
}

// vcfReader counts each ALT allele in each sample's GT field.
type vcfReader struct {
	*callTable
	// filtered and ungenotyped count the records that failed a filter, and those without GT.
	filtered, ungenotyped int
}

func (r *Reader) readVCF(ctx context.Context, h *head) (*Table, error) {
	var v vcfReader
	err := h.eachRecord(ctx, '\t', func(line []byte) (err error) {
		switch header := bytes.HasPrefix(line, []byte("#CHROM")); {
		case header && v.callTable != nil:
			return errors.New("it has a second header; join VCF files with bcftools concat")
		case header:
			names := strings.Split(strings.TrimRight(string(line), "\t "), "\t")
			if len(names) <= vcfSamples {
				return errors.New("it is a VCF file of sites, without samples or genotypes")
			}
			v.callTable, err = r.newCallTable("VCF, counting ALT", "ID", names[vcfSamples:], h)
			return err
		case line[0] == '#' && (v.callTable == nil || bytes.Count(line, []byte("\t")) < vcfSamples):
			return nil
		case v.callTable == nil:
			return errors.New("the #CHROM line of a VCF file must come before it")
		}
		return v.add(bytes.TrimRight(line, "\t "))
	})
	switch {
	case err != nil:
		return nil, err
	case v.callTable == nil || v.cells.rows == 1:
		return nil, errors.New("it is a VCF file without genotypes (GT) for any variant")
	}
	if v.filtered > 0 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("kept %s whose FILTER is not PASS; bcftools view -f PASS,. removes them", words.Count(v.filtered, "variant")))
	}
	if v.ungenotyped > 0 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("left out %s without genotypes (GT)", words.Count(v.ungenotyped, "variant")))
	}
	return v.finish(), nil
}

// add makes a row for each ALT allele of a record.
func (v *vcfReader) add(line []byte) error {
	if fields, want := 1+bytes.Count(line, []byte("\t")), vcfSamples+len(v.counts)-1; fields != want {
		return fmt.Errorf("it has %s, but the header has %d; the file may be cut off", words.Count(fields, "field"), want)
	}
	fields := bytes.SplitN(line, []byte("\t"), vcfSamples+1)
	if format := string(fields[vcfFormat]); format != "GT" && !strings.HasPrefix(format, "GT:") {
		v.ungenotyped++
		return nil
	}
	if filter := string(fields[vcfFilter]); filter != "PASS" && filter != "." {
		v.filtered++
	}
	ref, alts := string(fields[vcfRef]), strings.Split(string(fields[vcfAlt]), ",")
	for k, alt := range alts {
		if alt == "<NON_REF>" || alt == "<*>" { // any other allele, in a gVCF file
			continue
		}
		if err := countAllele(v.counts[1:], fields[vcfSamples], k+1, len(alts)); err != nil {
			return err
		}
		name := string(fields[vcfID])
		if name == "." {
			name = fmt.Sprintf("%s:%s:%s:%s", fields[vcfChrom], fields[vcfPos], ref, alt)
		} else if k > 0 {
			name += ":" + alt
		}
		if err := v.addRow(name); err != nil {
			return err
		}
		v.alleles = append(slices.Grow(v.alleles, 2)[:v.cells.rows-1], Alleles{Counted: Clean(alt), Other: Clean(ref)})
	}
	return nil
}

// countAllele stores each sample's copies of one allele. A call with any allele missing is missing.
func countAllele(counts []int8, samples []byte, wanted, alts int) error {
	const mostCopies = 100
	at := 0
	for i := range counts {
		start, copies, missing := at, 0, false
		if at < len(samples) && isPhaseMark(samples[at]) { // VCF 4.4 may put one first
			at++
		}
		for more := true; more; at++ {
			allele, from := 0, at
			for ; at < len(samples) && samples[at]-'0' <= 9 && allele <= alts; at++ {
				allele = 10*allele + int(samples[at]-'0')
			}
			if at == from && at < len(samples) && samples[at] == '.' {
				missing, at = true, at+1
			}
			if allele == wanted {
				copies++
			}
			more = at < len(samples) && isPhaseMark(samples[at])
			if at == from || allele > alts || copies > mostCopies || !more && at < len(samples) && samples[at] != ':' && samples[at] != '\t' {
				call, _, _ := bytes.Cut(samples[start:], []byte("\t"))
				return fmt.Errorf("%q in column %d is not a genotype of this variant", Shorten(Clean(string(call))), vcfSamples+i+1)
			}
		}
		if counts[i] = int8(copies); missing {
			counts[i] = engine.MissingByte
		}
		if at <= len(samples) && samples[at-1] == ':' {
			at += bytes.IndexByte(samples[at:], '\t') + 1
		}
	}
	return nil
}

func isPhaseMark(b byte) bool { return b == '/' || b == '|' }
