package audit

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
)

type drawer struct{ *rand.Rand }

func newDrawer(seed int) drawer { return drawer{rand.New(rand.NewPCG(uint64(seed), 7))} }

func fill(n int, value func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

func table(n, p int, value func(i, j int) float64) [][]float64 {
	columns := make([][]float64, p)
	for j := range columns {
		columns[j] = fill(n, func(i int) float64 { return value(i, j) })
	}
	return columns
}

func (r drawer) normal(n, p int) [][]float64 {
	return table(n, p, func(int, int) float64 { return r.NormFloat64() })
}

func one(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

// kinds draws views of distinct samples that are hard in different ways.
var kinds = map[string]func(r drawer, n int) [][]float64{
	"normal":       func(r drawer, n int) [][]float64 { return r.normal(n, 40) },
	"two features": func(r drawer, n int) [][]float64 { return r.normal(n, 2) },
	"skewed": func(r drawer, n int) [][]float64 {
		return table(n, 30, func(int, int) float64 { return math.Exp(3 * r.NormFloat64()) })
	},
	"mutations": func(r drawer, n int) [][]float64 {
		return table(n, 80, func(int, int) float64 { return one(r.Float64() < 0.03) })
	},
	"genotypes": func(r drawer, n int) [][]float64 {
		return table(n, 100, func(int, int) float64 { return float64(r.IntN(2) + r.IntN(2)) })
	},
	"two factors": func(r drawer, n int) [][]float64 {
		factors, loadings := r.normal(n, 2), r.normal(50, 2)
		return table(n, 50, func(i, j int) float64 {
			return factors[0][i]*loadings[0][j] + factors[1][i]*loadings[1][j] + 0.1*r.NormFloat64()
		})
	},
	"tight clusters": func(r drawer, n int) [][]float64 {
		centres := r.normal(4, 50)
		return table(n, 50, func(i, j int) float64 { return centres[j][i%4] + 0.1*r.NormFloat64() })
	},
	"log-ratios": func(r drawer, n int) [][]float64 {
		columns := table(n, 50, func(_, j int) float64 { return one(r.IntN(j+2) < 2) * (3 + 3*r.Float64()) })
		means := fill(n, func(i int) float64 { return stat.Mean(fill(50, func(j int) float64 { return columns[j][i] }), nil) })
		return table(n, 50, func(i, j int) float64 { return columns[j][i] - means[i] })
	},
	"half missing": func(r drawer, n int) [][]float64 {
		return table(n, 30, func(i, _ int) float64 {
			return []float64{r.NormFloat64(), math.NaN()}[int(one(i%5 == 0 || r.IntN(2) == 0))]
		})
	},
}

func dataOf(o engine.Outcome, views ...[][]float64) *engine.Data {
	n := len(views[0][0])
	if o.Y == nil {
		o = engine.Outcome{Family: engine.Linear, Y: make([]float64, n)}
	}
	matrices := make([]*engine.Matrix, len(views))
	for v, columns := range views {
		matrices[v], _ = engine.NewMatrix(n, columns)
	}
	return engine.NewData(matrices, o)
}

func TestDistinctSamplesAreNoDuplicates(t *testing.T) {
	for name, draw := range kinds {
		for seed, n := range []int{30, 60, 200, 200, 200, 1500} {
			r := newDrawer(seed)
			if sets := Profile(dataOf(engine.Outcome{}, draw(r, n), draw(r, n))).Duplicates(); sets != nil {
				t.Errorf("%s, n = %d: found %v", name, n, sets)
			}
		}
	}
}

func TestCopiesAndReplicatesAreFound(t *testing.T) {
	for _, c := range []struct {
		kind  string
		n     int
		noise float64
	}{{"normal", 30, 0.1}, {"normal", 200, 0}, {"normal", 200, 0.3}, {"normal", 5000, 0.1}, {"skewed", 200, 0.2}, {"genotypes", 200, 0}, {"two factors", 200, 0}} {
		r := newDrawer(1)
		views := [][][]float64{kinds[c.kind](r, c.n), kinds[c.kind](r, c.n)}
		want := [][]int{{2, 9, c.n - 1}, {5, 6}}
		for _, column := range slices.Concat(views...) {
			for _, set := range want {
				for _, i := range set[1:] {
					if column[i] = column[set[0]] + c.noise*r.NormFloat64(); c.kind == "skewed" {
						column[i] = column[set[0]] * math.Exp(c.noise*r.NormFloat64())
					}
				}
			}
		}
		if got := Profile(dataOf(engine.Outcome{}, views...)).Duplicates(); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: found %v, want %v", c, got, want)
		}
	}
}

func TestACopyInOneViewIsFound(t *testing.T) {
	r := newDrawer(2)
	x := r.normal(100, 40)
	for _, column := range x {
		column[70] = column[3]
	}
	if got := Profile(dataOf(engine.Outcome{}, r.normal(100, 40), x)).Duplicates(); !reflect.DeepEqual(got, [][]int{{3, 70}}) {
		t.Errorf("found %v", got)
	}
}

func BenchmarkDuplicates(b *testing.B) {
	const n = 100_000
	r := newDrawer(3)
	x, z := r.normal(n, 50), r.normal(n, 50)
	for _, column := range slices.Concat(x, z) {
		for i := range 1000 {
			column[n/2+i] = column[i] + 0.2*r.NormFloat64()
		}
	}
	d := dataOf(engine.Outcome{}, x, z)
	for b.Loop() {
		b.ReportMetric(float64(len(Profile(d).Duplicates())), "found-of-1000")
	}
}

func TestSubjectsResembleEachOtherButAgesDoNot(t *testing.T) {
	const n = 200
	r := newDrawer(4)
	donor, age, shuffled := make([]int, n), make([]int, n), r.Perm(n)
	for i := range n {
		donor[i], age[i], shuffled[i] = i/4, r.IntN(50), shuffled[i]/4
	}
	own := r.normal(n/4, 40)
	p := Profile(dataOf(engine.Outcome{},
		table(n, 40, func(i, j int) float64 { return own[j][donor[i]] + r.NormFloat64() }),
		table(n, 40, func(i, _ int) float64 { return float64(age[i])/10 + r.NormFloat64() })))
	if share := p.Resemblance(donor, nil); math.Abs(share-0.5) > 0.1 {
		t.Errorf("donors explain half the variance, but resemble by %.2f", share)
	}
	for name, share := range map[string]float64{"age": p.Resemblance(age, nil), "chance": p.Resemblance(shuffled, nil), "grouped donors": p.Resemblance(donor, donor)} {
		if share != 0 {
			t.Errorf("%s: resemblance %.2f", name, share)
		}
	}
}

func TestLeaks(t *testing.T) {
	const n = 120
	r := newDrawer(5)
	y := fill(n, func(int) float64 { return math.Round(600*r.ExpFloat64())/10 + 1 })
	class, three := fill(n, func(int) float64 { return float64(r.IntN(2)) }), fill(n, func(i int) float64 { return float64(i % 3) })
	died := make([]bool, n)
	for i := range died {
		died[i] = class[i] == 1
	}
	linear, logistic := engine.Outcome{Family: engine.Linear, Y: y}, engine.Outcome{Family: engine.Logistic, Y: class}
	cox, classes := engine.Outcome{Family: engine.Cox, Y: y, Event: died}, engine.Outcome{Family: engine.Multinomial, Y: three, Classes: 3}
	ifDied := func(i int, then, otherwise float64) float64 { return []float64{otherwise, then}[int(class[i])] }
	for _, c := range []struct {
		name    string
		outcome engine.Outcome
		feature func(i int) float64
		want    Form
	}{
		{"copy", linear, func(i int) float64 { return y[i] }, Copied},
		{"logged", linear, func(i int) float64 { return math.Log(y[i]) }, Rescaled},
		{"reversed, with gaps", linear, func(i int) float64 { return ifDied(i, 5-y[i], math.NaN()) }, Reversed},
		{"cut in two", linear, func(i int) float64 { return one(y[i] > 40) }, Rescaled},
		{"jittered", linear, func(i int) float64 { return 3*y[i] + 0.5*r.NormFloat64() }, Rescaled},
		{"strong marker", linear, func(i int) float64 { return y[i] + 8*r.NormFloat64() }, 0},
		{"rare, in the highest", linear, func(i int) float64 { return one(y[i] == slices.Max(y)) }, 0},
		{"flipped", logistic, func(i int) float64 { return 1 - class[i] }, Recoded},
		{"separating marker", logistic, func(i int) float64 { return 20*class[i] + r.NormFloat64() }, 0},
		{"mutation of most cases", logistic, func(i int) float64 { return class[i] * one(i%10 > 0) }, 0},
		{"measured in cases", logistic, func(i int) float64 { return ifDied(i, r.Float64(), math.NaN()) }, OnlyInClass},
		{"one class of three", classes, func(i int) float64 { return one(three[i] == 1) }, Recoded},
		{"years", cox, func(i int) float64 { return math.Floor(y[i] / 12) }, Rescaled},
		{"vital status", cox, func(i int) float64 { return class[i] + 1 }, Recoded},
		{"age at death", cox, func(i int) float64 { return ifDied(i, 60+r.NormFloat64(), math.NaN()) }, OnlyInClass},
		{"days to death, or 0", cox, func(i int) float64 { return ifDied(i, 30.4*y[i], 0) }, Rescaled},
		{"constant", cox, func(int) float64 { return 1 }, 0},
		{"empty", cox, func(int) float64 { return math.NaN() }, 0},
	} {
		got := Leaks(dataOf(c.outcome, kinds["mutations"](r, n), append(r.normal(n, 30), fill(n, c.feature))))
		if c.want == 0 && got != nil || c.want != 0 && (len(got) != 1 || got[0].View != 1 || got[0].Feature != 30 || got[0].Form != c.want) {
			t.Errorf("%s: found %+v, want form %d", c.name, got, c.want)
		}
	}
}

func TestExtremes(t *testing.T) {
	alarms := 0
	for seed := range 200 {
		r := newDrawer(seed)
		if Extremes(engine.Outcome{Family: engine.Linear, Y: fill(100, func(int) float64 { return math.Exp(r.NormFloat64()) })}) != nil {
			alarms++
		}
		y := fill(100, func(int) float64 { return 70 + 10*r.NormFloat64() })
		y[17] *= 10
		if got := Extremes(engine.Outcome{Family: engine.Linear, Y: y}); !slices.Equal(got, []int{17}) {
			t.Fatalf("a slipped decimal point in row 17 gave %v", got)
		}
	}
	if alarms > 6 {
		t.Errorf("%d of 200 log-normal outcomes had an extreme", alarms)
	}
}

func TestUnloggedOffset(t *testing.T) {
	r := newDrawer(6)
	for _, longest := range []float64{4, 25, 3000} {
		years := fill(150, func(int) float64 { return 1 + (longest-1)*r.Float64() })
		counts := fill(150, func(i int) float64 {
			count := 0.0
			for at := r.ExpFloat64(); at < 8*years[i]/longest; at += r.ExpFloat64() {
				count++
			}
			return count
		})
		if !UnloggedOffset(engine.Outcome{Family: engine.Poisson, Y: counts, Offset: years}) {
			t.Errorf("exposures up to %g passed as logs", longest)
		}
		if UnloggedOffset(engine.Outcome{Family: engine.Poisson, Y: counts, Offset: fill(150, func(i int) float64 { return math.Log(years[i]) })}) {
			t.Errorf("the logs of exposures up to %g were doubted", longest)
		}
	}
}
