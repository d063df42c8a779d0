package cli

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// plantedStudy writes three views. The outcomes y and kind follow a1, which =b0 nearly mirrors, and y follows c2 as well.
func plantedStudy(t *testing.T) []string {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	files := []string{"sample,a0,a1,a2,a3\n", "sample,=b0,b1,b2,b3\n", "sample,c0,c1,c2,c3\n", "sample,y,noise,kind,person\n"}
	for i := range 90 {
		var x [3][4]float64
		for k := range 12 {
			x[k/4][k%4] = random.NormFloat64()
		}
		x[1][0] = 0.01*x[1][0] - x[0][1]
		for v, row := range x {
			files[v] += fmt.Sprintf("s%d,%g,%g,%g,%g\n", i, row[0], row[1], row[2], row[3])
		}
		kind := []string{"low", "middle", "high"}[max(0, min(2, int(1.5+x[0][1]+0.5*random.NormFloat64())))]
		files[3] += fmt.Sprintf("s%d,%g,%g,%s,p%d\n", i, x[0][1]-x[2][2]+random.NormFloat64(), random.NormFloat64(), kind, i/2)
	}
	folder := t.TempDir()
	for k, name := range []string{"a", "b", "c", "outcome"} {
		path := filepath.Join(folder, name+".csv")
		if err := os.WriteFile(path, []byte(files[k]), 0o666); err != nil {
			t.Fatal(err)
		}
		files[k] = path
	}
	return files
}

type printedSignals struct {
	Views               []struct{ Name string }
	Signals, Candidates []struct {
		Probability float64
		Members     []struct {
			View, Name, Direction string
			Index                 int
			Probability           float64
			ByClass               []float64 `json:"per_sd_by_class"`
		}
	}
}

// members lists the features of the signals, with their directions.
func (p printedSignals) members() map[string]string {
	found := map[string]string{}
	for _, signal := range p.Signals {
		for _, m := range signal.Members {
			found[fmt.Sprintf("%s:%s:%d", m.View, m.Name, m.Index)] = m.Direction
		}
	}
	return found
}

func TestSignalsSpanViewsInEveryForm(t *testing.T) {
	files, table := plantedStudy(t), filepath.Join(t.TempDir(), "signals.csv")
	args := with(files, "signals", "--response", "y", "--fdr", "0.02", "--group", "person")
	got := succeedJSON[printedSignals](t, append(args, "-o", table)...)
	if members := fmt.Sprint(got.members()); len(got.Views) != 3 || len(got.Signals) != 2 || members != "map[a:a1:2:up b:=b0:1:down c:c2:3:down]" {
		t.Errorf("got %+v", got)
	}
	rows, err := csv.NewReader(strings.NewReader(contentOf(t, table))).ReadAll()
	if text := fmt.Sprint(rows); err != nil || strings.Count(text, " signal ") != 3 || !strings.Contains(text, "'=b0") || !strings.Contains(text, " short ") {
		t.Errorf("the CSV is %v, %v", rows, err)
	}
	text := succeed(t, args...).stdout
	if other := succeed(t, append(args, "--threads", "1")...).stdout; other != text || !strings.Contains(text, "2 signals at a false discovery rate of 2%") || !strings.Contains(text, "-1.00") {
		t.Errorf("got\n%s\nand on one thread\n%s", text, other)
	}
}

func TestSignalsObeyPinsAndExclusions(t *testing.T) {
	got := succeedJSON[printedSignals](t, with(plantedStudy(t), "signals", "--response", "y", "--fdr", "0.02", "--pin", "c2", "--exclude", "a:a1")...)
	if members := fmt.Sprint(got.members()); members != "map[b:=b0:1:down]" {
		t.Errorf("got %s", members)
	}
}

func TestSignalsNameTheFavouredClass(t *testing.T) {
	got := succeedJSON[printedSignals](t, with(plantedStudy(t), "signals", "--response", "kind", "--family", "multinomial", "--fdr", "0.02")...)
	if members := fmt.Sprint(got.members()); members != "map[a:a1:2:high b:=b0:1:low]" || len(got.Signals[0].Members[0].ByClass) != 3 {
		t.Errorf("got %+v", got)
	}
}

func TestNoSignalIsAnAnswer(t *testing.T) {
	args := with(plantedStudy(t), "signals", "--response", "noise")
	if text := succeed(t, args...).stdout; !strings.Contains(text, "No signal at") || !strings.Contains(text, "fall short") {
		t.Errorf("got\n%s", text)
	}
	if got := succeedJSON[printedSignals](t, args...); got.Signals == nil || len(got.Signals) > 0 || len(got.Candidates) == 0 {
		t.Errorf("got %+v", got)
	}
}

func TestSignalsRefuseMistakes(t *testing.T) {
	files := plantedStudy(t)
	for want, flags := range map[string][]string{"--fdr": {"--fdr", "10"}, "--group needs": {"--group", ""}, "nope": {"--pin", "nope"}, "would replace": {"-o", files[0]}} {
		fail(t, exitUsage, want, append(with(files, "signals", "--response", "y"), flags...)...)
	}
}

func TestTheReportHasItsSignals(t *testing.T) {
	folder := t.TempDir()
	page := filepath.Join(folder, "report.html")
	succeed(t, with(plantedStudy(t), "report", "--response", "y", "--fdr", "0.02", "--pin", "c2", "-o", page, "--figures", folder, "--figure-format", "svg")...)
	if html := contentOf(t, page); !strings.Contains(html, "2 signals at a false discovery rate of 2%") || !strings.Contains(html, "gpna-signals.csv") {
		t.Error("the page lacks its signals")
	}
	if !exists(filepath.Join(folder, "signals.svg")) {
		t.Error("the figure was not saved")
	}
}
