package long

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gpna/gpna/io/table"
)

// read takes rows between " / ".
func read(t testing.TB, rows string) (*table.Table, error) {
	path := filepath.Join(t.TempDir(), "long.csv")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(rows, " / ", "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := table.NewReader(table.Options{}).Read(t.Context(), path, "")
	if err != nil {
		return nil, err
	}
	return file.Tables[0], nil
}

func render(t *table.Table) string {
	var rows []string
	for i := range t.Len(table.Rows) {
		var cells []string
		for j := range t.Len(table.Columns) {
			cells = append(cells, t.Text(table.Cell{i, j}))
		}
		rows = append(rows, strings.Join(cells, ","))
	}
	return strings.Join(rows, " / ")
}

const (
	body      = " / a,f,1 / a,g,2 / b,g,4 / b,f,3 / c,f,5 / c,g,6"
	twoValues = "sample,gene,raw,norm,age,length / a,f,1,7,30,9 / a,g,2,8,30,5 / b,f,3,9,40,9 / b,g,4,0,40,5"
	olinkTop  = "SampleID,OID1,OID2,OID3 / Assay,IL6,IL6,Ext / AssayType,assay,assay,ext_ctrl / "
	olink     = "SampleID,Index,OlinkID,Assay,AssayType,LOD,NPX,PCNormalizedNPX,Arm / a,1,OID1,IL6,assay,0.1,1,9,x / a,1,OID2,IL6,assay,0.2,2,8,x / a,1,OID3,Ext,ext_ctrl,0,0,0,x" +
		" / b,2,OID1,IL6,assay,0.1,3,7,y / b,2,OID2,IL6,assay,0.2,,6,y / pool,3,OID1,IL6,assay,0.1,5,5, / pool,4,OID1,IL6,assay,0.1,6,4,"
)

var cases = []struct {
	name, rows string
	options    Options
	want       string // "" if the table is not long
}{
	{"named columns", "sample,gene,value" + body, Options{}, "sample,f,g / a,1,2 / b,3,4 / c,5,6"},
	{"features first", "gene,patient,tpm" + body, Options{}, "patient,a,b,c / f,1,3,5 / g,2,4,6"},
	{"melted", "Var1,Var2,value" + body, Options{}, "Var1,f,g / a,1,2 / b,3,4 / c,5,6"},
	{"one sample", "sample,gene,value / a,f,1 / a,g,2", Options{}, "sample,f,g / a,1,2"},
	{"an absent pair", "sample,gene,value / a,f,1 / a,g,2 / b,g,4 / b,h,5", Options{}, "sample,f,g,h / a,1,2, / b,,4,5"},
	{"a row written twice", "sample,gene,value" + body + " / a,f,1", Options{}, "sample,f,g / a,1,2 / b,3,4 / c,5,6"},
	{"Olink", olink, Options{}, olinkTop + "a,1,2,0 / b,3,, / pool,5,, / pool,6,,"},
	{"Olink's control wells", strings.ReplaceAll(olink, "pool", "CONTROL_SAMPLE_AS 1"), Options{}, olinkTop + "a,1,2,0 / b,3,,"},
	{"Olink's other values", olink, Options{Given: Names{Value: "pcnormalizednpx"}}, olinkTop + "a,9,8,0 / b,7,6, / pool,5,, / pool,4,,"},
	{"a protein on two panels", olink, Options{Given: Names{Feature: "Assay"}}, "error: two values of IL6 for b (line 5, column 7, and line 6, column 7), in rows that differ in OlinkID"},
	{"two values", twoValues, Options{}, "error: values could be in raw, norm; choose with --value"},
	{"a chosen value", twoValues, Options{Given: Names{Value: "norm"}}, "sample,f,g / a,7,8 / b,9,0"},
	{"a model's columns", twoValues, Options{Preferred: Names{"sample", "gene", "raw"}}, "sample,f,g / a,1,2 / b,3,4"},
	{"a model's columns, and a wide table", "id,f,g / a,1,2 / b,3,4", Options{Preferred: Names{"id", "gene", "raw"}}, ""},
	{"no such column", twoValues, Options{Given: Names{Value: "tpm"}}, `error: no column "tpm" for --value`},
	{"two features", "sample,gene,probe,value / a,f,p,1 / a,g,q,2 / b,f,p,3 / b,g,q,4", Options{}, "error: features could be in gene, probe; choose with --feature"},
	{"two samples", "sample,patient,gene,value / a,p,f,1 / a,p,g,2 / b,q,f,3 / b,q,g,4", Options{}, "error: samples could be in sample, patient; choose with --id"},
	{"a value without a feature", "sample,gene,value" + body + " / c,,7", Options{}, "error: line 8, column 3: the value has no"},
	{"wide", "id,arm,site,f / a,x,p,1 / b,x,q,2 / c,y,p,3 / d,y,q,4", Options{}, ""},
	{"visits beside the outcome", "id,visit,f" + body, Options{HasOutcome: true}, ""},
}

func widen(t *table.Table, o Options) (*Widened, error) {
	o.Flags = Names{"--id", "--feature", "--value"}
	return Widen(t, o)
}

func TestWiden(t *testing.T) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			source, err := read(t, c.rows)
			if err != nil {
				t.Fatal(err)
			}
			got := ""
			if wide, err := widen(source, c.options); err != nil {
				got = "error: " + err.Error()
			} else if wide != nil {
				got = render(wide.Table)
			}
			if words, fails := strings.CutPrefix(c.want, "error: "); fails && !strings.Contains(got, words) || !fails && got != c.want {
				t.Errorf("got  %q\nwant %q", got, c.want)
			}
		})
	}
}

func TestAWidenedTableKnowsItsSource(t *testing.T) {
	source, err := read(t, olink)
	if err != nil {
		t.Fatal(err)
	}
	wide, err := widen(source, Options{HasOutcome: true})
	if err != nil {
		t.Fatal(err)
	}
	if got := wide.Table.Place(table.Cell{4, 1}); got != "line 5, column 7" {
		t.Errorf("b's first value is at %s", got)
	}
	if got := render(wide.Table.SampleTable); got != "SampleID,Arm / a,x / b,y / pool," {
		t.Errorf("the samples are %q", got)
	}
}

func FuzzWiden(f *testing.F) {
	for _, c := range cases {
		f.Add(c.rows, c.options.Given.Feature, c.options.Given.Value, c.options.HasOutcome)
	}
	f.Fuzz(func(t *testing.T, rows, feature, value string, hasOutcome bool) {
		source, err := read(t, rows)
		if err != nil {
			return
		}
		wide, err := widen(source, Options{Given: Names{Feature: feature, Value: value}, HasOutcome: hasOutcome})
		if err != nil || wide == nil {
			return
		}
		values := 0
		for i := max(wide.Table.Leading[table.Rows], 1); i < wide.Table.Len(table.Rows); i++ {
			for j := 1; j < wide.Table.Len(table.Columns); j++ {
				if wide.Table.Text(table.Cell{i, j}) != "" {
					values++
				}
			}
		}
		if values >= source.Len(table.Rows) {
			t.Errorf("%d values came from %d rows", values, source.Len(table.Rows)-1)
		}
	})
}
