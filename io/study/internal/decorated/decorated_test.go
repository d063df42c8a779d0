package decorated

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/io/table"
)

// tableOf makes a table under a header whose names are parted by bars. A name
// that ends in ! heads a column of text.
func tableOf(t testing.TB, header string) (*table.Table, error) {
	text := strings.NewReplacer("|", "\t", "!", "").Replace(header) + "\n"
	for i := range 3 {
		var cells []string
		for j, name := range strings.Split(header, "|") {
			if cells = append(cells, fmt.Sprint(10*j+i)); strings.HasSuffix(name, "!") {
				cells[j] = "P" + cells[j]
			}
		}
		text += strings.Join(cells, "\t") + "\n"
	}
	path := filepath.Join(t.TempDir(), "report.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := table.NewReader(table.Options{}).Read(t.Context(), path, "")
	if err != nil {
		return nil, err
	}
	return file.Tables[0], nil
}

const (
	maxQuant = "Protein IDs!|Peptide counts (all)|Peptides|Peptides L_1|Peptides b|Razor + unique peptides L_1|Sequence coverage [%]|Score|" +
		"Identification type b!|Sequence coverage b [%]|Intensity|Intensity L_1|Intensity b|iBAQ|iBAQ peptides|iBAQ b|LFQ intensity L_1|LFQ intensity b|MS/MS count b|MS/MS count|id"
	fragPipe = "Protein!|Protein ID!|Protein Length|Protein Probability|Combined Total Peptides|Combined Spectral Count|a_total Spectral Count|" +
		"a_total Unique Spectral Count|a_total Intensity|b Intensity|a_total MaxLFQ Intensity|b MaxLFQ Intensity|Indistinguishable Proteins!"
)

var reports = map[string]string{
	maxQuant: "MaxQuant by 0: Peptides *=L_1,b; Razor + unique peptides *=L_1; Sequence coverage * [%]=b; Intensity *=L_1,b; iBAQ *=b; LFQ intensity *=L_1,b; MS/MS count *=b",
	"Protein.IDs!|Sequence.coverage....|Sequence.coverage.a....|LFQ.intensity.a|MS.MS.count.a":                 "MaxQuant by 0: Sequence.coverage.*....=a; LFQ.intensity.*=a; MS.MS.count.*=a",
	"Protein IDs!|Reporter intensity corrected 1 A|Reporter intensity 1 A|Reporter intensity count 1 A":        "MaxQuant by 0: Reporter intensity corrected *=1 A; Reporter intensity *=1 A; Reporter intensity count *=1 A",
	"Protein IDs!|Ratio H/L|Ratio H/L normalized|Ratio H/L a|Ratio H/L normalized a|Intensity L|Intensity L a": "MaxQuant by 0: Ratio H/L *=a; Ratio H/L normalized *=a; Intensity L *=a",
	"Proteins!|Leading proteins!|Protein!|Score diff|Intensity___1|Intensity a|Intensity a___1":                "MaxQuant by 2: Intensity *=a; Intensity *___1=a",
	fragPipe: "FragPipe by 0: * Spectral Count=a_total; * Unique Spectral Count=a_total; * Intensity=a_total,b; * MaxLFQ Intensity=a_total,b",
	"Index!|NumberPSM|ProteinID!|MaxPepProb|ReferenceIntensity|a|b":                                                 "FragPipe TMT-Integrator by 0: *=a,b",
	`Protein.Group!|Protein.Ids!|Genes!|N.Sequences|N.Proteotypic.Sequences|D:\a.raw|D:\b.raw`:                      `DIA-NN by 0: *=D:\a.raw,D:\b.raw`,
	"Protein.Group!|Proteotypic|Precursor.Charge|Precursor.Id!|a.d":                                                 "DIA-NN by 3: *=a.d",
	"PG.ProteinGroups!|PG.Qvalue|[1] a.raw.PG.Quantity|[2] b.raw.PG.Quantity|[1] a.raw.PG.NrOfPrecursorsIdentified": "Spectronaut by 0: *.PG.Quantity=a.raw,b.raw; *.PG.NrOfPrecursorsIdentified=a.raw",
	"Protein IDs!|a|b":              "",
	"Protein Group|Accession!|a|b":  "",
	"gene!|Intensity a|Intensity b": "",
}

func TestSearchEnginesTables(t *testing.T) {
	for header, want := range reports {
		source, err := tableOf(t, header)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		if r := Recognise(source); r != nil {
			var blocks []string
			for _, b := range r.Blocks {
				blocks = append(blocks, b.Affix.String()+"="+strings.Join(b.IDs, ","))
			}
			got = fmt.Sprintf("%s by %d: %s", r.Engine, r.Label, strings.Join(blocks, "; "))
		}
		if got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", header, got, want)
		}
	}
}

func TestChoosingABlock(t *testing.T) {
	for _, c := range []struct{ header, globs, want string }{
		{fragPipe, "* Intensity", "* Intensity"},
		{fragPipe, "sp*,*MaxLFQ Intensity", "* MaxLFQ Intensity"},
		{maxQuant, "LFQ*", "LFQ intensity *"},
		{maxQuant, "lfq.intensity.*", "LFQ intensity *"},
		{maxQuant, "P*", `choose one with --x-columns, from "Peptides *" (2 columns)`},
		{maxQuant, "iBAQ *,Intensity *", "names two blocks"},
	} {
		source, err := tableOf(t, c.header)
		if err != nil {
			t.Fatal(err)
		}
		b, _, err := Choose(Recognise(source).Blocks, strings.Split(c.globs, ","), "--x-columns")
		if err == nil && b.Affix.String() != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gives %v, with the error %v; want %s", c.globs, b.Affix, err, c.want)
		}
	}
}

func TestDiscover(t *testing.T) {
	ids := []string{"S1", "S10", "P-2"}
	for names, want := range map[string][]Affix{
		"S1_profile,S10_profile,P-2_profile,length": {{"", "_profile"}},
		"a.S1.n,a.S10.n,b.S1,b.S10,b.P-2":           {{"b.", ""}, {"a.", ".n"}},
		"XS1,XS10":                                  nil,
		"a_S1,b_S10":                                nil,
	} {
		if got := Discover(strings.Split(names, ","), func(id string) bool { return slices.Contains(ids, id) }); !slices.Equal(got, want) {
			t.Errorf("%s has the affixes %q; want %q", names, got, want)
		}
	}
}

func TestRunName(t *testing.T) {
	for path, want := range map[string]string{
		`D:\run\S07.mzML`: "S07", "/data/a.b.d/": "a.b", `\\nas\x\S1.raw.dia`: "S1", "S1_uncalibrated.mzML": "S1", "S1.wiff": "S1", "a/b": "a/b", ".raw": ".raw",
	} {
		if got := RunName(path); got != want {
			t.Errorf("RunName(%q) = %q; want %q", path, got, want)
		}
	}
}

func FuzzReport(f *testing.F) {
	for header := range reports {
		f.Add(header, "* Intensity")
	}
	f.Fuzz(func(t *testing.T, header, glob string) {
		source, err := tableOf(t, header)
		if err != nil {
			return
		}
		Discover(strings.Split(header, "|"), func(id string) bool { return len(id) == 1 })
		r := Recognise(source)
		if r == nil {
			return
		}
		b, _, err := Choose(r.Blocks, []string{glob}, "--x-columns")
		if err != nil {
			return
		}
		narrow, err := Narrow(source, r.Label, b)
		if err != nil {
			t.Fatal(err)
		}
		for k, j := range b.Columns {
			if got, want := narrow.Text(table.Cell{1, k + 1}), source.Text(table.Cell{1, j}); got != want {
				t.Errorf("sample %q has %q; want %q", b.IDs[k], got, want)
			}
		}
	})
}
