package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine/enginetest"
)

// simulateStudy writes a small study, and returns the paths of X, Z and Y.
func simulateStudy(t *testing.T, flags ...string) []string {
	t.Helper()
	folder := t.TempDir()
	for name, value := range map[string]string{"--n": "60", "--p1": "40", "--p2": "30", "--s1": "2", "--s2": "2"} {
		if !slices.Contains(flags, name) {
			flags = slices.Concat(flags, []string{name, value})
		}
	}
	succeed(t, append([]string{"simulate", folder}, flags...)...)
	return []string{filepath.Join(folder, "x.csv"), filepath.Join(folder, "z.csv"), filepath.Join(folder, "y.csv")}
}

// with puts files at the end of a command line.
func with(files []string, args ...string) []string { return slices.Concat(args, files) }

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// printedFit is the part of fit's JSON that does not change from run to run.
type printedFit struct {
	Family, Response, Positive, Stop string
	N, Iterations                    int
	Converged                        bool
	Objective                        float64
	Settings, Blend                  map[string]any
	Views                            [2]struct {
		Intercept float64
		Selected  []printedFeature
	}
	Training printedScores
	Trace    []struct{ Objective, Step, Tol float64 }
	Warnings []string
}

// printedScores is a set of measures, with each entry of "views" under its number from 1.
type printedScores map[string]map[string]float64

func (s *printedScores) UnmarshalJSON(content []byte) error {
	var set *struct {
		X, Z, Combined map[string]float64
		Views          []map[string]float64
	}
	if err := json.Unmarshal(content, &set); err != nil || set == nil {
		return err
	}
	*s = printedScores{"x": set.X, "z": set.Z, "combined": set.Combined}
	for v, measures := range set.Views {
		(*s)[strconv.Itoa(v+1)] = measures
	}
	return nil
}

type printedFeature struct {
	Name                string
	Index               int
	Coefficient, Scaled float64
	Pinned              bool
	Stability           *float64
}

// lookUp follows a dotted path through decoded JSON, taking the first of each list.
func lookUp(value any, path string) (found bool) {
	for key := range strings.SplitSeq(path, ".") {
		if list, ok := value.([]any); ok && len(list) > 0 {
			value = list[0]
		}
		object, _ := value.(map[string]any)
		if value, found = object[key]; !found {
			break
		}
	}
	return found
}

func TestFitPrintsEveryPromisedKey(t *testing.T) {
	const common = `family response positive n objective iterations converged stop warnings paper.ccv
		settings.s1 settings.s2 settings.a settings.b settings.c settings.ridge settings.scale settings.intercept settings.solver
		views.name views.features views.intercept views.selected.name views.selected.index views.selected.coefficient views.selected.scaled
		trace.objective trace.step trace.newton trace.tol seconds.load seconds.first seconds.fit `
	for family, keys := range map[string]string{
		"linear":   "training.x.rmse training.z.r2 training.combined.rmse paper.mse",
		"logistic": "training.x.log_loss training.z.auc training.combined.error paper.cer views.selected.ratio",
		"poisson":  "training.combined.deviance views.selected.ratio_per_sd",
	} {
		printed := succeedJSON[map[string]any](t, with(simulateStudy(t, "--family", family), "fit", "--family", family)...)
		for _, key := range strings.Fields(common + keys) {
			if !lookUp(printed, key) {
				t.Errorf("%s: no %s", family, key)
			}
		}
		seconds := printed["seconds"].(map[string]any)
		if first := seconds["first"].(float64); first < 0 || first > seconds["fit"].(float64) || printed["warnings"] == nil {
			t.Errorf("%s: seconds are %v, and warnings %v", family, seconds, printed["warnings"])
		}
	}
}

func TestFitIsTheSameAtAnyThreadCountAndFlagOrder(t *testing.T) {
	skipIfShort(t)
	files := simulateStudy(t, "--family", "logistic", "--p1", "3000")
	one := succeedJSON[printedFit](t, with(files, "fit", "--threads", "1", "-c", "0.2", "--stability")...)
	many := succeedJSON[printedFit](t, append(with(files, "fit"), "--threads=4", "--c=0.2", "--stability")...)
	if !reflect.DeepEqual(one, many) {
		t.Error("the fits differ")
	}
	if one.Positive != "1" || one.N != 60 || one.Iterations != len(one.Trace) || one.Trace[one.Iterations-1].Objective != one.Objective ||
		one.Settings["c"] != 0.2 || one.Views[0].Selected[0].Stability == nil {
		t.Errorf("got %+v", one)
	}
}

func TestFitPinsAndExcludes(t *testing.T) {
	files := simulateStudy(t)
	best := succeedJSON[printedFit](t, with(files, "fit", "--s1", "1")...).Views[0].Selected[0]
	selected := succeedJSON[printedFit](t, with(files, "fit", "--s1", "3", "--pin", "X:x40,z1", "--exclude", best.Name)...).Views[0].Selected
	if last := selected[2]; last.Name != "x40" || last.Index != 40 || !last.Pinned || selected[0].Name == best.Name || selected[1].Name == best.Name {
		t.Errorf("without %s, selected %+v", best.Name, selected)
	}
}

func TestStartReopensExactly(t *testing.T) {
	model := filepath.Join(t.TempDir(), "model.json")
	for name, c := range map[string]struct{ study, fit []string }{
		"linear":       {nil, []string{"--s1", "3", "--pin", "x7", "--exclude", "z1,z2"}},
		"interpolated": {[]string{"--n", "20"}, []string{"--s1", "25", "--s2", "25", "-c", "0"}},
		"separable":    {[]string{"--family", "logistic", "--n", "20"}, []string{"--ridge", "0", "-c", "0", "--positive", "0"}},
		"unfinished":   {[]string{"--family", "poisson"}, []string{"--family", "poisson", "--solver", "paper", "--max-iter", "2"}},
		"survival":     {[]string{"--family", "cox"}, []string{"--time", "time", "--event", "event", "--scale", "minmax"}},
	} {
		files := simulateStudy(t, c.study...)
		first := succeedJSON[printedFit](t, append(with(files, "fit", "-o", model), c.fit...)...)
		again := succeedJSON[printedFit](t, with(files, "fit", "--start", model)...)
		if !reflect.DeepEqual(first, again) {
			t.Errorf("%s was saved as\n%+v\nand reopened as\n%+v", name, first, again)
		}
	}
}

func TestStartRefitsWhenSomethingChanges(t *testing.T) {
	files, model := simulateStudy(t), filepath.Join(t.TempDir(), "model.json")
	succeed(t, with(files, "fit", "--s1", "2", "--s2", "2", "-c", "0.5", "-o", model)...)
	wider := succeedJSON[printedFit](t, with(files, "fit", "--start", model, "--s1", "6")...)
	if len(wider.Views[0].Selected) != 6 || wider.Settings["a"] != 0.75 || wider.Settings["c"] != 0.5 || len(wider.Warnings) > 0 {
		t.Errorf("got %+v", wider)
	}
	other := succeedJSON[printedFit](t, with(simulateStudy(t, "--seed", "9"), "fit", "--start", model)...)
	if !other.Converged || !strings.Contains(strings.Join(other.Warnings, ""), "other data") {
		t.Errorf("got %+v", other)
	}
	fail(t, exitFailure, "in the same order", "fit", "--start", model, files[1], files[0], files[2])
}

func TestFitRefusesMistakesAndKeepsItsInput(t *testing.T) {
	files := simulateStudy(t)
	before, out := contentOf(t, files[2]), filepath.Join(t.TempDir(), "out")
	for want, flags := range map[string][]string{
		"from 1 to 30":                 {"--s2", "31"},
		"give a number":                {"-c", "-1"},
		"or auto":                      {"-a", "0"},
		"choose from refined, paper":   {"--solver", "best"},
		`did you mean "x12"`:           {"--pin", "X12"},
		"both --pin and --exclude":     {"--pin", "x1", "--exclude", "x1"},
		"unknown flag":                 {"--lambda", "1"},
		"up to 8 views":                strings.Fields("4 5 6 7 8 9 y.csv"),
		"y.csv would replace":          {"-o", files[2]},
		"out would replace":            {"-o", out, "--features", out},
		"s1 is 1, but 2 features of X": {"--s1", "1", "--pin", "x1,x2"},
	} {
		fail(t, exitUsage, want, append(with(files, "fit"), flags...)...)
	}
	fail(t, exitFailure, "absent.csv", "fit", "absent.csv", files[1], files[2])
	fail(t, exitFailure, "create its folder first", "fit", "absent.csv", files[1], files[2], "-o", filepath.Join(out, "model.json"))
	fail(t, exitFailure, "not a gpna model", with(files, "fit", "--start", files[0])...)
	if contentOf(t, files[2]) != before {
		t.Error("the outcome file changed")
	}
}

func TestFitSummarisesTheAlcoholStudy(t *testing.T) {
	skipIfShort(t)
	folder := enginetest.Shared(t, "data", "alcohol")
	files := []string{filepath.Join(folder, "methylation.csv"), filepath.Join(folder, "expression.csv"), filepath.Join(folder, "outcome.csv")}
	text, printed := succeed(t, with(files, "fit")...).stdout, succeedJSON[printedFit](t, with(files, "fit")...)
	for _, want := range []string{"46 samples", "disorder, logistic, positive class 1 (23)", "10 of 500 features", "odds ratio", "optimistic", printed.Views[1].Selected[0].Name} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if !printed.Converged || !(printed.Objective < math.Ln2) {
		t.Errorf("got %+v", printed)
	}
}
