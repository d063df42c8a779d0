package cli

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func runR(t *testing.T, folder string, args ...string) {
	t.Helper()
	if _, err := exec.LookPath("Rscript"); err != nil {
		t.Skip("R is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "Rscript", args...)
	cmd.Dir = folder
	if out, err := cmd.CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("Rscript %q: %v\n%s", args, err, out)
	}
}

// awkward gives a view names that R or a spreadsheet could run, a gap and a wild value.
func awkward(rows [][]string) [][]string {
	copy(rows[0][1:], []string{`"); stop("ran`, `=1+1`, `基因 \x`, "`a` b", `{{.}}`, `NA`})
	for j := 1; j < len(rows[0]); j++ {
		rows[1+j][j], rows[20+j][j] = "", "40"
	}
	return rows
}

func asCounts(rows [][]string) [][]string {
	for _, row := range rows[1:] {
		for j := 1; j < len(row); j++ {
			x, _ := strconv.ParseFloat(row[j], 64)
			row[j] = fmt.Sprint(math.Floor(3 * math.Exp(x)))
		}
	}
	return rows
}

// sameScores compares the columns that R wrote with those of the same names from predict.
func sameScores(t *testing.T, fromR, predicted [][]string) {
	t.Helper()
	compared := 0
	for _, row := range fromR[1:] {
		i := slices.IndexFunc(predicted, func(other []string) bool { return other[0] == row[0] })
		for k, name := range fromR[0][1:] {
			if j := slices.Index(predicted[0], name); i > 0 && j > 0 {
				got, _ := strconv.ParseFloat(row[k+1], 64)
				want, _ := strconv.ParseFloat(predicted[i][j], 64)
				if compared++; !(math.Abs(got-want) <= 1e-8) || (row[k+1] == "") != (predicted[i][j] == "") {
					t.Fatalf("%s of %s is %q in R, and %q from predict", name, row[0], row[k+1], predicted[i][j])
				}
			}
		}
	}
	if compared < len(predicted)-1 {
		t.Errorf("only %d scores were compared, of %d samples", compared, len(predicted)-1)
	}
}

func TestTheExportedScriptScoresAsPredictDoes(t *testing.T) {
	skipIfShort(t)
	for _, c := range []struct{ simulate, fit string }{
		{"--family linear", "fit --response y --sizes 6,0"},
		{"--family logistic", "tune --response y --incomplete keep --s1 6 --s2 2"},
		{"--family poisson", "fit --response y --family poisson --sizes 6,2 --adjust er,age --learn-blend"},
		{"--family cox", "fit --time time --event event --adjust er --batch site --sizes 6,2"},
		{"--family multinomial", "fit --response y --family multinomial --adjust age,er --incomplete keep --suggest"},
		{"--family logistic", "fit --response y --strata site --adjust age --sizes 6,2"},
		{"--family linear", "tune --response y --deploy 2 --adjust er --incomplete keep --max-features 3"},
		{"--family cox", "tune --time time --event event --strata site --average"},
	} {
		t.Run(c.fit, func(t *testing.T) {
			files := simulateStudy(t, strings.Fields(c.simulate+" --p1 6 --p2 8")...)
			files[0] = edited(t, files[0], awkward)
			if strings.Contains(c.fit, "keep") { // so that absence goes with the outcome
				outcomes := parseCSV(t, contentOf(t, files[2]))
				files[1] = edited(t, files[1], func(rows [][]string) [][]string {
					return slices.DeleteFunc(rows, func(row []string) bool {
						return slices.ContainsFunc(outcomes[1:50], func(y []string) bool { return y[0] == row[0] && y[1] == outcomes[1][1] })
					})
				})
			}
			for _, column := range [][]string{{"er", "+", "-", `é "x"`}, {"age", "41", "67", "55.5", "70", "38"}, {"site", "a", "b"}} {
				files[2] = edited(t, files[2], withColumn(column[0], column[1:]...))
			}
			model, folder := filepath.Join(t.TempDir(), "m.json"), filepath.Join(t.TempDir(), "for R")
			succeed(t, with(files, append(strings.Fields(c.fit), "-o", model)...)...)
			succeed(t, with(files, "export", "--start", model, "-o", folder)...)
			runR(t, folder, "score.R")
			sameScores(t, parseCSV(t, contentOf(t, filepath.Join(folder, "scores.csv"))), parseCSV(t, succeed(t, with(files, "predict", model)...).stdout))
		})
	}
}

func TestTheExportedFunctionPreparesNewSamples(t *testing.T) {
	skipIfShort(t)
	const script = `source("score.R"); files <- commandArgs(TRUE); x <- lapply(files, read.csv, row.names = 1)
		score <- gpna_score(x[1:2], x[[3]]); write.csv(data.frame(sample = names(score), score), "new.csv", row.names = FALSE)
		pc <- prcomp(read.csv("view2.csv", row.names = 1), scale. = TRUE)$x
		stopifnot(max(abs(abs(read.csv("samples.csv")$pc2_2) - abs(pc[, 2]))) < 1e-6)`
	files := simulateStudy(t, "--p1", "8", "--p2", "8")
	files = []string{edited(t, files[0], asCounts), edited(t, files[1], asCounts), edited(t, files[2], withColumn("site", "a", "b"))}
	for _, flags := range []string{"--x-transform logcpm --z-transform clr", "--transform log2 --batch site"} {
		model, folder := filepath.Join(t.TempDir(), "m.json"), t.TempDir()
		succeed(t, with(files, append(strings.Fields("fit --response y --sizes 3 "+flags), "-o", model)...)...)
		succeed(t, with(files, "export", "--start", model, "-o", folder)...)
		if err := os.WriteFile(filepath.Join(folder, "new.R"), []byte(script), 0o666); err != nil {
			t.Fatal(err)
		}
		runR(t, folder, with(files, "new.R")...)
		sameScores(t, parseCSV(t, contentOf(t, filepath.Join(folder, "new.csv"))), parseCSV(t, succeed(t, with(files, "predict", model)...).stdout))
	}
}

func TestAnExportHasTheHeldOutScoresOfCVAndSparesOtherFiles(t *testing.T) {
	files, folder := simulateStudy(t), t.TempDir()
	model, held := filepath.Join(folder, "m.json"), filepath.Join(folder, "outcome.csv")
	succeed(t, with(files, "fit", "--suggest", "--folds", "3", "-o", model)...)
	succeed(t, with(files, "cv", "--start", model, "--no-added-value", "--predictions", held)...)
	want := parseCSV(t, contentOf(t, held))
	fail(t, exitFailure, "--force", with(files, "export", "--start", model, "-o", folder)...)
	succeed(t, with(files, "export", "--start", model, "-o", folder, "--force")...)
	got := parseCSV(t, contentOf(t, filepath.Join(folder, "samples.csv")))
	if header := strings.Join(got[0], ","); !strings.HasPrefix(header, "sample,fold,score,residual,pc1_1,pc2_1,") || !slices.Contains([]string{"1", "2", "3"}, got[1][1]) {
		t.Errorf("samples.csv begins %q", got[:2])
	}
	sameScores(t, got, want)
	fail(t, exitUsage, "would replace", "export", files[0], files[1], held, "--start", model, "-o", folder)
}
