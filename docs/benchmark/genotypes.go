package main

import (
	"bufio"
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"github.com/gpna/gpna/engine"
)

// genotypes compares PLINK's .bed with the same data as .raw, and measures the memory of each.
func (b *bench) genotypes() error {
	const samples = 2000
	var t table
	for _, c := range []struct {
		variants int
		ending   string
	}{{100_000, ".raw"}, {100_000, ".bed"}, {500_000, ".bed"}} {
		paths, err := b.writeGenotypes(samples, c.variants, c.ending)
		if err != nil {
			return err
		}
		w := newWorkload("", engine.Linear, samples, 10, c.variants, sideFeatures)
		load, _, fit, err := b.reportedTimes(w, paths)
		if err != nil {
			return err
		}
		peak, err := b.peakMegabytes(w.job("cv", paths))
		if err != nil {
			return err
		}
		t.column(fmt.Sprintf("`%s`, 2,000 × %d,000", c.ending, c.variants/1000))
		t.set("Reading", load)
		t.set("Cold fit, refined", fit)
		t.set("Peak memory of `cv`", fmt.Sprintf("%.0f MB, %.2f bytes a value", peak, peak*1e6/float64(samples*c.variants)))
	}
	t.print()
	return nil
}

// sideFeatures is the size of the view that goes with the genotypes.
const sideFeatures = 50

// drawBed returns a .bed file's codes, four samples to a byte. One in 128 is missing.
func drawBed(samples, variants int) []byte {
	random, codes := rand.New(rand.NewPCG(1, 2)), make([]byte, samples/4*variants)
	for k := range codes {
		for bits, shift := random.Uint64(), 0; shift < 8; bits, shift = bits>>16, shift+2 {
			if bits>>2&127 == 0 {
				codes[k] |= 1 << shift
			} else {
				codes[k] |= [...]byte{0, 2, 2, 3}[bits&3] << shift
			}
		}
	}
	return codes
}

// writeGenotypes returns the paths of the genotypes, a small second view, and an outcome that ten variants drive.
func (b *bench) writeGenotypes(samples, variants int, ending string) ([]string, error) {
	codes, random := drawBed(samples, variants), rand.New(rand.NewPCG(3, 4))
	code := func(i, j int) byte { return codes[j*samples/4+i/4] >> (2 * (i % 4)) & 3 }
	path := func(name string) string { return filepath.Join(b.scratch, name) }
	lines := func(name, header string, count int, line func(out *bufio.Writer, k int)) error {
		return writeFile(path(name), func(out *bufio.Writer) {
			out.WriteString(header)
			for k := range count {
				line(out, k)
				out.WriteByte('\n')
			}
		})
	}
	header := func(start, name string, count int) string {
		text := []byte(start)
		for j := range count {
			text = fmt.Append(text, name, j)
		}
		return string(text) + "\n"
	}
	err := cmp.Or(
		lines("z.csv", header("id", ",z", sideFeatures), samples, func(out *bufio.Writer, i int) {
			fmt.Fprint(out, "s", i)
			for range sideFeatures {
				fmt.Fprintf(out, ",%.4f", random.NormFloat64())
			}
		}),
		lines("y.csv", "id,y\n", samples, func(out *bufio.Writer, i int) {
			y := random.NormFloat64()
			for j := range 10 {
				y += [...]float64{0.8, 0.4, 0.4, 0}[code(i, 1000*j)]
			}
			fmt.Fprintf(out, "s%d,%.4f", i, y)
		}))
	if ending == ".raw" {
		err = cmp.Or(err, lines("x.raw", header("FID IID PAT MAT SEX PHENOTYPE", " rs", variants), samples, func(out *bufio.Writer, i int) {
			fmt.Fprintf(out, "f s%d 0 0 1 -9", i)
			for j := range variants {
				out.WriteString([...]string{" 2", " NA", " 1", " 0"}[code(i, j)])
			}
		}))
	} else {
		err = cmp.Or(err,
			lines("x.fam", "", samples, func(out *bufio.Writer, i int) { fmt.Fprintf(out, "f s%d 0 0 1 -9", i) }),
			lines("x.bim", "", variants, func(out *bufio.Writer, j int) { fmt.Fprintf(out, "1 rs%d 0 %d A G", j, j+1) }),
			writeFile(path("x.bed"), func(out *bufio.Writer) {
				out.WriteString("\x6c\x1b\x01")
				out.Write(codes)
			}))
	}
	return []string{path("x" + ending), path("z.csv"), path("y.csv")}, err
}
