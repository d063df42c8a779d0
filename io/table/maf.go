package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/known"
	"github.com/gpna/gpna/io/words"
)

// The values of Variant_Classification that change a protein, and those that do not.
const (
	changingClass known.Pattern = `(missense|nonsense|nonstop)( mutation)?|(frame shift|in frame) (del|ins)|splice site|translation start site|(start|stop) codon (snp|dnp|del|ins)`
	silentClass   known.Pattern = `silent|[35]'? (utr|flank)|igr|intron|(linc)?rna|targeted region|splice region|de novo start.*`
)

// mafColumns is where a Mutation Annotation Format file has the three columns that are read.
type mafColumns struct{ gene, class, sample, width int }

// findMAF returns nil for any other table, and for a MAF of which other columns are asked for by name.
func findMAF(h *head, d dialect, asked []string) *mafColumns {
	const mostColumns, mostTitles = 1000, 4
	lines := h.contentLines()
	k := slices.IndexFunc(lines[:min(len(lines), mostTitles)], func(line []byte) bool {
		return bytes.Contains(bytes.ToLower(line[:min(len(line), 64*mostColumns)]), []byte("tumor_sample_barcode"))
	})
	if k < 0 {
		return nil
	}
	header := d.split(lines[k], mostColumns)
	find := func(name string) int {
		return slices.IndexFunc(header, func(own string) bool { return strings.EqualFold(own, name) })
	}
	m := &mafColumns{find("Hugo_Symbol"), find("Variant_Classification"), find("Tumor_Sample_Barcode"), d.count(lines[k])}
	if min(m.gene, m.class, m.sample) < 0 || slices.ContainsFunc(asked, func(name string) bool { return find(name) >= 0 && find(name) != m.sample }) {
		return nil
	}
	return m
}

// mutations is what has been read of a MAF file.
type mutations struct {
	samples  []string
	columnOf map[string]int
	// carriers lists the columns of each gene's samples.
	carriers map[string][]int
	// unknown counts the rows of each class that is not known.
	unknown map[string]int
}

func (m *mutations) column(sample string) int {
	if m.columnOf[sample] == 0 {
		m.samples = append(m.samples, sample)
		m.columnOf[sample] = len(m.samples)
	}
	return m.columnOf[sample]
}

// readMAF makes a table with 1 where a sample has a mutation that changes a gene's protein.
func (r *Reader) readMAF(ctx context.Context, h *head, d dialect, at *mafColumns) (*Table, error) {
	m := mutations{columnOf: map[string]int{}, carriers: map[string][]int{}, unknown: map[string]int{}}
	changes, isSilent, needed := changingClass.Test(), silentClass.Test(), 1+max(at.gene, at.class, at.sample)
	headed := false
	err := h.eachRecord(ctx, d, func(line []byte) error {
		if isComment(line) {
			// cBioPortal lists here the samples that may have no mutation at all.
			if list, found := strings.CutPrefix(Clean(string(line)), "#sequenced_samples:"); found {
				for _, sample := range strings.Fields(list) {
					m.column(sample)
				}
			}
			return nil
		}
		fields := d.split(line, needed)
		// Files that were joined repeat the header.
		if isHeader := len(fields) == needed && strings.EqualFold(fields[at.gene], "Hugo_Symbol"); isHeader || !headed {
			headed = headed || isHeader
			return nil
		}
		if width := d.count(line); len(fields) < needed || width > at.width+1 {
			return fmt.Errorf("it has %s, but the header has %d; the file may be cut off", words.Count(width, "field"), at.width)
		}
		gene, class, sample := fields[at.gene], fields[at.class], fields[at.sample]
		if sample == "" {
			return errors.New("it has no Tumor_Sample_Barcode")
		}
		switch j := m.column(sample); {
		case IsMissing(gene) || isSilent(class):
		case changes(class):
			m.carriers[gene] = append(m.carriers[gene], j)
		default:
			m.unknown[class]++
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r.mutationTable(m, h)
}

func (r *Reader) mutationTable(m mutations, h *head) (*Table, error) {
	if len(m.carriers) == 0 {
		return nil, errors.New("it is a MAF file in which no Variant_Classification, such as Missense_Mutation, changes a protein")
	}
	c, err := r.newCallTable("MAF, 1 for a mutation that is not silent", "Hugo_Symbol", m.samples, h)
	if err != nil {
		return nil, err
	}
	for _, gene := range slices.Sorted(maps.Keys(m.carriers)) {
		clear(c.counts)
		for _, j := range m.carriers[gene] {
			c.counts[j] = 1
		}
		if err := c.addRow(gene); err != nil {
			return nil, err
		}
	}
	var classes []string
	for _, class := range slices.Sorted(maps.Keys(m.unknown)) {
		classes = append(classes, fmt.Sprintf("%q (%d)", Shorten(class), m.unknown[class]))
	}
	if classes != nil {
		c.Warnings = append(c.Warnings, "counted as silent the mutations whose Variant_Classification is not a standard one: "+words.Some(classes)+"; rename any that should count")
	}
	c.AbsentIsZero = true
	return c.finish(), nil
}
