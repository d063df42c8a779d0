package study

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func onX(source ViewSource) Options { return Options{Views: [2]ViewSource{source}} }

func picking(x, z string) Options {
	return Options{Views: [2]ViewSource{{Columns: strings.Split(x, ",")}, {Columns: strings.Split(z, ",")}}}
}

const (
	barcodesX        = "gene,TCGA-AA-0001-01A-11D,TCGA-AA-0002-01A-11D,TCGA-AA-0003-01A-11D,TCGA-AA-0004-01A-11D / a,1.5,2.5,3.5,4.5 / b,2,1,7,3"
	barcodesZ        = "gene,TCGA.AA.0001.01B.11R,TCGA.AA.0002.01A.11R,TCGA.AA.0003.01A.11R,TCGA.AA.0004.01A.11R / g,10,20,30,40"
	tumoursAndNormal = "gene,TCGA.AA.0001.01B,TCGA.AA.0002.01A,TCGA.AA.0003.11A,TCGA.AA.0003.01A,TCGA.AA.0004.01A / g,10,20,99,30,40"
	barcodesY        = "id,y / TCGA-AA-0001,0 / TCGA-AA-0002,1 / TCGA-AA-0003,1 / TCGA-AA-0004,0"
	wideTable        = "id,a,y,b,g / s1,1.5,0,2,10 / s2,2.5,1,1,20 / s3,3.5,1,7,30 / s4,4.5,0,3,40"
	geoX             = "!Sample_title\ts1\ts2\ts3\ts4 / !Sample_characteristics_ch1\ty: 0\ty: 1\ty: 1\ty: 0 / !series_matrix_table_begin / " +
		"ID_REF\tG1\tG2\tG3\tG4 / a\t1.5\t2.5\t3.5\t4.5 / b\t2\t1\t7\t3 / !series_matrix_table_end"
)

var joins = []scenario{
	{name: "plain"},
	{name: "shuffled and flipped", z: "gene,s4,s2,s1,s3 / g,40,20,10,30", y: "name,s3,s4,s2,s1 / y,1,0,1,0"},
	{name: "square and flipped", x: ",s1,s2,s3,s4 / a,1,2,3,4 / b,5,6,7,8 / c,1,0,0,0 / d,0,0,0,2",
		want: "a[1 2 3 4] b[5 6 7 8] c[1 0 0 0] d[0 0 0 2] | g[10 20 30 40] | [0 1 1 0]"},
	{name: "IDs last", x: "a,b,who / 1.5,2,s1 / 2.5,1,s2 / 3.5,7,s3 / 4.5,3,s4", z: "s4,s3,s2,s1,gene / 40,30,20,10,g"},
	{name: "row numbers before the IDs", x: ",id,a,b / 1,s1,1.5,2 / 2,s2,2.5,1 / 3,s3,3.5,7 / 4,s4,4.5,3", z: ",gene,s1,s2,s3,s4 / 0,g,10,20,30,40"},
	{name: "annotation columns", z: "chr,start,end,gene,note,s1,s2,s3,s4,Total / 1,5,9,g,x,10,20,30,40,100"},
	{name: "numbers name the genes", x: "nr,s1,s2,s3,s4 / 7157,1.5,2.5,3.5,4.5 / 672,2,1,7,3", z: "Hugo_Symbol,Entrez_Gene_Id,s1,s2,s3,s4 / ,25,10,20,30,40",
		want: "7157[1.5 2.5 3.5 4.5] 672[2 1 7 3] | 25[10 20 30 40] | [0 1 1 0]"},
	{name: "a column called as its class is", y: "who,case / s1,control / s2,case / s3,case / s4,control"},
	{name: "the same without IDs", y: "case / control / case / case / control", o: Options{Response: "case"}, warning: "position"},
	{name: "flipped text, named at the right", y: "s4,s3,s2,s1,name / no,yes,yes,no,y"},
	{name: "features X1 and samples 1", x: "id,X1,X2,X3,X4 / 1,1,2,3,4 / 2,2,3,4,1 / 3,3,4,1,2", z: "id,g / 3,1 / 2,2 / 1,3", y: "id,y / 1,0 / 2,1 / 3,1 / 4,0",
		want: "X1[1 2 3] X2[2 3 4] X3[3 4 1] X4[4 1 2] | g[3 2 1] | [0 1 1]", warning: "not in x: 4"},
	{name: "made-up names are no IDs", x: ",X1,X2,X3 / 1,1,2,3 / 2,4,5,6 / 3,7,8,9", z: "id,g / 1,3 / 2,2 / 3,1", y: "id,y / 1,0 / 2,1 / 3,1",
		want: "X1[1 4 7] X2[2 5 8] X3[3 6 9] | g[3 2 1] | [0 1 1]", warning: "position"},
	{name: "dates in a wide table", x: "day,a,b,g,y / 1 May,1.5,2,10,0 / 2 May,2.5,1,20,1 / 2 May,3.5,7,30,1 / 4 May,4.5,3,40,0", z: "=x", y: "=x",
		o: Options{Views: picking("a,b", "g").Views, Response: "y"}},
	{name: "numeric IDs", x: "mouse,a,b / 7,1.5,2 / 2,2.5,1 / 30,3.5,7 / 4,4.5,3", z: "gene,30,4,7,2 / g,30,40,10,20", y: "y,nr / 1,2 / 0,4 / 0,7 / 1,30"},
	{name: "IDs that only look equal", x: "id,a,b / 1.1,1.5,2 / 1.10,2.5,1 / 01,3.5,7 / 1,4.5,3", z: "g,id / 40,1 / 30,01 / 20,1.10 / 10,1.1", y: "id,y / 1,0 / 01,1 / 1.1,0 / 1.10,1"},
	{name: "an ID column for each view", z: "id,g / r4,40 / r3,30 / r2,20 / r1,10", y: "dna_id,rna_id,y / s1,r1,0 / s2,r2,1 / s3,r3,1 / s4,r4,0"},
	{name: "GEO bridges accessions and titles", x: geoX, y: "id,y / G4,0 / G3,1 / G2,1 / G1,0"},
	{name: "GEO holds the outcome", x: geoX, y: "=x"},
	{name: "views share more genes than samples", x: "gene,s1,s2,s3 / a,1,2,3 / b,2,3,1 / c,3,1,2 / d,1,3,2", z: "gene,s1,s2,s3 / a,4,5,6 / b,5,6,4 / c,6,4,5 / d,4,6,5", y: "y / 0 / 1 / 1",
		want: "a[1 2 3] b[2 3 1] c[3 1 2] d[1 3 2] | a[4 5 6] b[5 6 4] c[6 4 5] d[4 6 5] | [0 1 1]", warning: "position"},

	{name: "letter case", y: "id,y / S1,0 / s2,1 / s3,1 / s4,0", warning: "letter case"},
	{name: "make.names", x: "id,a,b / 1-a,1.5,2 / 2 b,2.5,1 / 3,3.5,7 / 4,4.5,3", z: "X1.a,X2.b,X3,X4 / g,10,20,30,40", y: "id,y / 1-a,0 / 2 b,1 / 3,1 / 4,0", warning: "make.names"},
	{name: "BAM paths", z: `gene,/d/s1.bam,C:\d\s2.sorted.bam,s3_Aligned.sortedByCoord.out.bam,s4/Aligned.out.bam / g,10,20,30,40`, warning: ".bam"},
	{name: "padding zeros", y: "id,y / s01,0 / s02,1 / s03,1 / s04,0", warning: "zeros"},
	{name: "barcodes", x: barcodesX, z: barcodesZ, y: barcodesY, warning: "cut to the patient"},
	{name: "a tumour is not its normal", x: barcodesX, z: strings.Replace(barcodesZ, "0004.01A", "0004.11A", 1), y: strings.ReplaceAll(strings.ReplaceAll(barcodesY, ",0", "-01,0"), ",1", "-01,1"),
		want: "a[1.5 2.5 3.5] b[2 1 7] | g[10 20 30] | [0 1 1]", warning: "TCGA-AA-0004-01"},
	{name: "a sample's ID before its patient's", x: "sample,TCGA-AA-0001-01,TCGA-AA-0001-11,TCGA-AA-0002-01 / a,1,2,3.5", z: "=x",
		y:    "_PATIENT,sample,y / TCGA-AA-0002,TCGA-AA-0002-01,1 / TCGA-AA-0001,TCGA-AA-0001-11,0 / TCGA-AA-0001,TCGA-AA-0001-01,1",
		want: "a[1 2 3.5] | a[1 2 3.5] | [1 0 1]", warning: "agree by construction"},
	{name: "barcodes that would merge", x: barcodesX, z: strings.Replace(barcodesZ, "0004.01A", "0003.11A", 1), y: barcodesY, fault: "would merge"},
	{name: "the error names the flag", x: barcodesX, z: tumoursAndNormal, y: barcodesY, fault: "--sample-type 01 "},
	{name: "a sample type settles it", x: barcodesX, z: tumoursAndNormal, y: barcodesY, o: Options{SampleTypes: []string{"01"}},
		warning: "of another sample type in z: TCGA.AA.0003.11A"},
	{name: "so does a vial", x: strings.ReplaceAll(barcodesX, "A-11D", ""), z: strings.NewReplacer("01B", "01A", "11A", "01B").Replace(tumoursAndNormal), y: barcodesY,
		o: Options{SampleTypes: []string{"01a"}}, warning: "TCGA.AA.0003.01B"},
	{name: "a sample type in rows", x: barcodesX, z: "id,g / TCGA-AA-0001-11,9 / TCGA-AA-0001-01,10 / TCGA-AA-0002-01,20 / TCGA-AA-0003-01,30 / TCGA-AA-0004-01,40",
		y: barcodesY, o: Options{SampleTypes: []string{"01"}}, warning: "TCGA-AA-0001-11"},
	{name: "a sample type that no sample has", x: barcodesX, z: barcodesZ, y: barcodesY, o: Options{SampleTypes: []string{"06"}}, fault: "no sample of --sample-type 06"},
	{name: "a sample type that is no code", o: Options{SampleTypes: []string{"tumour"}}, fault: "two digits"},
	{name: "a patient's tumour with its normal", x: barcodesX, z: strings.Replace(barcodesZ, "0004.01A", "0004.11A", 1), y: barcodesY, warning: "1 of type 11 in Z"},
	{name: "row numbers after a sort", x: ",tag,a,b / 3,s1,1.5,2 / 1,s2,2.5,1 / 4,s3,3.5,7 / 2,s4,4.5,3", z: "X,tag,g / 2,s1,10 / 4,s2,20 / 1,s3,30 / 3,s4,40",
		y: ",tag,y / 4,s1,0 / 3,s2,1 / 2,s3,1 / 1,s4,0"},
	{name: "the same beside numeric IDs", x: ",nr,a,b / 3,11,1.5,2 / 1,12,2.5,1 / 4,13,3.5,7 / 2,14,4.5,3", z: ",nr,g / 2,11,10 / 4,12,20 / 1,13,30 / 3,14,40",
		y: ",nr,y / 4,11,0 / 3,12,1 / 2,13,1 / 1,14,0"},
	{name: "the same before genes", x: ",gene,s1,s2,s3,s4 / 7,a,1.5,2.5,3.5,4.5 / 2,b,2,1,7,3"},
	{name: "the outcome in a view, in capitals", x: "id,a,Y,b / s1,1.5,0,2 / s2,2.5,1,1 / s3,3.5,1,7 / s4,4.5,0,3", warning: "left out Y"},
	{name: "an aligner's name in BAM paths", z: "gene,s1.hisat2.sorted.bam,s2_STAR.bam,s3/sorted.bam,s4.bam / g,10,20,30,40", warning: ".bam"},
	{name: "GEO's file names", x: strings.ReplaceAll(plainX, "s", "GSM"), z: "gene,GSM1_a.CEL.gz,GSM2_b,raw/GSM3.txt,GSM4-d / g,10,20,30,40",
		y: strings.ReplaceAll(plainY, "s", "GSM"), warning: "GSM1_a.CEL.gz"},
	{name: "a series without values", x: strings.Replace(geoX, "a\t1.5\t2.5\t3.5\t4.5 / b\t2\t1\t7\t3 / ", "", 1), fault: "supplementary"},
	{name: "PLINK through R", x: "FID IID PAT MAT SEX PHENOTYPE a b / 1 f s1 0 0 1 1 1.5 2 / 2 f s2 0 0 2 2 2.5 1 / 3 f s3 0 0 1 2 3.5 7 / 4 f s4 0 0 2 1 4.5 3"},
	{name: "PLINK with source IDs", x: "FID IID SID PAT MAT SEX PHENOTYPE a b / 0 s1 0 0 0 1 1 1.5 2 / 0 s2 0 0 0 2 2 2.5 1 / 0 s3 0 0 0 1 2 3.5 7 / 0 s4 0 0 0 2 1 4.5 3"},
	{name: "PLINK reordered", x: "a b PHENOTYPE SEX MAT PAT IID FID / 1.5 2 1 1 0 0 s1 f / 2.5 1 2 2 0 0 s2 f / 3.5 7 2 1 0 0 s3 f / 4.5 3 1 2 0 0 s4 f"},
	{name: "a count of rows above a footer", x: "No.,id,a,b / 1,s1,1.5,2 / 2,s2,2.5,1 / 3,s3,3.5,7 / 4,s4,4.5,3 / 5,s5,1,1 / ,Mean,3,3 / ,SD,1,2", warning: "s5, Mean, SD"},
	{name: "PLINK trimmed", x: "IID,PHENOTYPE,a,b / s1,1,1.5,2 / s2,2,2.5,1 / s3,2,3.5,7 / s4,1,4.5,3"},
	{name: "PLINK's phenotype file", y: "FID IID bmi / f s1 21.5 / f s2 -9 / f s3 25 / f s4 30",
		want: "a[1.5 3.5 4.5] b[2 7 3] | g[10 30 40] | [21.5 25 30]", warning: "with no bmi: s2"},
	{name: "a code for missing", y: "id,bmi / s1,21.5 / s2,-999 / s3,25 / s4,30",
		want: "a[1.5 2.5 3.5 4.5] b[2 1 7 3] | g[10 20 30 40] | [21.5 -999 25 30]", warning: "the value -999"},
	{name: "V3 is the third column", y: "s1,5,0,7 / s2,6,1,8 / s3,7,1,2 / s4,9,0,1", o: Options{Response: "V3"}, warning: "no header"},
	{name: "case that would merge", z: plainZ + " / S1,50", y: strings.ToUpper(plainY), fault: "s1 and S1"},
	{name: "a sample twice", y: plainY + " / s2,0", fault: "s2 twice, with y as 1 (line 3, column 2) and as 0 (line 6"},
	{name: "strangers", z: "id,g / t1,10 / t2,20 / t3,30 / t4,40", fault: "t1, t2"},
	{name: "samples on both edges", z: "id,s1,s2,s3,s4 / s1,1,2,3,4 / s2,5,6,7,8 / s3,1,1,1,2 / s4,2,2,2,1", fault: "--z-samples rows"},
	{name: "two columns that pair differently", y: "a_id,b_id,y / s1,s2,0 / s2,s1,1 / s3,s4,1 / s4,s3,0", fault: "--y-id"},
	{name: "the flag settles that", y: "a_id,b_id,y / s2,s1,0 / s1,s2,1 / s4,s3,1 / s3,s4,0", o: Options{Outcome: Source{ID: "b_id"}}},
	{name: "an ID flag that names nothing", o: Options{Outcome: Source{ID: "who"}}, fault: `no column or row "who"`},
	{name: "a sample only in Z", z: plainZ + " / s9,90", warning: "not in y: s9"},
	{name: "a row without an ID", z: plainZ + " / ,90", warning: "no ID, line 6"},
	{name: "totals in every file", x: plainX + " / Total,12,13", z: plainZ + " / Total,100", y: plainY + " / Total,2", warning: "totals"},

	{name: "no IDs", x: "a,b / 1.5,2 / 2.5,1 / 3.5,7 / 4.5,3", z: "g / 10 / 20 / 30 / 40", y: "y / 0 / 1 / 1 / 0", warning: "position"},
	{name: "R's row numbers are no IDs", z: `"","g" / "1",10 / "2",20 / "3",30 / "4",40`, warning: "position"},
	{name: "no header", y: "s4,0 / s3,1 / s2,1 / s1,0", warning: "no header"},
	{name: "no header over text", y: "s2,b / s1,a / s3,c / s4,a", o: Options{Positive: "b"}, want: "a[1.5 2.5 3.5 4.5] b[2 1 7 3] | g[10 20 30 40] | [0 1 0 0]", warning: "no header"},
	{name: "bare matrices", x: "1.5 2 / 2.5 1 / 3.5 7 / 4.5 3", z: "10 / 20 / 30 / 40", y: "0 / 1 / 1 / 0", want: "V1[1.5 2.5 3.5 4.5] V2[2 1 7 3] | V1[10 20 30 40] | [0 1 1 0]", warning: "position"},
	{name: "shape is no guide", z: "10.5,20,30,40 / 1,2,3,5", fault: "--z-samples columns"},
	{name: "the flag is", x: "1.5,2.5,3.5,4.5 / 2,1,7,3", o: onX(ViewSource{Source: Source{Orientation: SamplesInColumns}}),
		want: "V1[1.5 2.5 3.5 4.5] V2[2 1 7 3] | g[10 20 30 40] | [0 1 1 0]", warning: "position"},
	{name: "IDs that the user disowns", x: strings.ReplaceAll(plainX, "s", "t"), o: onX(ViewSource{Source: Source{ID: NoID}}), warning: "position"},
	{name: "positions that do not count up", y: "y / 0 / 1 / 1", fault: "3 rows"},
	{name: "positions in two orders", z: "id,g / s2,20 / s1,10 / s3,30 / s4,40", y: "y / 0 / 1 / 1 / 0", fault: "list their samples differently"},
	{name: "row numbers against shuffled IDs", x: ",a / 1,1.5 / 2,2.5 / 3,3.5", z: ",g / 1,1 / 2,2.5 / 3,2", y: "id,y / 3,1 / 1,0 / 2,1", fault: "--x-id 1"},

	{name: "one wide table", x: wideTable, z: "=x", y: "=x", o: picking("[ab]", "G")},
	{name: "a range over the outcome", x: wideTable, z: "=x", y: "=x", o: Options{Views: picking("a..b", "g*").Views, Response: "y"}},
	{name: "a flipped wide table", x: "v,s1,s2,s3,s4 / a,1.5,2.5,3.5,4.5 / b,2,1,7,3 / g,10,20,30,40 / y,no,yes,yes,no", z: "=x", y: "=x", o: picking("a,b", "g")},
	{name: "a pattern that matches nothing", o: picking("c*", "g"), fault: `"c*" in --x-columns`},
	{name: "the outcome in a view's own file", x: "id,a,y,b / s1,1.5,0,2 / s2,2.5,1,1 / s3,3.5,1,7 / s4,4.5,0,3", warning: "left out y"},
	{name: "a column of text", x: "id,a,site,b / s1,1.5,u,2 / s2,2.5,v,1 / s3,3.5,,7 / s4,4.5,u,3", warning: "of text: site"},
	{name: "a cell of text", x: strings.Replace(plainX, "3.5", "<LOD", 1), fault: `x, line 4, column 2 (a, sample s3): "<LOD"`},
	{name: "text in a sample that is dropped", x: plainX + " / s5,<LOD,1", warning: "s5"},
	{name: "blank and repeated names", z: "id,g,,g,g#2 / s1,1,1,1,1 / s2,2,2,2,2 / s3,1,1,1,1 / s4,1,1,1,1",
		want: "a[1.5 2.5 3.5 4.5] b[2 1 7 3] | g[1 2 1 1] unnamed#1[1 2 1 1] g#3[1 2 1 1] g#2[1 2 1 1] | [0 1 1 0]", warning: "unnamed#1, g#3"},
	{name: "read counters", warning: "__no_feature", z: "gene,s1,s2,s3,s4 / ,-,-,-,- / g,10,20,30,40 / __no_feature,5,6,7,8"},
	{name: "raw counts", z: "id,g / s1,0 / s2,2 / s3,900 / s4,4", want: "a[1.5 2.5 3.5 4.5] b[2 1 7 3] | g[0 2 900 4] | [0 1 1 0]", warning: "--z-transform"},
	{name: "log2", x: "id,a / s1,0 / s2,1 / s3,3 / s4,NA", o: onX(ViewSource{Transform: Log2}), want: "a[0 1 2 NaN] | g[10 20 30 40] | [0 1 1 0]", warning: "missing"},
	{name: "logcpm", x: "id,a,b / s1,1,999999 / s2,6,1999994 / s3,0,0 / s4,0,5", o: onX(ViewSource{Transform: LogCPM}),
		want: "a[1 2 0 0] b[19.93 19.93 0 19.93] | g[10 20 30 40] | [0 1 1 0]"},
	{name: "the log of a negative", x: strings.Replace(plainX, "3.5", "-3", 1), o: onX(ViewSource{Transform: Log2}), fault: "a is -3 for sample s3"},
}

func TestJoining(t *testing.T) {
	for _, c := range joins {
		c.run(t, values)
	}
}

// Whatever the order and the orientation of each table, a sample keeps its own values.
func TestNoOrderOrOrientationMispairsSamples(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	scramble := func(text string, shuffle bool) string {
		var rows [][]string
		for line := range strings.SplitSeq(text, " / ") {
			rows = append(rows, strings.Split(line, ","))
		}
		if body := rows[1:]; shuffle {
			random.Shuffle(len(body), func(i, j int) { body[i], body[j] = body[j], body[i] })
		}
		if random.IntN(2) == 0 {
			flipped := make([][]string, len(rows[0]))
			for _, row := range rows {
				for j, cell := range row {
					flipped[j] = append(flipped[j], cell)
				}
			}
			rows = flipped
		}
		separator := []string{",", ";", "\t", " "}[random.IntN(4)]
		var lines []string
		for _, row := range rows {
			lines = append(lines, strings.Join(row, separator))
		}
		return strings.Join(lines, " / ")
	}
	for range 60 {
		scenario{x: scramble(plainX, false), z: scramble(plainZ, true), y: scramble(plainY, true)}.run(t, values)
	}
}

func TestJoinCanBeTriedAgainWithAResponse(t *testing.T) {
	o := withFiles(t, Options{}, plainX, plainZ, "id,age,kind,site / s1,30,u,A / s2,41,v,A / s3,52,w,A / s4,,v,A")
	files, err := Read(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	_, err = files.Join(t.Context(), o)
	choice, ok := errors.AsType[*ResponseError](err)
	if !ok || len(choice.Candidates) != 2 || choice.Candidates[0].Description != "numbers from 30 to 52; 1 missing" ||
		!slices.Equal(choice.Candidates[1].Classes, []string{"u", "v", "w"}) {
		t.Fatalf("got %v", err)
	}
	o.Response, o.Positive = "KIND", "v"
	s, err := files.Join(t.Context(), o)
	if err != nil || !slices.Equal(s.Data.Outcome.Y, []float64{0, 1, 0, 1}) || s.Recipe.Inputs[1] != (Input{"z", 29, "crc32:e0d6be1a"}) {
		t.Fatalf("got %+v, %v", s, err)
	}
	if _, err := files.Join(t.Context(), o); err == nil {
		t.Error("spent files were joined again")
	}
}

func TestALoneColumnOfManyClassesOffersThem(t *testing.T) {
	_, err := Load(t.Context(), withFiles(t, Options{}, plainX, plainZ, "id,kind / s1,u / s2,v / s3,w / s4,v"))
	choice, ok := errors.AsType[*ResponseError](err)
	if !ok || len(choice.Candidates) != 1 || !slices.Equal(choice.Candidates[0].Classes, []string{"u", "v", "w"}) || !strings.Contains(err.Error(), "--positive") {
		t.Fatalf("got %v", err)
	}
}

func TestAMeasurementWithUnitsIsNotTakenForClasses(t *testing.T) {
	wide := "a,g,y / 1,2,1mg / 2,1,2mg / 3,5,3mg / 4,1,4mg / 5,7,5mg / 6,1,6mg / 7,2,7mg"
	scenario{x: wide, z: "=x", y: "=x", o: Options{Views: picking("a", "g").Views, Response: "y"}, fault: `"1mg" is not a number`}.run(t, values)
}

func TestAFeatureThatCopiesTheOutcomeIsNamed(t *testing.T) {
	wide := "id,a,group,g,y"
	for i := range 30 {
		wide += fmt.Sprintf(" / s%d,%d.5,%d,%d.5,%d", i, i%7, 1+i%2, i%5, i%2)
	}
	scenario{x: wide, z: "=x", y: "=x", o: picking("a,group", "g"), want: "y", warning: "group has the same values"}.run(t, func(s *Study) string { return s.Response })
}

func TestArgsKeepTheSampleTypes(t *testing.T) {
	if args := strings.Join(Options{SampleTypes: []string{"01", "03"}}.Args(), " "); !strings.HasSuffix(args, "--sample-type 01,03") {
		t.Errorf("got %q", args)
	}
}

func FuzzLoad(f *testing.F) {
	for _, c := range joins {
		f.Add(cmp.Or(c.x, plainX), cmp.Or(c.z, plainZ), cmp.Or(c.y, plainY), c.o.Response, false)
		f.Add(cmp.Or(c.x, plainX), cmp.Or(c.z, plainZ), cmp.Or(c.y, plainY), c.o.Response, true)
	}
	f.Fuzz(func(t *testing.T, x, z, y, response string, keep bool) {
		for _, text := range []string{x, z, y} {
			if strings.HasPrefix(text, "=") && text != "=x" {
				t.Skip("it would name some other file")
			}
		}
		o := withFiles(t, Options{Response: response, KeepIncomplete: keep}, x, z, y)
		s, err := Load(t.Context(), o)
		if err != nil {
			s = &Study{Views: [2]View{{Features: []string{"a"}}, {Features: []string{"g"}}}}
		} else if err := s.Data.Check(); err != nil || len(s.Sections()) == 0 {
			t.Fatalf("a study that cannot be fitted: %v", err)
		}
		features := [2][]string{s.Views[0].Features, s.Views[1].Features}
		c, err := LoadCohort(t.Context(), CohortOptions{Views: [2]Source{o.Views[0].Source, o.Views[1].Source}, Outcome: o.Outcome, Recipe: s.Recipe, Features: features})
		if err == nil && c.Views[0].Rows() != len(c.Samples) {
			t.Fatalf("%d rows for %d samples", c.Views[0].Rows(), len(c.Samples))
		}
	})
}
