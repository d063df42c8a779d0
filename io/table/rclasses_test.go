package table

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// The files are those of testdata/make_classes.R.

func linesOf(t *testing.T, name string) []string {
	return strings.Split(strings.TrimSpace(string(testFile(t, name))), "\n")
}

func TestRNamesFromNumbersAreSpeltAsRSpellsThem(t *testing.T) {
	for _, line := range linesOf(t, "lazy.txt") {
		want := strings.Split(line, "|")
		got, err := readBytes(t, testFile(t, "lazy.rds"), Options{}, want[0])
		if err != nil {
			t.Fatal(err)
		}
		for j := 1; j < len(want); j++ {
			if name := got.Text(Cell{0, j}); name != want[j] {
				t.Errorf("%s: name %d is %q; R has %q", want[0], j, name, want[j])
			}
		}
	}
}

func TestRMatrixClassesEqualTheirAsMatrix(t *testing.T) {
	for k, want := range linesOf(t, "matrices.txt") {
		got, err := readBytes(t, testFile(t, "matrices.rds"), Options{}, strconv.Itoa(k+1))
		if err != nil {
			t.Errorf("matrix %d: %v", k+1, err)
		} else if render(got) != want {
			t.Errorf("%s:\ngot  %q\nwant %q", got.Format, render(got), want)
		}
	}
}

func TestRColumnClasses(t *testing.T) {
	for part, want := range map[string]string{
		"nested":   "|a|g.u|g.v|g.deep.p|g.deep.q|one|singles / s1|1|4|7|1|3|0.5|1 / s2|2|5|8|2|2|1|2 / s3|3|6|9|3|1|2|3",
		"nested$g": "|u|v|deep.p|deep.q / s1|4|7|1|3 / s2|5|8|2|2 / s3|6|9|3|1",
		"times":    "|ct|clock|span|lt / |2020-02-28 13:05:00|00:00:00|1|2020-02-28 13:05:00 / |2020-02-29 13:05:00.5|01:01:01|2.5|2020-02-29 13:05:00 / ||||",
		"spss":     "|status|scale|site|stata / |2|1|a|0 / |1|3|| / |||b|1",
		"s4":       "|run|inner.u|inner.v / s1|b|1|2 / s2|b|2|2 / s3|a|3|5",
		"s4$run":   "|run / s1|b / s2|b / s3|a",
	} {
		t.Run(part, func(t *testing.T) { requireTable(t, testFile(t, "columns.RData"), Options{}, part, want) })
	}
	file, err := NewReader(Options{}).Read(t.Context(), filepath.Join("testdata", "columns.RData"), "spss", "nested", "nested$g")
	if err != nil {
		t.Fatal(err)
	}
	spss, nested, inner := file.Tables[0], file.Tables[1], file.Tables[2]
	if got := spss.ValueLabels[1]; !slices.Equal(got, []ValueLabel{{"1", "case"}, {"2", "control"}}) {
		t.Errorf("the labels of status are %q", got)
	}
	if !spss.FullyLabelled(1) || spss.FullyLabelled(2) || spss.Label(Cell{3, 3}) != "York" || spss.Label(Cell{3, 4}) != "yes" {
		t.Errorf("the labels are %v", spss.ValueLabels)
	}
	if len(nested.Warnings) != 1 || !strings.Contains(nested.Warnings[0], "ragged") {
		t.Errorf("the warnings are %q", nested.Warnings)
	}
	if inner.Text(Cell{1, 1}) != "4" || nested.Text(Cell{1, 2}) != "4" {
		t.Errorf("read together, they are %q and %q", render(nested), render(inner))
	}
}

const (
	rAssay   = "|s1|s2|s3 / g1|1|3|5 / g2|2|4|6"
	rSamples = "rownames|status / s1|case / s2|control / s3|case"
)

func TestBioconductorContainers(t *testing.T) {
	content := uncompressed(t, "containers.RData")
	for part, want := range map[string]string{
		"se": rAssay, "se$expr": rAssay, "se$colData": rSamples, "se$colData$status": "|status / s1|case / s2|control / s3|case",
		"renamed": rAssay, "renamed@assays@data@listData$expr": rAssay,
		"ranged": rAssay, "grouped": rAssay, "old": rAssay, "delayed": rAssay, "deseq": rAssay, "cells": rAssay,
		"peaks":      "|s1|s2|s3 / chr1:5-9|1|3|5 / chr2:7|2|4|6",
		"two":        "error: two has 2 assays; choose a table, as FILE:NAME, from two$counts (matrix, 2 by 3), two$scaled",
		"two$counts": rAssay,
		"cells$adt":  "|s1|s2|s3 / g1|10|30|50 / g2|20|40|60",
		"PCA":        "rownames|PC1 / s1|1 / s2|2 / s3|3",
		"pending":    "error: DelayedArray",
		"eset":       rAssay, "exprs": rAssay, "eset$assayData$exprs": rAssay, "eset$phenoData": rSamples,
		"eset$phenoData$data": strings.TrimPrefix(rSamples, "rownames"),
		"mae$rna":             rAssay, "mae$ExperimentList$rna": rAssay, "mae$colData": rSamples, "mae$rna$colData": rSamples,
		"protein":  "|s3|s1 / p|7|8",
		"mae":      "error: choose an object, as FILE:NAME; it holds mae$protein (matrix, 1 by 2)",
		"tcga$rna": "|TCGA-AA-0001-01A|TCGA-AA-0001-11A|TCGA-AA-0002-01A / g1|1|3|5 / g2|2|4|6",
	} {
		t.Run(part, func(t *testing.T) { requireTable(t, content, Options{}, part, want) })
	}
	eset, err := readBytes(t, content, Options{}, "eset")
	if err != nil || !eset.SamplesKnown || eset.Samples != Columns || render(eset.SampleTable) != rSamples {
		t.Errorf("the ExpressionSet is %+v, with the error %v", eset, err)
	}
}

func TestReadStudy(t *testing.T) {
	read := func(name, within string) (*File, error) {
		return NewReader(Options{}).ReadStudy(t.Context(), filepath.Join("testdata", name), within)
	}
	file, err := read("mae.rds", "")
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(file.Parts, []string{"rna", "protein", "colData"}) || render(file.Tables[0]) != rAssay || render(file.Tables[2]) != rSamples {
		t.Errorf("the parts are %q", file.Parts)
	}
	if got := file.Tables[2].Warnings; !slices.Equal(got, []string{"left out the experiment calls: it holds text"}) {
		t.Errorf("the warnings are %q", got)
	}
	if file, err = read("containers.RData", "cells"); err != nil || !slices.Equal(file.Parts, []string{"cells$counts", "cells$adt", "cells$colData"}) {
		t.Errorf("the single-cell study is %+v, with the error %v", file, err)
	}
	if _, err := read("containers.RData", ""); err == nil || !strings.Contains(err.Error(), "choose a study") {
		t.Errorf("with many studies, the error is %v", err)
	}
	for _, name := range []string{"frame.rds", "version3.RData", "lazy.txt"} {
		if _, err := read(name, ""); !errors.Is(err, ErrNoStudy) {
			t.Errorf("%s gives the error %v", name, err)
		}
	}
}

func TestNoPartOfAnRFilePassesForTheWhole(t *testing.T) {
	for name, part := range map[string]string{"frame.rds": "", "native.rds": "", "ascii.RData": "m", "mae.rds": "rna", "version2.RData": "m", "version3.RData": "m"} {
		for _, content := range [][]byte{testFile(t, name), uncompressed(t, name)} {
			const signature = 8
			// Cuts are closest near the end, where they are hardest to notice.
			for cut := len(content) - 1; cut >= signature; cut -= 1 + (len(content)-cut)/8 {
				if _, err := readBytes(t, content[:cut], Options{}, part); err == nil {
					t.Errorf("%s was read from %d of %d bytes", name, cut, len(content))
				}
			}
		}
	}
}
