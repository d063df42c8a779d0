package study

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table"
)

func TestSampleAnnotationsAreNoFeatures(t *testing.T) {
	const header, features = "name,s1,s2,s3,s4 / ", "a,1.5,2.5,3.5,4.5 / b,2,1,7,3"
	for _, c := range []scenario{
		{name: "above the header", x: ",,SAMPLE_NAME,s1,s2,s3,s4 / ,,BOX,1,1,2,2 / ORDER,BIOCHEMICAL,HMDB,x,y,x,y / 9,a,H1,1.5,2.5,3.5,4.5 / 7,b,,2,1,7,3"},
		{name: "matched by another row", x: ",CLIENT,s1,s2,s3,s4 / ,ORDER,4,3,2,1 / Metabolite,m/z,r1,r2,r3,r4 / a,100.5,1.5,2.5,3.5,4.5 / b,90.5,2,1,7,3"},
		{name: "as the outcome", x: ",ID,s1,s2,s3,s4 / ,y,0,1,1,0 / Metabolite,KEGG,x,y,x,y / a,C1,1.5,2.5,3.5,4.5 / b,C2,2,1,7,3", y: "=x", o: Options{Response: "y"}},
		{name: "under the header", x: header + "Label,0,1,1,0 / Injection order,4,2,3,1 / " + features, warning: "2 rows of sample annotations above its features: Label, Injection order"},
		{name: "above a row of text", x: header + "dilution,5,5,2,1 / arm,p,q,q,p / " + features + " / c,1,1,1,2 / d,1,1,2,2", warning: "dilution, arm",
			want: strings.Replace(plainValues, " |", " c[1 1 1 2] d[1 1 2 2] |", 1)},
		{name: "a clinical view", x: header + strings.Replace(features, "a,", "age,", 1), want: strings.Replace(plainValues, "a[", "age[", 1)},
		{name: "chosen by name", x: header + strings.Replace(features, "a,", "batch,", 1), want: strings.Replace(plainValues, "a[", "batch[", 1),
			o: Options{Views: [2]ViewSource{{Columns: []string{"b*"}}}}},
	} {
		c.run(t, values)
	}
}

func TestPLINKPhenotypes(t *testing.T) {
	const fam, three = "f s1 0 0 1 1 / f s2 0 0 2 2 / f s3 0 0 1 2 / f s4 0 0 2 1 / f s5 0 0 0 -9", "a[1.5 2.5 3.5] b[2 1 7] | g[10 20 30] | [0 1 1]"
	for _, c := range []scenario{
		{name: ".fam", y: fam},
		{name: ".fam by number", y: fam, o: Options{Response: "V6"}},
		{name: "no header", y: "s1 s1 1 / s2 s2 2 / s3 s3 2 / s4 s4 0", want: three},
		{name: ".psam", y: "#IID\tSEX\tPHENO1 / s1\t1\t1 / s2\t2\t2 / s3\t1\t2 / s4\t2\t0", want: three},
	} {
		c.warning = "ropped"
		c.run(t, values)
	}
}

// genotypes are counts of the first allele, by variant, with −1 for a missing one.
type genotypes [][]int8

func drawGenotypes(samples, variants int) genotypes {
	random, g := rand.New(rand.NewPCG(1, 2)), make(genotypes, variants)
	for j := range g {
		for range samples {
			bits := random.Uint32()
			if g[j] = append(g[j], int8(bits&1+bits>>1&1)); bits>>2%100 == 0 {
				g[j][len(g[j])-1] = -1
			}
		}
	}
	return g
}

// write saves NAME.bed with its lists, NAME.raw, and a second view and an outcome as z and y.
func (g genotypes) write(t testing.TB, name, alleles string) {
	bed, raw, z, y := []byte("\x6c\x1b\x01"), []byte("FID IID PAT MAT SEX PHENOTYPE"), []byte("id,g\n"), []byte("id,y\n")
	var bim, fam []byte
	for j, counts := range g {
		bim, raw = fmt.Appendf(bim, "1 rs%d 0 %d %s\n", j, j, alleles), fmt.Appendf(raw, " rs%d", j)
		for four := range slices.Chunk(counts, 4) {
			var packed byte
			for k, count := range four {
				packed |= [...]byte{1, 3, 2, 0}[count+1] << (2 * k)
			}
			bed = append(bed, packed)
		}
	}
	for i := range g[0] {
		fam, raw = fmt.Appendf(fam, "f s%d 0 0 1 -9\n", i), fmt.Appendf(raw, "\nf s%d 0 0 1 -9", i)
		for _, counts := range g {
			raw = append(raw, [...]string{" NA", " 0", " 1", " 2"}[counts[i]+1]...)
		}
		z, y = fmt.Appendf(z, "s%d,%g\n", i, math.Sin(float64(i))), fmt.Appendf(y, "s%d,%g\n", i, math.Cos(float64(i)))
	}
	for path, content := range map[string][]byte{name + ".bed": bed, name + ".bim": bim, name + ".fam": fam, name + ".raw": raw, "z": z, "y": y} {
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func loadGenotypes(t testing.TB, path string, o Options) *Study {
	o.Views[engine.X].Path, o.Views[engine.Z].Path, o.Outcome.Path = path, "z", "y"
	s, err := Load(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func TestGenotypesAreHeldAsBytes(t *testing.T) {
	const samples, variants = 1001, 1100
	t.Chdir(t.TempDir())
	g := drawGenotypes(samples, variants)
	g.write(t, "a", "A G")
	// The last sample is in the other files only.
	for _, path := range []string{"z", "y"} {
		content, _ := os.ReadFile(path)
		if err := os.WriteFile(path, append(bytes.Clone(content), "other,1\n"...), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, path := range []string{"a.bed", "a.raw"} {
		before, goroutines := liveBytes(), runtime.NumGoroutine()
		m := loadGenotypes(t, path, Options{KeepIncomplete: true}).Data.View(engine.X)
		for runtime.NumGoroutine() > goroutines { // a reader that has handed in its table holds it until it has ended
			runtime.Gosched()
		}
		if each := (liveBytes() - before) / (samples * variants); each > 2 {
			t.Errorf("%s takes %.1f bytes a value", path, each)
		}
		for j, counts := range g {
			for i, count := range append(counts, -1) {
				if got := m.At(i, j); got != float64(count) && (count >= 0 || !math.IsNaN(got)) {
					t.Fatalf("%s: sample %d has %v of variant %d, not %d", path, i, got, j, count)
				}
			}
		}
	}
	logged := loadGenotypes(t, "a.bed", Options{Views: [2]ViewSource{{Transform: Log2}}}).Data.View(engine.X)
	if i := slices.Index(g[0], 2); logged.At(i, 0) != math.Log2(3) {
		t.Errorf("log2 gave %v for 2", logged.At(i, 0))
	}
}

func TestNewGenotypesCountTheTrainedAllele(t *testing.T) {
	t.Chdir(t.TempDir())
	g := genotypes{{0, 1, 2, 2}}
	g.write(t, "a", "A G")
	s := loadGenotypes(t, "a.bed", Options{})
	o := CohortOptions{Recipe: s.Recipe}
	o.Recipe.Views[engine.X].Alleles = map[string]table.Alleles{"rs0": s.View(engine.X).Alleles[0]}
	o.SetViews([]CohortSource{{Source: Source{Path: "b.bed"}, Features: []string{"rs0"}}, {}})
	for alleles, want := range map[string]string{"A G": "[0 1 2 2]", "0 G": "[0 1 2 2]", "G A": "[2 1 0 0]", "0 A": "[2 1 0 0]", "T C": "plink --flip"} {
		g.write(t, "b", alleles)
		c, err := LoadCohort(t.Context(), o)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(c.View(engine.X).Values.Column(0))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s gave %s; want %s", alleles, got, want)
		}
	}
}
