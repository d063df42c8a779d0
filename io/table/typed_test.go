package table

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func binaryFile(name string) []byte { return must(os.ReadFile(filepath.Join("testdata/binary", name))) }

func TestStatisticalPackages(t *testing.T) {
	long := strings.Repeat("a", 254) + "bcd" + strings.Repeat("e", 2000)
	const arms, sas = "3:[{1 placebo} {2 drug}]", "id|dose|day|arm / 007|-1.5|2020-02-29|2 / s2|||1 / sé|10000000000|1959-12-31|2"
	for _, c := range []struct{ files, want, labels string }{
		{"plain.sav bytecode.sav zlib.zsav", "id|dose|day|arm|a_long_name|site|note|seen / 007|-1.5|2020-02-29|2||a|" + long[:600] +
			"|2020-02-29 13:05:07 / s2|||1|0||| / sé|10000000000|1959-12-31|||b|x|", arms + " 5:[{a north} {b south}]"},
		{"stata6.dta", "count|arm|id / 1|2|s2 / |1|s1", "1:[{1 a} {2 b}]"},
		{"stata8.dta stata12.dta", "id|dose|day|arm|count / 007|-1.5|2020-02-29|2|-3 / s2|||1| / sé|10000000000|1959-12-31||100000", arms},
		{"stata13.dta stata14.dta stata15.dta", "id|dose|day|arm|count|note / 007|-1.5|2020-02-29|2|-3|" + long + " / s2|||1|| / sé|10000000000|1959-12-31||100000|x", arms},
		{"plain.sas7bdat version5.xpt", sas, ""},
		{"version8.xpt", strings.Replace(sas, "dose", "a_long_name", 1), ""},
		{"runs32.sas7bdat runs64.sas7bdat", "id|dose / s11111111111111111111111|0.1 / s2|0", ""},
	} {
		for name := range strings.FieldsSeq(c.files) {
			t.Run(name, func(t *testing.T) {
				requireTable(t, compressors["gzip"].apply(binaryFile(name)), Options{Decimal: ','}, "", c.want)
				if got := must(readBytes(t, binaryFile(name), Options{}, "")); fmt.Sprint(got.ValueLabels) != "map["+c.labels+"]" || got.Warnings != nil {
					t.Errorf("got the labels %v and the warnings %q", got.ValueLabels, got.Warnings)
				}
			})
		}
	}
}

func TestSASLabelsComeFromACatalog(t *testing.T) {
	const path = "testdata/beside/trial.sas7bdat"
	got := must(NewReader(Options{}).Read(t.Context(), path, "")).Tables[0]
	if fmt.Sprint(got.ValueLabels) != "map[3:[{1 placebo} {2 drug}]]" || got.Warnings != nil {
		t.Errorf("got the labels %v and the warnings %q", got.ValueLabels, got.Warnings)
	}
	if alone := must(readBytes(t, must(os.ReadFile(path)), Options{}, "")); len(alone.Warnings) != 1 || !strings.Contains(alone.Warnings[0], "labels of arm") {
		t.Errorf("without the catalog, the warnings are %q", alone.Warnings)
	}
}

func TestATransportFileMayHoldSeveralDataSets(t *testing.T) {
	one := binaryFile("version5.xpt")
	second := bytes.ReplaceAll(bytes.Replace(one[240:], []byte("trial"), []byte("other"), 1), []byte("dose"), []byte("mass"))
	both := slices.Concat(one, second)
	requireTable(t, both, Options{}, "", "error: FILE:NAME; it has trial, other")
	requireTable(t, both, Options{}, "OTHER", strings.Replace(render(must(readBytes(t, one, Options{}, ""))), "dose", "mass", 1))
}

// parquetFile has a row group for each row, and pandas's index as its last column.
func parquetFile() []byte {
	type row struct {
		Dose   *float64           `parquet:"dose,optional,snappy"`
		Count  uint32             `parquet:"count,zstd"`
		Ill    bool               `parquet:"ill"`
		Day    int32              `parquet:"day,date"`
		Seen   int64              `parquet:"seen,timestamp(microsecond)"`
		Price  int64              `parquet:"price,decimal(2:10)"`
		Blood  struct{ HDL int8 } `parquet:"blood"`
		Visits []int32            `parquet:"visits,list"`
		ID     string             `parquet:"__index_level_0__,dict"`
	}
	var out bytes.Buffer
	must(0, parquet.Write(&out, []row{{new(-1.5), 1 << 31, true, 18321, 61e6, -1234, struct{ HDL int8 }{-3}, []int32{1, 2}, "007"}, {ID: "s2"}}, parquet.MaxRowsPerRowGroup(1)))
	return out.Bytes()
}

func TestParquet(t *testing.T) {
	content := parquetFile()
	requireTable(t, content, Options{}, "",
		"|dose|count|ill|day|seen|price|blood.HDL / 007|-1.5|2147483648|1|2020-02-29|1970-01-01 00:01:01|-12.34|-3 / s2||0|0|1970-01-01|1970-01-01 00:00:00|0|0")
	if got := must(readBytes(t, content, Options{}, "")).Warnings; !slices.Equal(got, []string{"left out 1 column of lists: visits"}) {
		t.Errorf("the warnings are %q", got)
	}
	requireNoPartPasses(t, content, "")
	requireTable(t, []byte("PAR1,b\n1,2\n"), Options{}, "", "PAR1|b / 1|2")
}

func TestTypedFilesKeepToTheLimitOnMemory(t *testing.T) {
	for _, content := range [][]byte{binaryFile("zlib.zsav"), binaryFile("stata14.dta"), binaryFile("plain.sas7bdat"), binaryFile("version5.xpt"), parquetFile()} {
		requireTable(t, content, Options{Memory: int64(max(len(content), 4096)) + 100}, "", "error: memory")
	}
}

func fuzzFiles(f *testing.F, patterns ...string) {
	for _, pattern := range patterns {
		for _, path := range must(filepath.Glob("testdata/binary/" + pattern)) {
			f.Add(must(os.ReadFile(path)))
		}
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if got, err := readBytes(t, content, Options{}, ""); err == nil {
			requireSound(t, got)
		}
	})
}

func FuzzSPSS(f *testing.F)  { fuzzFiles(f, "*sav") }
func FuzzStata(f *testing.F) { fuzzFiles(f, "*.dta") }
func FuzzSAS(f *testing.F)   { fuzzFiles(f, "*.sas7bdat", "*.xpt") }

func FuzzParquet(f *testing.F) {
	f.Add(parquetFile())
	f.Add(withKeyAlone())
	f.Add(withRange(`"name": "id", "start": 1, "stop": 3, "step": 1`))
	fuzzFiles(f)
}
