package cli

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

type printedShift struct {
	Predictions []struct{ Score float64 }
	Shift       []struct {
		Name, Units string
		Shifted     bool
		Score       float64 `json:"score_moved"`
	}
	Aligned  bool
	Warnings []string
}

func (p printedShift) scores() (scores []float64) {
	for _, row := range p.Predictions {
		scores = append(scores, row.Score)
	}
	return scores
}

func (p printedShift) warns(words ...string) bool {
	return slices.ContainsFunc(p.Warnings, func(warning string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(warning, word) })
	})
}

// recoded writes a copy of a view, with each value changed. Rows and columns count from 0.
func recoded(t *testing.T, path string, change func(i, j int, x float64) float64) string {
	return edited(t, path, func(rows [][]string) [][]string {
		for i, row := range rows[1:] {
			for j, cell := range row[1:] {
				row[j+1] = strconv.FormatFloat(change(i, j, parsed(t, cell)), 'g', -1, 64)
			}
		}
		return rows
	})
}

func firstRows(t *testing.T, path string, count int) string {
	return edited(t, path, func(rows [][]string) [][]string { return rows[:1+count] })
}

func TestPredictNamesAShiftAndAlignsIt(t *testing.T) {
	files := simulateStudy(t)
	path, _ := savedModel(t, append(files, "--sizes", "2")...)
	moved := recoded(t, files[0], func(_, j int, x float64) float64 { return x + 2 + math.Sin(float64(j)) })

	same := succeedJSON[printedShift](t, "predict", path, files[0], files[1])
	if len(same.Shift) != 2 || same.Shift[0].Shifted || math.Abs(same.Shift[0].Score) > 1e-9 || len(same.Warnings) > 0 {
		t.Errorf("the training samples give %+v and %q", same.Shift, same.Warnings)
	}
	plain := succeedJSON[printedShift](t, "predict", path, moved, files[1])
	if plain.Shift[0].Name != "x" || !plain.Shift[0].Shifted || plain.Shift[1].Shifted || plain.Aligned || !plain.warns("X has shifted", "--align") {
		t.Errorf("a shifted view gives %+v and %q", plain.Shift, plain.Warnings)
	}
	aligned := succeedJSON[printedShift](t, "predict", path, moved, files[1], "--align")
	before, after := floats.Distance(plain.scores(), same.scores(), 2), floats.Distance(aligned.scores(), same.scores(), 2)
	if after > before/10 || !aligned.Aligned || !aligned.warns("depends on the other samples") {
		t.Errorf("aligning took the error from %g to %g, with %q", before, after, aligned.Warnings)
	}

	page := filepath.Join(t.TempDir(), "page.html")
	text := succeed(t, "predict", path, moved, files[1], files[2], "--report", page).stderr
	if !strings.Contains(text, "Shift since training") || strings.Contains(text, "overfitting") || !strings.Contains(contentOf(t, page), "has shifted") {
		t.Errorf("the page or the text misses the shift:\n%s", text)
	}
	fail(t, exitUsage, "would replace", "predict", path, moved, files[1], "--report", path)
	fail(t, exitFailure, "too few samples to align", "predict", path, firstRows(t, moved, 5), firstRows(t, files[1], 5), "--align")
	fail(t, exitFailure, "refit", "predict", filepath.Join("..", "..", "io", "model", "testdata", "version1.json"), moved, files[1], "--align")
}

func TestPredictNamesOtherUnits(t *testing.T) {
	files := simulateStudy(t)
	files[0] = recoded(t, files[0], func(_, _ int, x float64) float64 { return 50 + 5*x })
	years, days := edited(t, files[2], withColumn("age", "50", "61", "72")), edited(t, files[2], withColumn("age", "18262", "22280", "26298"))
	path, _ := savedModel(t, files[0], files[1], years, "--response", "y", "--adjust", "age", "--sizes", "2")
	got := succeedJSON[printedShift](t, "predict", path, recoded(t, files[0], func(_, _ int, x float64) float64 { return x / 100 }), files[1], days)
	if len(got.Warnings) != 2 || !got.warns("X", "units", "fractions in place of percentages") || !got.warns("age", "units", "days in place of years") {
		t.Errorf("got %q", got.Warnings)
	}
}

func TestPredictCorrectsBatchesAsTrainingDid(t *testing.T) {
	files := simulateStudy(t)
	files[0] = recoded(t, files[0], func(i, j int, x float64) float64 { return x + float64(i%2*(5+j)) })
	sites, elsewhere := edited(t, files[2], withColumn("site", "a", "b")), edited(t, files[2], withColumn("site", "c", "d"))
	path, _ := savedModel(t, files[0], files[1], sites, "--response", "y", "--batch", "site", "--sizes", "2")

	known := succeedJSON[printedShift](t, "predict", path, files[0], files[1], sites)
	if known.Shift[0].Shifted || math.Abs(known.Shift[0].Score) > 1e-9 || len(known.Warnings) > 0 {
		t.Errorf("the training samples give %+v and %q", known.Shift, known.Warnings)
	}
	alone := succeedJSON[printedShift](t, "predict", path, firstRows(t, files[0], 2), firstRows(t, files[1], 2), firstRows(t, sites, 2))
	if !slices.Equal(alone.scores(), known.scores()[:2]) {
		t.Error("a sample of a known batch depends on the others")
	}
	if got := succeedJSON[printedShift](t, "predict", path, files[0], files[1]); !got.warns("--batch site", "not corrected") {
		t.Errorf("with no batches given: %q", got.Warnings)
	}
	if got := succeedJSON[printedShift](t, "predict", path, files[0], files[1], elsewhere); !got.warns(`site "c", "d"`, "--align") {
		t.Errorf("with new batches: %q", got.Warnings)
	}
	aligned := succeedJSON[printedShift](t, "predict", path, files[0], files[1], elsewhere, "--align")
	if gap := floats.Distance(aligned.scores(), known.scores(), 2); gap > 0.25*floats.Norm(known.scores(), 2) {
		t.Errorf("new batches, each aligned on its own, are %g from the known ones", gap)
	}
}

func TestANewCohortIsRankedAfterStrataOrAdjustment(t *testing.T) {
	files := simulateStudy(t, "--family", "cox")
	old, next := edited(t, files[2], withColumn("cohort", "a", "b")), edited(t, files[2], withColumn("cohort", "c"))
	for _, flag := range []string{"--strata", "--adjust"} {
		path, _ := savedModel(t, files[0], files[1], old, "--time", "time", "--event", "event", flag, "cohort", "--sizes", "2")
		got := succeedJSON[struct {
			printedShift
			Measured int
		}](t, "predict", path, files[0], files[1], next, "--at", "0.1")
		if scores := got.scores(); got.Measured != 60 || slices.Min(scores) == slices.Max(scores) || len(got.Warnings) != 1 || !got.warns("cohort") {
			t.Errorf("%s: %d samples judged, with %q", flag, got.Measured, got.Warnings)
		}
	}
}
