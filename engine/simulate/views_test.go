package simulate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
)

func TestEveryViewIsTheSequenceWithNoiseOfItsOwn(t *testing.T) {
	for _, widths := range [][]int{{4, 6, 9, 7}, {4, 9, 6, 7}, {9, 4, 7, 6}} {
		var views []ViewOptions
		for _, width := range widths {
			views = append(views, ViewOptions{width, 1})
		}
		data := generate(t, Options{Family: engine.Linear, Samples: 5000, Rho: 0.5}.WithViews(views...)).Data
		for _, v := range engine.EachView(4) {
			for _, w := range engine.EachView(int(v)) {
				for j := range min(widths[v], widths[w]) {
					want := viewNoise * math.Sqrt2
					if w == engine.X {
						want = viewNoise
					}
					gap := floats.SubTo(make([]float64, 5000), data.View(v).Column(j), data.View(w).Column(j))
					near(t, "the SD between two views", stat.StdDev(gap, nil), want, want/20)
				}
			}
		}
	}
}

func TestALinearOutcomeIsTheMeanOfAnyNumberOfScores(t *testing.T) {
	for _, count := range []int{1, 3, engine.MaxViews} {
		r := generate(t, Options{Family: engine.Linear, Samples: 20}.WithViews(slices.Repeat([]ViewOptions{{7, 2}}, count)...))
		want := make([]float64, 20)
		for _, v := range engine.EachView(count) {
			for k, j := range r.TruthOf(v).Columns {
				floats.AddScaled(want, r.TruthOf(v).Values[k]/float64(count), r.Data.View(v).Column(j))
			}
		}
		if r.Data.NumViews() != count || !floats.EqualApprox(r.Data.Outcome.Y, want, 1e-12) {
			t.Errorf("%d views gave %d, with y = %v, want %v", count, r.Data.NumViews(), r.Data.Outcome.Y, want)
		}
	}
}

func TestAMultinomialFitRecoversTheTruth(t *testing.T) {
	r := generate(t, Options{Family: engine.Multinomial, Classes: 4, Samples: 8000, Seed: 3}.WithViews(ViewOptions{6, 2}))
	fit, err := engine.Solve(t.Context(), r.Data, engine.Settings{Size: [2]int{2}, Ridge: engine.Fixed(0)})
	if err != nil {
		t.Fatal(err)
	}
	truth := r.TruthOf(engine.X)
	if got := fit.View(engine.X).Support(); !slices.Equal(got, truth.Columns) {
		t.Fatalf("it selected %v, want %v", got, truth.Columns)
	}
	for k, want := range truth.Values {
		near(t, "a class's coefficient", fit.View(engine.X).Classes[k/2].Selected[k%2].Value, want, 0.2)
	}
}

func TestIncompleteSamplesLackOnePartAndChangeNothingElse(t *testing.T) {
	o := Options{Family: engine.Cox, Samples: 100, Holdout: 10}.WithViews(ViewOptions{3, 1}, ViewOptions{3, 1}, ViewOptions{3, 1})
	whole := generate(t, o).Data
	o.Absent, o.Unknown = 0.29, 0.1
	r := generate(t, o)
	var absent, unknown int
	for i := range o.Samples {
		lacks := 0
		for _, v := range engine.EachView(3) {
			switch value := r.Data.View(v).Column(2)[i]; {
			case !r.Data.Has(v, i) && math.IsNaN(value):
				absent, lacks = absent+1, lacks+1
			case !r.Data.Has(v, i) || value != whole.View(v).Column(2)[i]:
				t.Fatalf("sample %d has %g in %v", i, value, v)
			}
		}
		if !r.Data.Outcome.Known(i) {
			unknown, lacks = unknown+1, lacks+1
		} else if r.Data.Outcome.Y[i] != whole.Outcome.Y[i] {
			t.Errorf("sample %d has another outcome", i)
		}
		if lacks > 1 {
			t.Errorf("sample %d lacks %d parts", i, lacks)
		}
	}
	if err := r.Data.Check(); err != nil || absent != 29 || unknown != 10 || r.Test.Absent != nil || r.Test.Outcome.Unknown != nil {
		t.Errorf("%d lack a view and %d the outcome (%v)", absent, unknown, err)
	}
}

func TestCheckRefusesImpossibleExtensions(t *testing.T) {
	view := ViewOptions{3, 1}
	for want, o := range map[string]Options{
		"from 1 to 8":      Options{}.WithViews(slices.Repeat([]ViewOptions{view}, 9)...),
		"s3 is 4":          Options{}.WithViews(view, view, ViewOptions{3, 4}),
		"at least 2 views": Options{Absent: 0.1}.WithViews(view),
		"sum below 1":      Options{Absent: 0.5, Unknown: 0.5}.WithViews(view, view),
		"not the linear":   Options{Classes: 3}.WithViews(view),
	} {
		o.Family, o.Samples = engine.Linear, 10
		if err := o.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
