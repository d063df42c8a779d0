package study

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

// Each of these holds plainX.
const (
	longX     = "sample,gene,value / s1,a,1.5 / s2,a,2.5 / s3,a,3.5 / s4,a,4.5 / s4,b,3 / s3,b,7 / s2,b,1 / s1,b,2"
	longTwice = "who,what,raw,norm,y / s1,a,9,1.5,0 / s2,a,8,2.5,1 / s3,a,7,3.5,1 / s4,a,6,4.5,0 / s1,b,5,2,0 / s2,b,4,1,1 / s3,b,3,7,1 / s4,b,2,3,0"
	maxQuantX = "Protein IDs,Gene names,Peptides,iBAQ s1,iBAQ s2,iBAQ s3,iBAQ s4,LFQ intensity s1,LFQ intensity s2,LFQ intensity s3,LFQ intensity s4,id" +
		" / a,A,3,9,8,7,6,1.5,2.5,3.5,4.5,0 / b,B,4,5,4,3,1,2,1,7,3,1"
	blocksX = "gene,size,s1_count,s1_fpkm,s2_count,s2_fpkm,s3_count,s3_fpkm,s4_count,s4_fpkm / a,5,9,1.5,8,2.5,7,3.5,6,4.5 / b,6,5,2,4,1,3,7,2,3"
	rowsOfX = " / a,1.5,2.5,3.5,4.5 / b,2,1,7,3"
)

func TestShapes(t *testing.T) {
	lfq := onX(ViewSource{Columns: []string{"LFQ intensity *"}})
	for _, c := range []scenario{
		{name: "long", x: longX},
		{name: "melted, with the features first", x: "Var1,Var2,value / a,s1,1.5 / b,s1,2 / a,s2,2.5 / b,s2,1 / a,s3,3.5 / b,s3,7 / a,s4,4.5 / b,s4,3", warning: "read as a long table"},
		{name: "long, with two values", x: longTwice, fault: "could be in raw, norm; choose with --x-value"},
		{name: "long, with its flags", x: longTwice, o: onX(ViewSource{Source: Source{ID: "1"}, Feature: "what", Value: "norm"})},
		{name: "long, with the outcome in it", x: longTwice, y: "=x", o: Options{Response: "y", Views: [2]ViewSource{{Source: Source{ID: "who"}, Feature: "what", Value: "norm"}}}},
		{name: "long, with two views in it", x: longX + " / s1,g,10 / s2,g,20 / s3,g,30 / s4,g,40", z: "=x", o: picking("a,b", "g")},
		{name: "long, with a repeated control", x: longX + " / pool,a,1 / pool,a,2", warning: "pool"},
		{name: "long, with a repeated sample", x: longX + " / s2,b,9", fault: "s2 twice (line 8, column 1, and line 10, column 1)"},
		{name: "long, with a bad value", x: strings.Replace(longX, "b,7", "b,<LOD", 1), fault: "line 7, column 3 (b, sample s3)"},
		{name: "wide, with repeated names", x: "gene,site,s1,s2,s3,s4 / a,p,1,2,3,4 / a,q,1,2,3,5 / b,p,1,2,3,6 / b,q,1,2,3,7", warning: "numbered",
			want: "a[1 2 3 4] a#2[1 2 3 5] b[1 2 3 6] b#2[1 2 3 7] | g[10 20 30 40] | [0 1 1 0]"},

		{name: "a block", x: maxQuantX, o: lfq},
		{name: "no block chosen", x: maxQuantX, fault: `--x-columns, from "iBAQ *" (4 columns), "LFQ intensity *" (4 columns)`},
		{name: "a block and features", x: maxQuantX, o: onX(ViewSource{Columns: []string{"B", "LFQ*"}, Feature: "Gene names"}), want: "B[2 1 7 3] | g[10 20 30 40] | [0 1 1 0]"},
		{name: "two blocks as two views", x: maxQuantX, z: "=x", o: picking("LFQ intensity *", "iBAQ *"), want: "a[1.5 2.5 3.5 4.5] b[2 1 7 3] | a[9 8 7 6] b[5 4 3 1] | [0 1 1 0]"},
		{name: "zeros in intensities", x: strings.Replace(maxQuantX, ",7,3,1", ",0,3,1", 1), o: lfq, warning: "not measured", want: "a[1.5 2.5 3.5 4.5] b[2 1 0 3] | g[10 20 30 40] | [0 1 1 0]"},
		{name: "the names in full", x: maxQuantX, z: strings.ReplaceAll(plainZ, " s", " LFQ intensity s"), y: strings.ReplaceAll(plainY, " s", " LFQ intensity s"), warning: "iBAQ s1"},
		{name: "every sample in replicate", x: "Protein IDs,iBAQ s1,iBAQ s1,iBAQ s2,iBAQ s2" + rowsOfX, fault: "lists sample s1 twice"},
		{name: "any tool's blocks", x: blocksX, fault: `"*_count" (4 columns), "*_fpkm" (4 columns)`},
		{name: "one of any tool's blocks", x: blocksX, o: onX(ViewSource{Columns: []string{"*_fpkm"}})},
		{name: "a suffix", x: "clade,s1_profile,s2_profile,s3_profile,s4_profile" + rowsOfX},
		{name: "a suffix in rows", z: "id,g / s2-p,20 / s1-p,10 / s3-p,30 / s4-p,40", warning: `the ID in "*-p"`},
		{name: "a prefix in the outcome", y: strings.ReplaceAll(plainY, " s", " ID:s"), warning: `the ID in "ID:*"`},
		{name: "an affix on each", x: "gene,s1_rna,s2_rna,s3_rna,s4_rna" + rowsOfX, z: strings.ReplaceAll(plainZ, " s", " z_s"), y: strings.ReplaceAll(plainY, " s", " pt_s"), warning: "the ID in"},
		{name: "other samples with the same numbers", x: strings.ReplaceAll(plainX, " s", " case_"), z: strings.ReplaceAll(plainZ, " s", " case_"),
			y: strings.ReplaceAll(plainY, " s", " control_"), fault: "no sample is in all"},
		{name: "features numbered as the samples are", x: "id,g_1,g_2,g_3,g_4 / 4,1,2,3,4 / 3,2,3,4,5 / 2,3,4,5,6 / 1,4,5,6,7", z: strings.ReplaceAll(plainZ, " s", " "), y: strings.ReplaceAll(plainY, " s", " "),
			want: "g_1[1 2 3 4] g_2[2 3 4 5] g_3[3 4 5 6] g_4[4 5 6 7] | g[40 30 20 10] | [0 1 1 0]"},
		{name: "instrument files", x: `Protein.Group,N.Sequences,D:\a\s1.raw,D:\a\s2.raw,D:\b\s3.d,/c/s4.mzML / a,9,1.5,2.5,3.5,4.5 / b,8,2,1,7,3`, warning: "folders"},
		{name: "instrument files with a prefix", x: `Protein.Group,D:\a\24_s1.raw,D:\a\24_s2.raw,D:\b\24_s3.raw,D:\b\24_s4.raw` + rowsOfX, warning: `the ID in "24_*"`},
	} {
		c.run(t, values)
	}
}

func TestNewSamplesTakeTheModelsShape(t *testing.T) {
	for _, c := range []struct {
		name, trainedOn string
		source          ViewSource
		x, want         string
	}{
		{"one sample of a block", maxQuantX, ViewSource{Columns: []string{"LFQ*"}}, "Protein IDs,iBAQ n1,LFQ intensity n1 / b,9,2 / a,8,1", "[n1] a[1] b[2]"},
		{"another quantity", maxQuantX, ViewSource{Columns: []string{"LFQ*"}}, "Protein IDs,iBAQ n1 / b,9 / a,8", `no columns "LFQ intensity *"`},
		{"a plain table for a block", maxQuantX, ViewSource{Columns: []string{"LFQ*"}, Transform: LogCPM}, "id,a,b / n1,3,999997", "[n1] a[2] b[19.93]"},
		{"any tool's block", blocksX, ViewSource{Columns: []string{"*_fpkm"}}, "gene,size,n1_count,n1_fpkm / a,5,9,1 / b,6,8,2", "[n1] a[1] b[2]"},
		{"one sample of a long table", longTwice, ViewSource{Source: Source{ID: "who"}, Feature: "what", Value: "norm"}, "who,what,raw,norm / n1,b,9,2 / n1,a,8,1", "[n1] a[1] b[2]"},
		{"a plain table for a long one", longX, ViewSource{}, "id,b,a / n1,2,1", "[n1] a[1] b[2]"},
		{"a long table for a plain one", plainX, ViewSource{}, "sample,gene,value / n1,b,2 / n1,a,1", "[n1] a[1] b[2]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			trained, err := Load(t.Context(), withFiles(t, onX(c.source), c.trainedOn, plainZ, plainY))
			if err != nil {
				t.Fatal(err)
			}
			again, err := Load(t.Context(), trained.Recipe.Complete(withFiles(t, Options{}, c.trainedOn, plainZ, plainY)))
			if err != nil || values(again) != values(trained) {
				t.Errorf("the recipe does not read the training files again: %v", err)
			}
			if c.source.Value != "" && !slices.Contains(again.Options.Args(), c.source.Value) {
				t.Errorf("the arguments are %q", again.Options.Args())
			}
			features := [2][]string{{"a", "b"}, {"g"}}
			cohort, err := LoadCohort(t.Context(), CohortOptions{Views: [2]Source{{Path: writeFiles(t, c.x)[0]}}, Recipe: trained.Recipe, Features: features})
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprint(cohort.Samples, " ", columnsText(features[0], cohort.View(engine.X).Values))
			}
			if !strings.Contains(got, c.want) {
				t.Errorf("got %s; want %s", got, c.want)
			}
		})
	}
}

func TestZerosFarBelowTheRestAreNamed(t *testing.T) {
	for lowest, warned := range map[int]bool{20: true, 1: false} {
		x := "gene,s1,s2,s3,s4"
		for k := range 12 {
			x += fmt.Sprintf(" / g%d,0,%d,%d.3,%d.6", k, lowest+k, lowest+k, lowest+k)
		}
		s, err := Load(t.Context(), withFiles(t, Options{}, x, plainZ, plainY))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(s.Warnings, "\n"); strings.Contains(got, "not measured") != warned {
			t.Errorf("with values from %d, the warnings are %q", lowest, got)
		}
	}
}
