package table

import (
	"bytes"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
)

const plainTable = "id|a|b / s1|1.5|2 / s2|-3|0.25"

// texts pairs files with their tables, as render writes them.
var texts = []struct{ name, text, want string }{
	{"commas", "id,a,b\ns1,1.5,2\ns2,-3,0.25\n", plainTable},
	{"tabs, no last line end", "id\ta\tb\ns1\t1.5\t2\ns2\t-3\t.25", plainTable},
	{"bars", "id|a|b\ns1|1.5|2\ns2|-3|2.5e-1\n", plainTable},
	{"aligned by spaces", "  id   a  b \n  s1  1.5\t2\n  s2   -3 0.25  \n", plainTable},
	{"semicolons and decimal commas", "id;a;b\ns1;1,5;2\ns2;-3;0,25\n", plainTable},
	{"a last column of decimal commas", "id\tgene\tplate\tvalue\n" + strings.Repeat("s1\ta\tp\t1,5\n", 9), "id|gene|plate|value" + strings.Repeat(" / s1|a|p|1.5", 9)},
	{"spaces and decimal commas", "id a b\ns1 1,5 2\ns2 -3 0,25\n", plainTable},
	{"quoted decimal commas", "id,a,b\ns1,\"1,5\",2\ns2,-3,\"0,25\"\n", plainTable},
	{"mixed line ends", "id,a,b\rs1,1.5,2\r\n\r\ns2,-3,0.25\n\x1a", plainTable},
	{"all quoted and padded", "\"id\", \"a\", \"b\"\n\"s1\", \"1.5\" , 2\n s2 ,\"-3\", +0.25\n", plainTable},
	{"byte-order mark", "\ufeffid,a,b\ns1,1.5,2\ns2,−3,０.25\n", plainTable},
	{"Excel's sep line", "sep=;\nid;a;b\ns1;1.5;2\ns2;-3;0.25\n", plainTable},
	{"title and comments", "# by me, today\nMy table\n\nid,a,b\ns1,1.5,2\n# a note\n,,\ns2,-3,0.25\nSource: the lab book\n", plainTable},
	{"padded notes", "Study:,mice,\nDate,2020,\n,,\nid,a,b\ns1,1.5,2\ns2,-3,0.25\n", plainTable},
	{"group names above", "info,values,values\nid,a,b\ns1,1.5,2\ns2,-3,0.25\n", plainTable},
	{"header as a comment", "# from numpy\n# id,a,b\ns1,1.5,2\ns2,-3,0.25\n", plainTable},
	{"rows end with a separator", "id,a,b\ns1,1.5,2,\ns2,-3,0.25,\n", plainTable},
	{"header ends with a separator", "id,a,b,\ns1,1.5,2\ns2,-3,0.25\n", plainTable},
	{"many comments", strings.Repeat("# a long, long comment\n", 9000) + "id,a,b\ns1,1.5,2\ns2,-3,0.25\n", plainTable},
	{"title over two columns", "Outcomes\nsample,status\ns1,a\ns2,b\n", "sample|status / s1|a / s2|b"},
	{"header one short", "a b\ns1 1.5 2\ns2 -3 0.25\n", "|a|b / s1|1.5|2 / s2|-3|0.25"},
	{"header one short, one column", "\"y\"\n\"s1\" \"a b\"\n\"s2\" \"c\"\n", "|y / s1|a b / s2|c"},
	{"header one short, of numbers", "11\t12\n\"7\"\t1.5\t2\n\"9\"\t-3\t0.25\n", "|11|12 / 7|1.5|2 / 9|-3|0.25"},
	{"gene numbers above fractions", "7157,672,1956,25\n0.5,1.5,2,0.1\n", "7157|672|1956|25 / 0.5|1.5|2|0.1"},
	{"spaces in every line", "sample,tumour stage\ns1,stage 1\ns2,stage 2\n", "sample|tumour stage / s1|stage 1 / s2|stage 2"},
	{"no-break spaces", "id\u00a0a\u00a0b\ns1 1.5 2\ns2 -3\u00a00.25\ns3 0 0\n", plainTable + " / s3|0|0"},
	{"title over one column", "A title\n\ny\n1\n2\n", "y / 1 / 2"},
	{"hash before the header", "#OTU ID\ts1\ts2\notu1\t1\t2\notu2\t3\t4\n", "OTU ID|s1|s2 / otu1|1|2 / otu2|3|4"},
	{"hash before a name", "id,a\n#1,2\n#2,3\n#N/A,4\n", "id|a / #1|2 / #2|3 / #N/A|4"},
	{"no header", "1.5,2\n-3,0.25\n", "no header: 1.5|2 / -3|0.25"},
	{"no header, one column", "a\nb\na\n", "no header: a / b / a"},
	{"column numbers", "0,1,2,3,4\n5,4,3,2,1\n", "0|1|2|3|4 / 5|4|3|2|1"},
	{"one column of decimal commas", "bmi\n3,44\n2,8\n", "bmi / 3.44 / 2.8"},
	{"one column with spaces", "stage\nstage I\nstage II\nstage I\nstage II\n", "stage / stage I / stage II / stage I / stage II"},
	{"spaces and semicolons in fields", "id,note\ns1,a b;c\ns2,d e;f\n", "id|note / s1|a b;c / s2|d e;f"},
	{"quotes", "id,note\ns1,\"a,\"\"b\"\"\nc\"\ns2,5\" long\ns3,\"open\ns4,\"x\\\"y\"\n", `id|note / s1|a,"b" c / s2|5" long / s3|"open / s4|x"y`},
	{"missing values", "id,a,b,c,d\ns1,NA,,n/a,[Not Available]\ns2,NaN,null,.,#N/A\ns3,1,2,3,4\n", "id|a|b|c|d / s1|||| / s2|||| / s3|1|2|3|4"},
	{"thousands", "id\ta\tb\ns1\t1,234.5\t2,000\n", "id|a|b / s1|1234.5|2000"},
	{"thousands or decimals", "id\ta\tb\ns1\t1,234\t2\n", "id|a|b / s1|1,234!|2"},
	{"thousands or decimals, with semicolons", "id;a;b\ns1;1.234;2\n", "id|a|b / s1|1.234!|2"},
	{"two decimal marks", "id;a;b;c\ns1;0,5;0,25;0.5\n", "id|a|b|c / s1|0.5|0.25|0.5!"},
	{"too large", "id,a\ns1,1e+200\n", "id|a / s1|1e+200!"},
	{"Windows-1252 and controls", "id,\xb5g\x1b]0;x\x07\ns1,1\n", "id|µg\ufffd]0;x\ufffd / s1|1"},
	{"a short row", "id,a,b\ns1,1,2\ns2,1\ns3,1,2\n", "error: line 3 has 2 fields"},
	{"a long row after a quoted line end", "id,a,b\n\"s\n1\",1,2\ns2,1,2,3\ns3,1,2\n", "error: line 4 has 4 fields"},
	{"a header two short", "a,b,c\ns1,1,2,3,4\ns2,1,2,3,4\n", "error: line 1 has 3 fields"},
	{"a header too long", "id,a,b,c\ns1,1,2\ns2,1,2\n", "error: fields"},
	{"empty", " \n\n", "error: empty"},
	{"a web page", "<!DOCTYPE html><html>", "error: web page"},
	{"old Excel", "\xd0\xcf\x11\xe0\xa1\xb1", "error: .xlsx"},
	{"cBioPortal clinical", "#Patient\tStatus\n#STRING\tSTRING\n#1\t1\nPATIENT_ID\tOS_STATUS\np1\t0:LIVING\n", "PATIENT_ID|OS_STATUS / p1|0:LIVING"},
	{"PLINK", "FID IID PAT MAT SEX PHENOTYPE rs1_A\nf a 0 0 0 -9 2\nf b 0 0 1 0 NA\nf c 0 0 2 2 0\n",
		"FID|IID|PAT|MAT|SEX|PHENOTYPE|rs1_A / f|a|0|0|||2 / f|b|0|0|1|| / f|c|0|0|2|2|0"},
	{"GCT 1.2", "#1.2\t\t\n1\t2\t\t\nName\tDescription\ts1\ts2\ng\tx y\t1\t2\n", "Name|Description|s1|s2 / g|x y|1|2"},
	{"GCT 1.3", "#1.3\n1\t2\t0\t1\nid\ts1\ts2\ndose\t-666\t5\ng\t1\t2\n", "id|s1|s2 / dose||5 / g|1|2"},
	{"GCT cut off", "#1.2\n2\t2\nName\tDescription\ts1\ts2\ng\tx\t1\t2\n", "error: promises 2 features"},
	{"GEO with shifted tags", series + "\"p\"\t1\tnull\n!series_matrix_table_end\n", "ID_REF|G1|G2 / title|a|b / age|40| / state|ill: very|well / p|1|"},
	{"GCT reversed", "#1.2\n1\t2\ns2\ts1\tDescription\tName\n2\t1\t5\t7157\n", `error: column 3, "Description"`},
	{"GCT with text for a sample", "#1.3\n2\t2\t0\t0\ns2\ts1\tgene\n2\t1\tg\n4\t3\th\n", `error: column 3, "gene"`},
	{"GEO without tags", characteristics("\tmale", "ill\twell"), "ID_REF|G1|G2 / characteristics||male / characteristics#2|ill|well"},
	{"GEO with packed tags", characteristics("age: 4, Sex: m\tage: 5; sex: f", "er=1;pr=0\ter=0;pr=1"), "ID_REF|G1|G2 / age|4|5 / Sex|m|f / er|1|0 / pr|0|1"},
	{"GEO with a key in its tag", characteristics("os (0: alive, 1=dead): 1\tos (0: alive, 1=dead): 0", "age>=60\tage<60"),
		"ID_REF|G1|G2 / os (0: alive, 1=dead)|1|0 / characteristics#2|age>=60|age<60"},
	{"GEO with colons in brackets", characteristics("os [0: alive, 1: dead]: 1, age: 4\tos [0: alive, 1: dead]: 0, age: 5", "ratio(a:b):2\tratio(a:b):3", "t{h:m}=4\tt{h:m}=5", "ill (grade: 2)\twell"),
		"ID_REF|G1|G2 / os [0: alive, 1: dead]|1|0 / age|4|5 / ratio(a:b)|2|3 / t{h:m}|4|5 / characteristics#4|ill (grade: 2)|well"},
	{"GEO with an open bracket", characteristics("size (cm: 1\tsize (cm: 2"), "ID_REF|G1|G2 / size (cm|1|2"},
	{"PLINK 2 phenotypes", "#IID\tq\tsite\na\t-9\tNONE\nb\t-9.0\tx\nc\t0\ty\n", "IID|q|site / a|| / b||x / c|0|y"},
	{"PLINK .psam", "#FID\tIID\tSEX\tPHENO1\nf\ta\t0\t-9\nf\tb\t2\t1\n", "FID|IID|SEX|PHENO1 / f|a|| / f|b|2|1"},
	{"PLINK covariates with their own sex", "FID IID SEX\nf a 0\nf b 1\n", "FID|IID|SEX / f|a|0 / f|b|1"},
	{"PLINK 1 phenotypes", "a a 1.5\nb b -9\nc c 2\n", "FID|IID|V3 / a|a|1.5 / b|b| / c|c|2"},
	{"PLINK .fam", "f a 0 0 1 2\nf b 0 0 0 0\nf c a b 2 -9\n", "FID|IID|PAT|MAT|SEX|PHENOTYPE / f|a|0|0|1|2 / f|b|0|0|| / f|c|a|b|2|"},
	{"PLINK .traw", "CHR\tSNP\t(C)M\tPOS\tCOUNTED\tALT\tf_a\tb_1_b_1\n1\trs1\t0\t5\tA\tG\t2\tNA\n",
		"CHR|SNP|(C)M|POS|COUNTED|ALT|f_a|b_1_b_1 / IID|IID|||||a|b_1 / IID|IID|||||a|1_b_1 / IID|IID|||||a|1 / 1|rs1|0|5|A|G|2|"},
	{"Metabolon's block", ",,SAMPLE_NAME,s1,s2,s3\n,,BOX,1,1,2\nORDER,BIOCHEMICAL,Group HMDB,a,b,a\n7,m1,H1,1.5,2,3\n9,m2,,4,5,6\n",
		"ORDER|BIOCHEMICAL|Group HMDB|s1|s2|s3 / SAMPLE_NAME|SAMPLE_NAME|SAMPLE_NAME|s1|s2|s3 / BOX|BOX|BOX|1|1|2 / Group|Group|Group|a|b|a / 7|m1|H1|1.5|2|3 / 9|m2||4|5|6"},
	{"MS-DIAL's block", ",Class,a,b\n,Injection order,2,1\nMetabolite name,m/z,s1,s2\nm1,100.5,1,2\n",
		"Metabolite name|m/z|s1|s2 / Class|Class|a|b / Injection order|Injection order|2|1 / m1|100.5|1|2"},
	{"numbers above the header", ",4,5,4\ngene,s1,s2,s3\ng,1,2,3\nh,4,5,6\n", "gene|s1|s2|s3 / g|1|2|3 / h|4|5|6"},
	{"an empty corner above text", ",sex,a,b\ns1,F,NA,NA\ns2,M,1,2\ns3,F,3,4\n", "|sex|a|b / s1|F|| / s2|M|1|2 / s3|F|3|4"},
	{"a first row without a name", ",a,b\n,1,2\ns2,3,4\ns3,5,6\n", "|a|b / |1|2 / s2|3|4 / s3|5|6"},
	{"GEO cut off", series + "\"p\"\t1\t2\n", "error: cut off"},
}

// characteristics is a series of two samples, with no values.
func characteristics(lines ...string) (text string) {
	for _, line := range lines {
		text += "!Sample_characteristics_ch1\t" + line + "\n"
	}
	return text + seriesBegin + "\nID_REF\tG1\tG2\n" + seriesEnd
}

const series = `!Series_title	"One, two"
!Series_summary	"It's 5" long"

!Sample_title	"a"	"b"
!Sample_geo_accession	"G1"	"G2"
!Sample_characteristics_ch1	"age: 40"	"state: well"
!Sample_characteristics_ch1	"state: ill: very"	""
!series_matrix_table_begin
"ID_REF"	"G1"	"G2"
`

func TestText(t *testing.T) {
	for _, c := range texts {
		t.Run(c.name, func(t *testing.T) { requireTable(t, []byte(c.text), Options{}, "", c.want) })
	}
}

func TestDecimalOptionSettlesDoubt(t *testing.T) {
	text := []byte("id\ta\ns1\t1,234\n")
	requireTable(t, text, Options{Decimal: '.'}, "", "id|a / s1|1234")
	requireTable(t, text, Options{Decimal: ','}, "", "id|a / s1|1.234")
}

// largeText has cell (i, j) equal to i + j/8, and a quoted line end in each ID.
func largeText(rows, cols int) []byte {
	text := []byte("id")
	for j := 1; j <= cols; j++ {
		text = fmt.Appendf(text, ",f%d", j)
	}
	for i := 1; i <= rows; i++ {
		text = fmt.Appendf(text, "\r\n\"s\n%d\"", i)
		for j := 1; j <= cols; j++ {
			text = append(append(text, ','), formatNumber(float64(i)+float64(j)/8)...)
		}
	}
	return text
}

func TestLargeTablesComeOutWholeInEitherDirection(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads many megabytes")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	// The first has several bands once it is cut into panels.
	for _, size := range [][2]int{{70_000, 9}, {2500, 300}, {7, 70_000}} {
		text := largeText(size[0], size[1])
		for _, along := range []Axis{Rows, Columns} {
			for _, choice := range []string{"in order", "reversed", "reversed, with a repeat", "half"} {
				got, err := readBytes(t, text, Options{}, "")
				if err != nil {
					t.Fatal(err)
				}
				if id, place := got.Text(Cell{size[0], 0}), got.Place(Cell{size[0], 0}); id != fmt.Sprint("s ", size[0]) || place != fmt.Sprintf("line %d, column 1", 2*size[0]) {
					t.Errorf("the last ID is %q, at %s", id, place)
				}
				var samples, features []int
				for k := 1; k <= size[along]; k++ {
					samples = append(samples, k)
				}
				for k := 1; k <= size[along.Other()]; k++ {
					features = append(features, k)
				}
				switch choice {
				case "reversed, with a repeat":
					features = append(features, 1)
					fallthrough
				case "reversed":
					slices.Reverse(samples)
				case "half":
					samples = samples[len(samples)/2:]
				}
				requireOwnColumns(t, got, along, samples, features)
			}
		}
	}
}

// requireOwnColumns takes features of largeText, and fails unless each is right and shares its memory with no other.
func requireOwnColumns(t *testing.T, from *Table, along Axis, samples, features []int) {
	columns, faults, err := from.Take(t.Context(), along, samples, features)
	if err != nil || len(faults) > 0 {
		t.Fatal(err, faults)
	}
	for k, column := range columns {
		if len(column) != len(samples) {
			t.Fatalf("feature %d has %d of %d values", k, len(column), len(samples))
		}
		for i, value := range column {
			if cell := along.At(samples[i], features[k]); value != float64(cell[Rows])+float64(cell[Columns])/8 {
				t.Fatalf("%d samples along %vs: cell %v is %v", len(samples), along, cell, value)
			}
		}
		clear(column[:cap(column)])
	}
}

func TestTheFirstFaultOfALargeFileIsReported(t *testing.T) {
	text := bytes.ReplaceAll(largeText(40_000, 9), []byte("9000.5,"), nil)
	requireTable(t, text, Options{}, "", "error: line 18000 has 9 fields")
}

func TestChunksEndAnywhere(t *testing.T) {
	const text = "a,\"b\r\n\"\"c\"\"\"\r\n\r\nd\"e,\"f\" \rg"
	for size := 1; size < len(text)+2; size++ {
		reader := recordReader{from: iotest.OneByteReader(strings.NewReader(text)), dialect: ','}
		var c chunk
		var got []string
		for {
			if err := reader.next(&c, size); err != nil {
				t.Fatal(err)
			} else if len(c.records) == 0 {
				break
			}
			for _, r := range c.records {
				got = append(got, fmt.Sprintf("%d:%s", r.line, c.bytes(r)))
			}
		}
		if want := "1:a,\"b\r\n\"\"c\"\"\"/3:/4:d\"e,\"f\" /5:g"; strings.Join(got, "/") != want {
			t.Errorf("chunks of %d gave %q", size, got)
		}
	}
}

// requireSound fails if a table has unsafe text, or cannot be turned into finite numbers.
func requireSound(t *testing.T, got *Table) {
	if strings.ContainsFunc(render(got)+got.Format, unicode.IsControl) {
		t.Fatalf("a control character in %q", render(got))
	}
	var all [2][]int
	for a := range all {
		for k := range got.Len(Axis(a)) {
			all[a] = append(all[a], k)
		}
	}
	columns, _, err := got.Take(t.Context(), Rows, all[Rows], all[Columns])
	if err != nil {
		t.Fatal(err)
	}
	for _, column := range columns {
		for _, value := range column {
			if math.Abs(value) > 1e100 {
				t.Fatalf("%v came through", value)
			}
		}
	}
}

func FuzzText(f *testing.F) {
	for _, c := range texts {
		if len(c.text) < 1000 {
			f.Add([]byte(c.text))
		}
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if got, err := readBytes(t, content, Options{}, ""); err == nil {
			requireSound(t, got)
		}
	})
}
