package samples

import (
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/metrics"
	"github.com/gpna/gpna/engine/validate"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fromR returns the figures that testdata/reference.R wrote, the columns of its x, and its survival outcome.
func fromR() (r map[string][]float64, x [][]float64, o engine.Outcome) {
	if err := json.Unmarshal(must(os.ReadFile("testdata/reference.json")), &r); err != nil {
		panic(err)
	}
	o = engine.Outcome{Family: engine.Cox, Y: r["time"]}
	for _, event := range r["event"] {
		o.Event = append(o.Event, event == 1)
	}
	return r, slices.Collect(slices.Chunk(r["x"], len(o.Y))), o
}

func designOf(t testing.TB, o engine.Outcome, views ...[][]float64) *engine.Design {
	var matrices []*engine.Matrix
	for _, columns := range views {
		matrices = append(matrices, must(engine.NewMatrix(len(o.Y), columns)))
	}
	return must(engine.NewDesign(t.Context(), engine.NewData(matrices, o)))
}

func wantClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("%s: got %.9g, want %.9g", what, got[:min(len(got), 6)], want[:min(len(want), 6)])
	}
}

func wantCloseUpToSign(t *testing.T, got, want []float64) {
	t.Helper()
	if floats.Dot(got, want) < 0 {
		floats.Scale(-1, want)
	}
	wantClose(t, "a component", got, want, 1e-8)
}

// factorViews draws two views that share some factors, and an outcome from the first factor.
func factorViews(seed uint64, n, p, factors int) (o engine.Outcome, x, z [][]float64) {
	r := rand.New(rand.NewPCG(seed, 1))
	normal := func() []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = r.NormFloat64()
		}
		return values
	}
	o = engine.Outcome{Family: engine.Linear, Y: normal()}
	columns := make([][]float64, 2*p)
	for j := range columns {
		columns[j] = normal()
	}
	for f := range factors {
		factor := normal()
		for _, column := range columns {
			floats.AddScaled(column, 0.6*r.NormFloat64(), factor)
		}
		if f == 0 {
			floats.AddScaled(o.Y, 2, factor)
		}
	}
	return o, columns[:p], columns[p:]
}

func TestComponentsEqualPrcomp(t *testing.T) {
	r, x, o := fromR()
	constant, empty := slices.Repeat([]float64{0.1}, len(o.Y)), unknown(len(o.Y))
	c := must(projectOne(t.Context(), designOf(t, o, append(x, constant, empty)), engine.X, 10, AllFeatures))
	if len(c.Scores) != len(x) {
		t.Fatalf("%d features have %d components", len(x), len(c.Scores))
	}
	wantClose(t, "the shares", c.Shares[:3], r["shares"], 1e-10)
	for k, want := range slices.Collect(slices.Chunk(r["components"], len(o.Y))) {
		wantCloseUpToSign(t, c.Scores[k], want)
	}
}

// Noise has close eigenvalues, which is the hard case. The two shapes take the two ways to multiply.
func TestComponentsOfNoiseWithGapsEqualTheSVD(t *testing.T) {
	for _, shape := range [][2]int{{90, 600}, {mostForGram + 2, 40}} {
		n, p := shape[0], shape[1]
		o, x, z := factorViews(1, n, p, 0)
		filled := mat.NewDense(n-1, p, nil)
		for j, column := range x {
			present := slices.Clone(column[1:])
			present[j%9] = (floats.Sum(present) - present[j%9]) / float64(n-2)
			column[0], column[1+j%9] = math.NaN(), math.NaN()
			mean, sd := stat.MeanStdDev(present, nil)
			floats.AddConst(-mean, present)
			floats.Scale(1/sd, present)
			filled.SetCol(j, present)
		}
		data := *designOf(t, o, x, z).Data()
		data.Absent = [][]bool{append([]bool{true}, make([]bool, n-1)...)}
		c := must(projectOne(t.Context(), must(engine.NewDesign(t.Context(), &data)), engine.X, 4, AllFeatures))
		var svd mat.SVD
		var u mat.Dense
		svd.Factorize(filled, mat.SVDThinU)
		svd.UTo(&u)
		for k := range 4 {
			wantCloseUpToSign(t, c.Scores[k][1:], floats.ScaleTo(make([]float64, n-1), svd.Values(nil)[k], mat.Col(nil, k, &u)))
		}
		if missing := must(Missing(t.Context(), &data)); isNumber(c.Scores[0][0]) || missing[0] != 0.5 || missing[n-1] != 0 {
			t.Errorf("a sample without the view lies at %g, and misses %g of its values", c.Scores[0][0], missing[0])
		}
	}
}

func TestMappingTellsHowFarItIsWithinEachView(t *testing.T) {
	o, x, z := factorViews(1, 200, 600, 0)
	design, shares := designOf(t, o, x, z), []float64{}
	views := must(ProjectViews(t.Context(), design, 10, AllFeatures, func(done, total int) { shares = append(shares, float64(done)/float64(total)) }))
	within := func(low, high float64) bool {
		return slices.ContainsFunc(shares, func(share float64) bool { return share > low && share < high })
	}
	if !slices.IsSorted(shares) || !within(0, 0.5) || !within(0.5, 1) || slices.Max(shares) > 1 {
		t.Errorf("the progress was %v", shares)
	}
	wantClose(t, "the second view's shares", views[1].Shares, must(projectOne(t.Context(), design, engine.Z, 10, AllFeatures)).Shares, 0)
}

func TestLargestKeepsTheMostVariable(t *testing.T) {
	if got := largest(3, 100, func(j int) float64 { return float64(j * 37 % 100) }); !slices.Equal(got, []int{27, 54, 81}) {
		t.Errorf("kept %v", got)
	}
}

func TestHazardsEqualCoxZph(t *testing.T) {
	r, x, plain := fromR()
	stratified, delayed := plain, plain
	for _, k := range r["stratum"] {
		stratified.Baseline = append(stratified.Baseline, int(k))
	}
	delayed.Entry = r["entry"]
	a, _ := CheckHazards(plain, nil, x[0])
	b, _ := CheckHazards(stratified, r["weights"], x[0])
	c, _ := CheckHazards(delayed, nil, x[0])
	wantClose(t, "χ²", []float64{a.ChiSquare, b.ChiSquare, c.ChiSquare}, r["zph"], 1e-7)
	if _, ok := CheckHazards(plain, nil, make([]float64, len(plain.Y))); ok {
		t.Error("a constant score was tested")
	}
}

func TestResidualsOfSurvivalAreMartingale(t *testing.T) {
	r, x, o := fromR()
	score := floats.ScaleTo(make([]float64, len(o.Y)), 1.0/3, x[0])
	wantClose(t, "the residuals", floats.SubTo(score, r["event"], expected(o, nil, score)), r["martingale"], 1e-9)
}

func TestInfluenceIsCooksDistance(t *testing.T) {
	r, x, _ := fromR()
	for key, o := range map[string]engine.Outcome{"cook_linear": {Family: engine.Linear, Y: r["time"]}, "cook_logistic": {Family: engine.Logistic, Y: r["event"]}} {
		design := designOf(t, o, x[:2])
		settings := engine.Settings{Ridge: engine.Fixed(0)}.WithView(engine.X, engine.ViewSettings{Size: 2})
		fit := must(engine.Solve(t.Context(), design.Data(), settings))
		wantClose(t, key, Influence(design, fit), r[key], 1e-4)

		table, sum := effects.Of(design.Data(), fit, fit.Blend()), 0.0
		for _, d := range Drivers(design.Data(), table.Terms(), 7, 0) {
			sum += d.Part
		}
		score := fit.ViewScores(design.Data())[0]
		wantClose(t, "the drivers' sum", []float64{sum}, []float64{score[7] - stat.Mean(score, nil)}, 1e-9)
	}
}

func TestAssociationsEqualR(t *testing.T) {
	r, x, _ := fromR()
	three := Variable{Levels: make([]string, 3)}
	for i := range x[0] {
		three.Values = append(three.Values, float64(i%3))
	}
	time, two := Variable{Values: r["time"]}.ranked(), make([]string, 2)
	wantClose(t, "Spearman, Kruskal–Wallis and Cramér", []float64{
		associate(time, Variable{Values: x[0]}.ranked()).Strength,
		associate(time, three).P,
		associate(Variable{Values: r["event"], Levels: two}, Variable{Values: r["stratum"], Levels: two}).Strength,
	}, []float64{math.Abs(r["spearman"][0]), r["kruskal"][0], r["cramer"][0]}, 1e-9)
}

func TestAConfounderComesFirst(t *testing.T) {
	const n = 200
	o, x, z := factorViews(2, n, 20, 1)
	site, plate, id := make([]int, n), make([]int, n), make([]int, n)
	for i := range n {
		site[i], plate[i], id[i] = 0, i%40, i
		if o.Y[i]+z[0][i] > 0 {
			site[i] = 1
		}
	}
	columns := []Variable{Levels("plate", make([]string, 40), plate), Levels("id", make([]string, n), id), Levels("site", make([]string, 2), site)}
	table := Confounders(designOf(t, o, x).Data(), columns, floats.AddTo(make([]float64, n), o.Y, x[0]), nil)
	if len(table) != 2 || table[0].Column != "site" || !table[0].Suspect() || table[1].Strongest() != 0 {
		t.Errorf("the table is %+v", table)
	}
}

func TestASwappedPairAndAnOutlierStandOut(t *testing.T) {
	const n, seeds = 120, 20
	found, outliers, alarms := 0, 0, 0
	for seed := range uint64(seeds) {
		o, x, z := factorViews(seed, n, 60, 5)
		for j := range z {
			z[j][10], z[j][50] = z[j][50], z[j][10]
			x[j][99] += float64(j%3-1) * 5
		}
		design := designOf(t, o, x, z)
		result := must(validate.Procedure{Settings: engine.Settings{}.WithView(engine.X, engine.ViewSettings{Size: 3}).WithView(engine.Z, engine.ViewSettings{Size: 3})}.
			Validate(t.Context(), design, validate.RunOptions{}))
		held := Judge(design.Data(), result)
		wantClose(t, "the RMSE", []float64{math.Sqrt(stat.Mean(held.Loss, nil))}, []float64{result.Combined.Pooled.Of(metrics.Loss(o.Family))}, 1e-9)
		views := []*Components{must(projectOne(t.Context(), design, engine.X, 10, MostVariable)), must(projectOne(t.Context(), design, engine.Z, 10, MostVariable))}
		if slices.Contains(views[0].Outliers, 99) {
			outliers++
		}
		if views[1].Outliers != nil {
			alarms++
		}
		for _, m := range Compare(design.Data(), views, held).Mismatches {
			if m.Row == 10 && m.Other == 50 && m.Swapped {
				found++
			} else if m.Row != 99 {
				alarms++
			}
		}
	}
	// Two samples drawn at random are sometimes too alike for their swap to show.
	if t.Logf("of %d, found %d swaps and %d outliers, with %d false alarms", seeds, found, outliers, alarms); found < 16 || outliers < 18 || alarms > 2 {
		t.Fail()
	}
}

func TestRareMutationsMakeNoOutliers(t *testing.T) {
	o, x, z := factorViews(1, 60, 20, 1)
	for j := range z {
		clear(z[j])
		z[j][j] = 1
	}
	if far := must(projectOne(t.Context(), designOf(t, o, x, z), engine.Z, 2, MostVariable)).Outliers; far != nil {
		t.Errorf("the outliers are %v", far)
	}
}

func TestOneSharedPatternShowsNoSwap(t *testing.T) {
	p := pattern{u: []float64{4, -4, 0.1, -0.2}, v: []float64{-4, 4, 0.2, -0.1}, rho: 0.8}
	if found := (patterns{p}).mismatches(make([]bool, 4)); found != nil {
		t.Errorf("one pattern gave %v", found)
	}
	if found := (patterns{p, p}).mismatches(make([]bool, 4)); len(found) != 1 || !found[0].Swapped {
		t.Errorf("two patterns gave %v", found)
	}
	if found := (patterns{p, p}).mismatches([]bool{false, true, false, false}); found != nil {
		t.Errorf("an outlier gave %v", found)
	}
}

// BenchmarkWide times a cold fit and the map on the Wide workload of docs/performance.md.
func BenchmarkWide(b *testing.B) {
	o, x, _ := factorViews(1, 203, 17_350, 1)
	_, z, _ := factorViews(1, 203, 386_165/2, 1)
	_, _, more := factorViews(1, 203, 386_165/2+1, 1)
	o.Family = engine.Logistic
	for i, y := range o.Y {
		o.Y[i] = max(math.Copysign(1, y), 0)
	}
	design := designOf(b, o, x, append(z, more...))
	b.Run("fit", func(b *testing.B) {
		settings := engine.Settings{}.WithView(engine.X, engine.ViewSettings{Size: 50}).WithView(engine.Z, engine.ViewSettings{Size: 50})
		for b.Loop() {
			must(engine.Solve(b.Context(), design.Data(), settings))
		}
	})
	b.Run("map", func(b *testing.B) {
		for b.Loop() {
			must(projectOne(b.Context(), design, engine.X, 10, MostVariable))
			must(projectOne(b.Context(), design, engine.Z, 10, MostVariable))
		}
	})
}

func projectOne(ctx context.Context, design *engine.Design, v engine.View, count int, reach Reach) (*Components, error) {
	return project(ctx, design, v, count, reach, func(float64) {})
}
