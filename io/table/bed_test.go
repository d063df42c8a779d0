package table

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func snps(ending string) []byte { return must(os.ReadFile("testdata/beside/snps" + ending)) }

// readFileSet reads a .bed file, with the given lists beside it.
func readFileSet(t *testing.T, bed, bim, fam []byte) (*Table, error) {
	stem := filepath.Join(t.TempDir(), "a")
	for ending, content := range map[string][]byte{".bed": bed, ".bim.gz": compressors["gzip"].apply(bim), ".fam": fam} {
		must(0, os.WriteFile(stem+ending, content, 0o600))
	}
	file, err := NewReader(Options{Memory: 64 << 20}).Read(t.Context(), stem+".bed", "")
	if err != nil {
		return nil, err
	}
	return file.Tables[0], nil
}

func TestPLINKsThreeFormsAgree(t *testing.T) {
	bed := must(readFileSet(t, snps(".bed"), snps(".bim"), snps(".fam")))
	raw, traw := must(readBytes(t, snps(".raw"), Options{}, "")), must(readBytes(t, snps(".traw"), Options{}, ""))
	_, rows, _ := strings.Cut(render(bed), " / ")
	if _, want, _ := strings.Cut(render(raw), " / "); rows != want {
		t.Errorf("got  %s\nwant %s", rows, want)
	}
	for j := len(famNames); j < bed.Len(Columns); j++ {
		k := j - len(famNames) + traw.Leading[Rows]
		if name := bed.Text(Cell{0, j}); name+"_"+bed.Alleles(j).Counted != raw.Text(Cell{0, j}) || name != traw.Text(Cell{k, traw.NameColumn}) || bed.Alleles(j) != traw.Alleles(k) {
			t.Errorf("%s has the alleles %v", name, bed.Alleles(j))
		}
		for i := 1; i < bed.Len(Rows); i++ {
			if got, want := traw.Text(Cell{k, len(trawNames) + i - 1}), bed.Text(Cell{i, j}); got != want {
				t.Errorf("sample %d has %q in the .traw file, and %q in the .bed file", i, got, want)
			}
		}
	}
}

func TestAFileSetThatIsCutOffIsRefused(t *testing.T) {
	files := [3][]byte{snps(".bed"), snps(".bim"), snps(".fam")}
	for k, content := range files {
		for end := 3; end < len(content)-1; end += 1 + len(content)/60 {
			cut := files
			cut[k] = content[:end]
			if _, err := readFileSet(t, cut[0], cut[1], cut[2]); err == nil {
				t.Fatalf("file %d passed with %d of its %d bytes", k, end, len(content))
			}
		}
	}
	requireTable(t, files[0], Options{}, "", "error: needs .fam beside it")
}

func FuzzBed(f *testing.F) {
	f.Add(snps(".bed"), snps(".bim"), snps(".fam"))
	f.Fuzz(func(t *testing.T, bed, bim, fam []byte) {
		if got, err := readFileSet(t, bed, bim, fam); err == nil {
			requireSound(t, got)
		}
	})
}

func TestSmallWholeNumbersTakeAByteAndKeepTheirValues(t *testing.T) {
	const size = 400
	odd := map[Cell]string{{3, 5}: "0.5", {7, 9}: "NaN", {8, 9}: "NA", {20, 399}: "128", {30, 40}: "-127", {399, 1}: "oops", {50, 60}: "TRUE"}
	var text bytes.Buffer
	for i := range size {
		for j := range size {
			field, ok := odd[Cell{i, j}]
			if !ok && i*j > 0 {
				field = fmt.Sprint((i+3*j)%7 - 2)
			} else if !ok {
				field = fmt.Sprint("n", i+j)
			}
			text.WriteString(field + ",")
		}
		text.Bytes()[text.Len()-1] = '\n'
	}
	var entries []int
	for k := size - 1; k > 0; k-- {
		entries = append(entries, k)
	}
	slices.Reverse(entries[100:])
	for _, along := range []Axis{Rows, Columns} {
		got := must(readBytes(t, text.Bytes(), Options{Memory: 3 * size * size}, ""))
		want := map[Cell]float64{}
		for _, i := range entries {
			for _, j := range entries {
				want[Cell{i, j}], _ = got.Number(Cell{i, j})
			}
		}
		columns, small, faults, err := got.TakeCompact(t.Context(), along, entries, entries)
		if wide := len(slices.DeleteFunc(slices.Clone(columns), func(c []float64) bool { return c == nil })); err != nil || wide != 4 || len(faults) != 1 {
			t.Fatalf("%d wide features, the faults %v and the error %v", wide, faults, err)
		}
		if err := got.Widen(slices.Clone(columns), slices.Clone(small)); err == nil {
			t.Error("there should be no room for 8 bytes a value")
		}
		got.cells.budget.Return(1 << 30)
		must(0, got.Widen(columns, small))
		for k, column := range columns {
			for i, x := range column {
				if c := along.At(entries[i], entries[k]); x != want[c] && !(math.IsNaN(x) && math.IsNaN(want[c])) {
					t.Fatalf("cell %v is %v, not %v", c, x, want[c])
				}
			}
		}
	}
}
