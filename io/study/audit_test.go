package study

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine/caution"
)

// auditedStudy has 60 samples of 20 donors. feature and cell may change the files' values.
func auditedStudy(t *testing.T, o Options, feature func(i, j int, drawn float64) float64, cell func(i int) string) *Study {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	x, y := "id", "id,donor,y,sex"
	for j := range 30 {
		x += fmt.Sprint(",g", j)
	}
	for i := range 60 {
		x += fmt.Sprint("\ns", i)
		for j := range 30 {
			x += fmt.Sprintf(",%.5f", feature(i, j, r.NormFloat64()))
		}
		y += fmt.Sprintf("\ns%d,d%d,%s", i, i/3, cell(i))
	}
	folder := t.TempDir()
	var view ViewSource
	view.Path, o.Outcome.Path, o.Response = filepath.Join(folder, "x.csv"), filepath.Join(folder, "y.csv"), "y"
	o.SetViews([]ViewSource{view})
	for path, text := range map[string]string{view.Path: x, o.Outcome.Path: y} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s, err := Load(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTheAuditNamesEachFaultAndItsRemedy(t *testing.T) {
	fixed := func(a, b int) float64 { return rand.New(rand.NewPCG(uint64(a), uint64(b))).NormFloat64() }
	noise := func(_, _ int, drawn float64) float64 { return drawn }
	donors := func(i, j int, drawn float64) float64 { return fixed(i/3, j) + drawn }
	sound := func(i int) string { return fmt.Sprintf("%.3f,%c", fixed(i, 99), "MF"[i%2]) }
	with := func(row int, text string) func(int) string {
		return func(i int) string { return map[bool]string{true: text, false: sound(i)}[i == row] }
	}
	for name, c := range map[string]struct {
		options Options
		feature func(i, j int, drawn float64) float64
		cell    func(i int) string
		says    string
		remedy  caution.Remedy
	}{
		"sound":   {Options{Adjust: []string{"sex"}}, noise, sound, "", caution.Remedy{}},
		"grouped": {Options{Labels: []string{"donor"}}, func(i, j int, _ float64) float64 { return fixed(i/3, j) }, sound, "", caution.Remedy{}},
		"donors":  {Options{}, donors, sound, "--group donor", caution.Remedy{Action: caution.Group, Names: []string{"donor"}}},
		"a copy": {Options{}, func(i, j int, _ float64) float64 { return fixed(i%59, j) }, sound,
			"s0 ≈ s59", caution.Remedy{Action: caution.DropSamples, Names: []string{"s59"}}},
		"a leak": {Options{}, func(i, j int, drawn float64) float64 {
			return map[bool]float64{true: -fixed(i, 99), false: drawn}[j == 4]
		}, sound,
			"g4 is the outcome reversed", caution.Remedy{Action: caution.ExcludeFeatures, Names: []string{"g4"}}},
		"an extreme": {Options{}, noise, with(7, "250,F"), "s7 (250)", caution.Remedy{Action: caution.DropSamples, Names: []string{"s7"}}},
		"a spelling": {Options{Adjust: []string{"sex"}}, noise, with(8, "0.5,Male"), `"M" and "Male"`, caution.Remedy{}},
	} {
		s := auditedStudy(t, c.options, c.feature, c.cell)
		if c.says == "" && len(s.Cautions) == 0 {
			continue
		}
		if c.says == "" || len(s.Cautions) != 1 || !strings.Contains(s.Warnings[0], c.says) {
			t.Errorf("%s: the warnings are %q", name, s.Warnings)
		} else if remedy, _ := caution.RemedyOf(s.Cautions[0]); !reflect.DeepEqual(remedy, c.remedy) {
			t.Errorf("%s: the remedy is %+v", name, remedy)
		}
	}
}
