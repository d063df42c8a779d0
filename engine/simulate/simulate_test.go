package simulate

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
)

func generate(t testing.TB, o Options) *Result {
	t.Helper()
	r, err := Generate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

func trueScores(data *engine.Data, truth [2]Truth) (scores [2][]float64) {
	for v, t := range truth {
		scores[v] = make([]float64, data.Samples())
		for k, j := range t.Columns {
			floats.AddScaled(scores[v], t.Values[k], data.Views[v].Column(j))
		}
	}
	return scores
}

func TestViewsFollowOneAutoregressiveSequence(t *testing.T) {
	const rho = 0.8
	for _, features := range [][2]int{{6, 6}, {3, 8}, {8, 3}} {
		data := generate(t, Options{Family: engine.Linear, Samples: 20000, Features: features, Size: [2]int{1, 1}, Rho: rho}).Data
		for _, m := range data.Views {
			for j := range m.Cols() {
				mean, sd := stat.MeanStdDev(m.Column(j), nil)
				near(t, "a mean", mean, 0, 0.03)
				near(t, "an SD", sd, 1, 0.03)
				near(t, "a correlation", stat.Correlation(m.Column(0), m.Column(j), nil), math.Pow(rho, float64(j)), 0.03)
			}
		}
		for j := range min(features[0], features[1]) {
			noise := floats.SubTo(make([]float64, data.Samples()), data.Views[engine.Z].Column(j), data.Views[engine.X].Column(j))
			near(t, "the SD of Z − X", stat.StdDev(noise, nil), 0.01, 0.0003)
		}
	}
}

func TestOutcomesHaveTheirStatedMeans(t *testing.T) {
	logistic := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	// Each residual has mean 0, whatever the score.
	residuals := map[engine.Family]func(o engine.Outcome, i int, x, z float64) float64{
		engine.Linear:   func(o engine.Outcome, i int, x, z float64) float64 { return 1e9 * (o.Y[i] - (x+z)/2) },
		engine.Logistic: func(o engine.Outcome, i int, x, z float64) float64 { return o.Y[i] - (logistic(x)+logistic(z))/2 },
		engine.Poisson:  func(o engine.Outcome, i int, x, z float64) float64 { return o.Y[i]/(3*math.Exp((x+z)/2)) - 1 },
		engine.Cox: func(o engine.Outcome, i int, x, z float64) float64 {
			if o.Event[i] {
				return 1 - o.Y[i]*math.Exp((x+z)/2)
			}
			return -o.Y[i] * math.Exp((x+z)/2)
		},
	}
	for _, family := range engine.Families() {
		r := generate(t, Options{Family: family, Samples: 100, Holdout: 40000, Features: [2]int{9, 7}, Size: [2]int{3, 2}, Seed: 5})
		if err := r.Test.Check(); err != nil {
			t.Fatal(err)
		}
		scores := trueScores(r.Test, r.Truth)
		var halves [2][]float64
		for i, x := range scores[engine.X] {
			z, half := scores[engine.Z][i], 0
			if x+z > 0 {
				half = 1
			}
			halves[half] = append(halves[half], residuals[family](r.Test.Outcome, i, x, z))
		}
		for _, half := range halves {
			near(t, string(family)+" residual", stat.Mean(half, nil), 0, 0.03)
		}
	}
}

func TestAFitRecoversTheStrongFeatures(t *testing.T) {
	for _, family := range engine.Families() {
		r := generate(t, Options{Family: family, Samples: 1000, Features: [2]int{100, 100}, Size: [2]int{3, 3}, Rho: 0.5, Seed: 2})
		// Z is nearly X, so each view needs room for the other's features too.
		fit, err := engine.Solve(t.Context(), r.Data, engine.Settings{Size: [2]int{6, 6}})
		if err != nil {
			t.Fatal(err)
		}
		strong := 0
		for v, truth := range r.Truth {
			for k, j := range truth.Columns {
				if math.Abs(truth.Values[k]) < 0.7 {
					continue
				}
				strong++
				at := slices.Index(fit.Views[v].Support(), j)
				if at < 0 || fit.Views[v].Selected[at].Value*truth.Values[k] < 0 {
					t.Errorf("%s: feature %d of view %d (θ = %.2f) is missed, or has the wrong sign", family, j, v, truth.Values[k])
				}
			}
		}
		if strong == 0 {
			t.Errorf("%s: no strong feature to recover", family)
		}
	}
}

func TestOnlyTheSeedChangesAStudy(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	o := Options{Family: engine.Cox, Samples: 50, Features: [2]int{700, 2000}, Size: [2]int{4, 5}, Rho: 0.5, Seed: 7}
	first := generate(t, o)
	runtime.GOMAXPROCS(5)
	o.Holdout = 50
	second := generate(t, o)
	if !reflect.DeepEqual(first.Data, second.Data) || !reflect.DeepEqual(first.Truth, second.Truth) {
		t.Error("the threads or the held-out samples changed the study")
	}
	o.Seed++
	for what, other := range map[string]*engine.Data{"the held-out set": second.Test, "another seed": generate(t, o).Data} {
		if slices.Equal(first.Data.Views[engine.X].Column(0), other.Views[engine.X].Column(0)) {
			t.Errorf("%s repeats the study", what)
		}
	}
}

func TestBadOptions(t *testing.T) {
	good := Options{Family: engine.Linear, Samples: 5, Features: [2]int{3, 3}, Size: [2]int{1, 1}}
	for want, spoil := range map[string]func(*Options){
		"choose from":           func(o *Options) { o.Family = "gamma" },
		"at least 2 samples":    func(o *Options) { o.Samples = 1 },
		"1 to p2, which is 3":   func(o *Options) { o.Size[engine.Z] = 4 },
		"rho is 1":              func(o *Options) { o.Rho = 1 },
		"rho is NaN":            func(o *Options) { o.Rho = math.NaN() },
		"s1 is 0, but must be ": func(o *Options) { o.Size[engine.X] = 0 },
	} {
		o := good
		spoil(&o)
		if _, err := Generate(t.Context(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Generate(ctx, good); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled draw gave %v", err)
	}
}

func BenchmarkGenerate(b *testing.B) {
	for b.Loop() {
		generate(b, Options{Family: engine.Logistic, Samples: 203, Features: [2]int{17350, 386165}, Size: [2]int{50, 50}, Rho: 0.5})
	}
}
