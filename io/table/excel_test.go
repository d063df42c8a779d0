package table

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestWorkbooks(t *testing.T) {
	book := excelize.NewFile()
	must(0, book.SetCellStr("Sheet1", "A1", "Notes"))
	fill := func(sheet string) []byte {
		must(book.NewSheet(sheet))
		for cell, row := range map[string][]any{"A1": {"A title"}, "A3": {"id", "a", "b"}, "A4": {"007", 0.123456789012, true}, "A5": {"s\"2", "2.5"}} {
			must(0, book.SetSheetRow(sheet, cell, &row))
		}
		must(0, book.SetCellStyle(sheet, "B4", "B4", must(book.NewStyle(&excelize.Style{NumFmt: 9})))) // shown as 12%
		return must(book.WriteToBuffer()).Bytes()
	}
	const want = `id|a|b / 007|0.123456789012|1 / s"2|2.5|`
	requireTable(t, fill("First"), Options{}, "", want)
	both := fill("Second one")
	requireTable(t, both, Options{}, "second ONE", want)
	requireTable(t, both, Options{}, "", "error: Sheet1, First, Second one")
	requireTable(t, both, Options{}, "Third", `error: no sheet "Third"`)
	requireTable(t, both[:len(both)/2], Options{}, "", "error: cut off")
}

// workbook makes a file of one sheet, whose shared strings are "id" and "s1".
func workbook(sheet, settings string) []byte { return styledWorkbook(sheet, settings, "General") }

// styledWorkbook also gives style 1 a number format.
func styledWorkbook(sheet, settings, format string) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range [][2]string{
		{"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="Data" r:id="a"/></sheets>` + settings + `</workbook>`},
		{"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Target="worksheets/one.xml"/></Relationships>`},
		{"xl/sharedStrings.xml", `<sst><si><t>id</t></si><si><r><t>s</t></r><r><t>_x0031_</t></r><rPh><t>no</t></rPh></si></sst>`},
		{"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + format + `"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`},
		{"xl/worksheets/one.xml", sheet},
	} {
		must(io.WriteString(must(archive.Create(part[0])), part[1]))
	}
	must(0, archive.Close())
	return out.Bytes()
}

// sheetWith has a header and one row, which ends with the given cells.
func sheetWith(cells, below string) string {
	return `<worksheet><sheetData><row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>a</t></is></c><c t="str"><v>b</v></c></row>` +
		`<row r="2"><c r="A2" t="s"><v>1</v></c>` + cells + `</row>` + below + `</sheetData></worksheet>`
}

func TestSheets(t *testing.T) {
	const stale, empty = `<calcPr fullCalcOnLoad="1"/>`, "error: cell B2 has a formula, but no stored value"
	for _, c := range []struct{ cells, below, settings, want string }{
		{`<c r="C2"><v>1.5E-3</v></c>`, `<row r="1048576"><c r="XFD1048576" s="1"/></row>`, "", "id|a|b / s1||0.0015"},
		{`<c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v/></c>`, "", stale, "id|a|b / s1|2|"},
		{`<c><f>1-1</f><v>0</v></c><c t="e"><f>NA()</f><v>#N/A</v></c>`, "", "", "id|a|b / s1|0|"},
		{`<c><f>1+1</f></c>`, "", "", empty},
		{`<c><f>1+1</f><v></v></c>`, "", "", empty},
		{`<c><f>1+1</f><v>0</v></c>`, "", stale, empty},
		{`<c t="s"><v>2</v></c>`, "", "", "error: the text of cell B2 is missing"},
	} {
		requireTable(t, workbook(sheetWith(c.cells, c.below), c.settings), Options{}, "", c.want)
	}
}

func TestASheetThatIsCutShortIsRefused(t *testing.T) {
	sheet := sheetWith(`<c><v>1</v></c>`, `<row><c><v>2</v></c></row>`)
	for end := range len(sheet) {
		requireTable(t, workbook(sheet[:end], ""), Options{}, "", "error: cut off")
	}
}

func TestDecimalOptionLeavesStoredNumbersAlone(t *testing.T) {
	content := workbook(sheetWith(`<c><v>4.824</v></c><c t="str"><v>1,234</v></c>`, ""), "")
	for _, kept := range [][]string{nil, {"a"}} {
		requireTable(t, content, Options{Decimal: ',', TextColumns: kept}, "", "id|a|b / s1|4.824|1.234")
	}
}

func TestGenesThatBecameDatesAreNamed(t *testing.T) {
	genes := "gene,a\nTP53,1\nEGFR,2\nACTB,3\nSEPT9,4\nMAR-1A,5\n"
	for _, date := range []string{"2-Sep", "01-Mar", "Sep-02", "X1.Mar", "2006-09-02", "01/03/2020", "43891"} {
		if got := must(readBytes(t, []byte(genes+date+",6\n"), Options{}, "")).Warnings; len(got) != 1 || !strings.Contains(got[0], "dates: "+date+";") {
			t.Errorf("%s gave the warnings %q", date, got)
		}
	}
	for _, text := range []string{genes, "day,a\n1-Mar,1\n2-Mar,2\n3-Mar,3\n", "entrez,a\n7157,1\n43891,2\n672,3\n"} {
		if got := must(readBytes(t, []byte(text), Options{}, "")).Warnings; got != nil {
			t.Errorf("%q gave the warnings %q", text, got)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(sheetWith(`<c><f>1+1</f><v>2</v></c><c t="b"><v>1</v></c>`, ""), "", "0.0")
	f.Add(sheetWith(`<c s="1"><v>43891.5</v></c>`, ""), `<workbookPr date1904="1"/>`, "[Red]yyyy-mm-dd")
	f.Fuzz(func(t *testing.T, sheet, settings, format string) {
		if got, err := readBytes(t, styledWorkbook(sheet, settings, format), Options{}, ""); err == nil {
			requireSound(t, got)
		}
	})
}
