package tui

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// bare is gpna with no arguments.
func bare() Options {
	o := suggesting(Options{Sample: sampledata.All()[0]})
	o.Scheme = func(*study.Study) (validate.Scheme, error) { return validate.Scheme{Seed: 1}, nil }
	return o
}

func headlineOf(r *validate.Result) float64 {
	return r.Combined.Pooled.Of(metrics.Headline(r.Fits[0].Family))
}

func TestRaisingCTeachesTheMarkedView(t *testing.T) {
	t.Parallel()
	d := drive(t, bare()).shows("simulated", "joint 0")
	s := d.session
	alone, settings := headlineOf(s.Alone(engine.X)), s.Settings
	d.do("*").shows("blood * measured", "biopsy teacher", "blood alone, R² "+screen.TwoPlaces(alone), "Move c")
	if !s.Settings.Equal(settings) || settings.Agreement.Value == 0 {
		t.Errorf("the mark took the sliders from %+v to %+v", settings, s.Settings)
	}
	agreement := s.Shown.Agreement
	d.do("end *").shows("Choose a view first").do("right right right right right")
	taught, untaught := headlineOf(s.Followed()), headlineOf(s.Teaching().Untaught)
	d.shows("R² "+screen.TwoPlaces(taught), screen.TwoPlaces(untaught)+" at c = 0", screen.TwoPlaces(alone)+" → "+screen.TwoPlaces(taught))
	if taught < untaught+0.15 || s.Shown.Agreement < agreement+0.1 {
		t.Errorf("R² went from %.2f to %.2f, and r from %.2f to %.2f", untaught, taught, agreement, s.Shown.Agreement)
	}
	if d.do("enter 0 enter"); math.Abs(headlineOf(s.Followed())-untaught) > 1e-9 {
		t.Errorf("at c = 0, R² is %v and not %v", headlineOf(s.Followed()), untaught)
	}
	d.do("home *").hides("measured").shows("X alone").do("u").shows("blood * measured")
	d.do("down *").shows("biopsy * measured", "blood teacher")
}

// The figure is that of gpna cv --start, which validates the saved procedure.
func TestATaughtPanelIsJudgedSavedAndReopenedAsOne(t *testing.T) {
	t.Parallel()
	o := suggesting(awkward(t, engine.Logistic))
	d := drive(t, o).do("down * b").shows("needs no other view").hides("optimistic").hides("%")
	if r := d.session.Now().HeldOut; !r.Procedure.Goal.Deploy[engine.Z] || r.Honesty != validate.Honest || len(d.session.Shown.View(engine.X).Selected) > 0 {
		t.Fatalf("it validated %+v, and shows %+v", r.Procedure, d.session.Settings)
	}
	if command := strings.Join(d.script(), " "); !strings.Contains(command, "--deploy 2") {
		t.Errorf("the command is %s", command)
	}
	loss := d.do("w").heldOutLoss()
	o.Start = d.savedModel()
	if d = drive(t, o).hides("optimistic").shows("* measured"); d.heldOutLoss() != loss {
		t.Errorf("the loss was %v, and is %v on reopening", loss, d.heldOutLoss())
	}
	d.do("end right").shows("teacher", "at c = 0", "optimistic")
}

func TestThreePressesOfAnySliderChangeTheModel(t *testing.T) {
	t.Parallel()
	for _, sample := range sampledata.All()[:2] {
		o := bare()
		o.Sample = sample
		d := drive(t, o).do("m end left m home") // no playback
		// model is the lists without their marks and stability, and the views' agreement.
		model := func() (text string) {
			d.until(func() bool { return d.session.Settled() })
			for _, line := range layout.Lines(d.View()) {
				for _, word := range strings.Fields(line) {
					if strings.HasSuffix(word, "/SD") {
						text += word
					}
				}
			}
			return text + screen.TwoPlaces(d.session.Shown.Agreement)
		}
		opening := model()
		for slider := range 5 {
			for _, way := range []string{"left ", "right "} {
				if d.keys(strings.Repeat(way, 3)); model() == opening {
					t.Errorf("on %s, three presses %sof slider %d changed nothing:\n%s", sample.Name, way, slider+1, d.View())
				}
				d.keys("b")
			}
			d.keys("down")
		}
	}
}

func TestTheObjectiveAddsUpToWhereItsCurveEnds(t *testing.T) {
	t.Parallel()
	// The recommendation's coefficients are rescaled, for its covariate or its absent view.
	for _, o := range []Options{awkward(t, engine.Linear), awkwardViews(t, engine.Logistic, 3)} {
		fit := drive(t, suggesting(o)).session.Shown
		end := fit.Initial
		if len(fit.Trace) > 0 {
			end = fit.Trace[len(fit.Trace)-1].Objective
		}
		if math.Abs(fit.Terms.Total()-end) > 1e-6*end {
			t.Errorf("the terms add up to %v, and the curve ends at %v", fit.Terms.Total(), end)
		}
	}
}

func TestAChosenSliderSaysWhatItIs(t *testing.T) {
	t.Parallel()
	drive(t, awkward(t, engine.Linear)).do("down down down down").shows("How hard the views' predictions are pulled together").
		do("right").hides("How hard").shows("c 0.167 → 0.2")
}

func TestAZeroOneFeatureIsSetAgainstItsReference(t *testing.T) {
	t.Parallel()
	const effect = 3 // its SD is 0.3, so that the effect per SD would be under 1
	random, folder := rand.New(rand.NewPCG(3, 3)), t.TempDir()
	x, y := "id,mutated,level,noise\n", "id,y\n"
	for i := range 200 {
		mutated, level := max(1-i%10, 0), 10*random.NormFloat64()
		x += fmt.Sprintf("s%d,%d,%.3f,%.3f\n", i, mutated, level, random.NormFloat64())
		y += fmt.Sprintf("s%d,%.3f\n", i, effect*float64(mutated)+level/10+0.05*random.NormFloat64())
	}
	files := study.Options{Outcome: study.Source{Path: filepath.Join(folder, "y.csv")}}
	files.SetViews([]study.ViewSource{{Source: study.Source{Path: filepath.Join(folder, "x.csv")}}})
	for path, text := range map[string]string{files.Outcome.Path: y, files.View(engine.X).Path: x} {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	d := drive(t, Options{Files: &files, Settings: func(s engine.Settings, st *study.Study) (engine.Settings, error) {
		return s.WithSize(engine.X, 2).Resolve(st.Data)
	}})
	for _, tab := range []string{"Fit", "Signals"} {
		for name, want := range map[string]string{" mutated  ": "+3.0", " level  ": "/SD"} {
			lines := layout.Lines(d.do(tab).shows(name).View())
			line := lines[slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, name) })]
			if !strings.Contains(strings.ReplaceAll(line, "+2.99", "+3.0"), want) || want != "/SD" && strings.Contains(line, "/SD") {
				t.Errorf("on %s, this should have %s: %s", tab, want, line)
			}
		}
	}
	file, err := os.Open(d.do("w").close().Written[1])
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 3 {
		t.Fatalf("the table of effects is %q (%v)", rows, err)
	}
	row := rows[slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, "mutated") })]
	if saved, _ := strconv.ParseFloat(row[slices.Index(rows[0], "effect")], 64); math.Abs(saved-effect) > 0.05 {
		t.Errorf("the saved effect is %v, in %q", saved, rows)
	}
}
