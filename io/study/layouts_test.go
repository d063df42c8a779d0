package study

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

// secondView writes the features of Z, and their values.
func secondView(s *Study) string { return columnsText(s.Views[1].Features, s.Data.Views[1]) }

func zColumns(patterns ...string) (o Options) {
	o.Views[1].Columns = patterns
	return o
}

func zNamedBy(field string) (o Options) {
	o.Views[1].Feature = field
	return o
}

func tabbed(text string) string { return strings.ReplaceAll(text, ",", "\t") }

const (
	counts    = "[10 20 30 40]"
	somaTable = "PlateId,SlideId,SampleId,SampleType,NormScale_20,Age,seq.10000.28 / P1,251,s1,Sample,1.1,50,10 / P1,251,170255,QC,0.9,,7 / " +
		"P1,252,s2,Sample,1.2,60,20 / P2,253,s3,Sample,1.3,40,30 / P2,253,s4,Sample,1.4,70,40 / P2,254,170255,QC,0.8,,8"
	adat = "!Checksum,0a1b / ^HEADER / !Version,1.2 / !Notes / ^COL_DATA / !Name,SeqId,Target,Type / ^ROW_DATA / !Name,PlateId,SampleId,SampleType,Age / ^TABLE_BEGIN / " +
		",,,,SeqId,10000-28,2171-12 / ,,,,Target,CRBB2,HCE / ,,,,Type,Protein,Hybridization Control Elution / PlateId,SampleId,SampleType,Age / " +
		"P1,s1,Sample,50,,10,5 / P1,200,Buffer,,,1,6 / P1,s2,Sample,60,,20,7 / P1,s3,Sample,40,,30,8 / P1,s4,Sample,70,,40,9"
	biocrates = "#MetIDQ-6.0 Concentration [uM] / Plate Bar Code,Sample Type,Sample Identification,Dose,Well Position,Measurement Time,C0,C0 Status / " +
		",,,,,Class,Acylcarnitines, / ,,,,,LOD (calc.) 77/1,0.1, / 77-1,Blank,,,1,2020.01.02,< LOD,< LOD / 77-1,QC Level 1,QC1,,2,2020.01.02,3,Valid / " +
		"77-1,Sample,s1,5,3,2020.01.02,10,Valid / 77-1,Sample,s2,6,4,2020.01.02,20,Valid / 77-1,Sample,s3,7,5,2020.01.02,30,Valid / 77-1,Sample,s4,8,6,2020.01.02,40,Valid"
	olinkWide = "Study,Olink NPX Signature 1.5,,, / Quantified data,,,, / Panel,T48,T48,T48,T48 / Assay,IL6,Inc Ctrl 1,Plate ID,QC Deviation from median / " +
		"Uniprot ID,P05231,,,Inc Ctrl / OlinkID,OID00482,,, / Unit,pg/mL,,, / ,,,, / s1,10,1.5,1,0.1 / s2,20,1.6,1,0.2 / s3,30,1.7,2,0.3 / s4,40,1.8,2,0.4 / " +
		"CONTROL_SAMPLE_AS 1,9,1,2,0 / ,,,, / LOD,0.5,,, / Missing Data freq.,0%,,, / Normalization,Calibrator Normalized,,,"
	olinkLong = "SampleID,OlinkID,Assay,NPX / s1,OID1,IL6,10 / s2,OID1,IL6,20 / s3,OID1,IL6,30 / s4,OID1,IL6,40 / " +
		"s1,OID2,Extension control 1,1 / s2,OID2,Extension control 1,2 / s3,OID2,Extension control 1,4 / s4,OID2,Extension control 1,3"
	humann = "# Pathway,s1,s2,s3,s4 / UNMAPPED,9,8,7,6 / UNINTEGRATED,5,4,3,2 / UNINTEGRATED|g__A.s__a,1,2,1,2 / P,10,20,30,40 / P|g__A.s__a,9,19,28,37 / P|unclassified,1,1,2,3"
	lefse  = "group,case,ctl,case,ctl / stage,2,0,3,0 / subject_id,s1,s2,s3,s4 / Bacteria,10,20,30,40"
)

func TestBookkeepingIsLeftOutAndNamed(t *testing.T) {
	for _, c := range []scenario{
		{name: "SomaScan as R saves it", z: somaTable, want: "seq.10000.28" + counts, warning: "PlateId, SlideId, SampleType, NormScale_20, Age;"},
		{name: "SomaScan's wells", z: somaTable, want: "seq.10000.28" + counts, warning: "2 control wells: 170255"},
		{name: "adat", z: tabbed(adat), want: "10000-28" + counts, warning: "Age, 2171-12;"},
		{name: "adat saved as CSV", z: strings.Replace(adat, "!Checksum,0a1b / ^HEADER", "^HEADER,,,", 1), want: "10000-28" + counts, warning: "1 control well: 200"},
		{name: "adat by target", z: tabbed(adat), o: zNamedBy("Target"), want: "CRBB2" + counts, warning: "HCE"},
		{name: "Biocrates", z: tabbed(biocrates), want: "C0" + counts, warning: "Dose, Well Position, Measurement Time, C0 Status;"},
		{name: "Olink, wide", z: olinkWide, want: "OID00482" + counts, warning: "Inc Ctrl 1, Plate ID, QC Deviation from median;"},
		{name: "Olink, wide, by assay", z: olinkWide, o: zNamedBy("assay"), want: "IL6" + counts, warning: "CONTROL_SAMPLE_AS 1"},
		{name: "a well's name that the outcome table has", z: strings.ReplaceAll(olinkWide, "s4", "Control sample"), x: strings.ReplaceAll(plainX, "s4", "Control sample"),
			y: strings.ReplaceAll(plainY, "s4", "Control sample"), want: "OID00482" + counts, warning: "1 control well"},
		{name: "Olink, long", z: olinkLong, want: "OID1" + counts, warning: "controls and sample annotations: OID2;"},
		{name: "NanoString by class", z: "Class Name,Probe Name,Avg Count,s1,s2,s3,s4 / Endogenous,G1,25,10,20,30,40 / SpikeIn,osa-miR414,3,1,2,4,3 / " +
			"SpikeIn,osa-miR442,9,9,8,7,6 / SpikeIn,cel-miR-248,9,9,8,7,5",
			want: "G1" + counts, warning: "osa-miR414, osa-miR442, cel-miR-248;"},
		{name: "NanoString with as many classes as probes", z: "CodeClass,GeneName,s1,s2,s3,s4 / Positive,P,9,8,7,5 / Ligation,L,1,2,4,3 / Endogenous,G1,10,20,30,40",
			want: "G1" + counts, warning: "P, L;"},
		{name: "adat with an aptamer for a mouse's protein", want: "10000-28" + counts, warning: "Age, 2171-12;",
			z: tabbed(strings.Replace(adat, "Type,Protein,Hybridization Control Elution", "Organism,Human,Mouse", 1))},
		{name: "NanoString by name, turned", z: "id,G1,POS_A.128.,NEG_A / s1,10,9,1 / s2,20,8,2 / s3,30,7,1 / s4,40,6,3", want: "G1" + counts, warning: "POS_A.128., NEG_A;"},
		{name: "HUMAnN under a title", z: "Pathways / " + humann, o: zColumns("UN*|*", "P"), want: "UNINTEGRATED|g__A.s__a[1 2 1 2] P" + counts},
		{name: "a total in another column", z: "Code.Class,Name,s1,s2,s3,s4 / Positive,POS_A,1,2,3,4 / Positive,POS_B,1,2,3,4 / Positive,POS_C,1,2,3,4 / Positive,POS_D,1,2,3,4 / " +
			"Positive,POS_E,1,2,3,4 / Endogenous,G1,10,20,30,40 / Total,,15,30,45,60", want: "G1" + counts, warning: "Total"},
		{name: "QIIME 2", z: "index,d__Bacteria;p__A,Unassigned;__,age,ph,depth / s1,10,1,50,7,3 / s2,20,2,60,6,4 / s3,30,1,40,5,1 / s4,40,0,70,7,2",
			want: "d__Bacteria;p__A" + counts + " Unassigned;__[1 2 1 0]", warning: "age, ph, depth;"},
		{name: "taxa and one other", z: "id,k__A,k__B,k__C,k__D,rare / s1,10,10,10,10,10 / s2,20,20,20,20,20 / s3,30,30,30,30,30 / s4,40,40,40,40,40",
			want: strings.ReplaceAll("k__A* k__B* k__C* k__D* rare*", "*", counts), warning: "kept 1 feature not named as the others are: rare"},
		{name: "LEfSe", z: lefse, want: "Bacteria" + counts, warning: "asked for by name: stage"},
		{name: "numbers above the IDs", z: "age,51,64,40,72 / SampleID,s1,s2,s3,s4 / g,10,20,30,40", want: "g" + counts, warning: "asked for by name: age"},
		{name: "masses are no SeqIds", z: "id,856.5,1046.5,1296.7,1347.7,1619.8 / s1,10,10,10,10,10 / s2,20,20,20,20,20 / s3,30,30,30,30,30 / s4,40,40,40,40,40",
			want: strings.ReplaceAll("856.5* 1046.5* 1296.7* 1347.7* 1619.8*", "*", counts)},
		{name: "rows above chosen IDs", z: "run,r1,r2,r3,r4 / stage,2,0,3,0 / tube,s1,s2,s3,s4 / a,10,20,30,40 / b,1,2,4,3", o: Options{Views: [2]ViewSource{1: {Source: Source{ID: "tube"}}}},
			want: "a" + counts + " b[1 2 4 3]", warning: "stage;"},
		{name: "names that are only alike", z: "id,Unmapped,RMSE,index / s1,10,10,10 / s2,20,20,20 / s3,30,30,30 / s4,40,40,40", want: "Unmapped" + counts + " RMSE" + counts + " index" + counts},
		{name: "DIA-NN's report", z: "Run\tProtein.Group\tPG.MaxLFQ\tFragments / s1\tP1\t10\t1;2;3;4;5; / s2\tP1\t20\t1;2;3;4;5; / s3\tP1\t30\t1;2;3;4;5; / s4\tP1\t40\t1;2;3;4;5; / s4\t\t7\t1;2;3;4;5;",
			want: "P1" + counts, warning: "1 row with no Protein.Group"},
	} {
		c.run(t, secondView)
	}
}

func TestBookkeepingCanBeAskedBack(t *testing.T) {
	const aptamer, age, scale = "seq.10000.28" + counts, "Age[50 60 40 70]", "NormScale_20[1.1 1.2 1.3 1.4]"
	for _, c := range []scenario{
		{name: "by name", z: somaTable, o: zColumns("*", "Age"), want: age + " " + aptamer, warning: "NormScale_20;"},
		{name: "by a glob of its own", z: somaTable, o: zColumns("Norm*"), want: scale, warning: "control wells"},
		{name: "not by a glob that has features", z: somaTable, o: zColumns("*e*"), want: aptamer, warning: "Age;"},
		{name: "as the end of a range", z: somaTable, o: zColumns("Age..seq.10000.28"), want: age + " " + aptamer, warning: "control wells"},
		{name: "a control assay", z: olinkLong, o: zColumns("OID2"), want: "OID2[1 2 4 3]"},
		{name: "a row above the IDs", z: lefse, o: zColumns("stage"), want: "stage[2 0 3 0]", warning: "annotations"},
	} {
		c.run(t, secondView)
	}
}

func TestNestedLevelsAreWarnedOfUntilOneIsKept(t *testing.T) {
	taxa := func(names ...string) string {
		text := "clade_name\ts1\ts2\ts3\ts4"
		for k, name := range names {
			text += fmt.Sprintf(" / %s\t1.5\t2\t3\t%d", name, k)
		}
		return text
	}
	names := func(s *Study) string { return strings.Join(s.Views[1].Features, " ") }
	metaphlan := taxa("k__B", "k__B|s__x", "k__B|s__x|t__1", "k__B|s__y")
	for _, c := range []scenario{
		{name: "strata", z: humann, want: "P P|g__A.s__a P|unclassified", warning: "2 levels of taxa or strata, so the same reads count several times: P|g__A.s__a is part of P; keep one level, as with --z-columns '!*|*'"},
		{name: "totals", z: humann, o: zColumns("!*|*"), want: "P", warning: "UNMAPPED, UNINTEGRATED;"},
		{name: "ranks", z: metaphlan, want: "k__B k__B|s__x k__B|s__x|t__1 k__B|s__y", warning: "'*s__*,!*t__*'"},
		{name: "species", z: metaphlan, o: zColumns("*s__*", "!*t__*"), want: "k__B|s__x k__B|s__y"},
		{name: "as R renames them", z: taxa("k__B", "k__B.p__x", "k__B.p__y"), want: "k__B k__B.p__x k__B.p__y", warning: "'*.p__*'"},
		{name: "TCGA's genes", z: taxa("A1BG|1", "A2M|2", "?|10"), want: "A1BG|1 A2M|2 ?|10"},
	} {
		c.run(t, names)
	}
}

func TestLEfSeInputHoldsItsOwnOutcome(t *testing.T) {
	const classes, taxa = "oxygen,high,low,low,high,low,high / ", "Archaea,0.1,0.2,0.3,0.4,0.5,0.6 / Bacteria|A,0.3,0.1,0.2,0.6,0.4,0.5"
	for _, text := range []string{classes + taxa, classes + "site,ear,gut,oral,ear,gut,oral / subject_id,71,71,72,72,73,73 / " + taxa} {
		o := Options{Views: picking("Arch*", "Bact*").Views, Response: "oxygen", Positive: "high"}
		s, err := Load(t.Context(), withFiles(t, o, text, "=x", "=x"))
		if err != nil {
			t.Fatal(err)
		}
		if got := values(s); got != "Archaea[0.1 0.2 0.3 0.4 0.5 0.6] | Bacteria|A[0.3 0.1 0.2 0.6 0.4 0.5] | [1 0 0 1 0 1]" {
			t.Errorf("got %s", got)
		}
	}
}

func TestQIIMECategoriesAreClasses(t *testing.T) {
	for _, header := range []string{"sample-id", "#SampleID"} {
		scenario{y: tabbed(header + ",y,run / #q2:types,numeric,categorical / s1,0.5,1 / s2,1.5,2 / s3,1,2 / s4,0,1"), o: Options{Response: "y", Adjust: []string{"run"}}, want: "[1 2]"}.
			run(t, func(s *Study) string { return fmt.Sprint(s.Recipe.Covariates[0].Levels) })
	}
}

func TestValuesThatAreNotPlainNumbers(t *testing.T) {
	for _, c := range []scenario{
		{name: "percentages", z: "id;g / s1;10% / s2;20,0 % / s3;30,0% / s4;40", want: "g" + counts},
		{name: "percentages among fractions", z: "id,g / s1,10% / s2,0.2 / s3,0.3 / s4,0.4", fault: "seem to be fractions"},
		{name: "below a limit", z: "id,g / s1,<0.5 / s2,20 / s3,30 / s4,40", fault: "below a detection limit"},
		{name: "above a limit", z: "id,g / s1,> ULOQ / s2,20 / s3,30 / s4,40", fault: "above the limit of quantification"},
	} {
		c.run(t, secondView)
	}
}

func FuzzLayouts(f *testing.F) {
	for _, seed := range []string{somaTable, tabbed(adat), tabbed(biocrates), olinkWide, olinkLong, humann, lefse, tabbed("id,g,h / #q2:types,numeric,categorical / s1,1,1 / s2,2,1 / s3,3,2 / s4,5,2")} {
		f.Add(seed, "", "")
		f.Add(seed, "!*|*", "Assay")
	}
	f.Fuzz(func(t *testing.T, z, pattern, field string) {
		o := zNamedBy(field)
		if pattern != "" {
			o.Views[1].Columns = strings.Split(pattern, ",")
		}
		if s, err := Load(t.Context(), withFiles(t, o, plainX, " / "+z, plainY)); err == nil && len(s.Views[1].Features) != s.Data.Views[1].Cols() {
			t.Errorf("%d names for %d features", len(s.Views[1].Features), s.Data.Views[1].Cols())
		}
	})
}

// TestFilesOfStatisticalPackages reads files that other programs wrote.
func TestFilesOfStatisticalPackages(t *testing.T) {
	if os.Getenv("GPNA_SHARED") == "" {
		t.Skip("GPNA_SHARED is not set")
	}
	t.Chdir(filepath.Join(os.Getenv("GPNA_SHARED"), "data", "specs"))
	warnings := func(s *Study) string { return fmt.Sprint(len(s.Samples), s.Warnings) }
	for _, c := range []struct {
		x, y, response string
		describe       func(*Study) string
		want           string
	}{
		{"labels_x.csv", "labels_y.sav", "region", warnings, `^60 .*labelled "NA", counts as a class`},
		{"labels_x.csv", "labels_y.sav", "cause", warnings, `codes \d, \d of cause are all labelled "Other"`},
		{"latin.sav", "spss_y.csv", "", func(s *Study) string { return fmt.Sprint(s.Views[0].Features) }, "Här_mätning_1 Hår_mätning_1"},
		{"sas_row.sas7bdat", "sas_y.csv", "", warnings, "^30 "},
	} {
		o := Options{Response: c.response}
		if c.response == "region" {
			o.Family = engine.Multinomial
		}
		if s, err := Load(t.Context(), onPaths(o, c.x, c.y)); err != nil {
			t.Error(err)
		} else if !regexp.MustCompile(c.want).MatchString(c.describe(s)) {
			t.Errorf("%s and %s give %s", c.x, c.y, c.describe(s))
		}
	}
}
