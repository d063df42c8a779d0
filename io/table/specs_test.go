package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/xuri/excelize/v2"

	"github.com/gpna/gpna/io/table/internal/frame"
)

// parquetOf has a column v of the values, and a footer that edit has changed.
func parquetOf[T any](values []T, edit func(*format.FileMetaData)) []byte {
	type row struct {
		V T `parquet:"v"`
	}
	var rows []row
	for _, v := range values {
		rows = append(rows, row{v})
	}
	var out bytes.Buffer
	must(0, parquet.Write(&out, rows))
	content := out.Bytes()
	footer := must(parquet.OpenFile(bytes.NewReader(content), int64(len(content)))).Metadata()
	edit(footer)
	stored := must(thrift.Marshal(&thrift.CompactProtocol{}, footer))
	start := len(content) - 8 - int(binary.LittleEndian.Uint32(content[len(content)-8:]))
	return slices.Concat(content[:start], stored, binary.LittleEndian.AppendUint32(nil, uint32(len(stored))), []byte("PAR1"))
}

func withNote(key, value string) func(*format.FileMetaData) {
	return func(f *format.FileMetaData) { f.KeyValueMetadata = []format.KeyValue{{Key: key, Value: value}} }
}

func withRange(description string) []byte {
	return parquetOf([]float64{0.5, 1.5}, withNote("pandas", `{"index_columns": [{"kind": "range", `+description+`}]}`))
}

// withKeyAlone has a footer with a key and no value.
func withKeyAlone() []byte {
	// The value's field is as long as the two bytes that the key gains.
	return bytes.Replace(parquetOf([]float64{0.5}, withNote("key", "")), []byte("\x03key\x18\x00"), []byte("\x05keyed"), 1)
}

func TestParquetFollowsItsSpecification(t *testing.T) {
	halves := parquetOf([][2]byte{{0x00, 0x3e}, {0x00, 0xc0}, {0x00, 0x7e}}, func(f *format.FileMetaData) { f.Schema[1].LogicalType.Value = &format.Float16Type{} })
	requireTable(t, halves, Options{}, "", "v / 1.5 / -2 / ")
	requireTable(t, withKeyAlone(), Options{}, "", "v / 0.5")
	requireTable(t, withRange(`"name": "id", "start": 0, "stop": 2, "step": 1`), Options{}, "", "id|v / 0|0.5 / 1|1.5")
	requireTable(t, withRange(`"name": null, "start": 9, "stop": 4, "step": -3`), Options{}, "", "|v / 9|0.5 / 6|1.5")
	requireTable(t, withRange(`"name": null, "start": 0, "stop": 2, "step": 1`), Options{}, "", "v / 0.5 / 1.5")
	if got := must(readBytes(t, withRange(`"name": "id", "start": 1, "stop": 9, "step": 1`), Options{}, "")); got.Len(Columns) != 1 || len(got.Warnings) != 1 {
		t.Errorf("an index of another length gives %s, and the warnings %q", render(got), got.Warnings)
	}
}

func TestAFolderOfParquetPartsIsOneTable(t *testing.T) {
	root := t.TempDir()
	write := func(path string, content []byte) {
		must(0, os.MkdirAll(filepath.Dir(filepath.Join(root, path)), 0o700))
		must(0, os.WriteFile(filepath.Join(root, path), content, 0o600))
	}
	read := func() (*File, error) { return NewReader(Options{}).Read(t.Context(), root, "") }
	for k, path := range []string{"site=a%2Fb/part.2.parquet", "site=a%2Fb/part.10.parquet", "site=c/part.0.parquet"} {
		write(path, parquetOf([]int{k}, withNote("", "")))
	}
	write("_SUCCESS", nil)
	write("site=c/.part.0.parquet.crc", []byte("crc"))
	if got := render(must(read()).Tables[0]); got != "v|site / 0|a/b / 1|a/b / 2|c" {
		t.Errorf("got %q", got)
	}
	write("site=c/other.parquet", parquetFile())
	if _, err := read(); err == nil || !strings.Contains(err.Error(), "different columns") {
		t.Errorf("unlike parts give the error %v", err)
	}
}

func TestSoundFilesAreUnsupportedAndNotDamaged(t *testing.T) {
	for what, content := range map[string][]byte{
		"legacy LZ4":        parquetOf([]int{1}, func(f *format.FileMetaData) { f.RowGroups[0].Columns[0].MetaData.Codec = format.Lz4 }),
		"encrypted Parquet": []byte("PARE\x40\x00\x00\x00 PARE"),
		"format 105":        append([]byte{105}, binaryFile("stata6.dta")[1:]...),
		"format 122":        bytes.Replace(binaryFile("stata14.dta"), []byte("<release>118"), []byte("<release>122"), 1),
		"encrypted SPSS":    []byte("\x1c\x00\x00\x00\x00\x00\x00\x00ENCRYPTEDSAV\x15\x00\x00\x00"),
	} {
		if _, err := readBytes(t, content, Options{}, ""); err == nil || !strings.Contains(err.Error(), what) || !strings.Contains(err.Error(), "unsupported") || strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got the error %v", what, err)
		}
	}
}

func TestCodePages(t *testing.T) {
	for name, want := range map[string]string{"CP850": "\x9b=ø", "cp858": "\xd5=€", "windows-949": "\xb0\xa1=가", frame.CodePage(10000): "\x8a=ä", frame.CodePage(20866): "\xc1=а", frame.CodePage(28604): "\xa1=Ḃ"} {
		if stored, text, _ := strings.Cut(want, "="); frame.NewDecoder(name)([]byte(stored)) != text {
			t.Errorf("%s gives %q for %s", name, frame.NewDecoder(name)([]byte(stored)), text)
		}
	}
	const encodingAt, taiwaneseEUC = 70, 119
	content := bytes.Replace(binaryFile("plain.sas7bdat"), []byte("é"), []byte("\xc4\xe3"), 1)
	content[encodingAt] = taiwaneseEUC
	if got := must(readBytes(t, content, Options{}, "")).Warnings; !strings.Contains(fmt.Sprint(got), "is unsupported") {
		t.Errorf("an encoding without a decoder gives the warnings %q", got)
	}
}

func TestExcelDatesAreText(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		book := excelize.NewFile()
		must(0, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		day := time.Date(2020, 2, 29, 0, 0, 0, 0, time.UTC)
		must(0, book.SetSheetRow("Sheet1", "A1", &[]any{"id", "day", "seen", "span", "dose"}))
		must(0, book.SetSheetRow("Sheet1", "A2", &[]any{"a", day, day.Add(90 * time.Minute), 1.5, 12}))
		for cell, code := range map[string]string{"B2": "dd/mm/yyyy", "D2": "[h]:mm", "E2": `0 "mg a day"`} {
			must(0, book.SetCellStyle("Sheet1", cell, cell, must(book.NewStyle(&excelize.Style{CustomNumFmt: &code}))))
		}
		requireTable(t, must(book.WriteToBuffer()).Bytes(), Options{}, "", "id|day|seen|span|dose / a|2020-02-29|2020-02-29 01:30:00|1.5|12")
	}
}
