package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// A .bed file starts with bedSignature, and then 1 if it lists a variant at a time.
const bedSignature = "\x6c\x1b"

func isBed(start []byte) bool {
	return len(start) > 2 && string(start[:2]) == bedSignature && start[2] <= 1
}

// bedCounts holds, for each byte of a .bed file, four samples' counts of the first allele.
var bedCounts = func() (counts [256][4]int8) {
	for b := range counts {
		for k := range counts[b] {
			counts[b][k] = [4]int8{2, engine.MissingByte, 1, 0}[b>>(2*k)&3]
		}
	}
	return counts
}()

// readBed reads PLINK's binary genotypes, with the .fam and .bim files beside
// them, into the table that a .raw file would give.
func (r *Reader) readBed(s *source) (*Table, error) {
	if s.signature()[2] == 0 {
		return nil, errors.New("it is a PLINK .bed file of the old kind, a sample at a time; convert it with plink --bfile NAME --make-bed")
	}
	_, _ = s.Discard(3) // they are in the buffer
	fam, err := r.readPLINKList(s, ".fam")
	if err != nil {
		return nil, err
	}
	bim, err := r.readPLINKList(s, ".bim")
	if err != nil {
		return nil, err
	}
	samples, variants := len(fam), len(bim)
	mismatch := fmt.Errorf("its size does not fit the %s of its .fam file and the %s of its .bim file; one of the three is cut off, or is from other data",
		words.Count(samples, "sample"), words.Count(variants, "variant"))
	if s.size > 0 && s.size != 3+int64(variants)*int64((samples+3)/4) {
		return nil, mismatch
	}
	t := &Table{Format: "PLINK .bed, counting the first allele", firstColumn: 1, major: Columns, style: numberStyle{mark: '.'},
		cells: newByteGrid(samples+1, len(famNames)+variants)}
	if err := t.cells.grow(len(famNames)+variants, r.budget); err != nil {
		return nil, err
	}
	var pool textPool
	for j, name := range famNames {
		cells := []float64{pool.add(name)}
		for _, line := range fam {
			cells = append(cells, pool.add(string(plinkFields(line)[j])))
		}
		t.cells.setRow(j, cells)
	}
	t.alleles = make([]Alleles, len(famNames), len(famNames)+variants)
	switch err := readVariants(s, t, &pool, bim); {
	case err == io.EOF || err == io.ErrUnexpectedEOF:
		return nil, mismatch
	case err != nil:
		return nil, err
	}
	t.texts = [][]string{pool.texts}
	settlePedigree(t, t.Format, len(famNames)-1)
	t.blank(Columns, len(famNames)-2, 0) // an unknown sex
	return t, r.budget.Take(pool.bytes)
}

// readVariants returns io.ErrUnexpectedEOF or io.EOF if the genotypes do not fit the lists.
func readVariants(s *source, t *Table, pool *textPool, bim [][]byte) error {
	samples := t.cells.cols - 1
	packed := make([]byte, (samples+3)/4)
	counts := make([]int8, 1+4*len(packed))
	var padding byte
	for k, line := range bim {
		if _, err := io.ReadFull(s, packed); err != nil {
			return err
		}
		// The last byte's spare bits vary only if they are samples that the .fam file has lost.
		spare := packed[len(packed)-1] >> (2 * (samples - 4*(len(packed)-1)))
		if k > 0 && spare != padding {
			return io.ErrUnexpectedEOF
		}
		padding = spare
		for i, b := range packed {
			*(*[4]int8)(counts[1+4*i:]) = bedCounts[b]
		}
		fields := plinkFields(line)
		name := fields[1]
		if string(name) == "." {
			name = bytes.Join([][]byte{fields[0], fields[3], fields[4], fields[5]}, []byte(":"))
		}
		t.cells.setByteRow(len(famNames)+k, counts[:1+samples], pool.add(string(name)))
		t.alleles = append(t.alleles, Alleles{Clean(string(fields[4])), Clean(string(fields[5]))})
	}
	if _, err := s.ReadByte(); err != io.EOF {
		return cmp.Or(err, io.ErrUnexpectedEOF)
	}
	return nil
}

// plinkFields splits a line of a .fam or a .bim file. Fields past the sixth are further phenotypes.
func plinkFields(line []byte) (fields [6][]byte) {
	k := 0
	for field := range bytes.FieldsSeq(line) {
		if fields[k], k = field, k+1; k == len(fields) {
			break
		}
	}
	return fields
}

// readPLINKList returns the lines of the .fam or .bim file that goes with a .bed file.
func (r *Reader) readPLINKList(s *source, ending string) (lines [][]byte, err error) {
	stem, _ := s.name()
	name := Clean(filepath.Base(stem + ending))
	content, err := r.readBeside(s, stem+ending)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("it is a PLINK .bed file, which needs %s beside it", name)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	const lineBytes = 96 // its place in the list as that grows, and its alleles
	if err := r.budget.Take(lineBytes * int64(bytes.Count(content, []byte("\n")))); err != nil {
		return nil, err
	}
	number := 0
	for line := range bytes.Lines(bytes.TrimPrefix(content, []byte("\ufeff"))) {
		fields := plinkFields(line)
		switch number++; {
		case number > maxEntries:
			return nil, fmt.Errorf("%s: %w", name, tooMany("lines"))
		case fields[0] == nil || strings.HasPrefix(string(fields[0]), "#"):
		case fields[5] == nil:
			return nil, fmt.Errorf("%s: line %d has fewer than 6 fields, so it is cut off or is not a %s file", name, number, ending)
		default:
			lines = append(lines, line)
		}
	}
	if lines == nil {
		return nil, fmt.Errorf("%s: %w", name, errEmpty)
	}
	return lines, nil
}
