package layout

import (
	"slices"
	"testing"

	"github.com/gpna/gpna/themes"
)

func TestNamesKeepWhatTellsThemApart(t *testing.T) {
	const lineage = "d__Bacteria;p__Firmicutes;c__Clostridia;"
	for _, c := range []struct{ names, want []string }{
		{[]string{lineage + "g__Blautia", lineage + "f__Veillonella;g__;s__"}, []string{"…Blautia", "…Veillonella"}},
		{[]string{"pathologic_stage=stage iii", "age"}, []string{"pat…=stage iii", "age"}},
		{[]string{"ENSG00000141510.18", "ENSG00000141736.14"}, []string{"…0000141510.18", "…0000141736.14"}},
		{[]string{"TP53_expression_level", "EGFR_expression_level"}, []string{"TP53_expressi…", "EGFR_expressi…"}},
		{[]string{"plasma_protein_IL6_first_visit", "plasma_protein_CRP_first_visit"}, []string{"…IL6_first_vi…", "…CRP_first_vi…"}},
	} {
		if got := Names(themes.Plain(false), c.names, 14); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
		for width := range 30 {
			for _, name := range Names(themes.Plain(false), append(c.names, "遺伝子の発現量=高い", "遺伝子の発現量の一", "遺伝子の発現量の二"), width) {
				if Width(name) > width {
					t.Errorf("%q is wider than %d", name, width)
				}
			}
		}
	}
}
