package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// tabText writes " / " as a line end and a space as a tab.
func tabText(text string) []byte {
	return []byte(strings.NewReplacer(" / ", "\n", " ", "\t", "~", " ").Replace(text) + "\n")
}

const (
	vcfTop = "##fileformat=VCFv4.2 / #CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c / "
	mafTop = "Hugo_Symbol Entrez_Gene_Id Variant_Classification Tumor_Sample_Barcode Notes / "
)

var callCases = []struct{ name, text, want string }{
	{"VCF", vcfTop + "1 5 rs1 A G . PASS . GT 0/0 0|1 1/1", "ID|a|b|c / rs1|0|1|2"},
	{"further fields", vcfTop + "1 5 . A G . . DP=3 GT:DP:GL 1/0:12:0,1 ./.:0 1|1:3", "ID|a|b|c / 1:5:A:G|1||2"},
	{"haploid, half missing and VCF 4.4", vcfTop + "X 5 rs1 A G . . . GT 1 ./1 |1|1", "ID|a|b|c / rs1|1||2"},
	{"several ALT", vcfTop + "1 5 rs1 A G,T,<NON_REF> . . . GT 1/2 2/2 0/1", "ID|a|b|c / rs1|1|0|1 / rs1:T|1|2|0"},
	{"no ALT", vcfTop + "1 5 rs1 A . . . . GT 0/0 0/0 .", "ID|a|b|c / rs1|0|0|"},
	{"an allele that is not listed", vcfTop + "1 5 rs1 A G . . . GT 0/0 0/2 1/1", `error: line 3: "0/2" in column 11`},
	{"cut within a call", vcfTop + "1 5 rs1 A G . . . GT 0/0 0/1 1/", `error: "1/" in column 12`},
	{"cut between calls", vcfTop + "1 5 rs1 A G . . . GT 0/0 0/1", "error: it has 11 fields, but the header has 12"},
	{"dosages alone", vcfTop + "1 5 rs1 A G . . . DS 0.1 1 2", "error: without genotypes (GT)"},
	{"sites alone", "##fileformat=VCFv4.2 / #CHROM POS ID REF ALT QUAL FILTER INFO / 1 5 . A G . . .", "error: without samples"},
	{"MAF", "#version~2.4 / " + mafTop + "TP53 1 Missense_Mutation a x / TP53 1 Frame_Shift_Del a x / KRAS 2 Silent b x / EGFR 3 Splice_Site c / Unknown 0 Nonsense_Mutation c / EGFR 3 3'UTR a",
		"Hugo_Symbol|a|b|c / EGFR|0|0|1 / TP53|1|0|0"},
	{"samples without mutations", "#sequenced_samples:~b~a / " + mafTop + "TP53 1 Nonsense_Mutation a x", "Hugo_Symbol|b|a / TP53|0|1"},
	{"joined MAF files, under a title", "Mutations / " + mafTop + "TP53 1 In_Frame_Ins a x / " + mafTop + "TP53 1 Intron b x", "Hugo_Symbol|a|b / TP53|1|0"},
	{"other classes", mafTop + "TP53 1 exonic a x", "error: no Variant_Classification"},
	{"a cut MAF", mafTop + "TP53 1 Missense_Mutation a x / TP53 1 Miss", "error: line 3: it has 3 fields"},
	{"adat", "^HEADER / !Version 1.2 / ^TABLE_BEGIN /   SeqId 1-2 3-4 /   Target A B / Plate SampleId    / P a  1.5 2", "Plate|SampleId||1-2|3-4 / Target|||A|B / P|a||1.5|2"},
	{"a cut adat", "^HEADER / !Version 1.2 / ^TABLE_BEGIN /   SeqId 1-2", "error: cut off before its table"},
}

func TestCalls(t *testing.T) {
	for _, c := range callCases {
		t.Run(c.name, func(t *testing.T) { requireTable(t, tabText(c.text), Options{}, "", c.want) })
	}
}

func TestALongVCFKeepsEachVariantsAlleles(t *testing.T) {
	const variants = 20_000
	var text strings.Builder
	for k := range variants {
		fmt.Fprintf(&text, " / 1 %d rs%d A %c . q10 . GT 0/0 0/1 %d/1", k, k, "CGT"[k%3], k%2)
	}
	got, err := readBytes(t, tabText(strings.TrimSuffix(vcfTop, " / ")+text.String()), Options{}, "")
	if err != nil {
		t.Fatal(err)
	}
	for k := range variants {
		if x, _ := got.Number(Cell{k + 1, 3}); x != float64(1+k%2) || got.Alleles(k+1) != (Alleles{"CGT"[k%3:][:1], "A"}) || got.Text(Cell{k + 1, 0}) != fmt.Sprint("rs", k) {
			t.Fatalf("variant %d has the count %v and the alleles %v", k, x, got.Alleles(k+1))
		}
	}
	if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "20,000 variants whose FILTER") {
		t.Errorf("the warnings are %q", got.Warnings)
	}
}

func TestAMAFIsPlainIfAnotherColumnIsNamed(t *testing.T) {
	requireTable(t, tabText(mafTop+"TP53 1 Silent a x"), Options{TextColumns: []string{"notes"}}, "",
		"Hugo_Symbol|Entrez_Gene_Id|Variant_Classification|Tumor_Sample_Barcode|Notes / TP53|1|Silent|a|x")
}

func TestBelowLimit(t *testing.T) {
	got, err := readBytes(t, []byte("id;v\na;< LOD\nb;BLQ\nc;n.d.\nd;<0,5\ne;1,5\nf;low\ng;<NA>\n"), Options{}, "")
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for i := 1; i < got.Len(Rows); i++ {
		if limit, below := got.BelowLimit(Cell{i, 1}); below {
			found = append(found, fmt.Sprint(got.Text(Cell{i, 0}), limit))
		}
	}
	if want := []string{"aNaN", "bNaN", "cNaN", "d0.5"}; !slices.Equal(found, want) {
		t.Errorf("got %q, want %q", found, want)
	}
}

// FuzzCalls reaches the readers of VCF, MAF and .adat, and holds each one's values to a range.
func FuzzCalls(f *testing.F) {
	for _, c := range callCases {
		f.Add(tabText(c.text))
	}
	greatest := map[string]float64{"VCF": 100, "MAF": 1, "SomaScan": math.MaxFloat64}
	f.Fuzz(func(t *testing.T, content []byte) {
		got, err := readBytes(t, content, Options{}, "")
		if err != nil {
			return
		}
		most, ours := greatest[strings.TrimSuffix(strings.Fields(got.Format)[0], ",")]
		for i := got.Leading[Rows]; ours && i < got.Len(Rows); i++ {
			for j := got.Leading[Columns]; j < got.Len(Columns); j++ {
				if x, _ := got.Number(Cell{i, j}); math.Abs(x) > most {
					t.Fatalf("%s is %v", got.Place(Cell{i, j}), x)
				}
			}
		}
	})
}
