package table

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func testFile(t testing.TB, name string) []byte {
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// uncompressed returns a test file without its compression.
func uncompressed(t testing.TB, name string) []byte {
	raw := &rawReader{ctx: t.Context(), from: bytes.NewReader(testFile(t, name))}
	s := &source{Reader: bufio.NewReader(raw), raw: raw}
	if err := s.decompress(NewReader(Options{}).budget); err != nil {
		t.Fatal(err)
	}
	content, err := io.ReadAll(s)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// These are the objects of testdata/make.R.
const (
	rMatrix = "|a|b / s1|1.5|4 / s2||Inf / sé|-3|6"
	rFrame  = "|count|half|flag|note|arm|day|sorted|digits|surv.time|surv.status" +
		` / |1|0.5|1|it's "x"?|placebo|2020-02-28|1|4|7|1 / |2|1.5|||drug|2020-02-29|2|5|8|0 / |3||0|a b||2020-03-01|3|6|9|1`
)

func TestRWorkspaces(t *testing.T) {
	for _, name := range []string{"version3.RData", "version2.RData", "ascii.RData"} {
		for part, want := range map[string]string{
			"m": rMatrix, "nested$inner$m": rMatrix, "inner$m": rMatrix, "place$m": rMatrix, "s4@assay": rMatrix,
			"frame":       rFrame,
			"frame$count": "|count / |1 / |2 / |3",
			"other":       "|other / s1|2 / s2|4",
			"":            "error: m (matrix, 3 by 2), frame (data frame, 3 by 9), named (vector of 2)",
			"nested":      "error: nested$size (vector of 1), nested$inner$m",
			"absent":      `error: no object "absent"`,
			"code":        "error: code is not a matrix",
			"cube":        "error: 3 dimensions",
		} {
			t.Run(name+":"+part, func(t *testing.T) { requireTable(t, testFile(t, name), Options{}, part, want) })
		}
	}
}

func TestRSingleObjects(t *testing.T) {
	requireTable(t, testFile(t, "frame.rds"), Options{}, "", rFrame)
	requireTable(t, testFile(t, "native.rds"), Options{}, "", rMatrix)
	requireTable(t, testFile(t, "sequence.rds"), Options{}, "", "error: limit")
}

func TestAFrameAndItsColumnCanBeReadTogether(t *testing.T) {
	file, err := NewReader(Options{}).Read(t.Context(), filepath.Join("testdata", "version3.RData"), "frame", "frame$half", "frame")
	if err != nil {
		t.Fatal(err)
	}
	if got := render(file.Tables[1]); got != "|half / |0.5 / |1.5 / |" || render(file.Tables[0]) != rFrame || file.Tables[0] != file.Tables[2] {
		t.Errorf("the column is %q, and the frame %q", got, render(file.Tables[0]))
	}
	if levels := file.Tables[0].Levels[5]; !slices.Equal(levels, []string{"placebo", "drug"}) {
		t.Errorf("the levels are %q", levels)
	}
}

// rds starts a version 2 file, and adds integers to it.
func rds(integers ...int32) []byte {
	content, _ := binary.Append([]byte("X\n"), binary.BigEndian, append([]int32{2, 0x40200, 0x20300}, integers...))
	return content
}

var hostileR = map[string][]byte{
	"claims a vector of length": rds(14, -1, 1<<10, 0),
	"ends early":                rds(14, 4_000_000, 0, 0),
	"false length, -7":          rds(16, -7),
	"nested deeper":             rds(slices.Repeat([]int32{19, 1}, 3000)...),
	"reference to nothing":      rds(9<<8 | 255),
	"unknown type":              rds(99),
	"holds no matrix":           rds(4, 0, 253, 2, 1<<8|255, 254, 254, 254), // an environment that holds itself
}

func TestHostileRFilesAreRefused(t *testing.T) {
	for want, content := range hostileR {
		requireTable(t, content, Options{}, "", "error: "+want)
	}
}

func FuzzR(f *testing.F) {
	for _, content := range hostileR {
		f.Add(content, "")
	}
	for name, part := range map[string]string{"version3.RData": "frame", "version2.RData": "s4$assay", "ascii.RData": "m", "frame.rds": "", "native.rds": "", "sequence.rds": "",
		"lazy.rds": "doubles", "columns.RData": "s4", "matrices.rds": "11", "mae.rds": "rna"} {
		f.Add(uncompressed(f, name), part)
	}
	f.Fuzz(func(t *testing.T, content []byte, part string) {
		if got, err := readBytes(t, content, Options{Memory: 4 << 20}, part); err == nil {
			requireSound(t, got)
		}
	})
}
